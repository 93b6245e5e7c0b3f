"""Dividing a picture by the tiles of a system: the paper's section 4."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _scalars
from .._arrays import Picture, Shape
from .._choices import chosen
from .._drawing import images
from .._errors import BadValueError
from ._system import NumberSystem

#: In a picture of 8 bits.
_USUAL_ERROR = 70.0


@dataclass(frozen=True, eq=False)
class Mosaic:
    """A picture in which each tile has its mean value.

    Attributes
    ----------
    picture : ndarray of uint8 or uint16
        In the original's shape. It is ``uint16`` if the original is.
    levels : ndarray of uint16, shape (rows, cols)
        The level of the tile that each pixel is in.
    tiles : int
        How many tiles there are.
    """

    picture: Picture
    levels: NDArray[np.uint16]
    tiles: int

    def _repr_png_(self) -> bytes:
        return images.preview(self.picture, 8 * self.picture.itemsize)


def _checked(picture: ArrayLike, system: NumberSystem) -> tuple[Picture, Picture]:
    """The picture, and its pixels as rows of channels."""
    _scalars.instance("system", system, NumberSystem)
    values, _ = _arrays.picture("picture", picture, None)
    if values.ndim not in (2, 3) or values[0, 0].size > 4:
        raise BadValueError("picture", f"must be grey or have up to 4 channels, not {values.shape}")
    _arrays.afford("picture", values.size, 48)
    return values, values.reshape(len(values) * values.shape[1], -1)


def _means(pixels: Picture, tiles: NDArray[np.uint32]) -> Picture:
    """For each pixel, the rounded mean of its tile."""
    sizes = np.maximum(np.bincount(tiles), 1)
    means = np.column_stack([np.bincount(tiles, channel) / sizes for channel in pixels.T])
    rounded: Picture = np.floor(means + 0.5).astype(pixels.dtype)
    return rounded[tiles]


def mosaic(picture: ArrayLike, system: NumberSystem, level: int) -> Mosaic:
    """Give each tile of one level its mean. The middle pixel is the number 0.

    Parameters
    ----------
    picture : array_like of int
        (rows, cols), or with a last axis of up to 4 channels. It has 8 bits, or 16 if ``uint16``.
    system : NumberSystem
        The system whose tiles divide the picture. Over the integers, it divides only one row.
    level : int
        A tile has ``len(system.digits)**level`` pixels, unless the picture's edge cuts it.

    Returns
    -------
    Mosaic
        The picture of rounded means, the level at each pixel, and the number of tiles.

    Examples
    --------
    >>> pl.radix.mosaic([[0, 2, 10, 20]], pl.radix.NumberSystem(2), 1).picture.tolist()
    [[1, 1, 15, 15]]
    """
    values, pixels = _checked(picture, system)
    tiles = system.tiles((len(values), values.shape[1]), level)
    means = _means(pixels, tiles.ravel()).reshape(values.shape)
    return Mosaic(means, np.full(tiles.shape, level, np.uint16), int(tiles.max()) + 1)


def adaptive_mosaic(
    picture: ArrayLike, system: NumberSystem, max_error: float | None = None
) -> Mosaic:
    """Split tiles until no value is further than `max_error` from its tile's mean.

    Parameters
    ----------
    picture : array_like of int
        A grey or colour picture, as in `mosaic`.
    system : NumberSystem
        The system whose tiles divide the picture.
    max_error : float, optional
        The largest change to any channel of a pixel. With 0 nothing is lost. The default is 70 in
        255, which is 17,990 for ``uint16``.

    Returns
    -------
    Mosaic
        The picture of rounded means, the level at each pixel, and the number of tiles.
    """
    values, pixels = _checked(picture, system)
    usual = _USUAL_ERROR * (np.iinfo(values.dtype).max // 255)
    bound = _scalars.real("max_error", chosen("max_error", max_error, usual), 0)
    shape = (len(values), values.shape[1])
    out, levels = np.empty_like(pixels), np.empty(len(pixels), np.uint16)
    unsettled, count = np.arange(len(pixels)), 0
    # At the greatest depth every quotient is on a cycle, so no two tiles merge above it.
    for level in range(int(system.depth(shape).max()), -1, -1):
        tiles, own = system.tiles(shape, level).ravel()[unsettled], pixels[unsettled]
        means = _means(own, tiles)
        errors = (np.maximum(own, means) - np.minimum(own, means)).max(axis=1)
        fits = (np.bincount(tiles, errors > bound) == 0)[tiles]
        out[unsettled[fits]], levels[unsettled[fits]] = means[fits], level
        count += int(np.count_nonzero(np.bincount(tiles[fits])))
        if not (unsettled := unsettled[~fits]).size:
            break
    return Mosaic(out.reshape(values.shape), levels.reshape(shape), count)


def scan_order(shape: Shape, system: NumberSystem) -> NDArray[np.int64]:
    """Every pixel in the order of its expansion, which keeps each tile together.

    Parameters
    ----------
    shape : int or (rows, cols)
        The size of the picture. Its middle pixel is the number 0.
    system : NumberSystem
        The system in which the pixels are expanded.

    Returns
    -------
    ndarray of int64, shape (rows * cols, 2)
        The (row, col) of each pixel in turn.

    Examples
    --------
    >>> pl.radix.scan_order(2, pl.radix.PRESETS["twindragon"]).tolist()
    [[1, 1], [0, 0], [0, 1], [1, 0]]
    """
    rows, cols = _scalars.shape(shape)
    _arrays.afford("shape", rows * cols, 48)
    top = int(_scalars.instance("system", system, NumberSystem).depth(shape).max())
    keys = system.tiles(shape, top).ravel().astype(np.int64)
    for level in reversed(range(top)):
        if keys.max() >= 1 << 40:
            keys = np.unique(keys, return_inverse=True)[1].astype(np.int64)
        keys = keys * len(system.digits) + system.digit(shape, level).ravel()
    return np.column_stack(np.divmod(np.argsort(keys), cols)).astype(np.int64)
