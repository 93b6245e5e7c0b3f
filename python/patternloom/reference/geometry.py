"""The plane geometry of growth, in arithmetic that gives the same bits on every platform."""

import math
from collections.abc import Sequence

from .._shared.records import Position


def unit_vector(degrees: float) -> Position:
    """The unit vector at an angle, from the Taylor series about the nearest right angle."""
    quarters = math.floor(degrees / 90 + 0.5)
    x = (degrees - 90 * quarters) * (math.pi / 180)
    cos = sin = 1.0
    for n in range(14, 0, -2):
        cos = 1 - cos * (x * x) * (1 / (n * (n - 1)))
        sin = 1 - sin * (x * x) * (1 / (n * (n + 1)))
    sin *= x
    return [(cos, sin), (-sin, cos), (-cos, -sin), (sin, -cos)][quarters % 4]


def wrap_angle(degrees: float) -> float:
    """Reduce an angle to the range from -180 to 180."""
    return degrees - 360 * math.floor(degrees / 360 + 0.5)


def intersects(a: Position, b: Position, c: Position, d: Position) -> bool:
    """Whether the line segments ab and cd have a point in common."""

    def side(p: Position, q: Position, r: Position) -> float:
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    for k in (0, 1):
        if max(a[k], b[k]) < min(c[k], d[k]) or max(c[k], d[k]) < min(a[k], b[k]):
            return False
    return side(a, b, c) * side(a, b, d) <= 0 and side(c, d, a) * side(c, d, b) <= 0


def direction_to(start: Position, line: Sequence[Position]) -> Position:
    """The unit vector to the nearest point of a polyline, or zero from a point on it."""
    offsets = []
    for a, b in zip(line, [*line[1:], line[-1]], strict=True):
        ux, uy, tx, ty = b[0] - a[0], b[1] - a[1], a[0] - start[0], a[1] - start[1]
        length = ux * ux + uy * uy
        share = min(max(-(tx * ux + ty * uy) / length, 0), 1) if length > 0 else 0
        offsets.append((tx + share * ux, ty + share * uy))
    x, y = min(offsets, key=lambda offset: offset[0] * offset[0] + offset[1] * offset[1])
    distance = math.sqrt(x * x + y * y)
    return (x / distance, y / distance) if distance > 0 else (0, 0)
