"""Surveys of a window of the plane, however far from the origin."""

import math
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import Argument, BadValueError, quote
from .._shared.records import Point, Query
from .._shared.sorting import unique_rows
from . import _pieces
from ._bulk import Parts
from ._division import Divider, Number

#: The largest part of a digit.
MAX_DIGIT_PART = 1 << 40
#: The most bits in a window's centre. Its depth then fits 16 bits in any base.
MAX_BITS = 10_000
MAX_LEVEL = 30_000
#: A survey is quick because a window's quotients fill a smaller box. Division turns a window, so
#: that fails for a strip that is about this many times longer than it is wide.
_MAX_ASPECT = 64

_T = TypeVar("_T", np.uint16, np.uint32)


def require_drawable(divider: Divider) -> None:
    """Refuse digits that are too large for a raster's arithmetic."""
    if divider.largest_digit > MAX_DIGIT_PART:
        raise BadValueError("the digits", "are too large to draw: their parts may be at most 2^40")


def require_window(divider: Divider, shape: tuple[int, int]) -> None:
    """Refuse a window that the system cannot fill."""
    if shape[0] > 1 and not divider.ring.is_planar:
        raise BadValueError(
            "shape",
            "must be (1, n), a stretch of the number line, because the ring is 'integers'; "
            "for the plane, see ",
            Argument("ring", "gaussian"),
            f". It is {quote(shape)}",
        )
    require_drawable(divider)


def check_level(level: int) -> int:
    """Check the argument `level`, a number of divisions."""
    return scalars.integer("level", level, 0, MAX_LEVEL)


def survey(
    divider: Divider, shape: Shape, center: Number, query: Query, dtype: type[_T]
) -> NDArray[_T]:
    """A raster of the measure that `query` names, for each number of a window."""
    rows, cols = scalars.shape(shape)
    require_window(divider, (rows, cols))
    out = arrays.allocate("shape", (rows, cols), dtype)
    _kernels.survey(divider.compiled, _carries(divider, center), query, out)
    return out


def digit(divider: Divider, shape: Shape, center: Number, level: int) -> NDArray[np.uint32]:
    """A raster of the digit at one position."""
    (rows, cols), query = scalars.shape(shape), Query("digit", None, level)
    # The lowest digits repeat every so many cells, both ways, so one corner is enough.
    period = divider.classes ** (min(level, 6) + 1)
    if period > 32:
        return survey(divider, shape, center, query, np.uint32)
    arrays.check_size("shape", rows * cols, 8)
    require_window(divider, (rows, cols))
    small = [min(side, side % (2 * period) + 2 * period) for side in (rows, cols)]
    corner = survey(divider, (small[0], small[1]), center, query, np.uint32)[:period, :period]
    lines = np.ascontiguousarray(np.tile(corner, -(-cols // period))[:, :cols])
    return np.tile(lines, (-(-rows // period), 1))[:rows]


def _carries(divider: Divider, center: Number) -> list[Point]:
    """The centre as a few of its digits and then a quotient that fits 64 bits."""
    z, carries = divider.check_number("center", center), []
    if max(map(abs, z)).bit_length() > MAX_BITS:
        raise BadValueError("center", f"may have parts of up to {MAX_BITS:,} bits")
    while max(map(abs, z)) > 1 << 50:
        z, digit = divider.divide(z)
        carries.append(digit)
    return [*carries, z]


def tiles(divider: Divider, shape: Shape, level: int, center: Number) -> NDArray[np.uint32]:
    """A number for each tile of a window, from 0 up with none left out."""
    rows, cols = scalars.shape(shape)
    arrays.check_size("shape", rows * cols, 16)
    require_drawable(divider)
    # Two quotients differ by the numbers' distance over |m|ᵏ, give or take twice the radius.
    shrink, w = abs(divider.m) ** -level, divider.ring.w
    corner = math.hypot(cols + rows * abs(w.real), rows * w.imag) / 2
    reach = max(divider.ring.reach(corner * shrink + 2 * divider.radius * (1 - shrink) + 2))
    if reach > 32_000:
        raise BadValueError(
            "the tiles of `level`",
            f"{level} have quotients up to {reach:.3g} apart, and the limit is "
            "32,000: choose a higher level, a smaller shape or smaller digits",
        )
    carries = _carries(divider, center)
    if max(rows, cols) > _MAX_ASPECT * min(rows, cols) and len(carries) == 1:
        return _tiles_from_pieces(divider, (rows, cols), level, carries[0])
    side = 2 * int(reach) + 1
    places = survey(divider, shape, center, Query("tile", None, level, side), np.uint32)
    if side * side > 4 * places.size:
        return unique_rows(places.ravel())[1].astype(np.uint32).reshape(rows, cols)
    present = np.zeros(side * side, bool)
    present[places] = True
    return (np.cumsum(present, dtype=np.uint32) - np.uint32(1)).take(places)


def _tiles_from_pieces(
    divider: Divider, shape: tuple[int, int], level: int, centre: Point
) -> NDArray[np.uint32]:
    """Label a thin window's tiles as a survey would: by their quotients, in reading order."""
    require_window(divider, shape)
    pieces = _pieces.cut(divider, shape, level, centre)
    points = pieces.quotients
    for _ in range(pieces.level, level):
        _pieces.divide(divider, points)
    return unique_rows(-points[:, 1], points[:, 0])[1].astype(np.uint32).take(pieces.labels)


def region(divider: Divider, numbers: Parts, level: int) -> Grid:
    """A raster of the numbers of `level` digits, which are given in the order of counting."""
    if divider.classes > 255:
        raise BadValueError(
            "a region", f"is drawn with at most 255 digits, not {divider.classes:,}"
        )
    row, col = numbers.imag.max() - numbers.imag, numbers.real - numbers.real.min()
    cells = arrays.allocate("level", (int(row.max()) + 1, int(col.max()) + 1), np.uint8)
    cells.fill(0)
    row *= cells.shape[1]
    row += col
    # The top digit changes slowest, so each has one run of the numbers.
    for state, run in enumerate(row.reshape(divider.classes if level else 1, -1), 1):
        cells.reshape(-1)[run.astype(np.intp, copy=False)] = state
    return cells
