"""``patternloom stimuli``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from . import _options as options
from . import _specs
from ._command import Group, run_all

_MOST_ITEMS = 1_000_000
_SIDES = ["top", "bottom", "left", "right"]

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
    fps = (50 if suffix == ".gif" else 60) if fps is None else fps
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
@click.option("--where", type=click.Choice(_SIDES), help="The strip's side.  [default: top]")
@item_options
@click.option("--item", default=0, type=click.IntRange(0, 2**60), help="Its number in a set.")
@options.output()
def item(
    texture: str,
    where: str | None,
    ground: str | None,
    shape: tuple[int, int],
    bits: str,
    seed: int,
    item: int,
    output: Path,
    **screen: Any,
) -> None:
    """Write one stimulus of a TEXTURE."""
    cells, levels = _specs.make(texture, shape, 2 * item, seed)
    dark, light = pl.stimuli.render([[0, 1]], bits=int(bits), **screen | {"scale": 1})[0].tolist()
    if abs((shown := (light - dark) / max(light + dark, 1)) - screen["contrast"]) > 0.05 * shown:
        raise ValueError(f"contrast is {shown:.2g} once it is rounded to {bits} bits; see --bits")
    if ground is None and where:
        raise ValueError("where needs a --ground")
    if ground is not None:
        ground = f"random levels={levels}" if ground == "random" else ground
        behind, ground_levels = _specs.make(ground, shape, 2 * item + 1, seed)
        if ground_levels != levels:
            raise ValueError(f"ground has {ground_levels} levels, and the texture has {levels}")
        cells = pl.stimuli.embed(behind, cells, where or "top")
    pl.save_picture(output, pl.stimuli.render(cells, levels=levels, bits=int(bits), **screen))


@stimuli.command("set")
@click.argument("textures", nargs=-1, required=True, metavar="TEXTURE...")
@click.option("--count", default=8, type=click.IntRange(1), help="Items for each texture.")
@item_options
@options.folder()
def write_set(textures: tuple[str, ...], count: int, output: Path, **given: Any) -> None:
    """Write numbered stimuli, and a manifest with the command that makes each.

    With --ground, the strip takes the four sides in turn.
    """
    if count * len(textures) > _MOST_ITEMS:
        raise ValueError(f"count makes over {_MOST_ITEMS:,} files, which is the limit")
    for texture in textures:  # A slip in the last must not leave half a set.
        levels = _specs.make(texture, given["shape"], 0, 0)[1]
        if (
            given["ground"]
            and given["ground"] != "random"
            and _specs.make(given["ground"], (1, 1), 0, 0)[1] != levels
        ):
            raise ValueError(f"ground must have {levels} levels, as {texture!r} has")
    given["shape"] = "x".join(map(str, given["shape"]))
    shared = [f"--{name}={value}" for name, value in given.items() if value is not None]
    jobs: list[tuple[dict[str, object], list[object]]] = []
    for number in range(count * len(textures)):
        texture, where = textures[number // count], _SIDES[number % count % 4]
        row = {"file": f"{number:06}.png", "item": number, "texture": texture}
        row |= {"where": where if given["ground"] else "", **given}
        side = [f"--where={where}"] if given["ground"] else []
        jobs.append((row, ["stimuli", "item", texture, f"--item={number}", *side, *shared]))
    run_all(output, jobs)
