"""Noisy channels, element by element."""

from collections.abc import Iterator
from itertools import count, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Picture
from .random import BLOCK, WORD, Purpose, Source, samples, tosses

#: Up to this chance, 1/64, the gaps between flips are drawn, instead of a toss for every bit.
RARE = WORD // 64
#: A gap of this many bits ends with no flip. Gaps have no memory, so the next simply follows it.
LONGEST_GAP = 512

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
    # Every bit of an element is drawn for, even above the picture's depth.
    width = 8 * sent.itemsize
    planes = chances + [0] * (width - len(chances))

    def flips() -> Iterator[int]:
        for block in count(offset // BLOCK):
            if len(set(chances)) == 1 and chances[0] <= RARE:
                coin = _rare_tosses(Source(key, Purpose.GAPS, block), chances[0])
            else:
                coin = tosses(Source(key, Purpose.FLIPS).stream(block), planes)
            for _ in range(BLOCK):
                yield sum(next(coin) << bit for bit in range(width)) % (1 << len(chances))

    pairs = zip(sent.tolist(), islice(flips(), offset % BLOCK, None), strict=False)
    received[:] = [decode[encode[value] ^ flip] for value, flip in pairs]


def _rare_tosses(source: Source, chance: int) -> Iterator[int]:
    """Endless 0s and 1s, from the geometric gaps between the 1s."""
    thresholds = [chance]
    while len(thresholds) < LONGEST_GAP:
        thresholds.append(thresholds[-1] + (WORD - thresholds[-1]) * chance // WORD)
    for gap in samples(source, thresholds):
        yield from [0] * gap + [1] * (gap < LONGEST_GAP)


def gaussian(transfer: Transfer, thresholds: NDArray[np.uint64], peak: int) -> None:
    """Add noise on -k..k, whose cumulative distribution is the 2k `thresholds`, and clip."""
    sent, received, key, offset = transfer
    noise = samples(Source(key, Purpose.GAUSSIAN), thresholds.tolist(), offset)
    reach = len(thresholds) // 2
    received[:] = [min(max(value + next(noise) - reach, 0), peak) for value in sent.tolist()]
