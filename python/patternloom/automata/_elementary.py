"""Automata of one dimension, whose history is a picture."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.arrays import Grid


def elementary(row: ArrayLike, steps: int, *, rule: int = 30, boundary: str = "wrap") -> Grid:
    """The history of a row under one of Wolfram's elementary rules.

    Parameters
    ----------
    row : array_like, shape (cols,)
        Cells that are 0 or 1.
    steps : int
        How many generations to advance.
    rule : int
        From 0 to 255. Its bit number 4·left + 2·self + right is a cell's next state.
    boundary : {"wrap", "fixed"}
        The row is a ring, so the picture tiles from side to side; or it lies between dead cells.

    Returns
    -------
    ndarray of uint8, shape (steps + 1, cols)
        A row for each generation, with `row` itself at the top.

    Examples
    --------
    >>> pl.automata.elementary([0, 0, 1, 0, 0], 2, rule=90).tolist()
    [[0, 0, 1, 0, 0], [0, 1, 0, 1, 0], [1, 0, 0, 0, 1]]
    """
    cells, steps = arrays.grid("row", row, 2, (1,)), scalars.integer("steps", steps, 0)
    rule = scalars.integer("rule", rule, 0, 255)
    wrap = scalars.choice("boundary", boundary, ("wrap", "fixed")) == "wrap"
    out = arrays.allocate("steps", (steps + 1, len(cells)), np.uint8)
    _kernels.elementary(cells, rule, wrap, out)
    return out
