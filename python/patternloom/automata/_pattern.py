"""Cells together with the world that they live in, as pattern files hold them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _scalars
from .._arrays import Grid, Shape
from .._errors import BadValueError
from .._objects import Immutable
from ._evolve import BOUNDARIES, evolve
from ._ornament import fitted, place
from ._rule import Rule


@dataclass(frozen=True, init=False, eq=False)
class Pattern(Immutable):
    """What `load_pattern` reads from an RLE file, and what `save` writes to one.

    Attributes
    ----------
    cells : ndarray of uint8
        A read-only grid of 0 and 1.
    rule : Rule or None
        None if the file names none. A name or spelling is accepted.
    boundary : {"grow", "fixed", "wrap"}
        As in `evolve`.
    bounds : (rows, cols) or None
        The size of a fixed or wrapping world; by default that of `cells`.
    origin : (row, col) or None
        Where the cells lie in such a world; by default in the middle.
    title : str or None
        The pattern's name.
    """

    cells: Grid
    rule: Rule | None
    boundary: str
    bounds: tuple[int, int] | None
    origin: tuple[int, int] | None
    title: str | None

    def __init__(
        self,
        cells: ArrayLike,
        *,
        rule: str | Rule | None = None,
        boundary: str = "grow",
        bounds: Shape | None = None,
        origin: tuple[int, int] | None = None,
        title: str | None = None,
    ) -> None:
        grid, world = _arrays.frozen(_arrays.grid("cells", cells, 2)), None
        if _scalars.choice("boundary", boundary, BOUNDARIES) != "grow":
            world = _scalars.shape(grid.shape if bounds is None else bounds, "bounds")
            origin = fitted(grid.shape, world, origin, "bounds")
        elif bounds is not None or origin is not None:
            raise BadValueError("`bounds` and `origin`", "need a boundary of 'fixed' or 'wrap'")
        vars(self).update(
            cells=grid,
            rule=None if rule is None else Rule.parse(rule),
            boundary=boundary,
            bounds=world,
            origin=origin,
            title=None if title is None else _scalars.instance("title", title, str),
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pattern):
            return NotImplemented
        return all(map(np.array_equal, vars(self).values(), vars(other).values()))

    def placed(self) -> Grid:
        """The whole of a bounded world, or else just the cells.

        Returns
        -------
        ndarray of uint8
            The cells at `origin` in a grid of the shape `bounds`. With ``"grow"`` it is a copy of
            `cells`.
        """
        return place(self.cells, self.bounds or self.cells.shape, origin=self.origin)

    def evolve(self, steps: int) -> Grid:
        """Run the pattern's own rule in its own world. With no rule it is Life, as in Golly.

        Parameters
        ----------
        steps : int
            How many generations to advance.

        Returns
        -------
        ndarray of uint8
            Generation `steps`, in the shape `bounds`. With ``"grow"`` it is larger than `cells` by
            `steps` on every side.
        """
        return evolve(self.placed(), steps, rule=self.rule or "life", boundary=self.boundary)
