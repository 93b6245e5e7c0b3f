"""The world that a pattern runs in, and how a boundary or a size that is asked for changes it."""

from typing import NamedTuple

from .._shared.arrays import Grid
from ._ornament import place


class World(NamedTuple):
    """A boundary, the size within it, and where the pattern's top left cell lies."""

    boundary: str = "grow"
    #: The world's rows and columns, or None for the pattern's own box.
    bounds: tuple[int, int] | None = None
    #: The place of the pattern's top left cell, or None to centre the pattern.
    origin: tuple[int, int] | None = None

    def override(self, boundary: str | None, shape: tuple[int, int] | None) -> "World":
        """The world with another boundary or size. The pattern moves only if the size changes."""
        if boundary is None:
            boundary = "fixed" if shape and not self.bounds else self.boundary
        if shape is not None:
            return World(boundary, shape)
        if (boundary == "grow") != (self.boundary == "grow"):
            return World(boundary)
        return self._replace(boundary=boundary)

    def canvas(self, cells: Grid) -> Grid:
        """The whole world as a grid, with the cells in their place."""
        return place(cells, self.bounds, origin=self.origin) if self.bounds else cells
