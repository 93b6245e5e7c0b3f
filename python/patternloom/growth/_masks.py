"""Rooms that are given as cells: their separate parts, their smooth edges, and a width to suit."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._render.tracing import trace
from .._shared import arrays
from .._shared.arrays import Floats, Grid
from .._shared.sorting import Indices

DEFAULT_WIDTH = 100.0
#: The steps across a typical stroke of a fine room, and the most area that it gets by default.
_STEPS_PER_STROKE, _MAX_AREA = 15, 120_000
#: The least cells along the longer side of a room from which a figure is subtracted.
_SUBTRACTION_CELLS = 1600


class Mask(NamedTuple):
    """A room as cells that are 1 where growth may go, laid on the plane."""

    cells: Grid
    pitch: float
    corner: tuple[float, float] = (0.0, 0.0)  #: The bottom left of the cells.

    def contains(self, points: Floats) -> NDArray[np.bool_]:
        """Whether each point is in the room."""
        rows, cols = self.cells.shape
        col, up = np.floor((points - self.corner) / self.pitch).astype(np.int64).T
        is_on = (up >= 0) & (up < rows) & (col >= 0) & (col < cols)
        return np.asarray(is_on & (self.cells[rows - 1 - up * is_on, col * is_on] > 0))

    def edges(self) -> Floats:
        """The sides of cells that part the room from the rest."""
        cells = np.pad(self.cells[::-1], 1)
        y, x = np.nonzero(cells[1:-1, 1:] != cells[1:-1, :-1])
        upright = np.column_stack([x, y, x, y + 1])
        y, x = np.nonzero(cells[1:, 1:-1] != cells[:-1, 1:-1])
        sides = np.concatenate([upright, np.column_stack([x, y, x + 1, y])])
        edges: Floats = sides * self.pitch + self.corner * 2
        return edges

    def subtract(self, other: Grid) -> "Mask":
        """The room less a figure, whose grid is centred on it, and as large as fits."""
        times = -(-_SUBTRACTION_CELLS // max(self.cells.shape))
        cells = self.cells.repeat(times, 0).repeat(times, 1)
        zoom = min(len(cells) / len(other), cells.shape[1] / other.shape[1])
        rows, cols = (
            np.clip((np.arange(side) + 0.5 - side / 2) / zoom + own / 2 + 1, 0, own + 1).astype(int)
            for side, own in zip(cells.shape, other.shape, strict=True)
        )
        left = cells & (1 - np.pad(other, 1)[rows][:, cols])
        return self._replace(cells=left, pitch=self.pitch / times)

    def components(self) -> list["Mask"]:
        """The 4-connected components of the room that are large enough for a step."""
        row, left, _, right = np.argwhere(_run_edges(self.cells)).reshape(-1, 4).T
        labels = _label_runs(row, left, right)
        areas, found = np.bincount(labels, right - left), []
        order = np.argsort(labels, kind="stable")
        for runs in np.split(order, np.flatnonzero(np.diff(labels[order])) + 1):
            if areas[labels[runs[0]]] * self.pitch**2 < 9:
                continue
            top, bottom, start = row[runs[0]], row[runs[-1]] + 1, left[runs].min()
            marks = np.zeros((bottom - top, right[runs].max() - start + 1), np.uint8)
            marks[row[runs] - top, left[runs] - start] = 1
            marks[row[runs] - top, right[runs] - start] = 1
            x, y = np.array([start, len(self.cells) - bottom]) * self.pitch + self.corner
            found.append(Mask(np.bitwise_xor.accumulate(marks, 1)[:, :-1], self.pitch, (x, y)))
        return found

    def sample_points(self) -> Floats:
        """The middles of the room's cells, thinned to about half a step apart."""
        every = max(int(0.5 / self.pitch), 1)
        found = np.argwhere(self.cells[::-1][::every, ::every].T) * every
        places: Floats = np.ascontiguousarray((found + 0.5) * self.pitch + self.corner)
        return places

    def bounding_box(self) -> Floats:
        """The lowest and the highest corner of a box about the room."""
        x, y = (np.flatnonzero(self.cells[::-1].any(axis=axis)) for axis in (0, 1))
        corners: Floats = np.array([(x[0], y[0]), (x[-1] + 1, y[-1] + 1)]) * self.pitch
        return corners + self.corner

    def contours(self) -> list[Floats]:
        """The room's edge as closed lines. Steps finer than those of growth are smoothed out."""
        y, x = np.nonzero(self.cells[::-1])
        corners, ends = trace(x, y)
        loops = np.split(corners.astype(float), ends[:-1])
        if self.pitch < 1:
            loops = [_smooth_loop(loop, 0.3 / self.pitch) for loop in loops]
        return [loop * self.pitch + self.corner for loop in loops if len(loop) > 3]


def _run_edges(cells: Grid) -> NDArray[np.bool_]:
    return np.diff(cells > 0, prepend=False, append=False)


def _label_runs(row: Indices, left: Indices, right: Indices) -> Indices:
    """Label connected runs by union–find: each run, in reading order, gets its part's first."""
    stride = int(right.max()) + 1
    starts, stops = row * stride + left, row * stride + right
    firsts = np.searchsorted(stops, starts + stride, "right")
    counts = np.maximum(np.searchsorted(starts, stops + stride) - firsts, 0)
    upper = np.repeat(np.arange(len(row)), counts)
    lower = np.arange(len(upper)) + (firsts - np.cumsum(counts) + counts)[upper]
    labels = np.arange(len(row))
    while not np.array_equal(a := labels[upper], b := labels[lower]):
        np.minimum.at(labels, np.maximum(a, b), np.minimum(a, b))
        while not np.array_equal(further := labels[labels], labels):
            labels = further
    return labels


def _smooth_loop(loop: Floats, gap: float) -> Floats:
    """Smooth a staircase to the middles of its sides, about `gap` apart, and its true corners."""
    sides = abs(np.diff(loop, axis=0)).sum(axis=1)
    middles, is_long = (loop[:-1] + loop[1:]) / 2, sides > 3
    is_corner = is_long & np.roll(is_long, 1)
    is_fine = ~(is_long | np.roll(is_long, 1) | np.roll(is_long, -1))
    for _ in range(2):
        blend = (np.roll(middles, 1, 0) + 2 * middles + np.roll(middles, -1, 0)) / 4
        middles = np.where(is_fine[:, None], blend, middles)
    is_due = np.diff(np.cumsum(sides) // gap, prepend=-1) > 0
    is_kept = np.column_stack([is_corner, is_due | is_long | np.roll(is_long, 1)])
    points: Floats = np.stack([loop[:-1], middles], axis=1)[is_kept]
    return np.vstack([points, points[:1]])


def room_width(mask: ArrayLike) -> float:
    """A `width` for `grow`, at which the strokes of a figure have room for branches.

    Parameters
    ----------
    mask : array_like
        A grid that is 1 for the figure.

    Returns
    -------
    float
        The width at which a typical stroke is 15 steps thick. It is at least 100.

    Examples
    --------
    >>> pl.growth.room_width(np.ones((10, 200), int))
    320.0
    """
    cells = arrays.grid("mask", mask, 2)
    if not (area := np.count_nonzero(cells)):
        return DEFAULT_WIDTH
    edge = np.count_nonzero(_run_edges(cells)) + np.count_nonzero(_run_edges(cells.T))
    zoom = min(_STEPS_PER_STROKE * edge / (2 * area), math.sqrt(_MAX_AREA / area))
    return max(float(round(zoom * cells.shape[1], -1)), DEFAULT_WIDTH)
