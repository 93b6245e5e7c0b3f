"""Resampling by area, in whole numbers, so that a symmetric picture stays exactly so."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._shared import arrays
from .._shared.arrays import Floats, Grid

Marks = NDArray[np.bool_]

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
    arrays.check_size("cells", shape[0] * max(shape[1], plane.shape[1]), 40)
    return _sums_down(_sums_down(plane, shape[0]).T, shape[1]).T / plane.size


def averaged(picture: Grid, shape: tuple[int, int]) -> Grid:
    """The mean colour under each cell."""
    return np.rint(np.dstack([means(picture[..., k], shape) for k in range(3)])).astype(np.uint8)


def ground_of(states: Grid) -> int:
    """The state that has most of the border and a third of all, if there is one; or else 0."""
    counts = np.bincount(border(states))
    usual = int(counts.argmax())
    is_ground = 2 * counts[usual] > counts.sum() and 3 * np.sum(states == usual) >= states.size
    return usual if is_ground else 0


def border(cells: NDArray[Any]) -> NDArray[Any]:
    """The outermost cells."""
    return np.concatenate([cells[0], cells[-1], cells[1:-1, 0], cells[1:-1, -1]])


def by_majority(states: Grid, shape: tuple[int, int], ground: int = 0) -> Grid:
    """The state that covers most of each cell. Lines too thin to win any are thickened instead."""
    if states.shape == shape:
        return states
    best = bare = means(states == ground, shape)
    cells, pixel = np.full(shape, ground, np.uint8), shape[1] / states.shape[1]
    for state in sorted({0, *arrays.colours_in(states)} - {ground}):
        shares = means(states == state, shape)
        if (shares >= 0.5).sum() < _KEPT * shares.sum():
            shares += shares >= _least_of_a_line(shares[shares > 0])
        else:
            shares += _lines_beside_solids(shares, shares + bare > 0.99, pixel)
        cells[shares >= best], best = state, np.maximum(best, shares)
    return cells


def _least_of_a_line(shares: Floats) -> float:
    """A line crosses the cells of which it has half what it has where it crosses squarely."""
    return min(float(np.quantile(shares, 0.75)) / 2, 0.5)


def _lines_beside_solids(shares: Floats, is_alone: Marks, pixel: float) -> Marks:
    """The cells of lines that lie on the bare ground, clear of what wins cells by itself.

    A speck has less than a line of one `pixel` would, or has no neighbour.
    """
    is_near = _neighbours(shares >= 0.5) > 0
    is_lost = is_alone & ~is_near & (shares >= 0.75 * pixel)
    if not is_lost.any():
        return is_lost
    is_crossed = is_alone & (shares >= _least_of_a_line(shares[is_lost]))
    is_line = is_crossed & ~is_near & (_neighbours(is_lost) > 1)
    return is_crossed & (_neighbours(is_line) > 0)


def _neighbours(marks: Marks) -> NDArray[np.uint8]:
    """How many are marked in the 3×3 about each cell."""
    padded = np.pad(marks.view(np.uint8), 1)
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    counts: NDArray[np.uint8] = rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]
    return counts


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
