"""Number systems, one division at a time."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._shared.records import Point, Query, System


def _multiply(system: System, one: Point, other: Point) -> Point:
    (x, y), (u, v), (a, b) = one, other, system.square
    return x * u + b * y * v, x * v + y * u + a * y * v


def _divider(system: System) -> Callable[[Point], tuple[Point, int]]:
    """A function that gives a number's quotient, and the index of its digit."""
    (x, y), digits = system.base, system.digits.tolist()
    conjugate = x + system.square[0] * y, -y
    norm = _multiply(system, system.base, conjugate)[0]

    def residue(z: Point) -> Point:
        # z/m is z·conj(m)/|m|², so congruent numbers agree in z·conj(m) modulo |m|².
        x, y = _multiply(system, z, conjugate)
        return x % norm, y % norm

    indices = {residue(digit): index for index, digit in enumerate(digits)}

    def divide(z: Point) -> tuple[Point, int]:
        index = indices[residue(z)]
        x, y = _multiply(system, (z[0] - digits[index][0], z[1] - digits[index][1]), conjugate)
        return (x // norm, y // norm), index

    return divide


def _window(rows: int, cols: int, centre: Point = (0, 0)) -> list[Point]:
    """The numbers of a window in reading order, with +w up."""
    left, top = centre[0] - cols // 2, centre[1] + rows // 2
    return [(left + c, top - r) for r in range(rows) for c in range(cols)]


def divide(system: System, numbers: NDArray[np.int64], digits: NDArray[np.uint32]) -> None:
    """Divide each number in place, once for each column of `digits`, which gets their indices."""
    quotient = _divider(system)
    for index, z in enumerate(numbers.tolist()):
        for position in range(digits.shape[1]):
            z, digits[index, position] = quotient(z)
        numbers[index] = z


def label_cycles(system: System, labels: NDArray[np.uint32]) -> None:
    """Number the cycles in a window about zero from 1, by their first point. The rest is 0."""
    quotient, window = _divider(system), _window(*labels.shape)
    # Only the points of cycles survive being mapped for ever.
    survivors = set(window)
    while (images := {quotient(z)[0] for z in survivors} & survivors) != survivors:
        survivors = images
    found: dict[Point, int] = {}
    cycles = 0
    for z in window:
        if z in survivors and z not in found:
            cycles += 1
            while z not in found:
                found[z] = cycles
                z = quotient(z)[0]
    labels.flat[:] = [found.get(z, 0) for z in window]


def survey(
    system: System, carries: list[Point], query: Query, out: NDArray[np.uint16] | NDArray[np.uint32]
) -> None:
    """Measure each number of the window whose centre is the sum of ``carries[j] * base**j``."""
    quotient, centre = _divider(system), (0, 0)
    for x, y in reversed(carries):
        u, v = _multiply(system, centre, system.base)
        centre = (u + x, v + y)
    cycle_of = {}
    if query.labels is not None:
        labelled = zip(_window(*query.labels.shape), query.labels.ravel().tolist(), strict=True)
        cycle_of = {z: label - 1 for z, label in labelled if label}

    def descend(z: Point) -> Point:
        for _ in range(query.level):
            z = quotient(z)[0]
        return z

    middle = descend(centre)

    def measure(z: Point) -> int:
        if query.measure == "digit":
            return quotient(descend(z))[1]
        if query.measure == "tile":
            (x, y), half = descend(z), query.side // 2
            return (half - (y - middle[1])) * query.side + half + (x - middle[0])
        depth = 0
        while z not in cycle_of:
            z, depth = quotient(z)[0], depth + 1
        return depth if query.measure == "depth" else int(cycle_of[z])

    rows, cols = out.shape
    out.flat[:] = [measure(z) for z in _window(rows, cols, centre)]
