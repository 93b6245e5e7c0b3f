"""``patternloom textures``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._choices import chosen
from .._errors import retold
from ..textures import Rule, Statistics
from . import _files
from . import _options as options
from ._command import Failure, Group, report, tell

item = click.option("--item", default=0, help="Which item of the seed's endless batch to make.")
patch = click.option("--patch", type=options.SHAPE, default="3", help="The size of a mini-texture.")
texture_options = options.together(
    click.argument("texture", type=options.INPUT),
    click.option(
        "--scale", type=click.IntRange(1), help="Pixels for each check.  [default: detected]"
    ),
    options.reading(*options.OF_CELLS),
)
coordinates = options.together(
    *(click.option(f"--{name.replace('_', '-')}", type=float) for name in Statistics._fields)
)


def _load(texture: Path, scale: int | None) -> Any:
    checks = pl.load_texture(texture, scale=scale, **options.how_to_read(*options.OF_CELLS))
    tell(f"Read {texture} as {len(checks)} rows of {checks.shape[1]} checks.")
    return checks


@click.group(cls=Group)
def textures() -> None:
    """Make and analyse glider and maximum-entropy textures."""


@textures.command()
@click.argument("glider", default="box")
@options.shape("64")
@options.levels
@click.option("--weights", type=options.INTEGERS, help="One for each input.  [default: all 1]")
@click.option("--constant", default=0, help="What is added; in binary, 0 is even and 1 is odd.")
@click.option("--strength", default=1.0, help="The chance that a cell obeys the rule.")
@options.seed
@item
@options.look
@options.output()
def glider(glider: str, seed: int, item: int, output: Path, **given: Any) -> None:
    """Make a texture by the recurrence of a GLIDER.

    It is box, oblong, el, wye, corner, zigzag, cross, wolfram or foot, or offsets of your own as
    row,col pairs: '(-1,0)(-1,2)(0,-1)'.
    """
    look = options.take_look(given)
    if "=" in glider:
        raise Failure("GLIDER is only a name or offsets; the rule has options of its own")
    with retold(names={"text": "glider"}):
        plain = Rule.parse(glider)
    given["weights"] = chosen("weights", given["weights"], plain.weights)
    grid = pl.textures.glider(glider=plain.glider, **given, first=item, rng=seed)
    _files.save_grid(output, grid, "grey", levels=given["levels"], **look)


@textures.command()
@options.shape("64")
@coordinates
@options.seed
@item
@options.look
@options.output()
def maxent(seed: int, item: int, output: Path, **given: Any) -> None:
    """Make a texture with one or two coordinates set, each from -1 to 1."""
    look = options.take_look(given)
    _files.save_grid(output, pl.textures.maxent(**given, first=item, rng=seed), "grey", **look)


@textures.command()
@click.argument("motif", type=options.MOTIF)
@click.option(
    "--rule",
    multiple=True,
    default=["wye", "box"],
    help="One for each state of the motif, such as box or 'el constant=1'.",
)
@click.option("--patch", type=options.SHAPE, default="12", help="Cells for each cell of the motif.")
@options.drawing
@options.seed
@options.look
@options.output()
def hide(
    rule: tuple[str, ...], patch: tuple[int, int], seed: int, output: Path, **given: Any
) -> None:
    """Hide a MOTIF in a texture, by giving each of its states a rule."""
    look = options.take_look(given)
    with retold(names={"text": "rule"}):
        rules = list(map(Rule.parse, rule))
    cells = _files.load_drawing(given.pop("motif"), **given).cells
    if cells.max() >= len(rules):
        raise Failure(f"--rule must be given {cells.max() + 1} times, once for each state")
    grid = pl.textures.from_rule_map(cells, rules, patch, rng=seed)
    _files.save_grid(output, grid, "grey", levels=rules[0].levels, **look)


@textures.command()
@click.argument("kind", type=click.Choice(["outer", "matrix"]), metavar="KIND")
@options.shape("96")
@click.option("--row", default=2, help="For outer: the top tile's row, from 0 to 2.")
@click.option("--col", default=2, help="For outer: the left tile's column.")
@options.seed
@options.look
@options.output()
def product(
    kind: str, shape: tuple[int, int], row: int, col: int, seed: int, output: Path, **look: Any
) -> None:
    """Make a texture whose tiles are the outer or matrix product of their neighbours."""
    if kind == "outer":
        grid = pl.textures.outer_product(shape, row=row, col=col, rng=seed)
    else:
        grid = pl.textures.matrix_product(shape, rng=seed)
    _files.save_grid(output, grid, "grey", **look)


@textures.command()
@texture_options
@options.as_json
def statistics(texture: Path, scale: int | None, as_json: bool) -> None:
    """Measure the ten coordinates of a binary TEXTURE."""
    report(pl.textures.statistics(_load(texture, scale))._asdict(), as_json)


@textures.command()
@texture_options
@options.levels
@options.as_json
def identify(texture: Path, scale: int | None, levels: int, as_json: bool) -> None:
    """Print the rules that a TEXTURE follows, best first."""
    report(
        {"matches": pl.textures.identify(_load(texture, scale), levels=levels)},
        as_json,
    )


@textures.command()
@texture_options
@patch
@options.levels
@options.as_json
def census(
    texture: Path, scale: int | None, patch: tuple[int, int], levels: int, as_json: bool
) -> None:
    """Count the mini-textures in a TEXTURE."""
    counts = pl.textures.census(_load(texture, scale), patch, levels=levels)
    found = [{"number": int(n), "count": int(counts[n])} for n in counts.nonzero()[0]]
    report({"possible": len(counts), "distinct": len(found), "counts": found}, as_json)


@textures.command()
@patch
@options.levels
@options.as_json
def table(patch: tuple[int, int], levels: int, as_json: bool) -> None:
    """Count the mini-textures of each symmetry: the paper's Table I."""
    report(pl.textures.symmetry_table(patch, levels=levels), as_json)
