"""The texture space of any prime number of levels, after Victor and Conte and Tesileanu et al.

A group is some cells of the block ``A B / C D``, each with a weight, of which the first is 1. Its
value is the chance of each remainder of the weighted sum.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars, seeds
from .._shared.arrays import Floats, Grid, Shape
from .._shared.errors import Argument, BadTypeError, BadValueError, quote
from .._shared.records import Input, Recurrence
from .._shared.seeds import CERTAIN, Rng
from . import _batch
from ._batch import Series
from ._conditional import Weights, cumulative_table
from ._glider import GliderSeries

#: The sets of cells, in the order that the labs use, each with all its places in a block.
_CELL_SETS = {"A": "A B C D", "AB": "AB CD", "AC": "AC BD"}
_CELL_SETS |= {cells: cells for cells in ("BC", "AD", "ABC", "ABD", "ACD", "BCD", "ABCD")}
MAX_LEVELS, MAX_PLANE_LEVELS = 31, 13
#: Chances may be written to two places, and rounding may take one this far below zero.
_SUM_TOLERANCE, _TOLERANCE = 0.011, 1e-8

Matrix = list[list[float]]


class _Group(NamedTuple):
    name: str
    cells: str
    weights: tuple[int, ...]
    chances: tuple[float, ...]


def is_group(name: str) -> bool:
    """Whether a word has the form of a group's name."""
    return re.fullmatch(r"[A-D]{1,4}(_[0-9]{1,3})+", name) is not None


def check_prime(levels: int) -> int:
    """Check the argument `levels`, which must be a prime."""
    levels = scalars.integer("levels", levels, 2, MAX_LEVELS)
    if any(levels % factor == 0 for factor in range(2, levels)):
        raise BadValueError("levels", f"must be a prime, such as 2, 3 or 5, not {levels}")
    return levels


@cache
def _all_groups(levels: int) -> dict[str, tuple[str, tuple[int, ...]]]:
    """The cells and weights of every group by name, in the labs' order.

    The last weight is held at 1 while the first changes fastest.
    """
    found = {}
    for cells in _CELL_SETS:
        for others in product(range(1, levels), repeat=len(cells) - 1):
            held = (*others[::-1], 1)
            weights = tuple(weight * pow(held[0], -1, levels) % levels for weight in held)
            found["_".join([cells, *map(str, weights)])] = cells, weights
    return found


@cache
def _frequencies(levels: int) -> NDArray[np.intp]:
    """Indices into the blocks' spectrum, by group, four of its places, and multiple of weights."""
    found = np.zeros((len(_all_groups(levels)), 4, 4), np.intp)
    for own, (cells, weights) in zip(found, _all_groups(levels).values(), strict=True):
        for row, place in zip(own, _CELL_SETS[cells].split() * 4, strict=False):
            row[["ABCD".index(cell) for cell in place]] = weights
    multiples = found[:, :, None] * np.arange(levels)[:, None] % levels
    places: NDArray[np.intp] = multiples @ levels ** np.arange(4)
    return places


