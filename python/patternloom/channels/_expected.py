"""The exact error of a code on a binary symmetric channel."""

import math
from fractions import Fraction
from itertools import permutations
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.errors import BadValueError
from ._codes import Code, code_words

METRICS = ("mse", "mae")

_P = TypeVar("_P", float, Fraction)


class Polynomial(tuple[Fraction, ...]):
    """The exact coefficients of 1, p, p², ... in the error of a code. It is a tuple of them."""

    __slots__ = ()

    def at(self, p: _P) -> _P:
        """The error at one chance of a flip.

        Parameters
        ----------
        p : float or Fraction
            The chance, from 0 to 1.

        Returns
        -------
        float or Fraction
            The error, which is exact if `p` is a `Fraction`.

        Examples
        --------
        >>> pl.channels.error_polynomial("gray", bits=2).at(0.5)
        2.5
        """
        chance = _check_chance(p)
        return _match_type(
            p, sum((term * chance**power for power, term in enumerate(self)), Fraction())
        )


def _check_chance(p: _P) -> Fraction:
    chance = scalars.real("p", p, 0, 1)
    return Fraction(p if isinstance(p, Fraction) else chance)


def _check_chance_and_bits(p: _P, bits: int) -> tuple[Fraction, int]:
    return _check_chance(p), scalars.integer("bits", bits, 1, 16)


def _match_type(p: _P, value: Fraction) -> _P:
    return value if isinstance(p, Fraction) else float(value)


def natural_mse(p: _P, *, bits: int) -> _P:
    """The natural code's mean square error on a binary symmetric channel, for uniform values.

    Parameters
    ----------
    p : float or Fraction
        The chance of a flip, from 0 to 1.
    bits : int
        The depth, from 1 to 16.

    Returns
    -------
    float or Fraction
        The error, ``p * (4**bits - 1) / 3``, which is exact if `p` is a `Fraction`.

    Examples
    --------
    >>> pl.channels.natural_mse(0.1, bits=3)
    2.1
    """
    chance, n = _check_chance_and_bits(p, bits)
    return _match_type(p, chance * (4**n - 1) / 3)


def gray_mse(p: _P, *, bits: int) -> _P:
    """The Gray code's mean square error on a binary symmetric channel, for uniform values.

    With 2 bits or more, it is larger than `natural_mse` for any p between 0 and ½.

    Parameters
    ----------
    p : float or Fraction
        The chance of a flip, from 0 to 1.
    bits : int
        The depth, from 1 to 16.

    Returns
    -------
    float or Fraction
        The error, which is exact if `p` is a `Fraction`.
    """
    chance, n = _check_chance_and_bits(p, bits)
    q = 1 - 2 * chance
    return _match_type(p, Fraction(4**n - 1, 6) - q / 2 * (4**n - q**n) / (4 - q))


def harper_mae(p: _P, *, bits: int) -> _P:
    """The mean absolute error of any Harper code on a binary symmetric channel, for uniform values.

    The natural and Gray codes are Harper codes.

    Parameters
    ----------
    p : float or Fraction
        The chance of a flip, from 0 to 1.
    bits : int
        The depth, from 1 to 16.

    Returns
    -------
    float or Fraction
        The error, which is exact if `p` is a `Fraction`.
    """
    chance, n = _check_chance_and_bits(p, bits)
    return _match_type(p, chance * (2**n - (1 - chance) ** n) / (1 + chance))


class Source(NamedTuple):
    """The source of a channel: the values that are sent, and what an error costs."""

    weights: list[int]  #: How common each value is.
    points: NDArray[np.uint16]  #: A row for each channel, with what each value stands for.
    squared: bool

    def polynomial(self, words: NDArray[np.uint16]) -> Polynomial:
        """The error of a code for this source, as a polynomial in the chance of a flip."""
        by_word = np.empty_like(self.points)
        by_word[:, words] = self.points
        sums = np.empty((len(words), len(words).bit_length()), np.uint64)
        _kernels.distance_sums(by_word, self.squared, sums)
        totals = np.array(self.weights, object) @ sums[words].astype(object)
        return _to_power_basis(totals.tolist(), sum(self.weights) * len(self.points))


def check_source(
    bits: int, metric: str, histogram: ArrayLike | None, palette: ArrayLike | None
) -> Source:
    """Check the arguments that describe a source."""
    size = 1 << scalars.integer("bits", bits, 1, 16)
    weights, points = [1] * size, np.arange(size, dtype=np.uint16)[None]
    if histogram is not None:
        given = arrays.reals("histogram", histogram)
        if given.shape != (size,):
            raise BadValueError(
                "histogram", f"must have {size} entries for {bits} bits: {given.shape}"
            )
        if given.min() < 0 or not given.any():
            raise BadValueError(
                "histogram", "must have no negative entry, and some that is positive"
            )
        exact = [Fraction(count) for count in given.tolist()]
        scale = math.lcm(*{count.denominator for count in exact})
        weights = [int(count * scale) for count in exact]
    if palette is not None:
        colours = arrays.integers("palette", palette, (1, 2), "a level or colour for each value")
        if len(colours) != size or colours[0].size > 4:
            raise BadValueError(
                "palette", f"must have {size} rows of 1 to 4 channels: {colours.shape}"
            )
        arrays.require_below("palette", colours, 1 << 16)
        points = np.ascontiguousarray(colours.reshape(size, -1).T, np.uint16)
    return Source(weights, points, scalars.choice("metric", metric, METRICS) == "mse")


