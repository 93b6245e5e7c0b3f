"""Exact Gaussian integers, and the ways in which people write them."""

import math
import numbers
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from .._shared import scalars
from .._shared.errors import BadTypeError, BadValueError, quote
from .._shared.records import Point
from ._number import ExactNumber, complex_hash
from ._quadratic import Quadratic

_IMAGINARY = r"(?:[0-9]+\*?)?[ij]"
_SPELLINGS = [
    r"(?P<real>[+-]?[0-9]+)",
    rf"(?P<imag>[+-]?{_IMAGINARY})",
    rf"(?P<real>[+-]?[0-9]+)(?P<imag>[+-]{_IMAGINARY})",
    rf"(?P<imag>[+-]?{_IMAGINARY})(?P<real>[+-][0-9]+)",
]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Gaussian(ExactNumber):
    """A complex number whose parts are integers of any size.

    It is equal to, and hashes like, the int or complex of the same value. Its arithmetic is
    exact: a result that is not whole is a `Fraction` if it is real, and otherwise a `Quadratic`.
    One that is real can be ordered, converted and formatted as an int can.

    Attributes
    ----------
    real : int
        The real part.
    imag : int
        The imaginary part, which is 0 by default.

    Examples
    --------
    >>> z = pl.radix.Gaussian.parse("-1+i")
    >>> z**4 == -4, z + 1 == 1j
    (True, True)
    """

    real: int
    imag: int = 0

    def __post_init__(self) -> None:
        if type(self.real) is not int or type(self.imag) is not int:
            object.__setattr__(self, "real", scalars.integer("real", self.real))
            object.__setattr__(self, "imag", scalars.integer("imag", self.imag))

    @classmethod
    def parse(cls, number: "int | complex | str | tuple[int, int] | Gaussian") -> "Gaussian":
        """Read a number in any of the ways in which it is written.

        Parameters
        ----------
        number : int, complex, (real, imag), str or Gaussian
            An int, ``2+1j``, ``(2, 1)``, or text such as ``"2+i"``, ``"3i"`` or ``"2+j"``. The
            parts of a complex must be whole, and under ``2**53`` in size.

        Returns
        -------
        Gaussian
            The same number.
        """
        return check_gaussian("number", number)

    @property
    def norm(self) -> int:
        """The square of the absolute value."""
        return self.real * self.real + self.imag * self.imag

    def conjugate(self) -> "Gaussian":
        """The mirror image in the real axis.

        Returns
        -------
        Gaussian
            The number with the sign of its imaginary part changed.
        """
        return Gaussian(self.real, -self.imag)

    @property
    def _point(self) -> Point:
        return self.real, self.imag

    @property
    def _max_part(self) -> int:
        """The larger of the two parts' absolute values."""
        return max(abs(self.real), abs(self.imag))

    def _with_fractions(self, apply: Callable[[Any, Any], Any], other: object) -> Any:
        """The result of an operation that may leave the integers, in the simplest type."""
        if not isinstance(other, Gaussian | numbers.Complex):
            return NotImplemented
        x, y = (found := apply(Quadratic(*self._point, "gaussian"), other))._point
        if isinstance(x, int) and isinstance(y, int):
            return Gaussian(x, y)
        return found if y else Fraction(x)

    def __add__(self, other: "complex | Fraction | Gaussian") -> Any:
        if (z := _operand(other)) is None:
            return self._with_fractions(operator.add, other)
        return Gaussian(self.real + z.real, self.imag + z.imag)

    def __sub__(self, other: "complex | Fraction | Gaussian") -> Any:
        if (z := _operand(other)) is None:
            return self._with_fractions(operator.sub, other)
        return Gaussian(self.real - z.real, self.imag - z.imag)

    def __rsub__(self, other: complex | Fraction) -> Any:
        return (-self).__add__(other)

    def __mul__(self, other: "complex | Fraction | Gaussian") -> Any:
        if (z := _operand(other)) is None:
            return self._with_fractions(operator.mul, other)
        a, b = self.real, self.imag
        return Gaussian(a * z.real - b * z.imag, a * z.imag + b * z.real)

    def __truediv__(self, other: "complex | Fraction | Gaussian") -> Any:
        return self._with_fractions(operator.truediv, other)

    def __rtruediv__(self, other: complex | Fraction) -> Any:
        return self._with_fractions(lambda divisor, dividend: dividend / divisor, other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> "Gaussian":
        power = Gaussian(1)
        for bit in f"{scalars.integer('exponent', exponent, 0):b}":
            power = power * power * (self if bit == "1" else 1)
        return power

    def __neg__(self) -> "Gaussian":
        return Gaussian(-self.real, -self.imag)

    def __abs__(self) -> float:
        return math.hypot(self.real, self.imag)

    def __bool__(self) -> bool:
        return bool(self.real or self.imag)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Gaussian | numbers.Complex):
            return bool(self.real == other.real and self.imag == other.imag)
        return NotImplemented

    def __hash__(self) -> int:
        return complex_hash(self.real, self.imag)

    def __repr__(self) -> str:
        if not self.imag:
            return str(self.real)
        imag = {1: "+i", -1: "-i"}.get(self.imag) or f"{self.imag:+}i"
        return f"{self.real}{imag}" if self.real else imag.lstrip("+")


