// A control for each kind of parameter. Each gives its elements, and a `sync` that shows a value.

import { definitions, upload } from "./api.js";
import { button, chooseFile, fill, h, onDrop, toggle } from "./dom.js";
import { motifEditor } from "./motif.js";

function textBox({ id, control, set }, attributes = {}) {
  const { among = [], multiple } = control;
  const typed = () => box.value.trim();
  const box = h("input", {
    id,
    type: "text",
    autocomplete: "off",
    spellcheck: "false",
    list: among.length > 0 && `${id}-among`,
    onchange: () =>
      set(
        multiple
          ? typed()
              .split(/\s*;\s*/)
              .filter(Boolean)
          : typed(),
      ),
    ...attributes,
  });
  const list = h(
    "datalist",
    { id: `${id}-among` },
    among.map((value) => h("option", { value })),
  );
  const spelled = (value) => [value ?? []].flat().join("; ");
  let shown;
  const sync = (value, usual) => {
    // What is being typed is kept, unless the value itself has changed.
    if (spelled(value) !== shown) box.value = box.defaultValue = shown = spelled(value);
    box.placeholder = spelled(usual);
  };
  return { elements: [box, list], sync };
}

function slider(given) {
  const { low, high, step, is_log: isLog } = given.control.span;
  const scaled = isLog ? Math.log10 : Number;
  const value = () => String(isLog ? Number((10 ** range.value).toPrecision(2)) : range.value);
  const range = h("input", {
    type: "range",
    "aria-label": `${given.control.title} slider`,
    min: scaled(low),
    max: scaled(high),
    step,
    oninput: () => given.set(value(), false),
    onchange: () => given.set(value()),
  });
  const box = textBox(given, { class: "number" });
  const sync = (now, usual) => {
    box.sync(now, usual);
    if (now !== value()) range.value = scaled(Number(now ?? usual ?? low) || Math.max(low, 0));
    range.setAttribute("aria-valuetext", now ?? usual ?? "not set");
    range.classList.toggle("unset", (now ?? usual) == null);
  };
  return { elements: [range, box.elements], sync };
}

function seed(given) {
  const set = (value) => given.set(value || String(Math.floor(Math.random() * 1e6)));
  const box = textBox({ ...given, set }, { class: "number wide" });
  return { elements: [box.elements, button("Shuffle", () => set())], sync: box.sync };
}

function choice({ id, control, set }) {
  const unset = !control.default && !control.required && h("option", { value: "" });
  const options = control.among.map((value) => h("option", { value }, value));
  const select = h("select", { id, onchange: () => set(select.value) }, unset, options);
  const sync = (value, usual) => {
    if (unset) unset.textContent = usual ? `(${usual})` : "(not set)";
    select.value = value ?? control.default ?? "";
  };
  return { elements: [select], sync };
}

function flag({ id, set }) {
  const box = h("input", { id, type: "checkbox", onchange: () => set(box.checked) });
  return { elements: [box], sync: (value, usual) => (box.checked = value ?? usual) };
}

function palette(given) {
  const box = textBox(given, { list: false });
  const swatches = Object.entries(definitions.palettes).map(([name, tables]) => {
    const swatch = toggle("", false, () => given.set(name), { "aria-label": name, title: name });
    const stops = tables[4].map((colour, n) => `${colour} ${n * 25}% ${n * 25 + 25}%`);
    swatch.style.background = `linear-gradient(135deg, ${stops})`;
    return swatch;
  });
  const sync = (value, usual) => {
    box.sync(value, usual);
    for (const each of swatches) each.setAttribute("aria-pressed", each.title === (value ?? usual));
  };
  return { elements: [h("div", { class: "swatches" }, swatches), box.elements], sync };
}

function file({ id, control, set, complain }) {
  const take = async (chosen) => {
    const { input, error } = await upload(chosen);
    error ? complain(error) : set(input);
  };
  const select = h("select", { id, onchange: () => set(select.value) });
  const choose = button("Choose…", () => chooseFile(take), {
    "aria-label": `Choose a file for ${control.title}`,
  });
  const row = h("div", { class: "inputs" }, select, choose);
  onDrop(row, take);
  const sync = (value, usual) => {
    const isOwn = value?.name || (value && !control.among.includes(value));
    const own = isOwn && h("option", { disabled: true }, value.name ?? value);
    const none = !control.required && !control.default && h("option", { value: "" }, "(none)");
    fill(
      select,
      own,
      none,
      control.among.map((name) => h("option", { value: name }, name)),
    );
    if (own) own.selected = true;
    else select.value = value ?? usual ?? "";
  };
  return { elements: [row], sync };
}

function motif(given) {
  const [picker, editor] = [file(given), motifEditor(given)];
  const sync = (value, usual, chosen) => {
    picker.sync(value, usual);
    editor.sync(value, chosen);
  };
  return { elements: [picker.elements, editor.element], sync };
}

const KINDS = { text: textBox, slider, seed, choice, flag, palette, file, motif };

/** One parameter of a design, with its name, its help, and a place for an error. */
export function controlFor(design, control) {
  const { label, title, help, kind, multiple } = control;
  const id = `control-${design.depth}-${label.replace(/^-+/, "")}`;
  const error = h("p", { id: `${id}-error`, class: "error", role: "alert" });
  const complain = (message) => {
    error.textContent = message;
    input.setAttribute("aria-invalid", Boolean(message));
    if (!message) return;
    element.closest("details")?.setAttribute("open", "");
    if (matchMedia("(min-width: 761px)").matches) element.scrollIntoView({ block: "nearest" });
  };
  const set = (value, final) => design.set({ [label]: value }, final);
  const widget = KINDS[kind]({ id, control, design, set, complain });
  const words = `${help}${multiple ? " Part several with semicolons." : ""}`;
  const element = h(
    "div",
    { class: `control ${kind}`, "data-label": label },
    h("label", { for: id, title: `${label}  ${words}` }, title),
    h("div", { class: "inputs" }, widget.elements),
    words && h("p", { id: `${id}-help`, class: "help" }, words),
    error,
  );
  const input = element.querySelector(`#${id}`);
  input.setAttribute("aria-describedby", `${id}-help ${id}-error`);
  const sync = (chosen) => widget.sync(design.get(label), chosen[label] ?? control.default, chosen);
  return { element, sync, complain, label, depth: design.depth };
}
