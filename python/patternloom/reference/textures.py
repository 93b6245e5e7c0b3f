"""Textures, cell by cell."""

from collections.abc import Iterator
from itertools import count, islice, repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Grid
from .random import BLOCK, WORD, Purpose, Source, samples, tosses


class Recurrence(NamedTuple):
    """A cell is the weighted sum of its inputs, plus a constant, modulo the levels."""

    inputs: tuple[tuple[int, int, int], ...]  #: The row offset, column offset and weight of each.
    constant: int
    levels: int


def glider(
    rule: Recurrence,
    defects: NDArray[np.uint64],
    border: bytes | None,
    key: tuple[int, int],
    first: int,
    out: Grid,
) -> None:
    """Fill `out` with the items of a batch, from number `first` on.

    A cell with an input outside the grid takes the next state of `border`, or a uniform one. To
    every other cell is added a defect, whose cumulative distribution is `defects`.
    """
    items, rows, cols = out.shape
    for item in range(items):
        uniform = _uniform(Source(key, Purpose.BORDER, first + item), rule.levels)
        edge = uniform if border is None else iter(border)
        noise = _defects(Source(key, Purpose.DEFECTS, first + item), defects.tolist(), cols)
        cells = [[0] * cols for _ in range(rows)]
        for r in range(rows):
            for c in range(cols):
                defect = next(noise)
                if all(r + dr >= 0 and 0 <= c + dc < cols for dr, dc, _ in rule.inputs):
                    total = sum(weight * cells[r + dr][c + dc] for dr, dc, weight in rule.inputs)
                    cells[r][c] = (total + rule.constant + defect) % rule.levels
                else:
                    cells[r][c] = next(edge)
        out[item] = cells


def _uniform(source: Source, levels: int) -> Iterator[int]:
    for block in count():
        for word in islice(source.stream(block), BLOCK):
            yield word * levels // WORD


def _defects(source: Source, thresholds: list[int], cols: int) -> Iterator[int]:
    """A defect for each cell, in reading order."""
    if len(thresholds) != 1:
        yield from samples(source, thresholds) if thresholds else repeat(0)
    # With two levels, each row uses up a multiple of 64 tosses.
    chances = [WORD - thresholds[0]]
    flips = (
        f for block in count() for f in islice(tosses(source.stream(block), chances), 8 * BLOCK)
    )
    while True:
        yield from list(islice(flips, cols + -cols % 64))[:cols]