def group_statistics(grid: ArrayLike, *, levels: int = 3) -> dict[str, Floats]:
    """Measure the statistics of the 2×2 blocks of a texture of any prime number of levels.

    ``"ABC_1_2_2"`` names the chances that ``(A + 2B + 2C) % levels`` is 0, 1, and so on, in the
    block ``A B / C D``. Whole blocks are counted, and a group that has several places in one is
    averaged.

    Parameters
    ----------
    grid : array_like, shape (rows, cols) or (count, rows, cols)
        A texture of at least 2×2, or a batch of them.
    levels : int
        The number of states: a prime up to 31.

    Returns
    -------
    dict of str to ndarray of shape (levels,) or (count, levels)
        The chances of each group, in the order that the labs use. Three levels have 33 groups.

    Examples
    --------
    >>> found = pl.textures.group_statistics(pl.textures.glider(64, "box", levels=3, rng=1))
    >>> len(found), found["ABCD_1_1_1_2"].tolist()
    (33, [1.0, 0.0, 0.0])
    """
    levels = check_prime(levels)
    cells = _batch.check_textures(grid, levels, ["; see ", Argument("levels")])
    if min(cells.shape[-2:]) < 2:
        raise BadValueError("grid", f"must be at least 2×2, but its shape is {cells.shape}")
    items, places = cells.reshape(-1, *cells.shape[-2:]), _frequencies(levels)
    arrays.check_size("grid", len(items) * levels**4, 100)
    counts = np.empty((len(items), levels**4), np.int64)
    for item, own in zip(items, counts, strict=True):
        _kernels.census(item[None], [(0, 0), (0, 1), (1, 0), (1, 1)], levels, own)
    # A line through the spectrum of the blocks is the spectrum of a weighted sum.
    spectra = np.fft.fftn(counts.reshape(-1, *[levels] * 4), axes=(1, 2, 3, 4))
    lines = sum(spectra.reshape(len(items), -1)[:, places[:, k]] for k in range(4))
    chances = (
        np.rint(np.fft.ifft(lines).real).clip(0)
        / (4 * (cells.shape[-2] - 1) * (cells.shape[-1] - 1))
        + 0.0
    )
    chances = chances[0] if cells.ndim == 2 else np.ascontiguousarray(chances.swapaxes(0, 1))
    return dict(zip(_all_groups(levels), chances, strict=True))


def from_groups(
    shape: Shape,
    groups: Mapping[str, Sequence[float]],
    *,
    levels: int = 3,
    count: int | None = None,
    first: int = 0,
    rng: Rng = None,
) -> Grid:
    """A texture that is as random as the chances of one or two groups allow.

    Any one group can be set. So can two groups on the same two cells, such as ``AB_1_1`` with
    ``AB_1_2``; and a group on AB with one on AC, if the two chains commute. Other planes are
    refused.

    Parameters
    ----------
    shape : int or (rows, cols)
        The size of a texture.
    groups : mapping of str to sequence of float
        For names as in `group_statistics`, `levels` chances that add up to 1.
    levels : int
        The number of states: a prime up to 31, or up to 13 for two groups.
    count, first, rng
        As in `glider`.

    Returns
    -------
    ndarray of uint8, shape (rows, cols) or (count, rows, cols)
        The texture or the batch, with states from 0 to ``levels - 1``.

    Examples
    --------
    >>> texture = pl.textures.from_groups(1000, {"AB_1_1": (0.6, 0.2, 0.2)}, rng=1)
    >>> pl.textures.group_statistics(texture)["ABCD_1_1_1_1"].round(2).tolist()
    [0.44, 0.28, 0.28]
    """
    return group_series(shape, groups, levels, rng).batch(count, first)


def _check_group(name: Any, chances: Any, levels: int) -> _Group:
    if name not in (known := _all_groups(levels)):
        problem = f"has {quote(name)}, which is no group of {levels} levels; they are named like"
        raise BadValueError(
            "groups", f"{problem} {', '.join(list(known)[:2])} and {list(known)[-1]}"
        )
    label = f"{name} of `groups`"
    given = [
        scalars.real(label, p, -_TOLERANCE, 1 + _TOLERANCE)
        for p in scalars.items(label, chances, levels, levels)
    ]
    if abs((total := math.fsum(given)) - 1) > _SUM_TOLERANCE:
        raise BadValueError(label, f"must have chances that add up to 1, not to {total:g}")
    return _Group(name, *known[name], tuple(max(chance, 0) / total for chance in given))


