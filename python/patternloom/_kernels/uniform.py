"""Uniform whole numbers from the kernels' random stream, for draws that are not hot."""

from collections.abc import Callable, Iterator

import numpy as np

from .. import _kernels
from .._shared.records import Key, Purpose


def uniform_below(key: Key, purpose: Purpose, item: int = 0) -> Callable[[int], int]:
    """A seeded function that draws a uniform whole number below the bound that it is given."""

    def stream() -> Iterator[int]:
        used = 0
        while True:  # Each run begins at the start again, and is twice as long as the last.
            run = np.empty(max(2 * used, 256), np.uint64)
            _kernels.random_words(key, purpose, item, run)
            yield from run[used:].tolist()
            used = len(run)

    words = stream()
    return lambda bound: next(words) * bound >> 64
