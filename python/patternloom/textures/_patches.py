"""Mini-textures, and the numbers that name them."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import Argument, BadValueError, quote
from . import _batch
from ._rule import Glider, Rule, as_rule, check_levels

Numbers = NDArray[np.int64]

#: The most patches in a list or table of them.
MAX_LISTED = 1 << 26


def check_patch(patch: Shape, levels: int, most: int = 1 << 63) -> tuple[tuple[int, int], int]:
    """Check the shape of a patch, and return it with the number of patches of that shape."""
    rows, cols = scalars.shape(patch, "patch")
    if rows * cols > 63 or (total := check_levels(levels) ** (rows * cols)) > most:
        raise BadValueError(
            "patch",
            f"is {quote((rows, cols))}, which makes over 2^{most.bit_length() - 1} "
            f"mini-textures of {quote(levels)} levels; that is the limit",
        )
    return (rows, cols), total


def count_tiles(name: str, shape: tuple[int, ...], patch: tuple[int, int]) -> tuple[int, int]:
    """How many tiles there are down and across, which must be whole."""
    if shape[0] % patch[0] or shape[1] % patch[1]:
        raise BadValueError(
            name,
            f"is {quote(shape)} cells, but must be whole tiles of the ",
            Argument("patch"),
            f" {quote(patch)}",
        )
    return shape[0] // patch[0], shape[1] // patch[1]


def encode_patches(patches: Grid, levels: int) -> Numbers:
    """The number of each patch along the last two axes."""
    numbers = np.zeros(patches.shape[:-2], np.int64)
    for row, col in reversed(list(np.ndindex(patches.shape[-2:]))):
        numbers *= int(levels)
        numbers += patches[..., row, col]
    return numbers


def decode_patches(numbers: Numbers, patch: tuple[int, int], levels: int) -> Grid:
    """The patch that has each number: the inverse of `encode_patches`."""
    patches = arrays.allocate("patch", (*numbers.shape, *patch), np.uint8)
    for row, col in np.ndindex(patch):
        numbers, patches[..., row, col] = np.divmod(numbers, int(levels))
    return patches


def patch_number(grid: ArrayLike, *, levels: int = 2) -> int:
    """The number of a mini-texture: Σ state × levelsᵏ, with k running in reading order.

    Parameters
    ----------
    grid : array_like, shape (rows, cols)
        The mini-texture. There may be at most ``2**63`` of its shape and levels.
    levels : int
        The number of states, from 2 to 128.

    Returns
    -------
    int
        From 0 to ``levels**(rows * cols) - 1``. The top left cell is the lowest digit.

    Examples
    --------
    >>> pl.textures.patch_number([[0, 1], [0, 2]], levels=3)
    57
    """
    cells = arrays.grid("grid", grid, check_levels(levels))
    check_patch((len(cells), cells.shape[1]), levels)
    return int(encode_patches(cells, levels))


def patch_from_number(number: int, patch: Shape = (3, 3), *, levels: int = 2) -> Grid:
    """The mini-texture that has a `patch_number`.

    Parameters
    ----------
    number : int
        From 0 to ``levels**(rows * cols) - 1``.
    patch : int or (rows, cols)
        The size of the mini-texture.
    levels : int
        The number of states, from 2 to 128.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        The mini-texture, with states from 0 to ``levels - 1``.
    """
    patch, total = check_patch(patch, levels)
    number = scalars.integer("number", number, 0, total - 1)
    return decode_patches(np.array(number, np.int64), patch, levels)


def to_tiles(grid: ArrayLike, patch: Shape = (3, 3), *, levels: int = 2) -> Numbers:
    """Cut a texture into whole tiles, and give each its `patch_number`.

    Parameters
    ----------
    grid : array_like
        A texture whose sides are multiples of those of `patch`.
    patch : int or (rows, cols)
        The size of a tile.
    levels : int
        The number of states, from 2 to 128.

    Returns
    -------
    ndarray of int64, shape (down, across)
        The number of each tile, by tile row and tile column.

    Examples
    --------
    >>> pl.textures.to_tiles([[1, 0, 0, 1], [0, 0, 1, 1]], 2).tolist()
    [[1, 14]]
    """
    patch, _ = check_patch(patch, levels)
    cells = arrays.grid("grid", grid, levels)
    down, across = count_tiles("grid", cells.shape, patch)
    return encode_patches(cells.reshape(down, patch[0], across, patch[1]).swapaxes(1, 2), levels)


def from_tiles(tiles: ArrayLike, patch: Shape = (3, 3), *, levels: int = 2) -> Grid:
    """Rebuild the texture that `to_tiles` cut up.

    Parameters
    ----------
    tiles : array_like of int, shape (down, across)
        The `patch_number` of each tile.
    patch : int or (rows, cols)
        The size of a tile.
    levels : int
        The number of states, from 2 to 128.

    Returns
    -------
    ndarray of uint8, shape (down * rows, across * cols)
        The texture, with states from 0 to ``levels - 1``.
    """
    patch, total = check_patch(patch, levels)
    numbers = arrays.integers("tiles", tiles, (2,), "a non-empty 2-D array")
    arrays.require_below("tiles", numbers, total)
    cells = decode_patches(numbers.astype(np.int64), patch, levels).swapaxes(1, 2)
    return np.ascontiguousarray(cells.reshape(len(numbers) * patch[0], -1))


def census(grid: ArrayLike, patch: Shape = (3, 3), *, levels: int = 2) -> Numbers:
    """How often each mini-texture occurs, at every place where it fits.

    Parameters
    ----------
    grid : array_like
        A texture, or a batch whose items are counted together.
    patch : int or (rows, cols)
        The size of a mini-texture. It must fit in the grid, and make at most ``2**26``
        mini-textures.
    levels : int
        The number of states, from 2 to 128.

    Returns
    -------
    ndarray of int64, shape (levels**(rows * cols),)
        The count of each mini-texture, indexed by its `patch_number`.

    Examples
    --------
    >>> int(np.count_nonzero(pl.textures.census(pl.textures.glider(200, "box", rng=1))))
    32
    """
    patch, total = check_patch(patch, levels, MAX_LISTED)
    cells = _batch.check_textures(grid, levels)
    if patch[0] > cells.shape[-2] or patch[1] > cells.shape[-1]:
        raise BadValueError(
            "patch",
            f"is {patch}, which does not fit in a ",
            Argument("grid"),
            f" of {cells.shape[-2:]}",
        )
    counts = arrays.allocate("patch", (total,), np.int64)
    _kernels.census(
        cells.reshape(-1, *cells.shape[-2:]),
        list(product(range(patch[0]), range(patch[1]))),
        int(levels),
        counts,
    )
    return counts


def allowed_patches(
    glider: Glider | Rule = "box",
    patch: Shape = (3, 3),
    *,
    levels: int = 2,
    weights: Sequence[int] | None = None,
    constant: int = 0,
) -> Numbers:
    """The mini-textures in which a rule holds wherever it fits.

    Parameters
    ----------
    glider : str, sequence of (row, col), or Rule
        A name in `GLIDERS`, the offsets of the inputs, or a whole rule.
    patch : int or (rows, cols)
        The size of a mini-texture. The rule may allow at most ``2**26`` of them.
    levels, weights, constant
        As in `glider`.

    Returns
    -------
    ndarray of int64, shape (n,)
        The `patch_number` of each, in rising order.

    Examples
    --------
    >>> len(pl.textures.allowed_patches("zigzag", 4))
    1024
    """
    rule = as_rule(glider, levels, weights, constant)
    patch, _ = check_patch(patch, rule.levels)
    is_free = np.ones(patch, bool)
    is_free[rule._interior(patch)] = False
    if (total := rule.levels ** int(is_free.sum())) > MAX_LISTED:
        raise BadValueError("patch", f"is {patch}, of which the rule allows over {MAX_LISTED:,}")
    cells = arrays.allocate("patch", (total, *patch), np.uint8)
    cells[:, is_free] = decode_patches(np.arange(total), (1, int(is_free.sum())), rule.levels)[:, 0]
    target, *inputs = rule._views(cells)
    for row, col in product(*map(range, target.shape[1:])):
        terms = zip(inputs, rule.weights, strict=True)
        total_in = sum(view[:, row, col].astype(np.int32) * weight for view, weight in terms)
        target[:, row, col] = (total_in + rule.constant) % rule.levels
    return np.sort(encode_patches(cells, rule.levels))
