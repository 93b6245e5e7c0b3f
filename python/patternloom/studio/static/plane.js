// Moving in a plane of the texture space. The map behind the marker is `textures plane`.

import { definitions, Newest } from "./api.js";
import { arrow, clamp, h, onDrag } from "./dom.js";

const [SAMPLES, STEP] = [11, 0.05];

export function tool(design) {
  const labels = design.controls.filter(({ span }) => span?.low === -1).map(({ label }) => label);
  const nameOf = (label) => label.slice(2).replaceAll("-", "_");
  let axes = ["--beta-h", "--alpha"];
  const selects = ["Across", "Up"].map((title, axis) =>
    h(
      "select",
      { "aria-label": title, onchange: () => turn(axis, selects[axis].value) },
      labels.map((label) => h("option", { value: label }, nameOf(label))),
    ),
  );
  const [map, marker] = [h("canvas"), h("div", { class: "marker" })];
  const pad = h(
    "div",
    {
      class: "pad",
      tabindex: 0,
      role: "application",
      "aria-label": "A plane of the texture space. The arrow keys move in it.",
    },
    map,
    marker,
  );
  const place = h("p", { class: "note", "aria-live": "polite" });
  const error = h("p", { class: "error", role: "alert" });
  const values = () => axes.map((label) => Number(design.get(label)) || 0);

  function moveTo(at, final) {
    const rounded = at.map((value) => String(Number(clamp(value, -1, 1).toFixed(2))));
    design.set({ [axes[0]]: rounded[0], [axes[1]]: rounded[1] }, final);
  }

  function turn(axis, label) {
    const before = axes;
    axes = label === axes[1 - axis] ? axes.toReversed() : axes.with(axis, label);
    const gone = before.filter((each) => !axes.includes(each)).map((each) => [each, undefined]);
    design.set({ ...Object.fromEntries(gone), [label]: design.get(label) ?? "0" });
  }

  // The ends of an axis are the middles of its first and last samples.
  const reach = 1 - 1 / SAMPLES;
  onDrag(pad, {
    move: ([x, y]) => moveTo([(2 * x - 1) / reach, (1 - 2 * y) / reach], false),
    end: () => moveTo(values(), true),
  });
  pad.addEventListener("keydown", (event) => {
    const [step, [x, y]] = [arrow(event), values()];
    if (step) moveTo([x + STEP * step[0], y - STEP * step[1]], true);
  });

  const maps = new Newest(async (result) => {
    if (result.error) return map.getContext("2d").reset();
    const [image, margin] = [
      await createImageBitmap(new Blob([result.bytes])),
      definitions.planeMargin,
    ];
    map.width = map.height = image.width - 2 * margin;
    map.getContext("2d").drawImage(image, -margin, -margin / 2);
  });

  function sync() {
    const given = labels.filter((label) => design.get(label) !== undefined);
    for (const label of given.filter((each) => !axes.includes(each))) {
      const free = axes.findIndex((each) => !given.includes(each));
      if (free >= 0) axes = axes.with(free, label);
    }
    for (const [axis, select] of selects.entries()) select.value = axes[axis];
    const [[x, y], [ACROSS, UP]] = [values(), axes.map(nameOf)];
    Object.assign(marker.style, {
      left: `${50 + 50 * reach * x}%`,
      top: `${50 - 50 * reach * y}%`,
    });
    place.textContent = `${ACROSS} ${x}, ${UP} ${y}. No texture is known where the map is blue.`;
    const parameters = { ACROSS, UP, "--steps": `${SAMPLES}`, "--patch": "14", "--seed": "1" };
    maps.ask({ design: { command: "textures plane", parameters }, suffix: ".png" });
  }

  const named = selects.map((select) => h("label", {}, select.ariaLabel, select));
  const element = h(
    "div",
    { class: "tool" },
    h("div", { class: "pair" }, named),
    pad,
    place,
    error,
  );
  return { element, sync, claims: labels, complain: (message) => (error.textContent = message) };
}
