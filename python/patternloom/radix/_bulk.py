"""Arithmetic on arrays of numbers: in 64 bits where that is safe, and else in Python's integers."""

import numbers
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.errors import Argument, BadTypeError, BadValueError, quote
from .._shared.records import Point
from ._division import Divider
from ._ring import Ring

MAX_LENGTH = 100_000
MAX_NUMBERS = 1 << 26


class Parts(NamedTuple):
    """Numbers as two arrays: of ``int64``, or of Python ints where that might overflow.

    Attributes
    ----------
    real, imag : ndarray of int64 or object
        The real and the imaginary parts, in one shape. In a ring whose w is not i, they are
        the x and y of x + y·w.
    """

    real: NDArray[Any]
    imag: NDArray[Any]


class Expansions(NamedTuple):
    """The first digits of many numbers, and the quotients that are left.

    Attributes
    ----------
    digits : ndarray of uint32, shape (..., length)
        Indices into the system's digits, least significant first along the last axis.
    quotients : Parts
        What is left of each number after `length` divisions.
    """

    digits: NDArray[np.uint32]
    quotients: Parts


def _check_integers(name: str, value: ArrayLike) -> NDArray[Any]:
    # NumPy would make floats of a list that mixes negative numbers with those past 2⁶³.
    array = value if isinstance(value, np.ndarray) else np.array(value, object)
    arrays.check_size(name, array.size, 32)
    is_whole = array.dtype.kind in "iub" or (
        array.dtype == object and all(isinstance(x, numbers.Integral) for x in array.flat)
    )
    if not is_whole:
        raise BadTypeError(name, f"must hold integers, not {array.dtype}: {quote(value)}")
    if not array.size:
        raise BadValueError(name, "is empty")
    return np.asarray(np.frompyfunc(int, 1, 1)(array), object) if array.dtype == object else array


def _max_abs(*arrays: NDArray[Any]) -> int:
    return max(max(int(array.max()), -int(array.min())) for array in arrays)


def _check_parts(
    divider: Divider, real: ArrayLike, imag: ArrayLike
) -> tuple[NDArray[Any], NDArray[Any]]:
    x, y = _check_integers("real", real), _check_integers("imag", imag)
    if not divider.ring.is_planar and y.any():
        raise BadValueError(
            "imag", "must be 0, as the ring is 'integers'; see ", Argument("ring", "gaussian")
        )
    try:
        shape = np.broadcast_shapes(x.shape, y.shape)
    except ValueError:
        raise BadValueError("imag", f"has the shape {y.shape}, and real has {x.shape}") from None
    arrays.check_size("`real` × `imag`", int(np.prod(shape, dtype=object)), 32)
    return np.broadcast_to(x, shape), np.broadcast_to(y, shape)


def expand(divider: Divider, real: ArrayLike, imag: ArrayLike, length: int) -> Expansions:
    """Divide every number `length` times, and return the digits and the last quotients."""
    (x, y), length = (
        _check_parts(divider, real, imag),
        scalars.integer("length", length, 1, MAX_LENGTH),
    )
    digits = arrays.allocate("length", (x.size, length), np.uint32)
    is_small = max(_max_abs(x, y), divider.largest_digit) <= divider.largest
    points = np.empty((x.size, 2), np.int64 if is_small else object)
    points[:, 0], points[:, 1] = x.ravel(), y.ravel()
    if is_small:
        _kernels.divide(divider.compiled, points, digits)
    else:
        for row, (re, im) in enumerate(points.tolist()):
            z = (re, im)
            for position in range(length):
                z, digits[row, position] = divider.divide_to_index(z)
            points[row] = z
    quotients = Parts(*(part.reshape(x.shape).copy() for part in points.T))
    return Expansions(digits.reshape(*x.shape, length), quotients)


