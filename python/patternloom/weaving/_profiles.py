"""Reducing a design to a few distinct columns or rows, with as little change as can be found."""

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats, Grid
from ._treadles import number_rows

#: The most lines that are tried as a block's own.
_MAX_CANDIDATES = 256


def cell_weights(design: Grid) -> Floats:
    """The cost of changing each cell of a design.

    A shape is known by its notches, tips and thin lines, so a cell in a short run of its colour is
    worth up to two others. They are whole numbers, so sums are the same on every platform.
    """
    lengths = np.minimum(_enclosed_run_lengths(design), _enclosed_run_lengths(design.T).T)
    longest = max(int(np.count_nonzero(design.any(axis))) for axis in (0, 1))
    found: Floats = np.rint(longest / lengths).clip(2, 4)
    return found


def _enclosed_run_lengths(design: Grid) -> Floats:
    """The length of each cell's run along its row, or infinity if the run meets an edge."""
    begins = np.diff(design.astype(int), prepend=-1) != 0
    runs = begins.cumsum().reshape(design.shape)
    lengths = np.bincount(runs.ravel()).astype(float)
    lengths[runs[:, [0, -1]]] = np.inf
    found: Floats = lengths[runs]
    return found


def merge_rows(design: Grid, worth: Floats, max_rows: int) -> Grid:
    """Reduce a design to at most `max_rows` distinct rows, by k-medoids and then weighted k-modes.

    Equal rows stay so, and symmetry survives.
    """
    row_of, firsts = number_rows(design)
    column_of, own = number_rows(design[firsts].T)
    lines = design[np.ix_(firsts, own)]
    if len(lines) <= max_rows:
        return design
    weights = np.zeros(lines.shape)
    np.add.at(weights, np.ix_(row_of, column_of), worth)
    centres = _medoids(lines, weights, max_rows)
    # Each block then takes, cell by cell, the state that its members want most.
    for _ in range(20):
        owners, before = _costs(lines, weights, centres).argmin(axis=1), centres
        members = owners == np.arange(max_rows)[:, None]
        votes = [members @ (weights * (lines == state)) for state in range(lines.max() + 1)]
        centres = np.argmax(votes, axis=0).astype(np.uint8)
        if np.array_equal(centres, before):
            break
    reduced: Grid = centres[np.ix_(owners[row_of], column_of)]
    return reduced


def merge_symmetrically(design: Grid, worth: Floats, blocks: Grid) -> Grid:
    """Merge the rows of a design that is its own transpose as the columns of `blocks` are."""
    owners = number_rows(blocks.T)[0]
    members = owners == np.arange(owners.max() + 1)[:, None]
    states = range(design.max() + 1)
    votes = [members @ (worth * (design == state)) @ members.T for state in states]
    square: Grid = np.argmax(votes, axis=0).astype(np.uint8)[np.ix_(owners, owners)]
    return square


def stripe_warp(design: Grid, worth: Floats, max_blocks: int) -> tuple[Grid, NDArray[np.bool_]]:
    """A design of two colours for a striped warp, and the columns warped in the figure's yarn.

    Each warp yarn may have `max_blocks` distinct columns. The fuller columns get the figure's.
    """
    found = []
    for kinds in (max_blocks + 1, 2 * max_blocks):
        profile = merge_rows(design.T, worth.T, kinds).T
        kind_of, firsts = number_rows(profile.T)
        ranks = profile[:, firsts].sum(axis=0, dtype=int).argsort(kind="stable").argsort()
        for plain in range(max(len(firsts) - max_blocks, 0), min(max_blocks, len(firsts)) + 1):
            warp = ranks[kind_of] >= plain
            found.append((limit_to_one_weft(profile, worth, warp), warp))
    return min(found, key=lambda each: worth[each[0] != design].sum())


def limit_to_one_weft(profile: Grid, worth: Floats, warp: NDArray[np.bool_]) -> Grid:
    """Limit each row to one pattern weft, which keeps the figure or the ground of the warp.

    A cell can show only its warp or its weft.
    """
    gained, lost = (worth * profile * ~warp).sum(axis=1), (worth * (1 - profile) * warp).sum(axis=1)
    # Equal rows must stay equal, though their cells may differ in worth.
    row_of = number_rows(profile)[0]
    is_figure = (np.bincount(row_of, gained) > np.bincount(row_of, lost))[row_of]
    return np.where(is_figure[:, None], profile | warp, profile & warp)


def _costs(lines: Grid, weights: Floats, centres: Grid) -> Floats:
    """What is lost if each line is replaced by each centre."""
    kept = sum((weights * (lines == state)) @ (centres == state).T for state in np.unique(lines))
    costs: Floats = weights.sum(axis=1, keepdims=True) - kept
    return costs


def _medoids(lines: Grid, weights: Floats, count: int) -> Grid:
    """Choose k-medoids among the lines by PAM: greedily, and then by swaps while those help."""
    candidates = lines[:: -(-len(lines) // max(_MAX_CANDIDATES, 2 * count))]
    costs = _costs(lines, weights, candidates)

    def totals(others: list[int]) -> NDArray[np.float64]:
        least = costs[:, others].min(axis=1, initial=np.inf)
        sums: Floats = np.minimum(costs, least[:, None]).sum(axis=0)
        return sums

    chosen: list[int] = []
    while len(chosen) < count:
        chosen.append(int(totals(chosen).argmin()))
    for _ in range(8):
        before = list(chosen)
        for place in range(count):
            found = totals(chosen[:place] + chosen[place + 1 :])
            if found.min() < found[chosen[place]]:
                chosen[place] = int(found.argmin())
        if chosen == before:
            break
    return candidates[chosen]
