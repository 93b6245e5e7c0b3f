"""``patternloom growth``."""

from typing import Any

import click

import patternloom as pl

from .._render.branches import DEFAULT_PALETTE
from .._shared.errors import rename_arguments
from ..formats._registry import Kind
from ..formats._source import InputFile
from ..growth import OUTLINES, PRESETS, Bias, Tree, _portrait
from ..growth._environment import Environment
from ..growth._grow import grow_in
from ..growth._room import Room
from ._framework import controls, options, reading, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Group
from ._framework.console import CommandError, Report

_PARAMETERS = {
    "density_limit": "The density at which tips stop (DGT).",
    "branch_density_limit": "The density at which branching stops (DBT).",
    "persistence": "How much a tip keeps its direction (ST).",
    "branch_persistence": "How much a branch keeps the standard angle (STBR).",
    "branch_angle": "That angle, in degrees (BRAS).",
    "base_gap": "The bare length at a segment's base (DBL).",
    "apex_gap": "The bare length at its apex (DDL).",
    "wander": "The largest random turn of a step.",
}
_OF_A_ROOM = ("outline", "mask", "text", "obstacle", "obstacle_text", "font", "spacing")
#: The options that each excludes.
_RIVALS = {
    "portrait": (
        *("preset", "nodes", *_PARAMETERS, "max_order", "bias", "root"),
        *(*_OF_A_ROOM, "figure", "motif_scale", "framed"),
    ),
    "outline": ("mask", "text", "spacing"),
    "mask": ("text",),
    "obstacle": ("obstacle_text",),
}

_rules, _room = options.under("Rules"), options.under("Room")
plant_options = options.together(
    _rules(
        "--preset",
        type=click.Choice([*PRESETS, "none"]),
        help="A set of rules.  [default: tree; in a room, none, or veins for the leaf]",
    ),
    click.option(
        "--nodes",
        type=controls.whole(100, 30_000, types.BIG),
        help="How large it grows.  [default: 6000, or until a room is full]",
    ),
    *(_rules(f"--{n.replace('_', '-')}", type=float, help=t) for n, t in _PARAMETERS.items()),
    _rules("--max-order", type=int, help="The highest branch order."),
    _rules(
        "--bias",
        type=controls.real(-1, 1),
        help="An upward pull on growth and branching, from -1 to 1.",
    ),
    _room(
        "--root",
        type=types.NUMBERS,
        multiple=True,
        metavar="X,Y[,HEADING]",
        help="In steps, with y up from a picture's bottom left. Give it once for each root.",
    ),
    _room(
        "--outline",
        type=click.Choice(list(OUTLINES)),
        help="A built-in room, which is a shape to grow in.",
    ),
    _room("--mask", type=types.INPUT, help="A picture or SVG file whose figure is the room."),
    _room("--text", help="A line of text whose letters are the room."),
    _room("--obstacle", type=types.INPUT, help="A drawing to grow around."),
    _room("--obstacle-text", help="A line of text to grow around."),
    _room("--font", type=types.INPUT, help="A .ttf or .otf file.  [default: Vera Bold]"),
    _room("--portrait", type=types.INPUT, help="A photograph to grow a likeness of."),
    options.drawing,
    _room("--spacing", type=types.INPUT, help="A picture: growth is dense where it is dark."),
    options.reading("depth"),
    _room(
        "--width",
        type=controls.real(40, 400, 1),
        help="The steps across the room; wider is finer.  [default: one that suits it]",
    ),
    click.option("--loops", is_flag=True, help="Join tips to branches, as a leaf's veins close."),
    _room("--framed", is_flag=True, help="Draw or cut the room's edge too."),
    options.seed,
    options.palette,
    options.zoom,
)


def _mask(args: Arguments, file: InputFile | None, text: str | None, margin: float) -> Any:
    """A drawing or some lettering as a mask."""
    if text is not None:
        return pl.lettering(text, font=args.font, margin=margin)
    return None if file is None else reading.load_drawing(args, file).cells > 0


