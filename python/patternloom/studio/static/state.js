// The state of the page is one design: a command and its parameters. It lives in the address, so
// undo, reload and the back button are the browser's own.

import { definitions } from "./api.js";

export const modes = new Map(
  definitions.views.flatMap((view) => view.modes.map((mode) => [mode.command, { ...mode, view }])),
);

const listeners = [];
/** What outlasts a reload: each command's last design, each view's last command, and the last step. */
const kept = JSON.parse(sessionStorage.getItem("studio")) ?? {
  designs: {},
  commands: {},
  furthest: 0,
};
addEventListener("pagehide", () => sessionStorage.setItem("studio", JSON.stringify(kept)));
let state;
/** Whether an arrow key is at work, and the control that one last changed. */
let [isNudging, nudged] = [false, undefined];
addEventListener("keydown", ({ key }) => (isNudging = key.startsWith("Arrow")), true);
addEventListener("pointerdown", () => (isNudging = false), true);

const step = () => history.state?.step ?? 0;
const address = () => `#${encodeURIComponent(JSON.stringify(state))}`;
// A browser keeps only so many steps.
export const canUndo = () => step() > Math.max(kept.furthest + 1 - history.length, 0);
export const canRedo = () => step() < kept.furthest;
export const undo = () => canUndo() && history.back();
export const redo = () => canRedo() && history.forward();
export const onChange = (listener) => listeners.push(listener);

function show(design, changed) {
  state = kept.designs[design.command] = design;
  kept.commands[modes.get(state.command).view.title] = state.command;
  const { source } = new Design();
  if (source && changed?.depth) {
    // What is changed at the loom is changed in the design's own view too, but for its size.
    const own = designFor(source.whole.command).parameters;
    const sizes = Object.keys(source.mode.sends ?? {}).map((label) => [label, own[label]]);
    const parameters = { ...source.whole.parameters, ...Object.fromEntries(sizes) };
    kept.designs[source.whole.command] = { ...source.whole, parameters };
  }
  for (const listener of listeners) listener(changed);
}

/** Go to a design. A whole drag, or a run of arrow keys, makes one step of the history. */
export function go(design, { final = true, changed } = {}) {
  state = design;
  if (final && address() !== location.hash) {
    const control = isNudging && changed && `${changed.depth} ${changed.label}`;
    if (control && control === nudged) history.replaceState(history.state, "", address());
    else {
      kept.furthest = step() + 1;
      history.pushState({ step: kept.furthest }, "", address());
    }
    nudged = control;
  }
  show(design, changed);
}

function example(command) {
  const parameters = structuredClone(modes.get(command).example);
  for (const [label, value] of Object.entries(parameters)) {
    if (typeof value === "object" && !value.name) parameters[label] = definitions.sample;
  }
  return { command, parameters };
}

/** A command's design as the user left it. */
export const designFor = (command) => structuredClone(kept.designs[command] ?? example(command));
export const commandFor = (view) => kept.commands[view.title] ?? view.modes[0].command;

/** Whether an input is the user's, and not a built-in one or an example's. */
export function isOwn(input) {
  const examples = [...modes.keys()].flatMap((command) =>
    Object.values(example(command).parameters),
  );
  return (
    Boolean(input?.name) && !examples.some((each) => JSON.stringify(each) === JSON.stringify(input))
  );
}

/** The label of the control that takes a command's picture or motif. */
export const inputLabel = (command) =>
  definitions.commands[command].controls.find(
    ({ kind, label }) => ["motif", "file"].includes(kind) && label !== "--luminances",
  )?.label;

const isDesign = (design) =>
  modes.has(design?.command) && typeof design.parameters === "object" && design.parameters !== null;

export function start() {
  const fromAddress = () => {
    let design;
    try {
      design = JSON.parse(decodeURIComponent(location.hash.slice(1)));
    } catch {
      // An address with no design opens the first example.
    }
    state = isDesign(design) ? design : example(definitions.views[0].modes[0].command);
    history.replaceState({ step: step() }, "", address());
    [kept.furthest, nudged] = [Math.max(kept.furthest, step()), undefined];
    show(state);
  };
  addEventListener("popstate", fromAddress);
  fromAddress();
}

/** The design of the page, or the one that was sent on to be its input `label`. */
export class Design {
  constructor(label) {
    this.label = label;
    this.depth = label ? 1 : 0;
  }

  #within(whole) {
    return this.label ? whole.parameters[this.label].design : whole;
  }

  get whole() {
    return this.#within(state);
  }

  get mode() {
    return modes.get(this.whole.command);
  }

  get controls() {
    return definitions.commands[this.whole.command].controls;
  }

  /** The design that was sent on to this one, if any. */
  get source() {
    const label = inputLabel(this.whole.command);
    return !this.label && isDesign(this.get(label)?.design) ? new Design(label) : undefined;
  }

  get(label) {
    return this.whole.parameters[label];
  }

  /** Change some parameters. An empty one is left to the command. */
  set(changes, final = true) {
    const { older, ...next } = structuredClone(state);
    const { parameters } = this.#within(next);
    for (const [label, value] of Object.entries(changes)) {
      const isEmpty = value == null || value.length === 0;
      for (const rival of this.mode.view.clears?.[label] ?? []) {
        if (!(rival in changes)) delete parameters[rival];
      }
      if (isEmpty) delete parameters[label];
      else parameters[label] = value;
    }
    go(next, { final, changed: { label: Object.keys(changes)[0], depth: this.depth } });
  }
}
