"""The number system itself."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Shape
from ..reference.radix import Point, Query
from . import _rasters
from ._cycles import Cycles, find_cycles
from ._division import Divider
from ._gaussian import Gaussian, Number

MOST_STEPS = 1_000_000


class Expansion(NamedTuple):
    """The digits of a number, least significant first: `prefix`, then `cycle` for ever."""

    prefix: tuple[Gaussian, ...]
    cycle: tuple[Gaussian, ...]


class NumberSystem:
    """A base, with one digit from each of its residue classes."""

    def __init__(
        self, base: Number, digits: Iterable[Number] | None = None, *, ring: str | None = None
    ) -> None:
        self._divider = Divider(base, digits, ring)

    def expand(self, z: Number) -> Expansion:
        """The digits of a number."""
        seen: dict[Point, int] = {}
        digits: list[Gaussian] = []
        point = self._divider.number("z", z)._point
        while point not in seen:
            seen[point] = len(digits)
            point, digit = self._divider.divide(point)
            digits.append(digit)
        cycle = tuple(digits[seen[point] :])
        return Expansion(tuple(digits[: seen[point]]), cycle if any(cycle) else ())

    @cached_property
    def _cycles(self) -> Cycles:
        return find_cycles(self._divider)

    def cycles(self) -> tuple[tuple[Gaussian, ...], ...]:
        """Every cycle of the quotient map."""
        return self._cycles.orbits

    def depth(self, shape: Shape, *, center: Number = 0) -> NDArray[np.uint16]:
        """How many divisions bring each number of a window to a cycle."""
        query = Query("depth", self._cycles.labels)
        return _rasters.survey(self._divider, shape, center, query, np.uint16)
