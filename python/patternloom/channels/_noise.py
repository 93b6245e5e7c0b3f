"""Sending pictures through noisy channels."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .. import _kernels
from .._shared import arrays, scalars, seeds
from .._shared.arrays import Floats, Picture
from .._shared.records import Transfer
from .._shared.seeds import Rng
from ._channel import alpha_stride, bsc_channel, burst_channel, gaussian_channel
from ._codes import Code
from ._normal import rounded_normal

#: The steps to a standard deviation, in the table from which unrounded noise is drawn.
_STEPS_PER_SIGMA = 4096
_KERNEL_DTYPES = (np.uint8, np.uint16, np.float32, np.float64)


def bsc(
    picture: ArrayLike,
    p: float | Sequence[float],
    *,
    bits: int | None = None,
    code: Code = "natural",
    alpha: bool = False,
    rng: Rng = None,
) -> Picture:
    """Send a picture through a binary symmetric channel, which flips each bit independently.

    Parameters
    ----------
    picture : array_like
        A grey or colour picture, or a stack of them.
    p : float or sequence of float
        The chance of a flip, or one for each bit of the code word, least significant first.
    bits : int, optional
        The depth, from 1 to 16. The default is 16 for ``uint16``, 1 for ``bool`` and else 8.
    code : str or array_like
        ``"natural"``, ``"gray"``, ``"folded"``, or the word to send for each value.
    alpha : bool
        Spare the last channel.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    ndarray of uint8 or uint16
        The received picture, in the same shape. It is ``uint16`` if `picture` is, or if `bits` is
        over 8.

    Examples
    --------
    >>> pl.channels.bsc([0, 5, 7], 1, bits=3)
    array([7, 2, 0], dtype=uint8)
    """
    sent, bits = arrays.picture("picture", picture, bits)
    return bsc_channel(p, bits, code, alpha, rng).send(sent)


def gaussian(
    picture: ArrayLike,
    sigma: float,
    *,
    bits: int | None = None,
    alpha: bool = False,
    rng: Rng = None,
) -> Picture:
    """Add white Gaussian noise, round to the nearest level, and clip to the picture's range.

    Parameters
    ----------
    picture : array_like
        A grey or colour picture, or a stack of them.
    sigma : float
        The standard deviation before rounding, in grey levels.
    bits, alpha, rng
        As in `bsc`.

    Returns
    -------
    ndarray of uint8 or uint16
        The noisy picture, in the same shape. Its type is as in `bsc`.

    Examples
    --------
    >>> noisy = pl.channels.gaussian(np.full((500, 500), 128, np.uint8), 10, rng=1)
    >>> round(float(noisy.mean())), round(float(noisy.std()))
    (128, 10)
    """
    sent, bits = arrays.picture("picture", picture, bits)
    return gaussian_channel(sigma, bits, alpha, rng).send(sent)


def gaussian_float(
    picture: ArrayLike, sigma: float, *, alpha: bool = False, rng: Rng = None
) -> Floats:
    """Add white Gaussian noise with no rounding or clipping, as in the paper's Eq. 1.

    The noise has the normal density in steps of ``sigma / 4096``, out to 9 sigma. For whole grey
    levels, see `gaussian`.

    Parameters
    ----------
    picture : array_like
        A picture, or a stack of them. It may hold any finite real numbers.
    sigma : float
        The standard deviation, in the picture's units.
    alpha, rng
        As in `bsc`.

    Returns
    -------
    ndarray of float64
        The noisy picture, in the same shape.

    Examples
    --------
    >>> round(float(pl.channels.gaussian_float(np.zeros((500, 500)), 3, rng=1).std()), 1)
    3.0
    """
    sent = arrays.reals("picture", picture)
    sigma, channels = scalars.real("sigma", sigma, 0, 1e300), alpha_stride(sent.shape, alpha)
    received = arrays.allocate("picture", sent.shape, np.float64)
    dtype = sent.dtype if sent.dtype in _KERNEL_DTYPES else np.float64
    sent = np.require(sent, dtype, ["C", "A", "E"])
    transfer = Transfer(sent.reshape(-1), received.reshape(-1), seeds.key(rng), 0, channels)
    _kernels.normal(transfer, rounded_normal(_STEPS_PER_SIGMA, 1 << 16), sigma / _STEPS_PER_SIGMA)
    return received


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
) -> Picture:
    """Send a picture through a Gilbert–Elliott channel, whose flips come in bursts.

    Elements are sent in reading order, each lowest bit first. The share of bits that flip is
    ``(p * length + p_gap * gap) / (length + gap)``.

    Parameters
    ----------
    picture : array_like
        A grey or colour picture, or a stack of them.
    p : float
        The chance of a flip within a burst.
    length : float
        The mean number of bits in a burst, from 1 to 1,000,000. The number is geometric.
    gap : float
        The mean number of bits between bursts, at least 2. This too is geometric.
    p_gap : float
        The chance of a flip between bursts.
    bits, code, alpha, rng
        As in `bsc`.

    Returns
    -------
    ndarray of uint8 or uint16
        The received picture, in the same shape. Its type is as in `bsc`.

    Examples
    --------
    >>> received = pl.channels.bursts(np.zeros((2000, 2000), np.uint8), 1, length=10, gap=90, rng=1)
    >>> round(float(np.unpackbits(received).mean()), 2)
    0.1
    """
    sent, bits = arrays.picture("picture", picture, bits)
    return burst_channel(p, length, gap, p_gap, bits, code, alpha, rng).send(sent)
