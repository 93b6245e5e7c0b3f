"""``patternloom automata``."""

from collections import UserList
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

import click

import patternloom as pl

from .._arrays import Grid
from .._choices import chosen
from .._errors import retold
from ..automata._ornament import why_blank
from ..automata._plot import plot_counts
from ..automata._rule import NAMES
from . import _controls as controls
from . import _files
from . import _options as options
from ._automata_runs import elementary, run
from ._command import Failure, Group, report, tell, worded

_MOST_FRAMES = 10_000


class _Weights(UserList[tuple[int, ...]]):
    """Rows of weights, which a recipe stores as they are typed."""

    def __str__(self) -> str:
        return "/".join(",".join(map(str, row)) for row in self)


motif_options = options.together(
    click.argument("motif", type=options.MOTIF),
    click.option(
        "--rule",
        shell_complete=controls.among(NAMES),
        help="parity, moore-parity, a name like life, or one like B36/S23.  [default: the "
        "file's, or else moore-parity]",
    ),
    options.drawing,
)
_WEIGHTS = options.Parsed(
    "ROW/ROW/...",
    lambda text: _Weights(map(options.INTEGERS, text.split("/"))),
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
every = click.option("--every", type=options.BIG, default="1", help="Steps between frames.")


class World(NamedTuple):
    """A motif, and how it is run."""

    cells: Grid
    rule: str
    boundary: str
    palette: Any
    #: The `levels` and `weights` of an additive rule, which then takes the place of `rule`.
    sums: dict[str, Any] | None = None

    @property
    def levels(self) -> int | None:
        """The states that an additive rule has, whichever of them are seen."""
        return self.sums["levels"] if self.sums else None

    def history(self, steps: int, every: int) -> Iterator[Grid]:
        """The generations for a sheet or an animation."""
        if every < 1 or not 0 <= steps // every < _MOST_FRAMES:
            raise Failure(f"--steps must be 0 to {_MOST_FRAMES - 1:,} times a positive --every")
        if (sums := self.sums) is not None:
            return accumulate(
                range(steps // every),
                lambda cells, _: pl.automata.additive(cells, every, **sums, boundary=self.boundary),
                initial=self.cells,
            )
        run = {"rule": self.rule, "boundary": self.boundary}
        return pl.automata.generations(self.cells, steps, every=every, **run)


def _world(
    motif: str | Path,
    rule: str | None,
    figure: str,
    motif_scale: int | None,
    boundary: str | None,
    shape: tuple[int, int] | None,
    usual_rule: str = "moore-parity",
    levels: int | None = None,
    weights: Any = None,
) -> World:
    """An option wins over what a pattern file says, and that over the usual."""
    drawing = _files.load_drawing(motif, figure, motif_scale)
    cells, usual_boundary = drawing.cells, "fixed" if shape else "grow"
    is_additive = levels is not None or weights is not None
    if is_additive and rule:
        raise Failure("give --rule, or --levels and --weights, but not both")
    is_pattern = isinstance(motif, Path) and drawing.figure is None and cells.max() < 2
    if is_pattern and not (rule and boundary):
        how = options.how_to_read(*options.OF_CELLS[1:])
        pattern = pl.load_pattern(motif, rule="life" if rule or is_additive else None, **how)
        if pattern.rule is None and "," not in usual_rule:
            tell(f"The file names no rule, so {usual_rule} is used; for Life, see 'automata run'.")
        usual_rule = str(pattern.rule or usual_rule)
        if pattern.bounds and boundary != "grow" and not options.preparing():
            cells, usual_boundary = cells if shape else pattern.placed(), pattern.boundary
    cells = pl.automata.place(cells, shape) if shape else cells
    boundary = chosen("boundary", boundary, usual_boundary)
    if is_additive:
        sums = {"levels": chosen("levels", levels, 3), "weights": weights}
        return World(cells, "", boundary, _additive_palette(drawing, sums["levels"]), sums)
    rule = chosen("rule", rule or None, usual_rule)
    return World(cells, rule, boundary, _files.palette_of(drawing, "indigo"))


def _additive_palette(drawing: "pl.Drawing", levels: int) -> Any:
    """A drawing's own colours if it has one for every state."""
    has_all = drawing.palette is not None and len(drawing.palette) == levels
    return _files.palette_of(drawing, "") if has_all else "madder" if levels < 5 else "ember"


@click.group(cls=Group)
def automata() -> None:
    """Evolve motifs under parity, additive, Life-like and elementary rules.

    A MOTIF is a drawing, a pattern file such as RLE, or a built-in one: almond, paisley, star,
    lozenge, hook or tulip.
    """


@automata.command()
@motif_options
@options.steps("28")
@options.world
@options.look
@options.output(controls.GRID)
def evolve(steps: int, output: Path, **given: Any) -> None:
    """Evolve a MOTIF into an ornament."""
    look = options.take_look(given)
    world = _world(**given)
    grid = pl.automata.ornament(world.cells, steps, rule=world.rule, boundary=world.boundary)
    if output.suffix.lower() == ".rle" and grid.max() < 2:
        grid_or_pattern: Any = pl.automata.Pattern(grid, rule=world.rule, boundary=world.boundary)
    else:
        grid_or_pattern = grid
    levels = _files.levels_of(world.cells)
    _files.save_grid(output, grid_or_pattern, world.palette, levels=levels, **look)
    if not grid.any():
        tell(f"The result is blank: {worded(why_blank(world.cells, world.rule, world.boundary))}.")


@automata.command()
@click.argument("motif", type=options.MOTIF)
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
@options.output(controls.GRID)
def additive(steps: int, output: Path, **given: Any) -> None:
    """Evolve a MOTIF by adding its colours modulo a prime."""
    look = options.take_look(given)
    world = _world(**given, rule=None)
    with retold(names={"grid": "the motif"}):
        grid = pl.automata.additive(world.cells, steps, **world.sums or {}, boundary=world.boundary)
    _files.save_grid(output, grid, world.palette, levels=world.levels, **look)
    if not grid.any():
        tell("The result is blank: its copies have cancelled; try another --shape or --steps.")


automata.add_command(run)
automata.add_command(elementary)


@automata.command()
@motif_options
@options.steps("28", 1023)
@options.shape("256", "The size of the window.")
@click.option("--origin", type=options.POSITION, help="Its top left cell.  [default: centred]")
@options.look
@options.output(controls.GRID)
def window(
    steps: int, shape: tuple[int, int], origin: tuple[int, int] | None, output: Path, **given: Any
) -> None:
    """Draw a window of any generation on the endless plane."""
    look = options.take_look(given)
    world = _world(**given, boundary="grow", shape=None)
    grid = pl.automata.window(world.cells, steps, shape, origin=origin, rule=world.rule)
    _files.save_grid(output, grid, world.palette, levels=_files.levels_of(world.cells), **look)
    if not grid.any():
        tell(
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
@options.output(controls.PICTURE)
def sheet(
    steps: int,
    every: int,
    columns: int | None,
    palette: Any,
    scale: int | None,
    output: Path,
    **given: Any,
) -> None:
    """Lay generations side by side, to pick one by eye."""
    world = _world(**given)
    grids, palette = world.history(steps, every), chosen("palette", palette or None, world.palette)
    labels = [f"step {number}" for number in range(0, steps + 1, every)]
    drawn: dict[str, Any] = {"scale": scale, "palette": palette, "levels": world.levels}
    picture = pl.contact_sheet(grids, labels=labels, columns=columns, **drawn)
    pl.save_picture(output, picture)


@automata.command()
@motif_options
@options.steps("63")
@every
@additive_options
@options.world
@options.fps(5.0)
@options.palette
@options.scale
@options.output(controls.ANIMATION, "A .gif, .png or .apng file.")
def animate(
    steps: int, every: int, fps: float, palette: Any, scale: int | None, output: Path, **given: Any
) -> None:
    """Write the generations as a looping animation."""
    world = _world(**given)
    side = max(world.cells.shape) + 2 * max(steps, 0) * (world.boundary == "grow")
    scale = chosen("scale", scale, _files.comfortable_scale((side,)))
    palette = chosen("palette", palette or None, world.palette)
    frames = world.history(steps, every)
    pl.save_animation(output, frames, fps=fps, levels=world.levels, scale=scale, palette=palette)


@automata.command()
@motif_options
@options.steps("28")
@options.as_json
@options.palette
@options.scale
@options.output(controls.PICTURE, "A sheet of the primitives and the frame.", required=False)
def structure(
    steps: int, as_json: bool, palette: Any, scale: int | None, output: Path | None, **given: Any
) -> None:
    """Split a generation into its primitive and frame."""
    world = _world(**given, boundary="grow", shape=None)
    cells = world.cells > 0
    parts = pl.automata.decompose(cells, steps, rule=world.rule)
    if output:
        grids = [*pl.automata.primitives(cells, rule=world.rule), parts.frame]
        labels = [*(f"primitive {n}" for n in range(parts.period)), f"frame at step {steps}"]
        palette = chosen("palette", palette or None, "indigo")
        shown = pl.contact_sheet(grids, labels=labels, scale=scale, palette=palette)
        pl.save_picture(output, shown)
    found = {
        "primitives": parts.period,
        "primitive": parts.index,
        "copies": int(parts.frame.sum()),
        "stages_end": tuple(stage.stop for stage in pl.automata.stages(cells, steps)),
    }
    report(found, as_json)


@automata.command()
@motif_options
@options.steps("64")
@options.world
@options.as_json
@options.zoom
@options.output(controls.PLOT, "A plot, as .png, .svg or .pdf.", required=False)
def population(steps: int, as_json: bool, scale: int, output: Path | None, **given: Any) -> None:
    """Count the live cells of each generation, by default under both parity rules.

    To compare others, part them by commas in --rule.
    """
    world = _world(**given, usual_rule="parity,moore-parity")
    counts = {
        rule: pl.automata.population(world.cells, steps, rule=rule, boundary=world.boundary)
        for rule in world.rule.split(",")
    }
    if output:
        pl.save(output, plot_counts(counts.items(), _files.new_axes()), scale=scale)
    if as_json or not output:
        report({rule: tuple(alive.tolist()) for rule, alive in counts.items()}, as_json)
