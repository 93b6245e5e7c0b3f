"""From the ``rng`` argument to the key that the kernels take."""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from . import scalars
from .errors import BadTypeError, quote
from .records import Key

if TYPE_CHECKING:
    from numpy.random import Generator

Rng: TypeAlias = "int | Generator | None"

CERTAIN = 1 << 64


def key(rng: Rng) -> Key:
    """Draw a 128-bit key from the raw bit generator, whose stream NumPy never changes."""
    if isinstance(rng, np.random.Generator):
        source = rng.bit_generator
    elif isinstance(rng, np.random.BitGenerator):
        source = rng
    elif rng is None or isinstance(rng, np.random.SeedSequence):
        source = np.random.PCG64(rng)
    elif isinstance(rng, int | np.integer):
        source = np.random.PCG64(scalars.integer("rng", rng, 0))
    else:
        raise BadTypeError(
            "rng", f"must be None, an int or a numpy.random.Generator, not {quote(rng)}"
        )
    # Only the low half of each word is used, because MT19937 fills no more.
    a, b, c, d = (word & 0xFFFF_FFFF for word in source.random_raw(4).tolist())
    return a | b << 32, c | d << 32


def seed(rng: Rng) -> int:
    """An integer seed that stands for `rng`, with few enough digits for a spreadsheet to keep."""
    if isinstance(rng, int | np.integer):
        return scalars.integer("rng", rng, 0)
    return key(rng)[0] % 10**15


def chance(probability: float) -> int:
    """A probability as an integer threshold, in units of 2⁻⁶⁴."""
    return round(probability * CERTAIN)
