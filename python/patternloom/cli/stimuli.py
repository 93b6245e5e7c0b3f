"""``patternloom stimuli``."""

from typing import Any

import click
import numpy as np

import patternloom as pl

from .._experiments.stimuli import write_set
from .._shared.errors import pluralise, rename_arguments
from .._shared.log import log
from ..formats._registry import Kind
from ..stimuli._screen import SIDES
from ._framework import controls, options, types, writing
from ._framework.arguments import Arguments
from ._framework.command import Group

_screen = options.under("Screen")
display_options = options.together(
    _screen("--pixels", default=1920, help="The screen's pixels across."),
    _screen("--width-mm", default=530.0, help="The screen's width."),
    _screen("--distance-mm", default=570.0, help="Its distance from the eye."),
)
ground = click.option("--ground", help="Show the texture as a strip in this one, such as random.")
item_options = options.together(
    options.shape("64"),
    click.option("--scale", default=8, help="Pixels for each check."),
    click.option("--contrast", default=1.0, type=controls.real(0, 1), help="Michelson contrast."),
    click.option("--mean", default=0.5, help="The middle luminance, as a share of white."),
    click.option(
        "--bits", type=click.Choice(["8", "16"]), default="8", help="The bits of a pixel."
    ),
    options.seed,
    _screen("--gamma", type=float, help="The screen's gamma, which is undone.  [default: 1]"),
    _screen(
        "--luminances",
        type=types.Input(notation=r"[0-9.]+:[0-9.]"),
        help="A photometer's readings: a table of grey and luminance, or 0:0.4,128:26,255:118.",
    ),
    _screen("--dither", is_flag=True, help="Mix the nearest greys, for exact luminances."),
    *(
        _screen(name, type=kind, help=f"The screen's {what}.  [default: {usual}]")
        for name, kind, what, usual in (
            ("--pixels", int, "pixels across", 1920),
            ("--width-mm", float, "width", 530),
            ("--distance-mm", float, "distance from the eye", 570),
        )
    ),
)
_READINGS = types.Parsed(
    "--luminances",
    lambda text: [(float(a), float(b)) for a, b in (x.split(":") for x in text.split(","))],
    "0:0.4,128:26,255:118",
)


def _display(args: Arguments) -> "pl.stimuli.Display":
    own = args.pick_set("pixels", "width_mm", "distance_mm", "gamma", "luminances")
    if (table := own.get("luminances")) is not None:
        own["luminances"] = (
            _READINGS(table) if isinstance(table, str) else pl.load_luminances(table)
        )
    return pl.stimuli.Display(**own)


def _settings(args: Arguments, *more: str) -> dict[str, Any]:
    """The arguments that `item_options` stand for and some more, in the order of their typing."""
    settings = args.pick("shape", "scale", "contrast", "mean", "bits", "dither", *more)
    return settings | {"bits": int(args.bits), "display": _display(args)}


def _log_appearance(settings: dict[str, Any]) -> None:
    names = "scale", "contrast", "mean", "bits", "display", "dither"
    blank = np.zeros(settings["shape"], np.uint8)
    seen = pl.stimuli.achieved(blank, **{name: settings[name] for name in names})
    screen = "" if settings["display"]._curve_options() else " on a linear screen (see --gamma)"
    log.info(
        "The contrast is %.4g about a mean of %.4g%s. A check spans %.1f arcmin, and the width "
        "%.1f degrees, from %g mm (see --distance-mm).",
        *(seen.contrast, seen.mean, screen, 60 * seen.check_degrees, seen.degrees[1]),
        settings["display"].distance_mm,
    )


@click.group(cls=Group)
def stimuli() -> None:
    """Write stimuli and stimulus sets for a vision lab.

    A TEXTURE is a glider with settings, such as 'zigzag' or 'box levels=3 weights=1,-1,1
    strength=0.8'; or coordinates, such as 'alpha=0.6 beta_h=0.2'; or the chances of groups, such as
    'AB_1_1=0.6,0.2,0.2'; or 'random'.
    """