def _to_power_basis(totals: list[int], divisor: int) -> Polynomial:
    """Expand Σ totals[k]·pᵏ(1 - p)ⁿ⁻ᵏ / divisor from the Bernstein basis into powers of p."""
    n = len(totals) - 1
    terms = (
        sum(totals[k] * math.comb(n - k, j - k) * (-1) ** (j - k) for k in range(j + 1))
        for j in range(n + 1)
    )
    return Polynomial(Fraction(term, divisor) for term in terms)


def error_polynomial(
    code: Code,
    *,
    bits: int,
    metric: str = "mse",
    histogram: ArrayLike | None = None,
    palette: ArrayLike | None = None,
) -> Polynomial:
    """The `expected_error` of a code, as a polynomial in the chance of a flip.

    Parameters
    ----------
    code : str or array_like
        A name, or the word for each value, as in `code_words`.
    bits : int
        The depth, from 1 to 16.
    metric, histogram, palette
        As in `expected_error`.

    Returns
    -------
    Polynomial
        The exact coefficients of 1, p, p², ..., of which there are ``bits + 1``.

    Examples
    --------
    >>> [int(term) for term in pl.channels.error_polynomial("gray", bits=2)]
    [0, 6, -2]
    """
    return check_source(bits, metric, histogram, palette).polynomial(code_words(code, bits=bits))


def expected_error(
    code: Code,
    p: _P,
    *,
    bits: int,
    metric: str = "mse",
    histogram: ArrayLike | None = None,
    palette: ArrayLike | None = None,
) -> _P:
    """The mean error of a code on a binary symmetric channel, summed exactly over all flips.

    Parameters
    ----------
    code : str or array_like
        A name, or the word for each value, as in `code_words`.
    p : float or Fraction
        The chance of a flip, from 0 to 1.
    bits : int
        The depth, from 1 to 16.
    metric : {"mse", "mae"}
        Square or absolute error.
    histogram : array_like of shape (2**bits,), optional
        How common each value is, in any unit. By default all are alike.
    palette : array_like of int, optional
        The level, or the colour of up to 4 channels, that each value stands for. The error is then
        that of the colours, averaged over their channels.

    Returns
    -------
    float or Fraction
        The error, which is exact if `p` is a `Fraction`.

    Examples
    --------
    >>> round(pl.channels.expected_error("gray", 0.1, bits=3), 3)
    2.564
    """
    chance, bits = _check_chance_and_bits(p, bits)
    terms = error_polynomial(code, bits=bits, metric=metric, histogram=histogram, palette=palette)
    return _match_type(p, terms.at(chance))


class CodeClass(NamedTuple):
    """The codes that share an `error_polynomial`.

    Attributes
    ----------
    polynomial : Polynomial
        The error of each of them.
    size : int
        How many there are.
    example : tuple of int
        The first of them in dictionary order, as the word for each value.
    """

    polynomial: Polynomial
    size: int
    example: tuple[int, ...]


def classify_codes(*, bits: int = 3, metric: str = "mse") -> list[CodeClass]:
    """Sort every code of a small depth by its error for uniform values.

    Parameters
    ----------
    bits : int
        The depth, from 1 to 3.
    metric : {"mse", "mae"}
        Square or absolute error.

    Returns
    -------
    list of CodeClass
        A class for each `error_polynomial` that occurs, best at small p first.

    Examples
    --------
    >>> classes = pl.channels.classify_codes(metric="mae")
    >>> len(classes), classes[0].size
    (32, 1536)
    """
    bits = scalars.integer("bits", bits, 1, 3)
    values = np.arange(1 << bits)
    costs = abs(values - values[:, None]) ** (
        2 - METRICS.index(scalars.choice("metric", metric, METRICS))
    )
    codes = np.array(list(permutations(values.tolist())))
    flips = np.array([value.bit_count() for value in values.tolist()])[
        codes[:, None] ^ codes[..., None]
    ]
    totals = np.column_stack([(costs * (flips == k)).sum(axis=(1, 2)) for k in range(bits + 1)])
    found = zip(*np.unique(totals, axis=0, return_index=True, return_counts=True), strict=True)
    return sorted(
        CodeClass(
            _to_power_basis(row.tolist(), len(values)), int(size), tuple(codes[first].tolist())
        )
        for row, first, size in found
    )
