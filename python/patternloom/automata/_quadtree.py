"""Live cells as a quadtree that holds each distinct square once, measured without expanding it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .._shared import arrays
from .._shared.arrays import Grid
from .._shared.errors import TooLargeError
from .._shared.records import LifeLike, Quadtree, Tiles
from . import _tiles
from ._rules.rule import Rule
from ._tiles import Box, Places

#: The bytes of squares that HashLife keeps, past which it forgets those that are not in use.
MAX_BYTES = 1 << 30
#: A square of level k has the side 2ᵏ. This is the level of a tile, and of a tree's first table.
_TILE_LEVEL = 6
_STILL_POSSIBLE = "; it can be advanced, counted, drawn and saved as .mc"
_QUARTERS = np.array([(0, 0), (0, 1), (1, 0), (1, 1)])


def from_tiles(tiles: Tiles) -> Quadtree:
    """The tree of some tiles. A square may be there more than once."""
    places, count = tiles.places, len(tiles.rows)
    halves = np.ascontiguousarray(tiles.rows, "<u8").view("<u4").reshape(count, 2, 32, 2)
    leaves = np.zeros((1 + 4 * count, 32), np.uint32)
    leaves[1:] = halves.swapaxes(2, 3).reshape(-1, 32)
    levels = [np.arange(-3, 4 * count + 1).clip(0).astype(np.uint32).reshape(-1, 4)]
    while True:
        is_root = bool(((places == 0) | (places == -1)).all())
        parents, quarters = np.divmod(places + is_root, 2)
        order = np.lexsort(parents.T)
        is_first = np.diff(parents[order], axis=0, prepend=[[_tiles.MAX_COORDINATE, 0]]).any(axis=1)
        levels.append(np.zeros((1 + is_first.sum(), 4), np.uint32))
        down, across = quarters[order].T
        levels[-1][np.cumsum(is_first), 2 * down + across] = order + 1
        if is_root:
            return Quadtree(leaves, levels)
        places = parents[order[is_first]]


def advance(tree: Quadtree, rule: Rule, steps: int, most: int = 2**64 - 1) -> Quadtree | None:
    """Advance a tree by HashLife, unless that would mean advancing more than so many squares."""
    record, number = rule._record, steps.to_bytes(steps.bit_length() // 8 + 1, "little")
    assert isinstance(record, LifeLike)
    try:
        later = _kernels.hashlife(tree, record, number, MAX_BYTES, most)
    except MemoryError:
        problem = f"lets the pattern outgrow the memory, or the limit of {MAX_BYTES:,} bytes"
        raise TooLargeError("steps", f"{problem} for its distinct squares") from None
    return None if later is None else Quadtree(*later)


def _total(values: NDArray[Any], levels: list[NDArray[np.uint32]]) -> int:
    """The sum over the whole tree of a value for each row of the level below `levels`."""
    for level in levels:
        is_small = values.dtype != object and values.max() < 1 << 60
        values = values.astype(np.int64 if is_small else object)[level].sum(axis=1)
    return int(values[-1])


def population(tree: Quadtree) -> int:
    """How many cells are alive."""
    return _total(_tiles.POPCOUNT[tree.leaves.view(np.uint8)].sum(axis=1), tree.levels)


def tile_count(tree: Quadtree) -> int:
    """How many tiles are not blank."""
    return _total(np.sign(tree.levels[0].max(axis=1)), tree.levels[1:])


def bounding_box(tree: Quadtree) -> Box | None:
    """The top, left, rows and columns of the least box about the live cells, if there are any."""
    if len(tree.leaves) == 1:
        return None
    side = 32 << len(tree.levels)
    top, left, bottom, right = (_margin(tree, axis, end) for end in (0, 1) for axis in (0, 1))
    return top - side // 2, left - side // 2, side - top - bottom, side - left - right


def _margin(tree: Quadtree, axis: int, end: int) -> int:
    """The blank rows or columns at the first or last end of the root."""
    rows, margin, is_near = [1], 0, (_QUARTERS[:, axis] == end).tolist()
    for level in reversed(tree.levels):
        # Sets are the quicker, since few distinct squares lie along an edge.
        quarters = list(zip(is_near, level[rows].T.tolist(), strict=True))
        near = {row for is_own, column in quarters if is_own for row in column} - {0}
        rows = list(near or {row for _, column in quarters for row in column} - {0})
        margin = 2 * margin + (not near)
    cells = np.unpackbits(tree.leaves[rows].astype("<u4").view(np.uint8), bitorder="little")
    is_used = cells.reshape(-1, 32, 32).max(axis=(0, 2 - axis))
    return 32 * margin + int(is_used[:: -1 if end else 1].argmax())


def squares(tree: Quadtree, box: Box, level: int, most: int) -> tuple[Places, NDArray[Any]]:
    """The places and rows of a level's squares that meet a box. That at its corner is at (0, 0)."""

    def span(k: int) -> list[tuple[int, int]]:
        return [(box[n] >> k, (box[n] + box[n + 2] - 1 >> k) - (box[n] >> k)) for n in (0, 1)]

    above = max(_TILE_LEVEL + len(tree.levels) - 2, level)
    (top, down), (left, across) = span(above)
    first = [
        (r - top, c - left, row)
        for (r, c), row in zip((_QUARTERS - 1).tolist(), tree.levels[-1][-1].tolist(), strict=True)
        if row and 0 <= r - top <= down and 0 <= c - left <= across
    ]
    found: NDArray[Any] = np.array(first, np.int64).reshape(-1, 3)
    places, rows = found[:, :2], found[:, 2]
    for k in range(above - 1, level - 1, -1):
        (top, down), (left, across) = span(k)
        rows = tree.levels[k + 1 - _TILE_LEVEL][rows]
        parent, quarter = np.nonzero(rows)
        places = 2 * places[parent] + (_QUARTERS - (top & 1, left & 1))[quarter]
        is_met = ((places >= 0) & (places <= (down, across))).all(axis=1)
        places, rows = places[is_met], rows[parent, quarter][is_met]
        if len(rows) > most:
            raise _too_many_tiles()
    return places, rows


