"""Exact division with remainder, and the digit sets that make it possible."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from .. import _scalars
from .._errors import Argument, BadValueError, quote
from .._objects import Cached
from .._records import Point, System
from ._gaussian import Gaussian, Number, gaussian

RINGS = ("integers", "gaussian")
MOST_DIGITS = 1 << 20
#: The largest part of a number or digit that the compiled division takes.
LARGEST = 1 << 60


def by_size(z: Point) -> tuple[int, int, int]:
    """A key that puts numbers in order of norm, and positive parts first."""
    return z[0] * z[0] + z[1] * z[1], -z[0], -z[1]


class Divider:
    """A base with a checked, complete set of digits."""

    def __init__(self, base: Number, digits: Iterable[Number] | None, ring: str | None) -> None:
        self.base = gaussian("base", base)
        self.norm = self.base.norm
        if self.norm < 2:
            raise BadValueError("base", f"must have an absolute value above 1, not {self.base}")
        given = None
        if digits is not None:
            given = [
                gaussian("each of `digits`", d)
                for d in _scalars.items("digits", digits, 1, MOST_DIGITS)
            ]

        is_real = not any(z.imag for z in [self.base, *(given or [])])
        if ring is None:
            ring = "integers" if is_real and len(given or []) != self.norm else "gaussian"
        self.is_gaussian = _scalars.choice("ring", ring, RINGS) == "gaussian"
        if not (self.is_gaussian or is_real):
            raise BadValueError("ring", "is 'integers', but the base or a digit is not real")
        self.classes = self.norm if self.is_gaussian else abs(self.base.real)
        if self.classes > MOST_DIGITS:
            raise BadValueError(
                "base",
                f"{quote(self.base)} needs {quote(self.classes)} digits, "
                f"and the limit is {MOST_DIGITS:,}",
            )
        self.digits = tuple(given or (Gaussian(*z) for z in self._default_digits()))
        self._places = self._index_digits()

    def residue(self, z: Point) -> Point:
        """The same for all numbers of one class, since z/m = z·conj(m)/|m|²."""
        (x, y), a, b = z, self.base.real, self.base.imag
        return (x * a + y * b) % self.norm, (y * a - x * b) % self.norm

    def divide_to_place(self, z: Point) -> tuple[Point, int]:
        """The quotient, and the place of the digit among `digits`."""
        digit = self.digits[place := self._places[self.residue(z)]]
        x, y, a, b = z[0] - digit.real, z[1] - digit.imag, self.base.real, self.base.imag
        return ((x * a + y * b) // self.norm, (y * a - x * b) // self.norm), place

    def divide(self, z: Point) -> tuple[Point, Gaussian]:
        """The quotient and the digit."""
        quotient, place = self.divide_to_place(z)
        return quotient, self.digits[place]

    def number(self, name: str, value: Number) -> Gaussian:
        """An argument that must belong to the ring."""
        z = gaussian(name, value)
        if z.imag and not self.is_gaussian:
            raise BadValueError(
                name,
                f"is {quote(z)}, but the ring is 'integers'; see ",
                Argument("ring", "gaussian"),
            )
        return z

    def least_residues(self) -> Iterator[Point]:
        """The smallest member of each class, smallest first."""
        reach = math.isqrt(self.norm // 2) + 1
        span = range(-reach, reach + 1)
        seen = set()
        for z in sorted(
            ((x, y) for x in span for y in (span if self.is_gaussian else [0])), key=by_size
        ):
            if (residue := self.residue(z)) not in seen:
                seen.add(residue)
                yield z

    @Cached
    def largest_digit(self) -> int:
        """The largest part of any digit."""
        return max(digit._size for digit in self.digits)

    @Cached
    def radius(self) -> float:
        """Every orbit enters the disc of this radius, and stays in it."""
        if self.largest_digit > 10**300:
            return math.inf
        return max(map(abs, self.digits)) / (abs(self.base) - 1)

    @Cached
    def compiled(self) -> System:
        """The system as the kernels take it. No digit may be past `LARGEST`."""
        digits = np.array([digit._point for digit in self.digits], np.int64)
        return System(self.base._point, digits, self.is_gaussian)

    def _default_digits(self) -> Iterable[Point]:
        if not self.is_gaussian or math.gcd(*self.base._point) == 1:
            return ((x, 0) for x in range(self.classes))
        return self.least_residues()

    def _index_digits(self) -> dict[Point, int]:
        places: dict[Point, int] = {}
        for place, digit in enumerate(self.digits):
            earlier = places.setdefault(self.residue(digit._point), place)
            if earlier != place:
                raise BadValueError(
                    "digits",
                    f"{quote(self.digits[earlier])} and {quote(digit)} are congruent modulo "
                    f"{self.base}; a number system has just one digit from each class",
                )
        if len(places) < self.classes:
            missing = next(z for z in self.least_residues() if self.residue(z) not in places)
            raise BadValueError(
                "digits",
                f"has nothing congruent to {Gaussian(*missing)} modulo {self.base}; "
                f"there must be {self.classes:,} digits, one from each class",
            )
        return places
