"""Any kind of texture, described in a few words."""

from dataclasses import dataclass, field

from .. import _scalars
from .._arrays import Grid, Shape
from .._random import Rng
from . import _notation
from ._batch import Series
from ._glider import glider_series
from ._maxent import maxent_series, maxent_statistics
from ._rule import Rule
from ._statistics import Statistics


@dataclass(frozen=True, init=False)
class Texture:
    """A kind of texture, from the words that the ``stimuli`` commands take.

    Parameters
    ----------
    text : str
        A glider as `Rule.parse` reads it, perhaps with ``strength=``; or one or two coordinates of
        `maxent`, as in ``alpha=0.6 beta_h=0.2``; or ``random``, perhaps with ``levels=``.

    Attributes
    ----------
    text : str
        The words, which ``str`` gives too.
    levels : int
        The number of states.

    Examples
    --------
    >>> made = pl.textures.Texture("zigzag levels=3 strength=0.8").make(64, rng=1)
    >>> np.array_equal(made, pl.textures.glider(64, "zigzag", levels=3, strength=0.8, rng=1))
    True
    """

    text: str
    levels: int
    #: A rule and its strength, or else coordinates.
    _kind: tuple[Rule, float] | dict[str, float] = field(repr=False, compare=False)

    def __init__(self, text: str) -> None:
        kind: tuple[Rule, float] | dict[str, float]
        if "=" in next(iter(_notation.words(text)), ""):
            with _notation.reading(text, dict.fromkeys(Statistics._fields, float)) as (_, kind):
                maxent_statistics(**kind)
            levels = 2
        else:
            with _notation.reading(text, {**_notation.OF_RULES, "strength": float}) as (
                name,
                given,
            ):
                strength = _scalars.real("strength", given.pop("strength", 1), 0, 1)
                rule = Rule("box" if name == "random" else name or "", **given)
            kind, levels = (rule, 0 if name == "random" else strength), rule.levels
        vars(self).update(text=text, levels=levels, _kind=kind)

    def __str__(self) -> str:
        return self.text

    def _series(self, shape: Shape, rng: Rng) -> Series:
        if isinstance(self._kind, dict):
            return maxent_series(shape, self._kind, rng)
        return glider_series(shape, *self._kind, None, rng)

    def make(
        self, shape: Shape, *, count: int | None = None, first: int = 0, rng: Rng = None
    ) -> Grid:
        """Make one texture of this kind, or a batch.

        Parameters
        ----------
        shape : int or (rows, cols)
            The size of a texture.
        count, first, rng
            As in `glider`.

        Returns
        -------
        ndarray of uint8, shape (rows, cols) or (count, rows, cols)
            What `glider` or `maxent` gives for the same settings.
        """
        return self._series(shape, rng).batch(count, first)
