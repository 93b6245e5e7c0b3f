// The picture, and the ways to look at it or send it on.

import { definitions } from "./api.js";
import { button, byId, fillOnce, h, shares, showFile, toggle } from "./dom.js";
import { onPicture } from "./panel.js";
import { Design, designFor, go, inputLabel, modes } from "./state.js";

const design = new Design();
const [frame, picture, progress] = ["frame", "picture", "progress"].map(byId);
const OF_A_DESIGN = ["--repeat", "--across", "--needles", "--cells", "--stitches", "--colours"];
const looks = new Map();
let isActual = false;

const look = () => looks.get(design.mode.command) ?? design.mode.looks?.[0] ?? {};
export const suffix = () => look().suffix ?? ".png";

/** Fit the picture to its frame. Cells stay sharp, and of one size, where there is room for that. */
function layOut() {
  const { naturalWidth: across, naturalHeight: down } = picture;
  if (!across) return;
  const [isTiled, isPaged] = [Boolean(look().tiled), suffix() === ".svg"];
  const room = [frame.offsetWidth - 32, isPaged ? Infinity : frame.offsetHeight - 32];
  const fitting = Math.min(room[0] / across, room[1] / down);
  const zoom = isActual ? 1 : fitting >= 2 && !isPaged ? Math.floor(fitting) : fitting;
  picture.style.width = `${Math.floor(across * zoom)}px`;
  frame.classList.toggle("sharp", zoom >= 2);
  frame.classList.toggle("tiled", isTiled);
  frame.classList.toggle("zooms", Boolean(onPicture()));
  frame.style.backgroundImage = isTiled ? `url(${picture.src})` : "";
  frame.style.backgroundSize = `${Math.round(across * (isActual ? 1 : 0.75))}px`;
}
picture.addEventListener("load", layOut);
picture.addEventListener("click", (event) => onPicture()?.(shares(event, picture), event));
new ResizeObserver(layOut).observe(frame);

/** Give a loom's command this design, or the input of this one if it is a loom's too. */
function send({ command, receives }) {
  const { older, ...sent } = structuredClone(design.whole);
  const [{ sends }, label, { parameters }] = [design.mode, inputLabel(command), designFor(command)];
  Object.assign(sent.parameters, sends);
  // What suited the last design is dropped, and the loom itself is kept.
  for (const stale of OF_A_DESIGN) delete parameters[stale];
  Object.assign(parameters, receives, {
    [label]: sends ? { name: "design.png", design: sent } : design.get(label),
    "--palette": design.get("--palette"),
  });
  go({ command, parameters });
}

/** Show the buttons over the picture. A change of look calls `again`. */
export function sync(again) {
  const { mode } = design;
  const choose = (change) => () => {
    change();
    again();
    layOut();
  };
  const sendable = mode.sends || mode.view.modes.some(({ receives }) => receives);
  const takers = [...modes.values()].filter(({ receives, view }) => receives && view !== mode.view);
  fillOnce(byId("looks"), [mode.command, look().title, isActual], () => [
    mode.looks
      ?.filter(({ title }) => title)
      .map((each) =>
        toggle(
          each.title,
          each === look(),
          choose(() => looks.set(mode.command, each)),
        ),
      ),
    toggle(
      "Actual size",
      isActual,
      choose(() => (isActual = !isActual)),
    ),
    h("span", { class: "gap" }),
    sendable &&
      takers.map((each) => button(`Send to ${each.view.title.toLowerCase()}`, () => send(each))),
  ]);
}

export function showProgress(share) {
  progress.hidden = false;
  if (share) progress.value = share;
  else progress.removeAttribute("value");
}

export function show({ name, bytes, error }) {
  progress.hidden = true;
  frame.classList.toggle("stale", Boolean(error));
  if (error) return;
  showFile(picture, { name, bytes });
  picture.alt = definitions.commands[design.whole.command].help;
  picture.hidden = false;
}
