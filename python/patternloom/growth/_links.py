"""Closing a pattern's veins, and joining it to its frame."""

from collections.abc import Sequence

import numpy as np

from .. import _kernels
from .._shared import arrays
from .._shared.arrays import Floats
from .._shared.sorting import Indices


def find_links(
    points: Floats, parents: Indices, walls: Floats, frame: Sequence[Floats], *, loops: bool
) -> tuple[Indices, Floats]:
    """The nodes that are linked, and the place to which each goes.

    Tips join branches if there are `loops`. If the walls are a `frame`, tips and roots join them.
    """
    nodes = np.flatnonzero(parents >= 0)
    steps = np.column_stack([points[parents[nodes]], points[nodes], np.full(len(nodes), loops)])
    pieces = np.vstack([steps, np.column_stack([walls[:, :4], np.full(len(walls), bool(frame))])])
    starts = np.setdiff1d(nodes, parents)
    behind = points[parents[starts]]
    if frame:
        roots = np.flatnonzero(parents < 0)
        nearest = [walls[((walls[:, 2:4] - at) ** 2).sum(1).argmin(), 2:4] for at in points[roots]]
        starts, behind = np.append(roots, starts), np.vstack([2 * points[roots] - nearest, behind])
    out = arrays.allocate("loops", (len(starts), 4), np.float64)
    count = _kernels.link(pieces, np.hstack([behind, points[starts]]), out)
    # Each link begins at the very place of its node.
    places = np.ascontiguousarray(points[starts]).view(complex)[:, 0]
    order = np.argsort(places)
    found = np.searchsorted(places[order], out[:count, :2].copy().view(complex)[:, 0])
    return starts[order[found]], out[:count, 2:]
