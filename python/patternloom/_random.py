"""From the ``rng`` argument to the key that the kernels take."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from . import _kernels, _scalars
from ._errors import BadTypeError, quote
from ._records import Key, Purpose

if TYPE_CHECKING:
    from numpy.random import Generator

Rng: TypeAlias = "int | Generator | None"

CERTAIN = 1 << 64


def key(rng: Rng) -> Key:
    """128 bits from the raw bit generator, whose stream NumPy promises never to change."""
    if isinstance(rng, np.random.Generator):
        source = rng.bit_generator
    elif isinstance(rng, np.random.BitGenerator):
        source = rng
    elif rng is None or isinstance(rng, np.random.SeedSequence):
        source = np.random.PCG64(rng)
    elif isinstance(rng, int | np.integer):
        source = np.random.PCG64(_scalars.integer("rng", rng, 0))
    else:
        raise BadTypeError(
            "rng", f"must be None, an int or a numpy.random.Generator, not {quote(rng)}"
        )
    # Only the low half of each word is used, because MT19937 fills no more.
    a, b, c, d = (word & 0xFFFF_FFFF for word in source.random_raw(4).tolist())
    return a | b << 32, c | d << 32


def seed(rng: Rng) -> int:
    """A whole number that stands for `rng`, of few enough figures for a spreadsheet to keep."""
    if isinstance(rng, int | np.integer):
        return _scalars.integer("rng", rng, 0)
    return key(rng)[0] % 10**15


def chance(probability: float) -> int:
    """A probability in units of 2⁻⁶⁴."""
    return round(probability * CERTAIN)


def choices(key: Key, purpose: Purpose, item: int = 0) -> Callable[[int], int]:
    """For draws that are not hot: a function giving a uniform whole number below a bound."""

    def stream() -> Iterator[int]:
        used = 0
        while True:  # Each run begins at the start again, and is twice as long as the last.
            run = np.empty(max(2 * used, 256), np.uint64)
            _kernels.random_words(key, purpose, item, run)
            yield from run[used:].tolist()
            used = len(run)

    words = stream()
    return lambda bound: next(words) * bound >> 64
