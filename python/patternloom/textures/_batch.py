"""Batches of textures: those that are given, and seeded, endless series of one shape."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import BadValueError, Part
from .._shared.records import Key


def check_textures(value: ArrayLike, levels: int, hint: Sequence[Part] = ()) -> Grid:
    """Check the argument `grid`, which is a texture or a batch of them."""
    cells = arrays.grid("grid", value, levels, (2, 3), hint)
    has_channels = cells.ndim == 3 and cells.shape[2] in (3, 4) and min(cells.shape[:2]) > 4
    if has_channels and all(np.array_equal(cells[..., 0], cells[..., k]) for k in (1, 2)):
        problem = f"is a colour picture of shape {cells.shape}, not a batch; give one channel of it"
        raise BadValueError("grid", problem)
    return cells


@dataclass(frozen=True)
class Series(ABC):
    """Textures numbered from 0, any run of which can be made alone."""

    shape: tuple[int, int]
    key: Key

    @abstractmethod
    def fill(self, first: int, out: Grid) -> None:
        """Fill `out` with the textures from number `first` on."""

    def streams(self, item: int) -> Sequence[int]:
        """The numbers of the random streams that an item takes from the one-pass kernel."""
        return ()

    def every_other(self, count: int, first: int) -> Grid:
        """Make `count` textures, taking every other one from number `first` on."""
        return self.batch(2 * count - 1, first)[::2]

    def batch(self, count: int | None, first: int = 0) -> Grid:
        """Make `count` textures, or for None a single one without the batch axis."""
        items = 1 if count is None else scalars.integer("count", count, 1)
        first = scalars.integer("first", first, 0, 2**62)
        name = "shape" if count is None else "`count` × `shape`"
        out = arrays.allocate(name, (items, *self.shape), np.uint8)
        self.fill(first, out)
        return out.reshape(self.shape) if count is None else out
