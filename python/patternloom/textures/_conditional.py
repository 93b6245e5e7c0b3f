"""Textures in which each cell is drawn given the four neighbours that come before it."""

from collections.abc import Callable, Sequence
from itertools import accumulate, product

import numpy as np
from numpy.typing import NDArray

#: Gives weights for a cell's state from those up-left, up, up-right and left. None is outside.
Weights = Callable[[int | None, int | None, int | None, int | None], Sequence[float]]


def cumulative_table(weights: Weights, levels: int) -> NDArray[np.uint64]:
    """Tabulate the cumulative distribution for each set of neighbours, as the kernel takes it.

    Only +, × and ÷ are used, since the table decides what a seed means.
    """
    rows = []
    for case in product([*range(levels), None], repeat=4):
        *sums, total = accumulate(max(weight, 0) for weight in weights(*case))
        rows.append([round(part / (total or 1) * 2**32) for part in sums])
    return np.array(rows, np.uint64)
