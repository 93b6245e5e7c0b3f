"""What every reader of pictures gives."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Grid, Picture
from .._drawing.images import MOST_PIXELS
from .._errors import Argument, FileFormatError
from .._painting import rescaled


class Decoded(NamedTuple):
    """A picture, upright, with depths under 8 bits stretched to 8."""

    pixels: Picture
    #: The values as the file has them, if they could be the states of a grid.
    indices: Picture | None
    #: The colour of each index, in an indexed or shallow picture.
    palette: Grid | None
    comment: str


def require_frame(frame: int | None, frames: int) -> None:
    """Refuse a frame that a file lacks. It need not be named if it is the only one."""
    if frames == 1 and frame:
        raise FileFormatError("it has one frame, and ", Argument("frame"), f" is {frame}")
    if frames > 1 and (frame is None or frame >= frames):
        choice = Argument("frame", 0)
        raise FileFormatError(
            f"it has {frames} frames; choose one with ", choice, f" to {frames - 1}"
        )


def require_size(width: int, height: int) -> None:
    """Refuse a picture past the limit, before it is allocated."""
    if width * height > MOST_PIXELS:
        raise FileFormatError(f"it has over {MOST_PIXELS:,} pixels, which is the limit")


def upright(pixels: NDArray[Any], orientation: object) -> NDArray[Any]:
    """Undo one of the eight EXIF orientations."""
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    if orientation in (3, 4, 7, 8):
        pixels = pixels[::-1]
    return np.require(pixels, requirements=["C", "W"])


def stretch(values: Picture, peak: int) -> Picture:
    """Values up to `peak`, spread over the whole of 8 bits, or of 16 if they need more."""
    return rescaled("picture", values, peak, 255 if peak < 256 else 65535)


def with_clear_colour(pixels: Picture, matches: NDArray[np.bool_]) -> Picture:
    """Add the alpha channel for a file's one transparent colour, which some samples match."""
    alpha = ~matches.all(axis=2) * pixels.dtype.type(np.iinfo(pixels.dtype).max)
    return np.dstack([pixels, alpha])