@stimuli.command()
@display_options
@click.option("--diameter", default=4.0, type=controls.real(1, 20, 0.5), help="In degrees.")
@click.option("--rate", default=2.5, help="Turns a second.")
@click.option(
    "--direction",
    type=click.Choice(["inward", "outward"]),
    default="inward",
    help="How the rings seem to move.",
)
@click.option(
    "--handedness",
    type=click.Choice(["anticlockwise", "clockwise"]),
    default="anticlockwise",
    help="How the line winds.",
)
@click.option(
    "--turns", default=4.0, type=controls.real(1, 12, 0.5), help="How often the line goes round."
)
@click.option(
    "--duty",
    default=0.5,
    type=controls.real(0.05, 0.95),
    help="The share of the disc that is black.",
)
@click.option("--background", default=255, help="The grey level outside the disc.")
@click.option("--fps", type=float, help="Frames a second.  [default: 60, or 50 for a GIF]")
@click.option("--time", type=controls.real(0, 1), help="Write only the frame at this many seconds.")
@options.output(
    Kind.ANIMATION, Kind.PICTURE, text="An animation, the frames as .npy, or a picture with --time."
)
def spiral(args: Arguments) -> None:
    """Write Kolers' turning spiral as a loop."""
    look = args.pick("diameter", "rate", "direction", "handedness", "turns", "duty", "background")
    stimulus, target = (
        pl.stimuli.Spiral(display=_display(args), **look),
        writing.output_format(args),
    )
    if args.time is not None:
        writing.save_picture(args, stimulus.frame(args.time))
        return
    # A GIF cannot hold the usual rate, so its own is no matter of choice.
    fps = 50.0 if target.name == "GIF" and not args.has("fps") else args.resolve("fps", 60.0)
    if target.content == "array":
        writing.save_picture(args, stimulus.frames(fps))
    else:
        writing.save_animation(args, stimulus.frames(fps), fps=fps, levels=256)


@stimuli.command()
@display_options
@click.option(
    "--size",
    default=20.0,
    type=controls.real(2, 25, 0.5),
    help="The side of the square, in degrees.",
)
@click.option(
    "--spacing", default=0.5, type=controls.real(0.2, 2), help="The side of a cell, in degrees."
)
@click.option(
    "--line", default=2, type=controls.whole(1, 6), help="The width of a line, in pixels."
)
@options.output(Kind.PICTURE)
def grid(args: Arguments) -> None:
    """Write the test grid that is looked at after the spiral."""
    lines = pl.stimuli.line_grid(display=_display(args), **args.pick("size", "spacing", "line"))
    writing.save_picture(args, lines)


@stimuli.command()
@click.argument("texture")
@click.option("--where", type=click.Choice(SIDES), help="The strip's side.  [default: top]")
@ground
@item_options
@click.option("--item", default=0, type=click.IntRange(0, 2**60), help="Its number in a set.")
@options.output(Kind.PICTURE)
def item(args: Arguments) -> None:
    """Write one stimulus of a TEXTURE."""
    settings = _settings(args, "ground", "item")
    where = args.where if args.ground is None else args.resolve("where", SIDES[0])
    writing.save_picture(args, pl.stimulus(args.texture, where=where, **settings, rng=args.seed))
    _log_appearance(settings)


@stimuli.command("set")
@click.argument("textures", nargs=-1, required=True, metavar="TEXTURE...")
@click.option("--count", default=8, type=click.IntRange(1), help="Items for each texture.")
@ground
@item_options
@options.folder()
def stimulus_set(args: Arguments) -> None:
    """Write numbered stimuli, and a manifest with the command that makes each.

    With --ground, the strip takes the four sides in turn.
    """
    settings = _settings(args, "ground", "seed")  # The manifest's columns are in their order.
    writing.announce_set(
        args.output, len(write_set(args.output, args.textures, args.count, settings))
    )
    _log_appearance(settings)


@stimuli.command()
@click.argument("rays", nargs=-1, required=True, metavar="RAY...")
@click.option("--steps", default=5, help="Equal steps of strength along each ray.")
@click.option("--repeats", default=2, help="How often each condition is shown.")
@item_options
@options.folder()
def trials(args: Arguments) -> None:
    """Write a shuffled block of trials with their masks, and trials.csv for PsychoPy.

    A RAY is the name of a coordinate, such as alpha, or the TEXTURE at its far end, such as
    alpha=-0.8. The block is balanced over ray, strength, side, and figure or ground.
    """
    settings = _settings(args, "steps", "repeats")
    with rename_arguments(rays="RAY"):
        rows = pl.save_trials(args.output, args.rays, **settings, rng=args.seed)
    log.info("Wrote trials.csv and its %s in %s", pluralise(len(rows), "trial"), args.output)
    _log_appearance(settings)
