"""Mixing a texture toward maximum entropy, and the eight pairs of coordinates that need it."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars, seeds
from .._shared.arrays import Grid
from .._shared.errors import Argument
from .._shared.records import Key
from .._shared.seeds import Rng
from . import _batch
from ._batch import Series
from ._conditional import cumulative_table
from ._coordinates import Coordinates, feasibility_margin
from ._statistics import statistics

#: The sweeps and the field of a mixed texture, which are part of what a seed means. A texture is
#: cut from the middle of a field with a margin and a least side, since a small grid has few equal
#: rings. The field is what is left after dropping the burn-in cells, where the first pass settles.
SWEEPS, _MARGIN, _MIN_SIDE, _BURN_IN = 50, 8, 96, 16
#: Near the edge of what is feasible, these give up to 1,000 sweeps. They too fix what a seed means.
_SWEEP_FACTOR, _MIN_MARGIN = 8, 0.008
MAX_CELLS = (1 << 32) - 1

#: For each pair, its letters in the order of the "tu" or "dv" that is made; whether that is made on
#: its side; and the steps down and across at which it is then read.
_ORIENTATIONS = {
    "tu": ("tu", False, 1, 1),
    "vw": ("wv", False, -1, 1),
    "tw": ("tw", True, 1, 1),
    "uv": ("uv", True, 1, -1),
    "dv": ("dv", False, 1, 1),
    "dt": ("dt", False, -1, -1),
    "ew": ("ew", False, 1, -1),
    "eu": ("eu", False, -1, 1),
}


def mix(
    grid: ArrayLike, *, sweeps: int = SWEEPS, levels: int = 2, first: int = 0, rng: Rng = None
) -> Grid:
    """Shuffle a texture in such a way that each 2×2 block occurs exactly as often as before.

    A sweep exchanges, at random, cells whose eight neighbours are the same. What the blocks do not
    force is lost, so any picture becomes its maximum-entropy equivalent. The outermost cells stay.

    Parameters
    ----------
    grid : array_like, shape (rows, cols) or (count, rows, cols)
        A texture, or a batch whose items are mixed apart. The more levels it has, the larger it
        must be to have equal rings: about 100 cells a side for two levels, and 500 for three.
    sweeps : int
        How many times each cell is offered an exchange.
    levels : int
        The number of states, from 2 to 256.
    first, rng
        As in `glider`.

    Returns
    -------
    ndarray of uint8
        The mixed texture or batch.

    Examples
    --------
    >>> texture = pl.textures.glider(200, "wye", rng=1)
    >>> mixed = pl.textures.mix(texture, rng=2)
    >>> np.array_equal(pl.textures.census(mixed, 2), pl.textures.census(texture, 2))
    True
    """
    levels = scalars.integer("levels", levels, 2, 256)
    cells = _batch.check_textures(grid, levels, ["; see ", Argument("levels")])
    sweeps = scalars.integer("sweeps", sweeps, 0, 10**9)
    first = scalars.integer("first", first, 0, 2**62)
    arrays.check_size("grid", cells.shape[-2] * cells.shape[-1], 12, MAX_CELLS)
    mixed = cells.copy()
    _kernels.mix(levels, sweeps, seeds.key(rng), first, mixed.reshape(-1, *cells.shape[-2:]))
    return mixed


@lru_cache(maxsize=64)
def _first_pass(is_thetas: bool, first: float, second: float) -> NDArray[np.uint64]:
    """The table of a texture that has the right 2×2 blocks: that of t and u, or of d and v."""

    def weights(*near: int | None) -> tuple[float, float]:
        p, q, r, left = (0 if state is None else 2 * state - 1 for state in near)
        if is_thetas:
            mean = (first * q + second * p) * left
        else:
            mean = (first * p + second * q * r) / (1 + first * first * second * p * q * r or 1)
        return 1 - mean, 1 + mean

    return cumulative_table(weights, 2)


@lru_cache(maxsize=256)
def _calibrate(d: float, v: float) -> tuple[float, float]:
    """The values to ask of the first pass, so that it gives a diagonal beta and a theta.

    Its formula overshoots by about 0.6·d⁴v³, which is 0.05 at worst. Where that matters it is
    measured, on a field that is always the same, and taken off.
    """
    asked, field = (d, v), np.empty((1, 640, 1024), np.uint8)
    for _ in range(4 if d * d * d * d * abs(v * v * v) > 0.004 else 0):
        _kernels.conditional(_first_pass(False, *asked), (0, 0), 0, field)
        found = statistics(field[0, _BURN_IN:, _BURN_IN:-_BURN_IN])
        over = float(found.beta_diag) - d, float(found.theta_tl) - v
        asked = asked[0] - 0.7 * over[0], asked[1] - 0.7 * over[1]
    return asked


@dataclass(frozen=True)
class _MixedSeries(Series):
    pair: str
    values: tuple[float, float]
    sweeps: int

    def every_other(self, count: int, first: int) -> Grid:
        # Mixing is too dear to spend on the items between.
        return np.stack([self.batch(None, first + 2 * item) for item in range(count)])

    def fill(self, first: int, out: Grid) -> None:
        _, is_transposed, down, across = _ORIENTATIONS[self.pair]
        oriented = (
            out[:, ::down, ::across].swapaxes(1, 2) if is_transposed else out[:, ::down, ::across]
        )
        sides = [max(side + 2 * _MARGIN, _MIN_SIDE) for side in oriented.shape[1:]]
        top, left = ((side - own) // 2 for side, own in zip(sides, oriented.shape[1:], strict=True))
        shape = sides[0] + _BURN_IN, sides[1] + 2 * _BURN_IN
        arrays.check_size("shape", shape[0] * shape[1], 4, MAX_CELLS)
        table = _first_pass(self.pair[0] not in "de", *self.values)
        step = 2**24 // (shape[0] * shape[1]) + 1
        for start in range(0, len(out), step):
            some = oriented[start : start + step]
            fields = arrays.allocate("shape", (len(some), *shape), np.uint8)
            _kernels.conditional(table, self.key, first + start, fields)
            fields = fields[:, _BURN_IN:, _BURN_IN:-_BURN_IN].copy()
            _kernels.mix(2, self.sweeps, self.key, first + start, fields)
            some[:] = fields[:, top : top + some.shape[1], left : left + some.shape[2]]


def mixed_series(shape: tuple[int, int], chosen: Coordinates, key: Key) -> Series:
    """The textures of one of the eight pairs, whose values are known to be feasible."""
    pair = "".join(chosen)
    one, other = (chosen[letter] for letter in _ORIENTATIONS[pair][0])
    sweeps = SWEEPS
    if pair[0] in "de":
        # Near the edge of what is feasible some blocks are rare, and exchanges are few.
        sweeps = max(
            math.ceil(_SWEEP_FACTOR / max(feasibility_margin(one, other), _MIN_MARGIN)), SWEEPS
        )
        one, other = _calibrate(one, other)
    return _MixedSeries(shape, key, pair, (one, other), sweeps)
