"""Exact numbers x + y·w, whose parts may be fractions, and the ways in which people write them."""

import math
import numbers
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from .._shared import scalars
from .._shared.errors import Argument, BadTypeError, BadValueError, quote
from ._number import ExactNumber, complex_hash
from ._ring import NAMED, Ring, check_ring

Rational: TypeAlias = int | Fraction
Pair: TypeAlias = tuple[Rational, Rational]


@dataclass(frozen=True, eq=False, repr=False, init=False)
class Quadratic(ExactNumber):
    """The exact number x + y·w, where w generates a ring.

    It adds, multiplies and divides exactly, and is equal to any other number of the same value.
    One that is real can be ordered, converted and formatted as a `Fraction` can.

    Attributes
    ----------
    x, y : int or Fraction
        Its parts.
    ring : str
        The ring of w, as in `NumberSystem`.

    Examples
    --------
    >>> w = pl.radix.Quadratic(0, 1, "eisenstein")
    >>> w**3 == -1, (2 + w).norm, 1 / (1 + w)
    (True, 7, 2/3-w/3)
    """

    x: Rational
    y: Rational
    ring: str

    def __init__(self, x: Rational, y: Rational, ring: str) -> None:
        own = check_ring(ring)._replace(is_planar=True)
        vars(self).update(
            x=_check_rational("x", x), y=_check_rational("y", y), ring=str(own), _ring=own
        )

    @property
    def _point(self) -> Any:
        return self.x, self.y

    @property
    def _max_part(self) -> Any:
        return max(map(abs, self._point))

    @property
    def _ring_record(self) -> Ring:
        ring: Ring = vars(self)["_ring"]
        return ring

    def _with(self, parts: Pair) -> "Quadratic":
        return from_parts(parts, self._ring_record)

    @property
    def real(self) -> Rational:
        """The real part, as an int or `Fraction`."""
        return _simplify(self.x + Fraction(self._ring_record.a, 2) * self.y)

    @property
    def imag(self) -> Rational | float:
        """The imaginary part, which is exact if it is rational."""
        height = _rational_imag(self._ring_record)
        return self.y and (
            self.y * self._ring_record.w.imag if height is None else _simplify(self.y * height)
        )

    @property
    def norm(self) -> Rational:
        """The square of the absolute value."""
        return _simplify(self._ring_record.norm(self._point))

    def conjugate(self) -> "Quadratic":
        """The mirror image in the real axis.

        Returns
        -------
        Quadratic
            The number with the sign of its imaginary part changed.
        """
        return self._with(self._ring_record.conjugate(self._point))

    def _operand(self, other: object) -> Pair | None:
        is_number = isinstance(other, numbers.Complex | ExactNumber)
        return check_exact("an operand", other, self._ring_record) if is_number else None

    def __add__(self, other: Any) -> "Quadratic":
        if (z := self._operand(other)) is None:
            return NotImplemented
        return self._with((self.x + z[0], self.y + z[1]))

    def __mul__(self, other: Any) -> "Quadratic":
        if (z := self._operand(other)) is None:
            return NotImplemented
        return self._with(self._ring_record.times(self._point, z))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Quadratic":
        return self._with((-self.x, -self.y))

    def __sub__(self, other: Any) -> "Quadratic":
        difference: Quadratic = -(-self + other)
        return difference

    def __rsub__(self, other: Any) -> "Quadratic":
        return (-self).__add__(other)

    def __pow__(self, exponent: int) -> "Quadratic":
        times = scalars.integer("exponent", exponent)
        base = self.conjugate() * (1 / Fraction(self.norm)) if times < 0 else self
        return self._with(self._ring_record.power(base._point, abs(times)))

    def __truediv__(self, other: Any) -> "Quadratic":
        return NotImplemented if (z := self._operand(other)) is None else self * self._with(z) ** -1

    def __rtruediv__(self, other: Any) -> "Quadratic":
        return (self**-1).__mul__(other)

    def __abs__(self) -> float:
        return abs(complex(self))

    def __bool__(self) -> bool:
        return bool(self.x or self.y)

    def _key(self) -> Pair:
        """A key for equality: the real part, and the imaginary part times its absolute value."""
        return self.real, (self.norm - self.real**2) * (-1 if self.y < 0 else 1)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Quadratic):
            return self._key() == other._key()
        if isinstance(other, ExactNumber | numbers.Complex):
            is_exact = not isinstance(self.imag, float)
            return is_exact and bool(self.real == other.real and self.imag == other.imag)
        return NotImplemented

    def __hash__(self) -> int:
        is_exact = not isinstance(self.imag, float)
        return complex_hash(self.real, self.imag) if is_exact else hash(self._key())

    def __repr__(self) -> str:
        has_i = not isinstance(self.imag, float)
        x, y = (self.real, Fraction(self.imag)) if has_i else (self.x, Fraction(self.y))
        top = {1: "+", -1: "-"}.get(y.numerator) or f"{y.numerator:+}"
        term = top + "wi"[has_i] + f"/{y.denominator}" * (y.denominator > 1)
        return f"{x}{term}" if x and y else term.lstrip("+") if y else str(x)


def from_parts(parts: Pair, ring: Ring) -> Quadratic:
    """The `Quadratic` with these parts, in a ring that is already checked."""
    return Quadratic(*parts, ring)  # type: ignore[arg-type]


def _simplify(value: Rational) -> Rational:
    return int(value) if value.denominator == 1 else value


