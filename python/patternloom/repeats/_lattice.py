"""The lattice of a width and a shift, which (shift, 1) and (width, 0) generate."""

import heapq
import math
from typing import NamedTuple


class Vector(NamedTuple):
    """A move in the plane, with its parts in the paper's order.

    Attributes
    ----------
    right : int
        The cells to the right; negative for a move to the left.
    down : int
        The lines down; negative for a move up.
    """

    right: int
    down: int


def _norm(vector: tuple[int, int]) -> int:
    return vector[0] ** 2 + vector[1] ** 2


def _downward(right: int, down: int) -> Vector:
    return Vector(right, down) if (down, right) > (0, 0) else Vector(-right, -down)


def shortest_vectors(width: int, shift: int) -> tuple[Vector, Vector, Vector]:
    """The three shortest vectors of which no two are parallel, by Lagrange–Gauss reduction."""
    a, b = (width, 0), (shift, 1)
    while True:
        a, b = sorted((a, b), key=_norm)
        times = (2 * (a[0] * b[0] + a[1] * b[1]) + _norm(a)) // (2 * _norm(a))
        if _norm(reduced := (b[0] - times * a[0], b[1] - times * a[1])) >= _norm(b):
            break
        b = reduced
    found = (_downward(*v) for v in (a, b, (a[0] + b[0], a[1] + b[1]), (a[0] - b[0], a[1] - b[1])))
    first, second, third, _ = sorted(found, key=lambda v: (_norm(v), v.down, v.right))
    return first, second, third


def regularity_squared(width: int, shift: int) -> float:
    """The paper's L², as one division of integers, which every platform rounds alike."""
    first, second, third = map(_norm, shortest_vectors(width, shift))
    return first * first / (second * third)


def from_basis(first: tuple[int, int], second: tuple[int, int]) -> tuple[int, int] | None:
    """The width and shift of the lattice of two vectors, if it has a point on every line."""
    (x1, y1), (x2, y2) = first, second
    width = abs(x1 * y2 - x2 * y1)
    if not width or math.gcd(y1, y2) != 1:
        return None
    a = pow(y1, -1, abs(y2)) if y2 else y1
    b = (1 - a * y1) // y2 if y2 else 0
    return width, (a * x1 + b * x2) % width


def congruent_shifts(width: int, shift: int) -> tuple[int, ...]:
    """The shifts whose lattices are this one mirrored, or turned by a right angle."""
    turned = pow(shift, -1, width) if math.gcd(shift, width) == 1 else shift
    return tuple(sorted({each % width for each in (shift, -shift, turned, -turned)}))


def unit(width: int, shift: int) -> list[tuple[int, int]]:
    """A (row, col) for each position of the row: a connected patch, grown nearest cell first."""
    cells: dict[int, tuple[int, int]] = {}
    frontier = [(0, 0, 0)]
    while len(cells) < width:
        _, t, i = heapq.heappop(frontier)
        if cells.setdefault((i - t * shift) % width, (t, i)) != (t, i):
            continue
        for near in ((t, i + 1), (t + 1, i), (t, i - 1), (t - 1, i)):
            if (near[1] - near[0] * shift) % width not in cells:
                heapq.heappush(frontier, (_norm(near), *near))
    return [cells[position] for position in range(width)]
