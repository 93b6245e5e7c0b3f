"""The normal distribution, in arithmetic that gives the same bits on every platform.

The table decides what a seed means, so it cannot come from the platform's ``erfc`` or ``exp``.
Only +, -, × and ÷ are used here, and IEEE 754 fixes their results.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats

#: Past this many standard deviations, the tail is under 2⁻⁶⁴.
_MAX_SIGMAS = 9.2
_LN2 = 0.6931471805599453


def _density(x: Floats) -> Floats:
    """The normal density exp(-x²/2)/√(2π), as a power of two times a Taylor series."""
    halvings = np.floor(x * x / 2 / _LN2 + 0.5)
    rest = halvings * _LN2 - x * x / 2
    series = np.ones_like(x)
    for n in range(14, 0, -1):
        series = 1 + series * rest / n
    return np.ldexp(series, -halvings.astype(np.int32)) / math.sqrt(2 * math.pi)


def upper_tail(x: Floats) -> Floats:
    """The chance that a standard normal number exceeds each x ≥ 0."""
    near, far = x[x < 3], x[x >= 3]
    series = np.ones_like(near)  # 1 + x²/3 + x⁴/(3·5) + ...
    for n in range(81, 1, -2):
        series = 1 + series * (near * near) / n
    fraction = far  # Laplace's continued fraction.
    for n in range(60, 0, -1):
        fraction = far + n / fraction
    tail = np.empty_like(x)
    tail[x < 3], tail[x >= 3] = 0.5 - _density(near) * near * series, _density(far) / fraction
    return tail


@lru_cache(maxsize=32)
def rounded_normal(sigma: float, peak: int) -> NDArray[np.uint64]:
    """The cumulative distribution of normal noise rounded to -k..k, in units of 2⁻⁶⁴.

    k is at most `peak`, because larger noise is clipped to the same result.
    """
    reach = int(min(_MAX_SIGMAS * sigma + 0.5, peak))
    tails = np.minimum.accumulate(upper_tail((np.arange(reach) + 0.5) / (sigma or 1)))
    lower = np.ldexp(tails, 64).astype(np.uint64)
    lower = lower[lower > 0]
    thresholds = np.concatenate([lower[::-1], ~lower + np.uint64(1)])
    thresholds.flags.writeable = False
    return thresholds
