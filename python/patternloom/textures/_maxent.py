"""Binary textures that are as random as one or two coordinates allow."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from .. import _kernels
from .._shared import scalars, seeds
from .._shared.arrays import Grid, Shape
from .._shared.records import Layout, Transitions
from .._shared.seeds import CERTAIN, Rng
from ._batch import Series
from ._coordinates import LETTERS, MIXED_PAIRS, Coordinates, block_chances, complete, letter_pair
from ._mixing import mixed_series
from ._statistics import Statistics

_MIRRORED = dict(zip("detuvw", "edutwv", strict=True))


def maxent(
    shape: Shape,
    *,
    count: int | None = None,
    first: int = 0,
    rng: Rng = None,
    gamma: float | None = None,
    beta_h: float | None = None,
    beta_v: float | None = None,
    beta_diag: float | None = None,
    beta_anti: float | None = None,
    theta_br: float | None = None,
    theta_bl: float | None = None,
    theta_tl: float | None = None,
    theta_tr: float | None = None,
    alpha: float | None = None,
) -> Grid:
    """A maximum-entropy texture with up to two of the ten `Statistics` set.

    A coordinate that is left out is not zero: it takes the value that `maxent_statistics` gives.
    Any of the 45 pairs can be made, and one value may narrow the range of the other. Eight take a
    few milliseconds more, since they go through `mix`: two thetas of neighbouring corners, and a
    diagonal beta with a theta that lacks that diagonal. Alpha may be a third coordinate beside any
    pair but those eight and the two diagonal betas.

    Parameters
    ----------
    shape : int or (rows, cols)
        The size of a texture.
    count, first, rng
        As in `glider`.
    gamma : float, optional
        The mean of the cells, from -1 (all black) to 1 (all white).
    beta_h, beta_v, beta_diag, beta_anti : float, optional
        The mean product, from -1 to 1, of two neighbours in a row, a column, a falling diagonal and
        a rising diagonal.
    theta_br, theta_bl, theta_tl, theta_tr : float, optional
        The mean product, from -1 to 1, of the three cells about one corner of a 2×2 block.
    alpha : float, optional
        The mean product, from -1 to 1, of all four cells of a 2×2 block.

    Returns
    -------
    ndarray of uint8, shape (rows, cols) or (count, rows, cols)
        The texture or the batch, of 0 (black) and 1 (white).

    Examples
    --------
    >>> texture = pl.textures.maxent(1000, alpha=0.6, rng=1)
    >>> round(pl.textures.statistics(texture).alpha, 2)
    0.6
    """
    betas, thetas = (beta_h, beta_v, beta_diag, beta_anti), (theta_br, theta_bl, theta_tl, theta_tr)
    given = Statistics(gamma, *betas, *thetas, alpha)._asdict()
    return maxent_series(shape, given, rng).batch(count, first)


def maxent_statistics(**coordinates: float | None) -> Statistics[float]:
    """All ten coordinates of the texture that `maxent` makes from the same arguments.

    Parameters
    ----------
    **coordinates : float or None
        Up to two fields of `Statistics` and perhaps alpha, by name, each from -1 to 1 as in
        `maxent`. None counts as left out.

    Returns
    -------
    Statistics of float
        The expected value of each coordinate. Those measured in one texture scatter about them.

    Examples
    --------
    >>> pl.textures.maxent_statistics(beta_h=0.5).alpha
    0.25
    """
    return Statistics(*_check_coordinates(coordinates).values())


def _check_coordinates(given: Mapping[str, float | None]) -> Coordinates:
    for name in given:
        scalars.choice("each of `coordinates`", name, LETTERS)
    return complete({name: given.get(name) for name in LETTERS})


def _is_one_pass(known: Coordinates) -> bool:
    """Whether Pickard's condition holds: B and C are independent given A, and given D."""
    chances = block_chances(known)
    for given, free in ((0, 8), (1, 8), (0, 1), (8, 1)):
        none, b, c, both = (chances[given + bc] + chances[given + bc + free] for bc in (0, 2, 4, 6))
        if abs(none * both - b * c) > 1e-14:
            return False
    return True


@lru_cache(maxsize=256)
def _transitions(joint: tuple[float, ...]) -> Transitions:
    blocks = [max(chance, 0) for chance in joint]

    def chance_of(cell: int, mask: int, states: int) -> int:
        cases = [block for block in range(16) if block & mask == states]
        total = math.fsum(blocks[block] for block in cases)
        share = math.fsum(blocks[block] for block in cases if block & cell) / (total or 1)
        return min(seeds.chance(share), CERTAIN - 1)

    across, down = ([chance_of(cell, 1, a) for a in (0, 1)] for cell in (2, 4))
    return Transitions(chance_of(1, 0, 0), across, down, [chance_of(8, 7, abc) for abc in range(8)])


@dataclass(frozen=True)
class _MaxentSeries(Series):
    chances: Transitions
    layout: Layout

    def fill(self, first: int, out: Grid) -> None:
        _kernels.markov(self.chances, self.layout, self.key, first, out)

    def streams(self, item: int) -> Sequence[int]:
        return (2 * item, 2 * item + 1) if self.layout == "turned" else (item,)


def maxent_series(shape: Shape, given: Mapping[str, float | None], rng: Rng) -> Series:
    """Make the seeded series for the arguments of `maxent`, which are checked."""
    shape, known = scalars.shape(shape), _check_coordinates(given)
    pair = letter_pair({LETTERS[name]: 0 for name, value in given.items() if value is not None})
    if pair in MIXED_PAIRS:
        return mixed_series(shape, {letter: known[letter] for letter in pair}, seeds.key(rng))
    if pair == "de":
        upright = complete({"beta_h": known["e"], "beta_v": known["d"]})
        return _MaxentSeries(shape, seeds.key(rng), _transitions(block_chances(upright)), "turned")
    is_mirrored = not _is_one_pass(known)
    if is_mirrored:
        known = {_MIRRORED.get(letter, letter): value for letter, value in known.items()}
    layout: Layout = "mirrored" if is_mirrored else "plain"
    return _MaxentSeries(shape, seeds.key(rng), _transitions(block_chances(known)), layout)
