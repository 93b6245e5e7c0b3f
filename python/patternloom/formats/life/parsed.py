"""`Parsed`, which every reader of cells in text returns, and the rules and limits they share."""

import re
import warnings
from typing import NamedTuple

import numpy as np

from ..._render.images import MAX_PIXELS
from ..._shared import arrays
from ..._shared.arrays import Grid
from ..._shared.errors import Argument, FileFormatError, quote
from ...automata import Pattern, Rule, _tiles
from ...automata._tiles import MAX_COORDINATE, Places
from .._text import error_at

#: The most live cells in a pattern that fits no grid.
MAX_LIVE = 1 << 26


class Parsed(NamedTuple):
    """The cells and rule in a file. A part that cannot be used is an error only if asked for."""

    text: str
    #: The states; or only their shape, if `live` lists them; or why they fit no grid.
    grid: Grid | tuple[int, int] | FileFormatError
    rule: Rule | FileFormatError | None = None
    title: str | None = None
    #: The offset and the text of Golly's suffix to the rule, which bounds the world.
    world: tuple[int, str] | None = None
    #: The top left corner of the cells, from the middle of the world.
    corner: tuple[int, int] | None = None
    palette: Grid | None = None  #: The colours of a chart that is drawn in fills.
    #: The live cells, counted from `corner`, if they are widely spread.
    live: Places | None = None
    is_pattern: bool = False  #: Whether the format is one of Life's, in which state 0 is dead.

    @property
    def cells(self) -> Grid:
        """The states as a grid, if they fit one."""
        if isinstance(self.grid, FileFormatError):
            raise self.grid
        if not isinstance(self.grid, tuple):
            return self.grid
        arrays.check_size("the pattern", self.grid[0] * self.grid[1])
        cells = np.zeros(self.grid, np.uint8)
        cells[*np.transpose(() if self.live is None else self.live)] = 1
        return cells

    def pattern(self, rule: Rule | None) -> Pattern:
        """The cells in their world, under another rule if one is given."""
        if isinstance(own := rule or self.rule, FileFormatError):
            raise own
        if self.corner and max(map(abs, self.corner)) > MAX_COORDINATE // 2:
            raise FileFormatError("its position is past the limit of 2^61")
        if self.world is None and self.live is not None:
            blank = Pattern([[0]], rule=own, origin=self.corner, title=self.title)
            tiles = _tiles.from_coordinates(self.live + (self.corner or 0))
            if isinstance(self.grid, tuple):
                return blank._with_tiles_in_box(tiles, self.grid)
            return blank._with_tiles(tiles)
        if self.cells.max() > 1:
            raise FileFormatError("it has more than the two states of a pattern")
        if self.world is None:
            return Pattern(self.cells, rule=own, origin=self.corner, title=self.title)
        at, suffix = self.world
        match = re.fullmatch(r"([PT])([1-9][0-9]{0,9})(?:, *([1-9][0-9]{0,9}))?", suffix.upper())
        if match is None:
            kinds = {"K": "a Klein bottle", "C": "a cross-surface", "S": "a sphere"}
            kind = kinds.get(suffix[:1].upper(), "shifted, endless one way, or misspelled")
            problem = f"its world {quote(suffix)} is {kind}; only a plane or a torus can be run"
            raise error_at(self.text, at, problem)
        bounds, cells = (int(match[3] or match[2]), int(match[2])), self.cells
        check_pattern_size(self.text, at, *bounds)
        top, left = arrays.centred_origin(cells.shape, bounds)
        if self.corner is not None:
            top, left = self.corner[0] + bounds[0] // 2, self.corner[1] + bounds[1] // 2
        if min(top, left, bounds[0] - top - len(cells), bounds[1] - left - cells.shape[1]) < 0:
            cells, top, left = arrays.crop_or_pad(cells, bounds, (-top, -left)), 0, 0
            if np.count_nonzero(cells) < np.count_nonzero(self.cells):
                raise error_at(self.text, at, f"live cells lie outside the bounds {suffix}")
        boundary = "fixed" if match[1] == "P" else "wrap"
        return Pattern(
            cells,
            rule=own,
            boundary=boundary,
            bounds=bounds,
            origin=(top, left),
            title=self.title,
        )


def size_error(text: str, at: int, rows: int, cols: int) -> FileFormatError | None:
    """The error for a pattern whose box is past the limit of a grid, or else None."""
    if max(rows, 1) * max(cols, 1) <= MAX_PIXELS:
        return None
    problem = f"the pattern spans {cols:,}×{rows:,} cells, and the limit is {MAX_PIXELS:,}"
    return error_at(text, at, f"{problem} for a grid or a bounded world")


def check_pattern_size(text: str, at: int, rows: int, cols: int) -> None:
    """Refuse a pattern's grid of more than `MAX_PIXELS` cells, before it is allocated."""
    if refusal := size_error(text, at, rows, cols):
        raise refusal


def from_cells(text: str, live: Places, rule: Rule | FileFormatError | None, at: int = 0) -> Parsed:
    """Make a `Parsed` of live cells that are listed as (row, col), in their bounding box."""
    if not len(live):
        return Parsed(text, np.zeros((1, 1), np.uint8), rule)
    top, left = live.min(axis=0).tolist()
    live = live - (top, left)
    rows, cols = (live.max(axis=0) + 1).tolist()
    grid = size_error(text, at, rows, cols) or (rows, cols)
    return Parsed(text, grid, rule, corner=(top, left), live=live)


def parse_rule(text: str, at: int, spelling: str) -> tuple[Rule | FileFormatError, bool]:
    """Parse the rule at an offset, and say whether it adds states that only mark cells."""
    plain = re.sub("(?i)(history|super)$", "", spelling)
    try:
        return Rule.parse(plain), plain != spelling
    except ValueError:
        problem = f"the rule {quote(spelling)} is not a two-state Life-like rule such as B3/S23"
        remedy = "; run it in Golly, or give another ", Argument("rule")
        return FileFormatError(str(error_at(text, at, problem)), *remedy), False


def warn_of_boundary_cells(has_any: bool) -> None:
    """Warn of state 6 of LifeHistory and LifeSuper, the one state that is more than a mark."""
    if has_any:
        problem = "cells of state 6 kill their neighbours in Golly, but are read as merely dead"
        warnings.warn(f"{problem}, so the pattern may run differently", stacklevel=2)
