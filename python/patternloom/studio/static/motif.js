// Drawing a motif on a grid. It becomes a text file with a digit for each cell.

import { definitions, Newest, textOf } from "./api.js";
import { arrow, button, clamp, fill, h, onDrag, toggle } from "./dom.js";

const [MOST_SIDE, MOST_COLOURS, PIXELS] = [64, 8, 600];
/** The options that say how a file is read. A drawing that is made from one needs them no more. */
const READING = ["--figure", "--motif-scale", "--frame", "--encoding", "--sheet", "--labels"];
READING.push(
  "--medium",
  "--cells",
  "--stitches",
  "--gauge",
  "--colours",
  "--yarns",
  "--dither",
  "--crop",
);
const MIRRORS = {
  "↔": ["Mirror left and right", ([x, y], cols) => [cols - 1 - x, y]],
  "↕": ["Mirror top and bottom", ([x, y], _, rows) => [x, rows - 1 - y]],
  "⤡": ["Mirror in the diagonal", ([x, y]) => [y, x]],
};
const mirrors = new Set(["↔"]);

const parsed = (text) =>
  text
    .trim()
    .split(/\r?\n/)
    .map((line) => [...line].map(Number));

/** A colour of any spelling, as an input for colours needs it. */
function asHex(colour) {
  const pen = h("canvas").getContext("2d");
  pen.fillStyle = colour;
  return pen.fillStyle;
}

