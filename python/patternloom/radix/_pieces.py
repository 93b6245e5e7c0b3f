"""The first divisions of every number of a window, for the price of one block of it.

Dividing k times by m is dividing once by M = mᵏ, and adding a multiple λ of M to a number adds λ/M
to its quotient and leaves its digits alone. If M = a + b·w, the integer |M|²/gcd(a, b) is such a
multiple, so the window is made of copies of a block of that side, whatever its own shape.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .._shared.records import Point
from .._shared.sorting import Indices, unique_rows
from ._division import Divider

#: The most cells in a tile. Larger tiles would save nothing, since there are already few of them.
_MAX_TILE_SIZE = 1 << 16
#: A number of the block costs about as much as this many cells that are copied from it.
_DIVISION_COST = 32


class Pieces(NamedTuple):
    """A window cut into tiles, and those cut again where blocks meet."""

    level: int  #: The level of the tiles.
    labels: Indices  #: The piece that each cell is in.
    quotients: Indices  #: A row of two parts for each piece. Each is that of some cell.
    endings: NDArray[np.int32]  #: The last `level` digits of each cell, as an index to `numbers`.


def divide(divider: Divider, points: Indices, times: int = 1) -> NDArray[np.uint32]:
    """Replace each point by its quotient, and give a row of the places of its digits."""
    digits = np.empty((len(points), times), np.uint32)
    if times:
        _kernels.divide(divider.compiled, points, digits)
    return digits


def _period(divider: Divider, level: int) -> int:
    return int(divider.norm**level) // math.gcd(*divider.ring.power(divider.base, level))


def _best_level(divider: Divider, rows: int, cols: int) -> int:
    def is_cheap(level: int) -> bool:
        period = _period(divider, level)
        block = min(rows, period) * min(cols, period)
        return divider.classes**level <= _MAX_TILE_SIZE and block * _DIVISION_COST <= rows * cols

    level = 1
    while is_cheap(level + 1):
        level += 1
    return level


def cut(divider: Divider, shape: tuple[int, int], max_level: int, centre: Point = (0, 0)) -> Pieces:
    """The pieces of a window, at whichever level up to `max_level` is quickest."""
    rows, cols = shape
    level = min(_best_level(divider, rows, cols), max_level)
    ring, period = divider.ring, _period(divider, level)
    height, width = min(rows, period), min(cols, period)
    block = np.empty((height, width, 2), np.int64)
    block[..., 0] = centre[0] - cols // 2 + np.arange(width)
    block[..., 1] = centre[1] + rows // 2 - np.arange(height)[:, None]
    points = block.reshape(-1, 2)
    endings = divide(divider, points, level) @ divider.classes ** np.arange(level)
    firsts, labels = unique_rows(*points.T)

    # A block to the right adds period/M to a quotient, and a block down adds -w times that.
    conjugate = ring.conjugate(ring.power(divider.base, level))
    a, b = (part * period // divider.norm**level for part in conjugate)
    (down, row), (across, col) = (np.divmod(np.arange(side), period) for side in shape)
    blocks = np.indices((down[-1] + 1, across[-1] + 1))[..., None, None]
    quotients = points[firsts] + blocks[0] * ring.times((a, b), (0, -1)) + blocks[1] * [a, b]
    cells = labels.reshape(height, width).take(col, axis=1)
    cells += across * len(firsts)
    cells = cells.take(row, axis=0)
    cells += down[:, None] * (quotients[0].size // 2)

    # The window's edge may cut whole pieces off the last blocks. Each is replaced by a piece that
    # is present, which is cheaper than numbering the cells again.
    is_absent = np.ones(quotients.shape[:3], bool)
    is_absent[:-1, :-1] = False
    for edge in cells[-height:], cells[:, -width:]:
        is_absent.reshape(-1)[edge] = False
    quotients[is_absent] = points[0]
    endings = endings.astype(np.int32).reshape(height, width).take(col, axis=1).take(row, axis=0)
    return Pieces(level, cells, quotients.reshape(-1, 2), endings)
