// The controls of the design, and of any design that was sent on to it.

import { definitions } from "./api.js";
import { controlFor } from "./controls.js";
import { byId, fill, h } from "./dom.js";
import { tool as lattice } from "./lattice.js";
import { tool as picks } from "./picks.js";
import { tool as plane } from "./plane.js";
import { tool as room } from "./room.js";
import { Design, designFor, go, inputLabel, isOwn } from "./state.js";

const TOOLS = { lattice, picks, plane, room };
const design = new Design();
let [layout, controls, tools, chosen] = ["", [], [], []];

function section(own) {
  const made = new Map(own.controls.map((each) => [each.label, controlFor(own, each)]));
  const tool = TOOLS[own.mode.tool]?.(own);
  controls.push(...made.values());
  if (tool) tools.push({ ...tool, depth: own.depth });
  const folded = [...made.values()].filter(({ label }) => !own.mode.shown.includes(label));
  return [
    !tool?.isLast && tool?.element,
    own.mode.shown.map((label) => made.get(label).element),
    tool?.isLast && tool.element,
    h(
      "details",
      {},
      h("summary", {}, "More options"),
      folded.map(({ element }) => element),
    ),
  ];
}

/** Go to another command of the view. The user's motif or picture comes along, if it has none. */
function switchTo(command) {
  const [next, label] = [designFor(command), inputLabel(command)];
  const from = design.get(inputLabel(design.whole.command));
  if (label && label !== "TABLE" && isOwn(from) && !isOwn(next.parameters[label])) {
    next.parameters[label] = from;
  }
  go(next);
}

function build() {
  [controls, tools, chosen] = [[], [], []];
  const { mode, source } = design;
  const hadFocus = byId("panel").contains(document.activeElement);
  const select = h(
    "select",
    { id: "mode", "aria-label": "What to make", onchange: () => switchTo(select.value) },
    mode.view.modes.map(({ command, title }) =>
      h("option", { value: command, selected: command === mode.command }, title),
    ),
  );
  fill(
    byId("panel"),
    select,
    h("p", { class: "about" }, definitions.commands[mode.command].help),
    section(design),
    source && [h("h2", {}, `The design, from ${source.mode.view.title}`), section(source)],
  );
  if (hadFocus) select.focus();
}

/** Show the design's values. The controls are made afresh only for other commands. */
export function sync() {
  const needed = `${design.whole.command}, ${design.source?.whole.command}`;
  if (needed !== layout) build();
  layout = needed;
  for (const control of controls) control.sync(chosen[control.depth] ?? {});
  for (const tool of tools) tool.sync();
}

export function showResult(result) {
  chosen = result.chosen;
  for (const each of [...controls, ...tools]) each.complain?.("");
  for (const tool of tools) if (!tool.depth) tool.onResult?.(result);
  sync();
}

/** Put an error beside its control, or else beside the last to be changed. Say if there was one. */
export function showError({ error, label, depth }, changed) {
  for (const each of [...controls, ...tools]) each.complain?.("");
  const at = label ? { label, depth } : changed;
  const isAt = (each) =>
    each.depth === at?.depth && (each.claims ?? [each.label]).includes(at.label);
  const found = tools.find(isAt) ?? controls.find(isAt);
  found?.complain(error);
  return Boolean(found);
}

/** What a click on the picture does, if anything. */
export const onPicture = () => tools.find(({ depth }) => !depth)?.onPicture;
