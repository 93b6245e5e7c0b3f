"""Contour tracing for a set of square cells, which may be spread too widely for a raster."""

import numpy as np

from .._shared.sorting import Indices, order_by

#: A cell's corners, anticlockwise from the lower left. Side k runs from corner k to k + 1.
_CORNERS = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


def trace(x: Indices, y: Indices) -> tuple[Indices, Indices]:
    """Trace closed contours with the cells on their left: all corners, and each loop's end.

    Cells that share a corner join. Loops begin, and are listed, by their first side in the order
    of x, y and side.
    """
    cells, sides = _boundary_sides(x, y)
    tails, heads = cells + _CORNERS[sides], cells + _CORNERS[(sides + 1) % 4]
    # As many sides leave a point as reach it, so sorting both pairs them. Where there are two of
    # each, side k goes on to side k - 1: a right turn, on to the other cell.
    following = np.empty_like(sides)
    following[order_by(*heads.T, (sides - 1) % 4)] = order_by(*tails.T, sides)
    path, starts = _cycles(following)

    turns = np.flatnonzero((sides != sides[following])[path])
    firsts = np.searchsorted(turns, starts)
    ends = np.append(firsts[1:], len(turns))
    closed = np.insert(turns, ends, turns[firsts])
    return heads[path[closed]], ends + np.arange(1, len(ends) + 1)


def _boundary_sides(x: Indices, y: Indices) -> tuple[Indices, Indices]:
    """Each side of a cell that no other cell shares, as its cell and its number."""
    order = order_by(x, y)
    x, y = x[order], y[order]
    is_open = np.ones((len(x), 4), bool)
    # Cells that touch are next to each other when sorted by columns, or else by rows.
    is_open[:-1, 2] = is_open[1:, 0] = (np.diff(x) != 0) | (np.diff(y) != 1)
    by_rows = order_by(y)
    is_apart = (np.diff(y[by_rows]) != 0) | (np.diff(x[by_rows]) != 1)
    is_open[by_rows[:-1], 1] = is_open[by_rows[1:], 3] = is_apart
    cell, sides = np.divmod(np.flatnonzero(is_open), 4)
    return np.column_stack([x[cell], y[cell]]), sides


def _cycles(permutation: Indices) -> tuple[Indices, list[int]]:
    """A permutation's cycles end to end, each from its least member, and where each starts."""
    following = permutation.tolist()
    path: list[int] = []
    starts = []
    for at in range(len(following)):
        if following[at] >= 0:
            starts.append(len(path))
            while (after := following[at]) >= 0:
                path.append(at)
                following[at], at = -1, after
    return np.array(path), starts
