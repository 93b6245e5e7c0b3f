"""Where a pattern grows: its roots, the walls about it, and a guide to its spacing."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._shared import arrays, scalars
from .._shared.arrays import Floats, Grid
from .._shared.errors import Argument, BadValueError
from .._shared.log import log
from .._shared.records import Guide
from ._masks import DEFAULT_WIDTH, Mask, room_width
from ._presets import OUTLINES
from ._rules import MAX_COORDINATE, check_points

#: The weight in the field of one unit of wall. A unit of branch has 1.
WALL_WEIGHT = 0.25
MAX_WALLS = 10_000_000
MAX_ROOTS = 100_000
#: The factors on the density limits where a guide is black and where it is white.
GUIDE_RANGE = (2.2, 0.62)
#: A place this near to a node counts as reached.
_REACHED_DISTANCE = 6.0

#: A function that tells which of some points are free to grow in.
PointTest = Callable[[Floats], NDArray[np.bool_]]


class Environment(NamedTuple):
    """The surroundings of a growth: the parts of a plan that do not come from the rules."""

    roots: Floats
    walls: Floats
    guide: Guide | None
    area: float  #: The area of a box about the room for growth, which may be infinite.
    probes: Floats  #: Places spread over a bounded room.
    box: Floats | None  #: The room's lowest and highest corner.
    frame: tuple[Floats, ...]  #: The room's edge, if that is to be drawn.
    width: float


def unreached(points: Floats, probes: Floats) -> Floats:
    """The probes with no point in the same square of a coarse grid, or in the next."""
    squares = np.unique(np.floor(points / _REACHED_DISTANCE).view(complex))
    around = (squares[:, None] + [x + y * 1j for x in (-1, 0, 1) for y in (-1, 0, 1)]).ravel()
    far: Floats = probes[~np.isin(np.floor(probes / _REACHED_DISTANCE).view(complex)[:, 0], around)]
    return far


def build_environment(
    roots: ArrayLike | None,
    outline: ArrayLike | None,
    obstacles: Sequence[ArrayLike],
    mask: ArrayLike | None,
    obstacle_mask: ArrayLike | None,
    spacing: ArrayLike | None,
    width: float | None,
    framed: bool,
) -> Environment:
    """Check the arguments of `grow` that describe its surroundings."""
    cells = None if mask is None else arrays.grid("mask", mask, 2)
    avoided = None if obstacle_mask is None else arrays.grid("obstacle_mask", obstacle_mask, 2)
    if cells is not None and not cells.any():
        raise BadValueError("mask", "has no cell set, so there is no room to grow")
    holes = [
        _polygon_edges("obstacles", o) for o in scalars.items("obstacles", obstacles, 0, 100_000)
    ]
    if width is None:
        # Places that were given are meant for the usual width.
        is_placed = roots is not None or outline is not None or bool(holes)
        width = _default_width(None if is_placed else cells, avoided)
    width = scalars.real("width", width, 1, MAX_COORDINATE)
    if isinstance(outline, str):
        corners = OUTLINES[scalars.choice("outline", outline, OUTLINES)]
        outline = corners * (scalars.real("width", width, 1, 1e6) / np.ptp(corners[:, 0]))
    outlines = [] if outline is None else [_polygon_edges("outline", outline)]
    guide = None if spacing is None else _spacing_guide(spacing, width)
    if cells is None and not outlines and (page := guide.factors if guide else avoided) is not None:
        cells = np.ones(page.shape, np.uint8)
    room = None if cells is None else Mask(cells, width / cells.shape[1])
    if avoided is not None:
        room = (_rasterise(outlines.pop()) if room is None else room).subtract(avoided)
        if not room.cells.any():
            raise BadValueError("obstacle_mask", "covers the whole room")

    def is_free(points: Floats) -> NDArray[np.bool_]:
        free = np.ones(len(points), bool) if room is None else room.contains(points)
        for polygon in outlines:
            free &= _in_polygon(polygon, points)
        for polygon in holes:
            free &= ~_in_polygon(polygon, points)
        return free

    bounds = outlines + ([] if room is None else [room.edges()])
    edges, frame = [*bounds, *holes], list[Floats]()
    if scalars.flag("framed", framed):
        if not bounds:
            raise BadValueError("framed", "needs a room, such as an ", Argument("outline"))
        frame = [np.vstack([sides[:, :2], sides[:1, :2]]) for sides in outlines + holes]
        frame += [] if room is None else room.contours()
        edges = [np.hstack([loop[:-1], loop[1:]]) for loop in frame]
    walls = _subdivide(np.concatenate([np.empty((0, 4)), *edges]))
    if roots is None:
        is_thorough = bool(frame) or avoided is not None
        roots = _default_roots(bounds[0], room, is_free, is_thorough) if bounds else [(0, 0, 90)]
    starts = _check_roots(roots)
    probes, span, box = np.empty((0, 2)), "", None
    if bounds:
        low, high = bounds[0].reshape(-1, 2).min(axis=0), bounds[0].reshape(-1, 2).max(axis=0)
        box = arrays.read_only_copy(np.array([low, high]))
        probes = low + (high - low) * (np.argwhere(np.ones((50, 50))) + 0.5) / 50
        probes = np.ascontiguousarray(probes[is_free(probes)])
        if len(probes) < 125 and room is not None:
            log.info("The room is only thin lines. To grow inside an outline, fill its shape.")
        span = f"; that lies between ({low[0]:g}, {low[1]:g}) and ({high[0]:g}, {high[1]:g})"
    # From a root on a wall, the first step could go either way.
    offsets = 1e-6 * np.array([(2, 1), (-1, 2), (-2, -1), (1, -2)])
    if not (free := np.all([is_free(starts[:, :2] + offset) for offset in offsets], axis=0)).all():
        x, y, _ = starts[np.argmin(free)]
        raise BadValueError(
            "roots", f"has ({x:g}, {y:g}), which is not inside the room for growth{span}"
        )
    areas = [float(np.ptp(edges.reshape(-1, 2), axis=0).prod()) for edges in bounds]
    return Environment(
        starts, walls, guide, min(areas, default=np.inf), probes, box, tuple(frame), width
    )


def _default_width(cells: Grid | None, avoided: Grid | None) -> float:
    """The default width of a room. Lettering and the like need finer growth than one shape."""
    if avoided is not None:
        return room_width(avoided)
    if cells is None:
        return DEFAULT_WIDTH
    areas = [
        np.count_nonzero(part.cells) for part in Mask(cells, 1000 / cells.shape[1]).components()
    ]
    return room_width(cells) if max(areas, default=1) < 0.95 * sum(areas) else DEFAULT_WIDTH


def _rasterise(edges: Floats) -> Mask:
    """Rasterise a polygon's edges to a mask, by even-odd scanlines."""
    low, high = edges[:, :2].min(axis=0), edges[:, :2].max(axis=0)
    pitch = max(float((high - low).max()), 1) / 1600
    cols, rows = np.maximum(np.ceil((high - low) / pitch), 1).astype(int)
    marks, heights = np.zeros((rows, cols + 1), np.uint8), np.arange(rows) + 0.5
    for x0, y0, x1, y1 in ((edges - np.tile(low, 2)) / pitch).tolist():
        up = np.flatnonzero((y0 > heights) != (y1 > heights))
        marks[up, np.rint(x0 + (up + 0.5 - y0) * (x1 - x0) / (y1 - y0 or 1)).astype(int)] ^= 1
    return Mask(np.bitwise_xor.accumulate(marks, 1)[::-1, :-1], pitch, (low[0], low[1]))


