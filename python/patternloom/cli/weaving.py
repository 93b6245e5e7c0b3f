"""``patternloom weaving``."""

import dataclasses
from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._choices import chosen
from . import _controls as controls
from . import _files, _knitting
from . import _options as options
from ._command import Failure, Group, report, tell

_LISTED = 20
#: A picture that is wider than the first is fitted at the second, unless --cells is given.
_WIDEST, _USUAL_CELLS = 100, 40

wrap = click.option("--wrap/--no-wrap", default=True, help="Whether the cloth repeats.")
repeat = click.option(
    "--repeat", default=1, type=click.IntRange(1), help="Times to repeat it each way."
)
liftplan = click.option("--liftplan", is_flag=True, help="For a dobby or table loom.")


def _save(output: Path, made: Any, title: str | None, **look: Any) -> None:
    """A picture or a bitmap has no place for a title."""
    has_title = output.suffix.lower() in (".wif", ".pdf", ".svg")
    pl.save(output, made, title=title if has_title else None, **look)


@click.group(cls=Group)
def weaving() -> None:
    """Turn any picture into a draft for a loom, or stitches for a machine.

    A GRID is a drawing, a photograph, a chart, a picture from another command, a text grid, a WIF
    file, a built-in motif, or a repeat's notation. Of two tones, the black is the figure.
    """


@weaving.command()
@click.argument("grid", type=options.MOTIF)
@click.option("--shafts", default=8, type=controls.whole(4, 24), help="The loom's shafts.")
@click.option(
    "--treadles",
    type=controls.whole(4, 26),
    help="The loom's treadles.  [default: two more than the shafts]",
)
@click.option("--at-once", default=2, help="Treadles pressed together; 1 for a countermarch loom.")
@liftplan
@click.option(
    "--structure",
    type=click.Choice(["summer-winter", "taquete", "turned-twill"]),
    help="The weave.  [default: the one that changes least]",
)
@options.drawing
@repeat
@options.palette
@options.title
@options.printing
@options.zoom
@options.as_json
@click.option("--preview", type=options.OUTPUT, help="Also draw the cloth, in this .png file.")
@options.output(
    controls.DRAFT, "A .wif file, a printed draft as .pdf or .svg, or the cloth as .png."
)
def fit(
    grid: str | Path,
    figure: str,
    motif_scale: int | None,
    repeat: int,
    palette: Any,
    title: str | None,
    as_json: bool,
    preview: Path | None,
    output: Path,
    **given: Any,
) -> None:
    """Put a GRID on a loom of few shafts, in a block weave that still looks like it."""
    options.require_suffix("--preview", preview, ".png")
    look = {name: given.pop(name) for name in ("page", "first_end", "scale")}
    drawing = _files.load_drawing(grid, figure, motif_scale, usual="ink")
    is_picture = drawing.figure not in (None, "states") and "cells" not in options.preparing()
    if is_picture and drawing.shape[1] > _WIDEST:
        drawing = pl.prepare_drawing(drawing, cells=chosen("cells", None, _USUAL_CELLS))
        tell(f"It is resampled to {drawing.shape[1]} cells across (see --cells).")
    palette = chosen("palette", palette or None, _files.palette_of(drawing, "indigo"))
    made = pl.weaving.fit(drawing, repeat=repeat, palette=palette, title=title or "", **given)
    pl.save(output, made, **look)
    if preview:
        pl.save(preview, made)
    found = made.draft.report(max_float=2**31)
    counts = {name: getattr(found, name) for name in ("ends", "picks", "shafts", "treadles")}
    cells = {"cells": made.design.size, "changed": made.changed}
    feet = {"at_once": int(made.draft.treadling.sum(axis=1).max())} if found.treadles else {}
    longest = max(found.longest_warp_float, found.longest_weft_float)
    sound = {"longest_float": longest, "holds_together": found.holds_together}
    report({"structure": made.structure, **counts, **feet, **cells, **sound}, as_json)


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
@click.option("--max-float", type=controls.whole(2, 15), help="Bind longer floats.")
@wrap
@repeat
@click.option("--max-shafts", "--shafts", type=controls.whole(2, 40), help="The loom's shafts.")
@click.option("--max-treadles", "--treadles", type=int, help="The loom's treadles.")
@liftplan
@click.option("--tieup", is_flag=True, help="Turn a WIF file's liftplan into a tie-up.")
@options.palette
@options.title
@options.printing
@options.zoom
@options.output(
    controls.DRAFT,
    "A .wif file, a printed draft as .pdf or .svg, a picture as .png, or a jacquard bitmap as "
    ".bmp or .tif.",
)
def draft(
    grid: str | Path,
    figure: str,
    motif_scale: int | None,
    liftplan: bool,
    tieup: bool,
    palette: Any,
    title: str | None,
    output: Path,
    **cloth: Any,
) -> None:
    """Work out the draft for a GRID, with a thread for each cell and the fewest shafts.

    A grid of several colours gets a weave structure for each. A WIF file keeps all that the options
    do not have to change.
    """
    if liftplan and tieup:
        raise Failure("give --liftplan or --tieup, but not both")
    look = {name: cloth.pop(name) for name in ("page", "first_end", "scale")}
    if (made := _files.own_draft(grid)) is not None:
        _files.refuse_preparing()
        lifting = liftplan if liftplan or tieup else None
        made = made.altered(liftplan=lifting, palette=palette or None, **cloth)
    else:
        drawing = _files.load_drawing(grid, figure, motif_scale, usual="ink")
        palette = chosen("palette", palette or None, "indigo")
        made = pl.weaving.Draft.from_drawing(drawing, liftplan=liftplan, palette=palette, **cloth)
    _save(output, made, title, **look)
    _files.advise(made, cloth["max_float"] or _files.USUAL_FLOAT, wrap=cloth["wrap"])


@weaving.command("report")
@click.argument("grid", type=options.MOTIF)
@options.drawing
@click.option("--max-float", default=_files.USUAL_FLOAT, help="List longer floats.")
@wrap
@options.as_json
def report_on(grid: str | Path, max_float: int, wrap: bool, as_json: bool, **drawing: Any) -> None:
    """Print the shafts and floats of a GRID, and whether it holds together.

    Picks and ends are counted from 1, as weavers do; but with --json, from 0.
    """
    if (made := _files.own_draft(grid)) is None:
        made = pl.weaving.Draft.from_drawing(_files.load_drawing(grid, **drawing, usual="ink"))
    else:
        _files.refuse_preparing()
    found = made.report(max_float=max_float, wrap=wrap)
    fields = {field.name: getattr(found, field.name) for field in dataclasses.fields(found)}
    fields["floats"] = list(found.floats)
    if not as_json:
        listed = [f._replace(pick=f.pick + 1, end=f.end + 1) for f in found.floats[:_LISTED]]
        more = len(found.floats) - len(listed)
        fields["floats"] = listed + [f"and {more:,} more, which --json lists"] * (more > 0)
    report(fields, as_json)


weaving.add_command(_knitting.stitches)
weaving.add_command(_knitting.chart)
