"""Grids in each format that can hold one."""

from collections.abc import Callable
from functools import partial

import numpy as np

from .. import _arrays, _scalars
from .._arrays import Grid
from .._drawing import cells as shapes
from .._drawing.palettes import Palette, as_hex, colours_for
from .._errors import BadValueError
from ..automata import Pattern
from ..weaving import Draft
from . import _grid_images, _npy, _pattern_files, _svg, _text_grids, _wif
from ._disk import Data

MOST_SVG_CELLS = 1 << 24


def _image(
    cells: Grid,
    *,
    suffix: str,
    levels: int | None = None,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
    cell: str = "square",
    comment: str | None = None,
) -> Data:
    table = colours_for("thing", int(cells.max()), levels, palette)
    if _scalars.choice("cell", cell, shapes.OUTLINES) == "square":
        return _grid_images.encode(cells, table, suffix, scale, width_mm, comment)
    if suffix != ".png":
        raise BadValueError("cell", f"is {cell!r}, which needs a .png or .svg file, not {suffix}")
    return _grid_images.encode_shaped(cells, table, cell, scale, width_mm)


def _drawing(
    cells: Grid,
    *,
    levels: int | None = None,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
    title: str | None = None,
    cell: str = "square",
) -> Data:
    """Few paths for each state, and crisp edges, so that no hairline shows between cells."""
    table = colours_for("thing", int(cells.max()), levels, palette)
    _arrays.afford("an SVG file", cells.size, 40, MOST_SVG_CELLS)
    outline = shapes.OUTLINES[_scalars.choice("cell", cell, shapes.OUTLINES)]
    steps = np.diff(outline, axis=0, prepend=0).ravel().tolist()
    stroke = "m" + " ".join(map(_svg.number, steps)) + "z"
    if cell == "circle":
        stroke = "m.02 .5a.48 .48 0 0 0 .96 0a.48 .48 0 0 0-.96 0z"

    rows, cols = cells.shape
    body = [f'<rect width="{cols}" height="{rows}" fill="{as_hex(table[0])}"/>']
    for state in _arrays.colours_in(cells):
        if cell == "square":
            edges = np.argwhere(np.diff(cells == state, prepend=False, append=False))
            runs = edges.reshape(-1, 4).tolist()
            pieces = (f"M{x} {y}h{end - x}v1H{x}z" for y, x, _, end in runs)
        else:
            pieces = (f"M{x} {y}{stroke}" for y, x in np.argwhere(cells == state).tolist())
        crisp = ' shape-rendering="crispEdges"' * (cell == "square")
        body += _svg.paths(f' fill="{as_hex(table[state])}"{crisp}', pieces)
    return _svg.document(body, (cols, rows), cols * scale, width_mm, title)


def _as_pattern(encode: Callable[[Pattern], bytes]) -> Callable[..., Data]:
    def write(cells: Grid, *, title: str | None = None) -> Data:
        _arrays.require_below("thing", cells, 2, ["; a pattern file has two states, so use .png"])
        return encode(Pattern(cells, title=title))

    return write


def _draft(cells: Grid, *, palette: Palette = "indigo", title: str = "") -> Data:
    return _wif.encode(Draft.from_grid(cells, palette=palette, title=title))


WRITERS: dict[str, Callable[..., Data]] = {
    **{suffix: partial(_image, suffix=suffix) for suffix in _grid_images.SUFFIXES},
    ".svg": _drawing,
    **{suffix: _as_pattern(encode) for suffix, encode in _pattern_files.WRITERS.items()},
    ".txt": _text_grids.encode_digits,
    ".csv": _text_grids.encode_csv,
    ".npy": _npy.encode,
    ".wif": _draft,
}
