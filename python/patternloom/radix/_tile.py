"""The tile of a system, {Σ dⱼ·m⁻ʲ}, and the lattice by which it tiles."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._shared.errors import BadValueError
from .._shared.records import Point
from ._division import Divider

#: The most links that are tried, in the graph of tiles that might touch.
MAX_LINKS = 30_000_000
_MAX_PART = 1 << 20


class Lattice(NamedTuple):
    """The points i·(a, 0) + j·(b, c). Over the integers, c is 0."""

    a: int
    b: int
    c: int


def _hermite_form(points: Iterable[Point]) -> Lattice:
    """The lattice that points span, in Hermite normal form, by Euclid's algorithm on their y."""
    a = b = c = 0
    for x, y in points:
        while y:
            times = c // y
            b, c, x, y = x, y, b - times * x, c - times * y
        a = math.gcd(a, x)
    b, c = (b, c) if c > 0 else (-b, -c)
    return Lattice(a, b % a if a else b, c)


def lattice(divider: Divider) -> Lattice:
    """The least lattice that holds the differences of digits, and that the base maps into it."""
    if divider.largest_digit > _MAX_PART:
        raise BadValueError(
            "the digits", f"are too large: their parts may be at most {_MAX_PART:,}"
        )
    steps = [(x - divider.digits[0][0], y - divider.digits[0][1]) for x, y in divider.digits]
    return _hermite_form(
        z for step in steps for z in (step, divider.ring.times(step, divider.base))
    )


def lattice_index(divider: Divider) -> int:
    """The index of the tile's lattice in a planar ring: the ring's numbers for each of its own."""
    a, _, c = lattice(divider)
    return a * c


def reduced_basis(divider: Divider) -> tuple[Point, Point]:
    """The two shortest vectors of the tile's lattice, by Gauss reduction.

    The second is anticlockwise of the first.
    """
    (a, b, c), ring = lattice(divider), divider.ring
    u, v = (a, 0), (b, c)
    while True:
        times = round(ring.dot(u, v) / ring.dot(u, u))
        if ring.norm(v := (v[0] - times * u[0], v[1] - times * u[1])) >= ring.norm(u):
            return u, v
        u, v = v, (-u[0], -u[1])


class Boundary(NamedTuple):
    """The translates that touch the tile, and how fast the number of contacts grows by level."""

    neighbours: tuple[Point, ...]
    growth: float


def boundary(divider: Divider) -> Boundary:
    """Find the tile's neighbours, and the growth rate of its boundary, from the neighbour graph.

    The tile meets its translate by v if v → m·v + (d - d′) can go on for ever within a disc.
    """
    a, b, c = lattice(divider)
    _check_links(divider.classes**2)
    # Here a complex number only holds two parts, so that they can be sorted and matched.
    ring, digits = divider.ring, np.array([complex(*digit) for digit in divider.digits])

    def size(packed: NDArray[np.complex128]) -> Any:
        return abs(ring.to_complex((packed.real, packed.imag)))

    steps, multiplicities = np.unique(digits - digits[:, None], return_counts=True)
    reach = size(steps).max() / (abs(divider.m) - 1) + 1e-9
    right, up = ring.reach(reach)
    down, across = int(up / c) if c else 0, int(right / a) + 1
    _check_links((2 * down + 1) * (2 * across + 1) * len(steps))
    j, i = np.ogrid[-down : down + 1, -across : across + 1]
    points = (i * a + j * b % a + 1j * j * c).ravel()
    points = np.sort(points[(size(points) <= reach) & (points != 0)])

    x, y = ring.times((points.real, points.imag), divider.base)
    images = ((x + 1j * y)[:, None] + steps).ravel()
    links = np.flatnonzero(size(images) <= reach)
    target = np.searchsorted(points, images[links]) % len(points)
    is_point = points[target] == images[links]
    (source, step), target = np.divmod(links[is_point], len(steps)), target[is_point]
    while not (is_live := np.isin(target, source)).all():
        source, target, step = source[is_live], target[is_live], step[is_live]

    live, source = np.unique(source, return_inverse=True)
    growth = _spectral_radius(source, np.searchsorted(live, target), multiplicities[step])
    if growth > divider.classes * (1 - 1e-7):
        raise BadValueError(
            "the tile",
            "is stretched: its translates by the lattice of its digits overlap, so it has "
            "no graph of neighbours",
        )
    return Boundary(tuple((int(z.real), int(z.imag)) for z in points[live]), growth)


def _check_links(links: int) -> None:
    if links > MAX_LINKS:
        raise BadValueError(
            "the digits",
            f"are too many or too large: finding the tile's neighbours would try "
            f"{links:,} links, and the limit is {MAX_LINKS:,}",
        )


def _spectral_radius(
    source: NDArray[np.intp], target: NDArray[np.intp], weights: NDArray[np.intp]
) -> float:
    """The largest eigenvalue of a graph in which every node has a link."""
    size = int(source.max()) + 1
    if size <= 1000:
        matrix = np.zeros((size, size))
        np.add.at(matrix, (source, target), weights)
        return float(abs(np.linalg.eigvals(matrix)).max())
    # Adding the identity makes power iteration settle, even if the graph is periodic.
    vector, estimate = np.full(size, 1 / size), 0.0
    for _ in range(10**10 // (len(source) + 10**5)):
        after = vector + np.bincount(source, weights * vector[target])
        estimate, change = float(after.sum()) - 1, abs(after / after.sum() - vector).sum()
        vector = after / after.sum()
        if change < 1e-12:
            return estimate
    raise BadValueError(
        "the digits", "are too large: the graph of the tile's neighbours does not settle"
    )
