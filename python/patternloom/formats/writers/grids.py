"""Grids in each format that can hold one."""

import numpy as np

from ..._render import cell_shapes, svg
from ..._render.palettes import Palette, as_hex, colours_for
from ..._shared import arrays, scalars
from ..._shared.arrays import Grid
from ..._shared.errors import BadValueError
from .._disk import Data
from .._registry import BY_SUFFIX, Kind
from ..images import grid_comment

MAX_SVG_CELLS = 1 << 24


def encode_image(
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
    """Encode a grid as a raster image, with a square or a shape of pixels for each cell."""
    table = colours_for("thing", int(cells.max()), levels, palette)
    if scalars.choice("cell", cell, cell_shapes.OUTLINES) == "square":
        return grid_comment.encode(cells, table, suffix, scale, width_mm, comment)
    if suffix != ".png":
        raise BadValueError("cell", f"is {cell!r}, which needs a .png or .svg file, not {suffix}")
    return grid_comment.encode_shaped(cells, table, cell, scale, width_mm)


def encode_svg(
    cells: Grid,
    *,
    levels: int | None = None,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
    title: str | None = None,
    cell: str = "square",
) -> Data:
    """Encode a grid as SVG, in few paths and with crisp edges, so that no hairlines show."""
    table = colours_for("thing", int(cells.max()), levels, palette)
    arrays.check_size("an SVG file", cells.size, 40, MAX_SVG_CELLS)
    outline = cell_shapes.OUTLINES[scalars.choice("cell", cell, cell_shapes.OUTLINES)]
    steps = np.diff(outline, axis=0, prepend=0).ravel().tolist()
    stroke = "m" + " ".join(map(svg.number, steps)) + "z"
    if cell == "circle":
        stroke = "m.02 .5a.48 .48 0 0 0 .96 0a.48 .48 0 0 0-.96 0z"

    rows, cols = cells.shape
    body = [f'<rect width="{cols}" height="{rows}" fill="{as_hex(table[0])}"/>']
    for state in arrays.colours_in(cells):
        if cell == "square":
            edges = np.argwhere(np.diff(cells == state, prepend=False, append=False))
            runs = edges.reshape(-1, 4).tolist()
            pieces = (f"M{x} {y}h{end - x}v1H{x}z" for y, x, _, end in runs)
        else:
            pieces = (f"M{x} {y}{stroke}" for y, x in np.argwhere(cells == state).tolist())
        crisp = ' shape-rendering="crispEdges"' * (cell == "square")
        body += svg.paths(f' fill="{as_hex(table[state])}"{crisp}', pieces)
    return svg.document(body, (cols, rows), cols * scale, width_mm, title)


def encode_pattern(cells: Grid, *, suffix: str, title: str | None = None) -> Data:
    """Encode a grid as a pattern file with no rule."""
    from ...automata import Pattern

    arrays.require_below(
        "thing",
        cells,
        2,
        ["; a pattern file with no rule has two states; use .png, or give the cells a rule"],
    )
    return BY_SUFFIX[suffix].load_writer(Kind.PATTERN)(Pattern(cells, title=title))


def encode_wif(cells: Grid, *, palette: Palette = "indigo", title: str = "") -> Data:
    """Encode a grid as the drawdown of a WIF draft."""
    from ...weaving import Draft
    from ..wif import writer

    return writer.encode(Draft.from_grid(cells, palette=palette, title=title))
