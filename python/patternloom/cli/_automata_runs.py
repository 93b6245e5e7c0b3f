"""The commands of ``patternloom automata`` that follow a pattern or a row through time."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._choices import chosen
from .._errors import retold
from ..automata._rule import NAMES
from . import _controls as controls
from . import _files
from . import _options as options
from ._command import Command, Failure, report, tell

_USUAL_FRAMES = 120


def _cells(text: str) -> str:
    if not text or text.strip("01"):
        raise ValueError(text)
    return text


_ROW = options.Parsed("CELLS", _cells, "0010110")


def _pattern(source: str | Path, rule: str | None, **drawing: Any) -> "pl.automata.Pattern":
    """The pattern in a file, or the figure of a drawing."""
    refusal = None
    is_plain = drawing == {"figure": "auto", "motif_scale": None} and not options.preparing()
    if isinstance(source, Path) and is_plain:
        try:
            return pl.load_pattern(source, rule=rule, **options.how_to_read(*options.OF_CELLS[1:]))
        except pl.FileFormatError as error:
            refusal = error
    read = _files.load_drawing(source, **drawing)
    if refusal and read.figure is None and read.cells.max() < 2:  # It is its rule or its world.
        raise refusal
    return pl.automata.Pattern(read.cells > 0, rule=rule)


def _moved(
    pattern: "pl.automata.Pattern", boundary: str | None, shape: tuple[int, int] | None
) -> "pl.automata.Pattern":
    """The same cells in the world that the options ask for."""
    boundary = chosen(
        "boundary", boundary, "fixed" if shape and not pattern.bounds else pattern.boundary
    )
    if boundary == pattern.boundary and shape is None:
        return pattern
    bounds = shape or (None if boundary == "grow" else pattern.bounds)
    with retold(names={"bounds": "shape"}):
        return pl.automata.Pattern(
            pattern.cells, rule=pattern.rule, boundary=boundary, bounds=bounds, title=pattern.title
        )


@click.command(cls=Command)
@click.argument("file", type=options.MOTIF)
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
    (*controls.GRID, ".apng"),
    "A pattern as .rle, a picture, or an animation as .gif or .apng.",
    required=False,
)
def run(
    file: str | Path,
    steps: int,
    frames: int | None,
    fps: float,
    as_json: bool,
    output: Path | None,
    **given: Any,
) -> None:
    """Run a pattern FILE, such as one of Golly's, and say what becomes of it."""
    if frames is not None and output is None:
        raise Failure("--frames needs an --output")
    look, world = options.take_look(given), (given.pop("boundary"), given.pop("shape"))
    start = _moved(_pattern(file, **given), *world)
    rule = chosen("rule", given["rule"], str(start.rule or "B3/S23"))
    end = start.advance(steps)
    suffix = output.suffix.lower() if output else ""
    if output and (frames is not None or suffix in (".gif", ".apng")):
        with retold(names={"count": "frames"}):
            film = pl.automata.film(start, steps, count=chosen("frames", frames, _USUAL_FRAMES))
        if look["cell"] or look["width_mm"] or options.how_to_lay():
            raise Failure("--cell, --width-mm and the options of a page are not for animations")
        scale = chosen("scale", look["scale"], _files.comfortable_scale(film.frames.shape[1:]))
        palette = chosen("palette", look["palette"], "indigo")
        pl.save_animation(output, _told(film), fps=fps, scale=scale, palette=palette)
    elif output and _files.is_for_viewing(output):
        _files.save_grid(output, _told(pl.automata.film(end))[0], "indigo", **look)
    elif output:
        _files.save_grid(output, end if suffix == ".rle" else end.cells, "indigo", **look)

    cycle, (top, left) = pl.automata.cycle(end), end.origin or (0, 0)
    box = {"top": top, "left": left, "rows": end.shape[0], "cols": end.shape[1]}
    found = {
        "rule": str(pl.automata.Rule.parse(rule)),
        "steps": steps,
        "population": end.population,
        "bounding_box": box if end.population else None,
        "period": cycle and cycle.period,
        "displacement": cycle and cycle.displacement,
    }
    report(found, as_json)


def _told(film: "pl.automata.Film") -> Any:
    if film.reduction > 1:
        tell(f"The pattern is scaled down: each square stands for {film.reduction:,} cells a side.")
    return film.frames


@click.command(cls=Command)
@click.argument("start", type=options.Input("single", "random"), default="single")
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
    controls.GRID, "A picture; .bmp or .tif for a knitting machine; or .wif for a loom."
)
@click.pass_context
def elementary(
    ctx: click.Context,
    /,
    start: str | Path,
    row: str | None,
    width: int | None,
    seed: int,
    output: Path,
    **given: Any,
) -> None:
    """Draw the history of a row under one of Wolfram's rules.

    START is single, for one live cell; random; or a drawing, whose top row is used.
    """
    look, drawing = options.take_look(given), {n: given.pop(n) for n in ("figure", "motif_scale")}
    if row is not None and start != "single":
        raise Failure("give START or --row, but not both")
    cells: Any = [[1]] if row is None else [list(map(int, row))]
    if isinstance(start, Path):
        cells = _files.load_drawing(start, **drawing, usual="ink").cells[:1] > 0
    width = chosen("width", width, len(cells[0]) if row or isinstance(start, Path) else 200)
    if start != "random" and width < len(cells[0]):
        raise Failure(f"--width is {width}, and the row has {len(cells[0])} cells")
    with retold(names={"shape": "width"}):
        if start == "random":
            cells = pl.textures.glider((1, width), strength=0, rng=seed)
        else:
            ctx.meta.pop("seed was chosen", None)
        first = pl.automata.place(cells, (1, width))[0]
    history = pl.automata.elementary(first, **given)
    is_bitmap = output.suffix.lower() in (".bmp", ".tif", ".tiff")
    look["palette"] = look["palette"] or ("ink" if is_bitmap else None)
    _files.save_grid(output, history, "indigo", **look)
