// Keeps the chosen files, and sends them with each check and with the import, so that the server keeps none between.

const form = document.getElementById("import");
let chosen = [];
let running;

// A dropped folder is a tree of entries, which gives its children a few at a time.
async function filesIn(entry) {
  if (entry.isFile) return [{ path: entry.fullPath.slice(1), file: await new Promise(entry.file.bind(entry)) }];

  const reader = entry.createReader();
  const found = [];
  for (let some; (some = await new Promise(reader.readEntries.bind(reader))).length > 0;) {
    for (const child of some) found.push(...await filesIn(child));
  }
  return found;
}

function say(text) {
  document.getElementById("outcome").prepend(
    Object.assign(document.createElement("p"), { className: "problem", role: "alert", textContent: text }));
}

function send(act) {
  const body = new FormData(form);
  const outcome = document.getElementById("outcome");
  const sending = document.getElementById("sending");
  const [words, progress] = sending.children;
  body.delete("file");
  body.set("act", act);
  chosen.forEach(({ path, file }) => body.append("file", file, path));

  // Unlike fetch, this tells how far the upload has come.
  running?.abort();
  const request = running = new XMLHttpRequest();
  request.responseType = "document";
  request.upload.onprogress = ({ loaded, total }) => progress.value = loaded / total;
  request.upload.onload = () => {
    words.textContent = act === "import" ? "Storing them…" : "Reading them…";
    progress.removeAttribute("value");
  };
  request.onload = () => {
    const fresh = request.response?.getElementById("outcome");
    if (!fresh) return say("The files were not taken. You may have been signed out, or they may be too large.");
    outcome.replaceChildren(...fresh.childNodes);
    outcome.focus({ preventScroll: true });
    outcome.scrollIntoView({ block: "start" });
  };
  request.onerror = () => say("The files could not be sent. They may be too large, or have changed on disk.");
  request.onloadend = () => {
    if (request === running) [sending.hidden, outcome.ariaBusy] = [true, null];
  };
  words.textContent = `Sending ${chosen.length} files…`;
  [sending.hidden, outcome.ariaBusy] = [false, "true"];
  sending.scrollIntoView({ block: "nearest" });
  request.open("POST", form.action);
  request.send(body);
}

function choose(files) {
  chosen = files;
  if (chosen.length > 0) send("check");
}

if (form) {
  form.addEventListener("change", ({ target }) => {
    if (target.type !== "file") return;
    choose([...target.files].map(file => ({ path: file.webkitRelativePath || file.name, file })));
  });
  form.addEventListener("submit", event => {
    event.preventDefault();
    send(event.submitter?.value ?? "check");
  });
  addEventListener("dragover", event => event.preventDefault());
  addEventListener("drop", async event => {
    event.preventDefault();
    const entries = [...event.dataTransfer.items].map(item => item.webkitGetAsEntry()).filter(entry => entry);
    const loose = [...event.dataTransfer.files].map(file => ({ path: file.name, file }));
    choose(entries.length > 0 ? (await Promise.all(entries.map(filesIn))).flat() : loose);
  });
}
