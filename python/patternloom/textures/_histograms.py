"""How often each combination of states occurs, under each of several gliders.

Gliders have most of their cells in common. So one census of all the cells of several serves each of
them, at every place where they all fit. The few places near the edges are then counted apart.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .._shared.arrays import Grid
from ._rule import Offsets

#: A joint histogram of states, with an axis for each cell of a glider.
Counts = NDArray[np.int64]

#: A census of more cases than this no longer fits the cache.
_MAX_SHARED_BINS = 1 << 16


def glider_histograms(items: Grid, gliders: Sequence[Offsets], levels: int) -> Iterator[Counts]:
    """The joint histogram of each glider, wherever it fits. Its cells include its target."""
    for group, union in _group_gliders(gliders, levels, min(items.size // 16, _MAX_SHARED_BINS)):
        shared, (rows, cols) = _census(items, union, levels), _targets(union, items.shape)
        for glider in group:
            others = tuple(axis for axis, cell in enumerate(union) if cell not in glider)
            kept = [cell for cell in union if cell in glider]
            counts = shared.sum(others).transpose([kept.index(cell) for cell in glider])
            for part in _uncounted_targets(_targets(glider, items.shape), rows, cols):
                counts = counts + _census(_crop_to_targets(items, glider, *part), glider, levels)
            yield counts


def _group_gliders(
    gliders: Sequence[Offsets], levels: int, max_bins: int
) -> Iterator[tuple[list[Offsets], Offsets]]:
    """Runs of gliders, each with all their cells, which have at most `max_bins` cases."""
    group: list[Offsets] = []
    union: Offsets = ()
    for glider in gliders:
        if group and levels ** len({*union, *glider}) > max_bins:
            yield group, union
            group, union = [], ()
        group, union = [*group, glider], tuple(dict.fromkeys([*union, *glider]))
    yield group, union


def _targets(cells: Offsets, shape: tuple[int, ...]) -> tuple[range, range]:
    """The rows and columns of the targets at which some cells fit."""
    downs, rights = zip(*cells, strict=True)
    return range(-min(downs), shape[1]), range(-min(rights), shape[2] - max(rights))


def _uncounted_targets(
    own: tuple[range, range], rows: range, cols: range
) -> list[tuple[range, range]]:
    """A glider's targets above, to the left and to the right of those that were counted."""
    parts = [own]
    if rows and cols:
        above, left = range(own[0].start, rows.start), range(own[1].start, cols.start)
        parts = [(above, own[1]), (rows, left), (rows, range(cols.stop, own[1].stop))]
    return [part for part in parts if all(part)]


def _crop_to_targets(items: Grid, cells: Offsets, rows: range, cols: range) -> Grid:
    """The part of each item in which some cells fit at just these targets."""
    downs, rights = zip(*cells, strict=True)
    across = slice(cols.start + min(rights), cols.stop + max(rights))
    return np.ascontiguousarray(items[:, rows.start + min(downs) : rows.stop, across])


def _census(items: Grid, cells: Offsets, levels: int) -> Counts:
    counts = np.zeros(levels ** len(cells), np.int64)
    rows, cols = _targets(cells, items.shape)
    if rows and cols:
        # The first axis is the most significant, so its cell is given last.
        patch = [(down + rows.start, right + cols.start) for down, right in reversed(cells)]
        _kernels.census(items, patch, levels, counts)
    return counts.reshape([levels] * len(cells))
