"""Live cells anywhere on the plane, as the squares of 64×64 that hold any."""

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .._shared import arrays
from .._shared.arrays import Grid
from .._shared.errors import TooLargeError
from .._shared.records import LifeLike, Tiles
from ._rules.rule import Rule

#: The bound on the absolute value of a row or column.
MAX_COORDINATE = 1 << 62
#: The most tiles in a pattern. Each takes about a kilobyte while it runs.
MAX_TILES = 1 << 22
Box = tuple[int, int, int, int]
Places = NDArray[np.int64]
Words = NDArray[np.uint64]

_WORD = np.dtype("<u8")
_LOW_BITS = np.array([(1 << bits) - 1 for bits in range(65)], np.uint64)
POPCOUNT = np.array([byte.bit_count() for byte in range(256)], np.uint8)


def is_within_reach(box: Box) -> bool:
    """Whether tiles can lie all over a box."""
    return all(-MAX_COORDINATE < box[n] <= MAX_COORDINATE - box[n + 2] for n in (0, 1))


def from_grid(cells: Grid, origin: tuple[int, int] = (0, 0)) -> Tiles:
    """The tiles of a grid of 0 and 1 whose top left cell is at `origin`."""
    (top, top_pad), (left, left_pad) = (divmod(at, 64) for at in origin)
    down, across = -(-(top_pad + len(cells)) // 64), -(-(left_pad + cells.shape[1]) // 64)
    bits = np.packbits(np.pad(cells, ((0, 0), (left_pad, 0))) if left_pad else cells, 1, "little")
    packed = np.zeros((64 * down, 8 * across), np.uint8)
    packed[top_pad : top_pad + len(cells), : bits.shape[1]] = bits
    rows = packed.view(_WORD).reshape(down, 64, across).swapaxes(1, 2)
    is_used = rows.any(axis=2)
    places = np.ascontiguousarray(np.argwhere(is_used) + np.array([top, left]))
    return Tiles(places, np.ascontiguousarray(rows[is_used], np.uint64))


def from_words(places: Places, words: Words) -> Tiles:
    """The tiles of pieces of rows. Bit k of a word is the cell k columns right of its place."""
    shifts = (places[:, 1] & 63).astype(np.uint64)
    spills = words >> np.uint64(1) >> (np.uint64(63) - shifts)
    words = np.concatenate([words << shifts, spills[spills != 0]])
    places = np.concatenate([places, places[spills != 0] + (0, 64)])
    kept = np.flatnonzero(words)
    kept = kept[np.lexsort((places[kept] >> 6).T[::-1])]
    places, words = places[kept], words[kept]
    is_first = np.diff(places >> 6, axis=0, prepend=[[MAX_COORDINATE, 0]]).any(axis=1)
    if is_first.sum() > MAX_TILES:
        raise TooLargeError("the pattern", f"is past the limit of {MAX_TILES:,} tiles of 64×64")
    rows = np.zeros((int(is_first.sum()), 64), np.uint64)
    np.bitwise_or.at(rows, (np.cumsum(is_first) - 1, places[:, 0] & 63), words)
    return Tiles(places[is_first] >> 6, rows)


def runs_as_words(runs: Places) -> tuple[Places, Words]:
    """Cut runs of live cells, as rows of (row, col, length), into words."""
    counts = (runs[:, 2] + 63) // 64
    passed = 64 * (np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts))
    rows, cols, lengths = np.repeat(runs, counts, axis=0).T
    return np.column_stack([rows, cols + passed]), _LOW_BITS[np.minimum(lengths - passed, 64)]


def _bytes(rows: NDArray[np.uint64]) -> Grid:
    return np.ascontiguousarray(rows, _WORD)[..., None].view(np.uint8)


def population(tiles: Tiles) -> int:
    """How many cells are alive."""
    return int(POPCOUNT[_bytes(tiles.rows)].sum(dtype=np.int64))


def coordinates(tiles: Tiles) -> Places:
    """The (row, col) of each live cell, tile by tile."""
    tile, row = np.nonzero(tiles.rows)
    word, col = np.nonzero(np.unpackbits(_bytes(tiles.rows[tile, row]), 1, bitorder="little"))
    found: Places = 64 * tiles.places[tile[word]] + np.column_stack([row[word], col])
    return found


def bounding_box(tiles: Tiles) -> Box | None:
    """The top, left, rows and columns of the least box about the live cells, if there are any."""
    if not len(tiles.rows):
        return None
    (top, left), (bottom, right) = tiles.places.min(axis=0), tiles.places.max(axis=0)
    first, last = (tiles.rows[tiles.places[:, 0] == at].any(axis=0) for at in (top, bottom))
    west, east = (
        int(np.bitwise_or.reduce(tiles.rows[tiles.places[:, 1] == at], None))
        for at in (left, right)
    )
    start = 64 * int(top) + int(first.argmax()), 64 * int(left) + (west & -west).bit_length() - 1
    stop = 64 * int(bottom) + 64 - int(last[::-1].argmax()), 64 * int(right) + east.bit_length()
    return *start, stop[0] - start[0], stop[1] - start[1]


def to_grid(name: str, tiles: Tiles, window: Box) -> Grid:
    """The cells in a window, whose size the argument `name` decided."""
    top, left, rows, cols = window
    arrays.check_size(name, rows * cols)
    out = np.zeros((rows, cols), np.uint8)
    for (down, across), words in zip(tiles.places.tolist(), _bytes(tiles.rows), strict=True):
        row, col = 64 * down - top, 64 * across - left
        if -64 < row < rows and -64 < col < cols:
            part = out[max(row, 0) : row + 64, max(col, 0) : col + 64]
            cells = np.unpackbits(words, 1, bitorder="little")[max(-row, 0) :, max(-col, 0) :]
            part[:] = cells[: len(part), : part.shape[1]]
    return out


def downsample(out: Grid, tiles: Tiles, origin: tuple[int, int], side: int, seen: int) -> None:
    """Mark in `out` each square of `side` that has life in its first `seen` rows and columns."""
    tile, row = np.nonzero(tiles.rows)
    down, within = np.divmod(64 * tiles.places[tile, 0] + row - origin[0], side)
    tile, row, down = (each[within < seen] for each in (tile, row, down))
    words = tiles.rows[tile, row]
    first, passed = np.divmod(64 * tiles.places[:, 1] - origin[1], side)
    # The words of a tile meet the same few squares, so each of those has one mask.
    for step in range(62 // side + 2):
        start = step * side - passed
        masks = _LOW_BITS[(start + seen).clip(0, 64)] ^ _LOW_BITS[start.clip(0, 64)]
        is_met = words & masks[tile] != 0
        out[down[is_met], first[tile[is_met]] + step] = 1


def advance(
    tiles: Tiles, rule: Rule, steps: int, counts: NDArray[np.uint64] | None = None
) -> Tiles:
    """Advance tiles by some steps. `counts` gets the population of each generation from 1 on."""
    counts = np.empty(0, np.uint64) if counts is None else counts
    record = rule._record
    assert isinstance(record, LifeLike)
    try:
        return Tiles(*_kernels.plane(tiles, record, steps, MAX_TILES, counts))
    except MemoryError:
        problem = (
            f"lets the pattern outgrow the memory, or the limit of {MAX_TILES:,} tiles of 64×64"
        )
        raise TooLargeError("steps", problem) from None
