"""Colours for the states of a grid."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._shared import scalars
from .._shared.errors import Argument, BadValueError, quote

if TYPE_CHECKING:
    pass

Colour = str | tuple[int, int, int]
Palette = str | Sequence[Colour] | NDArray[np.uint8]
Colours = NDArray[np.uint8]

#: The stops of each named gradient, which is spread evenly over however many states there are.
RAMPS = {
    "grey": "#000000 #ffffff",
    "ink": "#ffffff #000000",
    "indigo": "#f7f2e6 #7d9cc0 #1d3461",
    "madder": "#fbf3e4 #d98e4a #8c1c13",
    "moss": "#fbf9f1 #8fae6b #23422a",
    "gold": "#14213d #9a6b3f #f6d37a",
    "ember": "#0d0b26 #3d1a66 #8f2467 #dd513a #fca50a #fcf6bd",
    "sea": "#f4f9e9 #a8dbb4 #45b3c0 #2270ae #1c2f7c #0a1238",
}
#: The categorical palette ``"tiles"``, whose colours repeat if there are more states.
TILES = (
    "#264653 #e9c46a #2a9d8f #e76f51 #f4f1de #6d597a #8ab17d #b5363d "
    "#5b8fc7 #f4a261 #3d405b #d8a7b1"
)
NAMES = (*RAMPS, "tiles")


def colours(palette: Palette | None, levels: int) -> Colours:
    """A row of red, green and blue for each of `levels` states. The default is ``"grey"``."""
    if palette is None or isinstance(palette, str):
        name = scalars.choice("palette", "grey" if palette is None else palette, NAMES)
        stops = np.array([list(bytes.fromhex(c[1:])) for c in RAMPS.get(name, TILES).split()])
        if name == "tiles":
            return stops[np.arange(levels) % len(stops)].astype(np.uint8)
        at, known = np.linspace(0, 1, levels), np.linspace(0, 1, len(stops))
        ramp = np.column_stack([np.interp(at, known, channel) for channel in stops.T])
        return np.floor(ramp + 0.5).astype(np.uint8)
    given = scalars.items("palette", palette, 1, 256)
    if len(given) < levels:
        raise BadValueError("palette", f"has {len(given)} colours, but there are {levels} states")
    return np.array([_parse_colour(colour) for colour in given[:levels]], np.uint8)


def colours_for(name: str, highest: int, levels: int | None, palette: Palette | None) -> Colours:
    """The colour table for the grid argument `name`, whose highest state is known."""
    if levels is None:
        is_named = palette is None or isinstance(palette, str)
        listed = 0 if is_named else len(scalars.items("palette", palette, 1, 256))
        levels = max(highest + 1, listed, 2)
    levels = scalars.integer("levels", levels, 2, 256)
    if highest >= levels:
        raise BadValueError(
            "levels", f"is {levels}, but ", Argument(name), f" holds the state {highest}"
        )
    return colours(palette, levels)


def yarn_colours(grid: object, highest: int, palette: Palette | None) -> Colours:
    """The yarn colours for a grid: `palette`, or else a drawing's own, or else indigo."""
    own = getattr(grid, "palette", None)
    usual = own if isinstance(own, np.ndarray) else "indigo"
    return colours_for("grid", highest, None, usual if palette is None else palette)


def _parse_colour(colour: Any) -> tuple[int, ...]:
    if not isinstance(colour, str):
        parts = scalars.items("a colour of `palette`", colour, 3, 3)
        return tuple(scalars.integer("a part of a colour of `palette`", p, 0, 255) for p in parts)
    from PIL import ImageColor

    try:
        rgb = ImageColor.getrgb(colour.strip())
    except ValueError:
        rgb = None
    if rgb is None or len(rgb) != 3 or max(rgb) > 255:
        raise BadValueError(
            "palette", f"has {quote(colour)}; a colour is written like 'navy' or '#1d3461'"
        )
    return rgb


def as_hex(colour: Colours) -> str:
    """Format one colour as ``#rrggbb``."""
    return "#" + colour.tobytes().hex()


def brightness(rgb: NDArray[Any]) -> NDArray[np.float32]:
    """Luma by ITU-R BT.601, along the last axis."""
    luma: NDArray[np.float32] = rgb @ np.array([0.299, 0.587, 0.114], np.float32)
    return luma


def gradient(first: Colours, last: Colours) -> Colours:
    """A linear gradient of 256 steps from one colour to another."""
    return np.rint(np.linspace(first.astype(float), last.astype(float), 256)).astype(np.uint8)
