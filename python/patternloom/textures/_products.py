"""The paper's Figs. 2 and 3: tiles as products of their neighbours, with states of ±1."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.seeds import Rng
from ._glider import check_border, glider
from ._patches import count_tiles

Tiles = NDArray[np.int8]


def _initial_grid(shape: Shape, border: ArrayLike | None, rng: Rng) -> Grid:
    """A new grid of whole tiles, whose top and left tiles are to be kept."""
    shape = scalars.shape(shape)
    count_tiles("shape", shape, (3, 3))
    arrays.check_size("shape", shape[0] * shape[1], 4)
    if border is None:
        return glider(shape, strength=0, rng=rng)
    return check_border(border, shape, 2).copy()


def _fill_outer_products(tiles: Tiles, row: int, col: int) -> None:
    if len(tiles) > tiles.shape[1]:  # The rule is the same on its side, with fewer rows to loop on.
        tiles, row, col = tiles.transpose(1, 0, 3, 2), col, row
    for above, line in pairwise(tiles):
        factors = above[:-1, 2, 2, None] * above[1:, row]
        # Each tile's column is the one before times a sign, so they are running products.
        signs = np.cumprod(np.append(np.int8(1), factors[:-1, col]), dtype=np.int8)
        line[1:] = line[0, :, col, None] * (signs[: len(factors), None] * factors)[:, None]


def outer_product(
    shape: Shape, *, row: int = 2, col: int = 2, border: ArrayLike | None = None, rng: Rng = None
) -> Grid:
    """A texture whose 3×3 tiles are a column of the left tile times a row of the top tile.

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
    row, col = scalars.integer("row", row, 0, 2), scalars.integer("col", col, 0, 2)
    signs = 2 * _initial_grid(shape, border, rng).astype(np.int8) - 1
    _fill_outer_products(signs.reshape(len(signs) // 3, 3, -1, 3).swapaxes(1, 2), row, col)
    return (signs > 0).astype(np.uint8)


def matrix_product(shape: Shape, *, border: ArrayLike | None = None, rng: Rng = None) -> Grid:
    """A texture whose 3×3 tiles are the sign of top-left · (top · left), as in Fig. 3.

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
    cells = _initial_grid(shape, border, rng)
    _kernels.matrix_products(cells)
    return cells
