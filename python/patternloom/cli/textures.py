"""``patternloom textures``."""

import click

import patternloom as pl

from .._shared.errors import rename_arguments
from .._shared.log import log
from ..formats._registry import Kind
from ..textures import Rule, Statistics
from ..textures._mixing import SWEEPS
from . import textures_measuring
from ._framework import controls, options, reading, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Group
from ._framework.console import CommandError, Report

item = click.option("--item", default=0, help="Which item of the seed's endless batch to make.")
#: The checks that each coordinate multiplies.
_PRODUCTS = ("A", "AB", "AC", "AD", "BC", "BCD", "ACD", "ABC", "ABD", "ABCD")
coordinates = options.together(
    *(
        options.under("Coordinates")(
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
@click.option("--weights", type=types.INTEGERS, help="One for each input.  [default: all 1]")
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
@options.output(Kind.GRID)
def glider(args: Arguments) -> None:
    """Make a texture by the recurrence of a GLIDER.

    It is box, oblong, el, wye, corner, zigzag, cross, wolfram or foot, or offsets of your own as
    row,col pairs: '(-1,0)(-1,2)(0,-1)'.
    """
    if "=" in args.glider:
        raise CommandError("GLIDER is only a name or offsets; the rule has options of its own")
    with rename_arguments(text="glider"):
        plain = Rule.parse(args.glider)
    how = args.pick("levels", "constant", "strength") | {
        "weights": args.resolve("weights", plain.weights)
    }
    grid = pl.textures.glider(args.shape, plain.glider, **how, first=args.item, rng=args.seed)
    writing.save_grid(args, grid, "grey", levels=args.levels)


@textures.command()
@options.shape("64")
@coordinates
@options.seed
@item
@options.look
@options.output(Kind.GRID)
def maxent(args: Arguments) -> None:
    """Make a texture with one or two coordinates set, and perhaps alpha, each from -1 to 1."""
    grid = pl.textures.maxent(
        args.shape, **args.pick(*Statistics._fields), first=args.item, rng=args.seed
    )
    writing.save_grid(args, grid, "grey")


@textures.command()
@click.argument("motif", type=types.MOTIF)
@click.option(
    "--rule",
    multiple=True,
    default=["wye", "box"],
    help="One for each state of the motif, such as box or 'el constant=1'.",
)
@click.option("--patch", type=types.SHAPE, default="12", help="Cells for each cell of the motif.")
@options.drawing
@options.seed
@options.look
@options.output(Kind.GRID)
def hide(args: Arguments) -> None:
    """Hide a MOTIF in a texture, by giving each of its states a rule."""
    with rename_arguments(text="rule"):
        rules = list(map(Rule.parse, args.rule))
    cells = reading.load_drawing(args, args.motif).cells
    if cells.max() >= len(rules):
        raise CommandError(f"--rule must be given {cells.max() + 1} times, once for each state")
    grid = pl.textures.from_rule_map(cells, rules, args.patch, rng=args.seed)
    writing.save_grid(args, grid, "grey", levels=rules[0].levels)


@textures.command()
@click.argument("kind", type=click.Choice(["outer", "matrix"]), metavar="KIND")
@options.shape("96")
@click.option("--row", default=2, help="For outer: the top tile's row, from 0 to 2.")
@click.option("--col", default=2, help="For outer: the left tile's column.")
@options.seed
@options.look
@options.output(Kind.GRID)
def product(args: Arguments) -> None:
    """Make a texture whose tiles are the outer or matrix product of their neighbours."""
    if args.kind == "outer":
        grid = pl.textures.outer_product(args.shape, row=args.row, col=args.col, rng=args.seed)
    else:
        grid = pl.textures.matrix_product(args.shape, rng=args.seed)
    writing.save_grid(args, grid, "grey")


@textures.command()
@click.argument("texture")
@options.shape("64")
@options.seed
@item
@options.look
@options.output(Kind.GRID)
def make(args: Arguments) -> None:
    """Make any TEXTURE from a few words.

    They are the chances of one or two groups, as in 'AB_1_1=0.6,0.2,0.2'; or coordinates, as in
    'alpha=0.6 beta_h=0.2'; or a glider with its settings, as in 'zigzag levels=3 strength=0.8'.
    """
    with rename_arguments(text="TEXTURE"):
        kind = pl.textures.Texture(args.texture)
    grid = kind.make(args.shape, first=args.item, rng=args.seed)
    writing.save_grid(args, grid, "grey", levels=kind.levels)


@textures.command()
@click.argument("texture", type=types.INPUT)
@click.option(
    "--sweeps",
    default=SWEEPS,
    type=controls.whole(0, 200),
    help="How often each cell is offered an exchange.",
)
@click.option("--motif-scale", type=int, help="Pixels for each check.  [default: detected]")
@options.reading(*options.CELL_FILE)
@options.seed
@options.look
@options.output(Kind.GRID)
def mix(args: Arguments) -> None:
    """Shuffle a TEXTURE so that only the counts of its 2×2 blocks are left of it."""
    with rename_arguments(scale="motif_scale"):
        how = reading.options(args, *options.CELL_FILE)
        checks = pl.load_texture(args.texture, scale=args.motif_scale, **how)
    if "scale" not in args.texture.options_used:
        args.discard("motif_scale")
    levels = reading.levels_of(checks)
    mixed = pl.textures.mix(checks, sweeps=args.sweeps, levels=levels, rng=args.seed)
    changed = f"{(mixed != checks).mean():.0%} of {checks.size:,} checks"
    log.info("%s in %d greys changed.", changed, levels)
    writing.save_grid(args, mixed, "grey", levels=levels)


@textures.command()
@click.argument("across", shell_complete=controls.among(Statistics._fields))
@click.argument("up", required=False, shell_complete=controls.among(Statistics._fields))
@click.option("--levels", default=3, help="The number of states, if groups are given.")
@click.option("--steps", default=21, type=controls.whole(3, 31), help="Samples along each side.")
@click.option("--patch", default=16, help="Checks along the side of one sample.")
@options.under("Appearance")("--scale", default=2, help="Pixels for each check.")
@options.seed
@options.output(Kind.PICTURE)
def plane(args: Arguments) -> None:
    """Draw a plane of the texture space, with a sample of the texture at each place.

    ACROSS and UP are two coordinates, such as beta_h and alpha; or the axes of two groups, such as
    AB_1_1:0 and AB_1_2:1. One ternary group alone, such as ABC_1_2_2, gives its triangle.
    """
    how = args.pick("levels", "steps", "patch", "scale")
    with rename_arguments(across="ACROSS", up="UP"):
        writing.save_picture(args, pl.textures.plane(args.across, args.up, **how, rng=args.seed))
    if args.across.replace("-", "_") in Statistics._fields:  # Coordinates are always binary.
        args.discard("levels")


for _each in (
    textures_measuring.statistics,
    textures_measuring.identify,
    textures_measuring.census,
):
    textures.add_command(_each)
textures.add_command(textures_measuring.photographs)


@textures.command()
@textures_measuring.patch
@options.levels
@options.as_json
def table(args: Arguments) -> Report:
    """Count the mini-textures of each symmetry: the paper's Table I."""
    return pl.textures.symmetry_table(args.patch, levels=args.levels)
