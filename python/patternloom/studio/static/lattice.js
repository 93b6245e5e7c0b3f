// Choosing a number system's digits on its lattice, and zooming its tile.

import { job, Newest } from "./api.js";
import { arrow, button, fill, h } from "./dom.js";

const FACTOR = 3;

export function tool(design) {
  const canZoom = design.controls.some(({ label }) => label === "--zoom");
  const drawing = h("svg", { class: "lattice", role: "group", "aria-label": "The lattice" });
  const error = h("p", { class: "error", role: "alert" });
  let focused;

  function draw({ base, digits, ring, points }) {
    const side = Math.max(...points.flatMap(({ x, y }) => [Math.abs(x), Math.abs(y)])) + 0.6;
    const hadFocus = drawing.contains(document.activeElement);
    if (!points.some(({ number }) => number === focused)) focused = digits[0];
    const choose = ({ number, digit }) => {
      focused = number;
      const chosen = digits.with(digit, number).join();
      design.set({ "--digits": chosen, "--base": base, "--ring": ring === "gaussian" ? "" : ring });
    };
    const onKey = (from) => (event) => {
      const step = arrow(event);
      if ([" ", "Enter"].includes(event.key)) {
        event.preventDefault();
        choose(from);
      }
      if (!step) return;
      const along = ({ x, y }) => (x - from.x) * step[0] - (y - from.y) * step[1];
      const cost = (to) =>
        along(to) > 0.1 ? 2 * Math.hypot(to.x - from.x, to.y - from.y) - along(to) : 1e9;
      const next = points.reduce((best, each) => (cost(each) < cost(best) ? each : best), from);
      dots[points.indexOf(next)].focus();
    };
    const dots = points.map((point) => {
      const { number, x, y, digit } = point;
      const isDigit = digits[digit] === number;
      return h(
        "circle",
        {
          cx: x,
          cy: -y,
          r: isDigit ? 0.36 : 0.2,
          fill: `oklch(62% 0.13 ${250 + (360 * digit) / digits.length})`,
          role: "button",
          tabindex: number === focused ? 0 : -1,
          "aria-label": number,
          "aria-pressed": String(isDigit),
          onclick: () => choose(point),
          onkeydown: onKey(point),
        },
        h("title", {}, number),
      );
    });
    drawing.setAttribute("viewBox", `${-side} ${-side} ${2 * side} ${2 * side}`);
    const lines = [h("line", { x1: -side, x2: side }), h("line", { y1: -side, y2: side })];
    fill(drawing, h("g", {}, lines, dots));
    if (hadFocus) drawing.querySelector("[tabindex='0']").focus();
  }

  const lattices = new Newest((result) => (result.error ? fill(drawing) : draw(result)));
  function sync() {
    const labels = ["--preset", "--base", "--digits", "--ring"];
    const parameters = Object.fromEntries(labels.map((label) => [label, design.get(label)]));
    lattices.ask({ design: { command: design.whole.command, parameters }, aid: "lattice" });
  }

  async function onPicture(at, event) {
    if ((design.get("--show") ?? "limit") !== "limit") return;
    const before = design.whole;
    const { number } = await job({ design: before, aid: "place", question: at });
    if (!number || design.whole !== before) return;
    const zoom = Number(design.get("--zoom") ?? 1) * (event.shiftKey ? 1 / FACTOR : FACTOR);
    const closer = { "--zoom": String(Number(zoom.toPrecision(3))), "--center": number };
    design.set(zoom > 1 ? { ...closer, "--to-edge": undefined } : whole);
  }

  const whole = { "--zoom": undefined, "--center": undefined, "--to-edge": undefined };
  const words =
    "A digit is a large dot. Click a small one, and it replaces the digit of its colour.";
  const element = h(
    "div",
    { class: "tool" },
    drawing,
    h(
      "p",
      { class: "note" },
      words,
      canZoom && " Click the picture to zoom; with Shift, to go back.",
    ),
    canZoom && button("Show the whole tile", () => design.set(whole)),
    error,
  );
  const complain = (message) => (error.textContent = message);
  return { element, sync, claims: ["--digits"], complain, onPicture: canZoom && onPicture };
}
