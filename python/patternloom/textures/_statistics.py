"""The ten coordinates of a binary texture."""

from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .. import _kernels
from .._shared import arrays
from .._shared.arrays import Floats
from .._shared.errors import BadValueError
from .._shared.records import PRODUCTS
from . import _batch

_V = TypeVar("_V", covariant=True)

_HINT = ["; for more levels use group_statistics, and for a photograph patch_statistics"]
_BYTES = np.dtype(np.uint8)
#: How far each product reaches down and to the right of A.
_REACH = np.array([[any(c in cells for c in side) for side in ("CD", "BD")] for cells in PRODUCTS])
#: The place of each product in a grid that is on its side, where B and C have changed places.
_TRANSPOSED = [
    list(map(set, PRODUCTS)).index(set(cells.translate(str.maketrans("BC", "CB"))))
    for cells in PRODUCTS
]
_SIGNS = np.array([(-1) ** len(cells) for cells in PRODUCTS])


class Statistics(NamedTuple, Generic[_V]):
    """Mean products of cells in a block ``A B / C D``, with white (1) as +1 and black as -1.

    Attributes
    ----------
    gamma : float or ndarray
        A.
    beta_h, beta_v, beta_diag, beta_anti : float or ndarray
        AB, AC, AD and BC.
    theta_br, theta_bl, theta_tl, theta_tr : float or ndarray
        BCD, ACD, ABC and ABD: each is named for the corner of its triangle.
    alpha : float or ndarray
        ABCD.
    """

    gamma: _V
    beta_h: _V
    beta_v: _V
    beta_diag: _V
    beta_anti: _V
    theta_br: _V
    theta_bl: _V
    theta_tl: _V
    theta_tr: _V
    alpha: _V


def statistics(grid: ArrayLike) -> Statistics[float | Floats]:
    """Measure the coordinates of Victor and Conte, each over every place where its cells fit.

    Parameters
    ----------
    grid : array_like, shape (rows, cols) or (count, rows, cols)
        A binary grid of at least 2×2, or a batch of them.

    Returns
    -------
    Statistics
        The ten coordinates, each a float from -1 to 1. For a batch, each is an array of float64
        with the shape (count,).

    Examples
    --------
    >>> pl.textures.statistics(pl.textures.glider(64, "box", constant=1, rng=1)).alpha
    -1.0
    """
    # The kernel checks bytes as it reads them, which saves a third of the time.
    cells = _batch.check_textures(grid, 256 if getattr(grid, "dtype", 0) is _BYTES else 2, _HINT)
    if min(cells.shape[-2:]) < 2:
        raise BadValueError("grid", f"must be at least 2×2, but its shape is {cells.shape}")
    items = cells.reshape(-1, *cells.shape[-2:])
    odd = arrays.allocate("grid", (len(items), len(PRODUCTS)), np.uint64)
    # A row takes a vector, however short.
    is_tall = cells.shape[-1] < 32 and cells.shape[-2] > 1024
    if not _kernels.parities(items.swapaxes(1, 2).copy() if is_tall else items, odd):
        arrays.require_below("grid", cells, 2, _HINT)
    odd = odd[:, _TRANSPOSED] if is_tall else odd
    places = (cells.shape[-2:] - _REACH).prod(axis=1)
    means = _SIGNS * (places - 2 * odd.astype(np.int64)) / places
    return Statistics(*(means[0].tolist() if cells.ndim == 2 else np.ascontiguousarray(means.T)))
