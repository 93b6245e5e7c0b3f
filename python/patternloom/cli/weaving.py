"""``patternloom weaving``."""

import dataclasses
from typing import Any

import click

import patternloom as pl

from .._shared.arrays import Grid
from .._shared.log import log
from ..formats._registry import Kind
from ..weaving._fit import default_treadles
from ..weaving._weaves import SHADED, default_block
from . import weaving_knitting
from ._framework import controls, options, reading, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Group
from ._framework.console import CommandError, Report

_LISTED = 20
#: A picture that is wider than the first is fitted at the second, unless --cells is given.
_WIDEST, _DEFAULT_CELLS = 100, 40

wrap = click.option("--wrap/--no-wrap", default=True, help="Whether the cloth repeats.")
repeat = click.option(
    "--repeat", default=1, type=click.IntRange(1), help="Times to repeat it each way."
)
liftplan = click.option("--liftplan", is_flag=True, help="For a dobby or table loom.")


def _load_wif_draft(args: Arguments) -> "pl.weaving.Draft | None":
    """The draft in a WIF file, which would lose all but its drawdown if it were prepared."""
    draft = reading.own_draft(args, args.grid)
    if draft is not None and (asked := args.has(*options.PREPARING)):
        raise CommandError(
            f"--{asked[0]} is for pictures, and a WIF file would lose its threading and "
            "colours by it; --palette gives a draft other yarns, and --repeat another size"
        )
    return draft


def _save(args: Arguments, made: Any, kind: Kind) -> None:
    writing.save_printed(args, made, kind)
    if writing.output_format(args).name in ("BMP", "TIFF") and not args.has("preview"):
        args.discard("palette")  # A jacquard's bitmap has no yarns.


def _structures(args: Arguments, cells: Grid) -> dict[str, Any]:
    """The arguments for `weave`, if there is anything for it to do."""
    if not (args.has("structures", "block") or cells.max(initial=0) > 1):
        return {}
    structures = args.resolve("structures", SHADED)
    return {
        "structures": structures,
        "block": args.resolve("block", default_block(cells, structures)),
    }


@click.group(cls=Group)
def weaving() -> None:
    """Turn any picture into a draft for a loom, or stitches for a machine.

    A GRID is a drawing, a photograph, a chart, a picture from another command, a text grid, a WIF
    file, a built-in motif, or a repeat's notation. Of two tones, the black is the figure.
    """


@weaving.command()
@click.argument("grid", type=types.MOTIF)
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
@options.under("Output")(
    "--preview", type=types.OUTPUT, help="Also draw the cloth, in this .png file."
)
@options.output(
    Kind.FIT, first=".wif", text="The draft, printed as .pdf or .svg, or the cloth as .png."
)
def fit(args: Arguments) -> Report:
    """Put a GRID on a loom of few shafts, in a block weave that still looks like it."""
    writing.require_suffix("--preview", args.preview, ".png")
    drawing = reading.load_drawing(args, args.grid, usual="ink")
    is_picture = drawing.figure not in (None, "states") and not args.has("cells")
    if is_picture and drawing.shape[1] > _WIDEST:
        drawing = pl.prepare_drawing(drawing, cells=args.resolve("cells", _DEFAULT_CELLS))
        log.info("It is resampled to %d cells across (see --cells).", drawing.shape[1])
    loom = args.pick("treadles", "liftplan", "repeat") | {"structure": args.resolve("structure")}
    if not args.liftplan:
        loom |= {
            "treadles": args.resolve("treadles", default_treadles(args.shafts)),
            "at_once": args.at_once,
        }
    palette = args.resolve("palette", reading.palette_of(drawing, "indigo"))
    made = pl.weaving.fit(drawing, args.shafts, palette=palette, **loom)
    args.record(structure=made.structure)
    _save(args, made, Kind.FIT)
    if args.preview:
        writing.save(args, made, args.preview)
    found = made.draft.report(max_float=2**31)
    counts = {name: getattr(found, name) for name in ("ends", "picks", "shafts", "treadles")}
    cells = {"cells": made.design.size, "changed": made.changed}
    feet = {"at_once": int(made.draft.treadling.sum(axis=1).max())} if found.treadles else {}
    longest = max(found.longest_warp_float, found.longest_weft_float)
    sound = {"longest_float": longest, "holds_together": found.holds_together}
    return {"structure": made.structure, **counts, **feet, **cells, **sound}


