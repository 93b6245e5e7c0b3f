"""Looping animations, as APNG and GIF."""

from fractions import Fraction

from .. import _scalars
from .._arrays import Grid
from .._drawing import images, png
from .._drawing.palettes import Colours
from .._errors import BadValueError
from . import _pictures
from ._disk import Data

SUFFIXES = (".png", ".apng", ".gif")


def delay_for(fps: float, suffix: str) -> Fraction:
    """The seconds for one frame, which the format must be able to hold."""
    rate = _scalars.real("fps", fps, 0.01, 1000)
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
    """A stack of grids, with each cell as a square of its colour."""
    if suffix != ".gif":
        return png.of_frames(frames, colours, scale, delay)
    _pictures.require_fit(suffix, tuple(side * scale for side in frames.shape[1:]))
    rest = (images.indexed(images.enlarge(grid, scale), colours, one_bit=False) for grid in frames)
    timing = {"duration": int(1000 * delay), "loop": 0}
    return images.encode(
        next(rest), "GIF", save_all=True, append_images=rest, optimize=False, **timing
    )
