// Drawing the shape to grow in. It becomes an SVG file with a polygon for each loop.

import { arrow, button, clamp, fill, h, onDrag, toggle } from "./dom.js";

const [ACROSS, DOWN, STEP, STEPS_ACROSS] = [300, 200, 10, "160"];

export function tool(design) {
  let [loops, line, cursor, isMirrored] = [[], [], [ACROSS / 2, DOWN / 2], false];
  const drawing = h("svg", {
    class: "room",
    viewBox: `0 0 ${ACROSS} ${DOWN}`,
    tabindex: 0,
    role: "application",
    "aria-label":
      "A shape to grow in. Arrows move, the space bar adds a corner, and Enter ends it.",
  });
  const tools = h("div", { class: "row" });

  function show() {
    fill(
      drawing,
      isMirrored && h("line", { x1: ACROSS / 2, x2: ACROSS / 2, y2: DOWN }),
      loops.map((points) => h("polygon", { points })),
      h("polyline", { points: line.join(" ") }),
      h("circle", { cx: cursor[0], cy: cursor[1], r: 3 }),
    );
    const flip = () => {
      isMirrored = !isMirrored;
      show();
    };
    const clear = () =>
      design.set({ "--mask": undefined, "--width": undefined, "--framed": false });
    fill(
      tools,
      toggle("Mirror", isMirrored, flip),
      button("Clear", clear, { disabled: !loops.length }),
    );
  }

  function close() {
    const sides = [line, ...(isMirrored ? [line.map(([x, y]) => [ACROSS - x, y])] : [])];
    const isLoop = line.length > 2;
    line = [];
    if (!isLoop) return show();
    const polygons = [...loops, ...sides.map((side) => side.join(" "))].map(
      (points) => `<polygon points="${points}"/>\n`,
    );
    const head = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${ACROSS} ${DOWN}">\n`;
    const text = `${head}${polygons.join("")}</svg>\n`;
    design.set({ "--mask": { name: "shape.svg", text }, "--width": STEPS_ACROSS });
  }

  const within = ([x, y]) => [
    clamp(Math.round(x), 2, ACROSS - 2),
    clamp(Math.round(y), 2, DOWN - 2),
  ];
  onDrag(drawing, {
    move([x, y]) {
      const [at, last] = [within([x * ACROSS, y * DOWN]), line.at(-1)];
      if (!last || Math.hypot(at[0] - last[0], at[1] - last[1]) >= 4) line.push(at);
      show();
    },
    end: close,
  });
  drawing.addEventListener("keydown", (event) => {
    const step = arrow(event) ?? [0, 0];
    cursor = within(cursor.map((at, axis) => at + STEP * step[axis]));
    if (event.key === " ") {
      event.preventDefault();
      line.push(cursor);
    }
    event.key === "Enter" ? close() : show();
  });

  function sync() {
    const found = (design.get("--mask")?.text ?? "").matchAll(/points="([0-9, ]+)"/g);
    loops = [...found].map(([, points]) => points);
    show();
  }

  const words = h("p", { class: "note" }, "Draw a loop here, and the pattern grows inside it.");
  return { element: h("div", { class: "tool" }, words, drawing, tools), sync };
}
