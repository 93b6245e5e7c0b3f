"""Looping animations, as APNG and GIF."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING

from .. import _scalars
from .._drawing.images import encode as encode_image
from .._errors import BadValueError
from . import _pictures, _png

if TYPE_CHECKING:
    from PIL.Image import Image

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


def encode(frames: Iterable["Image"], delay: Fraction, suffix: str) -> bytes:
    """Indexed images of one size and palette."""
    if suffix != ".gif":
        return _png.animated([encode_image(frame, "PNG") for frame in frames], delay)
    rest = iter(frames)
    first = next(rest)
    _pictures.require_fit(suffix, first.size)
    timing = {"duration": int(1000 * delay), "loop": 0}
    return encode_image(first, "GIF", save_all=True, append_images=rest, optimize=False, **timing)
