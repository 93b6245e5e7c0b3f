"""``patternloom automata``."""

import re
import warnings
from collections import UserList
from collections.abc import Iterator
from typing import Any, NamedTuple

import click

import patternloom as pl

from .._shared.arrays import Grid, centred_origin
from .._shared.errors import rename_arguments, spelled
from .._shared.log import log
from ..automata._additive import DEFAULT_LEVELS
from ..automata._ornament import diagnose_blank
from ..automata._plot import plot_counts
from ..automata._rules.spelling import NAMES
from ..automata._world import World
from ..formats._registry import Kind
from ..formats._source import InputFile
from ._framework import controls, options, reading, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Group
from ._framework.console import CommandError, Report, as_option
from .automata_runs import (
    elementary,
    given_rule,
    is_pattern_file,
    pattern_in,
    rule_file,
    run,
    warn_of_lost_world,
)

_MAX_FRAMES = 10_000
#: A rule under which any cells can be read, for a file whose own rule is not wanted.
_ANY_STATES = "//256"


class _Weights(UserList[tuple[int, ...]]):
    """Rows of weights, which a recipe stores as they are typed."""

    def __str__(self) -> str:
        return "/".join(",".join(map(str, row)) for row in self)


motif_options = options.together(
    click.argument("motif", type=types.MOTIF),
    click.option(
        "--rule",
        type=types.NAME,
        shell_complete=controls.among(NAMES),
        help="parity, moore-parity, a name like life, or one like B36/S23 or 345/2/4.  "
        "[default: the file's, or else moore-parity]",
    ),
    rule_file,
    options.drawing,
)
_WEIGHTS = types.Parsed(
    "ROW/ROW/...",
    lambda text: _Weights(map(types.INTEGERS, text.split("/"))),
    "1,1,1/1,0,1/1,1,1",
)
weights = click.option(
    "--weights",
    type=_WEIGHTS,
    help="The factors of an additive rule.  [default: 1,1,1/1,0,1/1,1,1]",
)
additive_options = options.together(
    click.option("--levels", type=int, help="Run the additive rule modulo this prime."), weights
)
every = click.option("--every", type=types.BIG, default="1", help="Steps between frames.")


class _Start(NamedTuple):
    """A motif on its canvas, and how it is run."""

    cells: Grid
    boundary: str
    #: The `rule`, or else the `levels` and `weights` of an additive rule.
    rule: dict[str, Any]
    palette: Any

    @property
    def levels(self) -> int:
        """How many states there can be, whichever of them a generation shows."""
        own = self.rule.get("levels") or pl.automata.Rule.parse(self.rule["rule"]).levels
        return own if own > 2 or "levels" in self.rule else reading.levels_of(self.cells)


def _start(args: Arguments, usual_rule: str = "moore-parity", *, on_plane: bool = False) -> _Start:
    """A command's motif. An option wins over what a pattern file says, and that over the usual."""
    drawing = reading.load_drawing(args, args.motif)
    is_additive, has_rule = bool(args.has("levels", "weights")), bool(args.has("rule", "rule_file"))
    if is_additive and has_rule:
        raise CommandError("give --rule, or --levels and --weights, but not both")
    cells, world = drawing.cells, World()
    if (
        isinstance(args.motif, InputFile)
        and drawing.figure is None
        and (cells.max() < 2 or is_pattern_file(args, args.motif))
    ):
        try:
            pattern = pattern_in(args, args.motif, _ANY_STATES if has_rule or is_additive else None)
        except pl.FileFormatError:
            if not (has_rule and (on_plane or args.has("boundary"))):  # Then only its cells matter.
                raise
        else:
            if pattern.rule is None and "," not in usual_rule:
                log.info(
                    "The file names no rule, so %s is used; for Life, see 'automata run'.",
                    usual_rule,
                )
            usual_rule = usual_rule if has_rule or is_additive else str(pattern.rule or usual_rule)
            if pattern.bounds and pattern._rule()._shows_negative and not (has_rule or is_additive):
                warnings.warn(
                    "B0 is run as defined, unlike in Golly; see 'automata run --b0 golly'",
                    stacklevel=2,
                )
            if args.has(*options.PREPARING) and not on_plane:
                warn_of_lost_world(args, pattern)
            elif pattern.bounds and not on_plane:
                cells, world = pattern.cells, pattern._world()
    if not on_plane:
        boundary = args.resolve("boundary", world.override(None, args.shape).boundary)
        world = world.override(boundary, args.shape)
    if is_additive:
        rule = {"levels": args.resolve("levels", DEFAULT_LEVELS), "weights": args.weights}
        palette = _additive_palette(drawing, rule["levels"])
    else:
        rule = {
            "rule": given_rule(args) if args.has("rule_file") else args.resolve("rule", usual_rule)
        }
        own = pl.automata.Rule.parse(_listed(rule["rule"])[0]).palette
        palette = own or reading.palette_of(drawing, "indigo")
    return _Start(world.canvas(cells), world.boundary, rule, palette)


