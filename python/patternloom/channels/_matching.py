"""Two kinds of noise at one power."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._render import notebook
from .._shared import arrays, scalars, seeds
from .._shared.arrays import Floats, Picture
from .._shared.errors import BadValueError
from .._shared.seeds import Rng
from ._measures import decibels, histogram, psnr
from ._noise import bsc, gaussian
from ._normal import rounded_normal


class NoiseLevel(NamedTuple):
    """A noise power as a chance of a flip, a standard deviation and an S/N.

    Attributes
    ----------
    p : float or None
        The chance of a flip, or None if no binary symmetric channel is so noisy.
    sigma : float
        The standard deviation, in grey levels.
    snr : float
        The S/N in decibels, which is infinite with no noise.
    """

    p: float | None
    sigma: float
    snr: float


def noise_level(
    *, p: float | None = None, sigma: float | None = None, snr: float | None = None, bits: int = 8
) -> NoiseLevel:
    """Convert one of a flip chance, a standard deviation and an S/N to the others.

    Give exactly one of the three. The power is nominal: ``sigma**2 = p * (4**bits - 1) / 3``,
    which is the paper's Eq. 4.

    Parameters
    ----------
    p : float, optional
        The chance of a flip, from 0 to 1.
    sigma : float, optional
        The standard deviation, in grey levels.
    snr : float, optional
        The S/N in decibels, from -1000 to 1000, or infinity for no noise.
    bits : int
        The depth, from 1 to 16.

    Returns
    -------
    NoiseLevel
        The `p`, `sigma` and `snr` of that power.

    Examples
    --------
    >>> round(pl.channels.noise_level(snr=20, bits=7).p, 6)
    0.029535
    """
    if sum(given is not None for given in (p, sigma, snr)) != 1:
        raise BadValueError("exactly one of `p`, `sigma` and `snr`", "must be given")
    bits = scalars.integer("bits", bits, 1, 16)
    max_power = (4**bits - 1) / 3
    if p is not None:
        p = scalars.real("p", p, 0, 1)
        return NoiseLevel(p, math.sqrt(p * max_power), decibels(p * max_power, bits))
    if snr is not None:
        is_clean = isinstance(snr, float) and snr == math.inf
        snr = snr if is_clean else scalars.real("snr", snr, -1000, 1000)
        sigma = ((1 << bits) - 1) * 10 ** (-snr / 20)
    sigma = scalars.real("sigma", sigma, 0, 1e100)
    snr = decibels(sigma**2, bits) if snr is None else snr
    return NoiseLevel(sigma**2 / max_power if sigma**2 <= max_power else None, sigma, snr)


@dataclass(frozen=True, eq=False)
class MatchedPair:
    """One picture with BSC noise and with Gaussian noise, at the same S/N.

    Attributes
    ----------
    bsc, gaussian : ndarray
        The two pictures.
    p, sigma : float
        What the channels were given.
    bsc_snr, gaussian_snr : float
        The `psnr` measured on each.
    match : {"nominal", "achieved"}
        Which S/N was matched.
    bits : int
        Their depth.
    """

    bsc: Picture
    gaussian: Picture
    p: float
    sigma: float
    bsc_snr: float
    gaussian_snr: float
    match: str
    bits: int

    def _repr_png_(self) -> bytes | None:
        is_one = self.bsc.ndim == 2 or (self.bsc.ndim == 3 and self.bsc.shape[2] <= 4)
        return notebook.picture_png(self.side_by_side(), self.bits) if is_one else None

    def side_by_side(self) -> Picture:
        """The BSC picture and the Gaussian picture, joined into one.

        Returns
        -------
        ndarray
            The BSC picture at the left, and the Gaussian one at the right.
        """
        return np.hstack([self.bsc, self.gaussian])


def matched_pair(
    picture: ArrayLike,
    snr: float,
    *,
    match: str = "nominal",
    bits: int | None = None,
    alpha: bool = False,
    rng: Rng = None,
) -> MatchedPair:
    """A picture with BSC noise and with Gaussian noise, at one S/N.

    Parameters
    ----------
    picture : array_like
        A grey or colour picture, or a stack of them.
    snr : float
        The S/N in decibels. More noise than the channels can make is refused.
    match : {"nominal", "achieved"}
        ``"nominal"`` takes p and sigma from `noise_level`, as the paper did; clipping then makes
        the Gaussian picture cleaner than its label. ``"achieved"`` chooses them so that the
        expected error of this very picture, after rounding and clipping, is the one asked for.
    bits, alpha, rng
        As in `bsc`.

    Returns
    -------
    MatchedPair
        The two noisy pictures, what each channel was given, and the S/N measured on each.

    Examples
    --------
    >>> pair = pl.channels.matched_pair(np.full((999, 999), 250), 12, match="achieved", rng=1)
    >>> round(pair.bsc_snr, 1), round(pair.gaussian_snr, 1)
    (12.0, 12.0)
    """
    sent, bits = arrays.picture("picture", picture, bits)
    p, sigma = matched_parameters(sent, snr, match, bits, alpha)
    seed = sum(word << 64 * k for k, word in enumerate(seeds.key(rng)))
    flipped = bsc(sent, p, bits=bits, alpha=alpha, rng=seed)
    added = gaussian(sent, sigma, bits=bits, alpha=alpha, rng=seed)
    bsc_snr, gaussian_snr = (psnr(sent, x, bits=bits, alpha=alpha) for x in (flipped, added))
    return MatchedPair(flipped, added, p, sigma, bsc_snr, gaussian_snr, match, bits)


def matched_parameters(
    sent: Picture, snr: float, match: str, bits: int, alpha: bool
) -> tuple[float, float]:
    """The p and sigma of a `matched_pair`."""
    p, sigma, snr = noise_level(snr=scalars.real("snr", snr), bits=bits)
    if scalars.choice("match", match, ("nominal", "achieved")) == "achieved":
        counts = histogram(sent, bits=bits, alpha=alpha)
        shares, power = counts / counts.sum(), sigma**2
        p = _bsc_chance(shares, power)
        found = _bisect(lambda s: _gaussian_power(shares, s), power, 50 << bits)
        p, sigma = (None, sigma) if found is None else (p, found)
    if p is None:
        raise BadValueError("snr", f"is {snr:g} dB, which is more noise than the channels can make")
    return p, sigma


def _bsc_chance(shares: Floats, power: float) -> float | None:
    """The chance of a flip that gives a noise power, for a histogram of `shares`.

    The error's variance does not depend on the value, and its mean is p(peak - 2·value).
    """
    spread = (len(shares) ** 2 - 1) / 3
    bias = math.fsum(shares * (len(shares) - 1 - 2 * np.arange(len(shares))) ** 2)
    noisiest = spread / max(2 * (spread - bias), spread)  # For a mid-grey picture it is not 1.
    return _bisect(lambda p: p * (1 - p) * spread + p * p * bias, power, noisiest)


def _gaussian_power(shares: Floats, sigma: float) -> float:
    """The power of rounded and clipped Gaussian noise, for a histogram of `shares`.

    Noise clipped at k has the power Σ (2j - 1)·P(noise ≥ j) for j ≤ k, on each side.
    """
    thresholds = rounded_normal(sigma, len(shares) - 1)
    tails = np.zeros(len(shares))
    tails[1 : len(thresholds) // 2 + 1] = thresholds[: len(thresholds) // 2][::-1] / 2.0**64
    one_side = np.cumsum((2 * np.arange(len(shares)) - 1) * tails)
    return math.fsum(shares * (one_side + one_side[::-1]))


def _bisect(power_at: Callable[[float], float], power: float, high: float) -> float | None:
    """Find by bisection, to six figures, where a rising function reaches `power`."""
    if power_at(high) < power:
        return None
    # Each value is costly, so the root is bracketed first. Most halvings then need no value.
    low, (under, over) = 0.0, _bracket(power_at, power, high)
    while high - low > 1e-8 * high:
        middle = (low + high) / 2
        is_under = middle <= under or (middle < over and power_at(middle) < power)
        low, high = (middle, high) if is_under else (low, middle)
    return float(f"{high:.6g}")


def _bracket(power_at: Callable[[float], float], power: float, high: float) -> tuple[float, float]:
    """Bracket the argument at which `power` is reached, by the secant method on logarithms."""
    under, over = 0.0, high
    before, here = None, min(math.sqrt(power), high / 2)
    for _ in range(8):
        if not (under < here < over and (found := power_at(here)) > 0):
            break
        under, over = (here, over) if found < power else (under, here)
        if over - under < 1e-8 * over:
            break
        x, y = math.log(here), math.log(found / power)
        slope = 2.0 if before is None else max((y - before[1]) / (x - before[0]), 0.1)
        # A step of some least size ends on the other side.
        before, here = (x, y), here * math.exp(-math.copysign(min(abs(y / slope), 9) + 2e-9, y))
    return under, over
