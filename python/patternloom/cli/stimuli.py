"""``patternloom stimuli``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._choices import chosen
from .._experiments.stimuli import write_set
from ..stimuli._screen import PLACES
from . import _files
from . import _options as options
from ._command import Group

display_options = options.together(
    click.option("--pixels", default=1920, help="The screen's pixels across."),
    click.option("--width-mm", default=530.0, help="The screen's width."),
    click.option("--distance-mm", default=570.0, help="Its distance from the eye."),
)
item_options = options.together(
    click.option("--ground", help="Show the texture as a strip in this one, such as random."),
    options.shape("64"),
    click.option("--scale", default=8, help="Pixels for each check."),
    click.option("--contrast", default=1.0, help="Michelson contrast."),
    click.option("--mean", default=0.5, help="The middle level, from 0 to 1."),
    click.option("--bits", type=click.Choice(["8", "16"]), default="8", help="The depth."),
    options.seed,
)


def _display(given: dict[str, Any]) -> "pl.stimuli.Display":
    return pl.stimuli.Display(**{n: given.pop(n) for n in ("pixels", "width_mm", "distance_mm")})


@click.group(cls=Group)
def stimuli() -> None:
    """Write stimuli and stimulus sets for a vision lab.

    A TEXTURE is a glider with settings, such as 'zigzag' or 'box levels=3 weights=1,-1,1
    strength=0.8'; or coordinates, such as 'alpha=0.6 beta_h=0.2'; or 'random'.
    """


@stimuli.command()
@display_options
@click.option("--diameter", default=4.0, help="In degrees.")
@click.option("--rate", default=2.5, help="Turns a second.")
@click.option("--direction", type=click.Choice(["inward", "outward"]), default="inward")
@click.option(
    "--handedness", type=click.Choice(["anticlockwise", "clockwise"]), default="anticlockwise"
)
@click.option("--turns", default=4.0, help="How often the line goes round.")
@click.option("--duty", default=0.5, help="The share of the disc that is black.")
@click.option("--background", default=255, help="The grey level outside the disc.")
@click.option("--fps", type=float, help="Frames a second.  [default: 60, or 50 for a GIF]")
@click.option("--time", type=float, help="Write only the frame at this many seconds.")
@options.output("An animated .png or .gif, or the frames as .npy.")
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
@click.option("--size", default=20.0, help="The side of the square, in degrees.")
@click.option("--spacing", default=0.5, help="The side of a cell, in degrees.")
@click.option("--line", default=2, help="The width of a line, in pixels.")
@options.output()
def grid(output: Path, **given: Any) -> None:
    """Write the test grid that is looked at after the spiral."""
    pl.save_picture(output, pl.stimuli.line_grid(display=_display(given), **given))


@stimuli.command()
@click.argument("texture")
@click.option("--where", type=click.Choice(PLACES), help="The strip's side.  [default: top]")
@item_options
@click.option("--item", default=0, type=click.IntRange(0, 2**60), help="Its number in a set.")
@options.output()
def item(texture: str, bits: str, seed: int, output: Path, **given: Any) -> None:
    """Write one stimulus of a TEXTURE."""
    pl.save_picture(output, pl.stimulus(texture, **given, bits=int(bits), rng=seed))


@stimuli.command("set")
@click.argument("textures", nargs=-1, required=True, metavar="TEXTURE...")
@click.option("--count", default=8, type=click.IntRange(1), help="Items for each texture.")
@item_options
@options.folder()
def stimulus_set(textures: tuple[str, ...], count: int, output: Path, **given: Any) -> None:
    """Write numbered stimuli, and a manifest with the command that makes each.

    With --ground, the strip takes the four sides in turn.
    """
    # The manifest's columns are in the order in which the options were typed.
    rows = write_set(output, textures, count, given | {"bits": int(given["bits"])})
    _files.announce_set(output, len(rows))
