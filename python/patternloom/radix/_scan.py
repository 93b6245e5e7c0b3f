"""The cells of a window in the order of their expansions, and where the tiles then begin.

A cell is sorted by its quotient at the greatest depth of the window, and then by its digits from
the highest down. All but the last few of those are shared by a piece, and found once for it.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._shared.sorting import Indices, argsort_unique, unique_rows
from . import _pieces
from ._cycles import Cycles
from ._division import Divider
from ._rasters import MAX_LEVEL, require_window


class Scan(NamedTuple):
    """A window's cells in order, in which each tile of each level is a run."""

    order: NDArray[Any]  #: Indices into the flattened window.
    top: int  #: The greatest depth. Every quotient is then on a cycle, so no tiles merge above it.
    level: int  #: The level of the tiles that `keys` counts.
    keys: NDArray[Any]  #: For each cell, its tile's place in the scan, and then `level` digits.
    quotients: Indices  #: The quotients of the tiles of `level`, in order.


def scan(divider: Divider, cycles: Cycles, shape: tuple[int, int]) -> Scan:
    """Sort the cells of a window about zero by their expansions."""
    require_window(divider, shape)
    pieces = _pieces.cut(divider, shape, MAX_LEVEL)
    # Dividing past the greatest depth would move quotients round their cycles, out of order.
    while pieces.level and cycles.contain(pieces.quotients):
        pieces = _pieces.cut(divider, shape, pieces.level // 2)
    columns, depth = _sort_keys(divider, cycles, pieces.quotients)
    firsts, ranks = unique_rows(*columns)
    size = divider.classes**pieces.level
    dtype = np.int32 if len(firsts) * size < 1 << 31 else np.int64
    keys = (ranks * size).astype(dtype).take(pieces.labels.ravel())
    keys += pieces.endings.ravel()
    order = argsort_unique(keys, len(firsts) * size)
    return Scan(order, pieces.level + depth, pieces.level, keys, pieces.quotients[firsts])


def _sort_keys(divider: Divider, cycles: Cycles, numbers: Indices) -> tuple[list[Indices], int]:
    """Columns that sort the numbers by their expansions, and the greatest of their depths."""
    points, keys, weight, depth = numbers.copy(), np.zeros(len(numbers), np.int64), 1, 0
    while not cycles.contain(points):
        if weight * divider.classes >= 1 << 63:
            keys, weight = unique_rows(keys)[1], len(keys)
        keys += _pieces.divide(divider, points)[:, 0].astype(np.int64) * weight
        weight, depth = weight * divider.classes, depth + 1
    return [-points[:, 1], points[:, 0], keys], depth


def merge_levels(divider: Divider, scanned: Scan) -> NDArray[np.uint16]:
    """For each cell of the scan, the least level at which it shares a tile with the one before.

    It is ``top + 1`` if there is none.
    """
    keys, levels = scanned.keys.take(scanned.order), np.zeros(len(scanned.order), np.uint16)
    for _ in range(scanned.level):
        levels[1:] += keys[1:] != keys[:-1]
        keys //= divider.classes

    # Only the places of tiles are left. Where one tile follows another, their quotients decide.
    starts, points = np.flatnonzero(keys[1:] != keys[:-1]) + 1, scanned.quotients.copy()
    above = np.zeros(len(starts), np.uint16)
    for _ in range(scanned.level, scanned.top + 1):
        above += (points[1:, 0] != points[:-1, 0]) | (points[1:, 1] != points[:-1, 1])
        _pieces.divide(divider, points)
    levels[starts] += above
    levels[0] = scanned.top + 1
    return levels
