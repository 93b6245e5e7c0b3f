"""Reducing a design to a few distinct columns or rows, with as little change as can be found."""

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats, Grid
from ._treadles import classes

#: The most lines that are tried as a block's own.
_CANDIDATES = 256


def worths(design: Grid) -> Floats:
    """What it costs to change each cell.

    A shape is known by its notches, tips and thin lines, so a cell in a short run of its colour is
    worth up to two others. They are whole numbers, so sums are the same on every platform.
    """
    lengths = np.minimum(_enclosed(design), _enclosed(design.T).T)
    longest = max(int(np.count_nonzero(design.any(axis))) for axis in (0, 1))
    found: Floats = np.rint(longest / lengths).clip(2, 4)
    return found


def _enclosed(design: Grid) -> Floats:
    """The length of each cell's run along its row, or infinity if the run meets an edge."""
    begins = np.diff(design.astype(int), prepend=-1) != 0
    runs = begins.cumsum().reshape(design.shape)
    lengths = np.bincount(runs.ravel()).astype(float)
    lengths[runs[:, [0, -1]]] = np.inf
    found: Floats = lengths[runs]
    return found


def merged(design: Grid, worth: Floats, most: int) -> Grid:
    """The design with at most so many distinct rows. Equal rows stay so, and symmetry survives."""
    row_of, firsts = classes(design)
    column_of, own = classes(design[firsts].T)
    lines = design[np.ix_(firsts, own)]
    if len(lines) <= most:
        return design
    weights = np.zeros(lines.shape)
    np.add.at(weights, np.ix_(row_of, column_of), worth)
    centres = _medoids(lines, weights, most)
    # Each block then takes, cell by cell, the state that its members want most.
    for _ in range(20):
        owners, before = _costs(lines, weights, centres).argmin(axis=1), centres
        members = owners == np.arange(most)[:, None]
        votes = [members @ (weights * (lines == state)) for state in range(lines.max() + 1)]
        centres = np.argmax(votes, axis=0).astype(np.uint8)
        if np.array_equal(centres, before):
            break
    reduced: Grid = centres[np.ix_(owners[row_of], column_of)]
    return reduced


def as_drawn_in(design: Grid, worth: Floats, blocks: Grid) -> Grid:
    """A design that is the same on its side, with rows merged as the columns of `blocks` are."""
    owners = classes(blocks.T)[0]
    members = owners == np.arange(owners.max() + 1)[:, None]
    states = range(design.max() + 1)
    votes = [members @ (worth * (design == state)) @ members.T for state in states]
    square: Grid = np.argmax(votes, axis=0).astype(np.uint8)[np.ix_(owners, owners)]
    return square


def in_two_warps(design: Grid, worth: Floats, most: int) -> tuple[Grid, NDArray[np.bool_]]:
    """A design of two colours for a striped warp, and the columns warped in the figure's yarn.

    Each yarn of the warp may have `most` distinct columns. The fuller columns get the figure's.
    """
    found = []
    for kinds in (most + 1, 2 * most):
        profile = merged(design.T, worth.T, kinds).T
        kind_of, firsts = classes(profile.T)
        ranks = profile[:, firsts].sum(axis=0, dtype=int).argsort(kind="stable").argsort()
        for plain in range(max(len(firsts) - most, 0), min(most, len(firsts)) + 1):
            warp = ranks[kind_of] >= plain
            found.append((for_one_weft(profile, worth, warp), warp))
    return min(found, key=lambda each: worth[each[0] != design].sum())


def for_one_weft(profile: Grid, worth: Floats, warp: NDArray[np.bool_]) -> Grid:
    """A cell shows its warp or its weft, so each row keeps the figure or the ground of the warp."""
    gained, lost = (worth * profile * ~warp).sum(axis=1), (worth * (1 - profile) * warp).sum(axis=1)
    # Equal rows must stay equal, though their cells may differ in worth.
    row_of = classes(profile)[0]
    is_figure = (np.bincount(row_of, gained) > np.bincount(row_of, lost))[row_of]
    return np.where(is_figure[:, None], profile | warp, profile & warp)


def _costs(lines: Grid, weights: Floats, centres: Grid) -> Floats:
    """What is lost if each line is replaced by each centre."""
    kept = sum((weights * (lines == state)) @ (centres == state).T for state in np.unique(lines))
    costs: Floats = weights.sum(axis=1, keepdims=True) - kept
    return costs


def _medoids(lines: Grid, weights: Floats, count: int) -> Grid:
    """Some of the lines, chosen one by one and then exchanged for others while that helps."""
    candidates = lines[:: -(-len(lines) // max(_CANDIDATES, 2 * count))]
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
