"""Looking for a code that suits a source."""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._kernels.uniform import uniform_below
from .._shared import scalars, seeds
from .._shared.records import Purpose
from .._shared.seeds import Rng
from ._codes import NAMES, code_words
from ._expected import check_source

MAX_BITS = 10
MAX_TRIES = 100_000
#: How many tries begin from the same best code. It is fixed, so that threads change nothing.
_TRIES_PER_ROUND = 8


def search_code(
    p: float,
    *,
    bits: int,
    metric: str = "mse",
    histogram: ArrayLike | None = None,
    palette: ArrayLike | None = None,
    tries: int = 64,
    rng: Rng = None,
) -> NDArray[np.uint16]:
    """A code with a low `expected_error`, by the binary switching of Zeger and Gersho.

    Each try swaps pairs of words until no swap helps. The first begin from the named codes, and
    the rest from the best so far, shaken up. Errors are compared exactly, so the result is the
    natural code unless another is strictly better. It need not be the best of all.

    Parameters
    ----------
    p : float
        The chance of a flip, from 0 to 1.
    bits : int
        The depth, from 1 to 10.
    metric, histogram, palette
        As in `expected_error`.
    tries : int
        From 1 to 100,000. More take longer, and may find a better code.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    ndarray of uint16, shape (2**bits,)
        The word for each value, which may be given as a `code`.

    Examples
    --------
    >>> pl.channels.search_code(0.01, bits=3, rng=1).tolist()
    [0, 1, 2, 3, 4, 5, 6, 7]
    """
    p, bits = scalars.real("p", p, 0, 1), scalars.integer("bits", bits, 1, MAX_BITS)
    tries = scalars.integer("tries", tries, 1, MAX_TRIES)
    sent = check_source(bits, metric, histogram, palette)
    below, size = uniform_below(seeds.key(rng), Purpose.CODES, 1), 1 << bits

    total = sum(sent.weights)
    shares = np.array([weight / total for weight in sent.weights])
    gaps = abs(sent.points[:, None].astype(np.int64) - sent.points[..., None]) ** (1 + sent.squared)
    costs = (shares + shares[:, None]) * gaps.sum(axis=0)
    flips = (word.bit_count() for word in range(size))
    # The entry for no flip cancels out of every gain, and would only drown the others.
    chances = [math.prod([p] * k + [1 - p] * (bits - k)) if k else 0.0 for k in flips]
    min_gain = max(1e-12 * float(costs.max()) * max(chances), 1e-300)

    def error(words: NDArray[np.uint16]) -> Fraction:
        return sent.polynomial(words).at(Fraction(p))

    def perturb(words: NDArray[np.uint16]) -> NDArray[np.uint16]:
        words = words.copy()
        for _ in range(1 + (size >> below(min(bits, 5)))):
            a, b = below(size), below(size)
            words[a], words[b] = words[b], words[a]
        return words

    best = code_words("natural", bits=bits)
    rank = np.argsort(np.argsort(sent.points.sum(axis=0), kind="stable"))
    starts = [best, *(code_words(name, bits=bits)[rank] for name in NAMES)]
    for done in range(0, tries, _TRIES_PER_ROUND):
        starts += [perturb(best) for _ in range(_TRIES_PER_ROUND - len(starts))]
        codes, starts = np.array(starts[: tries - done]), []
        _kernels.switch_codes(costs, chances, min_gain, codes)
        best = min([best, *codes], key=error).copy()
    return best
