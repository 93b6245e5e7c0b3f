"""Cells at a place on the plane: as tiles of bits if they have two states, and else as a grid."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._shared import arrays
from .._shared.arrays import Grid
from .._shared.records import Tiles
from . import _tiles
from ._rules.rule import Rule
from ._step import advance
from ._tiles import Box


class Patch(NamedTuple):
    """A grid, and the row and column of its top left cell."""

    cells: Grid
    origin: tuple[int, int]

    @property
    def box(self) -> Box:
        """Its top, left, rows and columns."""
        return *self.origin, len(self.cells), self.cells.shape[1]

    def cropped(self) -> "Patch":
        """The least box about the cells that are not 0; or one dead cell, if there are none."""
        rows, cols = (np.flatnonzero(self.cells.any(axis=axis)) for axis in (1, 0))
        if not len(rows):
            return Patch(self.cells[:1, :1], self.origin)
        origin = self.origin[0] + int(rows[0]), self.origin[1] + int(cols[0])
        return Patch(self.cells[rows[0] : rows[-1] + 1, cols[0] : cols[-1] + 1], origin)

    def window(self, name: str, box: Box) -> Grid:
        """The cells in a box, whose size the argument `name` decided."""
        arrays.check_size(name, box[2] * box[3])
        corner = (min(max(box[k] - self.origin[k], -(1 << 62)), 1 << 62) for k in (0, 1))
        return arrays.crop_or_pad(self.cells, box[2:], (next(corner), next(corner)))


def advance_patch(patch: Patch, rule: Rule, steps: int, generation: int) -> Patch:
    """Advance cells on the plane in rounds, after each of which their box is drawn tight again."""
    last, patch = generation + steps, patch.cropped()
    while generation < last and patch.cells.any():
        some = min(last - generation, max(min(patch.cells.shape) // (8 * rule.radius), 8))
        later = advance(np.ascontiguousarray(patch.cells), some, rule, "grow", None, generation)
        top, left = (at - some * rule.radius for at in patch.origin)
        patch, generation = Patch(later, (top, left)).cropped(), generation + some
    return patch


def enclose(*boxes: Box) -> Box:
    """The least box about some boxes."""
    top, left = (min(box[axis] for box in boxes) for axis in (0, 1))
    bottom, right = (max(box[axis] + box[axis + 2] for box in boxes) for axis in (0, 1))
    return top, left, bottom - top, right - left


def combine_tiles(one: Tiles, other: Tiles, operation: Callable[[Any, Any], Any]) -> Tiles:
    """Combine two sets of live cells, by a bitwise operation that keeps dead cells dead."""
    places, which = np.unique(np.vstack([one.places, other.places]), axis=0, return_inverse=True)
    rows, which = np.zeros((2, len(places), 64), np.uint64), which.ravel()
    rows[0, which[: len(one.rows)]], rows[1, which[len(one.rows) :]] = one.rows, other.rows
    both = operation(*rows)
    return Tiles(places[both.any(axis=1)], both[both.any(axis=1)])


def move_tiles(tiles: Tiles, down: int, across: int) -> Tiles:
    """Live cells, moved by some rows and columns."""
    tile, row = np.nonzero(tiles.rows)
    places = 64 * tiles.places[tile] + np.column_stack([row + down, np.full_like(row, across)])
    return _tiles.from_words(places, tiles.rows[tile, row])
