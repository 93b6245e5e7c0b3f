"""The defaults with which commands read and write, and what they say about it."""

from pathlib import Path
from typing import Any

import numpy as np

import patternloom as pl

from .._choices import chosen, note
from .._drawing.palettes import as_hex
from .._drawing.plots import axes
from .._errors import counted, retold
from ._command import Failure, tell
from ._options import OF_CELLS, how_to_lay, how_to_read, preparing, require_suffix
from ._recipes import is_of_first_format

#: The least length of a picture's longer side, and of a shaped cell, unless --scale is given.
_COMFORTABLE, _SHAPED = 512, 16
#: A float past this is worth a word, if no limit was given.
USUAL_FLOAT = 7
_MEDIA = {"flat": ", in flat colours,", "chart": ", a chart,", "photo": ", a photo of a drawing,"}


def load_drawing(
    source: str | Path, figure: str, motif_scale: int | None, *, usual: str = "auto", **more: Any
) -> "pl.Drawing":
    """A built-in motif, a repeat, or the drawing in a file, with a word on how it was read."""
    how = preparing() | more
    if isinstance(source, str):
        motifs = pl.automata.MOTIFS
        cells = motifs[source] if source in motifs else pl.repeats.Repeat.parse(source).panel()
        return pl.prepare_drawing(pl.Drawing(cells), **how)
    figure = chosen("figure", None if figure == "auto" else figure, usual)
    how["medium"] = chosen(
        "medium", how.get("medium"), "pixels" if is_of_first_format() else "auto"
    )
    how["colours"] = chosen("colours", how.get("colours"), None)
    with retold(names={"scale": "motif_scale"}):
        scale = chosen("motif_scale", motif_scale, None)
        drawing = pl.load_drawing(
            source, figure=figure, scale=scale, **how | how_to_read(*OF_CELLS)
        )
    # A grid that we saved states its own scale.
    is_exact = drawing.medium == "pixels" and drawing.figure != "states"
    is_counted = drawing.medium not in ("pixels", None) and "yarns" not in how
    note(
        figure=drawing.figure,
        motif_scale=drawing.scale if is_exact else None,
        medium=drawing.medium,
        colours=(2 if drawing.palette is None else len(drawing.palette)) if is_counted else None,
    )
    if drawing.figure is not None:
        (rows, cols), cells = drawing.cells.shape, drawing.cells
        medium = _MEDIA.get(drawing.medium or "", "")
        tell(
            f"Read {source}{medium} as {counted(rows, 'row')} of {counted(cols, 'cell')} in "
            f"{levels_of(cells)} colours, "
            f"{np.count_nonzero(cells) / cells.size:.0%} figure "
            f"(see --figure and {'--medium' if medium else '--motif-scale'})."
        )
    return drawing


def own_draft(source: str | Path) -> "pl.weaving.Draft | None":
    """The draft in a WIF file. One that is damaged is refused when it is read as a drawing."""
    if isinstance(source, str):
        return None
    try:
        return pl.load_draft(source, **how_to_read("encoding"))
    except pl.FileFormatError:
        return None


def refuse_preparing() -> None:
    """A draft that was treated as a picture would lose all but its drawdown."""
    if asked := preparing():
        raise Failure(
            f"--{next(iter(asked))} is for pictures, and a WIF file would lose its threading and "
            "colours by it; --palette gives a draft other yarns, and --repeat another size"
        )


def levels_of(cells: Any) -> int:
    """How many states a motif has, whichever of them its pattern comes to show."""
    return max(int(cells.max()) + 1, 2)


def palette_of(drawing: "pl.Drawing", usual: str) -> str | tuple[str, ...]:
    """A drawing's own colours if it has several, as --palette would give them."""
    return usual if drawing.palette is None else tuple(map(as_hex, drawing.palette))


def is_for_viewing(output: Path) -> bool:
    """Whether a file is for the eye, and so gets colour and size. Any other is exact and plain."""
    return output.suffix.lower() in (".png", ".gif", ".svg")


def comfortable_scale(shape: tuple[int, ...]) -> int:
    """A scale at which a grid is large enough to see."""
    return -(-_COMFORTABLE // max(shape))


def is_on_a_page(output: Path) -> bool:
    """Whether what is saved is laid out first."""
    return bool(how_to_lay()) or output.suffix.lower() in (".pdf", ".dxf")


def save_on_a_page(
    output: Path, thing: Any, *, scale: int | None, title: str | None = None, **look: Any
) -> "pl.Layout":
    """Save a pattern with the options of `on_a_page`."""
    how, suffix, scale = how_to_lay(), output.suffix.lower(), 1 if scale is None else scale
    require_suffix("on a page, --output", output, ".svg", ".pdf", ".dxf", ".png")
    if suffix == ".dxf" and not how.keys() & {"cut", "stencil", "pen_mm", "pens_by"}:
        how.setdefault("pens", 1)
    layout = pl.lay_out(thing, scale=1 if suffix == ".png" else scale, **look, **how)
    pl.save(output, layout, title=title, scale=scale if suffix == ".png" else 1)
    return layout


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
    """Save a grid with the options of `look`."""
    suffix = output.suffix.lower()
    if is_on_a_page(output):
        if not how_to_lay().keys() & {"pens", "pen_mm", "cut", "stencil"} and suffix != ".dxf":
            palette = chosen("palette", palette, usual_palette)
        look = {"palette": palette, "cell": chosen("cell", cell, "square"), "levels": levels}
        save_on_a_page(output, getattr(grid, "cells", grid), scale=scale, width_mm=width_mm, **look)
        return
    if is_for_viewing(output):
        cell, palette = chosen("cell", cell, "square"), chosen("palette", palette, usual_palette)
        least = 1 if cell == "square" else _SHAPED
        scale = chosen("scale", scale, max(comfortable_scale(grid.shape), least))
    elif suffix not in (".tif", ".tiff", ".bmp", ".pbm", ".pgm"):
        levels = None
    drawn: dict[str, Any] = {"palette": palette, "cell": cell, "width_mm": width_mm}
    pl.save(output, grid, levels=levels, scale=1 if scale is None else scale, **drawn)
    if suffix == ".wif":
        advise(pl.weaving.Draft.from_grid(grid), USUAL_FLOAT, wrap=True)


def advise(draft: "pl.weaving.Draft", max_float: int, *, wrap: bool) -> None:
    """Say what a draft needs, and what is wrong with its cloth."""
    found = draft.report(max_float=2**31, wrap=wrap)
    longest = max(found.longest_warp_float, found.longest_weft_float)
    remedy = "see 'patternloom weaving fit', or --max-float of 'patternloom weaving draft'"
    tell(f"{str(draft).strip('<>')}.")
    if not found.picks:
        return
    if longest > max_float:
        what = "A thread is never bound" if longest == np.inf else f"A float is {longest} long"
        tell(f"{what}; {remedy}.")
    if not found.holds_together:
        tell(f"The cloth will not hold together; {remedy}.")


def announce_set(folder: Path, files: int) -> None:
    """Say that a set is written."""
    tell(f"Wrote manifest.csv and its {counted(files, 'file')} in {folder}")


def new_axes() -> Any:
    """Axes that need no screen."""
    return axes(None, on_screen=False)
