"""`Decoded`, which every picture reader returns, and the checks and conversions that they share."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._render.images import MAX_PIXELS
from ..._render.lut import rescale_values
from ..._shared.arrays import Grid, Picture
from ..._shared.errors import Argument, FileFormatError, Part

#: The start of the comment in which AYAB keeps a memo for each row.
AYAB_PREFIX = "AYAB:"


class SeveralFramesError(FileFormatError):
    """A file has several frames, and none of them was chosen."""

    def __init__(self, frames: Sequence[int], *parts: Part) -> None:
        super().__init__(*parts)
        self.frames = frames


class ImageMetadata(NamedTuple):
    """What a file says about how its values are to be shown."""

    #: An ICC profile.
    profile: bytes | None = None
    #: Pixels an inch, across and down.
    dpi: tuple[float, float] | None = None
    #: PNG's other ways to describe colour, as the name and body of each chunk.
    chunks: tuple[tuple[bytes, bytes], ...] = ()

    def oriented(self, orientation: object) -> "ImageMetadata":
        """The metadata of the picture once an EXIF orientation has been applied to it."""
        is_swapped = orientation in (5, 6, 7, 8)
        return self._replace(dpi=self.dpi[::-1]) if self.dpi and is_swapped else self


class Decoded(NamedTuple):
    """A picture, upright, with any depth stretched to 8 or 16 bits."""

    pixels: Picture
    #: The values as the file has them, if they could be the states of a grid.
    indices: Picture | None = None
    #: The colour of each index, in an indexed or shallow picture.
    palette: Grid | None = None
    comment: str = ""
    #: The depth before it was stretched, if the file states one.
    bits: int | None = None
    metadata: ImageMetadata = ImageMetadata()


def as_dpi(pair: Any, inches: float = 1) -> tuple[float, float] | None:
    """Convert pixels for so many inches to dots per inch; None if missing or meaningless."""
    try:
        across, down = (float(value) / inches for value in pair)
    except (TypeError, ValueError, ZeroDivisionError):
        return None
    return (across, down) if 0.1 <= across <= 1e6 and 0.1 <= down <= 1e6 else None


def collapse_grey(colour: Picture) -> Picture:
    """Reduce red, green and blue to one channel if every pixel is grey."""
    red = colour[..., 0]
    if not (np.array_equal(red, colour[..., 1]) and np.array_equal(red, colour[..., 2])):
        return colour
    return np.ascontiguousarray(red if colour.shape[2] == 3 else colour[..., 2:])


def require_frame(frame: int | None, frames: int) -> None:
    """Refuse a frame that a file lacks. It need not be named if it is the only one."""
    if frames == 1 and frame:
        raise FileFormatError("it has one frame, and ", Argument("frame"), f" is {frame}")
    if frames > 1 and (frame is None or frame >= frames):
        problem = f"it has {frames} frames; choose one with "
        raise SeveralFramesError(range(frames), problem, Argument("frame", 0), f" to {frames - 1}")


def require_size(width: int, height: int) -> None:
    """Refuse a picture of more than `MAX_PIXELS`, before it is allocated."""
    if width * height > MAX_PIXELS:
        raise FileFormatError(f"it has over {MAX_PIXELS:,} pixels, which is the limit")


def apply_orientation(pixels: NDArray[Any], orientation: object) -> NDArray[Any]:
    """Turn a picture upright, given one of the eight EXIF orientations."""
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    if orientation in (3, 4, 7, 8):
        pixels = pixels[::-1]
    return np.require(pixels, requirements=["C", "W"])


def stretch(values: Picture, peak: int) -> Picture:
    """Rescale values up to `peak` to the whole of 8 bits, or of 16 if they need more."""
    return rescale_values("picture", values, peak, 255 if peak < 256 else 65535)


def apply_colour_key(pixels: Picture, matches: NDArray[np.bool_]) -> Picture:
    """Add the alpha channel for a file's one transparent colour, which some samples match."""
    alpha = ~matches.all(axis=2) * pixels.dtype.type(np.iinfo(pixels.dtype).max)
    return np.dstack([pixels, alpha])