def evaluate(divider: Divider, digits: ArrayLike, quotients: tuple[ArrayLike, ArrayLike]) -> Parts:
    """The numbers with these digits and quotients, by Horner's rule. It inverts `expand`."""
    indices = arrays.integers("digits", digits, range(1, 33), "an array of indices of digits")
    arrays.require_below("digits", indices, len(divider.digits))
    arrays.check_size("the last axis of `digits`", indices.shape[-1], most=MAX_LENGTH)
    x, y = _check_parts(divider, *scalars.items("quotients", quotients, 2, 2))
    if x.shape not in ((), indices.shape[:-1]):
        raise BadValueError("quotients", f"must have the shape {indices.shape[:-1]}, not {x.shape}")
    ring, powers, table = divider.ring, _word_powers(divider), _digit_table(divider)
    # Horner's rule takes as many digits at a step as fit a word, since a step in Python's integers
    # is dear. The lowest digit goes alone, so that the result's type depends only on its quotient.
    edges = [0, *range(1, indices.shape[-1], len(powers) - 1), indices.shape[-1]]
    for low, high in reversed(list(pairwise(edges))):
        at, power = indices[..., low:high], powers[high - low]
        # A number's parts x and y multiply these, the parts of the weight and of w times it.
        (a, b), (c, d) = power, ring.times(power, (0, 1))
        (e, f), (g, h) = (
            np.array(part).T[..., None]
            for part in (
                powers[: high - low],
                [ring.times(z, (0, 1)) for z in powers[: high - low]],
            )
        )
        re, im = table[at, 0], table[at, 1]
        weight = sum(_gain(ring, z) for z in powers[: high - low])
        bound = _max_abs(x, y) * _gain(ring, power) + divider.largest_digit * weight
        x, y, re, im = (
            np.asarray(v).astype(np.int64 if bound < 1 << 63 else object)
            for v in (x[..., None], y[..., None], re @ e + im @ g, re @ f + im @ h)
        )
        x, y = (x * a + y * c + re)[..., 0], (x * b + y * d + im)[..., 0]
    return Parts(x, y)


def _gain(ring: Ring, z: Point) -> int:
    """The most by which multiplying by a number can enlarge the larger part of another."""
    (a, b), (c, d) = z, ring.times(z, (0, 1))
    return int(max(abs(a) + abs(c), abs(b) + abs(d)))


def _digit_table(divider: Divider) -> NDArray[Any]:
    """A system's digits as an array, with a row of two parts for each."""
    if divider.largest_digit <= divider.largest:
        return divider.compiled.digits
    return np.array(divider.digits, object)


def _word_powers(divider: Divider) -> list[Point]:
    """The powers of the base from 0 to k, where k is 1 or any sum of k digits fits 64 bits."""
    ring, powers = divider.ring, [(1, 0), divider.base]
    total = 1 + _gain(ring, divider.base)
    while True:
        power = ring.times(powers[-1], divider.base)
        if (total := total + _gain(ring, power)) * divider.largest_digit >= 1 << 63:
            return powers
        powers.append(power)


def numbers_of_length(divider: Divider, level: int) -> Parts:
    """Every number of so many digits, in the order of counting."""
    level = scalars.integer("level", level, 0, MAX_LENGTH)
    if level > 26 or (count := divider.classes**level) > MAX_NUMBERS:
        raise BadValueError("level", f"is {level}, which makes over {MAX_NUMBERS:,} numbers")
    arrays.check_size("level", count, 64)
    farthest = max(divider.ring.reach(divider.radius * abs(divider.m) ** level))
    is_small = farthest * _gain(divider.ring, divider.base) < 1 << 62
    table = _digit_table(divider).astype(np.int64 if is_small else object)
    x, y = np.zeros(1, table.dtype), np.zeros(1, table.dtype)
    re, im = table.T[..., None]
    # Each new digit goes on top, so that NumPy's inner loop is the long one.
    for _ in range(level):
        x, y = (re + x).ravel(), (im + y).ravel()
        re, im = divider.ring.times((re, im), divider.base)
    return Parts(x, y)
