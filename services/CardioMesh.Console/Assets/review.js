// Lets a pointer fill in the review's forms, and a key press its buttons. The page may be replaced while it follows an
// analysis, so everything is found anew at each event.

const Reach = 7; // How near a line or a sample the pointer must be, in the drawing's units.
const formOf = act => document.querySelector(`form[data-act="${act}"]`);

// The drawing under the pointer, and the conversions between its x and the recording's time.
function timelineAt(event) {
  const holder = event.target.closest?.(".timeline[data-marks]");
  if (!holder) return null;

  const [from, to, left, right] = ["from", "to", "left", "right"].map(name => Number(holder.dataset[name]));
  const svg = holder.firstElementChild;
  const secondsEach = (to - from) / (right - left);
  const decimals = Math.max(0, -Math.floor(Math.log10(secondsEach)));
  return {
    holder,
    svg,
    secondsEach,
    pointOf: ({ clientX, clientY }) => new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse()),
    timeOf: x => from + (Math.min(Math.max(x, left), right) - left) * secondsEach,
    xOf: time => left + (time - from) / secondsEach,
    rounded: time => time.toFixed(decimals),
  };
}

// Each time in the recording's own options is a line that can be dragged.
function lineNear(timeline, x) {
  return [...document.querySelectorAll("[data-times] input")]
    .flatMap(input => input.value.split(",").map((text, index) => ({ input, index, text })))
    .map(line => ({ ...line, distance: Math.abs(timeline.xOf(parseFloat(line.text)) - x) }))
    .filter(line => line.distance <= Reach)
    .sort((one, other) => one.distance - other.distance)[0];
}

// The first panel's samples are the circles within the first nested drawing that has any.
function sampleNear(timeline, point) {
  return [...timeline.svg.querySelector("svg:has(circle)")?.querySelectorAll("circle") ?? []]
    .map(({ cx, cy }) => ({ x: cx.baseVal.value, y: cy.baseVal.value }))
    .map(({ x, y }) => ({ x, distance: Math.hypot(x - point.x, y - point.y) }))
    .filter(sample => sample.distance <= Reach)
    .sort((one, other) => one.distance - other.distance)[0];
}

function submit(act, values) {
  const form = formOf(act);
  Object.entries(values).forEach(([name, value]) => form.elements[name].value = value);
  form.requestSubmit();
}

function finish(timeline, start, end, line) {
  if (Math.abs(end.x - start.x) < 3) {
    const sample = sampleNear(timeline, start);
    const reason = formOf("exclude").elements.reason.value;
    if (sample) submit("pick", { at: timeline.timeOf(sample.x), within: timeline.secondsEach, reason });
  } else if (line) {
    const times = line.input.value.split(",");
    times[line.index] = timeline.rounded(timeline.timeOf(end.x));
    line.input.value = times.join(",");
    submit("options", {});
  } else {
    const [first, last] = [start.x, end.x].sort((one, other) => one - other).map(timeline.timeOf).map(timeline.rounded);
    submit("exclude", { start: first, end: last });
  }
}

addEventListener("pointerdown", down => {
  const timeline = down.button === 0 && timelineAt(down);
  if (!timeline) return;

  const start = timeline.pointOf(down);
  const line = lineNear(timeline, start.x);
  const shade = timeline.svg.appendChild(document.createElementNS(timeline.svg.namespaceURI, "rect"));
  const dragging = new AbortController();
  const listen = (name, act) => addEventListener(name, act, { signal: dragging.signal });
  const end = () => [dragging.abort(), shade.remove()];
  shade.setAttribute("class", line ? "moved" : "marked");
  shade.setAttribute("height", "100%");
  listen("pointermove", move => {
    const { x } = timeline.pointOf(move);
    shade.setAttribute("x", line ? x - 1 : Math.min(x, start.x));
    shade.setAttribute("width", line ? 2 : Math.abs(x - start.x));
  });
  listen("pointerup", up => [end(), finish(timeline, start, timeline.pointOf(up), line)]);
  listen("pointercancel", end);
  listen("keydown", ({ key }) => key === "Escape" && end());
});

addEventListener("pointermove", event => {
  const timeline = timelineAt(event);
  timeline?.holder.classList.toggle("on-line", Boolean(lineNear(timeline, timeline.pointOf(event).x)));
});

addEventListener("keydown", event => {
  const isPlain = !(event.ctrlKey || event.metaKey || event.altKey || event.repeat);
  if (!isPlain || !/^[a-z]$/i.test(event.key) || event.target.matches("input, select, textarea")) return;
  document.querySelector(`[aria-keyshortcuts="${event.key.toUpperCase()}"]`)?.click();
});
