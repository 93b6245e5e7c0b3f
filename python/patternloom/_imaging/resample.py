"""Resampling by area, in whole numbers, so that a symmetric picture stays exactly so."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._shared import arrays
from .._shared.arrays import Floats, Grid

_Mask = NDArray[np.bool_]

#: A colour is drawn in lines if a plain majority would leave it less than this share of its area.
_MIN_KEPT_SHARE = 0.6


def _band_sums(values: NDArray[Any], rows: int) -> NDArray[np.int64]:
    """The sum of each of `rows` equal horizontal bands, times their number."""
    whole, part = np.divmod(np.arange(rows + 1) * len(values), rows)
    starts = np.unique(whole[:-1])
    running = np.add.reduceat(values, starts, dtype=np.int64).cumsum(axis=0)
    before = np.vstack([np.zeros_like(running[:1]), running])[starts.searchsorted(whole)]
    sums: NDArray[np.int64] = np.diff(
        before * rows + values[whole.clip(max=len(values) - 1)] * part[:, None], axis=0
    )
    return sums


def area_means(plane: NDArray[Any], shape: tuple[int, int]) -> NDArray[np.float64]:
    """Resample a plane of integers by area (a box filter): the mean under each new cell."""
    arrays.check_size("cells", shape[0] * max(shape[1], plane.shape[1]), 40)
    return _band_sums(_band_sums(plane, shape[0]).T, shape[1]).T / plane.size


def resize_by_area(picture: Grid, shape: tuple[int, int]) -> Grid:
    """Resample an RGB picture by area: the mean colour under each new cell."""
    planes = [area_means(picture[..., k], shape) for k in range(3)]
    return np.rint(np.dstack(planes)).astype(np.uint8)


def find_ground(states: Grid) -> int:
    """The state that has most of the border and a third of all, if there is one; or else 0."""
    counts = np.bincount(border(states))
    usual = int(counts.argmax())
    is_ground = 2 * counts[usual] > counts.sum() and 3 * np.sum(states == usual) >= states.size
    return usual if is_ground else 0


def border(cells: NDArray[Any]) -> NDArray[Any]:
    """The outermost cells of a grid or picture, in one row."""
    return np.concatenate([cells[0], cells[-1], cells[1:-1, 0], cells[1:-1, -1]])


def resize_by_majority(states: Grid, shape: tuple[int, int], ground: int = 0) -> Grid:
    """Resample states by majority vote. Lines too thin to win any cell are thickened instead."""
    if states.shape == shape:
        return states
    best = bare = area_means(states == ground, shape)
    cells, pixel = np.full(shape, ground, np.uint8), shape[1] / states.shape[1]
    for state in sorted({0, *arrays.colours_in(states)} - {ground}):
        shares = area_means(states == state, shape)
        if (shares >= 0.5).sum() < _MIN_KEPT_SHARE * shares.sum():
            shares += shares >= _line_threshold(shares[shares > 0])
        else:
            shares += _lines_beside_solids(shares, shares + bare > 0.99, pixel)
        cells[shares >= best], best = state, np.maximum(best, shares)
    return cells


def _line_threshold(shares: Floats) -> float:
    """The coverage at which a line takes a cell: half what it has where it crosses squarely."""
    return min(float(np.quantile(shares, 0.75)) / 2, 0.5)


def _lines_beside_solids(shares: Floats, is_alone: _Mask, pixel: float) -> _Mask:
    """The cells of lines that lie on the bare ground, clear of what wins cells by itself.

    A speck has less than a line of one `pixel` would, or has no neighbour.
    """
    is_near = _count_neighbours(shares >= 0.5) > 0
    is_lost = is_alone & ~is_near & (shares >= 0.75 * pixel)
    if not is_lost.any():
        return is_lost
    is_crossed = is_alone & (shares >= _line_threshold(shares[is_lost]))
    is_line = is_crossed & ~is_near & (_count_neighbours(is_lost) > 1)
    return is_crossed & (_count_neighbours(is_line) > 0)


def _count_neighbours(marks: _Mask) -> NDArray[np.uint8]:
    """How many cells are set in the 3×3 about each cell of a mask."""
    padded = np.pad(marks.view(np.uint8), 1)
    rows = padded[:-2] + padded[1:-1] + padded[2:]
    counts: NDArray[np.uint8] = rows[:, :-2] + rows[:, 1:-1] + rows[:, 2:]
    return counts


def bounding_box(states: Grid, ground: int, margin: float) -> tuple[slice, slice]:
    """The box about all that is not ground or a speck, with a margin as a share of its width."""
    figure, spans = states != ground, []
    for counts in (figure.sum(axis=1), figure.sum(axis=0)):
        used = np.flatnonzero(counts > counts.max() // 100)
        spans.append((int(used[0]), int(used[-1]) + 1) if len(used) else (0, len(counts)))
    extra = round(margin * (spans[1][1] - spans[1][0]))
    down, across = (slice(max(start - extra, 0), stop + extra) for start, stop in spans)
    return down, across


def subsample(picture: NDArray[Any], side: int) -> NDArray[Any]:
    """Subsample a picture evenly, to no more than about `side` pixels along either axis."""
    down, across = (-(-length // side) for length in picture.shape[:2])
    return picture[down // 2 :: down, across // 2 :: across]
