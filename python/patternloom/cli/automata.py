"""``patternloom automata``."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import click

import patternloom as pl

from .._arrays import Grid
from .._choices import chosen
from ..automata._ornament import why_blank
from ..automata._plot import plot_counts
from . import _files
from . import _options as options
from ._command import Failure, Group, report, tell, worded

_MOST_FRAMES = 10_000

motif_options = options.together(
    click.argument("motif", type=options.MOTIF),
    click.option(
        "--rule",
        help="parity, moore-parity, life, or one like B36/S23.  [default: the file's, or else "
        "moore-parity]",
    ),
    options.drawing,
)
world_options = options.together(
    click.option(
        "--boundary",
        type=click.Choice(["fixed", "wrap", "grow"]),
        help="[default: the file's, or fixed with --shape, or else grow]",
    ),
    options.shape(None, "Put the motif in the middle of a canvas of this size."),
)
every = click.option("--every", type=options.BIG, default="1", help="Steps between frames.")


class World(NamedTuple):
    """A motif, and how it is run."""

    cells: Grid
    rule: str
    boundary: str
    palette: Any

    def history(self, steps: int, every: int) -> Iterator[Grid]:
        """The generations for a sheet or an animation."""
        if every < 1 or not 0 <= steps // every < _MOST_FRAMES:
            raise Failure(f"--steps must be 0 to {_MOST_FRAMES - 1:,} times a positive --every")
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
) -> World:
    """An option wins over what a pattern file says, and that over the usual."""
    drawing = _files.load_drawing(motif, figure, motif_scale)
    cells, usual_boundary = drawing.cells, "fixed" if shape else "grow"
    is_pattern = isinstance(motif, Path) and drawing.figure is None and cells.max() < 2
    if is_pattern and not (rule and boundary):
        pattern = pl.load_pattern(motif, **options.how_to_read(*options.OF_CELLS[1:]))
        usual_rule = str(pattern.rule or usual_rule)
        if pattern.bounds and boundary != "grow":
            cells, usual_boundary = cells if shape else pattern.placed(), pattern.boundary
    return World(
        pl.automata.place(cells, shape) if shape else cells,
        chosen("rule", rule or None, usual_rule),
        chosen("boundary", boundary, usual_boundary),
        _files.palette_of(drawing, "indigo"),
    )


@click.group(cls=Group)
def automata() -> None:
    """Evolve motifs under parity and Life-like rules.

    A MOTIF is a drawing, a pattern file such as RLE, or a built-in one: almond, paisley, star,
    lozenge, hook or tulip.
    """


@automata.command()
@motif_options
@options.steps("28")
@world_options
@options.look
@options.output()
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
@motif_options
@options.steps("28")
@options.shape("256", "The size of the window.")
@click.option("--origin", type=options.POSITION, help="Its top left cell.  [default: centred]")
@options.look
@options.output()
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
@world_options
@options.columns
@options.palette
@options.scale
@options.output()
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
    picture = pl.contact_sheet(grids, labels=labels, columns=columns, scale=scale, palette=palette)
    pl.save_picture(output, picture)


@automata.command()
@motif_options
@options.steps("63")
@every
@world_options
@options.fps(5.0)
@options.palette
@options.scale
@options.output("A .gif, .png or .apng file.")
def animate(
    steps: int, every: int, fps: float, palette: Any, scale: int | None, output: Path, **given: Any
) -> None:
    """Write the generations as a looping animation."""
    world = _world(**given)
    side = max(world.cells.shape) + 2 * max(steps, 0) * (world.boundary == "grow")
    scale = chosen("scale", scale, _files.comfortable_scale((side,)))
    palette = chosen("palette", palette or None, world.palette)
    pl.save_animation(output, world.history(steps, every), fps=fps, scale=scale, palette=palette)


@automata.command()
@motif_options
@options.steps("28")
@options.as_json
@options.palette
@options.scale
@options.output("A sheet of the primitives and the frame.", required=False)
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
@world_options
@options.as_json
@options.zoom
@options.output("A plot, as .png, .svg or .pdf.", required=False)
def population(steps: int, as_json: bool, scale: int, output: Path | None, **given: Any) -> None:
    """Count the live cells of each generation, by default under both parity rules.

    To compare others, part them by commas in --rule.
    """
    world = _world(**given, usual_rule="parity,moore-parity")
    counts = {
        rule: pl.automata.population(world.cells > 0, steps, rule=rule, boundary=world.boundary)
        for rule in world.rule.split(",")
    }
    if output:
        pl.save(output, plot_counts(counts.items(), _files.new_axes()), scale=scale)
    if as_json or not output:
        report({rule: tuple(alive.tolist()) for rule, alive in counts.items()}, as_json)
