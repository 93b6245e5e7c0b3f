"""The limit set, drawn as the sums of its first digits."""

import math
from typing import NamedTuple

import numpy as np

from .. import _arrays
from .._arrays import Grid
from .._errors import BadValueError
from .._sorting import distinct
from ._division import Divider
from ._rasters import require_drawable
from ._stamp import Points, stamp


class Drawing(NamedTuple):
    """A raster, and the part of the plane that it shows."""

    cells: Grid
    extent: tuple[float, float, float, float]  #: Left, right, bottom and top.


def _terms(divider: Divider, position: int) -> Points:
    """What each digit adds at a position after the point, less what the first digit adds."""
    digits = np.array([complex(digit - divider.digits[0]) for digit in divider.digits])
    terms: Points = -digits * complex(divider.base) ** -position
    return terms


def _thinned(points: Points, pitch: float) -> Points:
    """One point from each square of a fine grid."""
    squares = np.rint(points / pitch)
    return points[distinct(squares.real.astype(np.int64), squares.imag.astype(np.int64))[0]]


def draw(divider: Divider, shape: tuple[int, int], by_digit: bool) -> Drawing:
    """The whole set, as large as fits with a thin margin."""
    require_drawable(divider)
    if by_digit and divider.classes > 255:
        raise BadValueError(
            "by_digit", f"needs at most 255 digits, and there are {divider.classes:,}"
        )
    (rows, cols), size = shape, abs(divider.base)
    _arrays.afford("shape", rows * cols, most=1 << 28)
    # The farthest point in a direction is the sum of the farthest terms.
    terms = [_terms(divider, k) for k in range(1, 2 + int(25 / math.log(size)))]
    low, high = (sum(complex(f(t.real), f(t.imag)) for t in terms) for f in (np.min, np.max))
    pixel = 1.04 * max((high - low).real / cols, (high - low).imag / rows)
    corner = (low + high) / 2 + complex(-cols, rows) * pixel / 2

    # The set is a copy of itself, shrunk to a speck of some pixels, at each of a list of places.
    # The speck is built from its finest digits up, and thinned to several points for each pixel.
    def spread(position: int) -> float:
        return abs(high - low) / pixel * size**-position

    coarse = next(k for k in range(1, len(terms) + 1) if spread(k) <= max(spread(0) ** 0.5, 48))
    speck = np.zeros(1, complex)
    for k in reversed(range(coarse, len(terms))):
        if spread(k) > 0.05:
            _arrays.afford("`shape` × the digits", len(speck) * divider.classes, 64)
            speck = _thinned((speck[:, None] + terms[k]).ravel(), pixel * min(spread(k) / 20, 0.35))
    speck, places = (speck - corner) / pixel, np.zeros(1, complex)
    for k in range(coarse):
        places = (places[:, None] + terms[k] / pixel).ravel()

    # The margin keeps every point within the raster. Rows run downward, hence the conjugates.
    layers = places.conj().reshape(divider.classes if by_digit else 1, -1)
    cells = stamp(shape, speck.conj(), layers)
    corner -= complex(divider.digits[0]) / (complex(divider.base) - 1)
    extent = (corner.real, corner.real + cols * pixel, corner.imag - rows * pixel, corner.imag)
    return Drawing(cells, extent)
