"""Marking the cells that many copies of one cloud of points fall in.

The cloud has several points to a cell, and which cells it meets depends on where within a cell the
copy is placed. Places that nearly agree in this share a stencil: the cells that all their copies
meet, once each, and the few points at the edge that must still be placed one by one.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Grid
from .._shared.sorting import Indices

#: Points of a raster, with the column as the real part and the row as the imaginary.
Points = NDArray[np.complex128]

#: More than the rounding error of a sum of coordinates, which are under 2²⁸.
_SLACK = 1e-6 + 1e-6j
#: So many points at a time stay in the cache.
_BATCH = 1 << 15


class _Stencil(NamedTuple):
    offsets: Indices  #: Flat offsets of the cells that every copy meets, from its place's cell.
    edge_points: Points


def stamp(shape: tuple[int, int], cloud: Points, layers: Points) -> Grid:
    """A raster with k + 1 under the cloud at each place of row k of `layers`; the last row wins.

    Every point of every copy must be within the raster.
    """
    cells, cols = np.zeros(shape, np.uint8), shape[1]
    flat = cells.reshape(-1)
    # A cell is cut into steps² kinds of place. Each kind has a fixed cost in every layer, and the
    # edge points cost as places / steps, so the sum is least at a cube root.
    steps = max(round((layers.shape[1] / 32) ** (1 / 3)), 2)
    phases = layers - (np.floor(layers.real) + 1j * np.floor(layers.imag))
    kinds = _flat_indices(phases * steps, steps + 1)
    stencils = {kind: _stencil(cloud, phases[kinds == kind], cols) for kind in np.unique(kinds)}
    for state, (places, kind_of) in enumerate(zip(layers, kinds, strict=True), 1):
        for kind in np.unique(kind_of):
            (offsets, edge_points), alike = stencils[kind], places[kind_of == kind]
            for some in _batches(alike, len(offsets)):
                flat[_flat_indices(some, cols) + offsets] = state
            for some in _batches(alike, len(edge_points)):
                flat[_flat_indices(some + edge_points, cols)] = state
    return cells


def _batches(places: Points, each: int) -> Iterator[Points]:
    """Split places into columns that fit the cache, for a job of `each` points a place."""
    count = _BATCH // (each + 1) + 1
    return (places[first : first + count, None] for first in range(0, len(places), count))


def _cells(points: Points) -> tuple[Indices, Indices]:
    return np.floor(points.imag).astype(np.int64), np.floor(points.real).astype(np.int64)


def _flat_indices(points: Points, cols: int) -> Indices:
    row, col = _cells(points)
    return row * cols + col


def _stencil(cloud: Points, phases: Points, cols: int) -> _Stencil:
    """The stencil for copies whose places within a cell are at most half a cell apart."""
    least, most = (complex(f(phases.real), f(phases.imag)) for f in (np.min, np.max))
    (top, left), (bottom, right) = _cells(cloud + (least - _SLACK)), _cells(cloud + (most + _SLACK))
    # Each point falls in one of up to four cells, here numbered within a box about them all.
    first_row, first_col = top.min(), left.min()
    height, width = bottom.max() - first_row + 1, right.max() - first_col + 1
    origin = first_row * width + first_col
    upper, lower = top * width - origin, bottom * width - origin
    corners = upper + left, upper + right, lower + left, lower + right
    is_met = np.zeros(height * width, bool)
    is_met[corners[0][corners[0] == corners[3]]] = True
    adds_nothing = np.logical_and.reduce([is_met[corner] for corner in corners])
    row, col = np.divmod(np.flatnonzero(is_met), width)
    return _Stencil((row + first_row) * cols + col + first_col, cloud[~adds_nothing])
