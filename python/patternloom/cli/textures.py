"""``patternloom textures``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._choices import chosen
from .._errors import retold
from ..textures import Rule, Statistics
from ..textures._mixing import SWEEPS
from . import _controls as controls
from . import _files, _measuring
from . import _options as options
from ._command import Failure, Group, report, tell

item = click.option("--item", default=0, help="Which item of the seed's endless batch to make.")
#: The checks that each coordinate multiplies.
_PRODUCTS = ("A", "AB", "AC", "AD", "BC", "BCD", "ACD", "ABC", "ABD", "ABCD")
coordinates = options.together(
    *(
        click.option(
            f"--{name.replace('_', '-')}",
            type=controls.real(-1, 1),
            help=f"The mean of {checks}, in a block with A B over C D.",
        )
        for name, checks in zip(Statistics._fields, _PRODUCTS, strict=True)
    )
)


@click.group(cls=Group)
def textures() -> None:
    """Make and analyse glider and maximum-entropy textures."""


@textures.command()
@click.argument("glider", default="box", shell_complete=controls.among(pl.textures.GLIDERS))
@options.shape("64")
@options.levels
@click.option("--weights", type=options.INTEGERS, help="One for each input.  [default: all 1]")
@click.option("--constant", default=0, help="What is added; in binary, 0 is even and 1 is odd.")
@click.option(
    "--strength",
    default=1.0,
    type=controls.real(0, 1),
    help="The chance that a cell obeys the rule.",
)
@options.seed
@item
@options.look
@options.output(controls.GRID)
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
@options.output(controls.GRID)
def maxent(seed: int, item: int, output: Path, **given: Any) -> None:
    """Make a texture with one or two coordinates set, and perhaps alpha, each from -1 to 1."""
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
@options.output(controls.GRID)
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
@options.output(controls.GRID)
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
@click.argument("texture")
@options.shape("64")
@options.seed
@item
@options.look
@options.output(controls.GRID)
def make(
    texture: str, shape: tuple[int, int], seed: int, item: int, output: Path, **look: Any
) -> None:
    """Make any TEXTURE from a few words.

    They are the chances of one or two groups, as in 'AB_1_1=0.6,0.2,0.2'; or coordinates, as in
    'alpha=0.6 beta_h=0.2'; or a glider with its settings, as in 'zigzag levels=3 strength=0.8'.
    """
    with retold(names={"text": "TEXTURE"}):
        kind = pl.textures.Texture(texture)
    grid = kind.make(shape, first=item, rng=seed)
    _files.save_grid(output, grid, "grey", levels=kind.levels, **look)


@textures.command()
@click.argument("texture", type=options.INPUT)
@click.option(
    "--sweeps",
    default=SWEEPS,
    type=controls.whole(0, 200),
    help="How often each cell is offered an exchange.",
)
@click.option("--motif-scale", type=int, help="Pixels for each check.  [default: detected]")
@options.reading(*options.OF_CELLS)
@options.seed
@options.look
@options.output(controls.GRID)
def mix(
    texture: Path, sweeps: int, motif_scale: int | None, seed: int, output: Path, **look: Any
) -> None:
    """Shuffle a TEXTURE so that only the counts of its 2×2 blocks are left of it."""
    with retold(names={"scale": "motif_scale"}):
        how = options.how_to_read(*options.OF_CELLS)
        checks = pl.load_texture(texture, scale=motif_scale, **how)
    levels = _files.levels_of(checks)
    mixed = pl.textures.mix(checks, sweeps=sweeps, levels=levels, rng=seed)
    tell(f"{(mixed != checks).mean():.0%} of {checks.size:,} checks in {levels} greys changed.")
    _files.save_grid(output, mixed, "grey", levels=levels, **look)


@textures.command()
@click.argument("across", shell_complete=controls.among(Statistics._fields))
@click.argument("up", required=False, shell_complete=controls.among(Statistics._fields))
@click.option("--levels", default=3, help="The number of states, if groups are given.")
@click.option("--steps", default=21, type=controls.whole(3, 31), help="Samples along each side.")
@click.option("--patch", default=16, help="Checks along the side of one sample.")
@click.option("--scale", default=2, help="Pixels for each check.")
@options.seed
@options.output(controls.PICTURE)
def plane(seed: int, output: Path, **given: Any) -> None:
    """Draw a plane of the texture space, with a sample of the texture at each place.

    ACROSS and UP are two coordinates, such as beta_h and alpha; or the axes of two groups, such as
    AB_1_1:0 and AB_1_2:1. One ternary group alone, such as ABC_1_2_2, gives its triangle.
    """
    with retold(names={"across": "ACROSS", "up": "UP"}):
        pl.save_picture(output, pl.textures.plane(**given, rng=seed))


for _each in (_measuring.statistics, _measuring.identify, _measuring.census):
    textures.add_command(_each)
textures.add_command(_measuring.photographs)


@textures.command()
@_measuring.patch
@options.levels
@options.as_json
def table(patch: tuple[int, int], levels: int, as_json: bool) -> None:
    """Count the mini-textures of each symmetry: the paper's Table I."""
    report(pl.textures.symmetry_table(patch, levels=levels), as_json)
