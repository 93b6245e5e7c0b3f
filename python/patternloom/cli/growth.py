"""``patternloom growth``."""

from pathlib import Path
from typing import Any

import click
import numpy as np

import patternloom as pl

from .._choices import chosen
from .._errors import retold
from ..growth import OUTLINES, PRESETS, Bias, Tree
from . import _files
from . import _options as options
from ._command import Failure, Group, report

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

plant_options = options.together(
    click.option(
        "--preset",
        type=click.Choice([*PRESETS, "none"]),
        help="[default: tree; in a room, veins for the leaf outline and else none]",
    ),
    click.option("--nodes", type=options.BIG, help="[default: 6000, or until a room is full]"),
    *(click.option(f"--{n.replace('_', '-')}", type=float, help=t) for n, t in _PARAMETERS.items()),
    click.option("--max-order", type=int, help="The highest branch order."),
    click.option(
        "--bias", type=float, help="An upward pull on growth and branching, from -1 to 1."
    ),
    click.option(
        "--root",
        type=options.NUMBERS,
        multiple=True,
        metavar="X,Y[,HEADING]",
        help="In steps, with y up from a picture's bottom left. Give it once for each root.",
    ),
    click.option("--outline", type=click.Choice(list(OUTLINES)), help="A room of this shape."),
    click.option("--mask", type=options.INPUT, help="A drawing whose figure is the room."),
    options.drawing,
    click.option(
        "--spacing", type=options.INPUT, help="A picture: growth is dense where it is dark."
    ),
    options.reading("depth"),
    click.option(
        "--width",
        type=float,
        help="Of the room, in steps; wider is finer.  [default: 100, or the outline's own]",
    ),
    options.seed,
    options.palette,
    options.zoom,
)


def _grow(
    preset: str | None,
    nodes: int | None,
    bias: float | None,
    root: tuple[tuple[float, ...], ...],
    outline: str | None,
    mask: Path | None,
    figure: str,
    motif_scale: int | None,
    spacing: Path | None,
    width: float | None,
    seed: int,
    **parameters: Any,
) -> Tree:
    has_room = bool(outline or mask or spacing)
    if outline and (mask or spacing):
        raise Failure("--outline does not go with --mask or --spacing")
    if width is not None and not has_room:
        raise Failure("--width needs an --outline, --mask or --spacing")
    usual = "veins" if outline == "leaf" else "none" if has_room or root else "tree"
    rules = PRESETS.get(chosen("preset", preset, usual), pl.growth.Rules())
    changed = {
        name: chosen(name, value, getattr(rules, name)) for name, value in parameters.items()
    }
    if bias is not None:
        with retold(names={"strength": "bias"}):
            changed |= dict.fromkeys(("growth_bias", "branch_bias"), Bias(bias))
    how = options.how_to_read(*options.OF_PICTURES)
    own_width = float(np.ptp(OUTLINES[outline][:, 0])) if outline else 100.0
    return pl.growth.grow(
        chosen("nodes", nodes, None if has_room else _USUAL_NODES),
        rules=rules.replace(**changed),
        roots=[(*place, 90) if len(place) == 2 else place for place in root] or None,
        outline=outline,
        mask=_files.load_drawing(mask, figure, motif_scale).cells > 0 if mask else None,
        spacing=pl.load_picture(spacing, grey=True, to_bits=8, **how) if spacing else None,
        width=chosen("width", width, own_width) if has_room else own_width,
        rng=seed,
    )


@click.group(cls=Group)
def growth() -> None:
    """Grow branching patterns."""


@growth.command()
@plant_options
@options.width_mm
@click.option("--pens", type=int, help="Write SVG for a plotter, with a pen for each branch order.")
@options.title
@options.as_json
@options.output("A .png, .svg or .swc file.")
def grow(as_json: bool, output: Path, **given: Any) -> None:
    """Grow a pattern, and draw it."""
    look = {name: given.pop(name) for name in ("palette", "scale", "width_mm", "pens", "title")}
    tree = _grow(**given)
    pl.save(output, tree, **look)
    if as_json:
        report({"nodes": len(tree), "length": tree.length, "iterations": tree.births[-1]}, True)


@growth.command()
@plant_options
@options.fps(12.5)
@options.output("A .gif, .png or .apng file.")
def animate(palette: Any, scale: int, fps: float, output: Path, **given: Any) -> None:
    """Show a pattern growing."""
    pl.save_animation(output, _grow(**given), fps=fps, scale=scale, palette=palette)
