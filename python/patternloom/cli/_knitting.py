"""``patternloom weaving stitches`` and ``chart``."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._choices import chosen
from .._drawing.charts import CARD_STITCHES
from . import _controls as controls
from . import _files
from . import _options as options
from ._command import Command, tell
from ._recipes import is_of_first_format

#: Those of the machines that AYAB drives.
_NEEDLES = 200
_IN_COLOUR = (".png", ".bmp", ".tif", ".tiff", ".gif", ".svg", ".wif")

mirror = click.option("--mirror", is_flag=True, help="Swap left and right.")
layout = options.together(
    click.option(
        "--needles",
        type=controls.whole(24, 200),
        help="The machine's needles or hooks; AYAB has 200.",
    ),
    click.option(
        "--across",
        type=click.Choice(["tile", "centre"]),
        help="Fill all the needles, with copies of the grid or with its ground.",
    ),
)
max_float = click.option(
    "--max-float",
    default=5,
    type=controls.whole(1, 15),
    help="The most stitches that a yarn may pass.",
)


def _on_the_needles(
    grid: str | Path, figure: str, motif_scale: int | None, needles: int | None, **given: Any
) -> tuple["pl.Drawing", Any]:
    """A drawing, and its stitches."""
    bed = needles if needles and needles > 0 else _NEEDLES
    more = {"needles": None if is_of_first_format() else bed} | given.pop("reading", {})
    drawing = _files.load_drawing(grid, figure, motif_scale, usual="ink", **more)
    if needles is None and drawing.shape[1] > _NEEDLES and "cells" not in options.preparing():
        tell(f"That is more than {_NEEDLES} stitches across; --stitches gives it another width.")
    needles = chosen("needles", needles, _NEEDLES) if given["across"] else needles
    return drawing, pl.weaving.stitches(drawing, needles=needles, **given)


def _tell_of(floats: Sequence["pl.weaving.Float"], rows: int, max_float: int, more: str) -> None:
    if floats:
        numbers = sorted({rows - each.pick for each in floats})
        listed = ", ".join(map(str, numbers[:12])) + " and more" * (len(numbers) > 12)
        tell(
            f"Floats of over {max_float} stitches: {len(floats):,}, up to {floats[0].length} long, "
            f"in row{'s' * (len(numbers) > 1)} {listed} from the bottom{more}."
        )


@click.command(cls=Command)
@click.argument("grid", type=options.MOTIF)
@options.drawing_to_knit
@mirror
@click.option("--bottom-up", is_flag=True, help="Put the last row first.")
@layout
@max_float
@options.palette
@options.output(controls.GRID, "A .png, .bmp or .tif file, or a text grid.")
def stitches(grid: str | Path, max_float: int, palette: Any, output: Path, **given: Any) -> None:
    """Write a GRID at one pixel for each stitch; the figure of two colours is black."""
    drawing, cells = _on_the_needles(grid, **given)
    floats = pl.weaving.knitted_floats(cells, max_float=max_float)
    if output.suffix.lower() in _IN_COLOUR:
        palette = chosen("palette", palette or None, _files.palette_of(drawing, "ink"))
    memos = drawing.memos
    if memos is not None and given["bottom_up"]:
        memos = memos.ljust(len(cells), "0")[len(cells) - 1 :: -1]
    pl.save(output, pl.Drawing(cells, memos=memos), palette=palette or None)
    _tell_of(floats, len(cells), max_float, "; 'weaving chart' marks them")


@click.command(cls=Command)
@click.argument("grid", type=options.MOTIF)
@options.drawing_to_knit
@mirror
@layout
@max_float
@click.option(
    "--wrap/--no-wrap",
    default=False,
    help="Whether it repeats, so that floats run on over its edges.",
)
@click.option("--punchcard", is_flag=True, help="Print the card for a 24-stitch machine.")
@options.palette
@options.title
@options.printing
@options.zoom
@options.output(controls.PLOT, "A .pdf, .svg or .png file.")
def chart(grid: str | Path, palette: Any, title: str | None, output: Path, **given: Any) -> None:
    """Print a knitting chart or a punchcard of a GRID, or the draft in a WIF file.

    With --gauge the chart is the size of the knitting. The rows are resampled to suit that only if
    --stitches is given too.
    """
    look = {name: given.pop(name) for name in ("page", "first_end", "scale")}
    kind = {name: given.pop(name) for name in ("max_float", "wrap", "punchcard")}
    asked, draft = options.preparing(), _files.own_draft(grid)
    if draft is not None and (asked or kind["punchcard"] or given["mirror"] or given["across"]):
        tell("Those options are for knitting, so this is a chart of the draft's drawdown.")
    elif draft is not None:
        options.require_suffix("--output for a printed draft", output, ".pdf", ".svg")
        pl.save(output, draft.altered(palette=palette or None, title=title), **look)
        return
    if kind["punchcard"] and given["across"]:
        given["needles"] = chosen("needles", given["needles"], CARD_STITCHES)
    reading = {} if "cells" in asked else {"gauge": None}
    drawing, cells = _on_the_needles(grid, **given, reading=reading)
    palette = chosen("palette", palette or None, _files.palette_of(drawing, "indigo"))
    made = pl.weaving.Chart(cells, palette=palette, gauge=asked.get("gauge"), **kind)
    pl.save(output, made, title=title, **look)
    _tell_of(made.floats, len(cells), kind["max_float"], "")
