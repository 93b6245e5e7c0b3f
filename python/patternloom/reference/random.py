"""The random streams and samplers, which fix what a seed means."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._shared.records import Key, Purpose

WORD = 1 << 64
#: How many samples come from one stream.
BLOCK = 1 << 14


def philox(counter: Sequence[int], key: Sequence[int]) -> list[int]:
    """Philox4x64-10, of Salmon, Moraes, Dror and Shaw: four words from a counter and a key."""
    a, b, c, d = counter
    first, second = key
    for _ in range(10):
        a_high, a_low = divmod(0xD2E7470EE14C6C93 * a, WORD)
        c_high, c_low = divmod(0xCA5A826395121157 * c, WORD)
        a, b, c, d = c_high ^ b ^ first, c_low, a_high ^ d ^ second, a_low
        first, second = (first + 0x9E3779B97F4A7C15) % WORD, (second + 0xBB67AE8584CAA73B) % WORD
    return [a, b, c, d]


def xoshiro(state: Sequence[int]) -> Iterator[int]:
    """The generator xoshiro256++, of Blackman and Vigna: endless words from a state of four."""

    def rotate(word: int, bits: int) -> int:
        return (word << bits | word >> 64 - bits) % WORD

    a, b, c, d = state
    while True:
        yield (rotate((a + d) % WORD, 23) + a) % WORD
        a, b, c, d = a ^ b ^ d, a ^ b ^ c, (a ^ c ^ b << 17) % WORD, rotate(b ^ d, 45)


class Source(NamedTuple):
    """The randomness for one purpose and one item of a batch."""

    key: Key
    purpose: Purpose
    item: int = 0

    def at(self, position: int) -> list[int]:
        """Four words that belong to one position."""
        return philox((position, self.item, self.purpose, 8), self.key)

    def stream(self, block: int) -> Iterator[int]:
        """The words of one block: eight generators, seeded by Philox, taking turns."""
        seeds = [philox((block, self.item, self.purpose, lane), self.key) for lane in range(8)]
        for words in zip(*map(xoshiro, seeds), strict=True):
            yield from words


def random_words(key: Key, purpose: Purpose, item: int, out: NDArray[np.uint64]) -> None:
    """Fill `out` with the first words of the stream of block 0."""
    out[:] = list(islice(Source(key, purpose, item).stream(0), len(out)))


def bernoulli(stream: Iterator[int], chances: Sequence[int]) -> Iterator[int]:
    """Endless Bernoulli trials, each 1 with the next of `chances` (in units of 2⁻⁶⁴, repeating).

    A toss is 1 if a uniform number is under its chance. The two are compared from the top binary
    digit down, and a random bit says whether they differ in that digit. Tosses are made 512 at a
    time, each reading its own bit of every eight words. Digits are taken in fours, until every
    toss is settled or no chance has a 1 left.
    """
    lanes = [chances[lane % len(chances)] for lane in range(512)]
    while True:
        results = [chance // WORD for chance in lanes]
        undecided = [lane for lane in range(512) if lanes[lane] % WORD]
        for digit in range(63, -1, -1):
            if digit % 4 == 3:
                if not any(chance % (2 << digit) for chance in chances):
                    break
                if digit < 63 and not undecided:
                    break
            words = list(islice(stream, 8))
            differing = {lane for lane in undecided if words[lane // 64] >> lane % 64 & 1}
            for lane in differing:
                results[lane] = lanes[lane] >> digit & 1
            undecided = [lane for lane in undecided if lane not in differing]
        yield from results


def sample_cdf(source: Source, thresholds: Sequence[int], first: int = 0) -> Iterator[int]:
    """Inverse-transform samples from position `first` on.

    Each is how many thresholds are at or below a uniform 64-bit number. The number's top 16 bits
    come from its block's stream, and the rest from its own position.
    """
    for block in count(first // BLOCK):
        heads = (
            word >> shift & 0xFFFF for word in source.stream(block) for shift in (0, 16, 32, 48)
        )
        for position, head in zip(range(block * BLOCK, (block + 1) * BLOCK), heads, strict=False):
            if position >= first:
                sample = bisect_right(thresholds, head << 48)
                if sample != bisect_right(thresholds, (head + 1 << 48) - 1):  # The rest matters.
                    sample = bisect_right(thresholds, head << 48 | source.at(position)[0] >> 16)
                yield sample
