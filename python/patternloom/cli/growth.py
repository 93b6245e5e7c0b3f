"""``patternloom growth``."""

from pathlib import Path
from typing import Any

import click
import numpy as np

import patternloom as pl

from .._choices import chosen
from .._errors import retold
from ..growth import OUTLINES, PRESETS, Bias, Tree
from . import _controls as controls
from . import _files
from . import _options as options
from ._command import Failure, Group, report
from ._recipes import is_of_first_format

_USUAL_NODES = 6000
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
_OF_THE_ROOM = (
    *("outline", "mask", "text", "obstacle", "obstacle_text", "font", "spacing", "width"),
    *("figure", "motif_scale"),
)
#: The options that each excludes.
_RIVALS = {
    "outline": ("mask", "text", "spacing"),
    "mask": ("text",),
    "obstacle": ("obstacle_text",),
}

plant_options = options.together(
    click.option(
        "--preset",
        type=click.Choice([*PRESETS, "none"]),
        help="A set of rules.  [default: tree; in a room, none, or veins for the leaf]",
    ),
    click.option(
        "--nodes",
        type=controls.whole(100, 30_000, options.BIG),
        help="How large it grows.  [default: 6000, or until a room is full]",
    ),
    *(click.option(f"--{n.replace('_', '-')}", type=float, help=t) for n, t in _PARAMETERS.items()),
    click.option("--max-order", type=int, help="The highest branch order."),
    click.option(
        "--bias",
        type=controls.real(-1, 1),
        help="An upward pull on growth and branching, from -1 to 1.",
    ),
    click.option(
        "--root",
        type=options.NUMBERS,
        multiple=True,
        metavar="X,Y[,HEADING]",
        help="In steps, with y up from a picture's bottom left. Give it once for each root.",
    ),
    click.option(
        "--outline",
        type=click.Choice(list(OUTLINES)),
        help="A built-in room, which is a shape to grow in.",
    ),
    click.option(
        "--mask", type=options.INPUT, help="A picture or SVG file whose figure is the room."
    ),
    click.option("--text", help="A line of text whose letters are the room."),
    click.option("--obstacle", type=options.INPUT, help="A drawing to grow around."),
    click.option("--obstacle-text", help="A line of text to grow around."),
    click.option("--font", type=options.INPUT, help="A .ttf or .otf file.  [default: Vera Bold]"),
    click.option("--portrait", type=options.INPUT, help="A photograph to grow a likeness of."),
    options.drawing,
    click.option(
        "--spacing", type=options.INPUT, help="A picture: growth is dense where it is dark."
    ),
    options.reading("depth"),
    click.option(
        "--width",
        type=controls.real(40, 400, 1),
        help="The steps across the room; wider is finer.  [default: one that suits it]",
    ),
    click.option("--loops", is_flag=True, help="Join tips to branches, as a leaf's veins close."),
    click.option("--framed", is_flag=True, help="Draw or cut the room's edge too."),
    options.seed,
    options.palette,
    options.zoom,
)


def _figure(file: Path | None, text: str | None, margin: float, read: dict[str, Any]) -> Any:
    """A drawing or some lettering as a mask."""
    if text is not None:
        return pl.lettering(text, font=read["font"], margin=margin)
    return (
        _files.load_drawing(file, read["figure"], read["motif_scale"]).cells > 0 if file else None
    )


