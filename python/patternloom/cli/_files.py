"""Reading and writing as the commands do it, with defaults that suit the file."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import patternloom as pl

from .._arrays import Grid
from .._drawing.plots import axes
from ..formats import _disk, _grid_images, _motifs, _pictures
from ._command import tell

#: The least length of a picture's longer side, and of a shaped cell, unless --scale is given.
_COMFORTABLE, _SHAPED = 512, 16
#: A drawing with more colours than this is taken to have soft edges.
_FLAT_COLOURS = 16
#: A float past this is worth a word, if no limit was given.
USUAL_FLOAT = 7


class Drawing(NamedTuple):
    """States, and the colours that they had if there were several."""

    cells: Grid
    palette: Any = None


def is_picture(path: Path) -> bool:
    """Whether a file is a picture, and not text."""
    with _disk.reading(path) as data:
        return _pictures.recognises(data)


def load_drawing(
    source: str | Path, figure: str, motif_scale: int | None, *, ink_is_figure: bool = False
) -> Drawing:
    """A built-in motif, a text grid, or a picture of two tones or of a few flat colours.

    With `ink_is_figure`, black is the figure of an opaque drawing, however much of it there is.
    """
    if isinstance(source, str):
        return Drawing(pl.automata.MOTIFS[source])
    if not is_picture(source):
        if figure not in ("auto", "colours") or motif_scale is not None:
            raise ValueError(f"{source} is text, so --figure and --motif-scale do not apply")
        return Drawing(pl.load_grid(source))
    try:
        drawing = _load_picture(source, figure, motif_scale, ink_is_figure)
    except pl.FileFormatError as error:
        raise pl.FileFormatError(str(error).replace(" scale=", " motif_scale=")) from None
    (rows, cols), colours = drawing.cells.shape, max(int(drawing.cells.max()) + 1, 2)
    tell(
        f"Read {source} as {rows} rows of {cols} cells in {colours} colours, "
        f"{np.count_nonzero(drawing.cells) / drawing.cells.size:.0%} figure "
        "(see --figure and --motif-scale)."
    )
    return drawing


def _load_picture(path: Path, figure: str, scale: int | None, ink_is_figure: bool) -> Drawing:
    if figure == "colours":
        return Drawing(*pl.load_motif_colours(path, scale=scale))
    with _disk.reading(path) as data:
        stored = _grid_images.stored_states(data) if scale is None else None
    if figure == "auto" and (coloured := _flat_colours(path, scale, stored)):
        return coloured
    if figure == "auto" and ink_is_figure and stored is None:
        pixels = np.atleast_3d(pl.load_picture(path))
        figure = "auto" if pixels.shape[2] in (2, 4) and not pixels[..., -1].all() else "dark"
    return Drawing(pl.load_motif(path, figure=figure, scale=scale))


def _flat_colours(path: Path, scale: int | None, stored: Grid | None) -> Drawing | None:
    """The drawing in colours, unless they are only blends of two, as along a soft edge."""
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


def load_texture(path: Path, scale: int | None) -> Grid:
    """The states of a grid, or of the checks of an enlarged picture."""
    cells = pl.load_grid(path)
    with _disk.reading(path) as data:
        is_exact = not _pictures.recognises(data) or _grid_images.stored_states(data) is not None
        checks = cells if is_exact else _motifs.shrink(cells, scale)
    if checks.shape != cells.shape:
        tell(f"Read {path} as {len(checks)} rows of {checks.shape[1]} checks (see --scale).")
    return checks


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
    if suffix == ".wif":
        advise(pl.weaving.Draft.from_grid(grid), USUAL_FLOAT, wrap=True)


def advise(draft: "pl.weaving.Draft", max_float: int, *, wrap: bool) -> None:
    """Say what a draft needs, and what is wrong with its cloth."""
    found = draft.report(max_float=2**31, wrap=wrap)
    longest = max(found.longest_warp_float, found.longest_weft_float)
    remedy = "see --max-float and --structures of 'patternloom weaving draft'"
    tell(f"{str(draft).strip('<>')}.")
    if longest > max_float:
        what = "A thread is never bound" if longest == np.inf else f"A float is {longest} long"
        tell(f"{what}; {remedy}.")
    if not found.holds_together:
        tell(f"The cloth will not hold together; {remedy}.")


def new_axes() -> Any:
    """Axes that need no screen."""
    return axes(None, on_screen=False)
