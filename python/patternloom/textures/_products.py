"""The paper's Figs. 2 and 3: tiles as products of their neighbours, with states of ±1."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _scalars
from .._arrays import Grid, Shape
from .._random import Rng
from ._glider import check_border, glider
from ._patches import count_tiles

Tiles = NDArray[np.int8]


def _multiplied(
    shape: Shape, border: ArrayLike | None, rng: Rng, rule: Callable[[Tiles, Tiles, Tiles], Tiles]
) -> Grid:
    """Keep the top and left tiles, and make the others from their top-left, top and left."""
    shape = _scalars.shape(shape)
    down, across = count_tiles("shape", shape, (3, 3))
    _arrays.afford("shape", shape[0] * shape[1], 4)
    start = glider(shape, strength=0, rng=rng) if border is None else check_border(border, shape, 2)
    signs = 2 * start.astype(np.int8) - 1
    tiles = signs.reshape(down, 3, across, 3).swapaxes(1, 2)
    # The tiles of one antidiagonal do not depend on one another.
    for diagonal in range(2, down + across - 1):
        i = np.arange(max(1, diagonal - across + 1), min(down, diagonal))
        j = diagonal - i
        tiles[i, j] = rule(tiles[i - 1, j - 1], tiles[i - 1, j], tiles[i, j - 1])
    return (signs > 0).astype(np.uint8)


def outer_product(
    shape: Shape, *, row: int = 2, col: int = 2, border: ArrayLike | None = None, rng: Rng = None
) -> Grid:
    """Each 3×3 tile is a column of its left neighbour times a row of its top neighbour.

    The sign is that of the last cell of the top-left neighbour.

    Parameters
    ----------
    shape : int or (rows, cols)
        The size of the texture, in multiples of 3.
    row, col : int
        Which row and column, from 0 to 2. The last of each gives the even Box texture, and the
        others give the disordered variants of Fig. 2.
    border : array_like, optional
        A grid of this shape, whose top and left tiles are kept. By default they are random.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        The texture, with 1 for +1 and 0 for -1.

    Examples
    --------
    >>> pl.textures.statistics(pl.textures.outer_product(60, rng=1)[2:, 2:]).alpha
    1.0
    """
    row, col = _scalars.integer("row", row, 0, 2), _scalars.integer("col", col, 0, 2)

    def rule(corner: Tiles, top: Tiles, left: Tiles) -> Tiles:
        return corner[:, 2:, 2:] * left[:, :, col, None] * top[:, None, row]

    return _multiplied(shape, border, rng, rule)


def matrix_product(shape: Shape, *, border: ArrayLike | None = None, rng: Rng = None) -> Grid:
    """Each 3×3 tile is the sign of the matrix product top-left · (top · left), as in Fig. 3.

    The entries are odd, so none is zero.

    Parameters
    ----------
    shape : int or (rows, cols)
        The size of the texture, in multiples of 3.
    border, rng
        As in `outer_product`.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        The texture, with 1 for +1 and 0 for -1.
    """
    return _multiplied(shape, border, rng, lambda corner, top, left: np.sign(corner @ (top @ left)))
