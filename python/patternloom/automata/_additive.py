"""The parity rules' idea modulo any prime, so that colours add and do not merely overlay."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadValueError, quote
from .._shared.records import AdditiveRule, Edge
from ._batch import BOUNDARIES, EDGES, FIXED, check_steps, own_settings

MAX_SIDE, MAX_BITS = 15, 10_000
DEFAULT_LEVELS = 3
_NEIGHBOURS = ((1, 1, 1), (1, 0, 1), (1, 1, 1))


def additive(
    grid: ArrayLike,
    steps: int,
    *,
    levels: int = DEFAULT_LEVELS,
    weights: ArrayLike | None = None,
    boundary: str = FIXED,
) -> Grid:
    """Evolve a grid by an additive rule: a weighted sum of each neighbourhood, modulo a prime.

    It takes time logarithmic in `steps`. The exception is a fixed or reflecting boundary with
    weights that are unlike their mirror images, or a fixed one with weights over 3×3. Those are
    stepped one generation at a time.

    Parameters
    ----------
    grid : array_like, shape (..., rows, cols)
        States from 0 to ``levels - 1``. Any leading axes are a batch.
    steps : int
        How many generations to advance, in up to 10,000 bits; or up to ``10**10`` if they must be
        stepped.
    levels : int
        A prime up to 251. With 2, this is ``"moore-parity"``.
    weights : array_like, optional
        Whole numbers, with odd sides of up to 15. They are laid over each cell as they are, with
        the middle one on the cell itself. By default each of the eight neighbours counts once.
    boundary : {"fixed", "wrap", "grow", "reflect"}
        As in `evolve`.

    Returns
    -------
    ndarray of uint8
        Generation `steps`, in the shape of `grid`. With ``"grow"`` it is larger on every side by
        `steps` times the reach of the weights.

    Examples
    --------
    >>> pl.automata.additive([[1]], 2, weights=[[1, 0, 1]], boundary="grow").tolist()
    [[1, 0, 2, 0, 1]]
    """
    levels = scalars.integer("levels", levels, 2, 251)
    if any(levels % factor == 0 for factor in range(2, levels)):
        raise BadValueError("levels", f"must be a prime, such as 3, 5 or 7, not {levels}")
    cells = arrays.grid("grid", grid, levels, arrays.GRIDS, ["; see ", Argument("levels")])
    _, boundary = own_settings(grid, None, boundary)
    terms, reach, is_symmetric = (
        _usual_terms(levels) if weights is None else _terms(weights, levels)
    )
    if (steps := check_steps(steps, None)).bit_length() > MAX_BITS:
        raise BadValueError("steps", f"must have at most {MAX_BITS:,} bits")
    *lead, rows, cols = cells.shape
    if not lead and cols < 64 < rows // 2:  # Each row has a fixed cost, so it runs on its side.
        turned = None if weights is None else _check_weights(weights, levels).T
        return additive(cells.T, steps, levels=levels, weights=turned, boundary=boundary).T.copy()

    cells = cells.reshape(-1, rows, cols)
    edge = EDGES[boundary := scalars.choice("boundary", boundary, BOUNDARIES)]
    if boundary == "grow":
        down, across = steps * reach[0], steps * reach[1]
        arrays.check_size("steps", len(cells) * (rows + 2 * down) * (cols + 2 * across), 4)
        cells = np.pad(cells, [(0, 0), (down, down), (across, across)])
    elif edge == "dead" and is_symmetric and abs(terms[:, :2]).max(initial=0) <= 1:
        # Negated mirror images cancel on the line between them, if that is all that the rule sees.
        edge = "negate"

    rounds = _jumps(terms, steps, levels, cells.shape[1:], edge)
    if edge == "dead" or (edge == "reflect" and not is_symmetric):
        rounds = iter([(terms, check_steps(steps))])
    for scaled_terms, passes in rounds:
        before, cells = cells, arrays.allocate("grid", cells.shape, np.uint8)
        _kernels.additive(before, AdditiveRule(scaled_terms, levels, edge), passes, cells)
    return (cells if steps else cells.copy()).reshape(*lead, *cells.shape[1:])


def _terms(weights: ArrayLike, levels: int) -> tuple[NDArray[np.int64], tuple[int, int], bool]:
    """The offsets and weights that are not 0, their reach, and whether they are symmetric."""
    table = _check_weights(weights, levels)
    reach = len(table) // 2, table.shape[1] // 2
    terms = np.column_stack([np.argwhere(table) - reach, table[table > 0]]).astype(np.int64, "C")
    return (
        terms,
        reach,
        np.array_equal(table, table[::-1]) and np.array_equal(table, table[:, ::-1]),
    )


_usual_terms = cache(partial(_terms, _NEIGHBOURS))


def _check_weights(weights: ArrayLike, levels: int) -> NDArray[np.int64]:
    table = arrays.integers("weights", weights, (2,), "a 2-D array")
    if any(side % 2 == 0 or side > MAX_SIDE for side in table.shape):
        problem = f"must have odd sides of at most {MAX_SIDE}, not the shape {quote(table.shape)}"
        raise BadValueError("weights", problem)
    return np.array(table.astype(object) % levels, np.int64)


def _jumps(
    terms: NDArray[np.int64], steps: int, levels: int, shape: tuple[int, ...], edge: Edge
) -> Iterator[tuple[NDArray[np.int64], int]]:
    """The terms and the number of passes for each digit of `steps` in base p, the prime.

    By the Frobenius identity, p steps are one step with every offset times p.
    """
    periods = [{"wrap": side, "reflect": 2 * side}.get(edge, 2 * side + 2) for side in shape]
    while steps:
        steps, digit = divmod(steps, levels)
        if digit:
            yield terms, digit
        if steps:
            terms = terms * (levels, levels, 1) % (*periods, levels)