export function motifEditor({ control, design }) {
  let cells = [[0]];
  let shown;
  let [ink, stroke, cursor, usual] = [1, 1, [0, 0], {}];
  const hasPalette = design.controls.some(({ label }) => label === "--palette");
  const canvas = h("canvas", {
    tabindex: 0,
    role: "application",
    "aria-label": "The motif. The arrow keys move, and the space bar paints.",
  });
  const [inks, tools] = [h("div", { class: "row" }), h("div", { class: "row" })];
  const place = h("span", { class: "unseen", "aria-live": "polite" });
  const element = h("div", { class: "editor" }, canvas, h("div", {}, inks, tools), place);

  const levels = () => Math.max(...cells.flat(), 1) + 1;
  const statedLevels = () =>
    Number(
      design.get("--levels") ?? design.controls.find(({ label }) => label === "--levels")?.default,
    ) || 0;
  const listed = () =>
    String(design.get("--palette") ?? usual["--palette"] ?? "indigo").split(/,(?![^(]*\))/);
  function colours() {
    const [given, count] = [listed(), Math.max(levels(), statedLevels())];
    if (given.length > 1) return given.map(asHex);
    const tables = definitions.palettes[given[0]] ?? definitions.palettes.indigo;
    return tables[Math.min(count, MOST_COLOURS)];
  }

  function paintCanvas() {
    const [rows, cols, table] = [cells.length, cells[0].length, colours()];
    const side = Math.floor(PIXELS / Math.max(rows, cols));
    [canvas.width, canvas.height] = [cols * side, rows * side];
    const pen = canvas.getContext("2d");
    [pen.strokeStyle, pen.lineWidth] = ["#8885", 2];
    cells.forEach((row, y) => {
      row.forEach((state, x) => {
        pen.fillStyle = table[state] ?? "#888";
        pen.fillRect(x * side, y * side, side, side);
        pen.strokeRect(x * side, y * side, side, side);
      });
    });
    if (!canvas.matches(":focus-visible")) return;
    [pen.strokeStyle, pen.lineWidth] = ["#e8590c", 6];
    pen.strokeRect(cursor[0] * side, cursor[1] * side, side, side);
  }

  function publish(final) {
    const text = cells.map((row) => `${row.join("")}\n`).join("");
    const unread = Object.fromEntries(READING.map((label) => [label, undefined]));
    const isFile = design.get(control.label)?.sha256;
    const own = isFile && hasPalette && listed().length > 1 && { "--palette": listed().join() };
    // A text file has no rule of its own, so the one in force is written down.
    const rule = usual["--rule"] && !design.get("--rule") && { "--rule": usual["--rule"] };
    const input = { [control.label]: { name: "motif.txt", text } };
    design.set({ ...input, ...(isFile && unread), ...own, ...rule }, final);
  }

  function paint(at, final) {
    const [rows, cols, places] = [cells.length, cells[0].length, [at]];
    for (const [sign, [, mirrored]] of Object.entries(MIRRORS).reverse()) {
      if (mirrors.has(sign)) places.push(...places.map((each) => mirrored(each, cols, rows)));
    }
    for (const [x, y] of places) if (x < cols && y < rows) cells[y][x] = stroke;
    publish(final);
  }

  const cellAt = ([x, y]) => [
    clamp(Math.floor(x * cells[0].length), 0, cells[0].length - 1),
    clamp(Math.floor(y * cells.length), 0, cells.length - 1),
  ];
  function begin([x, y], final) {
    [cursor, stroke] = [[x, y], cells[y][x] === ink ? 0 : ink];
    paint(cursor, final);
  }
  function moveTo([x, y]) {
    // A quick hand skips cells, so those between are painted too.
    while (cursor[0] !== x || cursor[1] !== y) {
      cursor = [cursor[0] + Math.sign(x - cursor[0]), cursor[1] + Math.sign(y - cursor[1])];
      paint(cursor, false);
    }
  }
  onDrag(canvas, {
    start: (at) => begin(cellAt(at), false),
    move: (at) => moveTo(cellAt(at)),
    end: () => publish(true),
  });
  canvas.addEventListener("keydown", (event) => {
    const step = arrow(event) ?? [0, 0];
    const sides = [cells[0].length, cells.length];
    cursor = cursor.map((at, axis) => clamp(at + step[axis], 0, sides[axis] - 1));
    if ([" ", "Enter"].includes(event.key)) {
      event.preventDefault();
      begin(cursor, true);
    }
    const [x, y] = cursor;
    place.textContent = `Row ${y + 1}, column ${x + 1}, colour ${cells[y][x]}`;
    paintCanvas();
  });
  for (const kind of ["focus", "blur"]) canvas.addEventListener(kind, paintCanvas);

  function resize(border) {
    const sides = [cells.length, cells[0].length].map((side) => side + 2 * border);
    if (Math.min(...sides) < 1 || Math.max(...sides) > MOST_SIDE) return;
    cells = Array.from({ length: sides[0] }, (_, y) =>
      Array.from({ length: sides[1] }, (_, x) => cells[y - border]?.[x - border] ?? 0),
    );
    publish(true);
  }

  function recolour(state, colour) {
    ink = state;
    design.set({ "--palette": Object.assign([...colours()], { [state]: colour }).join() });
  }

  function show() {
    const table = colours();
    ink = Math.min(ink, table.length - 1);
    const look = JSON.stringify([cells, table, ink, [...mirrors], statedLevels()]);
    if (look === shown) return;
    shown = look;
    const choose = (change) => () => {
      change();
      show();
    };
    const wells = table.slice(0, MOST_COLOURS).map((colour, state) => {
      const name = state ? `Colour ${state}` : "Ground";
      const well = toggle(
        "",
        state === ink,
        choose(() => (ink = state)),
        { "aria-label": name },
      );
      Object.assign(well, { title: name, className: "well" }).style.background = colour;
      return well;
    });
    const another = () => recolour(table.length, definitions.palettes.tiles[8][table.length]);
    const picker = h("input", {
      type: "color",
      value: table[ink],
      "aria-label": "Change this colour",
      onchange: () => recolour(ink, picker.value),
    });
    const more =
      table.length < (statedLevels() || MOST_COLOURS) &&
      button("+", another, { "aria-label": "Add a colour" });
    fill(inks, wells, hasPalette && [more, h("label", {}, picker, "Change")]);
    const flips = Object.entries(MIRRORS).map(([sign, [title]]) =>
      toggle(
        sign,
        mirrors.has(sign),
        choose(() => mirrors.delete(sign) || mirrors.add(sign)),
        {
          title,
          "aria-label": title,
        },
      ),
    );
    const clear = () => {
      cells = cells.map((row) => row.map(() => 0));
      publish(true);
    };
    const sizes = [button("Larger", () => resize(1)), button("Smaller", () => resize(-1))];
    fill(tools, flips, sizes, button("Clear", clear));
    paintCanvas();
  }

  function take(text) {
    const found = /^[0-9\r\n]+$/.test(text) ? parsed(text) : [];
    element.hidden = !found.length || Math.max(found.length, found[0].length) > MOST_SIDE;
    if (element.hidden) return;
    cells = found;
    show();
  }

  // Any other motif is read by a command, so that the cells are those that the commands see.
  const reader = new Newest(({ bytes }) => take(textOf(bytes)));
  function sync(value, chosen) {
    usual = chosen;
    if (!value || value.design || value.text) {
      reader.cancel();
      take(value?.text ?? "");
      return;
    }
    const given = Object.fromEntries(READING.map((label) => [label, design.get(label)]));
    const across = given["--cells"] ?? given["--stitches"];
    const asked = design.whole.command.startsWith("weaving")
      ? ["weaving stitches", { GRID: value, "--cells": undefined, "--stitches": across }]
      : ["automata evolve", { MOTIF: value, "--steps": "0" }];
    reader.ask({
      design: { command: asked[0], parameters: { ...given, ...asked[1] } },
      suffix: ".txt",
    });
    if (!element.hidden) show();
  }

  element.hidden = true;
  return { element, sync };
}
