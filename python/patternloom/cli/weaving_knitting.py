"""``patternloom weaving stitches`` and ``chart``."""

from collections.abc import Sequence
from typing import Any

import click

import patternloom as pl

from .._render.charts import CARD_STITCHES
from .._shared.log import log
from ..formats._registry import Kind
from ._framework import controls, options, reading, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Command

#: The needles of the machines that AYAB drives.
_NEEDLES = 200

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


def _load_stitches(args: Arguments, usual: int, **more: Any) -> tuple["pl.Drawing", Any]:
    """A drawing, and its stitches. If they fill the needles, there are `usual` by default."""
    needles = args.resolve("needles", usual) if args.across else args.needles
    bed = needles if needles and needles > 0 else _NEEDLES
    drawing = reading.load_drawing(args, args.grid, usual="ink", needles=bed, **more)
    if drawing.shape[1] > _NEEDLES and not args.has("needles", "cells"):
        log.info(
            "That is more than %d stitches across; --stitches gives it another width.", _NEEDLES
        )
    how = args.pick("mirror", "bottom_up", "across")
    return drawing, pl.weaving.stitches(drawing, needles=needles, **how)


def _log_floats(floats: Sequence["pl.weaving.Float"], rows: int, max_float: int, more: str) -> None:
    if floats:
        numbers = sorted({rows - each.pick for each in floats})
        listed = ", ".join(map(str, numbers[:12])) + " and more" * (len(numbers) > 12)
        found = f"{len(floats):,}, up to {floats[0].length} long"
        where = f"row{'s' * (len(numbers) > 1)} {listed} from the bottom{more}"
        log.info("Floats of over %d stitches: %s, in %s.", max_float, found, where)


@click.command(cls=Command)
@click.argument("grid", type=types.MOTIF)
@options.drawing_to_knit
@mirror
@click.option("--bottom-up", is_flag=True, help="Put the last row first.")
@layout
@max_float
@options.palette
@options.output(Kind.GRID)
def stitches(args: Arguments) -> None:
    """Write a GRID at one pixel for each stitch; the figure of two colours is black."""
    drawing, cells = _load_stitches(args, _NEEDLES)
    floats = pl.weaving.knitted_floats(cells, max_float=args.max_float)
    palette, target = args.palette, writing.output_format(args)
    if target.has_colour or target.content == "draft":
        palette = args.resolve("palette", reading.palette_of(drawing, "ink"))
    memos = drawing.memos
    if memos is not None and args.bottom_up:
        memos = memos.ljust(len(cells), "0")[len(cells) - 1 :: -1]
    writing.save(args, pl.Drawing(cells, memos=memos), palette=palette)
    _log_floats(floats, len(cells), args.max_float, "; 'weaving chart' marks them")


@click.command(cls=Command)
@click.argument("grid", type=types.MOTIF)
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
@options.output(Kind.CHART)
def chart(args: Arguments) -> None:
    """Print a knitting chart or a punchcard of a GRID, or the draft in a WIF file.

    With --gauge the chart is the size of the knitting. The rows are resampled to suit that only if
    --stitches is given too.
    """
    if (draft := reading.own_draft(args, args.grid)) is not None:
        if not args.has("punchcard", "mirror", "across", *options.PREPARING):
            writing.require_suffix("--output for a printed draft", args.output, ".pdf", ".svg")
            writing.save_printed(args, draft.altered(palette=args.palette), Kind.DRAFT)
            return
        log.info("Those options are for knitting, so this is a chart of the draft's drawdown.")
    resampling = {} if args.has("cells") else {"gauge": None}
    drawing, cells = _load_stitches(
        args, CARD_STITCHES if args.punchcard else _NEEDLES, **resampling
    )
    palette = args.resolve("palette", reading.palette_of(drawing, "indigo"))
    made = pl.weaving.Chart(
        cells, palette=palette, **args.pick("gauge", "max_float", "wrap", "punchcard")
    )
    if made.punchcard:  # A card has no colours, and one true size.
        args.discard("palette", *resampling)
    writing.save_printed(args, made, Kind.CHART)
    _log_floats(made.floats, len(cells), args.max_float, "")
