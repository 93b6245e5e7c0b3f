"""The commands of ``patternloom automata`` that follow a pattern or a row through time."""

import warnings
from typing import Any, cast

import click

import patternloom as pl

from .._shared.errors import rename_arguments
from .._shared.log import log
from ..automata._pattern import B0_CHOICES
from ..automata._rules.spelling import NAMES
from ..automata._run import search_horizon
from ..formats._registry import Kind
from ..formats._source import InputFile, read_options
from ._framework import controls, options, reading, types, writing
from ._framework.arguments import BY_CONTENT, Arguments
from ._framework.command import Command
from ._framework.console import CommandError, Report

_DEFAULT_FRAMES = 120


def _cells(text: str) -> str:
    if not text or text.strip("0123456789"):
        raise ValueError(text)
    return text


_ROW = types.Parsed("CELLS", _cells, "0010110")
rule_file = click.option(
    "--rule-file", type=types.INPUT, help="Take the rule from one of Golly's .rule files."
)


def given_rule(args: Arguments) -> "str | pl.automata.Rule | None":
    """The rule of --rule or --rule-file, if either is given."""
    if len(args.has("rule", "rule_file")) > 1:
        raise CommandError("give --rule or --rule-file, but not both")
    return pl.load_rule(args.rule_file) if args.has("rule_file") else cast(str | None, args.rule)


def pattern_in(
    args: Arguments, file: InputFile, rule: "str | pl.automata.Rule | None"
) -> "pl.automata.Pattern":
    """The pattern in a file, with the rule and the world that the file states."""
    return pl.load_pattern(file, rule=rule, **reading.options(args, *BY_CONTENT))


def is_pattern_file(args: Arguments, file: InputFile) -> bool:
    """Whether a file of cells is in one of Life's formats, and so may state a rule."""
    with file.reading(read_options(**reading.options(args, *BY_CONTENT))) as source:
        return not source.is_picture and source.parsed.is_pattern


def warn_of_lost_world(args: Arguments, pattern: "pl.automata.Pattern") -> None:
    """Warn if a pattern that is prepared as a drawing leaves its bounded world behind."""
    if pattern.bounds and not args.has("shape", "boundary"):
        lost = "the file's bounds are left out, since it is read as a drawing"
        warnings.warn(f"{lost}; give --shape and --boundary", stacklevel=2)


def _load(args: Arguments) -> "pl.automata.Pattern":
    """The pattern in FILE, or the figure of a drawing."""
    rule, refusal = given_rule(args), None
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
    levels = 2 if rule is None else pl.automata.Rule.parse(rule).levels
    # If its cells can be run, it is its rule or its world that cannot.
    if (
        refusal
        and drawing.figure is None
        and (drawing.cells.max() < 2 or is_pattern_file(args, args.file))
    ):
        raise refusal
    with rename_arguments(cells="FILE"):
        return pl.automata.Pattern(drawing.cells if levels > 2 else drawing.cells > 0, rule=rule)


def _save_film(args: Arguments, start: "pl.automata.Pattern") -> None:
    if args.has("cell", "width_mm", *options.PAGE):
        raise CommandError("--cell, --width-mm and the options of a page are not for animations")
    with rename_arguments(count="frames"):
        film = pl.automata.film(start, args.steps, count=args.resolve("frames", _DEFAULT_FRAMES))
    scale = args.resolve("scale", writing.comfortable_scale(film.frames.shape[1:]))
    palette = args.resolve("palette", film.palette or "indigo")
    writing.save_animation(args, _frames(film), fps=args.fps, scale=scale, palette=palette)


@click.command(cls=Command)
@click.argument("file", type=types.MOTIF)
@click.option(
    "--rule",
    shell_complete=controls.among(NAMES),
    help="A name like highlife, or one like B3/S2-i34q or 345/2/4.  [default: the file's, or life]",
)
@rule_file
@click.option(
    "--b0",
    type=click.Choice(B0_CHOICES),
    help="Run a rule with B0 in a bounded world as it is defined, or as Golly shows it.",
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
    rule = start._rule()
    if rule._shows_negative and start.bounds:
        start = start._with_cells(cells=start.cells, b0=args.b0)
    if not args.has("rule_file"):
        args.record(rule=str(rule))
    end = start.advance(args.steps)
    if args.output:
        target = writing.output_format(args)
        if args.has("frames") or target.name in ("GIF", "APNG"):
            _save_film(args, start)
        elif target.is_for_viewing:
            writing.save_grid(
                args,
                _frames(pl.automata.film(end))[0],
                rule.palette or "indigo",
                levels=rule.levels,
            )
        else:
            writing.save_grid(
                args,
                end if target.name in ("RLE", "macrocell") else end.cells,
                rule.palette or "indigo",
                levels=rule.levels,
            )

    cycle, (top, left) = pl.automata.cycle(end), end.origin or (0, 0)
    if cycle is None and end.population:
        log.info(
            "No period was found, in a search of at most %s steps.", f"{search_horizon(end):,}"
        )
    box = {"top": top, "left": left, "rows": end.shape[0], "cols": end.shape[1]}
    return {
        "rule": str(rule),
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
    "--rule",
    default=30,
    type=controls.whole(0, 255),
    help="Wolfram's number: from 0 to 255 for two colours and a radius of 1.",
)
@click.option(
    "--radius", default=1, type=controls.whole(1, 3), help="The cells on each side that count."
)
@click.option("--levels", default=2, type=controls.whole(2, 5), help="The number of colours.")
@click.option("--totalistic", is_flag=True, help="The rule looks only at the sum of the cells.")
@options.steps("99", 400)
@click.option(
    "--width", type=click.IntRange(1), help="The cells in a row.  [default: START's, or 200]"
)
@click.option(
    "--boundary",
    type=click.Choice(["wrap", "fixed", "grow", "reflect"]),
    default="wrap",
    help="What lies past the ends: the other end, dead cells, more room, or a mirror.",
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
        cells = reading.load_drawing(args, start, usual="ink").cells[:1]
        cells = cells if args.levels > 2 else cells > 0
    is_sized = (
        row or isinstance(start, InputFile) or (start == "single" and args.boundary == "grow")
    )
    width = args.resolve("width", len(cells[0]) if is_sized else 200)
    if start != "random" and width < len(cells[0]):
        raise CommandError(f"--width is {width}, and the row has {len(cells[0])} cells")
    with rename_arguments(shape="width"):
        if start == "random":
            cells = pl.textures.glider((1, width), levels=args.levels, strength=0, rng=args.seed)
        first = pl.automata.place(cells, (1, width))[0]
    how = args.pick("steps", "rule", "boundary", "radius", "levels", "totalistic")
    history = pl.automata.elementary(first, **how)
    palette = "indigo" if args.levels < 4 else "sea"
    writing.save_grid(args, history, palette, levels=args.levels, ink="ink")
