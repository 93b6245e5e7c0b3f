"""Cellular automata, cell by cell."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Grid
from .._shared.records import AdditiveRule, LifeLike, LinearRule, Tiles

SIDES = [(-1, 0), (0, -1), (0, 1), (1, 0)]
CORNERS = [(-1, -1), (-1, 1), (1, -1), (1, 1)]


def next_state(rule: LifeLike, cell: Callable[[int, int], int], r: int, c: int) -> int:
    """The next state of cell (r, c), given a function for the state of any cell."""
    if rule.fates is not None:
        return rule.fates[sum(cell(r + k // 3 - 1, c + k % 3 - 1) << k for k in range(9))]
    neighbours = sum(cell(r + dr, c + dc) for dr, dc in SIDES + CORNERS * rule.moore)
    return (rule.survival if cell(r, c) else rule.birth) >> neighbours & 1


def step(grid: Grid, rule: LifeLike, wrap: bool, steps: int, out: Grid) -> None:
    """Advance a Life-like rule, on a torus if `wrap` and else amid dead cells."""
    rows, cols = grid.shape
    cells: list[list[int]] = grid.tolist()

    def cell(r: int, c: int) -> int:
        return cells[r % rows][c % cols] if wrap or (0 <= r < rows and 0 <= c < cols) else 0

    for _ in range(steps):
        cells = [[next_state(rule, cell, r, c) for c in range(cols)] for r in range(rows)]
    out[:] = cells


def population(grid: Grid, rule: LifeLike, wrap: bool, counts: NDArray[np.uint64]) -> None:
    """Count the live cells of generations 1, 2, 3, ... of `step`."""
    cells = grid.copy()
    for generation in range(len(counts)):
        step(cells, rule, wrap, 1, cells)
        counts[generation] = sum(map(sum, cells.tolist()))


def jump(grid: Grid, rule: LinearRule, wrap: bool, steps: bytes, out: Grid) -> None:
    """Advance a linear rule by a number of steps given as its bytes.

    Over GF(2), 2ᵏ steps are one step with every offset times 2ᵏ. A fixed grid evolves as the
    corner of a torus that also holds its mirror images, with dead lines between them.
    """
    moore, keeps_self = rule
    offsets = SIDES + CORNERS * moore + [(0, 0)] * keeps_self
    rows, cols = grid.shape
    cells: list[list[int]] = grid.tolist()

    def fold(index: int, size: int) -> int | None:
        if wrap:
            return index % size
        index %= 2 * size + 2
        return None if index in (size, 2 * size + 1) else min(index, 2 * size - index)

    def cell(r: int, c: int) -> int:
        row, col = fold(r, rows), fold(c, cols)
        return 0 if row is None or col is None else cells[row][col]

    total = int.from_bytes(steps, "little")
    for far in (1 << k for k in range(total.bit_length()) if total >> k & 1):
        cells = [
            [sum(cell(r + far * dr, c + far * dc) for dr, dc in offsets) % 2 for c in range(cols)]
            for r in range(rows)
        ]
    out[:] = cells


def plane(
    tiles: Tiles, rule: LifeLike, steps: int, most: int, counts: NDArray[np.uint64]
) -> tuple[NDArray[np.int64], NDArray[np.uint64]]:
    """Advance a set of live cells. `counts` is empty, or gets the size of each later generation.

    `most` is how many tiles the compiled kernel may hold at once.
    """
    live = {
        (64 * down + r, 64 * across + c)
        for (down, across), words in zip(tiles.places.tolist(), tiles.rows.tolist(), strict=True)
        for r, word in enumerate(words)
        for c in range(64)
        if word >> c & 1
    }

    def cell(r: int, c: int) -> int:
        return (r, c) in live

    for generation in range(steps):
        near = {(r + dr, c + dc) for r, c in live for dr, dc in [(0, 0), *SIDES, *CORNERS]}
        live = {(r, c) for r, c in near if next_state(rule, cell, r, c)}
        counts[generation : generation + 1] = len(live)
    found: dict[tuple[int, int], list[int]] = {}
    for r, c in live:
        found.setdefault((r // 64, c // 64), [0] * 64)[r % 64] |= 1 << c % 64
    places = sorted(found)
    rows = np.array([found[place] for place in places], np.uint64).reshape(-1, 64)
    return np.array(places, np.int64).reshape(-1, 2), rows


def elementary(row: Grid, rule: int, wrap: bool, out: Grid) -> None:
    """Fill `out` with generations 0, 1, 2, ... of a row, which is a ring if `wrap`."""
    cells: list[int] = row.tolist()
    for generation in range(len(out)):
        out[generation] = cells
        ends = [cells[-1] * wrap, *cells, cells[0] * wrap]
        cells = [rule >> 4 * ends[k] + 2 * ends[k + 1] + ends[k + 2] & 1 for k in range(len(cells))]


def additive(grid: Grid, sums: AdditiveRule, passes: int, out: Grid) -> None:
    """Apply an additive rule `passes` times: each cell becomes a weighted sum of others."""
    (rows, cols), terms = grid.shape, sums.terms.tolist()
    cells: list[list[int]] = grid.tolist()

    def fold(index: int, size: int) -> tuple[int, int]:
        """The index in the grid that is seen at a place, and its sign, which may be 0."""
        if sums.edge != "dead":
            index %= size if sums.edge == "wrap" else 2 * size + 2
        if sums.edge == "mirror" and size < index <= 2 * size:
            return 2 * size - index, -1
        return (index, 1) if 0 <= index < size else (0, 0)

    def cell(r: int, c: int) -> int:
        (row, down), (col, across) = fold(r, rows), fold(c, cols)
        return down * across * cells[row][col]

    for _ in range(passes):
        cells = [
            [
                sum(w * cell(r + dr, c + dc) for dr, dc, w in terms) % sums.levels
                for c in range(cols)
            ]
            for r in range(rows)
        ]
    out[:] = cells
