"""Moving a quadtree by any number of cells, which cuts every square anew."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._shared.errors import TooLargeError
from .._shared.records import Quadtree
from . import _quadtree
from ._tiles import Box

#: The most squares that a moved tree may have, beyond four times those that it had.
_MAX_NEW_SQUARES = 1 << 22
_LEAF_LEVEL = 5


def move(tree: Quadtree, box: Box, down: int, across: int) -> Quadtree:
    """Move a tree whose cells lie in a box. From the least box, equal cells give equal tables."""
    top, left = box[0] + down, box[1] + across
    level = max(-top - 1, -left - 1, top + box[2] - 1, left + box[3] - 1, 63).bit_length() + 1
    corner = -(1 << level - 1) - down, -(1 << level - 1) - across
    while _LEAF_LEVEL + len(tree.levels) <= level:
        tree = _surround(tree)

    # Each new square is cut from a block of two by two old ones, at an offset that its level fixes.
    blocks: NDArray[Any] = np.zeros((2, 2, 2), np.uint32)
    places, rows = _quadtree.squares(tree, (*corner, 1 << level, 1 << level), level, 4)
    blocks[1, places[:, 0], places[:, 1]] = rows
    levels, room = [], _MAX_NEW_SQUARES + 4 * sum(map(len, (tree.leaves, *tree.levels)))
    for k in range(level - 1, _LEAF_LEVEL - 1, -1):
        sixteen = tree.levels[k - _LEAF_LEVEL][blocks].reshape(-1, 2, 2, 2, 2).swapaxes(2, 3)
        (row, rest_down), (col, rest_across) = (divmod(at % (2 << k), 1 << k) for at in corner)
        nine = sixteen.reshape(-1, 4, 4)[:, row : row + 3, col : col + 3]
        parts = np.lib.stride_tricks.sliding_window_view(nine, (2, 2), (1, 2))
        is_used = np.outer([True, rest_down > 0], [True, rest_across > 0])
        blocks, which = _distinct((parts * is_used).reshape(-1, 4))
        if (room := room - len(blocks)) < 0:
            raise TooLargeError("the pattern", "has too many distinct squares to be moved")
        levels.append(which.reshape(-1, 4))

    west, east = np.moveaxis(tree.leaves[blocks.reshape(-1, 2, 2)].astype(np.uint64), 2, 0)
    words = (west | east << np.uint64(32)).reshape(-1, 64)[:, corner[0] % 32 :][:, :32]
    leaves, which = _distinct((words >> np.uint64(corner[1] % 32)).astype(np.uint32))
    tables = []
    for table in reversed(levels):
        distinct, which = _distinct(which[table])
        tables.append(distinct)
    return Quadtree(leaves, tables)


def _distinct(rows: NDArray[Any]) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """The distinct rows, in an order that has zeros first; and the place of each among them."""
    rows = np.ascontiguousarray(rows, np.uint32)
    found, which = np.unique(rows.view(f"V{rows[0].nbytes}").ravel(), return_inverse=True)
    return found.view(np.uint32).reshape(len(found), -1), which.astype(np.uint32)


def _surround(tree: Quadtree) -> Quadtree:
    """A tree with its cells under a root of twice the side."""
    corners = np.zeros((5, 4), np.uint32)
    corners[range(1, 5), range(3, -1, -1)] = quarters = tree.levels[-1][-1]
    root = np.array([[0] * 4, np.arange(1, 5) * (quarters > 0)], np.uint32)
    return Quadtree(tree.leaves, [*tree.levels[:-1], corners, root])
