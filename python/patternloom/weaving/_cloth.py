"""What a drawdown is like as cloth."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Grid

#: The most ends, picks, shafts or treadles, and the most cells in any part of a draft.
MOST_THREADS = 1 << 20
MOST_CELLS = 1 << 28


class Float(NamedTuple):
    """A stretch of one thread that nothing holds down.

    Attributes
    ----------
    thread : {"warp", "weft"}
        Whether it is part of an end or of a pick.
    face : {"front", "back"}
        The side of the cloth on which it lies.
    pick, end : int
        Where it begins. It runs down or to the right, perhaps across the seam.
    length : int or float
        The threads that it passes; ``math.inf`` if it is never bound in a cloth that repeats.
    """

    thread: str
    face: str
    pick: int
    end: int
    length: float


@dataclass(frozen=True)
class Report:
    """What a draft needs, and how sound its cloth is.

    Attributes
    ----------
    ends, picks, shafts, treadles : int
        How many the draft has of each. A liftplan has no treadles.
    longest_warp_float, longest_weft_float : int or float
        The greatest length on either face, which may be ``math.inf``: see `Float`.
    floats : tuple of Float
        Those that are too long, longest first.
    holds_together : bool
        False if some threads could be lifted off the rest.
    """

    ends: int
    picks: int
    shafts: int
    treadles: int
    longest_warp_float: float
    longest_weft_float: float
    floats: tuple[Float, ...]
    holds_together: bool


class Runs(NamedTuple):
    """The runs of one state along the rows of a grid, in reading order."""

    rows: NDArray[np.intp]
    cols: NDArray[np.intp]
    lengths: NDArray[np.float64]


def runs(cells: Grid, wrap: bool) -> Runs:
    """With `wrap`, a run may go on across the seam, and a row of one state is an endless run."""
    width = cells.shape[1]
    begins = cells != np.roll(cells, 1, axis=1)
    is_endless = ~begins.any(axis=1) & wrap
    begins[:, 0] |= is_endless if wrap else True
    rows, cols = np.nonzero(begins)
    is_first = np.diff(rows, prepend=-1) > 0
    stops = np.roll(cols, -1)
    stops[np.roll(is_first, -1)] = cols[is_first] + width
    return Runs(rows, cols, np.where(is_endless[rows], math.inf, stops - cols))


def floats(cells: Grid, max_float: int, wrap: bool) -> tuple[list[float], tuple[Float, ...]]:
    """The longest float of the warp and of the weft, and all that are past `max_float`."""
    longest, found = [], []
    for thread, along, on_top in (("warp", cells.T, 1), ("weft", cells, 0)):
        every = runs(along, wrap)
        longest.append(_whole(every.lengths.max()))
        long = (part[every.lengths > max_float].tolist() for part in every)
        for row, col, length in zip(*long, strict=True):
            face = "front" if along[row, col] == on_top else "back"
            pick, end = (col, row) if thread == "warp" else (row, col)
            found.append(Float(thread, face, pick, end, _whole(length)))
    return longest, tuple(sorted(found, key=lambda each: -each.length))


def _whole(length: float) -> float:
    return int(length) if math.isfinite(length) else math.inf


def holds_together(cells: Grid) -> bool:
    """Whether the graph of which thread lies on which is strongly connected."""
    return all(_reaches_all(over) for over in (cells == 1, cells == 0))


def _reaches_all(over: NDArray[np.bool_]) -> bool:
    """Whether every thread is reached from end 0, going from each to those that it is over."""
    picks, ends = np.zeros(len(over), bool), np.arange(over.shape[1]) == 0
    new_ends = ends.copy()
    while new_ends.any():
        new_picks = over[:, new_ends].any(axis=1) & ~picks
        new_ends = ~over[new_picks].all(axis=0) & ~ends
        picks |= new_picks
        ends |= new_ends
    return bool(picks.all() and ends.all())