def _too_many_tiles() -> TooLargeError:
    problem = f"is past the limit of {_tiles.MAX_TILES:,} tiles of 64×64 for listing its cells"
    return TooLargeError("the pattern", problem + _STILL_POSSIBLE)


def _tiles_in(tree: Quadtree, box: Box) -> Tiles:
    """The tiles that meet a box. That at its corner is at (0, 0)."""
    places, rows = squares(tree, box, _TILE_LEVEL, _tiles.MAX_TILES)
    order = np.lexsort(places.T[::-1])
    leaves = tree.leaves[tree.levels[0][rows[order]]].reshape(-1, 2, 2, 32)
    words = np.ascontiguousarray(leaves.swapaxes(2, 3), "<u4").view("<u8").reshape(-1, 64)
    return Tiles(places[order], words.astype(np.uint64, copy=False))


def to_tiles(tree: Quadtree, box: Box) -> Tiles:
    """The tiles of a tree whose cells lie in a box."""
    if not _tiles.is_within_reach(box):
        problem = "has cells past 2^62 from (0, 0), too far to be listed"
        raise TooLargeError("the pattern", problem + _STILL_POSSIBLE)
    if tile_count(tree) > _tiles.MAX_TILES:
        raise _too_many_tiles()
    places, rows = _tiles_in(tree, box)
    return Tiles(places + np.array([box[0] >> 6, box[1] >> 6]), rows)


def to_grid(name: str, tree: Quadtree, window: Box) -> Grid:
    """The cells in a window, whose size the argument `name` decided."""
    arrays.check_size(name, window[2] * window[3])
    top, left, rows, cols = window
    return _tiles.to_grid(name, _tiles_in(tree, window), (top % 64, left % 64, rows, cols))


def downsample(out: Grid, tree: Quadtree, box: Box, side: int, seen: int) -> None:
    """Mark in `out` the squares of `side` that have life, in a box that holds all the cells.

    Up to the side of a tile it is `_tiles.downsample`. Past that a mark may be one square out.
    """
    if side <= 64:
        _tiles.downsample(out, _tiles_in(tree, box), (box[0] % 64, box[1] % 64), side, seen)
        return
    size = 1 << (level := side.bit_length() - 1)
    places, _ = squares(tree, box, level, 5 * out.size + 64)
    middles = (places + [0.5 - at % size / size for at in box[:2]]) * (size / side)
    out[tuple(middles.astype(np.intp).clip(0, np.subtract(out.shape, 1)).T)] = 1
