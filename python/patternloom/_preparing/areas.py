"""Resampling by area, in whole numbers, so that a symmetric picture stays exactly so."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _arrays
from .._arrays import Grid

#: A colour is drawn in lines if a plain majority would leave it less than this share of its area.
_KEPT = 0.6


def _sums_down(values: NDArray[Any], rows: int) -> NDArray[np.int64]:
    """The sum in each of so many equal bands, times their number."""
    whole, part = np.divmod(np.arange(rows + 1) * len(values), rows)
    starts = np.unique(whole[:-1])
    running = np.add.reduceat(values, starts, dtype=np.int64).cumsum(axis=0)
    before = np.vstack([np.zeros_like(running[:1]), running])[starts.searchsorted(whole)]
    sums: NDArray[np.int64] = np.diff(
        before * rows + values[whole.clip(max=len(values) - 1)] * part[:, None], axis=0
    )
    return sums


def means(plane: NDArray[Any], shape: tuple[int, int]) -> NDArray[np.float64]:
    """The mean of some whole numbers under each cell of another grid over the same area."""
    _arrays.afford("cells", shape[0] * max(shape[1], plane.shape[1]), 40)
    return _sums_down(_sums_down(plane, shape[0]).T, shape[1]).T / plane.size


def averaged(picture: Grid, shape: tuple[int, int]) -> Grid:
    """The mean colour under each cell."""
    return np.rint(np.dstack([means(picture[..., k], shape) for k in range(3)])).astype(np.uint8)


def by_majority(states: Grid, shape: tuple[int, int]) -> Grid:
    """The state that covers most of each cell. Lines too thin to win any are thickened instead."""
    if states.shape == shape:
        return states
    best, cells = means(states == 0, shape), np.zeros(shape, np.uint8)
    for state in _arrays.colours_in(states):
        shares = means(states == state, shape)
        if (shares >= 0.5).sum() < _KEPT * shares.sum():
            # A line crosses the cells of which it has half what it has where it crosses squarely.
            least = min(np.quantile(shares[shares > 0], 0.75) / 2, 0.5)
            shares = np.where(shares >= least, 1 + shares, shares)
        cells[shares >= best], best = state, np.maximum(best, shares)
    return cells


def about_figure(states: Grid, ground: int, margin: float) -> tuple[slice, slice]:
    """The box about all that is not ground or a speck, with a margin as a share of its width."""
    figure, spans = states != ground, []
    for counts in (figure.sum(axis=1), figure.sum(axis=0)):
        used = np.flatnonzero(counts > counts.max() // 100)
        spans.append((int(used[0]), int(used[-1]) + 1) if len(used) else (0, len(counts)))
    extra = round(margin * (spans[1][1] - spans[1][0]))
    down, across = (slice(max(start - extra, 0), stop + extra) for start, stop in spans)
    return down, across


def thinned(picture: NDArray[Any], side: int) -> NDArray[Any]:
    """Evenly spread pixels, no more than about `side` along either axis."""
    down, across = (-(-length // side) for length in picture.shape[:2])
    return picture[down // 2 :: down, across // 2 :: across]
