// Making elements. Text always goes in as text, so nothing that a user gives can become markup.

const SVG_TAGS = new Set(["svg", "g", "circle", "polygon", "polyline", "title", "line"]);

/** An element. An attribute that starts with "on" is a listener, and a false one is left out. */
export function h(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null)
      element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

/** Give an element other children. If the keyboard was among them, it stays at the same place. */
export function fill(element, ...children) {
  const place = [...element.children].indexOf(document.activeElement);
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  element.children[place]?.focus();
  return element;
}

export const byId = (id) => document.getElementById(id);

export const button = (text, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, text);

/** One of several buttons, of which the chosen one looks pressed. */
export const toggle = (text, isOn, onclick, attributes = {}) =>
  button(text, onclick, { "aria-pressed": String(isOn), ...attributes });

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** Where a pointer is in an element, as shares of its width and height. */
export function shares(event, element) {
  const box = element.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

/** The step right and down that an arrow key stands for, or nothing for another key. */
export function arrow(event) {
  const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  if (!step[event.key] || event.altKey || event.metaKey) return undefined;
  event.preventDefault();
  return step[event.key];
}

/** Follow a pointer that is pressed on an element. Each callback gets its `shares`. */
export function onDrag(element, { start, move, end }) {
  let isDown = false;
  element.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    isDown = true;
    element.setPointerCapture(event.pointerId);
    (start ?? move)(shares(event, element));
  });
  element.addEventListener("pointermove", (event) => isDown && move(shares(event, element)));
  element.addEventListener("lostpointercapture", () => {
    isDown = false;
    end();
  });
}

/** Ask the user for a file. */
export function chooseFile(take) {
  const input = h("input", {
    type: "file",
    onchange: () => input.files[0] && take(input.files[0]),
  });
  input.click();
}

/** Take files that are dropped on an element. */
export function onDrop(element, take) {
  const mark = (isOver) => element.classList.toggle("dropping", isOver);
  for (const kind of ["dragover", "drop"]) {
    element.addEventListener(kind, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      mark(kind === "dragover");
      if (kind === "drop" && event.dataTransfer.files[0]) take(event.dataTransfer.files[0]);
    });
  }
  element.addEventListener("dragleave", () => mark(false));
}

/** Hand a file to the user. */
export function download(name, content) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Show a PNG or SVG file in an image, and free the one that it had. */
export function showFile(image, { name, bytes }) {
  const type = name.endsWith(".svg") ? "image/svg+xml" : "image/png";
  if (image.src.startsWith("blob:")) URL.revokeObjectURL(image.src);
  // A blob goes by way of another of the browser's processes, which takes some 20 ms.
  image.src =
    bytes.toBase64 && bytes.length < 1 << 20
      ? `data:${type};base64,${bytes.toBase64()}`
      : URL.createObjectURL(new Blob([bytes], { type }));
}

/** Fill an element from `make`, unless the `key` is the same as it was the last time. */
export function fillOnce(element, key, make) {
  if (element.dataset.key !== String(key)) fill(element, make()).dataset.key = key;
}
