"""``patternloom stimuli``."""

from pathlib import Path
from typing import Any

import click
import numpy as np

import patternloom as pl

from .._choices import chosen
from .._errors import retold
from .._experiments.stimuli import write_set
from ..stimuli._screen import PLACES
from . import _controls as controls
from . import _files
from . import _options as options
from ._command import Group, tell

display_options = options.together(
    click.option("--pixels", default=1920, help="The screen's pixels across."),
    click.option("--width-mm", default=530.0, help="The screen's width."),
    click.option("--distance-mm", default=570.0, help="Its distance from the eye."),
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
    click.option("--gamma", type=float, help="The screen's gamma, which is undone.  [default: 1]"),
    click.option(
        "--luminances",
        type=options.Input(notation=r"[0-9.]+:[0-9.]"),
        help="A photometer's readings: a table of grey and luminance, or 0:0.4,128:26,255:118.",
    ),
    click.option("--dither", is_flag=True, help="Mix the nearest greys, for exact luminances."),
    *(
        click.option(name, type=kind, help=f"The screen's {what}.  [default: {usual}]")
        for name, kind, what, usual in (
            ("--pixels", int, "pixels across", 1920),
            ("--width-mm", float, "width", 530),
            ("--distance-mm", float, "distance from the eye", 570),
        )
    ),
)
_READINGS = options.Parsed(
    "--luminances",
    lambda text: [(float(a), float(b)) for a, b in (x.split(":") for x in text.split(","))],
    "0:0.4,128:26,255:118",
)


def _display(given: dict[str, Any]) -> "pl.stimuli.Display":
    names = "pixels", "width_mm", "distance_mm", "gamma", "luminances"
    own = {name: value for name in names if (value := given.pop(name, None)) is not None}
    if (table := own.get("luminances")) is not None:
        own["luminances"] = (pl.load_luminances if isinstance(table, Path) else _READINGS)(table)
    return pl.stimuli.Display(**own)


def _settings(given: dict[str, Any]) -> dict[str, Any]:
    """The arguments that `item_options` stand for, in the order in which they were typed."""
    display = _display(given)
    return given | {"bits": int(given["bits"]), "display": display}


def _tell_what_is_seen(settings: dict[str, Any]) -> None:
    names = "scale", "contrast", "mean", "bits", "display", "dither"
    blank = np.zeros(settings["shape"], np.uint8)
    seen = pl.stimuli.achieved(blank, **{name: settings[name] for name in names})
    screen = "" if settings["display"]._curve_as_options() else " on a linear screen (see --gamma)"
    tell(
        f"The contrast is {seen.contrast:.4g} about a mean of {seen.mean:.4g}{screen}. A check "
        f"spans {60 * seen.check_degrees:.1f} arcmin, and the width {seen.degrees[1]:.1f} degrees, "
        f"from {settings['display'].distance_mm:g} mm (see --distance-mm)."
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
    (*controls.ANIMATION, *controls.PICTURE), "An animated .png or .gif, or the frames as .npy."
)
def spiral(fps: float | None, time: float | None, output: Path, **given: Any) -> None:
    """Write Kolers' turning spiral as a loop."""
    stimulus, suffix = pl.stimuli.Spiral(display=_display(given), **given), output.suffix.lower()
    # A GIF cannot hold the usual rate, so its own is no matter of choice.
    fps = 50.0 if fps is None and suffix == ".gif" else chosen("fps", fps, 60.0)
    if time is not None or suffix == ".npy":
        pl.save_picture(output, stimulus.frames(fps) if time is None else stimulus.frame(time))
    else:
        pl.save_animation(output, stimulus.frames(fps), fps=fps, levels=256)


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
@options.output(controls.PICTURE)
def grid(output: Path, **given: Any) -> None:
    """Write the test grid that is looked at after the spiral."""
    pl.save_picture(output, pl.stimuli.line_grid(display=_display(given), **given))


@stimuli.command()
@click.argument("texture")
@click.option("--where", type=click.Choice(PLACES), help="The strip's side.  [default: top]")
@ground
@item_options
@click.option("--item", default=0, type=click.IntRange(0, 2**60), help="Its number in a set.")
@options.output(controls.PICTURE)
def item(texture: str, seed: int, output: Path, **given: Any) -> None:
    """Write one stimulus of a TEXTURE."""
    settings = _settings(given)
    pl.save_picture(output, pl.stimulus(texture, **settings, rng=seed))
    _tell_what_is_seen(settings)


@stimuli.command("set")
@click.argument("textures", nargs=-1, required=True, metavar="TEXTURE...")
@click.option("--count", default=8, type=click.IntRange(1), help="Items for each texture.")
@ground
@item_options
@options.folder()
def stimulus_set(textures: tuple[str, ...], count: int, output: Path, **given: Any) -> None:
    """Write numbered stimuli, and a manifest with the command that makes each.

    With --ground, the strip takes the four sides in turn.
    """
    # The manifest's columns are in the order in which the options were typed.
    rows = write_set(output, textures, count, settings := _settings(given))
    _files.announce_set(output, len(rows))
    _tell_what_is_seen(settings)


@stimuli.command()
@click.argument("rays", nargs=-1, required=True, metavar="RAY...")
@click.option("--steps", default=5, help="Equal steps of strength along each ray.")
@click.option("--repeats", default=2, help="How often each condition is shown.")
@item_options
@options.folder()
def trials(rays: tuple[str, ...], seed: int, output: Path, **given: Any) -> None:
    """Write a shuffled block of trials with their masks, and trials.csv for PsychoPy.

    A RAY is the name of a coordinate, such as alpha, or the TEXTURE at its far end, such as
    alpha=-0.8. The block is balanced over ray, strength, side, and figure or ground.
    """
    with retold(names={"rays": "RAY"}):
        rows = pl.save_trials(output, rays, **(settings := _settings(given)), rng=seed)
    tell(f"Wrote trials.csv and its {len(rows):,} trials in {output}")
    _tell_what_is_seen(settings)
