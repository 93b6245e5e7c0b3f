"""`Rule`, and the kinds of rule that are not given by counts of the nearest neighbours."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from ..._render.palettes import as_hex, colours
from ..._shared import scalars
from ..._shared.arrays import Grid
from ..._shared.errors import BadValueError, quote
from ..._shared.objects import cached_property
from ..._shared.records import DecisionTree, LargerRule, LifeLike, LinearRule
from . import hensel, spelling, trees

#: What a kernel is given for a rule.
Record = LifeLike | LargerRule | DecisionTree
_BLOCKS = np.arange(512)[:, None] >> np.arange(9) & 1
_WIREWORLD_COLOURS = ("#14213d", "#ffffff", "#45b3c0", "#d98e4a")


@dataclass(frozen=True, repr=False)
class Rule:
    """The rule of an automaton on the square grid.

    Wherever a rule is wanted, its name or spelling does as well. The constructor makes a rule that
    counts a cell's nearest neighbours. `parse`, `from_function` and `load_rule` make the other
    kinds too, for which only `levels` of these attributes has a meaning.

    Attributes
    ----------
    birth, survival : frozenset of int
        The counts at which a dead cell comes alive, and at which a live cell stays alive.
    moore : bool
        True for eight neighbours, False for von Neumann's four.
    arrangements : frozenset of str
        For a rule in Hensel's notation, the further cases in which a cell is born or survives, at
        counts where it does not always. ``"S4q"`` is survival with four neighbours arranged as q.
    hexagonal : bool
        Whether the north-east and south-west of the eight neighbours are left out.
    levels : int
        The number of states. With over two it is a Generations rule: a cell that does not survive
        goes through the states from 2 up before it is dead, and only state 1 counts as a neighbour.

    Examples
    --------
    >>> pl.automata.Rule.parse("23/3"), pl.automata.Rule.parse("Brian's Brain").levels
    (Rule.parse('B3/S23'), 3)
    """

    birth: frozenset[int]
    survival: frozenset[int]
    moore: bool = True
    arrangements: frozenset[str] = frozenset()
    hexagonal: bool = False
    levels: int = 2

    def __post_init__(self) -> None:
        own = vars(self)
        own["moore"] = scalars.flag("moore", self.moore)
        own["hexagonal"] = scalars.flag("hexagonal", self.hexagonal)
        own["levels"] = scalars.integer("levels", self.levels, 2, 256)
        most = 6 if self.hexagonal else 8 if self.moore else 4
        for name in ("birth", "survival"):
            counts = scalars.items(name, own[name], 0, 9)
            own[name] = frozenset([scalars.integer(name, count, 0, most) for count in counts])
        given = set(map(_check_case, scalars.items("arrangements", self.arrangements, 0, 200)))
        if self.hexagonal and not self.moore:
            raise BadValueError("hexagonal", "takes six of the eight neighbours")
        if given and most < 8:
            raise BadValueError("arrangements", "need eight neighbours")
        for name, count in product(("birth", "survival"), range(1, 8) if given else ()):
            cases = {f"{name[0].upper()}{count}{letter}" for letter in hensel.letters(count)}
            if cases <= given or count in own[name]:
                own[name] |= {count}
                given -= cases
        own["arrangements"] = frozenset(given)

    @classmethod
    def parse(cls, rule: "str | Rule") -> "Rule":
        """Read a rule from its name, or from its spelling in Golly.

        Parameters
        ----------
        rule : str or Rule
            ``"parity"``, ``"moore-parity"``, or a name such as ``"Life"``, ``"Day & Night"``,
            ``"Brian's Brain"``, ``"Bosco"`` or ``"WireWorld"``. Or a B/S rule: ``B3/S23``,
            ``b3s23``, ``S23/B3`` and ``23/3`` are one. A final ``V`` means four neighbours, and
            ``H`` six. Counts may have Hensel's letters, as in ``B3/S2-i34q``. Or a Generations
            rule, as in ``345/2/4``; a ``MAP`` rule; or Larger than Life, as in
            ``R5,C0,M1,S34..58,B34..45,NM``.

        Returns
        -------
        Rule
            The rule that the text describes. A `Rule` is returned as it is.
        """
        return rule if isinstance(rule, Rule) else _parse(scalars.instance("rule", rule, str))

    @classmethod
    def from_function(
        cls, function: Callable[[Grid], Any], *, levels: int = 2, neighbourhood: str = "moore"
    ) -> "Rule":
        """Make a rule of a Python function, by calling it once for every neighbourhood.

        Parameters
        ----------
        function : callable
            It takes the 3×3 array of states about a cell, and returns the cell's next state.
        levels : int
            The number of states: up to 5 for eight neighbours, 8 for six, and 18 for four.
        neighbourhood : {"moore", "hexagonal", "von-neumann"}
            The cells that count. The others are 0 in the array.

        Returns
        -------
        Rule
            It runs at the speed of any other, and never calls the function again.

        Examples
        --------
        >>> def cyclic(block):
        ...     following = (block[1, 1] + 1) % 3
        ...     return following if (block == following).sum() > 2 else block[1, 1]
        >>> rule = pl.automata.Rule.from_function(cyclic, levels=3)
        >>> pl.automata.evolve([[1, 1], [1, 0]], 1, rule=rule, boundary="wrap").tolist()
        [[1, 1], [1, 1]]
        """
        scalars.function("function", function)
        shape = scalars.choice("neighbourhood", neighbourhood, spelling.NEIGHBOURHOODS)
        levels = scalars.integer("levels", levels, 2, 256)
        tree = trees.tabulate(function, spelling.NEIGHBOURHOODS[shape], levels)
        if levels == 2:
            return _MapRule(spelling.map_code(_fates_of(tree)), 2)
        return TableRule(getattr(function, "__name__", "function").strip("<>"), levels, tree, None)

    @property
    def is_linear(self) -> bool:
        """Whether a cell becomes the XOR of its 4 or 8 neighbours, itself, both or neither."""
        return self._linear_terms is not None

    @property
    def radius(self) -> int:
        """How many cells away the farthest neighbour is."""
        return 1

    @property
    def palette(self) -> tuple[str, ...] | None:
        """A colour for each state, if there are more than two. Dying cells fade into the ground."""
        if self.levels == 2:
            return None
        ground, *fading = map(as_hex, colours("ember", self.levels + 1))
        return ground, *fading[:0:-1]

    def _counts(self) -> tuple[int, int] | None:
        """The counts for birth and for survival as bits, if they are all that the rule needs."""
        if self.arrangements or self.hexagonal or type(self) is not Rule:
            return None
        return sum(1 << n for n in self.birth), sum(1 << n for n in self.survival)

    @cached_property
    def _record(self) -> Record:
        if counts := self._counts():
            return LifeLike(*counts, self.moore, None, self.levels)

        def lives(block: int) -> bool:
            kind, counts = ("S", self.survival) if block & 16 else ("B", self.birth)
            name = hensel.names()[block & (0b110_101_011 if self.hexagonal else ~16)]
            return int(name[0]) in counts or kind + name in self.arrangements

        return LifeLike(0, 0, True, bytes(map(lives, range(512))), self.levels)

    @cached_property
    def _linear_terms(self) -> tuple[LinearRule, bool] | None:
        """The rule as a sum, and whether the neighbours are in that; or None if it is none."""
        if self.levels > 2 or not (counts := self._counts()):
            return None
        neighbours, itself = 1 in self.birth, 0 in self.survival
        every = 0x1FF if self.moore else 0x1F
        birth = 0xAA & every * neighbours
        is_sum = counts == (birth, birth ^ every * itself)
        return (LinearRule(self.moore, itself), neighbours) if is_sum else None

    def _uniform_fates(self) -> tuple[int, int]:
        """What becomes of a plane of nothing but state 0, and of one of nothing but state 1."""
        record = self._record
        assert isinstance(record, LifeLike)
        if record.fates:
            return record.fates[0], record.fates[511]
        return record.birth & 1, record.survival >> (8 if record.moore else 4)

    @cached_property
    def _has_b0(self) -> bool:
        """Whether a dead cell with only dead neighbours is born."""
        return bool(self._uniform_fates()[0])

    @cached_property
    def _shows_negative(self) -> bool:
        """Whether Golly hides a live background, as it does only for two states and radius 1."""
        return self._has_b0 and self.levels == 2 and isinstance(self._record, LifeLike)

    @cached_property
    def _fits_tiles(self) -> bool:
        """Whether the kernel for the sparse plane can run it."""
        return self.levels == 2 and isinstance(self._record, LifeLike) and not self._has_b0

    def __str__(self) -> str:
        birth, survival = self._format("B", self.birth), self._format("S", self.survival)
        shape = "H" if self.hexagonal else "" if self.moore else "V"
        if self.levels > 2:
            return f"{survival}/{birth}/{self.levels}{shape}"
        return f"B{birth}/S{survival}{shape}"

    def _format(self, kind: str, counts: frozenset[int]) -> str:
        """Write each count with its letters, or else those that it lacks, whichever is shorter."""
        text = ""
        for count in range(9):
            known = hensel.letters(count)
            own = "".join(c for c in known if f"{kind}{count}{c}" in self.arrangements)
            others = "-" + "".join(c for c in known if c not in own)
            text += f"{count}{min(own, others, key=len)}" * bool(own or count in counts)
        return text

    def __repr__(self) -> str:
        return f"Rule.parse('{self}')"

    def __reduce__(self) -> tuple[Any, ...]:
        return Rule.parse, (str(self),)


class _OtherRule(Rule):
    """The base of rules that counts do not describe. Two are equal if their keys are."""

    def __init__(self, levels: int, **own: object) -> None:
        super().__init__(frozenset(), frozenset(), levels=levels)
        vars(self).update(own)

    def _key(self) -> object:
        return str(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _OtherRule) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())


class _MapRule(_OtherRule):
    """Any rule on a block of nine cells that are alive or not, as a table of bits in Base64."""

    _code: str

    def __init__(self, code: str, levels: int) -> None:
        fates = spelling.map_fates(code)
        super().__init__(levels, _code=code, _record=LifeLike(0, 0, True, fates, levels))

    def __str__(self) -> str:
        return f"MAP{self._code}" + f"/{self.levels}" * (self.levels > 2)


class _LargerRule(_OtherRule):
    """Larger than Life: ranges of counts in a wide square, diamond or disc."""

    _record: LargerRule
    _text: str

    def __init__(
        self, radius: int, birth: range, survival: range, middle: bool, shape: str, levels: int
    ) -> None:
        # The kernel always counts the middle cell, which is dead for a birth and else alive.
        kept = survival.start + (not middle), survival.stop - middle
        heights = spelling.column_heights(radius, shape)
        limits = f"S{survival.start}..{survival.stop - 1},B{birth.start}..{birth.stop - 1}"
        super().__init__(
            levels,
            _record=LargerRule(heights, (birth.start, birth.stop - 1), kept, levels),
            _text=f"R{radius},C{levels * (levels > 2)},M{middle:d},{limits},N{shape}",
        )

    @property
    def radius(self) -> int:
        return len(self._record.heights) // 2

    def _uniform_fates(self) -> tuple[int, int]:
        heights, birth, (low, high), _ = self._record
        return int(birth[0] == 0), int(low <= sum(2 * h + 1 for h in heights) <= high)

    def __str__(self) -> str:
        return self._text


class TableRule(_OtherRule):
    """A rule of any number of states that is given case by case, and run as a decision tree."""

    _name: str
    _tree: DecisionTree
    _colours: tuple[str, ...] | None

    def __init__(
        self, name: str, levels: int, tree: DecisionTree, palette: tuple[str, ...] | None
    ) -> None:
        record = LifeLike(0, 0, True, _fates_of(tree)) if levels == 2 else tree
        super().__init__(levels, _name=name, _tree=tree, _colours=palette, _record=record)

    @property
    def palette(self) -> tuple[str, ...] | None:
        if self._colours or self.levels == 2:
            return self._colours
        return tuple(map(as_hex, colours("tiles" if self.levels <= 12 else "ember", self.levels)))

    def _uniform_fates(self) -> tuple[int, int]:
        dead, live = trees.outcomes(self._tree, _BLOCKS[[0, 511]]).tolist()
        return dead, live

    def _key(self) -> object:
        offsets, nodes, root = self._tree
        return self._name, self.levels, offsets.tobytes(), nodes.tobytes(), root

    def _warn_unless_built_in(self) -> None:
        """Warn that a pattern file holds only this rule's name."""
        if self._name.lower() != "wireworld":
            problem = f"the file only names the rule {self._name}; give that rule again to run it"
            warnings.warn(problem, stacklevel=4)

    def __str__(self) -> str:
        return self._name

    def __repr__(self) -> str:
        return f"<Rule {self._name}, of {self.levels} states>"

    def __reduce__(self) -> tuple[Any, ...]:
        return TableRule, (self._name, self.levels, self._tree, self._colours)


def _fates_of(tree: DecisionTree) -> bytes:
    """The next state of each block of nine, under a tree of two states."""
    return trees.outcomes(tree, _BLOCKS).astype(np.uint8).tobytes()


@lru_cache(1024)
def _parse(text: str) -> Rule:
    kind, arguments = spelling.parse(text)
    if kind == "wireworld":
        return TableRule("WireWorld", 4, trees.wireworld(), _WIREWORLD_COLOURS)
    rule: Rule = {"counts": Rule, "map": _MapRule, "larger": _LargerRule}[kind](*arguments)
    return rule


def _check_case(case: object) -> str:
    found = isinstance(case, str) and len(case) == 3 and case[0] in "BS" and case[1] in "1234567"
    if not found or str(case)[2] not in hensel.letters(int(str(case)[1])):
        raise BadValueError("arrangements", f"must be like 'B2a' or 'S4q', not {quote(case)}")
    return str(case)
