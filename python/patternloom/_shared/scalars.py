"""Checks of single arguments. Each returns the value in its plain Python type.

Here and in `arrays`, `name` is an argument's name, or a phrase that has such names in backticks.
"""

import math
import numbers
import operator
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import islice
from typing import Any, TypeVar

from .errors import (
    Argument,
    ArgumentError,
    BadTypeError,
    BadValueError,
    format_count,
    prefix_errors,
    quote,
)
from .spellings import OTHER_SPELLING

_T = TypeVar("_T")


def _is_bool(value: object) -> bool:
    is_scalar = getattr(value, "shape", None) == ()
    return isinstance(value, bool) or (is_scalar and getattr(value, "dtype", None) == "bool")


def _describe_range(low: float | None, high: float | None) -> str:
    if low is None:
        return "" if high is None else f" of at most {high:,}"
    if high is None:
        return f" of at least {low:,}"
    return f" from {low:,} to {format_count(high) if isinstance(high, int) else f'{high:,}'}"


def integer(name: str, value: Any, low: int | None = None, high: int | None = None) -> int:
    """Check a whole number within inclusive bounds."""
    if type(value) is int and (low is None or value >= low) and (high is None or value <= high):
        return value
    error: type[ArgumentError] = BadTypeError
    if not _is_bool(value) and hasattr(value, "__index__") and not getattr(value, "ndim", 0):
        try:
            number = operator.index(value)
        except TypeError:
            pass
        else:
            if (low is None or number >= low) and (high is None or number <= high):
                return number
            error = BadValueError
    raise error(name, f"must be a whole number{_describe_range(low, high)}, not {quote(value)}")


def optional_integer(name: str, value: Any, low: int, high: int | None = None) -> int | None:
    """Check a whole number within inclusive bounds, or None."""
    return None if value is None else integer(name, value, low, high)


def real(name: str, value: Any, low: float | None = None, high: float | None = None) -> float:
    """Check a finite number within inclusive bounds."""
    error: type[ArgumentError] = BadTypeError
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            number = float(value)
        except OverflowError:
            number = math.inf
        within = (low is None or number >= low) and (high is None or number <= high)
        if within and math.isfinite(number):
            return number
        error = BadValueError
    raise error(name, f"must be a finite number{_describe_range(low, high)}, not {quote(value)}")


def positive(name: str, value: Any, high: float = 1e12) -> float:
    """Check a number above zero, and not so near it that dividing by it could overflow."""
    return real(name, value, 1e-9, high)


def flag(name: str, value: Any) -> bool:
    """Check a boolean, Python's or NumPy's."""
    if type(value) is not bool and not _is_bool(value):
        raise BadTypeError(name, f"must be True or False, not {quote(value)}")
    return bool(value)


def choice(name: str, value: Any, options: Collection[str]) -> str:
    """Check that a string is one of `options`, in either spelling, and return that option."""
    if type(value) is str and value in options:
        return value
    for spelling in (value, OTHER_SPELLING.get(value)) if isinstance(value, str) else ():
        if spelling is not None and spelling in options:
            return str(spelling)
    error = BadValueError if isinstance(value, str) else BadTypeError
    raise error(name, f"must be one of {', '.join(map(repr, options))}, not {quote(value)}")


def instance(name: str, value: Any, kind: type[_T]) -> _T:
    """Check that a value is an instance of a class."""
    if not isinstance(value, kind):
        raise BadTypeError(name, f"must be a {kind.__name__}, not {quote(value)}")
    return value


def function(name: str, value: Any) -> None:
    """Check that a value is callable."""
    if not callable(value):
        raise BadTypeError(name, f"must be a function, not {quote(value)}")


def iterable(name: str, value: Any) -> Iterable[Any]:
    """Check that a value is iterable, and is not text or a mapping."""
    is_scalar = getattr(value, "ndim", None) == 0
    if not isinstance(value, Iterable) or isinstance(value, str | bytes | Mapping) or is_scalar:
        raise BadTypeError(name, f"must be a sequence, not {quote(value)}")
    return value


def items(name: str, value: Any, low: int, high: int) -> list[Any]:
    """Check an iterable of `low` to `high` items, and return them as a list."""
    members = list(islice(iterable(name, value), high + 1))
    if not low <= len(members) <= high:
        wanted = f"{low}" if low == high else f"{low} to {high:,}"
        found = "more" if len(members) > high else len(members)
        raise BadValueError(name, f"must have {wanted} items, not {found}")
    return members


def each(name: str, value: Any, check: Callable[[Any], _T], high: int) -> list[_T]:
    """Apply `check` to each of 1 to `high` items, prefixing its errors with the argument's name."""
    members = items(name, value, 1, high)
    with prefix_errors("in ", Argument(name), ", "):
        return list(map(check, members))


def position(name: str, value: Any) -> tuple[int, int]:
    """Check a (row, col) pair of integers of any size."""
    row, col = items(name, value, 2, 2)
    return integer(name, row), integer(name, col)


def gauge(value: Any) -> tuple[float, float]:
    """Check a knitting gauge: the stitches and the rows in one length of fabric."""
    across, down = items("gauge", value, 2, 2)
    return real("gauge", across, 1, 1000), real("gauge", down, 1, 1000)


def shape(value: Any, name: str = "shape") -> tuple[int, int]:
    """Check a (rows, cols), given as such or as the side of a square."""
    is_pair = isinstance(value, tuple | list) or getattr(value, "ndim", 0) > 0
    rows, cols = items(name, value, 2, 2) if is_pair else (value, value)
    return integer(name, rows, 1), integer(name, cols, 1)
