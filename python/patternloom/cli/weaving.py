"""``patternloom weaving``."""

import dataclasses
from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._choices import chosen
from . import _files
from . import _options as options
from ._command import Group, report

_LISTED = 20

wrap = click.option("--wrap/--no-wrap", default=True, help="Whether the cloth repeats.")


def _own_draft(source: str | Path) -> "pl.weaving.Draft | None":
    """The draft in a WIF file. One that is damaged is refused when it is read as a drawing."""
    try:
        how = options.how_to_read("encoding")
        return None if isinstance(source, str) else pl.load_draft(source, **how)
    except pl.FileFormatError:
        return None


@click.group(cls=Group)
def weaving() -> None:
    """Turn any grid into a draft for a loom, or stitches for a machine.

    A GRID is a drawing, a picture from another command, a text grid, a WIF file or a built-in
    motif. Its figure is the warp, and in a drawing that is the black.
    """


@weaving.command()
@click.argument("grid", type=options.MOTIF)
@options.drawing
@click.option(
    "--structures",
    type=options.WORDS,
    help="One for each colour: 'twill 1/3,satin 5'.  [default: shaded]",
)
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
    palette: Any,
    title: str | None,
    scale: int,
    output: Path,
    **cloth: Any,
) -> None:
    """Work out the draft for a GRID, with the fewest shafts.

    A grid of several colours gets a weave structure for each. A WIF file is kept as it is, unless
    an option changes it.
    """
    limits = ("structures", "block", "max_float", "max_shafts", "max_treadles")
    is_changed = palette or cloth["liftplan"] or cloth["repeat"] > 1
    is_kept = not is_changed and all(cloth[name] is None for name in limits)
    if (made := _own_draft(grid) if is_kept else None) is None:
        drawing = _files.load_drawing(grid, figure, motif_scale, usual="ink")
        palette = chosen("palette", palette or None, "indigo")
        made = pl.weaving.Draft.from_drawing(drawing.cells, palette=palette, **cloth)
    is_wif = output.suffix.lower() == ".wif"
    pl.save(output, made, scale=scale, title=title if is_wif else None)
    _files.advise(made, cloth["max_float"] or _files.USUAL_FLOAT, wrap=cloth["wrap"])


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
        made = pl.weaving.Draft.from_drawing(
            _files.load_drawing(grid, **drawing, usual="ink").cells
        )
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
    drawing = _files.load_drawing(grid, figure, motif_scale, usual="ink")
    palette = chosen("palette", palette or None, _files.palette_of(drawing, "ink"))
    pl.save(output, pl.weaving.stitches(drawing.cells, **layout), palette=palette)
