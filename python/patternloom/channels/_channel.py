"""Seeded channels, through which any part of a picture can be sent alone."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .. import _kernels
from .._shared import arrays, scalars, seeds
from .._shared.arrays import Picture
from .._shared.errors import Argument, BadValueError
from .._shared.records import Bursts, CodeTables, Key, Transfer
from .._shared.seeds import Rng
from ._codes import Code, code_tables
from ._normal import rounded_normal

#: The longest mean burst, in bits. A part sent alone looks back about this far for the state.
MAX_BURST_LENGTH = 10**6


def alpha_stride(shape: tuple[int, ...], alpha: bool) -> int:
    """The argument `alpha` as the kernels take it: the number of channels, or 0 to spare none."""
    if not scalars.flag("alpha", alpha):
        return 0
    require_alpha(shape)
    return shape[-1]


def require_alpha(shape: tuple[int, ...]) -> None:
    """Refuse to spare the last channel of a picture that has no alpha."""
    if len(shape) < 3 or shape[-1] not in (2, 4):
        raise BadValueError(
            Argument("alpha", True),
            f"needs a last axis of 2 or 4 channels, but the shape is {shape}",
        )


@dataclass(frozen=True)
class Channel(ABC):
    """A seeded channel, through which any run of a picture's elements can be sent alone."""

    bits: int
    alpha: bool
    key: Key

    @abstractmethod
    def transmit(self, transfer: Transfer) -> None:
        """Run this channel's kernel on a flat run of elements."""

    def send(self, picture: Picture, offset: int = 0) -> Picture:
        """Send a checked picture that has `offset` elements before it."""
        channels = alpha_stride(picture.shape, self.alpha)
        if channels:  # An alpha channel has no position.
            offset -= offset // channels
        # The noise depends on the depth alone, and not on the type that holds it.
        dtype = np.uint8 if self.bits <= 8 else np.uint16
        sent: Picture = np.require(picture, dtype, "C")
        received: Picture = arrays.allocate("picture", sent.shape, dtype)
        self.transmit(Transfer(sent.reshape(-1), received.reshape(-1), self.key, offset, channels))
        return received.astype(picture.dtype, copy=False)


@dataclass(frozen=True)
class _SymmetricChannel(Channel):
    chances: list[int]
    code: CodeTables | None

    def transmit(self, transfer: Transfer) -> None:
        _kernels.bsc(transfer, self.chances, self.code)


@dataclass(frozen=True)
class _GaussianChannel(Channel):
    sigma: float

    def transmit(self, transfer: Transfer) -> None:
        peak = (1 << self.bits) - 1
        _kernels.gaussian(transfer, rounded_normal(self.sigma, peak), peak)


@dataclass(frozen=True)
class _BurstChannel(Channel):
    chances: Bursts
    code: CodeTables | None

    def transmit(self, transfer: Transfer) -> None:
        _kernels.bursts(transfer, self.chances, self.bits, self.code)


def flip_rates(p: float | Sequence[float], bits: int) -> list[float]:
    """The chance of a flip in each bit plane."""
    if isinstance(p, list | tuple) or np.ndim(p) > 0:
        return [scalars.real("p", each, 0, 1) for each in scalars.items("p", p, bits, bits)]
    return [scalars.real("p", p, 0, 1)] * bits


def bsc_channel(
    p: float | Sequence[float], bits: int, code: Code, alpha: bool, rng: Rng
) -> Channel:
    """Make the seeded channel for the arguments of `bsc`, which are checked."""
    chances, words = [seeds.chance(rate) for rate in flip_rates(p, bits)], code_tables(code, bits)
    return _SymmetricChannel(bits, scalars.flag("alpha", alpha), seeds.key(rng), chances, words)


def gaussian_channel(sigma: float, bits: int, alpha: bool, rng: Rng) -> Channel:
    """Make the seeded channel for the arguments of `gaussian`, which are checked."""
    sigma = scalars.real("sigma", sigma, 0)
    return _GaussianChannel(bits, scalars.flag("alpha", alpha), seeds.key(rng), sigma)


def burst_channel(
    p: float, length: float, gap: float, p_gap: float, bits: int, code: Code, alpha: bool, rng: Rng
) -> Channel:
    """Make the seeded channel for the arguments of `bursts`, which are checked."""
    length = scalars.real("length", length, 1, MAX_BURST_LENGTH)
    gap = scalars.real("gap", gap, 2, 10**15)
    in_gap, in_burst = scalars.real("p_gap", p_gap, 0, 1), scalars.real("p", p, 0, 1)
    chances = Bursts(
        seeds.chance(length / (length + gap)),
        (seeds.chance(1 / gap), seeds.CERTAIN - seeds.chance(1 / length)),
        (seeds.chance(in_gap), seeds.chance(in_burst)),
    )
    words = code_tables(code, bits)
    return _BurstChannel(bits, scalars.flag("alpha", alpha), seeds.key(rng), chances, words)
