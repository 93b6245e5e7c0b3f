// The state of the page is one design: a command and its parameters. It lives in the address, so
// undo, reload and the back button are the browser's own.

import { definitions } from "./api.js";

export const modes = new Map(
  definitions.views.flatMap((view) => view.modes.map((mode) => [mode.command, { ...mode, view }])),
);

const listeners = [];
/** The design that each command last had, and the command that each view last showed. */
const [lastDesign, lastCommand] = [new Map(), new Map()];
let state;
let furthest = 0;

const step = () => history.state?.step ?? 0;
const address = () => `#${encodeURIComponent(JSON.stringify(state))}`;
export const canUndo = () => step() > 0;
export const canRedo = () => step() < furthest;
export const undo = () => canUndo() && history.back();
export const redo = () => canRedo() && history.forward();
export const onChange = (listener) => listeners.push(listener);

function show(design, changed) {
  state = design;
  lastDesign.set(state.command, state);
  lastCommand.set(modes.get(state.command).view, state.command);
  for (const listener of listeners) listener(changed);
}

/** Go to a design. During a drag it is not `final`, and makes no step of the history. */
export function go(design, { final = true, changed } = {}) {
  state = design;
  if (final && address() !== location.hash) {
    furthest = step() + 1;
    history.pushState({ step: furthest }, "", address());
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
export const designFor = (command) => structuredClone(lastDesign.get(command) ?? example(command));
export const commandFor = (view) => lastCommand.get(view) ?? view.modes[0].command;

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
    furthest = Math.max(furthest, step());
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
      for (const rival of (!isEmpty && this.mode.view.clears?.[label]) || []) {
        if (!(rival in changes)) delete parameters[rival];
      }
      if (isEmpty) delete parameters[label];
      else parameters[label] = value;
    }
    go(next, { final, changed: { label: Object.keys(changes)[0], depth: this.depth } });
  }
}
