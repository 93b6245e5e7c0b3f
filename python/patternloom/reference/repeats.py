"""Shift repeats, cell by cell."""

import math
from collections.abc import Iterator
from itertools import count, groupby, islice

from .._shared.arrays import Grid
from .._shared.records import Filter, Purpose, RandomRows
from .random import Source

#: How many rows of a search come from one stream.
ROWS_PER_BLOCK = 256

#: The figure on each line until the lines repeat, before shifting: one, or two if they invert.
Lines = list[list[int]]


def render(even: bytes, odd: bytes, shift: int, out: Grid) -> None:
    """Set cell (t, i) to item ``i - t * shift``, cyclically, of the row for even or odd t."""
    rows, cols = out.shape
    out[:] = [
        [(odd if t % 2 else even)[(i - t * shift) % len(even)] for i in range(cols)]
        for t in range(rows)
    ]


def kind(row: bytes, shift: int, invert: bool, corners: bool) -> int:
    """The index in `KINDS` of the pattern of a row of 0s and 1s."""
    return _classify([list(row), [1 - cell for cell in row]][: 1 + invert], shift, corners)


def _classify(lines: Lines, shift: int, corners: bool) -> int:
    """The index in `KINDS` of an endless pattern, by flood fill.

    Walk over each part of the figure. To meet a cell's copy is to find a move that keeps the part
    in place; the part runs on in as many directions as those moves span.
    """
    if len({cell for line in lines for cell in line}) == 1:
        return 0
    steps = [(0, 1), (1, 0), (0, -1), (-1, 0)] + [(1, 1), (1, -1), (-1, 1), (-1, -1)] * corners
    width, kind = len(lines[0]), 1
    seen: dict[tuple[int, int], tuple[int, int]] = {}
    for start in ((t, i) for t in range(len(lines)) for i in range(width)):
        is_new = (start[0], (start[1] - start[0] * shift) % width) not in seen
        stack, direction = [start] * is_new, None
        while stack:
            t, i = stack.pop()
            line, position = t % len(lines), (i - t * shift) % width
            if not lines[line][position]:
                continue
            if (line, position) not in seen:
                seen[line, position] = (t, i)
                stack += [(t + down, i + right) for down, right in steps]
            elif any(move := (t - seen[line, position][0], i - seen[line, position][1])):
                direction, kind = direction or move, 2
                if direction[0] * move[1] != direction[1] * move[0]:
                    return 3
    return kind


def _random_rows(rows: RandomRows) -> Iterator[list[int]]:
    """Uniform subsets by Floyd's method, with 32 random bits for each choice."""
    for block in count():
        words = Source(rows.key, Purpose.ROWS).stream(block)
        halves = (word >> shift & 0xFFFF_FFFF for word in words for shift in (0, 32))
        drawn = [[0] * rows.width for _ in range(ROWS_PER_BLOCK)]
        for last in range(rows.width - rows.figure, rows.width):
            for row in drawn:
                choice = next(halves) * (last + 1) >> 32
                row[last if row[choice] else choice] = 1
        yield from drawn


def _cell(lines: Lines, shift: int, t: int, i: int) -> int:
    return lines[t % len(lines)][(i - t * shift) % len(lines[0])]


def _passes_filter(lines: Lines, shift: int, keep: Filter) -> bool:
    width = len(lines[0])
    columns = [[_cell(lines, shift, t, i) for t in range(2 * width)] for i in range(width)]
    longest = max(
        max(len(list(run)) for _, run in groupby(2 * thread)) if 0 in thread and 1 in thread
        else math.inf
        for thread in lines + columns
    )  # fmt: skip
    return (
        (keep.kind is None or _classify(lines, shift, keep.corners) == keep.kind)
        and (keep.max_float is None or longest <= keep.max_float)
        and (keep.max_shafts is None or len(set(map(tuple, columns))) <= keep.max_shafts)
    )


def search(
    rows: RandomRows, weights: list[float], keep: Filter, most: int
) -> list[tuple[bytes, int]]:
    """The best (row, shift) pairs, with each row in its least rotation, and ties in that order.

    The merit of shift d is ``weights[d]`` times the figure's links: 4 for each pair of cells that
    share an edge, and 1 for each pair that share a corner.
    """
    found = set()
    for row in islice(_random_rows(rows), rows.tries):
        least = min(row[turn:] + row[:turn] for turn in range(rows.width))
        lines = [least, [1 - cell for cell in least]] if rows.invert else [least]
        for shift, weight in enumerate(weights):
            links = sum(
                worth * _cell(lines, shift, t, i) * _cell(lines, shift, t + down, i + right)
                for t in range(len(lines))
                for i in range(rows.width)
                for down, right, worth in ((0, 1, 4), (1, 0, 4), (1, 1, 1), (1, -1, 1))
            )
            if _passes_filter(lines, shift, keep):
                found.add((-weight * links, bytes(least), shift))
    return [(row, shift) for _, row, shift in sorted(found)[:most]]
