"""A sheet with a figure cut out of it, and the bridges that hold its islands."""

import warnings
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats
from .._shared.errors import Argument, ArgumentWarning
from .geometry import Shape, offset, polygons, shapely


def stencil(figure: Shape, box: Floats, least: float) -> Shape:
    """A sheet with the figure cut out of it, and bridges to hold whatever that would free."""
    # Holes that meet at a corner are drawn back, which leaves a neck between them.
    holes = polygons(figure)
    if shapely.get_num_interior_rings(holes).any() or _any_within(holes, 0.99 * least):
        figure = offset(figure, -least / 2)
        if shapely.area(figure) < 0.35 * shapely.area(holes).sum():
            problem = " takes most of the stencil's holes away; make it larger or less detailed"
            warnings.warn(ArgumentWarning(Argument("least_mm"), problem), stacklevel=4)
    if shapely.is_empty(figure):
        return shapely.box(*box.ravel())
    sheet: Shape = shapely.difference(shapely.box(*box.ravel()), figure)
    while len(parts := polygons(sheet)) > 1:
        joined = shapely.union(sheet, shapely.union_all(_bridges(parts, least)))
        if len(polygons(joined)) >= len(parts):
            break
        sheet = joined
    return sheet


def _any_within(parts: NDArray[Any], distance: float) -> bool:
    """Whether any two polygons are as near as a distance. The larger of each pair is indexed."""
    parts = parts[np.argsort(shapely.get_num_coordinates(parts))]
    boxes = shapely.box(*(shapely.bounds(parts) + distance * np.array([-1, -1, 1, 1])).T)
    one, other = shapely.STRtree(parts).query(boxes)
    shapely.prepare(parts)
    return bool(shapely.dwithin(parts[one[one > other]], parts[other[one > other]], distance).any())


def _bridges(parts: NDArray[Any], least: float) -> NDArray[Any]:
    """The shortest bridge from each island's middle, and any near it in length, for symmetry."""
    rings, owners = shapely.get_rings(parts, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    starts = np.flatnonzero(ring[:-1] == ring[1:])
    sides, owners = np.stack([points[starts], points[starts + 1]], axis=1), owners[ring[starts]]
    tree, bounds = shapely.STRtree(np.asarray(shapely.linestrings(sides))), shapely.bounds(parts)
    islands = np.delete(np.arange(len(parts)), bounds[:, 0].argmin())
    middles = bounds[islands].reshape(-1, 2, 2).mean(axis=1)

    # For each island, the two ends of its bridge to the left, right, bottom and top.
    bars = np.tile(middles[:, None, None], (1, 4, 2, 1))
    for way, (axis, sign) in enumerate(product((0, 1), (-1, 1))):
        rest, reach = np.arange(len(islands)), 4 * least
        while len(rest):  # A ray from the middle is lengthened until it meets another part.
            rays = bounds[islands[rest]].reshape(-1, 2, 2)
            rays[:, :, 1 - axis] = middles[rest, None, 1 - axis]
            rays[:, (sign + 1) // 2, axis] += sign * reach
            ray, side = tree.query(shapely.linestrings(rays))
            along = sign * _crossings(sides[side], axis, rays[ray, 0, 1 - axis])
            is_own = owners[side] == islands[rest[ray]]
            inner, outer = np.full((2, len(rest)), [[-np.inf], [np.inf]])
            np.maximum.at(inner, ray[is_own], along[is_own])
            is_beyond = ~is_own & (along > inner[ray])
            np.minimum.at(outer, ray[is_beyond], along[is_beyond])
            bars[rest, way, :, axis] = np.sort(sign * np.column_stack([inner, outer]))
            rest, reach = rest[outer > sign * rays[:, (sign + 1) // 2, axis]], 4 * reach
    lengths = np.ptp(bars, axis=2).max(axis=2)
    shortest, second = np.sort(lengths).T[:2]
    kept = bars[lengths <= np.minimum(second, 2 * shortest)[:, None] + 1e-6]
    return np.asarray(shapely.buffer(shapely.linestrings(kept), 0.6 * least, cap_style="square"))


def _crossings(sides: Floats, axis: int, levels: Floats) -> Floats:
    """Where along an axis each side meets its level. One that lies on it gives its start."""
    (start, stop), (low, high) = sides[..., axis].T, sides[..., 1 - axis].T
    share = np.divide(levels - low, high - low, out=np.zeros(len(sides)), where=high != low)
    places: Floats = np.where(share == 1, stop, start + share * (stop - start))
    return places
