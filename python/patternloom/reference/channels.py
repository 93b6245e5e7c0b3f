"""Noisy channels, element by element."""

from collections.abc import Callable, Iterator
from itertools import combinations, count, islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats, Picture
from .._shared.records import Bursts, CodeTables, Purpose, Transfer
from .random import BLOCK, WORD, Source, bernoulli, sample_cdf

#: Up to this chance, 1/64, the gaps between flips are drawn, instead of a toss for every bit.
MAX_RARE_CHANCE = WORD // 64
#: A gap of this many bits ends with no flip. Gaps have no memory, so the next simply follows it.
MAX_GAP = 512


def _send(transfer: Transfer, change: Callable[[Any], float]) -> None:
    """Change each element in turn, but for those of an alpha channel."""
    elements = enumerate(transfer.sent.tolist(), 1)
    transfer.received[:] = [
        value if transfer.alpha and at % transfer.alpha == 0 else change(value)
        for at, value in elements
    ]


def bsc(transfer: Transfer, chances: list[int], code: CodeTables | None) -> None:
    """Flip bit b of each element's code word with chance ``chances[b]``, in units of 2⁻⁶⁴."""
    key, offset = transfer.key, transfer.offset
    encode, decode = (table.tolist() for table in code) if code else [range(1 << 16)] * 2
    # Every bit of an element is drawn for, even above the picture's depth.
    width = 8 * transfer.sent.itemsize
    planes = chances + [0] * (width - len(chances))

    def flips() -> Iterator[int]:
        for block in count(offset // BLOCK):
            if len(set(chances)) == 1 and chances[0] <= MAX_RARE_CHANCE:
                coin = _rare_tosses(Source(key, Purpose.GAPS, block), chances[0])
            else:
                coin = bernoulli(Source(key, Purpose.FLIPS).stream(block), planes)
            for _ in range(BLOCK):
                yield sum(next(coin) << bit for bit in range(width)) % (1 << len(chances))

    flip = islice(flips(), offset % BLOCK, None)
    _send(transfer, lambda value: decode[encode[value] ^ next(flip)])


def _rare_tosses(source: Source, chance: int) -> Iterator[int]:
    """Endless Bernoulli trials, drawn as the geometric gaps between the 1s."""
    thresholds = [chance]
    while len(thresholds) < MAX_GAP:
        thresholds.append(thresholds[-1] + (WORD - thresholds[-1]) * chance // WORD)
    for gap in sample_cdf(source, thresholds):
        yield from [0] * gap + [1] * (gap < MAX_GAP)


def gaussian(transfer: Transfer, thresholds: NDArray[np.uint64], peak: int) -> None:
    """Add noise on -k..k, whose cumulative distribution is the 2k `thresholds`, and clip."""
    key, offset = transfer.key, transfer.offset
    noise = sample_cdf(Source(key, Purpose.GAUSSIAN), thresholds.tolist(), offset)
    reach = len(thresholds) // 2
    _send(transfer, lambda value: min(max(value + next(noise) - reach, 0), peak))


def normal(transfer: Transfer, thresholds: NDArray[np.uint64], step: float) -> None:
    """Add `step` times the noise of `gaussian`, spread evenly over the unit about each number."""
    key, offset = transfer.key, transfer.offset
    wholes = sample_cdf(Source(key, Purpose.GAUSSIAN), thresholds.tolist(), offset)
    parts = (
        word >> shift & 0xFFFF_FFFF
        for block in count(offset // BLOCK)
        for word in islice(Source(key, Purpose.GAUSSIAN, 1).stream(block), BLOCK // 2)
        for shift in (0, 32)
    )
    noise = (
        next(wholes) - len(thresholds) // 2 - 0.5 + (part + 0.5) / 2**32
        for part in islice(parts, offset % BLOCK, None)
    )
    _send(transfer, lambda value: next(noise) * step + value)


def bursts(transfer: Transfer, chances: Bursts, bits: int, code: CodeTables | None) -> None:
    """Send code words through a Gilbert–Elliott channel, lowest bit first.

    All four coins are tossed for every bit.
    """
    key, offset = transfer.key, transfer.offset
    encode, decode = (table.tolist() for table in code) if code else [range(1 << 16)] * 2

    def coin(item: int, chance: int) -> Iterator[int]:
        for block in count():
            stream = Source(key, Purpose.BURSTS, item).stream(block)
            yield from islice(bernoulli(stream, [chance]), BLOCK * bits)

    def flips() -> Iterator[int]:
        state = int(Source(key, Purpose.BURSTS).at(0)[0] < chances.start)
        for tossed in zip(*map(coin, count(), (*chances.next, *chances.flip)), strict=True):
            state = tossed[state]
            yield tossed[2 + state]

    flip = islice(flips(), offset * bits, None)
    _send(transfer, lambda v: decode[encode[v] ^ sum(next(flip) << bit for bit in range(bits))])


def error_sum(sent: Picture, received: Picture, alpha: int, squared: bool) -> int:
    """Sum the squared or absolute differences, skipping each `alpha`-th if that is not 0."""
    pairs = enumerate(zip(sent.tolist(), received.tolist(), strict=True), 1)
    return sum(abs(a - b) ** (1 + squared) for at, (a, b) in pairs if not alpha or at % alpha)


def distance_sums(points: NDArray[np.uint16], squared: bool, sums: NDArray[np.uint64]) -> None:
    """Set ``sums[w, k]`` to the total distance from word w to the words k flips away.

    `points` has a row for each channel, with the value that each word stands for.
    """
    channels = points.tolist()
    for word in range(len(sums)):
        totals = [0] * sums.shape[1]
        for other in range(len(sums)):
            gaps = (abs(values[word] - values[other]) for values in channels)
            totals[(word ^ other).bit_count()] += sum(gap ** (1 + squared) for gap in gaps)
        sums[word] = totals


def switch_codes(
    costs: Floats, chances: list[float], least_gain: float, codes: NDArray[np.uint16]
) -> None:
    """Improve each code by the binary switching of Zeger and Gersho.

    The swap of two words that gains most is made, while one gains over `least_gain`.

    A code's error is the sum, over pairs of values x and y, of ``costs[x, y]`` times
    ``chances[code[x] ^ code[y]]``. The order of the arithmetic is part of the definition.
    """
    for index, code in enumerate(codes.tolist()):
        codes[index] = _binary_switch(costs.tolist(), chances, least_gain, code)


def _binary_switch(
    costs: list[list[float]], chances: list[float], min_gain: float, code: list[int]
) -> list[int]:
    values = range(len(code))
    # The error of value x with all the others, were it sent as word w.
    error = [[0.0] * len(code) for _ in values]
    for other in values:
        for x in values:
            for w in values:
                error[x][w] += costs[other][x] * chances[w ^ code[other]]

    def gain(pair: tuple[int, int]) -> float:
        (a, b), (u, v) = pair, (code[pair[0]], code[pair[1]])
        between = costs[a][b] * (chances[u ^ v] - chances[0])
        return error[a][u] + error[b][v] - error[a][v] - error[b][u] - 2 * between

    while gain(best := max(combinations(values, 2), key=gain)) > min_gain:
        a, b = best
        for x in values:
            for w in values:
                change = chances[w ^ code[b]] - chances[w ^ code[a]]
                error[x][w] += (costs[a][x] - costs[b][x]) * change
        code[a], code[b] = code[b], code[a]
    return code
