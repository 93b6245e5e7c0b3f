// Ties the page together: whenever the design changes, its command is run and the result is shown.

import { definitions, Newest, upload } from "./api.js";
import { button, byId, chooseFile, fillOnce, onDrop } from "./dom.js";
import * as panel from "./panel.js";
import * as result from "./result.js";
import * as stage from "./stage.js";
import * as state from "./state.js";

const design = new state.Design();
let [lastChanged, lastCommand] = [];

const pictures = new Newest((answer) => {
  stage.show(answer);
  if (answer.error) {
    result.showNone(panel.showError(answer, lastChanged) ? undefined : answer.error);
  } else {
    panel.showResult(answer);
    result.show(answer);
  }
  byId("stage").ariaBusy = pictures.isBusy;
}, stage.showProgress);

function notify(message) {
  Object.assign(byId("notice"), { textContent: message ?? "", hidden: !message });
}

/** A file of ours reopens its design. Any other becomes the view's input. */
async function open(file) {
  const { input, design: reopened, error, problem } = await upload(file);
  const label = state.inputLabel(design.whole.command);
  if (reopened) state.go(reopened);
  else if (error || problem) notify(error ?? problem);
  else if (label) design.set({ [label]: input });
  else notify(`${file.name} holds no design, and this view reads no file. Try Automata or Loom.`);
}

function syncHeader() {
  const views = definitions.views.map((view) =>
    button(view.title, () => state.go(state.designFor(state.commandFor(view))), {
      "aria-current": view === design.mode.view && "page",
    }),
  );
  fillOnce(byId("views"), design.mode.view.title, () => views);
  fillOnce(byId("actions"), [state.canUndo(), state.canRedo()], () => [
    button("Undo", state.undo, { "aria-disabled": String(!state.canUndo()) }),
    button("Redo", state.redo, { "aria-disabled": String(!state.canRedo()) }),
    button("Open…", () => chooseFile(open), { title: "Open a file, or drop one on the page" }),
  ]);
  document.title = `${design.mode.view.title}: patternloom studio`;
}

function update(changed) {
  const hurry = design.whole.command !== lastCommand;
  [lastChanged, lastCommand] = [changed, design.whole.command];
  pictures.ask({ design: design.whole, suffix: stage.suffix() }, { hurry });
  byId("stage").ariaBusy = pictures.isBusy;
  notify();
  syncHeader();
  panel.sync();
  stage.sync(update);
  result.sync();
}

addEventListener("keydown", (event) => {
  const isTyping = event.target.type === "text" && event.target.value !== event.target.defaultValue;
  const key = (event.ctrlKey || event.metaKey) && !isTyping && event.key.toLowerCase();
  if (key !== "z" && key !== "y") return;
  event.preventDefault();
  (key === "y" || event.shiftKey ? state.redo : state.undo)();
});
onDrop(document.body, open);
state.onChange(update);
state.start();
