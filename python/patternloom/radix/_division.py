"""Exact division with remainder, and the digit sets that make it possible."""

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from .._shared import scalars
from .._shared.errors import Argument, BadValueError, Part, quote
from .._shared.objects import cached_property
from .._shared.records import Point, System
from . import _quadratic
from ._gaussian import Gaussian, check_gaussian
from ._quadratic import Pair, Quadratic
from ._ring import GAUSSIAN, INTEGERS, MAX_NORM, Ring, check_ring

#: A number of a ring, as it is given back, and as it may be given.
Element: TypeAlias = Gaussian | Quadratic
Number: TypeAlias = int | complex | str | tuple[int, int] | Element
#: A number with rational parts, as it may be given.
Exact: TypeAlias = float | complex | str | Fraction | Decimal | Pair | Element

MAX_DIGITS = 1 << 20
#: The largest part of a Gaussian number or digit that the compiled division takes.
_MAX_COMPILED_PART = 1 << 60


def check_integral(name: str, value: Number, ring: Ring) -> Point:
    """The parts of an argument that must be x + y·w, for whole x and y."""
    has_w = isinstance(value, Quadratic) or (isinstance(value, str) and "w" in value.lower())
    if ring.is_square and not has_w:
        return check_gaussian(name, value)._point
    x, y = _quadratic.check_exact(name, value, ring)
    if not (isinstance(x, int) and isinstance(y, int)):
        raise BadValueError(name, f"is {quote(value)}, which is not in the ring {str(ring)!r}")
    return x, y