def _listed(rules: Any) -> list[Any]:
    """The rules between the commas of --rule. Those within a Larger than Life rule part nothing."""
    if not isinstance(rules, str):
        return [rules]
    return re.findall(r"(?i)\s*r[0-9]+,c[^n]*n[mnc]|(?:[0-9]+,){4}[0-9]+|[^,]+", rules) or [rules]


def _history(args: Arguments, start: _Start) -> Iterator[Grid]:
    """The generations for a sheet or an animation."""
    if args.every < 1 or not 0 <= args.steps // args.every < _MAX_FRAMES:
        raise CommandError(f"--steps must be 0 to {_MAX_FRAMES - 1:,} times a positive --every")
    with rename_arguments(grid="the motif"):
        return pl.automata.generations(
            start.cells, args.steps, every=args.every, boundary=start.boundary, **start.rule
        )


def _additive_palette(drawing: "pl.Drawing", levels: int) -> Any:
    """A drawing's own colours if it has one for every state."""
    has_all = drawing.palette is not None and len(drawing.palette) == levels
    return reading.palette_of(drawing, "") if has_all else "madder" if levels < 5 else "ember"


@click.group(cls=Group)
def automata() -> None:
    """Evolve motifs under parity, additive, Life-like, elementary and other rules.

    A MOTIF is a drawing, a pattern file such as RLE, or a built-in one: almond, paisley, star,
    lozenge, hook or tulip.
    """


@automata.command()
@motif_options
@options.steps("28")
@options.world
@options.look
@options.output(Kind.GRID)
def evolve(args: Arguments) -> None:
    """Evolve a MOTIF into an ornament."""
    start = _start(args)
    grid = pl.automata.ornament(start.cells, args.steps, boundary=start.boundary, **start.rule)
    saved: Any = grid
    if (
        writing.output_format(args).name in ("RLE", "macrocell")
        and grid.max() < pl.automata.Rule.parse(start.rule["rule"]).levels
    ):
        saved = pl.automata.Pattern(grid, boundary=start.boundary, **start.rule)
    writing.save_grid(args, saved, start.palette, levels=start.levels)
    if not grid.any():
        reason = diagnose_blank(start.cells, start.rule["rule"], start.boundary)
        log.info("The result is blank: %s.", spelled(reason, as_option))


@automata.command()
@click.argument("motif", type=types.MOTIF)
@options.drawing
@options.steps("44")
@click.option(
    "--levels",
    default=3,
    type=controls.whole(2, 7),
    help="The number of colours, which is a prime.",
)
@weights
@options.world
@options.look
@options.output(Kind.GRID)
def additive(args: Arguments) -> None:
    """Evolve a MOTIF by adding its colours modulo a prime."""
    start = _start(args)
    with rename_arguments(grid="the motif"):
        grid = pl.automata.additive(start.cells, args.steps, boundary=start.boundary, **start.rule)
    writing.save_grid(args, grid, start.palette, levels=args.levels)
    if not grid.any():
        log.info("The result is blank: its copies have cancelled; try another --shape or --steps.")


