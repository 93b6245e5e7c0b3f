"""``patternloom repeats``."""

from typing import Any

import click

import patternloom as pl

from .._shared.log import log
from ..formats._registry import Kind
from ..repeats._search import feasible_widths, sheet_items
from ._framework import controls, options, reading, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Group
from ._framework.console import CommandError, Report

#: A tile that is drawn by default has at least this many cells a side.
_MIN_SIDE = 64

invert = click.option("--invert", is_flag=True, help="Swap figure and ground on every other line.")
repeat_options = options.together(
    click.argument("repeat"),
    click.option(
        "--shift",
        type=controls.whole(0, 64),
        help="With a bare row: how far each line moves right.",
    ),
    invert,
)
connectivity = click.option("--connectivity", default=4, help="8 joins cells by their corners too.")
tile_shape = options.shape(None, "The size in cells.  [default: whole panels, which tile]")


def _read(repeat: str, shift: int | None, invert: bool) -> "pl.repeats.Repeat":
    if "|" not in repeat:
        if shift is None:
            raise CommandError("--shift must be given with a bare row")
        return pl.repeats.Repeat(repeat, shift, invert=invert)
    if shift is not None or invert:
        raise CommandError("--shift and --invert are for a bare row; the notation has its own")
    return pl.repeats.Repeat.parse(repeat)


def _draw(args: Arguments, repeat: "pl.repeats.Repeat", palette: Any = "indigo") -> None:
    if (shape := args.shape) is None:
        rows, cols = shape = repeat.panel().shape
        if writing.output_format(args).is_for_viewing:
            whole = -(-_MIN_SIDE // rows) * rows, -(-_MIN_SIDE // cols) * cols
            shape = args.resolve("shape", whole)
    writing.save_grid(args, repeat.render(shape), palette, levels=reading.levels_of(repeat.row))


@click.group(cls=Group)
def repeats() -> None:
    """Design shift repeats for textiles.

    A REPEAT is in the paper's notation, such as '7:(0011101)|3;01', or a bare row with --shift.
    """


@repeats.command()
@repeat_options
@tile_shape
@options.look
@options.output(Kind.GRID)
def render(args: Arguments) -> None:
    """Draw a REPEAT."""
    _draw(args, _read(args.repeat, args.shift, args.invert))


@repeats.command()
@repeat_options
@connectivity
@options.as_json
def info(args: Arguments) -> Report:
    """Print the lattice, score and kind of a REPEAT."""
    repeat = _read(args.repeat, args.shift, args.invert)
    return {
        "repeat": repeat,
        "canonical": repeat.canonical(),
        "vectors": list(repeat.vectors()),
        "congruent_shifts": repeat.congruent_shifts(),
        "score": repeat.score_parts(),
        "kind": repeat.kind(args.connectivity),
        "counterchange": repeat.counterchange(),
        "autocorrelation": tuple(repeat.autocorrelation().tolist()),
    }


@repeats.command()
@click.argument("motif", type=types.MOTIF)
@click.option(
    "--drop",
    type=controls.whole(0, 32),
    help="How much lower the next motif across is.  [default: 1]",
)
@click.option("--half", is_flag=True, help="Make a counterchange, of which the motif is half.")
@click.option("--vectors", type=types.INTEGERS, help="Instead, the lattice: right,down,right,down.")
@options.drawing
@options.as_json
@tile_shape
@options.look
@options.output(Kind.GRID, required=False)
def design(args: Arguments) -> Report:
    """Find the row and shift that repeat a MOTIF."""
    drawing, vectors = reading.load_drawing(args, args.motif), args.vectors
    if vectors is None:
        make = pl.repeats.Repeat.from_half if args.half else pl.repeats.Repeat.from_motif
        repeat = make(drawing.cells, drop=args.resolve("drop", 1))
    elif len(vectors) != 4 or args.has("half", "drop"):
        raise CommandError("--vectors must be four numbers, with no --drop or --half")
    else:
        repeat = pl.repeats.Repeat.from_vectors(vectors[:2], vectors[2:], drawing.cells)
    if args.output:
        _draw(args, repeat, reading.palette_of(drawing, "indigo"))
    return {"repeat": repeat}


@repeats.command()
@click.argument("picture", type=types.INPUT)
@options.drawing
@options.as_json
def recover(args: Arguments) -> Report:
    """Read the row and shift back from a PICTURE of a repeat."""
    cells = reading.load_drawing(args, args.picture).cells
    return {"repeat": pl.repeats.Repeat.from_grid(cells)}


sheet_options = options.together(
    options.shape("54"), options.columns, options.palette, options.scale
)


@repeats.command()
@click.option("--width", default=50, type=controls.whole(8, 64), help="The length of a row.")
@click.option(
    "--density", default=0.3, type=controls.real(0.1, 0.9), help="The share of figure cells."
)
@click.option("--tries", type=types.BIG, default="100000", help="How many rows to draw.")
@click.option("--count", default=12, help="How many patterns to keep.")
@invert
@click.option(
    "--kind",
    type=click.Choice(["spots", "stripes", "lattice"]),
    help="Keep only patterns of this kind.",
)
@connectivity
@click.option("--max-float", type=int, help="The longest float, if woven as it is.")
@click.option(
    "--shafts", "--max-shafts", "max_shafts", type=int, help="The most shafts, if woven as it is."
)
@options.seed
@options.as_json
@sheet_options
@options.output(Kind.PICTURE, text="A contact sheet.", required=False)
def search(args: Arguments) -> Report:
    """Find the best patterns among random rows."""
    how = args.pick("width", "density", "tries", "count", "invert", "max_float", "max_shafts")
    how |= {"rng": args.seed, **(args.pick("kind", "connectivity") if args.kind else {})}
    best = pl.repeats.search(**how)
    if not best:
        log.info("No pattern passed; loosen the filters, or raise --tries.")
        if args.max_shafts and (widths := feasible_widths(**how)):
            log.info("These widths do have such patterns: --width %s.", ", ".join(map(str, widths)))
    elif args.output:
        writing.save_sheet(args, *sheet_items(best, args.shape), "indigo")
    return {"found": [{"number": n, "score": r.score, "repeat": r} for n, r in enumerate(best)]}


@repeats.command()
@click.argument("row")
@invert
@sheet_options
@options.output(Kind.PICTURE)
def shifts(args: Arguments) -> None:
    """Show a ROW under every shift, on a contact sheet."""
    repeat = _read(args.row, None if "|" in args.row else 0, args.invert)
    writing.save_sheet(args, *sheet_items(repeat.all_shifts(), args.shape), "indigo")
