"""Cells together with the world that they live in, as pattern files hold them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import Argument, BadValueError, rename_arguments
from .._shared.objects import Immutable
from .._shared.records import Tiles
from . import _tiles
from ._ornament import check_origin
from ._rule import Rule
from ._step import BOUNDARIES, MAX_STEPS, check_run, evolve
from ._world import World

MAX_CELLS = 1 << 30


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Pattern(Immutable):
    """A Life pattern: cells with their rule and world, as `load_pattern` and `save` take them.

    Attributes
    ----------
    cells : ndarray of uint8
        A read-only grid of 0 and 1. A pattern that is spread over more than 2³⁰ cells has none, and
        raises an error here, but can be advanced, saved and filmed.
    rule : Rule or None
        None if the file names none. A name or spelling is accepted.
    boundary : {"grow", "fixed", "wrap"}
        As in `evolve`.
    bounds : (rows, cols) or None
        The size of a fixed or wrapping world; by default that of `cells`.
    origin : (row, col) or None
        Where the top left cell lies in such a world; by default the cells are in the middle. On the
        plane, None is the same as (0, 0).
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
        grid, world = arrays.read_only_copy(arrays.grid("cells", cells, 2)), None
        if scalars.choice("boundary", boundary, BOUNDARIES) != "grow":
            world = scalars.shape(grid.shape if bounds is None else bounds, "bounds")
            origin = check_origin(grid.shape, world, origin, "bounds")
        elif bounds is not None:
            raise BadValueError("bounds", "cannot go with ", Argument("boundary", "grow"))
        elif origin is not None:
            origin = scalars.position("origin", origin)
            if max(map(abs, origin)) >= _tiles.MAX_COORDINATE:
                raise BadValueError("origin", "must be within 2^62 of (0, 0)")
        vars(self).update(
            cells=grid,
            rule=None if rule is None else Rule.parse(rule),
            boundary=boundary,
            bounds=world,
            origin=origin,
            title=None if title is None else scalars.instance("title", title, str),
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Pattern):
            return NotImplemented
        mine, theirs = (
            (p.shape, p.rule, p.boundary, p.bounds, p.origin, p.title) for p in (self, other)
        )
        return mine == theirs and all(map(np.array_equal, self._tiles(), other._tiles()))

    def __repr__(self) -> str:
        size = f"{self.population:,} live cells in {self.shape[0]:,} rows of {self.shape[1]:,}"
        return f"<Pattern of {size}, under {self._rule()}>"

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Grid:
            # A pattern that came from tiles makes its grid only if that is asked for.
            if name != "cells" or "_spread" not in vars(self):
                raise AttributeError(f"'Pattern' object has no attribute {name!r}")
            if self.shape[0] * self.shape[1] > MAX_CELLS:
                size = f"spans {self.shape[1]:,}×{self.shape[0]:,} cells"
                raise BadValueError(
                    "the pattern", f"{size}, and a grid may have {MAX_CELLS:,}; use .rle or .png"
                )
            cells = _tiles.to_grid(
                "the pattern", self._tiles(), (*(self.origin or (0, 0)), *self.shape)
            )
            return vars(self).setdefault(name, arrays.read_only_copy(cells))

    def _with_tiles(self, tiles: Tiles) -> "Pattern":
        """A pattern in this world with other cells, cropped to those that live."""
        top, left, rows, cols = _tiles.bounding_box(tiles) or (*(self.origin or (0, 0)), 1, 1)
        pattern = object.__new__(Pattern)
        kept = {name: getattr(self, name) for name in ("rule", "boundary", "bounds", "title")}
        vars(pattern).update(kept, origin=(top, left), _spread=(tiles, (rows, cols)))
        return pattern

    def _with_tiles_in_box(self, tiles: Tiles, shape: tuple[int, int]) -> "Pattern":
        """A pattern in this world and at this origin with other cells, in a box of this shape."""
        pattern = self._with_tiles(tiles)
        vars(pattern).update(origin=self.origin, _spread=(tiles, shape))
        return pattern

    def _tiles(self) -> Tiles:
        if spread := vars(self).get("_spread"):
            return Tiles(*spread[0])
        return _tiles.from_grid(self.cells, self.origin or (0, 0))

    def _rule(self) -> Rule:
        return self.rule or Rule.parse("life")

    def _check_steps(self, steps: int) -> int:
        check_run(self._rule(), self.boundary, steps)
        is_jump = self.bounds and self._rule().is_linear
        return scalars.integer("steps", steps, 0, None if is_jump else MAX_STEPS)

    @property
    def shape(self) -> tuple[int, int]:
        """The rows and columns of `cells`."""
        rows, cols = vars(self)["_spread"][1] if "_spread" in vars(self) else self.cells.shape
        return rows, cols

    @property
    def population(self) -> int:
        """How many cells are alive."""
        if "_spread" not in vars(self):
            return int(np.count_nonzero(self.cells))
        return _tiles.population(self._tiles())

    def live(self) -> NDArray[np.int64]:
        """The coordinates of the live cells, however widely they are spread.

        Returns
        -------
        ndarray of int64, shape (population, 2)
            The (row, col) of each in its world, in reading order.
        """
        places = _tiles.coordinates(self._tiles())
        return places[np.lexsort(places.T[::-1])]

    def advance(self, steps: int) -> "Pattern":
        """A later generation, under the pattern's own rule or else Life.

        On the plane, time and memory go with the cells that are active, and not with their box.

        Parameters
        ----------
        steps : int
            How many generations to advance, from 0 to ``10**10``.

        Returns
        -------
        Pattern
            It has the same rule and world. Its cells are cropped to those that live, and its
            `origin` says where they are. If none does, it is one dead cell.

        Examples
        --------
        >>> later = pl.automata.Pattern([[0, 1, 0], [0, 0, 1], [1, 1, 1]]).advance(4000)
        >>> later.shape, later.origin, later.population
        ((3, 3), (1000, 1000), 5)
        """
        steps = self._check_steps(steps)
        if self.bounds:
            return self._with_tiles(_tiles.from_grid(self.evolve(steps)))
        return self._with_tiles(_tiles.advance(self._tiles(), self._rule(), steps))

    def _world(self) -> World:
        return World(self.boundary, self.bounds, self.origin)

    def in_world(self, *, boundary: str | None = None, shape: Shape | None = None) -> "Pattern":
        """The pattern with another boundary, or in a world of another size, as the commands put it.

        Parameters
        ----------
        boundary : {"grow", "fixed", "wrap"}, optional
            By default the pattern's own, or ``"fixed"`` if it is on the plane and `shape` is given.
        shape : int or (rows, cols), optional
            The new bounds, in whose middle the cells are put. Without it they keep their place in a
            bounded world, and a pattern from the plane is bounded by its own box.

        Returns
        -------
        Pattern
            The same cells, rule and title.

        Examples
        --------
        >>> corner = pl.automata.Pattern([[1, 1, 1]], boundary="wrap", bounds=8, origin=(0, 0))
        >>> [corner.in_world(boundary=edge).advance(2).population for edge in ("wrap", "fixed")]
        [3, 0]
        """
        edge = None if boundary is None else scalars.choice("boundary", boundary, BOUNDARIES)
        world = self._world().override(edge, None if shape is None else scalars.shape(shape))
        if world == self._world():
            return self
        with rename_arguments(bounds="shape"):
            return Pattern(self.cells, rule=self.rule, title=self.title, **world._asdict())

    def placed(self) -> Grid:
        """The pattern as a grid: the whole of a bounded world, or else just the cells.

        Returns
        -------
        ndarray of uint8
            The cells at `origin` in a grid of the shape `bounds`. With ``"grow"`` it is a copy of
            `cells`.
        """
        return self._world().canvas(self.cells) if self.bounds else self.cells.copy()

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
        return evolve(self.placed(), steps, rule=self._rule(), boundary=self.boundary)