def group_series(shape: Shape, groups: Any, levels: int, rng: Rng) -> Series:
    """Make the seeded series for the arguments of `from_groups`, which are checked."""
    shape, levels = scalars.shape(shape), check_prime(levels)
    if not isinstance(groups, Mapping):
        raise BadTypeError("groups", f"must map names to chances, not {quote(groups)}")
    given = sorted(_check_group(name, chances, levels) for name, chances in groups.items())
    if not 1 <= len(given) <= 2:
        raise BadValueError("groups", f"must have one group or two, not {len(given)}")
    if len(given) == 1:
        return GliderSeries(shape, seeds.key(rng), *_as_glider(given[0]), None)
    one, other = given
    plane = f"has {one.name} and {other.name}"
    if levels > MAX_PLANE_LEVELS:
        raise BadValueError("levels", f"must be at most {MAX_PLANE_LEVELS} for two groups")
    if one.cells == other.cells and len(one.cells) == 2:
        weights, is_mirrored = _single_chain_weights(one, other, plane), False
    elif (one.cells, other.cells) == ("AB", "AC"):
        weights, is_mirrored = _two_chain_weights(_transitions(one), _transitions(other), plane)
    else:
        known = "two groups on the same two cells, or one on AB with one on AC"
        raise BadValueError(
            "groups", f"{plane}, a plane that no known method makes; it may have {known}"
        )
    return _PlaneSeries(shape, seeds.key(rng), cumulative_table(weights, levels), is_mirrored)


def _as_glider(group: _Group) -> tuple[Recurrence, tuple[int, ...]]:
    """The glider rule and the defects that give one group its chances.

    The sum is drawn, and solved for the last cell. The draw, over that cell's weight, is a defect.
    """
    levels, (*weights, last) = len(group.chances), group.weights
    *places, (row, col) = (divmod("ABCD".index(cell), 2) for cell in group.cells)
    terms = zip(places, weights, strict=True)
    inputs = tuple(
        Input(r - row, c - col, -w * pow(last, -1, levels) % levels) for (r, c), w in terms
    )
    sums = accumulate(group.chances[defect * last % levels] for defect in range(levels - 1))
    return Recurrence(inputs, 0, levels), tuple(min(seeds.chance(s), CERTAIN - 1) for s in sums)


def _transitions(group: _Group) -> Matrix:
    """The chance of each state of a pair's second cell, for each of its first."""
    states = range(len(group.chances))
    return [
        [group.chances[(a + group.weights[1] * b) % len(states)] for b in states] for a in states
    ]


def _single_chain_weights(one: _Group, other: _Group, plane: str) -> Weights:
    levels = len(one.chances)
    steps = (np.add(_transitions(one), _transitions(other)) - 1 / levels).tolist()
    if min(map(min, steps)) < -_TOLERANCE:
        problem = f"their least chances must add up to at least 1/{levels}"
        raise BadValueError("groups", f"{plane} at values that no texture has: {problem}")
    before = ("AD", "AC", "BC", "AB").index(one.cells)
    return lambda *near: [1] * levels if (state := near[before]) is None else steps[state]


def _matmul(left: Matrix, right: Matrix) -> Matrix:
    columns = list(zip(*right, strict=True))
    return [[math.fsum(map(math.prod, zip(row, c, strict=True))) for c in columns] for row in left]


def _two_chain_weights(across: Matrix, down: Matrix, plane: str) -> tuple[Weights, bool]:
    """Weights that make rows and columns both Markov chains, and whether to mirror the result.

    If the steps X and Y commute, a block has the chance X[a,b]·Y[b,d]·Y[a,c]·X[c,d] / XY[a,d], over
    the levels. In it A and D are independent given B, and given C, so one pass from the top right
    makes it. That is a pass from the top left over its mirror image. If instead Xᵀ commutes with Y,
    the mirror image has such blocks, and the pass is over the texture itself.
    """
    states = range(len(across))
    for is_mirrored, x in ((True, across), (False, np.transpose(across).tolist())):
        both = _matmul(x, down)
        if not np.allclose(both, _matmul(down, x), rtol=0, atol=_TOLERANCE):
            continue

        def weights(
            b: int | None, a: int | None, _: int | None, d: int | None, x: Matrix = x
        ) -> list[float]:
            return [
                (1 if a is None else down[a][c]) * (1 if d is None else x[c][d]) for c in states
            ]

        return weights, is_mirrored
    problem = "at values whose steps across and down do not commute, which no known method makes"
    raise BadValueError("groups", f"{plane} {problem}")


@dataclass(frozen=True)
class _PlaneSeries(Series):
    table: NDArray[np.uint64]
    is_mirrored: bool

    def fill(self, first: int, out: Grid) -> None:
        _kernels.conditional(self.table, self.key, first, out)
        if self.is_mirrored:
            out[:] = out[..., ::-1]
