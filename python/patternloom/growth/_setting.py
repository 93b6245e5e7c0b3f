"""Where a pattern grows: its roots, the walls about it, and a guide to its spacing."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _scalars
from .._arrays import Floats, Grid
from .._choices import chosen
from .._errors import BadValueError
from .._records import Guide
from ._presets import OUTLINES
from ._rules import FARTHEST, places

#: The weight in the field of one unit of wall. A unit of branch has 1.
WALL_WEIGHT = 0.25
MOST_WALLS = 10_000_000
MOST_ROOTS = 100_000
#: The factors on the density limits where a guide is black and where it is white.
GUIDE_RANGE = (2.2, 0.62)
#: A place this near to a node counts as reached.
_NEAR = 6.0


class Setting(NamedTuple):
    """The parts of a plan that do not come from the rules."""

    roots: Floats
    walls: Floats
    guide: Guide | None
    area: float  #: Of a box about the room for growth, which may be infinite.
    probes: Floats  #: Places spread over a bounded room.

    def unreached(self, points: Floats) -> Floats:
        """The probes that no point is near: in the same square of a coarse grid, or the next."""
        squares = np.unique(np.floor(points / _NEAR).view(complex))
        around = (squares[:, None] + [x + y * 1j for x in (-1, 0, 1) for y in (-1, 0, 1)]).ravel()
        far: Floats = self.probes[
            ~np.isin(np.floor(self.probes / _NEAR).view(complex)[:, 0], around)
        ]
        return far


def setting(
    roots: ArrayLike | None,
    outline: ArrayLike | None,
    obstacles: Sequence[ArrayLike],
    mask: ArrayLike | None,
    spacing: ArrayLike | None,
    width: float,
) -> Setting:
    """Check the arguments of `grow` that describe its surroundings."""
    width = _scalars.real("width", width, 1, FARTHEST)
    if isinstance(outline, str):
        corners = OUTLINES[_scalars.choice("outline", outline, OUTLINES)]
        outline = corners * (_scalars.real("width", width, 1, 1e6) / np.ptp(corners[:, 0]))
    fences = [] if outline is None else [_polygon("outline", outline)]
    holes = [_polygon("obstacles", o) for o in _scalars.items("obstacles", obstacles, 0, 100_000)]
    room = None if mask is None else _arrays.grid("mask", mask, 2)
    guide = None if spacing is None else _guide(spacing, width)
    if room is None and guide is not None and not fences:
        room = np.ones(guide.factors.shape, np.uint8)
    if room is not None and not room.any():
        raise BadValueError("mask", "has no cell set, so there is no room to grow")

    def is_free(points: Floats) -> NDArray[np.bool_]:
        free = np.ones(len(points), bool) if room is None else _in_mask(room, width, points)
        for polygon in fences:
            free &= _in_polygon(polygon, points)
        for polygon in holes:
            free &= ~_in_polygon(polygon, points)
        return free

    bounds = fences + ([] if room is None else [_mask_edges(room, width)])
    walls = _cut(np.concatenate([np.empty((0, 4)), *bounds, *holes]))
    if roots is None:
        roots = chosen(
            "roots", None, [_low_root(bounds[0], is_free) if bounds else (0.0, 0.0, 90.0)]
        )
    starts = _roots(roots)
    probes, span = np.empty((0, 2)), ""
    if bounds:
        low, high = bounds[0].reshape(-1, 2).min(axis=0), bounds[0].reshape(-1, 2).max(axis=0)
        probes = low + (high - low) * (np.argwhere(np.ones((50, 50))) + 0.5) / 50
        probes = np.ascontiguousarray(probes[is_free(probes)])
        span = f"; that lies between ({low[0]:g}, {low[1]:g}) and ({high[0]:g}, {high[1]:g})"
    # From a root on a wall, the first step could go either way.
    about = 1e-6 * np.array([(2, 1), (-1, 2), (-2, -1), (1, -2)])
    if not (free := np.all([is_free(starts[:, :2] + offset) for offset in about], axis=0)).all():
        x, y, _ = starts[np.argmin(free)]
        raise BadValueError(
            "roots", f"has ({x:g}, {y:g}), which is not inside the room for growth{span}"
        )
    areas = [float(np.ptp(edges.reshape(-1, 2), axis=0).prod()) for edges in bounds]
    return Setting(starts, walls, guide, min(areas, default=np.inf), probes)


def _roots(roots: ArrayLike) -> Floats:
    given = places("roots", roots, (2, 3))
    _arrays.afford("roots", len(given), most=MOST_ROOTS)
    if len(np.unique(given[:, :2], axis=0)) < len(given):
        raise BadValueError("roots", "has two at the same place")
    return given if given.shape[1] == 3 else np.column_stack([given, np.full(len(given), 90.0)])


def _low_root(edges: Floats, is_free: Callable[[Floats], NDArray[np.bool_]]) -> tuple[float, ...]:
    """A root near the bottom middle of the room, with some space about it."""
    (left, bottom), (right, top) = edges.reshape(-1, 2).min(0), edges.reshape(-1, 2).max(0)
    across, up = np.meshgrid(np.arange(-50, 51) / 101, np.arange(1, 200) / 200)
    x, y = (left + right) / 2 + (right - left) * across, bottom + (top - bottom) * up
    points = np.column_stack([x.ravel(), y.ravel()])[np.argsort(abs(across) + up, None, "stable")]
    for margin in (1.5, 0.5, 0.01):
        spots = points
        for offset in ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (0, 3)):
            spots = spots[is_free(spots + margin * np.array(offset))]
        if len(spots):
            return (*spots[0].tolist(), 90.0)
    raise BadValueError("roots", "must be given, since no room was found for one")


def _polygon(name: str, corners: ArrayLike) -> Floats:
    """Its edges, as rows of x0, y0, x1, y1."""
    points = places(name, corners)
    if len(points) < 3:
        raise BadValueError(
            f"a polygon of `{name}`", f"needs at least 3 corners, not {len(points)}"
        )
    return np.column_stack([points, np.roll(points, -1, axis=0)])


def _in_polygon(edges: Floats, points: Floats) -> NDArray[np.bool_]:
    """Whether each point is inside by the even-odd rule. On an edge, either answer may come."""
    inside, (x, y) = np.zeros(len(points), bool), points.T
    for x0, y0, x1, y1 in edges[edges[:, 1] != edges[:, 3]].tolist():
        inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return inside


def _in_mask(mask: Grid, width: float, points: Floats) -> NDArray[np.bool_]:
    rows, cols = mask.shape
    col, up = np.floor(points / (width / cols)).astype(np.int64).T
    cells = np.pad(mask, 1)[np.clip(rows - up, 0, rows + 1), np.clip(col + 1, 0, cols + 1)]
    return np.asarray(cells, bool)


def _mask_edges(mask: Grid, width: float) -> Floats:
    """The sides of cells that part the mask from the rest. Its bottom left is the origin."""
    cells = np.pad(mask[::-1], 1)
    y, x = np.nonzero(cells[1:-1, 1:] != cells[1:-1, :-1])
    upright = np.column_stack([x, y, x, y + 1])
    y, x = np.nonzero(cells[1:, 1:-1] != cells[:-1, 1:-1])
    edges: Floats = np.concatenate([upright, np.column_stack([x, y, x + 1, y])]) * (
        width / mask.shape[1]
    )
    return edges


def _cut(edges: Floats) -> Floats:
    """The edges in pieces of at most one unit, each with its weight."""
    start, end = edges[:, :2], edges[:, 2:]
    lengths = np.sqrt((end - start)[:, 0] ** 2 + (end - start)[:, 1] ** 2)
    counts = np.ceil(lengths).astype(np.int64)
    if counts.sum() > MOST_WALLS:
        raise BadValueError(
            "the walls", f"make {counts.sum():,} pieces, and the limit is {MOST_WALLS:,}"
        )
    edge = np.repeat(np.arange(len(edges)), counts)
    piece = np.arange(len(edge)) - (np.cumsum(counts) - counts)[edge]

    def along(share: Floats) -> Floats:
        return start[edge] * (1 - share[:, None]) + end[edge] * share[:, None]

    weights = WALL_WEIGHT * lengths[edge] / counts[edge]
    return np.column_stack(
        [along(piece / counts[edge]), along((piece + 1) / counts[edge]), weights]
    )


def _guide(spacing: ArrayLike, width: float) -> Guide:
    picture, bits = _arrays.picture("spacing", spacing, None)
    if picture.ndim != 2:
        raise BadValueError("spacing", f"must be a grey picture, but its shape is {picture.shape}")
    (dark, light), darkness = GUIDE_RANGE, 1 - picture / ((1 << bits) - 1)
    pitch = width / picture.shape[1]
    return Guide(light + (dark - light) * darkness * darkness, (0, pitch * len(picture)), pitch)
