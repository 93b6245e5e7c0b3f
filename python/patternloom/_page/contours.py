"""Shapes to cut from a sheet, in millimetres. Importing this needs the ``cut`` extra."""

import warnings
from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from .._render.polylines import Lines, route_loops
from .._shared.arrays import Floats
from .._shared.errors import Argument, ArgumentWarning, MissingExtraError, Part

try:
    import shapely
except ImportError as error:
    raise MissingExtraError("cutting needs Shapely", "cut") from error

Shape = shapely.Geometry
#: In millimetres: how far a contour may stray from its shape, and the length up to which it is left
#: out as a speck.
_TOLERANCE, _MIN_LENGTH = 0.01, 0.5
#: The area, in squares of the least width, above which a part that hangs on a neck draws a warning.
_MIN_LOOSE_AREA = 12


def _linestrings(lines: Lines) -> Any:
    numbers = np.repeat(np.arange(len(lines.ends)), lines.ends - lines.starts)
    return shapely.linestrings(lines.points, indices=numbers)


def _polygons(shape: Any) -> NDArray[Any]:
    parts = shapely.get_parts(shape)
    return parts[shapely.area(parts) > 0]


def _offset(shape: Shape, by: float, *, is_sharp: bool = True) -> Shape:
    style: Any = "mitre" if is_sharp else "round"
    return shapely.buffer(shape, by, quad_segs=4, join_style=style, mitre_limit=2)


def from_loops(loops: Lines) -> Shape:
    """The shape to the left of some loops, which may share corners but not cross."""
    if not len(loops.ends):
        return shapely.Polygon()
    noded = shapely.node(shapely.multilinestrings(_linestrings(loops)))
    faces = _polygons(shapely.polygonize(shapely.get_parts(noded)))
    rims = shapely.get_exterior_ring(shapely.orient_polygons(faces))
    sides = np.hstack([shapely.get_coordinates(shapely.get_point(rims, k)) for k in (0, 1)])
    own = set(map(tuple, loops.segments().tolist()))
    kept: Any = shapely.multipolygons(faces[[tuple(side) in own for side in sides.tolist()]])
    return cast(Shape, kept)


def from_strokes(lines: Lines, widths: Floats, least: float) -> Shape:
    """The shape that a round pen covers, with filleted forks and no hole too small to cut."""
    fillet = 0.3 * least
    strokes = shapely.buffer(_linestrings(lines), widths / 2 + fillet, quad_segs=4)
    # Chords fall inside their arcs, so a little less is taken back.
    return _offset(shapely.union_all(strokes), -0.92 * fillet + _TOLERANCE, is_sharp=False)


def stencil(figure: Shape, box: Floats, least: float) -> Shape:
    """A sheet with the figure cut out of it, and bridges to hold whatever that would free."""
    # Holes that meet at a corner are drawn back, which leaves a neck between them.
    holes = _polygons(figure)
    is_touching = np.zeros(len(holes), bool)
    one, other = shapely.STRtree(holes).query(holes, "dwithin", 0.99 * least)
    is_touching[one[one != other]] = True
    is_touching |= shapely.get_num_interior_rings(holes) > 0
    if is_touching.any():
        figure = _offset(figure, -least / 2)
        if shapely.area(figure) < 0.35 * shapely.area(holes).sum():
            problem = " takes most of the stencil's holes away; make it larger or less detailed"
            warnings.warn(ArgumentWarning(Argument("least_mm"), problem), stacklevel=4)
    if shapely.is_empty(figure):
        return shapely.box(*box.ravel())
    sheet: Shape = shapely.difference(shapely.box(*box.ravel()), figure)
    while len(parts := _polygons(sheet)) > 1:
        tree, border = shapely.STRtree(parts), shapely.bounds(parts)[:, 0].argmin()
        islands = (k for k in range(len(parts)) if k != border)
        bars = [bar for k in islands for bar in _bridges(tree, k, box, least)]
        joined = shapely.union_all([sheet, *bars])
        if len(_polygons(joined)) >= len(parts):
            break
        sheet = joined
    return sheet


def _bridges(tree: shapely.STRtree, island: int, box: Floats, least: float) -> list[Shape]:
    """The shortest bridge from an island's middle, and any near it in length, for symmetry."""
    own = tree.geometries[island]
    middle = shapely.bounds(own).reshape(2, 2).mean(axis=0)
    bars = []
    for axis in (0, 1):
        ends = np.array([middle, middle])
        ends[:, axis] = box[:, axis]
        line = shapely.LineString(ends)
        met = {
            k: shapely.get_coordinates(shapely.intersection(tree.geometries[k], line))[:, axis]
            for k in tree.query(line, "intersects").tolist()
        }
        inner = met.pop(island)
        outer, low, high = np.concatenate([*met.values()]), inner.min(), inner.max()
        for span in (outer[outer < low].max(), low), (high, outer[outer > high].min()):
            ends[:, axis] = span
            bars.append(shapely.LineString(ends))
    lengths = shapely.length(bars)
    most = min(np.sort(lengths)[1], 2 * lengths.min()) + 1e-6
    return list(shapely.buffer(bars, 0.6 * least, cap_style="square")[lengths <= most])


def compensate_kerf(shape: Shape, kerf: float, least: float, *, is_sharp: bool) -> Shape:
    """Offset a shape outward by half the kerf, and warn if that closes any gaps."""
    if not kerf:
        return shape
    larger = _offset(shape, kerf / 2, is_sharp=is_sharp)
    rings = [len(shapely.get_rings(_polygons(each))) for each in (shape, larger)]
    # Branches leave a few specks of holes, which any beam would miss.
    if rings[1] < rings[0] and (is_sharp or kerf > least / 2):
        problem = " is wider than some gaps, which are left uncut"
        warnings.warn(ArgumentWarning(Argument("kerf_mm"), problem), stacklevel=4)
    return larger


def to_contours(shape: Shape) -> Lines:
    """A shape's edges as closed lines. Inner ones come first, while the piece is still held."""
    rings = shapely.get_rings(_polygons(shapely.simplify(shape, _TOLERANCE)))
    rings = rings[shapely.length(rings) > _MIN_LENGTH]
    if not len(rings):
        return Lines.pack([])
    filled: Any = shapely.polygons(rings)
    depths = np.bincount(shapely.STRtree(filled).query(filled, "contains")[1])
    points, numbers = shapely.get_coordinates(rings, return_index=True)
    return route_loops(Lines(points, np.cumsum(np.bincount(numbers))), -depths)


def warn_of_pieces(shape: Shape, expected: int, remedy: Sequence[Part]) -> None:
    """Warn if a shape is in more pieces than it was meant to be."""
    if (count := len(_polygons(shape))) > expected:
        warnings.warn(
            ArgumentWarning(f"when cut, it falls into {count:,} pieces", *remedy), stacklevel=4
        )


def warn_of_necks(shape: Shape, least: float) -> None:
    """Warn of parts that a disc of the least width could not reach from the rest of their piece."""
    pieces, cores = _polygons(shape), _polygons(_offset(shape, -0.48 * least, is_sharp=False))
    areas = shapely.area(shapely.buffer(cores, 0.48 * least, quad_segs=2))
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
