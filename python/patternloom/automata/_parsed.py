"""`Parsed`, which every reader of cells in text returns, and the rules and limits they share."""

import re
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._render.images import MAX_PIXELS
from .._shared import arrays
from .._shared.arrays import Grid
from .._shared.errors import Argument, FileFormatError, TooLargeError, quote
from .._shared.records import Tiles
from .._shared.text import error_at
from . import _live, _tiles
from ._live import Live
from ._rules.rule import Rule
from ._tiles import Places, Words
from ._world import World

#: The most live cells in a pattern that fits no grid.
MAX_LIVE = 1 << 26


class Notes(NamedTuple):
    """What a pattern file says of its pattern, beside the title."""

    author: str | None = None
    comments: tuple[str, ...] = ()
    generation: int | None = None


class Parsed(NamedTuple):
    """The cells and rule in a file. A part that cannot be used is an error only if asked for."""

    text: str
    #: The states; or only their shape, if `live` has them; or why they fit no grid.
    grid: Grid | tuple[int, int] | FileFormatError
    rule: Rule | FileFormatError | None = None
    title: str | None = None
    #: The offset and the text of Golly's suffix to the rule, which bounds the world.
    world: tuple[int, str] | None = None
    #: The top left corner of the cells, from the middle of the world.
    corner: tuple[int, int] | None = None
    palette: Grid | None = None  #: The colours of a chart that is drawn in fills.
    #: The live cells in their places, if they may be widely spread.
    live: Live | None = None
    is_pattern: bool = False  #: Whether the format is one of Life's, in which state 0 is dead.
    notes: Notes = Notes()

    @property
    def cells(self) -> Grid:
        """The states as a grid, if they fit one."""
        if isinstance(self.grid, FileFormatError):
            raise self.grid
        if not isinstance(self.grid, tuple):
            return self.grid
        assert self.live
        return _live.to_grid("the pattern", self.live, (*(self.corner or (0, 0)), *self.grid))

    def placed(self) -> tuple[Grid, World] | None:
        """The cells and their bounded world, or None if they are on the plane."""
        at, suffix = self.world or (0, "T")
        if re.fullmatch(r"[PT]0*(, *0*)?", suffix.upper()):  # A side of 0 is endless.
            return None
        side = r"0*([1-9][0-9]{0,9})(?:[-+]0+)?"
        match = re.fullmatch(rf"([PT]){side}(?:, *{side})?", suffix.upper())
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
        return cells, World("fixed" if match[1] == "P" else "wrap", bounds, (top, left))


def require_within_reach(corner: Sequence[int], spread: Sequence[int]) -> None:
    """Refuse a file whose cells are not all within the limit."""
    if not _tiles.is_within_reach((corner[0], corner[1], spread[0] + 1, spread[1] + 1)):
        raise FileFormatError("it has a cell past the limit of 2^62 from the origin")


def to_tiles(places: Places, words: Words) -> Tiles:
    """Gather a file's cells into tiles, from pieces of rows of up to 64 cells."""
    try:
        return _tiles.from_words(places, words)
    except TooLargeError as error:
        raise FileFormatError(str(error)) from None


def size_error(text: str, at: int, rows: int, cols: int) -> FileFormatError | None:
    """The error for a pattern whose box is past the limit of a grid, or else None."""
    if max(rows, 1) * max(cols, 1) <= MAX_PIXELS:
        return None
    size = f"{cols:,}×{rows:,}" if max(rows, cols) < 10**30 else "over 10^30"
    problem = f"the pattern spans {size} cells, and the limit is {MAX_PIXELS:,}"
    return error_at(text, at, f"{problem} for a grid or a bounded world")


def check_pattern_size(text: str, at: int, rows: int, cols: int) -> None:
    """Refuse a pattern's grid of more than `MAX_PIXELS` cells, before it is allocated."""
    if refusal := size_error(text, at, rows, cols):
        raise refusal


def from_live(text: str, live: Live, rule: Rule | FileFormatError | None, at: int = 0) -> Parsed:
    """Make a `Parsed` of live cells in their bounding box."""
    if (box := _live.bounding_box(live)) is None:
        return Parsed(text, np.zeros((1, 1), np.uint8), rule)
    top, left, rows, cols = box
    grid = size_error(text, at, rows, cols) or (rows, cols)
    return Parsed(text, grid, rule, corner=(top, left), live=live)


def parse_rule(text: str, at: int, spelling: str) -> tuple[Rule | FileFormatError, bool]:
    """Parse the rule at an offset, and say whether it adds states that only mark cells."""
    plain = re.sub("(?i)(history|super)$", "", spelling)
    try:
        return Rule.parse(plain), plain != spelling
    except ValueError:
        problem = f"the rule {quote(spelling)} is not built in, nor spelled like B3/S23 or 345/2/4"
        remedy = "; load its .rule file, or give another ", Argument("rule")
        return FileFormatError(str(error_at(text, at, problem)), *remedy), False


def warn_of_boundary_cells(has_any: bool) -> None:
    """Warn of state 6 of LifeHistory and LifeSuper, the one state that is more than a mark."""
    if has_any:
        problem = "cells of state 6 kill their neighbours in Golly, but are read as merely dead"
        warnings.warn(f"{problem}, so the pattern may run differently", stacklevel=2)