@weaving.command()
@click.argument("grid", type=types.MOTIF)
@options.drawing
@click.option(
    "--structures",
    type=types.WORDS,
    help="One for each colour: 'twill 1/3,satin 5'.  [default: shaded]",
)
@click.option(
    "--block", type=int, help="Threads along the side of a cell.  [default: whole structures]"
)
@click.option("--max-float", type=controls.whole(2, 15), help="Bind longer floats.")
@wrap
@repeat
@click.option(
    "--shafts", "--max-shafts", "max_shafts", type=controls.whole(2, 40), help="The loom's shafts."
)
@click.option("--treadles", "--max-treadles", "max_treadles", type=int, help="The loom's treadles.")
@liftplan
@click.option("--tieup", is_flag=True, help="Turn a WIF file's liftplan into a tie-up.")
@options.palette
@options.title
@options.printing
@options.zoom
@options.output(
    Kind.DRAFT, first=".wif", text="The draft, printed as .pdf or .svg, or a jacquard's bitmap."
)
def draft(args: Arguments) -> None:
    """Work out the draft for a GRID, with a thread for each cell and the fewest shafts.

    A grid of several colours gets a weave structure for each. A WIF file keeps all that the options
    do not have to change.
    """
    if args.has("liftplan") and args.has("tieup"):
        raise CommandError("give --liftplan or --tieup, but not both")
    cloth = args.pick("max_float", "wrap", "repeat", "max_shafts", "max_treadles")
    if (made := _load_wif_draft(args)) is not None:
        lifting = args.liftplan if args.liftplan or args.tieup else None
        cloth |= _structures(args, made.drawdown())
        made = made.altered(liftplan=lifting, palette=args.palette, **cloth)
    else:
        drawing = reading.load_drawing(args, args.grid, usual="ink")
        cloth |= _structures(args, drawing.cells) | {"palette": args.resolve("palette", "indigo")}
        made = pl.weaving.Draft.from_drawing(drawing, liftplan=args.liftplan, **cloth)
    if made.tieup is None:
        args.discard("max_treadles")
    _save(args, made, Kind.DRAFT)
    writing.advise(made, args.max_float or writing.DEFAULT_MAX_FLOAT, wrap=args.wrap)


@weaving.command("report")
@click.argument("grid", type=types.MOTIF)
@options.drawing
@click.option("--max-float", default=writing.DEFAULT_MAX_FLOAT, help="List longer floats.")
@wrap
@options.as_json
def report_on(args: Arguments) -> Report:
    """Print the shafts and floats of a GRID, and whether it holds together.

    Picks and ends are counted from 1, as weavers do; but with --json, from 0.
    """
    if (made := _load_wif_draft(args)) is None:
        made = pl.weaving.Draft.from_drawing(reading.load_drawing(args, args.grid, usual="ink"))
    found = made.report(max_float=args.max_float, wrap=args.wrap)
    fields = {field.name: getattr(found, field.name) for field in dataclasses.fields(found)}
    fields["floats"] = list(found.floats)
    if not args.as_json:
        listed = [f._replace(pick=f.pick + 1, end=f.end + 1) for f in found.floats[:_LISTED]]
        more = len(found.floats) - len(listed)
        fields["floats"] = listed + [f"and {more:,} more, which --json lists"] * (more > 0)
    return fields


weaving.add_command(weaving_knitting.stitches)
weaving.add_command(weaving_knitting.chart)
