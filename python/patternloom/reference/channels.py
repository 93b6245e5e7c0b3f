"""Noisy channels, element by element."""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Picture
from .random import BLOCK, Purpose, Source, samples, tosses

#: The word for each value, and the value for each word.
Code = tuple[NDArray[np.uint16], NDArray[np.uint16]]


class Transfer(NamedTuple):
    """One use of a channel, on a flat run of elements."""

    sent: Picture
    received: Picture
    key: tuple[int, int]
    offset: int  #: The position of the first element in the whole picture.


def bsc(transfer: Transfer, chances: list[int], code: Code | None) -> None:
    """Flip bit b of each element's code word with chance ``chances[b]``, in units of 2⁻⁶⁴."""
    sent, received, key, offset = transfer
    encode, decode = (table.tolist() for table in code) if code else [range(1 << 16)] * 2
    # Every bit of an element is tossed for, even above the picture's depth.
    planes = chances + [0] * (8 * sent.itemsize - len(chances))

    def flips() -> Iterator[int]:
        for block in count(offset // BLOCK):
            coin = tosses(Source(key, Purpose.FLIPS).stream(block), planes)
            for _ in range(BLOCK):
                yield sum(next(coin) << bit for bit in range(len(planes)))

    pairs = zip(sent.tolist(), islice(flips(), offset % BLOCK, None), strict=False)
    received[:] = [decode[encode[value] ^ flip] for value, flip in pairs]


def gaussian(transfer: Transfer, thresholds: NDArray[np.uint64], peak: int) -> None:
    """Add noise on -k..k, whose cumulative distribution is the 2k `thresholds`, and clip."""
    sent, received, key, offset = transfer
    noise = samples(Source(key, Purpose.GAUSSIAN), thresholds.tolist(), offset)
    reach = len(thresholds) // 2
    received[:] = [min(max(value + next(noise) - reach, 0), peak) for value in sent.tolist()]
