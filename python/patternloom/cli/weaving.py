"""``patternloom weaving``."""

import dataclasses
from pathlib import Path
from typing import Any

import click
import numpy as np

import patternloom as pl

from .._arrays import afford
from ..formats import _disk, _text, _wif
from . import _files
from . import _options as options
from ._command import Group, report

_LISTED = 20

wrap = click.option("--wrap/--no-wrap", default=True, help="Whether the cloth repeats.")


def _own_draft(source: str | Path) -> "pl.weaving.Draft | None":
    if isinstance(source, str) or _files.is_picture(source):
        return None
    with _disk.reading(source) as data:
        is_draft = _wif.recognises(_text.decode(data))
    return pl.load_draft(source) if is_draft else None


@click.group(cls=Group)
def weaving() -> None:
    """Turn any grid into a draft for a loom, or stitches for a machine.

    A GRID is a drawing, a picture from another command, a text grid, a WIF file or a built-in
    motif. Its figure is the warp, and in a drawing that is the black.
    """


@weaving.command()
@click.argument("grid", type=options.MOTIF)
@options.drawing
@click.option("--structures", type=options.WORDS, help="One for each colour: 'twill 1/3,satin 5'.")
@click.option(
    "--block", type=int, help="Threads along the side of a cell.  [default: whole structures]"
)
@click.option("--max-float", type=int, help="Bind longer floats.")
@wrap
@click.option("--repeat", default=1, type=click.IntRange(1), help="Times to repeat it each way.")
@click.option("--max-shafts", type=int, help="The loom's shafts.")
@click.option("--max-treadles", type=int, help="The loom's treadles.")
@click.option("--liftplan", is_flag=True, help="For a dobby or table loom.")
@options.palette
@options.title
@options.zoom
@options.output("A .wif file, a picture as .png, or a jacquard bitmap as .bmp or .tif.")
def draft(
    grid: str | Path,
    figure: str,
    motif_scale: int | None,
    structures: tuple[str, ...] | None,
    block: int | None,
    max_float: int | None,
    wrap: bool,
    repeat: int,
    palette: Any,
    title: str | None,
    scale: int,
    output: Path,
    **loom: Any,
) -> None:
    """Work out the draft for a GRID, with the fewest shafts.

    A grid of several colours gets a weave structure for each. A WIF file is kept as it is, unless
    an option changes it.
    """
    changes = [structures, block, max_float, palette, repeat > 1, *loom.values()]
    made = None if any(each not in (None, False) for each in changes) else _own_draft(grid)
    if made is None:
        cells = _files.load_drawing(grid, figure, motif_scale, ink_is_figure=True).cells
        if structures or block is not None or cells.max() > 1:
            cells = pl.weaving.weave(cells, structures, block=block)
        if max_float is not None:
            cells = pl.weaving.bind(cells, max_float, wrap=wrap)
        afford("repeat", cells.size * repeat * repeat, 8)
        made = pl.weaving.Draft.from_grid(
            np.tile(cells, (repeat, repeat)), palette=palette or "indigo", **loom
        )
    is_wif = output.suffix.lower() == ".wif"
    pl.save(output, made, scale=scale, title=title if is_wif else None)
    _files.advise(made, max_float or _files.USUAL_FLOAT, wrap=wrap)


@weaving.command("report")
@click.argument("grid", type=options.MOTIF)
@options.drawing
@click.option("--max-float", default=_files.USUAL_FLOAT, help="List longer floats.")
@wrap
@options.as_json
def report_on(grid: str | Path, max_float: int, wrap: bool, as_json: bool, **drawing: Any) -> None:
    """Print the shafts and floats of a GRID, and whether it holds together.

    Picks and ends are counted from 0.
    """
    if (made := _own_draft(grid)) is None:
        cells = _files.load_drawing(grid, **drawing, ink_is_figure=True).cells
        made = pl.weaving.Draft.from_grid(pl.weaving.weave(cells) if cells.max() > 1 else cells)
    found = made.report(max_float=max_float, wrap=wrap)
    fields = {field.name: getattr(found, field.name) for field in dataclasses.fields(found)}
    fields["floats"] = list(found.floats if as_json else found.floats[:_LISTED])
    if more := len(found.floats) - len(fields["floats"]):
        fields["floats"].append(f"and {more:,} more, which --json lists")
    report(fields, as_json)


@weaving.command()
@click.argument("grid", type=options.MOTIF)
@options.drawing
@click.option("--mirror", is_flag=True, help="Swap left and right.")
@click.option("--bottom-up", is_flag=True, help="Put the last row first.")
@click.option("--needles", type=int, help="The machine's needles or hooks; AYAB has 200.")
@options.palette
@options.output("A .png, .bmp or .tif file.")
def stitches(
    grid: str | Path,
    figure: str,
    motif_scale: int | None,
    palette: Any,
    output: Path,
    **layout: Any,
) -> None:
    """Write a GRID at one pixel for each stitch; the figure of two colours is black."""
    cells, own = _files.load_drawing(grid, figure, motif_scale, ink_is_figure=True)
    palette = palette or ("ink" if own is None else own)
    pl.save(output, pl.weaving.stitches(cells, **layout), palette=palette)
