"""``patternloom automata``."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import click

import patternloom as pl

from .._arrays import Grid
from . import _files
from . import _options as options
from ._command import Group, report, tell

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

    def at(self, steps: int) -> Grid:
        """One generation."""
        return pl.automata.ornament(self.cells, steps, rule=self.rule, boundary=self.boundary)

    def history(self, steps: int, every: int) -> tuple[range, Iterator[Grid]]:
        """The numbers of some generations, and those generations."""
        if every < 1 or not 0 <= steps // every < _MOST_FRAMES:
            raise ValueError(f"steps must be 0 to {_MOST_FRAMES - 1:,} times a positive --every")
        numbers = range(0, steps + 1, every)
        if self.cells.max() > 1:
            return numbers, map(self.at, numbers)
        run = {"rule": self.rule, "boundary": self.boundary}
        return numbers, pl.automata.generations(self.cells, steps, every=every, **run)


def _world(
    motif: str | Path,
    rule: str | None,
    figure: str,
    motif_scale: int | None,
    boundary: str | None,
    shape: tuple[int, int] | None,
) -> World:
    cells, palette = _files.load_drawing(motif, figure, motif_scale)
    is_text = isinstance(motif, Path) and cells.max() < 2 and not _files.is_picture(motif)
    if is_text and not (rule and boundary):
        pattern = pl.load_pattern(motif)
        rule = rule or (str(pattern.rule) if pattern.rule else None)
        if pattern.bounds and boundary != "grow":
            cells, boundary = cells if shape else pattern.placed(), boundary or pattern.boundary
    if shape:
        cells = pl.automata.place(cells, shape)
    boundary = boundary or ("fixed" if shape else "grow")
    return World(cells, rule or "moore-parity", boundary, "indigo" if palette is None else palette)


def _why_blank(world: World) -> str:
    if not world.cells.any():
        return "the motif has no live cell; see --figure"
    if not pl.automata.Rule.parse(world.rule).is_linear:
        return f"the pattern has died out under {world.rule}"
    sides = [side + (world.boundary == "fixed") for side in world.cells.shape]
    if world.boundary != "grow" and any(side & (side - 1) == 0 for side in sides):
        sizes = "are powers of two" if world.boundary == "wrap" else "are one under a power of two"
        return (
            f"copies of the motif meet and cancel on a {world.boundary} grid whose sides {sizes}; "
            "try another --shape or fewer --steps"
        )
    return "the copies of the motif have cancelled one another; try another --shape or --steps"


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
    grid = world.at(steps)
    if output.suffix.lower() == ".rle" and grid.max() < 2:
        grid_or_pattern: Any = pl.automata.Pattern(grid, rule=world.rule, boundary=world.boundary)
    else:
        grid_or_pattern = grid
    levels = max(int(world.cells.max()) + 1, 2)
    _files.save_grid(output, grid_or_pattern, world.palette, levels=levels, **look)
    if not grid.any():
        tell(f"The result is blank: {_why_blank(world)}.")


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
    _files.save_grid(output, grid, world.palette, levels=max(int(world.cells.max()) + 1, 2), **look)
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
    numbers, grids = world.history(steps, every)
    palette, labels = palette or world.palette, [f"step {number}" for number in numbers]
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
    scale, frames = _files.comfortable_scale(scale, (side,)), world.history(steps, every)[1]
    pl.save_animation(output, frames, fps=fps, scale=scale, palette=palette or world.palette)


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
        shown = pl.contact_sheet(grids, labels=labels, scale=scale, palette=palette or "indigo")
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
    """Count the live cells of each generation, by default under both parity rules."""
    world = _world(**given)
    is_default = world.rule == "moore-parity" and not given["rule"]
    rules, cells = ["parity", world.rule] if is_default else [world.rule], world.cells > 0
    if output:
        ax = _files.new_axes()
        pl.automata.plot_population(cells, steps, rules=rules, boundary=world.boundary, ax=ax)
        pl.save(output, ax, scale=scale)
    if as_json or not output:
        counts = (
            pl.automata.population(cells, steps, rule=r, boundary=world.boundary) for r in rules
        )
        report({r: tuple(c.tolist()) for r, c in zip(rules, counts, strict=True)}, as_json)
