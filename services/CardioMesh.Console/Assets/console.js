// Every page works without this script. It only saves reloading, and choosing a file twice.

const parse = async response => new DOMParser().parseFromString(await response.text(), "text/html");

// Keeps the keyboard's place and how far tables are scrolled.
function replace(old, fresh) {
  const stops = part => [...part.querySelectorAll("a, [tabindex]")];
  const focused = stops(old).indexOf(document.activeElement);
  const scrolled = stops(old).map(stop => stop.scrollLeft);
  old.replaceWith(fresh);
  stops(fresh).forEach((stop, index) => stop.scrollLeft = scrolled[index] ?? 0);
  stops(fresh)[focused]?.focus({ preventScroll: true });
}

// A part marked data-live="SECONDS" is fetched again that often, until it comes back unmarked.
async function follow() {
  const live = () => [...document.querySelectorAll("[data-live]")];
  const pause = document.getElementById("pause");
  let isPressed = false;
  addEventListener("pointerdown", () => isPressed = true);
  ["pointerup", "pointercancel"].forEach(name => addEventListener(name, () => isPressed = false));
  pause.parentElement.hidden = live().length === 0;

  while (live().length > 0) {
    await new Promise(wake => setTimeout(wake, 1000 * Math.min(...live().map(part => part.dataset.live))));
    if (document.hidden || pause.checked || document.activeElement.matches("[data-live] input")) continue;

    const response = await fetch(location.href).catch(() => null);
    if (response?.redirected || [403, 404].includes(response?.status)) return location.reload();
    const page = response?.ok ? await parse(response).catch(() => null) : null;
    document.getElementById("stale").hidden = page !== null;

    // Replacing a part would lose a click or a selection that is under way.
    for (const old of page && !isPressed && getSelection().isCollapsed ? live() : []) {
      const fresh = page.getElementById(old.id);
      if (fresh && !fresh.isEqualNode(old)) replace(old, fresh);
    }
  }
  pause.parentElement.hidden = true;
}

// Sends the form in the background, so that the chosen file stays chosen for the next analysis.
function keepUpload(form) {
  const outcome = document.getElementById("outcome");
  let running;

  async function send(body) {
    running?.abort();
    const { signal } = running = new AbortController();
    outcome.ariaBusy = "true";
    try {
      const response = await fetch(form.action, { method: "POST", body, signal });
      if (response.redirected) return location.reload();
      outcome.replaceChildren(...(await parse(response)).getElementById("outcome").childNodes);
    } catch {
      if (signal.aborted) return;
      outcome.replaceChildren(Object.assign(document.createElement("p"), {
        className: "problem",
        role: "alert",
        textContent: "The file could not be sent. It may be too large, or have changed on disk. Choose it again.",
      }));
    }
    outcome.ariaBusy = null;
  }

  function read() {
    const body = new FormData(form);
    body.delete("analysis");
    if (form.elements.file.files.length > 0) send(body);
  }

  form.addEventListener("submit", async event => {
    if (event.submitter?.name === "download") return;
    event.preventDefault();
    await send(new FormData(form));
    outcome.scrollIntoView({ block: "start" });
  });
  form.elements.file.addEventListener("change", read);
  addEventListener("dragover", event => event.preventDefault());
  addEventListener("drop", event => {
    if (event.dataTransfer.files.length === 0) return;
    event.preventDefault();
    form.elements.file.files = event.dataTransfer.files;
    read();
  });
}

// The browser checks every control that is not disabled, and cannot point at a fault that is hidden.
function checkOnlyChosen(analyses) {
  const update = () => analyses.querySelectorAll(".options").forEach(options =>
    options.disabled = !options.previousElementSibling.querySelector(":checked"));
  analyses.addEventListener("change", update);
  analyses.addEventListener("invalid", event => event.target.closest("details")?.setAttribute("open", ""), true);
  addEventListener("pageshow", update);
}

function offerCopy(button) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(button.previousElementSibling.textContent);
    button.textContent = "Copied";
  });
}

document.querySelectorAll(".copyable button").forEach(offerCopy);
document.querySelectorAll(".analyses").forEach(checkOnlyChosen);
const upload = document.getElementById("upload");
if (upload) keepUpload(upload);
follow();
