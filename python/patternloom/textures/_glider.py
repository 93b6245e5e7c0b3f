"""Making textures by the glider recurrence."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _kernels
from .._shared import arrays, scalars, seeds
from .._shared.arrays import Grid, Shape
from .._shared.errors import BadValueError
from .._shared.records import Recurrence
from .._shared.seeds import CERTAIN, Rng
from ._batch import Series
from ._rule import Glider, Rule, as_rule


def glider(
    shape: Shape,
    glider: Glider | Rule = "box",
    *,
    levels: int = 2,
    weights: Sequence[int] | None = None,
    constant: int = 0,
    strength: float = 1.0,
    border: ArrayLike | None = None,
    count: int | None = None,
    first: int = 0,
    rng: Rng = None,
) -> Grid:
    """A texture in which each cell is ``(weights · inputs + constant) % levels``.

    Cells with an input outside the grid are uniformly random.

    Parameters
    ----------
    shape : int or (rows, cols)
        The size of a texture.
    glider : str, sequence of (row, col), or Rule
        A name in `GLIDERS`, or the offsets of the inputs. A `Rule` brings its own `levels`,
        `weights` and `constant`.
    levels, weights, constant
        As in `Rule`.
    strength : float
        The chance, from 0 to 1, that a cell is made by the rule. Otherwise it is uniformly random,
        and later cells build on it.
    border : array_like, optional
        A grid of this shape, from which the cells with an input outside the grid are taken.
    count : int, optional
        Make a batch of this many. An item does not depend on the batch's size.
    first : int
        The number of the first item, to make any part of a seeded batch alone.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    ndarray of uint8, shape (rows, cols) or (count, rows, cols)
        The texture or the batch, with states from 0 to ``levels - 1``.

    Examples
    --------
    >>> t = pl.textures.glider(64, "box", rng=1)
    >>> int((t[1:, 1:] ^ t[1:, :-1] ^ t[:-1, 1:] ^ t[:-1, :-1]).max())  # every block is even
    0
    """
    rule = as_rule(glider, levels, weights, constant)
    return glider_series(shape, rule, strength, border, rng).batch(count, first)


@dataclass(frozen=True)
class GliderSeries(Series):
    """Glider textures. `defects` is the cumulative distribution of what is added to the rule."""

    rule: Recurrence
    defects: tuple[int, ...]
    border: bytes | None

    def fill(self, first: int, out: Grid) -> None:
        defects = np.array(self.defects, np.uint64)
        _kernels.glider(self.rule, defects, self.border, self.key, first, out)


def check_border(border: ArrayLike, shape: tuple[int, int], levels: int) -> Grid:
    """Check the argument `border`, a grid of the texture's shape."""
    cells = arrays.grid("border", border, levels)
    if cells.shape != shape:
        raise BadValueError("border", f"must have the texture's shape {shape}, not {cells.shape}")
    return cells


def glider_series(
    shape: Shape, rule: Rule, strength: float, border: ArrayLike | None, rng: Rng
) -> Series:
    """Make the seeded series for the arguments of `glider`, which are checked."""
    shape = scalars.shape(shape)
    # A cell that disobeys is the rule's value plus a uniform defect, which may be 0.
    each = (CERTAIN - seeds.chance(scalars.real("strength", strength, 0, 1))) // rule.levels
    defects = tuple(CERTAIN - k * each for k in range(rule.levels - 1, 0, -1)) if each else ()
    states = None
    if border is not None:
        cells = check_border(border, shape, rule.levels)
        is_border = np.ones(shape, bool)
        is_border[rule._interior(shape)] = False
        states = cells[is_border].tobytes()
    return GliderSeries(shape, seeds.key(rng), rule._recurrence(), defects, states)
