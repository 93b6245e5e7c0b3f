"""Textures, cell by cell."""

from collections.abc import Iterator
from itertools import count, islice, product, repeat

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Grid
from .._shared.records import PRODUCTS, Key, Layout, Purpose, Recurrence, Transitions
from .random import BLOCK, WORD, Source, bernoulli, sample_cdf


def glider(
    rule: Recurrence,
    defects: NDArray[np.uint64],
    border: bytes | None,
    key: Key,
    first: int,
    out: Grid,
) -> None:
    """Fill `out` with a batch of glider textures, from item `first` on.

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
        yield from sample_cdf(source, thresholds) if thresholds else repeat(0)
    # With two levels, each row uses up a multiple of 64 tosses.
    chances = [WORD - thresholds[0]]
    flips = (
        f for block in count() for f in islice(bernoulli(source.stream(block), chances), 8 * BLOCK)
    )
    while True:
        yield from list(islice(flips, cols + -cols % 64))[:cols]


def patchwork(rules: list[Recurrence], choices: Grid, cells: Grid) -> None:
    """Set each cell by its tile's rule. One with an input outside the grid keeps its state."""
    (rows, cols), states, chosen = cells.shape, cells.tolist(), choices.tolist()
    for r, c in product(range(rows), range(cols)):
        _apply_rule(
            rules[chosen[r * len(chosen) // rows][c * len(chosen[0]) // cols]], states, r, c
        )
    cells[:] = states


def _apply_rule(rule: Recurrence, states: list[list[int]], r: int, c: int) -> None:
    """Make one cell obey a rule, if all its inputs are in the grid."""
    if all(r + dr >= 0 and 0 <= c + dc < len(states[0]) for dr, dc, _ in rule.inputs):
        total = sum(weight * states[r + dr][c + dc] for dr, dc, weight in rule.inputs)
        states[r][c] = (total + rule.constant) % rule.levels


def matrix_products(cells: Grid) -> None:
    """Make each 3×3 tile off the top and left the sign of top-left · top · left, with 0 as -1."""
    (rows, cols), signs = cells.shape, [[2 * cell - 1 for cell in row] for row in cells.tolist()]
    for top, left, r, c in product(range(3, rows, 3), range(3, cols, 3), range(3), range(3)):
        total = sum(
            signs[top - 3 + r][left - 3 + j]
            * signs[top - 3 + j][left + k]
            * signs[top + k][left - 3 + c]
            for j, k in product(range(3), repeat=2)
        )
        signs[top + r][left + c] = 1 if total > 0 else -1
    cells[:] = [[sign > 0 for sign in row] for row in signs]


def markov(chances: Transitions, layout: Layout, key: Key, first: int, out: Grid) -> None:
    """Fill `out` with a batch of Markov textures, from item `first` on."""
    _, rows, cols = out.shape
    for item, cells in enumerate(out, first):
        if layout == "turned":
            side = (rows + cols) // 2 + 2
            both = [_draw_markov(chances, key, 2 * item + colour, side, side) for colour in (0, 1)]
            cells[:] = [
                [both[(r + c) % 2][(r + c) // 2][(r - c + cols + 1) // 2] for c in range(cols)]
                for r in range(rows)
            ]
        else:
            drawn = _draw_markov(chances, key, item, rows, cols)
            cells[:] = [row[::-1] for row in drawn] if layout == "mirrored" else drawn


def _draw_markov(
    chances: Transitions, key: Key, item: int, rows: int, cols: int
) -> list[list[int]]:
    """Draw one Markov texture in reading order.

    A cell is the binary digit of its chance at a random place: the k-th with chance 2⁻ᵏ.
    """
    source = Source(key, Purpose.MARKOV, item)
    stream, cells = source.stream(0), [[0] * cols for _ in range(rows)]
    for r, row in enumerate(cells):
        above = cells[r - 1]
        row[0] = source.at(r)[0] < (chances.down[above[0]] if r else chances.first)
        places = [place for _ in range(0, cols, 512) for place in _geometric_samples(stream)]
        for c in range(1, cols):
            case = above[c - 1] + 2 * above[c] + 4 * row[c - 1]
            chance = chances.inner[case] if r else chances.across[row[c - 1]]
            row[c] = chance << places[c] >> 64 & 1
    return cells


def _geometric_samples(stream: Iterator[int]) -> list[int]:
    """Geometric samples for 512 lanes: the first set of eight words in which a lane's bit is 1."""
    found: dict[int, int] = {}
    for place in range(1, 65):
        words = list(islice(stream, 8))
        for lane in range(512):
            if lane not in found and words[lane // 64] >> lane % 64 & 1:
                found[lane] = place
        if place % 4 == 0 and len(found) == 512:
            break
    return [found.get(lane, 65) for lane in range(512)]


def _row_draws(stream: Iterator[int], count: int) -> list[int]:
    """Numbers of 32 bits for one row, the low half of a word first. They come sixteen at a time."""
    words = list(islice(stream, 8 * -(-count // 16)))
    return [half for word in words for half in (word % 2**32, word >> 32)][:count]


def conditional(table: NDArray[np.uint64], key: Key, first: int, out: Grid) -> None:
    """Draw each cell from the row of `table` for the cells up-left, up, up-right and left of it.

    A row is a cumulative distribution in units of 2⁻³². Outside the grid is one more state.
    """
    (items, rows, cols), edges, outside = out.shape, table.tolist(), table.shape[1] + 1
    for item in range(items):
        stream = Source(key, Purpose.CONDITIONAL, first + item).stream(0)
        cells: dict[tuple[int, int], int] = {}
        for r in range(rows):
            for c, draw in enumerate(_row_draws(stream, cols)):
                case = 0
                for place in ((r - 1, c - 1), (r - 1, c), (r - 1, c + 1), (r, c - 1)):
                    case = case * (outside + 1) + cells.get(place, outside)
                cells[r, c] = sum(edge <= draw for edge in edges[case])
        out[item] = [[cells[r, c] for c in range(cols)] for r in range(rows)]


def mix(levels: int, sweeps: int, key: Key, first: int, items: Grid) -> None:
    """In each class of inner cells in turn, shuffle the states of those that have equal rings."""
    _, rows, cols = items.shape
    ring = [offset for offset in product((-1, 0, 1), repeat=2) if any(offset)]
    for item, cells in enumerate(items.tolist()):
        source = Source(key, Purpose.MIX, first + item)
        for block, (_, top, left) in enumerate(product(range(sweeps), (1, 2), (1, 2))):
            stream, across = source.stream(block), range(left, cols - 1, 2)
            groups: dict[tuple[int, ...], list[tuple[int, int, int]]] = {}
            for r in range(top, rows - 1, 2):
                for c, draw in zip(across, _row_draws(stream, len(across)), strict=True):
                    about = tuple(cells[r + down][c + right] for down, right in ring)
                    groups.setdefault(about, []).append((r, c, draw))
            for group in groups.values():
                states, draws = [cells[r][c] for r, c, _ in group], [draw for *_, draw in group]
                mixed = _select_ones(states, draws) if levels == 2 else _fisher_yates(states, draws)
                for (r, c, _), state in zip(group, mixed, strict=True):
                    cells[r][c] = state
        items[item] = cells


def _select_ones(states: list[int], draws: list[int]) -> list[int]:
    """Shuffle 0s and 1s by selection sampling: a 1 has the chance (1s left) / (places left)."""
    ones, dealt = sum(states), list[int]()
    for draw in draws:
        dealt.append(int(draw * (len(states) - len(dealt)) >> 32 < ones))
        ones -= dealt[-1]
    return dealt


def _fisher_yates(states: list[int], draws: list[int]) -> list[int]:
    """The Fisher–Yates shuffle: each state in turn swaps with itself or one before it."""
    for place, draw in enumerate(draws):
        other = draw * (place + 1) >> 32
        states[place], states[other] = states[other], states[place]
    return states


def _offsets_in_block(cells: str) -> list[tuple[int, int]]:
    """The (row, col) of each of some of the letters A, B, C and D."""
    return [divmod("ABCD".index(cell), 2) for cell in cells]


def parities(items: Grid, counts: NDArray[np.uint64]) -> bool:
    """For each item and each of `PRODUCTS`, count the places where it holds an odd number of 1s.

    The result says whether every cell is 0 or 1. If not, the counts mean nothing.
    """
    _, rows, cols = items.shape
    for item, cells in enumerate(items.tolist()):
        for index, offsets in enumerate(map(_offsets_in_block, PRODUCTS)):
            down, right = map(max, zip(*offsets, strict=True))
            counts[item, index] = sum(
                sum(cells[r + dr][c + dc] for dr, dc in offsets) % 2
                for r, c in product(range(rows - down), range(cols - right))
            )
    return all(cell < 2 for cell in items.tobytes())


def census(
    items: Grid, patch: list[tuple[int, int]], levels: int, counts: NDArray[np.int64]
) -> None:
    """Count the patches at every place, by the number Σ state·levelsᵏ for their k-th cell."""
    (_, rows, cols), (down, right) = items.shape, map(max, zip(*patch, strict=True))
    counts.fill(0)
    for cells in items.tolist():
        for r, c in product(range(rows - down), range(cols - right)):
            states = (cells[r + dr][c + dc] for dr, dc in patch)
            counts[sum(state * levels**k for k, state in enumerate(states))] += 1
