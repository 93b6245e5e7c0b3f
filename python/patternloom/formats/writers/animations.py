"""Looping animations, as APNG and GIF."""

from fractions import Fraction

from ..._render import images
from ..._render.palettes import Colours
from ..._shared import scalars
from ..._shared.arrays import Grid
from ..._shared.errors import BadValueError
from .._disk import Data
from ..images import png_writer
from ..images.pillow import check_dimensions


def frame_delay(fps: float, suffix: str) -> Fraction:
    """The seconds for one frame, which the format must be able to hold."""
    rate = scalars.real("fps", fps, 0.01, 1000)
    if suffix != ".gif":
        exact = 1 / Fraction(rate)
        return exact.limit_denominator(int(65535 * min(rate, 1)))
    # Viewers slow down a GIF whose frames last under two hundredths.
    hundredths = max(round(100 / rate), 2)
    if abs(hundredths * rate - 100) > 0.1:
        raise BadValueError(
            "fps",
            f"is {rate:g}, which GIF cannot hold; use {100 / hundredths:.4g}, or save as .png",
        )
    return Fraction(hundredths, 100)


def encode(frames: Grid, colours: Colours, scale: int, delay: Fraction, suffix: str) -> Data:
    """Encode a stack of grids as APNG or GIF, with each cell as a square of its colour."""
    if suffix != ".gif":
        return png_writer.encode_frames(frames, colours, scale, delay)
    check_dimensions(suffix, tuple(side * scale for side in frames.shape[1:]))
    rest = (
        images.from_grid(images.enlarge(grid, scale), colours, one_bit=False) for grid in frames
    )
    timing = {"duration": int(1000 * delay), "loop": 0}
    return images.encode(
        next(rest), "GIF", save_all=True, append_images=rest, optimize=False, **timing
    )
