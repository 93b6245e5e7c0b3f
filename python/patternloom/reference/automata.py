"""Cellular automata, cell by cell."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Grid
from .._shared.records import (
    AdditiveRule,
    Counts,
    DecisionTree,
    Edge,
    LargerRule,
    LifeLike,
    LinearRule,
    LineRule,
    Quadtree,
    Tiles,
)

SIDES = [(-1, 0), (0, -1), (0, 1), (1, 0)]
CORNERS = [(-1, -1), (-1, 1), (1, -1), (1, 1)]


#: A function for the state of the cell at any row and column.
Cells = Callable[[int, int], int]


def fold(index: int, size: int, edge: Edge) -> int | None:
    """The index that is seen at a place on an axis of `size` cells, unless a dead cell is."""
    if edge == "wrap":
        return index % size
    if edge == "reflect":
        return min(index % (2 * size), (-1 - index) % (2 * size))
    return index if 0 <= index < size else None


def run(
    grids: Grid,
    fate: Callable[[int, Cells, int, int], int],
    edge: Edge,
    steps: int,
    out: Grid,
    counts: Counts,
) -> None:
    """Advance each grid by a function of its number, its cells, a row and a column."""
    _, rows, cols = grids.shape

    def cell(r: int, c: int) -> int:
        row, col = fold(r, rows, edge), fold(c, cols, edge)
        return 0 if row is None or col is None else cells[row][col]

    for item, grid in enumerate(grids):
        cells: list[list[int]] = grid.tolist()
        for generation in range(steps):
            cells = [[fate(item, cell, r, c) for c in range(cols)] for r in range(rows)]
            if counts is not None:
                counts[item, generation] = sum(state != 0 for row in cells for state in row)
        out[item] = cells


def decay(state: int, lives: bool, levels: int) -> int:
    """The next state of a cell that is born or survives if it `lives`, unless it is dying."""
    return 1 if lives and state < 2 else (state + 1) % levels if state else 0


def next_state(rule: LifeLike, cell: Cells, r: int, c: int, item: int = 0) -> int:
    """The next state of cell (r, c) of an item, under a Life-like or Generations rule."""
    if rule.fates is not None:
        lives = rule.fates[sum((cell(r + k // 3 - 1, c + k % 3 - 1) == 1) << k for k in range(9))]
    else:
        birth, survival = rule[:2] if rule.each is None else rule.each[item].tolist()
        neighbours = sum(cell(r + dr, c + dc) == 1 for dr, dc in SIDES + CORNERS * rule.moore)
        lives = (survival if cell(r, c) else birth) >> neighbours & 1
    return decay(cell(r, c), lives == 1, rule.levels)


def step(grids: Grid, rule: LifeLike, edge: Edge, steps: int, out: Grid, counts: Counts) -> None:
    """Advance each grid by a Life-like or Generations rule."""
    run(
        grids, lambda item, cell, r, c: next_state(rule, cell, r, c, item), edge, steps, out, counts
    )


def step_larger(
    grids: Grid, rule: LargerRule, edge: Edge, steps: int, out: Grid, counts: Counts
) -> None:
    """Advance each grid by a Larger than Life rule."""
    columns = enumerate(rule.heights, -(len(rule.heights) // 2))
    offsets = [(dr, dc) for dc, height in columns for dr in range(-height, height + 1)]

    def fate(_: int, cell: Cells, r: int, c: int) -> int:
        low, high = rule.survival if cell(r, c) else rule.birth
        total = sum(cell(r + dr, c + dc) == 1 for dr, dc in offsets)
        return decay(cell(r, c), low <= total <= high, rule.levels)

    run(grids, fate, edge, steps, out, counts)


def step_tree(
    grids: Grid, rule: DecisionTree, edge: Edge, steps: int, out: Grid, counts: Counts
) -> None:
    """Advance each grid by a decision tree."""
    offsets, nodes = rule.offsets.tolist(), rule.nodes.tolist()

    def fate(_: int, cell: Cells, r: int, c: int) -> int:
        reached = rule.root
        for dr, dc in offsets:
            reached = nodes[reached + cell(r + dr, c + dc)]
        return reached

    run(grids, fate, edge, steps, out, counts)


def jump(grids: Grid, rule: LinearRule, wrap: bool, steps: bytes, out: Grid) -> None:
    """Advance each grid by a linear rule, for a number of steps given as its bytes.

    Over GF(2), 2ᵏ steps are one step with every offset times 2ᵏ. A fixed grid evolves as the
    corner of a torus that also holds its mirror images, with dead lines between them.
    """
    moore, keeps_self = rule
    offsets = SIDES + CORNERS * moore + [(0, 0)] * keeps_self
    _, rows, cols = grids.shape

    def mirror(index: int, size: int) -> int | None:
        if wrap:
            return index % size
        index %= 2 * size + 2
        return None if index in (size, 2 * size + 1) else min(index, 2 * size - index)

    def cell(r: int, c: int) -> int:
        row, col = mirror(r, rows), mirror(c, cols)
        return 0 if row is None or col is None else cells[row][col]

    def total(r: int, c: int, far: int) -> int:
        return sum(cell(r + far * dr, c + far * dc) for dr, dc in offsets) % 2

    number = int.from_bytes(steps, "little")
    for item, grid in enumerate(grids):
        cells: list[list[int]] = grid.tolist()
        for far in (1 << k for k in range(number.bit_length()) if number >> k & 1):
            cells = [[total(r, c, far) for c in range(cols)] for r in range(rows)]
        out[item] = cells


def next_live(rule: LifeLike, live: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """The live cells of the plane, one generation on."""
    near = {(r + dr, c + dc) for r, c in live for dr, dc in [(0, 0), *SIDES, *CORNERS]}
    return {(r, c) for r, c in near if next_state(rule, lambda *at: at in live, r, c)}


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
    for generation in range(steps):
        live = next_live(rule, live)
        counts[generation : generation + 1] = len(live)
    found: dict[tuple[int, int], list[int]] = {}
    for r, c in live:
        found.setdefault((r // 64, c // 64), [0] * 64)[r % 64] |= 1 << c % 64
    places = sorted(found)
    rows = np.array([found[place] for place in places], np.uint64).reshape(-1, 64)
    return np.array(places, np.int64).reshape(-1, 2), rows


def hashlife(
    tree: Quadtree, rule: LifeLike, steps: bytes, max_bytes: int, max_squares: int
) -> tuple[NDArray[np.uint32], list[NDArray[np.uint32]]] | None:
    """Advance a quadtree one generation at a time. The limits bind only the compiled kernel.

    The result has the least root, and each table is in the order in which the next names its rows.
    """
    quarters = [(0, 0), (0, 1), (1, 0), (1, 1)]
    half = 16 << len(tree.levels)
    squares = [(-half, -half, -1)]
    for table in reversed(tree.levels):
        squares = [
            (top + down * half, left + across * half, part)
            for top, left, row in squares
            for (down, across), part in zip(quarters, table[row].tolist(), strict=True)
            if part
        ]
        half //= 2
    live = {
        (top + r, left + c)
        for top, left, row in squares
        for r, word in enumerate(tree.leaves[row].tolist())
        for c in range(32)
        if word >> c & 1
    }
    for _ in range(int.from_bytes(steps, "little")):
        live = next_live(rule, live)

    half = 64
    while not all(-half <= at < half for place in live for at in place):
        half *= 2
    blank, levels = frozenset[tuple[int, int]](), []
    rows = {blank: 0} | {frozenset((r + half, c + half) for r, c in live): 1}
    while half >= 32:
        parts = [
            frozenset((r % half, c % half) for r, c in cells if (r // half, c // half) == quarter)
            for cells in rows
            for quarter in quarters
        ]
        rows, half = {cells: row for row, cells in enumerate(dict.fromkeys(parts))}, half // 2
        levels.append(np.array([rows[cells] for cells in parts], np.uint32).reshape(-1, 4))
    leaves = [[sum(1 << c for r, c in cells if r == row) for row in range(32)] for cells in rows]
    return np.array(leaves, np.uint32), levels[::-1]


def elementary(rows: Grid, rule: LineRule, edge: Edge, steps: int, out: Grid) -> None:
    """Advance grids of one row. `out` gets the last generation, or all if it has the room."""
    cols, tables = rows.shape[2], rule.tables.tolist()
    near = [
        [fold(c + k, cols, edge) for k in range(-rule.radius, rule.radius + 1)] for c in range(cols)
    ]

    def fate(table: list[int], cells: list[int], places: list[int | None]) -> int:
        number = 0
        for place in places:
            number = number * rule.base + (0 if place is None else cells[place])
        return table[min(number, len(table) - 1)]

    for item, history in enumerate(rows.tolist()):
        for _ in range(steps):
            history.append([fate(tables[item % len(tables)], history[-1], at) for at in near])
        out[item] = history[-out.shape[1] :]


def additive(grids: Grid, sums: AdditiveRule, passes: int, out: Grid) -> None:
    """Apply an additive rule `passes` times: each cell becomes a weighted sum of others."""
    (_, rows, cols), terms = grids.shape, sums.terms.tolist()

    def signed(index: int, size: int) -> tuple[int, int]:
        """The index in the grid that is seen at a place, and its sign, which may be 0."""
        if sums.edge == "negate" and size < (index := index % (2 * size + 2)) <= 2 * size:
            return 2 * size - index, -1
        seen = fold(index, size, sums.edge)
        return (0, 0) if seen is None else (seen, 1)

    def cell(r: int, c: int) -> int:
        (row, down), (col, across) = signed(r, rows), signed(c, cols)
        return down * across * cells[row][col]

    def total(r: int, c: int) -> int:
        return int(sum(w * cell(r + dr, c + dc) for dr, dc, w in terms) % sums.levels)

    for item, grid in enumerate(grids):
        cells: list[list[int]] = grid.tolist()
        for _ in range(passes):
            cells = [[total(r, c) for c in range(cols)] for r in range(rows)]
        out[item] = cells
