"""Reading and writing as the commands do it, with defaults that suit the file."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import patternloom as pl

from .._arrays import Grid
from .._drawing.plots import axes
from ..formats import _disk, _grid_images, _pictures

#: The least length of a picture's longer side, and of a shaped cell, unless --scale is given.
_COMFORTABLE, _SHAPED = 512, 16
#: A drawing with more colours than this is taken to have soft edges.
_FLAT_COLOURS = 16


class Drawing(NamedTuple):
    """States, and the colours that they had if there were several."""

    cells: Grid
    palette: Any = None


def is_picture(path: Path) -> bool:
    """Whether a file is a picture, and not text."""
    with _disk.reading(path) as data:
        return _pictures.recognises(data)


def load_drawing(source: str | Path, figure: str, motif_scale: int | None) -> Drawing:
    """A built-in motif, a text grid, or a picture of two tones or of a few flat colours."""
    if isinstance(source, str):
        return Drawing(pl.automata.MOTIFS[source])
    try:
        if not is_picture(source):
            return Drawing(pl.load_grid(source))
        if figure == "colours":
            return Drawing(*pl.load_motif_colours(source, scale=motif_scale))
        if figure == "auto" and (coloured := _flat_colours(source, motif_scale)):
            return coloured
        return Drawing(pl.load_motif(source, figure=figure, scale=motif_scale))
    except pl.FileFormatError as error:
        raise pl.FileFormatError(str(error).replace(" scale=", " motif_scale=")) from None


def _flat_colours(path: Path, scale: int | None) -> Drawing | None:
    """The drawing in colours, unless they are only blends of two, as along a soft edge."""
    with _disk.reading(path) as data:
        stored = _grid_images.stored_states(data) if scale is None else None
    try:
        cells, palette = pl.load_motif_colours(path, scale=scale if stored is None else 1)
    except pl.FileFormatError:
        return None
    if stored is not None:
        step = len(cells) // len(stored)
        colours = np.zeros((int(stored.max()) + 1, 3), np.uint8)
        colours[stored] = palette[cells[::step, ::step]]
        return Drawing(stored, colours) if len(colours) > 2 else None
    spread = np.linalg.svd(palette - palette.mean(axis=0), compute_uv=False)
    return Drawing(cells, palette) if 2 < len(palette) <= _FLAT_COLOURS and spread[1] > 12 else None


def comfortable_scale(scale: int | None, shape: tuple[int, ...]) -> int:
    """The scale that was given, or one at which a grid is large enough to see."""
    return -(-_COMFORTABLE // max(shape)) if scale is None else scale


def save_grid(
    output: Path,
    grid: Any,
    usual_palette: Any,
    *,
    palette: Any,
    scale: int | None,
    cell: str | None,
    width_mm: float | None,
    levels: int | None = None,
) -> None:
    """A file for the eye gets colour and size. Any other is exact, and as plain as can be."""
    suffix = output.suffix.lower()
    if suffix in (".png", ".gif", ".svg"):
        least = 1 if cell in (None, "square") else _SHAPED
        usual_scale = max(comfortable_scale(None, grid.shape), least)
        palette = usual_palette if palette is None else palette
        scale = usual_scale if scale is None else scale
    elif suffix not in (".tif", ".tiff", ".bmp", ".pbm", ".pgm"):
        levels = None
    drawn: dict[str, Any] = {
        "levels": levels,
        "palette": palette,
        "cell": cell,
        "width_mm": width_mm,
    }
    pl.save(output, grid, scale=1 if scale is None else scale, **drawn)


def new_axes() -> Any:
    """Axes that need no screen."""
    return axes(None, on_screen=False)
