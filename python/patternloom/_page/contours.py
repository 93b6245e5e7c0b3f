"""Shapes to cut from a sheet, in millimetres. Importing this needs the ``cut`` extra."""

import warnings
from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from .._render.polylines import Lines, route_loops
from .._shared.arrays import Floats
from .._shared.errors import Argument, ArgumentWarning, Part
from .geometry import Shape, linestrings, offset, polygons, shapely

#: In millimetres: how far a contour may stray from its shape, and the length up to which it is left
#: out as a speck.
_TOLERANCE, _MIN_LENGTH = 0.01, 0.5
#: The area, in squares of the least width, above which a part that hangs on a neck draws a warning.
_MIN_LOOSE_AREA = 12


def from_loops(loops: Lines) -> Shape:
    """The shape to the left of some loops, which may share corners but not cross."""
    if not len(loops.ends):
        return shapely.Polygon()
    noded = shapely.node(shapely.multilinestrings(linestrings(loops)))
    faces = polygons(shapely.polygonize(shapely.get_parts(noded)))
    rims = shapely.get_exterior_ring(shapely.orient_polygons(faces))
    sides = np.hstack([shapely.get_coordinates(shapely.get_point(rims, k)) for k in (0, 1)])
    own = set(map(tuple, loops.segments().tolist()))
    kept: Any = shapely.multipolygons(faces[[tuple(side) in own for side in sides.tolist()]])
    return cast(Shape, kept)


def from_strokes(lines: Lines, widths: Floats, least: float) -> Shape:
    """The shape that a round pen covers, with filleted forks and no hole too small to cut."""
    fillet = 0.3 * least
    strokes = shapely.buffer(linestrings(lines), widths / 2 + fillet, quad_segs=4)
    # Chords fall inside their arcs, so a little less is taken back.
    return offset(shapely.union_all(strokes), -0.92 * fillet + _TOLERANCE, is_sharp=False)


def compensate_kerf(shape: Shape, kerf: float, least: float, *, is_sharp: bool) -> Shape:
    """Offset a shape outward by half the kerf, and warn if that closes any gaps."""
    if not kerf:
        return shape
    larger = offset(shape, kerf / 2, is_sharp=is_sharp)
    rings = [len(shapely.get_rings(polygons(each))) for each in (shape, larger)]
    # Branches leave a few specks of holes, which any beam would miss.
    if rings[1] < rings[0] and (is_sharp or kerf > least / 2):
        problem = " is wider than some gaps, which are left uncut"
        warnings.warn(ArgumentWarning(Argument("kerf_mm"), problem), stacklevel=4)
    return larger


def to_contours(shape: Shape) -> Lines:
    """A shape's edges as closed lines. Inner ones come first, while the piece is still held."""
    rings = shapely.simplify(shapely.get_rings(polygons(shape)), _TOLERANCE)
    rings = rings[shapely.length(rings) > _MIN_LENGTH]
    if not len(rings):
        return Lines.pack([])
    filled: Any = shapely.polygons(rings)
    depths = np.bincount(shapely.STRtree(filled).query(filled, "contains")[1])
    points, numbers = shapely.get_coordinates(rings, return_index=True)
    return route_loops(Lines(points, np.cumsum(np.bincount(numbers))), -depths)


def warn_of_pieces(shape: Shape, expected: int, remedy: Sequence[Part]) -> None:
    """Warn if a shape is in more pieces than it was meant to be."""
    if (count := len(polygons(shape))) > expected:
        warnings.warn(
            ArgumentWarning(f"when cut, it falls into {count:,} pieces", *remedy), stacklevel=4
        )


def warn_of_necks(shape: Shape, least: float) -> None:
    """Warn of parts that a disc of the least width could not reach from the rest of their piece."""
    radius = 0.48 * least
    pieces, cores = polygons(shape), polygons(offset(shape, -radius, is_sharp=False))
    # The area that the disc sweeps in each core, by Steiner's formula.
    discs = np.pi * radius**2 * (1 - shapely.get_num_interior_rings(cores))
    areas = shapely.area(cores) + radius * shapely.length(cores) + discs
    owners, which = shapely.STRtree(shapely.point_on_surface(cores)).query(pieces, "contains")
    largest = np.zeros(len(pieces))
    np.maximum.at(largest, owners, areas[which])
    is_loose = (areas[which] < largest[owners]) & (areas[which] > _MIN_LOOSE_AREA * least**2)
    is_tied = np.bincount(owners, areas[which] == largest[owners], len(pieces)) > 1
    share = 1 - largest.sum() / max(shapely.area(shape), 1e-12)
    if is_loose.any() or is_tied.any() or share > 0.25:
        problem = f"{share:.0%} of it is narrower than {least:g} mm, or hangs on necks that are"
        remedy = ", and may break off if it is cut; make it larger or less detailed"
        warnings.warn(ArgumentWarning(problem, remedy), stacklevel=4)
