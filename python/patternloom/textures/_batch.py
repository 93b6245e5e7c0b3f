"""What the texture generators share: a seeded, endless series of textures of one shape."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from .. import _arrays, _scalars
from .._arrays import Grid
from .._records import Key


@dataclass(frozen=True)
class Series(ABC):
    """Textures numbered from 0, any run of which can be made alone."""

    shape: tuple[int, int]
    key: Key

    @abstractmethod
    def fill(self, first: int, out: Grid) -> None:
        """Make the items from number `first` on."""

    def batch(self, count: int | None, first: int = 0) -> Grid:
        """`count` items, or for None a single one without the batch axis."""
        items = 1 if count is None else _scalars.integer("count", count, 1)
        first = _scalars.integer("first", first, 0, 2**62)
        name = "shape" if count is None else "`count` × `shape`"
        out = _arrays.allocate(name, (items, *self.shape), np.uint8)
        self.fill(first, out)
        return out.reshape(self.shape) if count is None else out
