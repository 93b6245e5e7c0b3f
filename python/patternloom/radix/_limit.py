"""The limit set, drawn as the sums of its first digits."""

import math
from typing import NamedTuple

import numpy as np

from .._shared import arrays
from .._shared.arrays import Grid
from .._shared.errors import BadValueError
from .._shared.sorting import unique_rows
from ._division import Divider
from ._rasters import require_drawable
from ._stamp import Points, stamp


class Drawing(NamedTuple):
    """A raster, and the part of the plane that it shows."""

    cells: Grid
    extent: tuple[float, float, float, float]  #: The left, right, bottom and top edges.


def _terms(divider: Divider, position: int) -> Points:
    """What each digit adds at a position after the point, less what the first digit adds."""
    digits = divider.ring.to_complex((np.array(divider.digits) - divider.digits[0]).T)
    terms: Points = -digits * divider.m**-position
    return terms


def _thin(points: Points, pitch: float) -> Points:
    """Thin a cloud of points to one from each square of side `pitch`."""
    squares = np.rint(points / pitch)
    return points[unique_rows(squares.real.astype(np.int64), squares.imag.astype(np.int64))[0]]


def _terms_and_bounds(divider: Divider) -> tuple[list[Points], complex, complex]:
    """The `_terms` of each position that matters, and two corners of a box about their sums."""
    terms = [_terms(divider, k) for k in range(1, 2 + int(25 / math.log(abs(divider.m))))]
    # The farthest point in a direction is the sum of the farthest terms.
    low, high = (sum((complex(f(t.real), f(t.imag)) for t in terms), 0j) for f in (np.min, np.max))
    return terms, low, high


def fit_view(divider: Divider, shape: tuple[int, int]) -> tuple[complex, float]:
    """The middle of the limit set's sums, and the pixel size that fits them with a thin margin."""
    _, low, high = _terms_and_bounds(divider)
    return (low + high) / 2, 1.04 * max((high - low).real / shape[1], (high - low).imag / shape[0])


def draw(divider: Divider, shape: tuple[int, int], by_digit: bool) -> Drawing:
    """Draw the whole limit set, as large as fits with a thin margin."""
    require_drawable(divider)
    if by_digit and divider.classes > 255:
        raise BadValueError(
            "by_digit", f"needs at most 255 digits, and there are {divider.classes:,}"
        )
    (rows, cols), size = shape, abs(divider.m)
    arrays.check_size("shape", rows * cols, most=1 << 28)
    (terms, low, high), (middle, pixel) = _terms_and_bounds(divider), fit_view(divider, shape)
    corner = middle + complex(-cols, rows) * pixel / 2

    # The set is a copy of itself, shrunk to a speck of some pixels, at each of a list of places.
    # The speck is built from its finest digits up, and thinned to several points for each pixel.
    def spread(position: int) -> float:
        return abs(high - low) / pixel * size**-position

    coarse = next(k for k in range(1, len(terms) + 1) if spread(k) <= max(spread(0) ** 0.5, 48))
    speck = np.zeros(1, complex)
    for k in reversed(range(coarse, len(terms))):
        if spread(k) > 0.05:
            arrays.check_size("`shape` × the digits", len(speck) * divider.classes, 64)
            speck = _thin((speck[:, None] + terms[k]).ravel(), pixel * min(spread(k) / 20, 0.35))
    speck, places = (speck - corner) / pixel, np.zeros(1, complex)
    for k in range(coarse):
        places = (places[:, None] + terms[k] / pixel).ravel()

    # The margin keeps every point within the raster. Rows run downward, hence the conjugates.
    layers = places.conj().reshape(divider.classes if by_digit else 1, -1)
    cells = stamp(shape, speck.conj(), layers)
    corner -= divider.ring.to_complex(divider.digits[0]) / (divider.m - 1)
    extent = (corner.real, corner.real + cols * pixel, corner.imag - rows * pixel, corner.imag)
    return Drawing(cells, extent)
