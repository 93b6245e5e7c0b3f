"""Life-like rules, and the ways in which people spell them."""

import re
from dataclasses import dataclass

from .. import _scalars
from .._errors import BadValueError, quote
from .._records import LifeLike

_NAMED = {"parity": "B13/S13V", "moore-parity": "B1357/S1357", "life": "B3/S23"}
_SPELLINGS = [
    r"b(?P<birth>[0-9]*)[/_]?(?:s(?P<survival>[0-9]*))?",
    r"s(?P<survival>[0-9]*)[/_]?b(?P<birth>[0-9]*)",
    r"(?P<survival>[0-9]*)/(?P<birth>[0-9]*)",
]


@dataclass(frozen=True, repr=False)
class Rule:
    """A two-state rule in which a cell's fate depends on how many of its neighbours are alive.

    Wherever a rule is wanted, its name or spelling does as well.

    Attributes
    ----------
    birth, survival : frozenset of int
        The counts at which a dead cell comes alive, and at which a live cell stays alive.
    moore : bool
        True for eight neighbours, False for von Neumann's four.

    Examples
    --------
    >>> pl.automata.Rule.parse("23/3")
    Rule.parse('B3/S23')
    """

    birth: frozenset[int]
    survival: frozenset[int]
    moore: bool = True

    def __post_init__(self) -> None:
        object.__setattr__(self, "moore", _scalars.flag("moore", self.moore))
        for name in ("birth", "survival"):
            counts = _scalars.items(name, getattr(self, name), 0, 9)
            checked = (_scalars.integer(name, count, 0, self._neighbours) for count in counts)
            object.__setattr__(self, name, frozenset(checked))

    @classmethod
    def parse(cls, rule: "str | Rule") -> "Rule":
        """Read a rule from its name or its spelling.

        Parameters
        ----------
        rule : str or Rule
            ``"parity"``, ``"moore-parity"``, ``"life"`` or a B/S string. ``B3/S23``, ``b3s23``,
            ``S23/B3`` and ``23/3`` are one rule. A final ``V`` means four neighbours.

        Returns
        -------
        Rule
            The rule that the text describes. A `Rule` is returned as it is.
        """
        if isinstance(rule, Rule):
            return rule
        text = "".join(_scalars.instance("rule", rule, str).lower().split())
        text = _NAMED.get(text, text).lower()
        for spelling in _SPELLINGS:
            if match := re.fullmatch(spelling + "(?P<four>v?)", text):
                birth, survival = (
                    frozenset(map(int, match[n] or "")) for n in ("birth", "survival")
                )
                neighbours = 4 if match["four"] else 8
                if (most := max(birth | survival, default=0)) > neighbours:
                    raise BadValueError(
                        "rule",
                        f"{quote(rule)} counts {most} neighbours, but a cell has {neighbours}",
                    )
                return cls(birth, survival, neighbours == 8)
        raise BadValueError(
            "rule",
            f"must be {', '.join(map(repr, _NAMED))}, or a two-state B/S rule such as "
            f"'B3/S23' or 'B13/S13V', not {quote(rule)}",
        )

    @property
    def is_linear(self) -> bool:
        """Whether a cell becomes the XOR of its neighbours, itself, both or neither."""
        return self._linear_terms() is not None

    @property
    def _neighbours(self) -> int:
        return 8 if self.moore else 4

    def _masks(self) -> LifeLike:
        birth, survival = (sum(1 << n for n in counts) for counts in (self.birth, self.survival))
        return LifeLike(birth, survival, self.moore)

    def _linear_terms(self) -> tuple[bool, bool] | None:
        """Whether the neighbours, and the cell itself, are terms of the XOR."""
        neighbours, itself = 1 in self.birth, 0 in self.survival
        counts = range(self._neighbours + 1)
        birth = frozenset(count for count in counts if neighbours and count % 2)
        survival = frozenset(counts) - birth if itself else birth
        return (neighbours, itself) if (self.birth, self.survival) == (birth, survival) else None

    def __str__(self) -> str:
        birth, survival = ("".join(map(str, sorted(s))) for s in (self.birth, self.survival))
        return f"B{birth}/S{survival}{'' if self.moore else 'V'}"

    def __repr__(self) -> str:
        return f"Rule.parse('{self}')"
