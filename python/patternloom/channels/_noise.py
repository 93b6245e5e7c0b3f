"""Sending pictures through noisy channels."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _kernels, _random, _scalars
from .._arrays import Picture
from .._random import Key, Rng
from ..reference.channels import Code as Tables
from ..reference.channels import Transfer
from ._codes import Code, tables
from ._normal import rounded_normal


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

    Examples
    --------
    >>> pl.channels.bsc([0, 5, 7], 1, bits=3)
    array([7, 2, 0], dtype=uint8)
    """
    sent, bits = _arrays.picture("picture", picture, bits)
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
    picture, bits, alpha, rng
        As in `bsc`.
    sigma : float
        The standard deviation before rounding, in grey levels.

    Examples
    --------
    >>> noisy = pl.channels.gaussian(np.full((500, 500), 128, np.uint8), 10, rng=1)
    >>> round(float(noisy.mean())), round(float(noisy.std()))
    (128, 10)
    """
    sent, bits = _arrays.picture("picture", picture, bits)
    return gaussian_channel(sigma, bits, alpha, rng).send(sent)


def require_alpha(shape: tuple[int, ...]) -> None:
    """Refuse to spare the last channel of a picture that has no alpha."""
    if len(shape) < 3 or shape[-1] not in (2, 4):
        raise ValueError(
            f"alpha=True needs a last axis of 2 or 4 channels, but the shape is {shape}"
        )


@dataclass(frozen=True)
class Channel(ABC):
    """A seeded channel, through which any run of a picture's elements can be sent alone."""

    bits: int
    alpha: bool
    key: Key

    @abstractmethod
    def transmit(self, transfer: Transfer) -> None:
        """Call the kernel."""

    def send(self, picture: Picture, offset: int = 0) -> Picture:
        """Send a checked picture that has `offset` elements before it."""
        if not self.alpha:
            return self._send_all(picture, offset)
        require_alpha(picture.shape)
        channels, received = picture.shape[-1], picture.copy()
        received[..., :-1] = self._send_all(picture[..., :-1], offset // channels * (channels - 1))
        return received

    def _send_all(self, picture: Picture, offset: int) -> Picture:
        # The noise depends on the depth alone, and not on the type that holds it.
        kind = np.uint8 if self.bits <= 8 else np.uint16
        sent: Picture = np.require(picture, kind, "C")
        received: Picture = _arrays.allocate("picture", sent.shape, kind)
        self.transmit(Transfer(sent.reshape(-1), received.reshape(-1), self.key, offset))
        return received.astype(picture.dtype, copy=False)


@dataclass(frozen=True)
class _Symmetric(Channel):
    chances: list[int]
    code: Tables | None

    def transmit(self, transfer: Transfer) -> None:
        _kernels.bsc(transfer, self.chances, self.code)


@dataclass(frozen=True)
class _Gaussian(Channel):
    sigma: float

    def transmit(self, transfer: Transfer) -> None:
        peak = (1 << self.bits) - 1
        _kernels.gaussian(transfer, rounded_normal(self.sigma, peak), peak)


def flip_rates(p: float | Sequence[float], bits: int) -> list[float]:
    """The chance of a flip in each bit plane."""
    if isinstance(p, list | tuple) or np.ndim(p) > 0:
        return [_scalars.real("p", each, 0, 1) for each in _scalars.items("p", p, bits, bits)]
    return [_scalars.real("p", p, 0, 1)] * bits


def bsc_channel(
    p: float | Sequence[float], bits: int, code: Code, alpha: bool, rng: Rng
) -> Channel:
    """Check the arguments of `bsc`, and take its key."""
    chances, words = [_random.chance(rate) for rate in flip_rates(p, bits)], tables(code, bits)
    return _Symmetric(bits, _scalars.flag("alpha", alpha), _random.key(rng), chances, words)


def gaussian_channel(sigma: float, bits: int, alpha: bool, rng: Rng) -> Channel:
    """Check the arguments of `gaussian`, and take its key."""
    sigma = _scalars.real("sigma", sigma, 0)
    return _Gaussian(bits, _scalars.flag("alpha", alpha), _random.key(rng), sigma)
