"""The commands of ``patternloom automata`` that follow a pattern or a row through time."""

import warnings
from typing import Any

import click

import patternloom as pl

from .._shared.errors import rename_arguments
from .._shared.log import log
from ..automata._rule import NAMES
from ..formats._registry import Kind
from ..formats._source import InputFile
from ._framework import controls, options, reading, types, writing
from ._framework.arguments import BY_CONTENT, Arguments
from ._framework.command import Command
from ._framework.console import CommandError, Report

_DEFAULT_FRAMES = 120


def _cells(text: str) -> str:
    if not text or text.strip("01"):
        raise ValueError(text)
    return text


_ROW = types.Parsed("CELLS", _cells, "0010110")


def pattern_in(args: Arguments, file: InputFile, rule: str | None) -> "pl.automata.Pattern":
    """The pattern in a file, with the rule and the world that the file states."""
    return pl.load_pattern(file, rule=rule, **reading.options(args, *BY_CONTENT))


def warn_of_lost_world(args: Arguments, pattern: "pl.automata.Pattern") -> None:
    """Warn if a pattern that is prepared as a drawing leaves its bounded world behind."""
    if pattern.bounds and not args.has("shape", "boundary"):
        lost = "the file's bounds are left out, since it is read as a drawing"
        warnings.warn(f"{lost}; give --shape and --boundary", stacklevel=2)


def _load(args: Arguments) -> "pl.automata.Pattern":
    """The pattern in FILE, or the figure of a drawing."""
    rule, refusal = args.rule, None
    if isinstance(args.file, InputFile):
        try:
            pattern = pattern_in(args, args.file, rule)
        except pl.FileFormatError as error:
            refusal = error
        else:
            if not args.has("figure", "motif_scale", *options.PREPARING):
                return pattern
            rule = pattern.rule
            warn_of_lost_world(args, pattern)
    drawing = reading.load_drawing(args, args.file)
    if refusal and drawing.figure is None and drawing.cells.max() < 2:  # It is its rule or world.
        raise refusal
    return pl.automata.Pattern(drawing.cells > 0, rule=rule)


def _save_film(args: Arguments, start: "pl.automata.Pattern") -> None:
    if args.has("cell", "width_mm", *options.PAGE):
        raise CommandError("--cell, --width-mm and the options of a page are not for animations")
    with rename_arguments(count="frames"):
        film = pl.automata.film(start, args.steps, count=args.resolve("frames", _DEFAULT_FRAMES))
    scale = args.resolve("scale", writing.comfortable_scale(film.frames.shape[1:]))
    palette = args.resolve("palette", "indigo")
    writing.save_animation(args, _frames(film), fps=args.fps, scale=scale, palette=palette)


@click.command(cls=Command)
@click.argument("file", type=types.MOTIF)
@click.option(
    "--rule",
    shell_complete=controls.among(NAMES),
    help="A name like highlife, or one like B3/S2-i34q.  [default: the file's, or life]",
)
@options.drawing
@options.steps("100", 1000)
@options.world
@click.option("--frames", type=int, help="Animate, in at most so many.  [default: 120 for a GIF]")
@options.fps(10.0)
@options.look
@options.as_json
@options.output(
    Kind.GRID, Kind.ANIMATION, text="A pattern, a picture or an animation.", required=False
)
def run(args: Arguments) -> Report:
    """Run a pattern FILE, such as one of Golly's, and say what becomes of it."""
    if args.has("frames") and args.output is None:
        raise CommandError("--frames needs an --output")
    start = _load(args)
    boundary = args.resolve("boundary", start._world().override(None, args.shape).boundary)
    start = start.in_world(boundary=boundary, shape=args.shape)
    args.record(rule=str(start._rule()))
    end = start.advance(args.steps)
    if args.output:
        target = writing.output_format(args)
        if args.has("frames") or target.name in ("GIF", "APNG"):
            _save_film(args, start)
        elif target.is_for_viewing:
            writing.save_grid(args, _frames(pl.automata.film(end))[0], "indigo")
        else:
            writing.save_grid(args, end if target.name == "RLE" else end.cells, "indigo")

    cycle, (top, left) = pl.automata.cycle(end), end.origin or (0, 0)
    box = {"top": top, "left": left, "rows": end.shape[0], "cols": end.shape[1]}
    return {
        "rule": str(start._rule()),
        "steps": args.steps,
        "population": end.population,
        "bounding_box": box if end.population else None,
        "period": cycle and cycle.period,
        "displacement": cycle and cycle.displacement,
    }


def _frames(film: "pl.automata.Film") -> Any:
    if film.reduction > 1:
        side = f"{film.reduction:,}"
        log.info("The pattern is scaled down: each square stands for %s cells a side.", side)
    return film.frames


@click.command(cls=Command)
@click.argument("start", type=types.Input("single", "random"), default="single")
@click.option("--row", type=_ROW, help="Start from these cells instead.")
@click.option(
    "--rule", default=30, type=controls.whole(0, 255), help="Wolfram's number, from 0 to 255."
)
@options.steps("99", 400)
@click.option(
    "--width", type=click.IntRange(1), help="The cells in a row.  [default: START's, or 200]"
)
@click.option(
    "--boundary",
    type=click.Choice(["wrap", "fixed"]),
    default="wrap",
    help="Whether the ends of the row meet.",
)
@options.drawing
@options.seed
@options.look
@options.output(
    Kind.GRID, text="A picture; .bmp or .tif for a knitting machine; or .wif for a loom."
)
def elementary(args: Arguments) -> None:
    """Draw the history of a row under one of Wolfram's rules.

    START is single, for one live cell; random; or a drawing, whose top row is used.
    """
    start, row = args.start, args.row
    if row is not None and start != "single":
        raise CommandError("give START or --row, but not both")
    cells: Any = [[1]] if row is None else [list(map(int, row))]
    if isinstance(start, InputFile):
        cells = reading.load_drawing(args, start, usual="ink").cells[:1] > 0
    width = args.resolve("width", len(cells[0]) if row or isinstance(start, InputFile) else 200)
    if start != "random" and width < len(cells[0]):
        raise CommandError(f"--width is {width}, and the row has {len(cells[0])} cells")
    with rename_arguments(shape="width"):
        if start == "random":
            cells = pl.textures.glider((1, width), strength=0, rng=args.seed)
        first = pl.automata.place(cells, (1, width))[0]
    history = pl.automata.elementary(first, **args.pick("steps", "rule", "boundary"))
    writing.save_grid(args, history, "indigo", ink="ink")
