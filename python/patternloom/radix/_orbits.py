"""The orbit of one number under repeated division."""

from .._shared.errors import BadValueError
from .._shared.records import Point
from ._division import Divider

#: The most divisions in one orbit, and the most bits in a part of the number that begins it.
MAX_STEPS = 1_000_000
MAX_BITS = 14_000  # Python prints integers of up to 4,300 figures.


def trace_orbit(divider: Divider, point: Point) -> tuple[dict[Point, Point], int]:
    """Each point of an orbit with its digit, and how many come before the cycle."""
    digits: dict[Point, Point] = {}
    if max(*map(abs, point), divider.largest_digit).bit_length() > MAX_BITS:
        raise BadValueError("`z` and the digits", f"may have parts of up to {MAX_BITS:,} bits")
    most = min(MAX_STEPS, 1000 * MAX_STEPS // (divider.largest_digit.bit_length() + 1))
    while point not in digits:
        if len(digits) == most:
            raise BadValueError("z", f"has an orbit of over {most:,} numbers, which is the limit")
        quotient, digits[point] = divider.divide(point)
        point = quotient
    return digits, list(digits).index(point)
