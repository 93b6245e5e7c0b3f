"""The rings Z[w], in which w² = a·w + b and w is not real. A number x + y·w is the point (x, y)."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from .._shared import scalars
from .._shared.errors import BadValueError, quote
from .._shared.records import Point

MAX_NORM = 1000


class Ring(NamedTuple):
    """A ring Z[w] with w² = a·w + b. Its arithmetic takes ints, fractions and arrays alike."""

    a: int
    b: int
    #: False for the integers, which are taken as the real numbers among the Gaussian ones.
    is_planar: bool = True

    def __str__(self) -> str:
        equation = f"w^2={['', 'w', '-w'][self.a]}{self.b}"
        return next((name for name, ring in NAMED.items() if ring == self), equation)

    @property
    def is_square(self) -> bool:
        """Whether w is i, so that a raster of parts is in true geometry."""
        return (self.a, self.b) == (0, -1)

    @property
    def w(self) -> complex:
        """The generator w: the root of w² = a·w + b that is above the real axis."""
        return complex(self.a, math.sqrt(-(self.a**2) - 4 * self.b)) / 2

    def times(self, one: tuple[Any, Any], other: tuple[Any, Any]) -> tuple[Any, Any]:
        """The product of two numbers."""
        (x, y), (u, v) = one, other
        return x * u + y * (self.b * v), x * v + y * (u + self.a * v)

    def power(self, z: Point, exponent: int) -> Point:
        """A number to a power of 0 or more, by repeated squaring."""
        power = (1, 0)
        for bit in f"{exponent:b}":
            power = self.times(self.times(power, power), z if bit == "1" else (1, 0))
        return power

    def conjugate(self, z: tuple[Any, Any]) -> tuple[Any, Any]:
        """The mirror image in the real axis. That of w is a − w."""
        return z[0] + self.a * z[1], -z[1]

    def norm(self, z: tuple[Any, Any]) -> Any:
        """The square of the absolute value."""
        return z[0] * (z[0] + self.a * z[1]) - self.b * z[1] * z[1]

    def dot(self, one: Point, other: Point) -> int:
        """Twice the scalar product of two numbers, as vectors."""
        x, y = self.times(one, self.conjugate(other))
        return int(2 * x + self.a * y)

    def exact_quotient(self, z: Point, divisor: Point) -> Point | None:
        """The quotient of two numbers, or None if it is not in the ring."""
        norm, (x, y) = self.norm(divisor), self.times(z, self.conjugate(divisor))
        return None if x % norm or y % norm else (x // norm, y // norm)

    def to_complex(self, z: tuple[Any, Any]) -> Any:
        """The position of a number in the complex plane."""
        return z[0] + z[1] * self.w

    def from_complex(self, place: Any) -> tuple[Any, Any]:
        """The parts x and y of a position in the complex plane, in floating point."""
        y = place.imag / self.w.imag
        return place.real - y * self.w.real, y

    def reach(self, radius: float) -> tuple[float, float]:
        """The largest parts of any number within a disc about zero."""
        return radius * abs(self.w) / self.w.imag, radius / self.w.imag * self.is_planar

    def points_near(self, radius: float) -> Iterator[Point]:
        """The numbers in a box about the disc of this radius about zero."""
        across, up = (int(side + 1e-9) for side in self.reach(radius))
        return ((x, y) for x in range(-across, across + 1) for y in range(-up, up + 1))

    def sort_key(self, z: Point) -> tuple[int, int, int]:
        """A key that puts numbers in order of norm, and positive parts first."""
        return self.norm(z), -z[0], -z[1]

    def scale_limit(self, gaussian: int) -> int:
        """Scale a limit on the parts of Gaussian integers, so that it is as safe in this ring."""
        return gaussian if self.is_square else gaussian >> ((-self.b).bit_length() - 1) // 2 + 2


GAUSSIAN, INTEGERS = Ring(0, -1), Ring(0, -1, is_planar=False)
NAMED = {"integers": INTEGERS, "gaussian": GAUSSIAN, "eisenstein": Ring(1, -1)}
_EQUATION = re.compile(r"w(?:\^2|\*\*2|²)=(?:([+-]?[0-9]{0,9})\*?w)?([+-]?[0-9]{1,9})")


def check_ring(given: object) -> Ring:
    """Check the argument `ring`: a name, or an equation such as ``"w^2=w-2"``."""
    if isinstance(given, Ring):
        return given
    text = "".join(scalars.instance("ring", given, str).lower().replace("−", "-").split())
    if text in NAMED:
        return NAMED[text]
    if not (found := _EQUATION.fullmatch(text)):
        kinds = f"{', '.join(map(repr, NAMED))}, or an equation such as 'w^2=w-2'"
        raise BadValueError("ring", f"must be {kinds}, not {quote(given)}")
    a = 0 if found[1] is None else int(found[1] if found[1].strip("+-") else found[1] + "1")
    b, half = int(found[2]), int(a / 2)
    if a * a + 4 * b >= 0:
        raise BadValueError("ring", f"is {quote(given)}, whose w is real, and so makes no lattice")
    if half:
        same = Ring(a - 2 * half, b + half * (a - half))
        problem = f"must have a w whose real part is 0 or ±1/2; with w{-half:+} as w, it is "
        raise BadValueError("ring", f"{problem}{quote(str(same))}")
    if -b > MAX_NORM:
        raise BadValueError("ring", f"must have a w whose norm is at most {MAX_NORM:,}")
    return Ring(a, b)
