"""Dividing a picture by the tiles of a system: the paper's section 4."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._render import notebook
from .._shared import arrays, scalars
from .._shared.arrays import Picture, Shape
from .._shared.errors import BadValueError
from .._shared.sorting import unique_rows
from . import _sampling
from ._scan import Scan, merge_levels, scan
from ._system import NumberSystem

#: The default `max_error` for a picture of 8 bits.
_DEFAULT_MAX_ERROR = 70.0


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
        return notebook.picture_png(self.picture, 8 * self.picture.itemsize)


def _check_picture(picture: ArrayLike, system: NumberSystem) -> tuple[Picture, Picture]:
    """Check a picture, and return it with its pixels as rows of channels."""
    scalars.instance("system", system, NumberSystem)
    values, _ = arrays.picture("picture", picture, None)
    if values.ndim not in (2, 3) or values[0, 0].size > 4:
        raise BadValueError("picture", f"must be grey or have up to 4 channels, not {values.shape}")
    arrays.check_size("picture", values.size, 48)
    return values, values.reshape(len(values) * values.shape[1], -1)


def _rounded_means(sums: NDArray[Any], sizes: NDArray[np.intp]) -> NDArray[np.int32]:
    """The means of some tiles from their sums and sizes, with halves rounded up."""
    means: NDArray[np.int32] = (sums / sizes + 0.5).astype(np.int32)
    return means


def mosaic(picture: ArrayLike, system: NumberSystem, level: int) -> Mosaic:
    """Give each tile of one level its mean. The middle pixel is the number 0.

    Parameters
    ----------
    picture : array_like of int
        (rows, cols), or with a last axis of up to 4 channels. It has 8 bits, or 16 if ``uint16``.
    system : NumberSystem
        The system whose tiles divide the picture. Over the integers, it divides only one row.
    level : int
        A tile has ``len(system.digits)**level`` pixels, unless the picture's edge cuts it. In a
        ring whose w is not i, it has its true shape, and somewhat fewer pixels.

    Returns
    -------
    Mosaic
        The picture of rounded means, the level at each pixel, and the number of tiles.

    Examples
    --------
    >>> pl.radix.mosaic([[0, 2, 10, 20]], pl.radix.NumberSystem(2), 1).picture.tolist()
    [[1, 1, 15, 15]]
    """
    values, pixels = _check_picture(picture, system)
    shape, ring = (len(values), values.shape[1]), system._divider.ring
    if ring.is_square:
        tiles = system.tiles(shape, level)
    else:
        window, places = _sampling.picture_sampling(ring, shape)
        tiles = (
            unique_rows(system.tiles(window, level).take(places).ravel())[1]
            .astype(np.uint32)
            .reshape(shape)
        )
    labels = tiles.ravel().astype(np.intp)
    sizes = np.bincount(labels)
    means = np.column_stack(
        [_rounded_means(np.bincount(labels, channel), sizes) for channel in pixels.T]
    )
    out = means.astype(values.dtype).take(labels, axis=0).reshape(values.shape)
    return Mosaic(out, np.full(tiles.shape, level, np.uint16), len(sizes))


def default_max_error(picture: Picture) -> float:
    """How far a value may be off in an adaptive mosaic, at a picture's depth."""
    return _DEFAULT_MAX_ERROR * (int(np.iinfo(picture.dtype).max) // 255)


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
    values, pixels = _check_picture(picture, system)
    bound = scalars.real(
        "max_error", default_max_error(values) if max_error is None else max_error, 0
    )
    shape = (len(values), values.shape[1])
    scanned, order, kept = _scan_pixels(system, shape)
    joined = merge_levels(system._divider, scanned)
    if kept is not None:  # Two cells share a tile once all those between them do.
        joined = np.maximum.reduceat(joined[: kept[-1] + 1], np.append(0, kept[:-1] + 1))
    channels = np.ascontiguousarray(pixels.take(order, axis=0).T)
    means, sizes, levels = _split_tiles(channels, joined, scanned.top, bound)
    tiles = np.empty(shape, np.intp)
    tiles.reshape(-1)[order] = np.repeat(np.arange(len(sizes)), sizes)
    return Mosaic(means.take(tiles, axis=0).reshape(values.shape), levels.take(tiles), len(sizes))


def _scan_pixels(system: NumberSystem, shape: tuple[int, int]) -> tuple[Scan, Any, Any]:
    """Scan a picture: the `Scan`, the pixels in its order, and their indices in it.

    The indices are None if the scan has no number that is not a pixel.
    """
    divider = system._divider
    if divider.ring.is_square:
        scanned = scan(divider, system._cycles, shape)
        return scanned, scanned.order, None
    window, places = _sampling.picture_sampling(divider.ring, shape)
    arrays.check_size("shape", window[0] * window[1], 48)
    scanned, pixels = scan(divider, system._cycles, window), np.full(window[0] * window[1], -1)
    pixels[places.ravel()] = np.arange(places.size)
    kept = np.flatnonzero((order := pixels[scanned.order]) >= 0)
    return scanned, order[kept], kept


def _split_tiles(
    channels: Picture, joined: NDArray[np.uint16], top: int, bound: float
) -> tuple[Picture, NDArray[np.intp], NDArray[np.uint16]]:
    """The means, sizes and levels of the largest tiles that fit, of pixels in the scan's order."""
    # A tile is a run, so its sum is a difference of running totals.
    totals = np.zeros((len(channels), len(joined) + 1), np.int64)
    np.cumsum(channels, axis=1, dtype=np.int64, out=totals[:, 1:])
    is_start, levels = joined > top, np.full(len(joined), top, np.uint16)
    for level in range(top, -1, -1):
        starts = np.flatnonzero(is_start)
        edges = np.append(starts, len(joined))
        sizes = np.diff(edges)
        means = _rounded_means(np.diff(totals.take(edges, axis=1)), sizes)
        low, high = (f.reduceat(channels, starts, axis=1) for f in (np.minimum, np.maximum))
        fails = np.maximum(high - means, means - low).max(axis=0) > bound
        if not fails.any():
            break
        is_split = np.repeat(fails, sizes)
        is_start |= is_split & (joined == level)
        levels -= is_split
    return means.T.astype(channels.dtype, order="C"), sizes, levels[starts]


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
    rows, cols = scalars.shape(shape)
    arrays.check_size("shape", rows * cols, 48)
    scalars.instance("system", system, NumberSystem)
    order = _scan_pixels(system, (rows, cols))[1]
    # NumPy has vector code for dividing by a constant, but not for the remainder.
    row = order // cols
    return np.stack([row, order - row * cols], axis=1, dtype=np.int64)
