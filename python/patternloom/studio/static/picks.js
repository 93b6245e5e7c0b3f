// Picking from a search. Each repeat that was found is a button that opens it.

import { job } from "./api.js";
import { button, fill, h, showFile } from "./dom.js";
import { go } from "./state.js";

const MOST = 48;

export function tool(design) {
  const list = h("div", { class: "picks" });
  let drawing;

  async function onResult({ found }) {
    drawing?.abort();
    drawing = new AbortController();
    const { signal } = drawing;
    const palette = design.get("--palette");
    const picks = found.found.slice(0, MOST).map(({ number, repeat }) => {
      const [, REPEAT, shift, colouring] = repeat.match(/\((.*)\)\|(.*);(.*)/);
      const own = {
        REPEAT,
        "--shift": shift,
        "--invert": colouring === "10",
        "--palette": palette,
      };
      const picked = { command: "repeats render", parameters: own };
      const image = h("img", { alt: "" });
      const label = { "aria-label": `Open repeat ${number}`, title: repeat };
      return { picked, image, element: button([image, `${number}`], () => go(picked), label) };
    });
    fill(
      list,
      picks.map(({ element }) => element),
    );
    for (const { picked, image } of picks) {
      const parameters = { ...picked.parameters, "--shape": "40", "--scale": "4" };
      const made = await job({ design: { ...picked, parameters }, suffix: ".png" }, { signal });
      if (signal.aborted) return;
      if (made.bytes) showFile(image, made);
    }
  }

  const words = h("p", { class: "note" }, "Pick one, to see it tiled and to take it further.");
  return { element: h("div", { class: "tool" }, words, list), sync() {}, onResult, isLast: true };
}
