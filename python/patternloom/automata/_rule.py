"""Life-like rules, and the ways in which people spell them."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from .._shared import scalars
from .._shared.errors import BadValueError, quote
from .._shared.records import LifeLike
from . import _hensel

#: The named rules, by their names in lower case with nothing but letters and digits.
_NAMED = {
    "parity": "B13/S13V",
    "mooreparity": "B1357/S1357",
    **dict.fromkeys(["life", "conwayslife"], "B3/S23"),
    "highlife": "B36/S23",
    "seeds": "B2/S",
    **dict.fromkeys(["daynight", "dayandnight"], "B3678/S34678"),
    "lifewithoutdeath": "B3/S012345678",
    "replicator": "B1357/S1357",
    "2x2": "B36/S125",
    "34life": "B34/S34",
    "diamoeba": "B35678/S5678",
    "maze": "B3/S12345",
    "coral": "B3/S45678",
    "morley": "B368/S245",
    "anneal": "B4678/S35678",
    "tlife": "B3/S2-i34q",
}
NAMES = ("moore-parity", *(name for name in _NAMED if name != "mooreparity"))
_TERM = "([0-9])(-?)([aceijknqrtwyz]*)"
_TERMS = "(?:[0-9](?:-?[aceijknqrtwyz]+)?)*"
_SPELLINGS = [
    rf"b(?P<birth>{_TERMS})[/_]?(?:s(?P<survival>{_TERMS}))?",
    rf"s(?P<survival>{_TERMS})[/_]?b(?P<birth>{_TERMS})",
    rf"(?P<survival>{_TERMS})/(?P<birth>{_TERMS})",
]


@dataclass(frozen=True, repr=False)
class Rule:
    """A two-state rule: a cell's fate depends on how many neighbours are alive, or on which.

    Wherever a rule is wanted, its name or spelling does as well.

    Attributes
    ----------
    birth, survival : frozenset of int
        The counts at which a dead cell comes alive, and at which a live cell stays alive.
    moore : bool
        True for eight neighbours, False for von Neumann's four.
    arrangements : frozenset of str
        For a rule in Hensel's notation, the further cases in which a cell is born or survives, at
        counts where it does not always. ``"S4q"`` is survival with four neighbours arranged as q.

    Examples
    --------
    >>> pl.automata.Rule.parse("23/3")
    Rule.parse('B3/S23')
    """

    birth: frozenset[int]
    survival: frozenset[int]
    moore: bool = True
    arrangements: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        object.__setattr__(self, "moore", scalars.flag("moore", self.moore))
        for name in ("birth", "survival"):
            counts = scalars.items(name, getattr(self, name), 0, 9)
            checked = (scalars.integer(name, count, 0, self._neighbours) for count in counts)
            object.__setattr__(self, name, frozenset(checked))
        given = set(map(_check_case, scalars.items("arrangements", self.arrangements, 0, 200)))
        if given and not self.moore:
            raise BadValueError("arrangements", "need eight neighbours")
        for name, count in product(("birth", "survival"), range(1, 8)):
            cases = {f"{name[0].upper()}{count}{letter}" for letter in _hensel.letters(count)}
            if cases <= given or count in getattr(self, name):
                object.__setattr__(self, name, getattr(self, name) | {count})
                given -= cases
        object.__setattr__(self, "arrangements", frozenset(given))

    @classmethod
    def parse(cls, rule: "str | Rule") -> "Rule":
        """Read a rule from its name or its spelling.

        Parameters
        ----------
        rule : str or Rule
            ``"parity"``, ``"moore-parity"``, a common name such as ``"Life"``, ``"HighLife"``,
            ``"Seeds"`` or ``"Day & Night"``, or a B/S string. ``B3/S23``, ``b3s23``,
            ``S23/B3`` and ``23/3`` are one rule. A final ``V`` means four neighbours.
            Counts may have Hensel's letters, as in ``B3/S2-i34q``.

        Returns
        -------
        Rule
            The rule that the text describes. A `Rule` is returned as it is.
        """
        if isinstance(rule, Rule):
            return rule
        text = "".join(scalars.instance("rule", rule, str).lower().split())
        text = _NAMED.get(re.sub("[-_&'’]", "", text), text).lower()
        for spelling in _SPELLINGS:
            if match := re.fullmatch(spelling + "(?P<four>v?)", text):
                return cls._from_terms(
                    rule, match["birth"], match["survival"] or "", not match["four"]
                )
        raise BadValueError(
            "rule",
            "must be a name such as 'parity', 'moore-parity', 'life' or 'highlife', or a two-state "
            f"B/S rule such as 'B3/S23' or 'B13/S13V', not {quote(rule)}",
        )

    @classmethod
    def _from_terms(cls, text: str, birth: str, survival: str, moore: bool) -> "Rule":
        counts: dict[str, set[int]] = {"B": set(), "S": set()}
        cases: set[str] = set()
        for kind, terms in (("B", birth), ("S", survival)):
            for digit, minus, given in re.findall(_TERM, terms):
                count, neighbours = int(digit), 8 if moore else 4
                if count > neighbours:
                    problem = f"counts {count} neighbours, but a cell has {neighbours}"
                    raise BadValueError("rule", f"{quote(text)} {problem}")
                known = set(_hensel.letters(count) * moore)
                if unknown := set(given) - known:
                    problem = f"has {count}{min(unknown)}, which is no arrangement"
                    raise BadValueError("rule", f"{quote(text)} {problem}")
                counts[kind] |= set() if given else {count}
                cases |= {kind + digit + c for c in (known - set(given) if minus else given)}
        return cls(frozenset(counts["B"]), frozenset(counts["S"]), moore, frozenset(cases))

    @property
    def is_linear(self) -> bool:
        """Whether the rule makes a cell the XOR of its neighbours, itself, both or neither."""
        return self._linear_terms() is not None

    @property
    def _neighbours(self) -> int:
        return 8 if self.moore else 4

    def _record(self) -> LifeLike:
        birth, survival = (sum(1 << n for n in counts) for counts in (self.birth, self.survival))
        return LifeLike(
            birth, survival, self.moore, _fate_table(self) if self.arrangements else None
        )

    def _linear_terms(self) -> tuple[bool, bool] | None:
        """Whether the neighbours, and the cell itself, are terms of the XOR; None if not linear."""
        neighbours, itself = 1 in self.birth, 0 in self.survival
        counts = range(self._neighbours + 1)
        birth = frozenset(count for count in counts if neighbours and count % 2)
        survival = frozenset(counts) - birth if itself else birth
        is_xor = (self.birth, self.survival) == (birth, survival) and not self.arrangements
        return (neighbours, itself) if is_xor else None

    def __str__(self) -> str:
        birth, survival = self._format("B", self.birth), self._format("S", self.survival)
        return f"B{birth}/S{survival}{'' if self.moore else 'V'}"

    def _format(self, kind: str, counts: frozenset[int]) -> str:
        """Write each count with its letters, or else those that it lacks, whichever is shorter."""
        text = ""
        for count in range(9):
            known = _hensel.letters(count)
            own = "".join(c for c in known if f"{kind}{count}{c}" in self.arrangements)
            others = "-" + "".join(c for c in known if c not in own)
            text += f"{count}{min(own, others, key=len)}" * bool(own or count in counts)
        return text

    def __repr__(self) -> str:
        return f"Rule.parse('{self}')"


def _check_case(case: object) -> str:
    found = re.fullmatch("[BS]([1-7])(.)", case) if isinstance(case, str) else None
    if not found or found[2] not in _hensel.letters(int(found[1])):
        raise BadValueError("arrangements", f"must be like 'B2a' or 'S4q', not {quote(case)}")
    return found[0]


@lru_cache(64)
def _fate_table(rule: Rule) -> bytes:
    """The next state of each block of nine, whose middle is bit 4."""

    def lives(block: int) -> bool:
        kind, counts = ("S", rule.survival) if block & 16 else ("B", rule.birth)
        name = _hensel.names()[block & ~16]
        return int(name[0]) in counts or kind + name in rule.arrangements

    return bytes(map(lives, range(512)))
