"""Gliders, and the rules that can be applied through them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import product

from .._shared import scalars
from .._shared.arrays import Grid
from .._shared.errors import BadValueError, quote
from .._shared.objects import Constants
from .._shared.records import Input, Recurrence
from . import _notation

Offsets = tuple[tuple[int, int], ...]
Glider = str | Sequence[tuple[int, int]]

MAX_LEVELS = 128
MAX_INPUTS = 16
MAX_OFFSET = 32
MAX_RULES = 100_000

#: The inputs a, b and c of each named glider, as (row, col) from the target.
GLIDERS: Mapping[str, Offsets] = Constants(
    {
        "box": ((-1, -1), (-1, 0), (0, -1)),
        "oblong": ((-1, -2), (-1, 0), (0, -2)),
        "el": ((-1, -2), (-1, -1), (-1, 0)),
        "wye": ((-2, -1), (-1, -2), (-1, -1)),
        "corner": ((-2, -2), (-2, 0), (0, -2)),
        "zigzag": ((-1, 0), (-1, 1), (0, -1)),
        "cross": ((-2, 0), (-1, -1), (-1, 1)),
        "wolfram": ((-1, -1), (-1, 0), (-1, 1)),
        "foot": ((-1, -1), (-1, 0), (0, -2)),
    }
)


def check_levels(levels: int) -> int:
    """Check the argument `levels`, the number of states of a texture."""
    return scalars.integer("levels", levels, 2, MAX_LEVELS)


def check_offsets(glider: Glider) -> Offsets:
    """The inputs of a glider that is given by name or by its offsets."""
    if isinstance(glider, str):
        return GLIDERS[scalars.choice("glider", glider, GLIDERS)]
    given = scalars.items("glider", glider, 1, MAX_INPUTS)
    offsets = tuple(scalars.position("an offset of `glider`", offset) for offset in given)
    for offset in offsets:
        if offset >= (0, 0) or max(map(abs, offset)) > MAX_OFFSET:
            raise BadValueError(
                "glider",
                f"has the offset {quote(offset)}, but an input must come before its target "
                f"in reading order, at most {MAX_OFFSET} rows and columns away",
            )
        if offsets.count(offset) > 1:
            raise BadValueError("glider", f"has the offset {offset} twice")
    return offsets


@dataclass(frozen=True, init=False)
class Rule:
    """A glider rule, under which a cell is ``(weights · inputs + constant) % levels``.

    Attributes
    ----------
    glider : str or tuple
        A name in `GLIDERS`, or the (row, col) offsets of the inputs from the target.
    levels : int
        The number of states.
    weights : tuple of int
        One for each input; all 1 by default. Each is kept as the congruent number nearest to
        zero, so ternary weights are 1 and -1.
    constant : int
        From 0 to ``levels - 1``. In a binary texture, 0 is "even" and 1 is "odd".
    """

    glider: str | Offsets
    levels: int
    weights: tuple[int, ...]
    constant: int

    def __init__(
        self,
        glider: Glider = "box",
        *,
        levels: int = 2,
        weights: Sequence[int] | None = None,
        constant: int = 0,
    ) -> None:
        offsets, levels = check_offsets(glider), check_levels(levels)
        size, half = len(offsets), (levels - 1) // 2
        given = [1] * size if weights is None else scalars.items("weights", weights, size, size)
        reduced = tuple((scalars.integer("weights", w) + half) % levels - half for w in given)
        object.__setattr__(self, "glider", glider if isinstance(glider, str) else offsets)
        object.__setattr__(self, "levels", levels)
        object.__setattr__(self, "weights", reduced)
        object.__setattr__(self, "constant", scalars.integer("constant", constant) % levels)

    @classmethod
    def parse(cls, text: str) -> "Rule":
        """Read a rule from a few words.

        Parameters
        ----------
        text : str
            A glider's name, or its offsets as in ``(-1,0)(0,-1)``, and then any of ``levels=``,
            ``weights=`` and ``constant=``.

        Returns
        -------
        Rule
            The rule that the words describe.

        Examples
        --------
        >>> pl.textures.Rule.parse("box levels=3 weights=1,-1,1")
        Rule(glider='box', levels=3, weights=(1, -1, 1), constant=0)
        """
        with _notation.parsing(text, _notation.RULE_SETTINGS) as (glider, settings):
            return cls(glider or "", **settings)

    @property
    def offsets(self) -> Offsets:
        """The (row, col) of each input, from the target."""
        return GLIDERS[self.glider] if isinstance(self.glider, str) else self.glider

    def _recurrence(self) -> Recurrence:
        terms = zip(self.offsets, self.weights, strict=True)
        inputs = tuple(Input(row, col, weight % self.levels) for (row, col), weight in terms)
        return Recurrence(inputs, self.constant, self.levels)

    def _interior(self, shape: tuple[int, ...]) -> tuple[slice, slice]:
        """The rows and columns of the cells whose inputs all lie in a grid."""
        rows, cols = zip((0, 0), *self.offsets, strict=True)
        return slice(-min(rows), None), slice(-min(cols), max(shape[-1] - max(cols), 0))

    def _views(self, cells: Grid) -> list[Grid]:
        """Views of the interior cells, then of each of their inputs, along the last two axes."""
        down, across = self._interior(cells.shape)
        rows, cols = cells[..., down, across].shape[-2:]
        corners = ((down.start + row, across.start + col) for row, col in ((0, 0), *self.offsets))
        return [cells[..., top : top + rows, left : left + cols] for top, left in corners]


def as_rule(
    glider: Glider | Rule, levels: int = 2, weights: Sequence[int] | None = None, constant: int = 0
) -> Rule:
    """The rule that the arguments `glider`, `levels`, `weights` and `constant` describe."""
    if not isinstance(glider, Rule):
        return Rule(glider, levels=levels, weights=weights, constant=constant)
    if levels not in (2, glider.levels) or weights is not None or constant != 0:
        raise BadValueError("glider", "is a Rule, so levels, weights and constant must be left out")
    return glider


def all_rules(glider: Glider = "box", *, levels: int = 2) -> tuple[Rule, ...]:
    """Every rule of a glider whose weights share no factor with `levels`.

    Only such weights make each cell depend fully on each input, as an isotrigon texture needs.

    Parameters
    ----------
    glider : str or sequence of (row, col)
        A name in `GLIDERS`, or the offsets of the inputs.
    levels : int
        The number of states, from 2 to 128. It may give the glider at most 100,000 rules.

    Returns
    -------
    tuple of Rule
        Each set of such weights with each constant. The constant changes fastest.

    Examples
    --------
    >>> [len(pl.textures.all_rules("box", levels=levels)) for levels in (2, 3)]
    [2, 24]
    """
    inputs, levels = len(check_offsets(glider)), check_levels(levels)
    units = [weight for weight in range(1, levels) if math.gcd(weight, levels) == 1]
    if len(units) ** inputs * levels > MAX_RULES:
        raise BadValueError(
            "levels", f"is {levels}, which gives the glider over {MAX_RULES:,} rules"
        )
    return tuple(
        Rule(glider, levels=levels, weights=weights, constant=constant)
        for weights in product(units, repeat=inputs)
        for constant in range(levels)
    )