def _check_roots(roots: ArrayLike) -> Floats:
    given = check_points("roots", roots, (2, 3))
    arrays.check_size("roots", len(given), most=MAX_ROOTS)
    if len(np.unique(given[:, :2], axis=0)) < len(given):
        raise BadValueError("roots", "has two at the same place")
    return given if given.shape[1] == 3 else np.column_stack([given, np.full(len(given), 90.0)])


def _default_roots(
    edges: Floats, room: Mask | None, is_free: PointTest, is_thorough: bool
) -> list[tuple[float, ...]]:
    """Choose a root for the whole room, and one for each other part of it that has space.

    If every part is within a few steps of the first, that counts as reaching them, unless the
    search `is_thorough`.
    """
    corners = edges.reshape(-1, 2)
    first = _find_root(np.array([corners.min(0), corners.max(0)]), [is_free], (1.5, 0.5, 0.01))
    if first is None:
        raise BadValueError("roots", "must be given, since no room was found for one")
    parts = [] if room is None else room.components()
    others = [part for part in parts if not part.contains(np.array([first[:2]]))[0]]
    if others and not is_thorough and len(others) < len(parts):
        (own,) = (part for part in parts if not any(part is other for other in others))
        probes = np.vstack([part.sample_points() for part in others])
        if not len(unreached(own.sample_points(), probes)):
            return [first]
    found = (
        _find_root(part.bounding_box(), [part.contains, is_free], (1.5, 0.5)) for part in others
    )
    return [first, *filter(None, found)]