def _operand(value: Any) -> Gaussian | None:
    """An operand as a `Gaussian`, if it is a number with whole parts."""
    if isinstance(value, Gaussian):
        return value
    if not isinstance(value, numbers.Complex):
        return None
    parts: Any = value.real, value.imag
    if not all(isinstance(part, numbers.Rational) or math.isfinite(part) for part in parts):
        raise BadValueError("an operand", f"must be a finite number, not {quote(value)}")
    if isinstance(value, Fraction) or any(part % 1 for part in parts):
        return None
    return check_gaussian("an operand", value)


def check_gaussian(name: str, value: Any) -> Gaussian:
    """Convert the argument `name`, in any form that `Gaussian.parse` reads."""
    if isinstance(value, Gaussian):
        return value
    if isinstance(value, str):
        return _parse_text(name, value)
    if isinstance(value, tuple | list) or np.shape(value) == (2,):
        return Gaussian(*scalars.position(name, value))
    if isinstance(value, numbers.Integral):
        return Gaussian(scalars.integer(name, value))
    if not isinstance(value, numbers.Complex):
        raise BadTypeError(name, f"must be an int, 2+1j, (2, 1) or '2+i', not {quote(value)}")
    z = complex(value)
    if not (z.real.is_integer() and z.imag.is_integer()):
        raise BadValueError(name, f"must have whole parts, not {quote(value)}")
    if max(abs(z.real), abs(z.imag)) >= 2**53:
        raise BadValueError(name, f"is {z}, too large for a float to hold exactly: give two ints")
    return Gaussian(int(z.real), int(z.imag))


def _parse_text(name: str, text: str) -> Gaussian:
    tidy = re.sub(r"\s*([-+*ij])\s*", r"\1", " ".join(text.lower().replace("−", "-").split()))
    tidy = tidy[1:-1].strip() if tidy.startswith("(") and tidy.endswith(")") else tidy
    if max(map(len, re.findall("[0-9]+", tidy)), default=0) > 4300:
        raise BadValueError(name, "has a part of over 4,300 digits, which is the limit for text")
    for spelling in _SPELLINGS:
        if match := re.fullmatch(spelling, tidy):
            parts = match.groupdict()
            imag = parts.get("imag", "0").rstrip("ij*")
            return Gaussian(
                int(parts.get("real", 0)), int(imag if imag.strip("+-") else imag + "1")
            )
    raise BadValueError(
        name, f"must be written like '10', '-1+i', '3i' or '2+j', not {quote(text)}"
    )