def _check_rational(name: str, value: object) -> Rational:
    if isinstance(value, Fraction):
        return _simplify(value)
    return scalars.integer(name, value)


def _rational_imag(ring: Ring) -> Fraction | None:
    """The imaginary part of w, if it is rational."""
    root = math.isqrt(square := -(ring.a**2) - 4 * ring.b)
    return Fraction(root, 2) if root * root == square else None


def check_exact(name: str, value: Any, ring: Ring) -> Pair:
    """The parts of the argument `name`. A decimal is taken as it is written."""
    if isinstance(value, str):
        return _Parser(name, value, ring).parse()
    if isinstance(value, tuple | list) or np.shape(value) == (2,):
        x, y = scalars.items(name, value, 2, 2)
        return _check_rational(name, x), _check_rational(name, y)
    if isinstance(value, Quadratic) and value._ring_record[:2] == ring[:2]:
        return value.x, value.y
    if isinstance(value, Quadratic) and isinstance(value.imag, float):
        raise BadValueError(name, f"is of the ring {value.ring!r}, and not of {str(ring)!r}")
    if isinstance(value, bool) or not isinstance(value, numbers.Number | ExactNumber):
        raise BadTypeError(name, f"must be a number, or text such as '1/3', not {quote(value)}")
    given: Any = value
    try:
        real, imag = (
            Fraction(int(p.numerator), int(p.denominator))
            if isinstance(p, numbers.Rational)
            else _parse_decimal(str(p))
            for p in (given.real, given.imag)
        )
    except (ValueError, ArithmeticError):
        raise BadValueError(name, f"must be a finite number, not {quote(value)}") from None
    if not imag:
        return _simplify(real), 0
    if (height := _rational_imag(ring)) is None:
        remedy = "; write numbers with w, as in '1+2w'"
        raise BadValueError(name, f"has i, which the ring {str(ring)!r} lacks", remedy)
    return _simplify(real - imag / height * ring.a / 2), _simplify(imag / height)


def _parse_decimal(text: str) -> Fraction:
    if abs(Decimal(text).adjusted()) > 4300:
        raise ValueError(text)
    return Fraction(Decimal(text))


#: The most characters in a number's text, and bits in any part of it while it is worked out.
_MAX_TEXT, _MAX_TEXT_BITS = 20_000, 1 << 16
_TOKEN = re.compile(r"([0-9]*\.[0-9]*)\(([0-9]+)\)|([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?|\S")


class _Parser:
    """A recursive-descent parser of sums of products, from the left, so that 3i/4 equals 3/4i."""

    def __init__(self, name: str, text: str, ring: Ring) -> None:
        if len(text) > _MAX_TEXT:
            raise BadValueError(name, f"has {len(text):,} characters; the limit is {_MAX_TEXT:,}")
        self._name, self._text, self._ring = name, text, ring
        self._tokens = list(_TOKEN.finditer(text.lower().replace("−", "-")))[::-1]

    def parse(self) -> Pair:
        try:
            value = self._sum()
        except BadValueError:
            raise
        except (IndexError, ValueError, ArithmeticError, RecursionError):
            value = None
        if value is None or self._tokens:
            kinds = "'10', '0.1', '-1/3', '1/2+3i' or '2+w'"
            raise BadValueError(
                self._name, f"must be written like {kinds}, not {quote(self._text)}"
            )
        return value.x, value.y

    def _check_size(self, value: Quadratic) -> None:
        parts = (whole for part in (value.x, value.y) for whole in part.as_integer_ratio())
        if max(whole.bit_length() for whole in parts) > _MAX_TEXT_BITS:
            raise BadValueError(self._name, f"may have parts of up to {_MAX_TEXT_BITS:,} bits")

    def _accept(self, marks: str) -> str | None:
        return self._tokens.pop()[0] if self._tokens and self._tokens[-1][0] in marks else None

    def _sum(self) -> Quadratic:
        total, sign = from_parts((0, 0), self._ring), self._accept("+-") or "+"
        while sign:
            total += self._product() * (-1 if sign == "-" else 1)
            self._check_size(total)
            sign = self._accept("+-") or ""
        return total

    def _product(self) -> Quadratic:
        value = self._factor()
        while self._tokens and self._tokens[-1][0] in "*/(ijwω":
            value = value / self._factor() if self._accept("*/") == "/" else value * self._factor()
            self._check_size(value)
        return value

    def _factor(self) -> Quadratic:
        token = self._tokens.pop()
        if token[0] == "(":
            value = self._sum()
            if not self._accept(")"):
                raise ValueError(self._text)
            return value
        if token[0] in "wω" and self._ring.is_square:
            problem = f"has {token[0]}, which needs another "
            raise BadValueError(self._name, problem, Argument("ring"))
        if token[0] == "ω" and self._ring == NAMED["eisenstein"]:
            # By custom ω is a cube root of 1, and this ring's w is a sixth root.
            return from_parts((-1, 1), self._ring)
        if token[0] in "ijwω":
            return from_parts(
                check_exact(self._name, 1j, self._ring) if token[0] in "ij" else (0, 1), self._ring
            )
        if token[2] is None:
            return from_parts((_parse_decimal(token[0] if token[3] else "none"), 0), self._ring)
        shift = 10 ** len(token[1].partition(".")[2])
        repeating = Fraction(int(token[2]), (10 ** len(token[2]) - 1) * shift)
        return from_parts((_parse_decimal(f"0{token[1]}") + repeating, 0), self._ring)
