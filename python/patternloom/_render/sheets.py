"""Contact sheets: many grids in one picture."""

import math
from collections.abc import Iterable
from itertools import chain, islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import BadValueError
from .._shared.objects import is_instance
from .images import check_pixels
from .lut import apply_lut
from .palettes import Palette, colours_for

MAX_GRIDS = 100_000
#: In pixels: the side that a grid is enlarged toward, the gap between grids, and a label's line.
_SIDE, _GAP, _LINE = 220, 14, 18


def pad_to_common_shape(name: str, grids: Iterable[ArrayLike]) -> list[Grid]:
    """Check any number of grids, and centre each in the shape that holds them all."""
    found: list[Grid] = []
    rows = cols = 0
    for each in scalars.iterable(name, grids):
        # A generator may hand out one array again and again.
        found.append(arrays.grid(f"each of `{name}`", each).copy())
        rows, cols = max(rows, len(found[-1])), max(cols, found[-1].shape[1])
        check_pixels(name, len(found) * rows * cols)
        if len(found) > MAX_GRIDS:
            raise BadValueError(name, f"must have at most {MAX_GRIDS:,} items")
    if not found:
        raise BadValueError(name, "is empty")
    return [
        arrays.crop_or_pad(g, (rows, cols), arrays.centred_origin((rows, cols), g.shape))
        for g in found
    ]


def with_palette(
    name: str, grids: Iterable[ArrayLike], palette: Palette | None
) -> tuple[Iterable[ArrayLike], Palette | None]:
    """Some grids, and the palette given, or else that of the first if it is a pattern with one."""
    first: list[Any] = list(islice(rest := iter(scalars.iterable(name, grids)), 1))
    if palette is None and first and is_instance(first[0], "automata.Pattern"):
        palette = first[0]._rule().palette
    return chain(first, rest), palette


def contact_sheet(
    grids: Iterable[ArrayLike],
    *,
    labels: Iterable[object] | None = None,
    columns: int | None = None,
    levels: int | None = None,
    scale: int | None = None,
    palette: Palette | None = None,
) -> NDArray[np.uint8]:
    """Lay grids out side by side, each above its label.

    Parameters
    ----------
    grids : iterable of array_like
        Those smaller than the largest are centred amid state 0.
    labels : iterable, optional
        One for each grid. By default they are numbered from 0.
    columns : int, optional
        How many go in a row. By default the sheet is a little wider than it is high.
    levels, palette
        As in `save`.
    scale : int, optional
        The pixels along the side of one cell. By default, small grids are enlarged.

    Returns
    -------
    ndarray of uint8, shape (height, width, 3)
        An RGB picture for `save_picture`.

    Examples
    --------
    >>> history = pl.automata.generations(pl.automata.MOTIFS["star"], 11, boundary="grow")
    >>> pl.save_picture("sheet.png", pl.contact_sheet(history, palette="indigo"))
    """
    return compose(grids, labels, columns, levels, scale, palette).picture


class Sheet(NamedTuple):
    """A contact sheet, with the scale and the columns that it was given or chose."""

    picture: NDArray[np.uint8]
    scale: int
    columns: int


def compose(
    grids: Iterable[ArrayLike],
    labels: Iterable[object] | None,
    columns: int | None = None,
    levels: int | None = None,
    scale: int | None = None,
    palette: Palette | None = None,
) -> Sheet:
    """Draw a contact sheet; see `contact_sheet`."""
    from PIL import Image, ImageDraw, ImageFont

    grids, palette = with_palette("grids", grids, palette)
    cells = pad_to_common_shape("grids", grids)
    count, (rows, cols) = len(cells), cells[0].shape
    given = range(count) if labels is None else scalars.items("labels", labels, count, count)
    texts = [str(label) for label in given]
    table = colours_for("grids", max(int(g.max()) for g in cells), levels, palette)
    scale = scalars.integer(
        "scale", max(_SIDE // max(rows, cols), 1) if scale is None else scale, 1
    )
    check_pixels("scale", count * rows * cols * scale * scale)

    font = ImageFont.load_default(13)
    longest = max(font.getlength(line) for text in texts for line in text.split("\n"))
    width = max(cols * scale, math.ceil(longest)) + _GAP
    height = rows * scale + _LINE * (1 + max(text.count("\n") for text in texts)) + _GAP
    usual = min(math.ceil(math.sqrt(1.2 * count * height / width)), count)
    columns = scalars.integer("columns", usual if columns is None else columns, 1)
    size = (columns * width + _GAP, -(-count // columns) * height + _GAP)
    check_pixels("the layout of `grids`, `columns` and `scale`", size[0] * size[1])

    sheet = Image.new("RGB", size, "white")
    pen = ImageDraw.Draw(sheet)
    for index, (grid, text) in enumerate(zip(cells, texts, strict=True)):
        left, top = _GAP + index % columns * width, _GAP + index // columns * height
        right, bottom = left + cols * scale, top + rows * scale
        pen.rectangle((left - 1, top - 1, right, bottom), outline="#c8c8c8")
        sheet.paste(Image.fromarray(apply_lut("scale", grid, table, scale)), (left, top))
        pen.multiline_text((left, bottom + 3), text, "#333333", font)
    return Sheet(np.array(sheet), scale, columns)
