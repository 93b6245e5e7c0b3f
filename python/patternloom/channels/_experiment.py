"""What observers made of the two kinds of noise."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .._shared import scalars
from .._shared.errors import BadValueError
from .._shared.objects import Constants

MAX_LEVELS = 1000


def _set_columns(result: Any, max_value: float) -> None:
    """Check a result's columns, and put them in order of falling S/N."""
    names = list(vars(result))
    snr = [
        scalars.real("snr", x, -1000, 1000) for x in scalars.items("snr", result.snr, 2, MAX_LEVELS)
    ]
    if len(set(snr)) < len(snr):
        raise BadValueError("snr", "has a value twice")
    columns = [snr]
    for name in names[1:]:
        given = scalars.items(name, getattr(result, name), len(snr), len(snr))
        bounds = (1, len(snr)) if name == "ranks" else (0, max_value)
        columns.append([scalars.real(name, value, *bounds) for value in given])
    rows = sorted(zip(*columns, strict=True), reverse=True)
    vars(result).update(zip(names, zip(*rows, strict=True), strict=True))


def _crossover(snr: Sequence[float], leads: Sequence[float]) -> tuple[float, float] | None:
    """The range of S/N from the first change of preference to the last. A tie takes no side."""
    sides = [(level, lead > 0) for level, lead in zip(snr, leads, strict=True) if abs(lead) > 1e-9]
    ends = [level for a, b in pairwise(sides) if a[1] != b[1] for level in (a[0], b[0])]
    return (min(ends), max(ends)) if ends else None


@dataclass(frozen=True)
class Comparisons:
    """The result of showing both pictures of each S/N side by side.

    Attributes
    ----------
    snr : sequence of float
        The S/N values, which are kept highest first.
    bsc, gaussian : sequence of float
        How many observers preferred each picture.

    Examples
    --------
    >>> pl.channels.PAPER_COMPARISONS["cameraman"].crossover()
    (16.5, 20.0)
    """

    snr: Sequence[float]
    bsc: Sequence[float]
    gaussian: Sequence[float]

    def __post_init__(self) -> None:
        _set_columns(self, 1e12)

    def crossover(self) -> tuple[float, float] | None:
        """The range of S/N in which the preference changes sides.

        Returns
        -------
        (float, float) or None
            The lowest and highest S/N about the changes, in decibels, or None if there is no
            change. A tie takes neither side.
        """
        return _crossover(self.snr, [a - b for a, b in zip(self.bsc, self.gaussian, strict=True)])


class Isopreference(NamedTuple):
    """The line ``BSC S/N = slope * Gaussian S/N + intercept``, along which both look as good.

    Attributes
    ----------
    slope : float
        The decibels of BSC S/N for each decibel of Gaussian S/N.
    intercept : float
        The BSC S/N at a Gaussian S/N of 0 dB.
    crossing : float or None
        The S/N at which the two are equal, or None if the slope is 1.
    """

    slope: float
    intercept: float
    crossing: float | None


@dataclass(frozen=True)
class Ranks:
    """The result of matching each Gaussian picture to the BSC pictures, ranked from 1, the best.

    Attributes
    ----------
    snr : sequence of float
        The S/N values, which are kept highest first.
    ranks : sequence of float
        The mean rank given to the Gaussian picture of each.

    Examples
    --------
    >>> round(pl.channels.PAPER_RANKS["crowd"].isopreference().crossing, 2)
    20.28
    """

    snr: Sequence[float]
    ranks: Sequence[float]

    def __post_init__(self) -> None:
        _set_columns(self, MAX_LEVELS)

    def crossover(self) -> tuple[float, float] | None:
        """The range of S/N in which the preference changes sides.

        A Gaussian picture is preferred if it ranks better than the BSC picture of its own S/N.

        Returns
        -------
        (float, float) or None
            The lowest and highest S/N about the changes, in decibels, or None if there is no
            change. A tie takes neither side.
        """
        return _crossover(self.snr, [rank - own for own, rank in enumerate(self.ranks, 1)])

    def equivalent_snr(self) -> tuple[float, ...]:
        """The S/N of a BSC picture as objectionable as each Gaussian one: the paper's Eq. 6.

        Returns
        -------
        tuple of float
            A value in decibels for each of `snr`, interpolated between the BSC pictures by rank.
        """
        return tuple(np.interp(self.ranks, range(1, len(self.snr) + 1), self.snr).tolist())

    def isopreference(self) -> Isopreference:
        """The least-squares line through the `equivalent_snr`.

        Returns
        -------
        Isopreference
            Its slope and intercept, and the S/N at which neither noise is preferred.
        """
        x, y = np.array(self.snr), np.array(self.equivalent_snr())
        slope = float(((x - x.mean()) * y).sum() / ((x - x.mean()) ** 2).sum())
        intercept = float(y.mean() - slope * x.mean())
        crossing = intercept / (1 - slope) if abs(1 - slope) > 1e-9 else None
        return Isopreference(slope, intercept, crossing)


#: Table XX-2 of Huang and Chikhaoui. The face is left out, as our copy has lost a column of it.
PAPER_COMPARISONS: Mapping[str, Comparisons] = Constants(
    {
        "cameraman": Comparisons((24, 22, 20, 16.5, 12), (21, 24, 28, 5, 1), (19, 16, 12, 35, 39)),
        "crowd": Comparisons((22, 20, 16.5, 16, 12), (11, 13, 6, 4, 0), (4, 2, 9, 11, 15)),
    }
)
#: Table XX-3 of Huang and Chikhaoui.
PAPER_RANKS: Mapping[str, Ranks] = Constants(
    {
        "face": Ranks((20, 16.5, 16, 12), (1.8, 2.2, 2.6, 3.3)),
        "cameraman": Ranks((24, 22, 20, 16.5, 12), (1.7, 2.5, 3.2, 3.7, 4.5)),
        "crowd": Ranks((22, 20, 16.5, 16, 12), (1.3, 1.9, 2.5, 3.0, 4.4)),
    }
)