def _room(given: dict[str, Any]) -> dict[str, Any]:
    """Remove the options of the room from a command's arguments, and give them as `grow`'s."""
    for one, others in _RIVALS.items():
        for other in others if given[one] is not None else ():
            if given[other] is not None:
                raise Failure(f"--{one} does not go with --{other.replace('_', '-')}")
    if given["font"] and given["text"] is None and given["obstacle_text"] is None:
        raise Failure("--font needs --text or --obstacle-text")
    own = {name: given.pop(name) for name in _OF_THE_ROOM}
    outline, file, width = own["outline"], own["mask"], own["width"]
    room = {
        "mask": _figure(file, own["text"], 0, own),
        "obstacle_mask": _figure(own["obstacle"], own["obstacle_text"], 0.15, own),
        "spacing": own["spacing"] and _grey(own["spacing"]),
        "outline": outline,
    }
    if all(value is None for value in room.values()):
        if width is not None:
            raise Failure("--width needs a room, such as an --outline, --mask or --spacing")
        return {"width": 100.0}
    how, usual = options.how_to_lay(), None
    if outline and room["obstacle_mask"] is None:
        usual = float(np.ptp(OUTLINES[outline][:, 0]))
    elif how.keys() & {"cut", "stencil"} or is_of_first_format():
        usual = 100.0  # Finer branches would merge at the least width that can be cut.
    elif own["text"] or (file and file.suffix.lower() in (".svg", ".svgz")):
        usual = pl.growth.room_width(room["mask"])
    return room | {"width": width if usual is None else chosen("width", width, usual)}


def _grey(path: Path) -> Any:
    return pl.load_picture(path, grey=True, to_bits=8, **options.how_to_read(*options.OF_PICTURES))


def _portrait(photo: Path, width: float | None, loops: bool, seed: int, **others: Any) -> Tree:
    for name, value in others.items():
        if value is not None and value is not False and value not in ((), "auto"):
            raise Failure(f"--portrait does not go with --{name.replace('_', '-')}")
    return pl.growth.portrait(_grey(photo), width=width, loops=loops, rng=seed)


def _grow(portrait: Path | None, **given: Any) -> Tree:
    return _portrait(portrait, **given) if portrait else _in_room(_room(given), **given)


def _in_room(
    room: dict[str, Any],
    preset: str | None,
    nodes: int | None,
    bias: float | None,
    root: tuple[tuple[float, ...], ...],
    loops: bool,
    framed: bool,
    seed: int,
    **parameters: Any,
) -> Tree:
    has_room = "mask" in room
    is_leaf = room.get("outline") == "leaf" and room["obstacle_mask"] is None
    usual = "veins" if is_leaf else "none" if has_room or root else "tree"
    rules = PRESETS.get(chosen("preset", preset, usual), pl.growth.Rules())
    changed = {
        name: chosen(name, value, getattr(rules, name)) for name, value in parameters.items()
    }
    if bias is not None:
        with retold(names={"strength": "bias"}):
            changed |= dict.fromkeys(("growth_bias", "branch_bias"), Bias(bias))
    return pl.growth.grow(
        chosen("nodes", nodes, None if has_room else _USUAL_NODES),
        rules=rules.replace(**changed),
        roots=[(*place, 90) if len(place) == 2 else place for place in root] or None,
        loops=loops,
        framed=framed,
        rng=seed,
        **room,
    )


@click.group(cls=Group)
def growth() -> None:
    """Grow branching patterns, freely or inside a shape, which is called a room."""


@growth.command()
@plant_options
@options.width_mm
@options.tree_on_a_page
@options.title
@options.as_json
@options.output((*controls.ON_A_PAGE, ".swc"), "A .png, .svg, .pdf, .dxf or .swc file.")
def grow(as_json: bool, output: Path, **given: Any) -> None:
    """Grow a pattern, and draw it."""
    look = {name: given.pop(name) for name in ("palette", "scale", "width_mm", "title")}
    tree = _grow(**given)
    found = {"nodes": len(tree), "length": tree.length, "iterations": tree.births[-1]}
    if not _files.is_on_a_page(output):
        pl.save(output, tree, **look)
    elif (layout := _files.save_on_a_page(output, tree, **look)).kind != "drawing":
        found |= {"drawn_mm": layout.drawn_mm, "travel_mm": layout.travel_mm}
    if as_json:
        report(found, True)


@growth.command()
@plant_options
@options.fps(12.5)
@options.output(controls.ANIMATION, "A .gif, .png or .apng file.")
def animate(palette: Any, scale: int, fps: float, output: Path, **given: Any) -> None:
    """Show a pattern growing."""
    pl.save_animation(output, _grow(**given), fps=fps, scale=scale, palette=palette)
