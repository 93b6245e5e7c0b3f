"""What the exact numbers share: they hash like a complex, and a real one acts as a real number."""

import math
import numbers
import re
import sys
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from .._shared.errors import BadTypeError, quote

_PADDING = re.compile(r"(.?[<>^])?([1-9][0-9]*)?")


class ExactNumber:
    """A base of `Gaussian` and `Quadratic`, which orders, converts and formats them."""

    __slots__ = ()

    if TYPE_CHECKING:

        @property
        def real(self) -> int | Fraction:
            """The real part."""

        @property
        def imag(self) -> int | Fraction | float:
            """The imaginary part."""

    def _as_real(self) -> int | Fraction:
        if self.imag:
            raise BadTypeError("the number", f"{quote(self)} is not real")
        return self.real

    def _apply(self, method: str, other: object) -> Any:
        """Apply a method of the real numbers, as a `Fraction` has it."""
        if isinstance(other, ExactNumber):
            other = other._as_real()
        if not isinstance(other, numbers.Real | Decimal):
            return NotImplemented
        found = getattr(Fraction(self._as_real()), method)(other)
        return int(found) if isinstance(found, Fraction) and found.denominator == 1 else found

    def __lt__(self, other: object) -> Any:
        return self._apply("__lt__", other)

    def __le__(self, other: object) -> Any:
        return self._apply("__le__", other)

    def __gt__(self, other: object) -> Any:
        return self._apply("__gt__", other)

    def __ge__(self, other: object) -> Any:
        return self._apply("__ge__", other)

    def __floordiv__(self, other: object) -> Any:
        return self._apply("__floordiv__", other)

    def __rfloordiv__(self, other: object) -> Any:
        return self._apply("__rfloordiv__", other)

    def __mod__(self, other: object) -> Any:
        return self._apply("__mod__", other)

    def __rmod__(self, other: object) -> Any:
        return self._apply("__rmod__", other)

    def __divmod__(self, other: object) -> Any:
        return self._apply("__divmod__", other)

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)

    def __float__(self) -> float:
        return float(self._as_real())

    def __int__(self) -> int:
        return int(self._as_real())

    __trunc__ = __int__

    def __floor__(self) -> int:
        return math.floor(self._as_real())

    def __ceil__(self) -> int:
        return math.ceil(self._as_real())

    def __round__(self, ndigits: int | None = None) -> int | Fraction:
        real = Fraction(self._as_real())
        return round(real) if ndigits is None else round(real, ndigits)

    def __format__(self, spec: str) -> str:
        if padding := _PADDING.fullmatch(spec):
            return format(repr(self), (padding[1] or ">") + (padding[2] or ""))
        if self.imag:
            return format(complex(self), spec).replace("j", "i")
        return format(self.real if isinstance(self.real, int) else float(self), spec)


def complex_hash(real: object, imag: object) -> int:
    """Hash two parts by Python's documented rule for complex numbers, in a signed word."""
    half = 1 << sys.hash_info.width - 1
    mixed = (hash(real) + sys.hash_info.imag * hash(imag) + half) % (2 * half) - half
    return -2 if mixed == -1 else mixed
