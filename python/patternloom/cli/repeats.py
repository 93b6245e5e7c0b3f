"""``patternloom repeats``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._choices import chosen
from ..repeats._search import widths_that_work
from . import _controls as controls
from . import _files
from . import _options as options
from ._command import Failure, Group, report, tell

#: A tile that is drawn by default has at least this many cells a side.
_LEAST_SIDE = 64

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
            raise Failure("--shift must be given with a bare row")
        return pl.repeats.Repeat(repeat, shift, invert=invert)
    if shift is not None or invert:
        raise Failure("--shift and --invert are for a bare row; the notation has its own")
    return pl.repeats.Repeat.parse(repeat)


def _draw(
    repeat: "pl.repeats.Repeat",
    shape: tuple[int, int] | None,
    output: Path,
    look: dict[str, Any],
    palette: Any = "indigo",
) -> None:
    if shape is None:
        rows, cols = shape = repeat.panel().shape
        if _files.is_for_viewing(output):
            whole = -(-_LEAST_SIDE // rows) * rows, -(-_LEAST_SIDE // cols) * cols
            shape = chosen("shape", None, whole)
    levels = _files.levels_of(repeat.row)
    _files.save_grid(output, repeat.render(shape), palette, levels=levels, **look)


@click.group(cls=Group)
def repeats() -> None:
    """Design shift repeats for textiles.

    A REPEAT is in the paper's notation, such as '7:(0011101)|3;01', or a bare row with --shift.
    """


@repeats.command()
@repeat_options
@tile_shape
@options.look
@options.output(controls.GRID)
def render(shape: tuple[int, int] | None, output: Path, **given: Any) -> None:
    """Draw a REPEAT."""
    look = options.take_look(given)
    _draw(_read(**given), shape, output, look)


@repeats.command()
@repeat_options
@connectivity
@options.as_json
def info(connectivity: int, as_json: bool, **given: Any) -> None:
    """Print the lattice, score and kind of a REPEAT."""
    repeat = _read(**given)
    found = {
        "repeat": repeat,
        "canonical": repeat.canonical(),
        "vectors": list(repeat.vectors()),
        "congruent_shifts": repeat.congruent_shifts(),
        "score": repeat.score_parts(),
        "kind": repeat.kind(connectivity),
        "counterchange": repeat.counterchange(),
        "autocorrelation": tuple(repeat.autocorrelation().tolist()),
    }
    report(found, as_json)


@repeats.command()
@click.argument("motif", type=options.MOTIF)
@click.option(
    "--drop",
    type=controls.whole(0, 32),
    help="How much lower the next motif across is.  [default: 1]",
)
@click.option("--half", is_flag=True, help="Make a counterchange, of which the motif is half.")
@click.option(
    "--vectors", type=options.INTEGERS, help="Instead, the lattice: right,down,right,down."
)
@options.drawing
@options.as_json
@tile_shape
@options.look
@options.output(controls.GRID, required=False)
def design(
    motif: str | Path,
    drop: int | None,
    half: bool,
    vectors: tuple[int, ...] | None,
    figure: str,
    motif_scale: int | None,
    as_json: bool,
    shape: tuple[int, int] | None,
    output: Path | None,
    **look: Any,
) -> None:
    """Find the row and shift that repeat a MOTIF."""
    drawing = _files.load_drawing(motif, figure, motif_scale)
    if vectors is None:
        make = pl.repeats.Repeat.from_half if half else pl.repeats.Repeat.from_motif
        repeat = make(drawing.cells, drop=chosen("drop", drop, 1))
    elif len(vectors) != 4 or half or drop is not None:
        raise Failure("--vectors must be four numbers, with no --drop or --half")
    else:
        repeat = pl.repeats.Repeat.from_vectors(vectors[:2], vectors[2:], drawing.cells)
    if output:
        _draw(repeat, shape, output, look, _files.palette_of(drawing, "indigo"))
    report({"repeat": repeat}, as_json)


@repeats.command()
@click.argument("picture", type=options.INPUT)
@options.drawing
@options.as_json
def recover(picture: Path, as_json: bool, **drawing: Any) -> None:
    """Read the row and shift back from a PICTURE of a repeat."""
    cells = _files.load_drawing(picture, **drawing).cells
    report({"repeat": pl.repeats.Repeat.from_grid(cells)}, as_json)


sheet_options = options.together(
    options.shape("54"), options.columns, options.palette, options.scale
)


def _save_sheet(output: Path, shown: Any, palette: Any, **layout: Any) -> None:
    palette = chosen("palette", palette or None, "indigo")
    pl.save_picture(output, pl.repeats.contact_sheet(shown, palette=palette, **layout))


@repeats.command()
@click.option("--width", default=50, type=controls.whole(8, 64), help="The length of a row.")
@click.option(
    "--density", default=0.3, type=controls.real(0.1, 0.9), help="The share of figure cells."
)
@click.option("--tries", type=options.BIG, default="100000", help="How many rows to draw.")
@click.option("--count", default=12, help="How many patterns to keep.")
@invert
@click.option(
    "--kind",
    type=click.Choice(["spots", "stripes", "lattice"]),
    help="Keep only patterns of this kind.",
)
@connectivity
@click.option("--max-float", type=int, help="The longest float, if woven as it is.")
@click.option("--max-shafts", type=int, help="The most shafts, if woven as it is.")
@options.seed
@options.as_json
@sheet_options
@options.output(controls.PICTURE, "A contact sheet.", required=False)
def search(seed: int, as_json: bool, output: Path | None, **given: Any) -> None:
    """Find the best patterns among random rows."""
    layout = {name: given.pop(name) for name in ("shape", "columns", "palette", "scale")}
    best = pl.repeats.search(**given, rng=seed)
    if not best:
        tell("No pattern passed; loosen the filters, or raise --tries.")
        if given["max_shafts"] and (widths := widths_that_work(**given, rng=seed)):
            tell(f"These widths do have such patterns: --width {', '.join(map(str, widths))}.")
    elif output:
        _save_sheet(output, best, **layout)
    rows = [{"number": n, "score": r.score, "repeat": r} for n, r in enumerate(best)]
    report({"found": rows}, as_json)


@repeats.command()
@click.argument("row")
@invert
@sheet_options
@options.output(controls.PICTURE)
def shifts(row: str, invert: bool, output: Path, **layout: Any) -> None:
    """Show a ROW under every shift, on a contact sheet."""
    _save_sheet(output, _read(row, None if "|" in row else 0, invert).all_shifts(), **layout)
