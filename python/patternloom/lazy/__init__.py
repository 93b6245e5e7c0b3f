"""Dask arrays, for stimulus sets and canvases that outgrow one machine. Needs the ``dask`` extra.

Each function takes the arguments of its namesake, and `chunks` as Dask does. The result is the
same, byte for byte, whatever the chunks. The settings of `using` are carried into the tasks.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._shared import arrays, scalars
from .._shared.arrays import Shape
from .._shared.errors import BadValueError
from .._shared.records import Point
from .._shared.seeds import Rng
from .._shared.spellings import either_spelling
from ..channels import _channel
from ..channels._codes import Code
from ..radix import NumberSystem
from ..radix._division import Number
from ..repeats import Repeat
from ..textures._batch import Series
from ..textures._glider import glider_series
from ..textures._maxent import maxent_series
from ..textures._rule import Glider, Rule, as_rule
from ._automata import additive, elementary, evolve, generations, population
from ._chunks import BlockFunction, Chunks, as_dask, da, generate, map_blocks, normalise_chunks

__all__ = [
    "additive",
    "bsc",
    "bursts",
    "elementary",
    "evolve",
    "gaussian",
    "generations",
    "glider",
    "maxent",
    "population",
    "radix",
    "render",
]


def _series_block(series: Series, location: Any) -> NDArray[Any]:
    return series.batch(location[0][1] - location[0][0], location[0][0])


def _batch(series: Series, count: int, chunks: Chunks) -> da.Array:
    shape = (scalars.integer("count", count, 1), *series.shape)
    # Whole numbers that add up to the count are the sizes of the chunks along the first axis.
    is_listed = isinstance(chunks, tuple | list) and (
        len(chunks) != 3
        or (all(isinstance(n, int | np.integer) and n > 0 for n in chunks) and sum(chunks) == count)
    )
    is_per_axis = isinstance(chunks, tuple | list | Mapping) and not is_listed
    per_axis = chunks if is_per_axis or chunks is None else (chunks, -1, -1)
    sizes = normalise_chunks(per_axis, shape, np.uint8, "`count`, `shape`")
    # A texture can only be made whole, so any finer chunks are cut from it.
    whole = (sizes[0], *((side,) for side in series.shape))
    batch: da.Array = map_blocks(partial(_series_block, series), np.uint8, whole).rechunk(sizes)
    return batch


def glider(
    shape: Shape,
    glider: Glider | Rule = "box",
    *,
    levels: int = 2,
    weights: Sequence[int] | None = None,
    constant: int = 0,
    strength: float = 1.0,
    border: ArrayLike | None = None,
    count: int,
    rng: Rng = None,
    chunks: Chunks = "auto",
) -> da.Array:
    """A batch of `textures.glider`.

    Parameters
    ----------
    shape : int or (rows, cols)
        The size of a texture.
    glider : str, sequence of (row, col), or Rule
        A name in `textures.GLIDERS`, the offsets of the inputs, or a whole rule.
    levels, weights, constant, strength, border
        As in `textures.glider`.
    count : int
        How many textures.
    rng : None, int or numpy.random.Generator
        The seed.
    chunks : int, str, tuple or dict
        How many whole textures go in a chunk, with -1 for all; ``"auto"``; bytes, as in ``"1MiB"``;
        or a size for each axis, as Dask takes them. Numbers that add up to `count` are the textures
        in each chunk in turn.

    Returns
    -------
    dask.array.Array of uint8, shape (count, rows, cols)
        The textures, with states from 0 to ``levels - 1``.

    Examples
    --------
    >>> textures = pl.lazy.glider(64, "zigzag", count=10**6, rng=1, chunks=1000)
    >>> alone = pl.textures.glider(64, "zigzag", first=765_432, rng=1)
    >>> np.array_equal(textures[765_432].compute(), alone)
    True
    """
    rule = as_rule(glider, levels, weights, constant)
    return _batch(glider_series(shape, rule, strength, border, rng), count, chunks)


def maxent(
    shape: Shape, *, count: int, rng: Rng = None, chunks: Chunks = "auto", **coordinates: float
) -> da.Array:
    """A batch of `textures.maxent`.

    Parameters
    ----------
    shape, count, rng, chunks
        As in `glider`.
    **coordinates : float
        Up to two of the ten `textures.Statistics`, by name, each from -1 to 1.

    Returns
    -------
    dask.array.Array of uint8, shape (count, rows, cols)
        The textures, of 0 and 1.
    """
    return _batch(maxent_series(shape, coordinates, rng), count, chunks)


def _send_block(
    channel: _channel.Channel, shape: tuple[int, ...], location: Any, block: Any
) -> NDArray[Any]:
    """Send a block, as the runs of its elements that are contiguous in the whole picture."""
    if not block.size:
        return np.empty(block.shape, arrays.container(block.dtype, channel.bits))
    sent, _ = arrays.picture("picture", block, channel.bits)
    cut = max((axis for axis, size in enumerate(shape) if sent.shape[axis] < size), default=0)
    received, starts = np.empty_like(sent), [start for start, _ in location]
    for index in np.ndindex(sent.shape[:cut]):
        offset = 0
        for axis, size in enumerate(shape):
            offset = offset * size + starts[axis] + (index[axis] if axis < cut else 0)
        run = sent[index]
        shaped = run.reshape(1, -1, shape[-1]) if channel.alpha else run
        received[index] = channel.send(shaped, offset).reshape(run.shape)
    return received


def _send(picture: Any, bits: int | None, make: Callable[[int], _channel.Channel]) -> da.Array:
    source = as_dask("picture", picture)
    channel = make(arrays.depth(source.dtype, bits))
    if channel.alpha:
        _channel.require_alpha(source.shape)
    if source.ndim > 1 and source.shape[-1] <= 4:  # The channels of a pixel stay together.
        source = source.rechunk({source.ndim - 1: -1})
    dtype = arrays.container(source.dtype, channel.bits)
    return map_blocks(partial(_send_block, channel, source.shape), dtype, source.chunks, source)


def bsc(
    picture: ArrayLike,
    p: float | Sequence[float],
    *,
    bits: int | None = None,
    code: Code = "natural",
    alpha: bool = False,
    rng: Rng = None,
) -> da.Array:
    """`channels.bsc` over a Dask array.

    Parameters
    ----------
    picture : dask.array.Array or array_like
        A picture of integers or booleans, or a stack of them. Chunks of whole rows or pictures are
        the quickest.
    p : float or sequence of float
        The chance of a flip, or one for each bit of the code word, least significant first.
    bits, code, alpha, rng
        As in `channels.bsc`.

    Returns
    -------
    dask.array.Array of uint8 or uint16
        The received picture, in the same shape and chunks, except that a pixel's channels are put
        in one chunk. Its type is as in `channels.bsc`.
    """
    return _send(picture, bits, lambda bits: _channel.bsc_channel(p, bits, code, alpha, rng))


def gaussian(
    picture: ArrayLike,
    sigma: float,
    *,
    bits: int | None = None,
    alpha: bool = False,
    rng: Rng = None,
) -> da.Array:
    """`channels.gaussian` over a Dask array.

    Parameters
    ----------
    picture : dask.array.Array or array_like
        A picture, or a stack of them, as in `bsc`.
    sigma : float
        The standard deviation before rounding, in grey levels.
    bits, alpha, rng
        As in `channels.bsc`.

    Returns
    -------
    dask.array.Array of uint8 or uint16
        The noisy picture, with its shape, chunks and type as in `bsc`.
    """
    return _send(picture, bits, lambda bits: _channel.gaussian_channel(sigma, bits, alpha, rng))


def bursts(
    picture: ArrayLike,
    p: float = 0.5,
    *,
    length: float = 200.0,
    gap: float = 20_000.0,
    p_gap: float = 0.0,
    bits: int | None = None,
    code: Code = "natural",
    alpha: bool = False,
    rng: Rng = None,
) -> da.Array:
    """`channels.bursts` over a Dask array.

    Parameters
    ----------
    picture : dask.array.Array or array_like
        A picture, or a stack of them, as in `bsc`.
    p : float
        The chance of a flip within a burst.
    length, gap, p_gap
        As in `channels.bursts`.
    bits, code, alpha, rng
        As in `channels.bsc`.

    Returns
    -------
    dask.array.Array of uint8 or uint16
        The received picture, with its shape, chunks and type as in `bsc`.
    """
    make = partial(_channel.burst_channel, p, length, gap, p_gap, code=code, alpha=alpha, rng=rng)
    return _send(picture, bits, make)


def _repeat_block(repeat: Repeat, origin: tuple[int, int], location: Any) -> NDArray[Any]:
    (top, bottom), (left, right) = location
    return repeat.render((bottom - top, right - left), origin=(origin[0] + top, origin[1] + left))


def render(
    repeat: Repeat, shape: Shape, *, origin: tuple[int, int] = (0, 0), chunks: Chunks = "auto"
) -> da.Array:
    """`Repeat.render`, for a window of any size.

    Parameters
    ----------
    repeat : Repeat
        The pattern.
    shape : int or (rows, cols)
        The size of the window.
    origin : (row, col)
        The place in the pattern of the window's top left cell.
    chunks : int, str, tuple or dict
        The side of a chunk, with -1 for the whole window; ``"auto"``; or bytes, as in ``"1MiB"``.
        A pair or a dict gives the axes apart, and each may also be a tuple of every size in turn.

    Returns
    -------
    dask.array.Array of uint8, shape (rows, cols)
        The states of the window.
    """
    make = partial(
        _repeat_block,
        scalars.instance("repeat", repeat, Repeat),
        scalars.position("origin", origin),
    )
    return generate(make, np.uint8, scalars.shape(shape), chunks)


def _radix_block(draw: BlockFunction, corner: Point, location: Any) -> NDArray[Any]:
    (top, bottom), (left, right) = location
    rows, cols = bottom - top, right - left
    return draw((rows, cols), center=(corner[0] + left + cols // 2, corner[1] - top - rows // 2))


@either_spelling
def radix(
    system: NumberSystem,
    shape: Shape,
    measure: str = "depth",
    *,
    level: int | None = None,
    center: Number = 0,
    chunks: Chunks = "auto",
) -> da.Array:
    """`NumberSystem.depth`, `basins` or `digit`, for a window of any size.

    The labels of `NumberSystem.tiles` depend on the whole window, so they cannot be made in chunks.

    Parameters
    ----------
    system : NumberSystem
        The system that divides.
    shape : int or (rows, cols)
        The size of the window. Over the integers it is (1, n).
    measure : {"depth", "basins", "digit"}
        The method that gives the values.
    level : int, optional
        Which digit: that of ``base**level``. It is needed for ``"digit"``, and refused otherwise.
    center : number
        The number at ``[rows // 2, cols // 2]``.
    chunks : int, str, tuple or dict
        As in `render`.

    Returns
    -------
    dask.array.Array, shape (rows, cols)
        The measure of each number: ``uint16`` for ``"depth"``, and else ``uint32``.
    """
    scalars.instance("system", system, NumberSystem)
    draw = getattr(system, scalars.choice("measure", measure, ("depth", "basins", "digit")))
    if (level is None) == (measure == "digit"):
        raise BadValueError("level", "must be given for the measure 'digit', and for no other")
    draw = draw if level is None else partial(draw, level=level)
    rows, cols = scalars.shape(shape)
    dtype = draw((min(rows, 2), 1), center=center).dtype
    x, y = system._divider.check_number("center", center)
    corner = x - cols // 2, y + rows // 2
    return generate(partial(_radix_block, draw, corner), dtype, (rows, cols), chunks)
