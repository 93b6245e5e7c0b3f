"""The repeat itself."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _kernels, _scalars
from .._arrays import Grid, Shape


class Repeat:
    """An endless pattern in which each line is the one above it, moved to the right."""

    def __init__(self, row: ArrayLike, shift: int, *, invert: bool = False) -> None:
        self.invert = _scalars.flag("invert", invert)
        self.row = _arrays.frozen(_arrays.grid("row", row, 2 if invert else 256, (1,)))
        self.shift = _scalars.integer("shift", shift) % len(self.row)

    def render(self, shape: Shape, *, origin: tuple[int, int] = (0, 0)) -> Grid:
        """A window of the pattern, whose top left cell is at `origin`."""
        out = _arrays.allocate("shape", _scalars.shape(shape), np.uint8)
        top, left = _scalars.position("origin", origin)
        start = (left - top * self.shift) % len(self.row)
        lines = [self.row, self.row ^ np.uint8(self.invert)]
        even, odd = (lines[(top + t) % 2].tobytes() for t in (0, 1))
        _kernels.render(even[start:] + even[:start], odd[start:] + odd[:start], self.shift, out)
        return out
