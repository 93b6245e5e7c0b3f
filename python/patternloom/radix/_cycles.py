"""All the cycles of a system, by a search of the disc that holds them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .._shared.errors import BadValueError
from ._division import Divider, Element

#: The most numbers in the square, or the stretch of the real line, about the disc.
MAX_SEARCHED = 1 << 23


class Cycles(NamedTuple):
    """The cycles, and a raster about zero in which the points of cycle k hold k + 1."""

    orbits: tuple[tuple[Element, ...], ...]
    labels: NDArray[np.uint32]

    def contain(self, points: NDArray[np.int64]) -> bool:
        """Whether every point, a row of two parts, is on a cycle."""
        (x, y), (up, right) = points.T, (side // 2 for side in self.labels.shape)
        is_near = abs(x).max() <= right and abs(y).max() <= up
        return bool(is_near and self.labels[up - y, right + x].all())


def find_cycles(divider: Divider) -> Cycles:
    """Find every cycle. Each begins at its smallest point, and they are in the order of those."""
    reach = divider.ring.reach(min(divider.radius * (1 + 1e-9), MAX_SEARCHED))
    cols, rows = (2 * int(part) + 1 for part in reach)
    if rows * cols > MAX_SEARCHED:
        raise BadValueError(
            "the digits",
            f"are too large: cycles may lie up to {divider.radius:.3g} from zero, and "
            f"the search is limited to {MAX_SEARCHED:,} numbers",
        )
    labels = np.empty((rows, cols), np.uint32)
    _kernels.label_cycles(divider.compiled, labels)

    row, col = np.nonzero(labels)
    x, y, found = col - cols // 2, rows // 2 - row, labels[row, col]
    order = np.lexsort((-y, -x, divider.ring.norm((x, y))))
    firsts = order[np.unique(found[order], return_index=True)[1]]
    starts = sorted(
        zip(x[firsts].tolist(), y[firsts].tolist(), strict=True), key=divider.ring.sort_key
    )

    orbits, rank = [], np.zeros(len(starts) + 1, np.uint32)
    for label, start in enumerate(starts, 1):
        rank[labels[rows // 2 - start[1], cols // 2 + start[0]]] = label
        orbit = [start]
        while (z := divider.divide(orbit[-1])[0]) != start:
            orbit.append(z)
        orbits.append(tuple(map(divider.element, orbit)))
    return Cycles(tuple(orbits), rank[labels])
