"""How far one picture is from another, and changes of depth."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._render.lut import rescale_values
from .._shared import arrays, scalars
from .._shared.arrays import Picture
from .._shared.errors import Argument, BadValueError
from ._channel import alpha_stride

#: Elements taken at a time, so that the working memory stays small.
_CHUNK = 1 << 18


def _mean_error(sent: ArrayLike, received: ArrayLike, alpha: bool, power: int) -> float:
    first, second = arrays.reals("sent", sent), arrays.reals("received", received)
    if first.shape != second.shape:
        raise BadValueError(
            "received",
            "must have the shape of ",
            Argument("sent"),
            f", {first.shape}, not {second.shape}",
        )
    channels = alpha_stride(first.shape, alpha)
    count = first.size - (first.size // channels if channels else 0)
    if first.dtype == second.dtype and first.dtype in (np.uint8, np.uint16):
        if not channels and first.flags.f_contiguous and second.flags.f_contiguous:
            first, second = first.T, second.T  # The order of a sum of integers does not matter.
        runs = (arrays.as_contiguous(each, each.dtype.type).reshape(-1) for each in (first, second))
        return _kernels.error_sum(next(runs), next(runs), channels, power == 2) / count
    if channels:
        first, second = first[..., :-1], second[..., :-1]
    first, second = first.reshape(-1), second.reshape(-1)
    total, scratch = 0.0, np.empty(min(_CHUNK, count))
    with np.errstate(over="ignore"):
        for at in range(0, count, _CHUNK):
            some, others = first[at : at + _CHUNK], second[at : at + _CHUNK]
            gaps = np.subtract(some, others, out=scratch[: len(some)], dtype=np.float64)
            total += float((np.square if power == 2 else np.abs)(gaps, out=gaps).sum())
    return total / count


def mse(sent: ArrayLike, received: ArrayLike, *, alpha: bool = False) -> float:
    """The mean square error between two pictures.

    Parameters
    ----------
    sent, received : array_like
        Pictures of one shape, which may hold any finite real numbers.
    alpha : bool
        Leave out the last channel.

    Returns
    -------
    float
        The mean of ``(sent - received)**2`` over all pixels and channels.
    """
    return _mean_error(sent, received, alpha, 2)


def mae(sent: ArrayLike, received: ArrayLike, *, alpha: bool = False) -> float:
    """The mean absolute error between two pictures.

    Parameters
    ----------
    sent, received : array_like
        Pictures of one shape, which may hold any finite real numbers.
    alpha : bool
        Leave out the last channel.

    Returns
    -------
    float
        The mean of ``abs(sent - received)`` over all pixels and channels.
    """
    return _mean_error(sent, received, alpha, 1)


def psnr(
    sent: ArrayLike, received: ArrayLike, *, bits: int | None = None, alpha: bool = False
) -> float:
    """The paper's S/N: ``20 log10(peak / rms noise)``, where the peak is ``2**bits - 1``.

    Parameters
    ----------
    sent : array_like of int
        The original picture.
    received : array_like
        A picture of the same shape, which may be unrounded.
    bits : int, optional
        The depth, as in `bsc`. The default goes by the type of `sent`.
    alpha : bool
        Leave out the last channel.

    Returns
    -------
    float
        The S/N in decibels, or infinity with no noise.

    Examples
    --------
    >>> pl.channels.psnr([0, 0], [3, 3], bits=2)
    0.0
    """
    picture, bits = arrays.picture("sent", sent, bits, ordered=False)
    after = arrays.reals("received", received)
    if after.dtype.kind != "f":
        after = arrays.picture("received", after, bits, ordered=False)[0]
        after = after.astype(picture.dtype, copy=False)
    return decibels(mse(picture, after, alpha=alpha), bits)


class Distortion(NamedTuple):
    """How far one picture is from another.

    Attributes
    ----------
    mse, mae : float
        The mean square error and the mean absolute error.
    psnr : float
        The S/N in decibels.
    """

    mse: float
    mae: float
    psnr: float


def compare(
    sent: ArrayLike, received: ArrayLike, *, bits: int | None = None, alpha: bool = False
) -> Distortion:
    """The MSE, MAE and PSNR between a received picture and the one that was sent.

    Parameters
    ----------
    sent, received : array_like
        Pictures of one shape and depth.
    bits, alpha
        As in `bsc`.

    Returns
    -------
    Distortion
        The `mse`, `mae` and `psnr`.

    Examples
    --------
    >>> pl.channels.compare([0, 0], [3, 3], bits=2)
    Distortion(mse=9.0, mae=3.0, psnr=0.0)
    """
    before, depth = arrays.picture("sent", sent, bits, ordered=False)
    after, other = arrays.picture("received", received, bits, ordered=False)
    if other != depth:
        raise BadValueError(
            "`received` and `sent`",
            f"differ in depth, at {other} and {depth} bits; load both with one ",
            Argument("to_bits"),
        )
    power = mse(before, after, alpha=alpha)
    return Distortion(power, mae(before, after, alpha=alpha), decibels(power, depth))


def histogram(
    picture: ArrayLike, *, bits: int | None = None, alpha: bool = False
) -> NDArray[np.int64]:
    """How often each value occurs in a picture, for `expected_error` and `search_code`.

    Parameters
    ----------
    picture, bits, alpha
        As in `bsc`.

    Returns
    -------
    ndarray of int64
        A count for each of the ``2**bits`` values.

    Examples
    --------
    >>> pl.channels.histogram([0, 2, 2], bits=2).tolist()
    [1, 0, 2, 0]
    """
    values, bits = arrays.picture("picture", picture, bits)
    seen = values[..., :-1] if alpha_stride(values.shape, alpha) else values
    return np.bincount(seen.ravel(), minlength=1 << bits).astype(np.int64)


def decibels(power: float, bits: int) -> float:
    """The S/N at a mean square error."""
    return 20 * math.log10((1 << bits) - 1) - 10 * math.log10(power) if power else math.inf


def requantise(picture: ArrayLike, to_bits: int, *, bits: int | None = None) -> Picture:
    """The picture at another depth, rounded so that black stays black and white stays white.

    Parameters
    ----------
    picture : array_like
        A grey or colour picture, or a stack of them.
    to_bits : int
        The new depth, from 1 to 16.
    bits : int, optional
        Its present depth, as in `bsc`.

    Returns
    -------
    ndarray of uint8 or uint16
        The picture, in the same shape. It is ``uint16`` if `to_bits` is over 8.

    Examples
    --------
    >>> pl.channels.requantise([0, 128, 255], 7).tolist()
    [0, 64, 127]
    """
    values, bits = arrays.picture("picture", picture, bits)
    peak = (1 << scalars.integer("to_bits", to_bits, 1, 16)) - 1
    return rescale_values("picture", values, (1 << bits) - 1, peak)