class Divider:
    """Exact division by a base with a checked, complete set of digits, on pairs of parts."""

    def __init__(self, base: Number, digits: Iterable[Number] | None, ring: str | None) -> None:
        ring = base.ring if ring is None and isinstance(base, Quadratic) else ring
        self.ring = GAUSSIAN if ring is None else check_ring(ring)
        self.base = check_integral("base", base, self.ring)
        self.norm: int = self.ring.norm(self.base)
        if self.norm < 2:
            problem = f"must have an absolute value above 1, not {self.element(self.base)}"
            raise BadValueError("base", problem)
        given = []
        if digits is not None:
            listed = scalars.items("digits", digits, 1, MAX_DIGITS)
            given = [check_integral("each of `digits`", digit, self.ring) for digit in listed]

        is_real = not any(y for _, y in [self.base, *given])
        if ring is None and is_real and len(given) != self.norm:
            self.ring = INTEGERS
        if not (self.ring.is_planar or is_real):
            raise BadValueError("ring", "is 'integers', but the base or a digit is not real")
        self.classes = self.norm if self.ring.is_planar else abs(self.base[0])
        if self.classes > MAX_DIGITS:
            raise BadValueError(
                "base",
                f"{quote(self.element(self.base))} needs {quote(self.classes)} digits, "
                f"and the limit is {MAX_DIGITS:,}",
            )
        #: The base in the complex plane, and the largest part that the compiled division takes.
        self.m: complex = self.ring.to_complex(self.base)
        self.largest = self.ring.scale_limit(_MAX_COMPILED_PART)
        conjugate = self.ring.conjugate(self.base)
        self._adjoint = *conjugate, *self.ring.times(conjugate, (0, 1))
        self.digits = tuple(given or self._default_digits())
        self._places = self._index_digits()

    def element(self, z: Point) -> Element:
        """Wrap a pair of parts as the `Gaussian` or `Quadratic` that users get."""
        return Gaussian(*z) if self.ring.is_square else _quadratic.from_parts(z, self.ring)

    def residue(self, z: Point) -> Point:
        """A key for a number's residue class modulo the base, since z/m = z·conj(m)/|m|²."""
        (x, y), (a, b, c, d) = z, self._adjoint
        return (x * a + y * c) % self.norm, (x * b + y * d) % self.norm

    def divide_to_index(self, z: Point) -> tuple[Point, int]:
        """Divide by the base, and return the quotient and the digit's index in `digits`."""
        digit, (a, b, c, d) = self.digits[index := self._places[self.residue(z)]], self._adjoint
        x, y = z[0] - digit[0], z[1] - digit[1]
        return ((x * a + y * c) // self.norm, (x * b + y * d) // self.norm), index

    def divide(self, z: Point) -> tuple[Point, Point]:
        """Divide by the base, and return the quotient and the digit."""
        quotient, index = self.divide_to_index(z)
        return quotient, self.digits[index]

    def evaluate(self, quotient: Point, digits: Iterable[Point]) -> Point:
        """The number that has this quotient above these digits, most significant first."""
        # Neighbours are joined in pairs, as digits of the squared base, so few products are large.
        values, base = [quotient, *digits], self.base
        while len(values) > 1:
            values = [(0, 0)] * (len(values) % 2) + values
            highs = (self.ring.times(high, base) for high in values[::2])
            values = [(x + u, y + v) for (x, y), (u, v) in zip(highs, values[1::2], strict=True)]
            base = self.ring.times(base, base) if len(values) > 1 else base
        return values[0]

    def check_number(self, name: str, value: Number) -> Point:
        """Check an argument that must belong to the ring, and return its parts."""
        z = check_integral(name, value, self.ring)
        if z[1]:
            self.require_plane(name, f"is {quote(self.element(z))}")
        return z

    def require_plane(self, name: str, problem: str) -> None:
        """Refuse an operation that needs the plane, if the ring is the integers."""
        if not self.ring.is_planar:
            remedy = Argument("ring", "gaussian")
            raise BadValueError(name, f"{problem}, but the ring is 'integers'; see ", remedy)

    def least_residues(self) -> Iterator[Point]:
        """The smallest member of each class, smallest first."""
        seen = set()
        # No place is further from the lattice than half the longer diagonal of a rectangle in it.
        reach = abs(self.m) * math.hypot(1, self.ring.w.imag) / 2 + 1
        for z in sorted(self.ring.points_near(reach), key=self.ring.sort_key):
            if (residue := self.residue(z)) not in seen:
                seen.add(residue)
                yield z

    @cached_property
    def largest_digit(self) -> int:
        """The largest part of any digit."""
        return max(abs(part) for digit in self.digits for part in digit)

    @cached_property
    def radius(self) -> float:
        """The radius of a disc about zero that every orbit enters, and stays in."""
        if self.largest_digit > 10**300:
            return math.inf
        return float(max(abs(self.ring.to_complex(d)) for d in self.digits)) / (abs(self.m) - 1)

    @cached_property
    def compiled(self) -> System:
        """The system as the kernels take it. No digit may be past `largest`."""
        a, b, is_planar = self.ring
        return System(self.base, np.array(self.digits, np.int64), (a, b), is_planar)

    def _default_digits(self) -> Iterable[Point]:
        if not self.ring.is_planar or math.gcd(*self.base) == 1:
            return ((x, 0) for x in range(self.classes))
        return self.least_residues()

    def _index_digits(self) -> dict[Point, int]:
        indices: dict[Point, int] = {}
        for index, digit in enumerate(self.digits):
            earlier = indices.setdefault(self.residue(digit), index)
            if earlier != index:
                one, other, base = map(self.element, (self.digits[earlier], digit, self.base))
                raise BadValueError(
                    "digits",
                    f"{quote(one)} and {quote(other)} are congruent modulo {base}; a number system "
                    "has just one digit from each class",
                    *self._subring_hint(),
                )
        if len(indices) < self.classes:
            missing = next(z for z in self.least_residues() if self.residue(z) not in indices)
            raise BadValueError(
                "digits",
                f"has nothing congruent to {self.element(missing)} modulo {self.element(self.base)}"
                f"; there must be {self.classes:,} digits, one from each class",
            )
        return indices

    def _subring_hint(self) -> list[Part]:
        """A hint for an error message, if the digits would work in the base's own ring.

        Whole digits that are one of each class modulo the norm do.
        """
        residues = {x % self.norm for x, y in self.digits if not y}
        square = self.base[1] ** 2
        is_complete = len(residues) == len(self.digits) == self.norm
        if not (self.ring.is_square and is_complete and 1 < square <= MAX_NORM):
            return []
        which = f"numbers whose imaginary parts are multiples of {abs(self.base[1])}i"
        return [f". These work in the ring of {which}: ", Argument("ring", str(Ring(0, -square)))]