def _find_root(
    box: Floats, tests: list[PointTest], margins: Sequence[float]
) -> tuple[float, ...] | None:
    """A root near the bottom middle of a box, with some space about it."""
    (left, bottom), (right, top) = box
    across, up = np.meshgrid(np.arange(-50, 51) / 101, np.arange(1, 200) / 200)
    x, y = (left + right) / 2 + (right - left) * across, bottom + (top - bottom) * up
    points = np.column_stack([x.ravel(), y.ravel()])[np.argsort(abs(across) + up, None, "stable")]
    # The best places are tried first on their own, since one of them nearly always does.
    for margin, spots in product(margins, np.split(points, [1000])):
        for is_free, offset in product(tests, ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (0, 3))):
            spots = spots[is_free(spots + margin * np.array(offset))]
        if len(spots):
            return (*spots[0].tolist(), 90.0)
    return None


def _polygon_edges(name: str, corners: ArrayLike) -> Floats:
    """Check a polygon's corners, and return its edges as rows of x0, y0, x1, y1."""
    points = check_points(name, corners)
    if len(points) < 3:
        raise BadValueError(
            f"a polygon of `{name}`", f"needs at least 3 corners, not {len(points)}"
        )
    return np.column_stack([points, np.roll(points, -1, axis=0)])


def _in_polygon(edges: Floats, points: Floats) -> NDArray[np.bool_]:
    """Whether each point is in a polygon, by the even-odd rule. On an edge it may go either way."""
    inside, (x, y) = np.zeros(len(points), bool), points.T
    for x0, y0, x1, y1 in edges[edges[:, 1] != edges[:, 3]].tolist():
        inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return inside


def _subdivide(edges: Floats) -> Floats:
    """Cut edges into pieces of at most one unit, each with its weight in the field."""
    start, end = edges[:, :2], edges[:, 2:]
    lengths = np.sqrt((end - start)[:, 0] ** 2 + (end - start)[:, 1] ** 2)
    counts = np.ceil(lengths).astype(np.int64)
    if counts.sum() > MAX_WALLS:
        raise BadValueError(
            "the walls", f"make {counts.sum():,} pieces, and the limit is {MAX_WALLS:,}"
        )
    edge = np.repeat(np.arange(len(edges)), counts)
    piece = np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]

    def along(share: Floats) -> Floats:
        return start[edge] * (1 - share[:, None]) + end[edge] * share[:, None]

    weights = WALL_WEIGHT * lengths[edge] / counts[edge]
    return np.column_stack(
        [along(piece / counts[edge]), along((piece + 1) / counts[edge]), weights]
    )


def _spacing_guide(spacing: ArrayLike, width: float) -> Guide:
    picture, bits = arrays.picture("spacing", spacing, None)
    if picture.ndim != 2:
        raise BadValueError("spacing", f"must be a grey picture, but its shape is {picture.shape}")
    (dark, light), darkness = GUIDE_RANGE, 1 - picture / ((1 << bits) - 1)
    pitch = width / picture.shape[1]
    return Guide(light + (dark - light) * darkness * darkness, (0, pitch * len(picture)), pitch)
