"""Shapely, from the ``cut`` extra, and an offset whose time is near linear in the edges."""

from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from .._render.polylines import Lines
from .._shared.errors import MissingExtraError

try:
    import shapely
except ImportError as error:
    raise MissingExtraError("cutting needs Shapely", "cut") from error

__all__ = ["Shape", "linestrings", "offset", "polygons", "shapely"]

Shape = shapely.Geometry
#: Shapely's buffer is quadratic in the rings that it is given at once, and in the edges that run
#: within its distance of one another. These are the most of each that it is given.
_MAX_RINGS, _MAX_CROWD = 500, 3


def linestrings(lines: Lines) -> Any:
    """An array with a Shapely line for each of some lines."""
    numbers = np.repeat(np.arange(len(lines.ends)), lines.ends - lines.starts)
    return shapely.linestrings(lines.points, indices=numbers)


def polygons(shape: Any) -> NDArray[Any]:
    """The parts of a shape, or of an array of shapes, that have any area."""
    parts = shapely.get_parts(shape)
    return parts[shapely.area(parts) > 0]


def offset(shape: Shape, by: float, *, is_sharp: bool = True) -> Shape:
    """Move a shape's edges outward, or inward if the distance is negative."""
    if by and _crowding(shape, abs(by)) > _MAX_CROWD:
        # The first half wipes out the fine detail, which leaves little for the second.
        return offset(offset(shape, by / 2, is_sharp=is_sharp), by / 2, is_sharp=is_sharp)
    return _offset_parts(polygons(shape), by, "mitre" if is_sharp else "round")


def _crowding(shape: Shape, side: float) -> float:
    """Roughly how many edges run together through a square, in a grid of squares."""
    points, ring = shapely.get_coordinates(shapely.get_rings(polygons(shape)), return_index=True)
    points /= side
    lengths = np.hypot(*np.diff(points, axis=0).T).clip(max=0.5) * (ring[1:] == ring[:-1])
    squares = np.unique(np.floor(points[1:]) @ (1, 1j), return_inverse=True)[1]
    totals = np.bincount(squares, lengths)
    return float(totals @ totals / max(totals.sum(), 1))


def _offset_parts(parts: NDArray[Any], by: float, style: Any) -> Shape:
    """Offset polygons in groups. One with many holes is its outline less those, each offset."""
    rings = 1 + shapely.get_num_interior_rings(parts)
    if rings.sum() <= _MAX_RINGS:
        return shapely.buffer(_collect(parts), by, quad_segs=4, join_style=style, mitre_limit=2)
    if len(parts) == 1:
        filled: Any = shapely.polygons(shapely.get_rings(parts))
        outline, holes = _offset_parts(filled[:1], by, style), _offset_parts(filled[1:], -by, style)
        return shapely.difference(outline, holes)
    corners = shapely.bounds(parts)[:, :2]
    halves = np.array_split(np.argsort(corners[:, np.ptp(corners, axis=0).argmax()]), 2)
    one, other = (polygons(_offset_parts(parts[half], by, style)) for half in halves)
    return _merge(one, other) if by > 0 else _collect(one, other)


def _merge(one: NDArray[Any], other: NDArray[Any]) -> Shape:
    """The union of two sets of polygons. Only those whose boxes meet the other set's are joined."""
    here, there = (np.unique(met) for met in shapely.STRtree(other).query(one))
    joined = polygons(shapely.union(_collect(one[here]), _collect(other[there])))
    return _collect(np.delete(one, here), np.delete(other, there), joined)


def _collect(*parts: NDArray[Any]) -> Shape:
    """One shape of polygons that do not overlap."""
    every = np.concatenate(parts)
    return cast(Shape, shapely.multipolygons(every)) if len(every) else shapely.Polygon()
