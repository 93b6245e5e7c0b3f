"""Any kind of texture, described in a few words."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._shared import scalars
from .._shared.arrays import Grid, Shape
from .._shared.seeds import Rng
from . import _notation
from ._batch import Series
from ._glider import glider_series
from ._groups import group_series, is_group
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
        `maxent`, as in ``alpha=0.6 beta_h=0.2``; or the chances of one or two groups, as in
        ``AB_1_1=0.6,0.2,0.2``; or ``random``, perhaps with ``levels=``.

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
    #: A rule and its strength; or coordinates, which are numbers, or groups, which are chances.
    _kind: tuple[Rule, float] | dict[str, Any] = field(repr=False, compare=False)

    def __init__(self, text: str) -> None:
        kind: tuple[Rule, float] | dict[str, Any]
        names = [word.partition("=")[0] for word in _notation.split_words(text)]
        if names and "=" in text and is_group(names[0]):
            with _notation.parsing(text, dict.fromkeys(names, _notation.parse_floats)) as (_, kind):
                levels = len(kind.get(names[0], ()))
                group_series(1, kind, levels, 0)
        elif "=" in next(iter(_notation.split_words(text)), ""):
            with _notation.parsing(text, dict.fromkeys(Statistics._fields, float)) as (_, kind):
                maxent_statistics(**kind)
            levels = 2
        else:
            known = {**_notation.RULE_SETTINGS, "strength": float}
            with _notation.parsing(text, known) as (name, given):
                strength = scalars.real("strength", given.pop("strength", 1), 0, 1)
                rule = Rule("box" if name == "random" else name or "", **given)
            kind, levels = (rule, 0 if name == "random" else strength), rule.levels
        vars(self).update(text=text, levels=levels, _kind=kind)

    def __str__(self) -> str:
        return self.text

    def _series(self, shape: Shape, rng: Rng) -> Series:
        if not isinstance(self._kind, dict):
            return glider_series(shape, *self._kind, None, rng)
        if any(map(is_group, self._kind)):
            return group_series(shape, self._kind, self.levels, rng)
        return maxent_series(shape, self._kind, rng)

    def _scale_strength(self, share: float) -> "Texture":
        """The texture a share of the way from randomness to this one."""
        if not isinstance(self._kind, dict):
            kept = (w for w in _notation.split_words(self.text) if not w.startswith("strength="))
            return Texture(f"{' '.join(kept)} strength={share * self._kind[1]:.10g}")
        settings = []
        for name, value in self._kind.items():
            start = 1 / self.levels if is_group(name) else 0
            ends = np.array(value) / sum(value) if is_group(name) else [value]
            settings.append(
                f"{name}={','.join(f'{start + share * (x - start):.10g}' for x in ends)}"
            )
        return Texture(" ".join(settings))

    def _parameters(self) -> dict[str, float]:
        """The texture's coordinates, its groups' chances, or its glider's strength, by name."""
        if not isinstance(self._kind, dict):
            return {"glider_strength": self._kind[1]}
        named = (
            {f"{n}_p{h}": p for h, p in enumerate(v)} if is_group(n) else {n: v}
            for n, v in self._kind.items()
        )
        return {name: value for some in named for name, value in some.items()}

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
            What `glider`, `maxent` or `from_groups` gives for the same settings.
        """
        return self._series(shape, rng).batch(count, first)