automata.add_command(run)
automata.add_command(elementary)


@automata.command()
@motif_options
@options.steps("28", 1023)
@options.shape("256", "The size of the window.")
@click.option("--origin", type=types.POSITION, help="Its top left cell.  [default: centred]")
@options.look
@options.output(Kind.GRID)
def window(args: Arguments) -> None:
    """Draw a window of any generation on the endless plane."""
    start = _start(args, on_plane=True)
    origin = args.resolve("origin", centred_origin(args.shape, start.cells.shape))
    grid = pl.automata.window(start.cells, args.steps, args.shape, origin=origin, **start.rule)
    writing.save_grid(args, grid, start.palette, levels=start.levels)
    if not grid.any():
        log.info(
            "The result is blank: no live cell is in the window. Under a parity rule, a generation "
            "is densest just before a power of two, and --steps far past one leave wide gaps."
        )


@automata.command()
@motif_options
@options.steps("31")
@every
@additive_options
@options.world
@options.columns
@options.palette
@options.scale
@options.output(Kind.PICTURE)
def sheet(args: Arguments) -> None:
    """Lay generations side by side, to pick one by eye."""
    start = _start(args)
    grids = _history(args, start)
    labels = [f"step {number}" for number in range(0, args.steps + 1, args.every)]
    writing.save_sheet(args, grids, labels, start.palette, start.rule.get("levels"))


@automata.command()
@motif_options
@options.steps("63")
@every
@additive_options
@options.world
@options.fps(5.0)
@options.palette
@options.scale
@options.output(Kind.ANIMATION)
def animate(args: Arguments) -> None:
    """Write the generations as a looping animation."""
    start = _start(args)
    radius = pl.automata.Rule.parse(start.rule.get("rule", "life")).radius
    side = max(start.cells.shape) + 2 * max(args.steps, 0) * radius * (start.boundary == "grow")
    writing.save_animation(
        args,
        _history(args, start),
        fps=args.fps,
        levels=start.rule.get("levels"),
        scale=args.resolve("scale", writing.comfortable_scale((side,))),
        palette=args.resolve("palette", start.palette),
    )


@automata.command()
@motif_options
@options.steps("28")
@options.as_json
@options.palette
@options.scale
@options.output(Kind.PICTURE, text="A sheet of the primitives and the frame.", required=False)
def structure(args: Arguments) -> Report:
    """Split a generation into its primitive and frame."""
    start = _start(args, on_plane=True)
    cells, steps = start.cells > 0, args.steps
    parts = pl.automata.decompose(cells, steps, **start.rule)
    if args.output:
        grids = [*pl.automata.primitives(cells, **start.rule), parts.frame]
        labels = [*(f"primitive {n}" for n in range(parts.period)), f"frame at step {steps}"]
        writing.save_sheet(args, grids, labels, "indigo")
    return {
        "primitives": parts.period,
        "primitive": parts.index,
        "copies": int(parts.frame.sum()),
        "stages_end": tuple(stage.stop for stage in pl.automata.stages(cells, steps)),
    }


@automata.command()
@motif_options
@options.steps("64")
@options.world
@options.as_json
@options.zoom
@options.output(Kind.PLOT, text="A plot.", required=False)
def population(args: Arguments) -> Report | None:
    """Count the live cells of each generation, by default under both parity rules.

    To compare others, part them by commas in --rule.
    """
    start = _start(args, "parity,moore-parity")
    counts = {
        str(rule): pl.automata.population(
            start.cells, args.steps, rule=rule, boundary=start.boundary
        )
        for rule in _listed(start.rule["rule"])
    }
    if args.output:
        writing.save_plot(args, plot_counts(counts.items(), writing.new_axes()))
    is_printed = args.as_json or not args.output
    return {rule: tuple(alive.tolist()) for rule, alive in counts.items()} if is_printed else None