def _load_grey(args: Arguments, file: InputFile) -> Any:
    return pl.load_picture(
        file, grey=True, to_bits=8, **reading.options(args, *options.PICTURE_FILE)
    )


def _environment(args: Arguments) -> tuple[Room, Environment]:
    """The room that the options describe, and its walls and roots."""
    if args.has("font") and not args.has("text", "obstacle_text"):
        raise CommandError("--font needs --text or --obstacle-text")
    mask = _mask(args, args.mask, args.text, 0)
    with rename_arguments(text="obstacle_text"):
        obstacle = _mask(args, args.obstacle, args.obstacle_text, 0.15)
    room = Room(args.outline, mask, obstacle, args.spacing and _load_grey(args, args.spacing))
    width = None
    if room.is_bounded:
        is_vector = args.text or (args.mask and args.mask.path.suffix.lower() in (".svg", ".svgz"))
        usual = room.default_width(
            is_cut=bool(args.has("cut", "stencil")), is_vector=bool(is_vector)
        )
        width = args.resolve("width", usual)
    elif args.has("width"):
        raise CommandError("--width needs a room, such as an --outline, --mask or --spacing")
    environment = room.environment(args.resolve("root") or (), width, framed=args.framed)
    args.record(
        root=environment.roots.tolist(), width=environment.width if room.is_bounded else None
    )
    return room, environment


def _grow(args: Arguments) -> Tree:
    for one in args.has(*_RIVALS):
        for other in args.has(*_RIVALS[one]):
            raise CommandError(f"--{one} does not go with --{other.replace('_', '-')}")
    if args.portrait:
        photo = _load_grey(args, args.portrait)
        width = args.resolve("width", _portrait.default_width(photo))
        return pl.growth.portrait(photo, width=width, loops=args.loops, rng=args.seed)
    room, environment = _environment(args)
    preset = args.resolve("preset", room.default_preset(has_roots=bool(args.has("root"))) or "none")
    rules = PRESETS.get(preset, pl.growth.Rules())
    changes = {n: args.resolve(n, getattr(rules, n)) for n in (*_PARAMETERS, "max_order")}
    if args.bias is not None:
        with rename_arguments(strength="bias"):
            changes |= dict.fromkeys(("growth_bias", "branch_bias"), Bias(args.bias))
    nodes = args.resolve("nodes", room.default_nodes())
    return grow_in(nodes, rules.replace(**changes), environment, args.loops, args.seed)


@click.group(cls=Group)
def growth() -> None:
    """Grow branching patterns, freely or inside a shape, which is called a room."""


@growth.command()
@plant_options
@options.width_mm
@options.tree_on_a_page
@options.title
@options.as_json
@options.output(Kind.TREE)
def grow(args: Arguments) -> Report | None:
    """Grow a pattern, and draw it."""
    tree = _grow(args)
    found = {"nodes": len(tree), "length": tree.length, "iterations": tree.births[-1]}
    if not writing.is_on_a_page(args, Kind.TREE):
        is_drawn = writing.output_format(args).is_for_viewing
        palette = args.resolve("palette", DEFAULT_PALETTE) if is_drawn else args.palette
        writing.save(args, tree, palette=palette, **args.pick("scale", "width_mm", "title"))
    elif (layout := writing.save_on_a_page(args, tree)).kind != "drawing":
        found |= {"drawn_mm": layout.drawn_mm, "travel_mm": layout.travel_mm}
    return found if args.as_json else None


@growth.command()
@plant_options
@options.fps(12.5)
@options.output(Kind.ANIMATION)
def animate(args: Arguments) -> None:
    """Show a pattern growing."""
    palette = args.resolve("palette", DEFAULT_PALETTE)
    writing.save_animation(args, _grow(args), fps=args.fps, scale=args.scale, palette=palette)
