"""What a drawdown is like as cloth."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Grid

#: The most ends, picks, shafts or treadles, and the most cells in any part of a draft.
MAX_THREADS = 1 << 20
MAX_CELLS = 1 << 28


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


def _runs(cells: Grid, wrap: bool) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """The flat index and the length of each run of one state along the rows, in reading order.

    With `wrap`, a run may go on across the seam, and a row of one state is an endless run.
    """
    height, width = cells.shape
    begins = cells != np.roll(cells, 1, axis=1)
    is_endless = ~begins.any(axis=1) & wrap
    begins[:, 0] |= is_endless if wrap else True
    starts = np.flatnonzero(begins)
    bounds = starts.searchsorted(np.arange(height + 1) * width)
    firsts, lasts = bounds[:-1], bounds[1:] - 1
    lengths = np.empty(len(starts))
    np.subtract(starts[1:], starts[:-1], out=lengths[:-1])
    lengths[lasts] = np.where(is_endless, math.inf, starts[firsts] + width - starts[lasts])
    return starts, lengths


def in_long_float(cells: Grid, max_float: int, wrap: bool, axis: int) -> NDArray[np.bool_]:
    """Which cells are in a run along an axis that is longer than `max_float`."""
    # A long run is covered by windows of max_float + 1 equal cells. Find where each window
    # begins, and spread that over the window. A window's width is reached by doubling.
    found: NDArray[np.bool_] = cells == np.roll(cells, -1, axis)
    if not wrap:
        found.swapaxes(0, axis)[-1] = False
    for step in _doublings(max_float):
        found &= np.roll(found, -step, axis)
    for step in _doublings(max_float + 1):
        found |= np.roll(found, step, axis)
    return found


def _doublings(width: int) -> list[int]:
    """Steps that grow a window from 1 to `width`, none of them wider than it is so far."""
    return [min(1 << k, width - (1 << k)) for k in range((width - 1).bit_length())]


def find_floats(cells: Grid, max_float: int, wrap: bool) -> tuple[list[float], tuple[Float, ...]]:
    """The longest float of the warp and of the weft, and all that are past `max_float`."""
    longest, found = [], []
    for thread, along, on_top in (("warp", cells.T, 1), ("weft", cells, 0)):
        starts, lengths = _runs(np.ascontiguousarray(along), wrap)
        longest.append(_int_if_finite(lengths.max()))
        long = np.flatnonzero(lengths > max_float)
        rows, cols = np.divmod(starts[long], along.shape[1])
        parts = rows, cols, lengths[long], along[rows, cols]
        for row, col, length, state in zip(*(part.tolist() for part in parts), strict=True):
            face = "front" if state == on_top else "back"
            pick, end = (col, row) if thread == "warp" else (row, col)
            found.append(Float(thread, face, pick, end, _int_if_finite(length)))
    return longest, tuple(sorted(found, key=lambda each: -each.length))


def _int_if_finite(length: float) -> float:
    return int(length) if math.isfinite(length) else math.inf


def holds_together(cells: Grid) -> bool:
    """Whether a cloth's graph of which thread lies on which is strongly connected."""
    return all(_reaches_all(over) for over in (cells == 1, cells == 0))


def _reaches_all(over: NDArray[np.bool_]) -> bool:
    """Whether a breadth-first search from end 0, to the threads that each is over, reaches all."""
    picks, ends = np.zeros(len(over), bool), np.arange(over.shape[1]) == 0
    new_ends = ends.copy()
    while new_ends.any():
        new_picks = over[:, new_ends].any(axis=1) & ~picks
        new_ends = ~over[new_picks].all(axis=0) & ~ends
        picks |= new_picks
        ends |= new_ends
    return bool(picks.all() and ends.all())
