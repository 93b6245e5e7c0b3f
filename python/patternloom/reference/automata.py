"""Cellular automata, cell by cell."""

import numpy as np
from numpy.typing import NDArray

from .._arrays import Grid
from .._records import LifeLike, Linear

SIDES = [(-1, 0), (0, -1), (0, 1), (1, 0)]
CORNERS = [(-1, -1), (-1, 1), (1, -1), (1, 1)]


def step(grid: Grid, rule: LifeLike, wrap: bool, steps: int, out: Grid) -> None:
    """Advance a Life-like rule, on a torus if `wrap` and else amid dead cells."""
    birth, survival, moore = rule
    offsets = SIDES + CORNERS if moore else SIDES
    rows, cols = grid.shape
    cells: list[list[int]] = grid.tolist()

    def cell(r: int, c: int) -> int:
        return cells[r % rows][c % cols] if wrap or (0 <= r < rows and 0 <= c < cols) else 0

    def fate(r: int, c: int) -> int:
        neighbours = sum(cell(r + dr, c + dc) for dr, dc in offsets)
        return (survival if cells[r][c] else birth) >> neighbours & 1

    for _ in range(steps):
        cells = [[fate(r, c) for c in range(cols)] for r in range(rows)]
    out[:] = cells


def population(grid: Grid, rule: LifeLike, wrap: bool, counts: NDArray[np.uint64]) -> None:
    """Count the live cells of generations 1, 2, 3, ... of `step`."""
    cells = grid.copy()
    for generation in range(len(counts)):
        step(cells, rule, wrap, 1, cells)
        counts[generation] = sum(map(sum, cells.tolist()))


def jump(grid: Grid, rule: Linear, wrap: bool, steps: bytes, out: Grid) -> None:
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
