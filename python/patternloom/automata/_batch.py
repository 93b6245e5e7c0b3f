"""The arguments of a run: its grids, a rule for all or for each, the boundary and the steps."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadTypeError, BadValueError, Part, quote
from .._shared.objects import is_instance
from .._shared.records import Edge, LifeLike
from ._rules.rule import Record, Rule

BOUNDARIES = ("fixed", "wrap", "grow", "reflect")
#: The kernels' edge for each boundary. The plane is a torus so large that nothing meets itself.
EDGES: dict[str, Edge] = {"fixed": "dead", "wrap": "wrap", "grow": "wrap", "reflect": "reflect"}
#: For rules that must be stepped one generation at a time.
MAX_STEPS = 10**10
MAX_RULES = 1 << 24


class _Default(str):
    """A default that can be told from the same text given as an argument."""

    __slots__ = ()


#: The defaults of the functions, which yield to a pattern's own rule and boundary.
PARITY, FIXED, GROW = _Default("moore-parity"), _Default("fixed"), _Default("grow")


class Survey(NamedTuple):
    """A rule for each item of a batch."""

    #: The rules that differ, and the place among them of each item's, in the batch's shape.
    rules: list[Rule]
    which: NDArray[np.intp]

    @property
    def is_linear(self) -> bool:
        """Whether every rule is linear."""
        return all(rule.is_linear for rule in self.rules)

    @property
    def radius(self) -> int:
        """The greatest radius."""
        return max(rule.radius for rule in self.rules)

    @property
    def levels(self) -> int:
        """The most states."""
        return max(rule.levels for rule in self.rules)

    def groups(self, *, keeps_linear: bool) -> Iterator[tuple[Rule | Record, NDArray[np.intp]]]:
        """What can run in one call, with its items. Rules that only count share one record."""
        which, kinds = self.which.ravel(), dict[Any, int]()
        counts = [None if keeps_linear and r.is_linear else r._counts() for r in self.rules]
        keys = [(r.moore, r.levels) if c else r for r, c in zip(self.rules, counts, strict=True)]
        kind_of = np.array([kinds.setdefault(key, len(kinds)) for key in keys])[which]
        masks = np.array([each or (0, 0) for each in counts], np.uint16)
        order = np.argsort(kind_of, kind="stable")
        for key, items in zip(
            kinds, np.split(order, np.cumsum(np.bincount(kind_of))), strict=False
        ):
            if isinstance(key, Rule):
                yield key, items
            else:
                yield LifeLike(0, 0, key[0], None, key[1], masks[which[items]]), items


Rules = Rule | Survey


def check_rules(rule: Any, lead: tuple[int, ...]) -> Rules:
    """Check one rule, or an array of them that broadcasts with a batch's leading axes."""
    if (
        isinstance(rule, str | Rule)
        or not np.iterable(rule)
        or isinstance(rule, bytes | dict | set)
    ):
        if callable(rule):
            raise BadTypeError("rule", "is a function; make a rule of it with Rule.from_function")
        return Rule.parse(cast(str, rule))
    given, known = per_item(rule, object), dict[Any, int]()
    if not all(isinstance(each, str | Rule) for each in given.flat):
        raise BadTypeError("rule", f"must be a rule, or an array of rules, not {quote(rule)}")
    which = np.array([known.setdefault(each, len(known)) for each in given.flat], np.intp)
    shape = broadcast_rules(given.shape, lead)
    return Survey(list(map(Rule.parse, known)), np.broadcast_to(which.reshape(given.shape), shape))


def per_item(rule: Any, dtype: Any) -> NDArray[Any]:
    """The argument `rule` as an array. It may be any sequence."""
    given = rule if isinstance(rule, np.ndarray) else scalars.items("rule", rule, 1, MAX_RULES)
    if isinstance(given, np.ndarray) and not 1 <= given.size <= MAX_RULES:
        raise BadValueError("rule", f"must have 1 to {MAX_RULES:,} items, not {given.size:,}")
    return np.asarray(given, dtype)


def broadcast_rules(shape: tuple[int, ...], lead: tuple[int, ...]) -> tuple[int, ...]:
    """The leading axes of the result, for an array of rules and a batch."""
    try:
        both = np.broadcast_shapes(shape, lead)
    except ValueError:
        both = (0,)
    if 0 in both:
        problem = f"has the shape {shape}, which does not broadcast with the batch's {lead}"
        raise BadValueError("rule", problem)
    return both


def spread(name: str, cells: Grid, lead: tuple[int, ...], rank: int) -> Grid:
    """Repeat a batch of items of some rank, so that its leading axes are `lead`."""
    if cells.shape[:-rank] == lead:
        return cells
    out = arrays.allocate(name, (*lead, *cells.shape[-rank:]), np.uint8)
    out[...] = cells
    return out


def own_run(grid: Any, rule: Any, boundary: str) -> Any:
    """The argument `grid`, if it is a pattern that is to run just as it says; or else None."""
    is_own = rule is PARITY and boundary is FIXED and is_instance(grid, "automata.Pattern")
    return grid if is_own else None


def _items(grids: Any) -> Iterator[Any]:
    """Whatever nested lists hold, down to the arrays, patterns and rows."""
    if isinstance(grids, list | tuple) and grids and not np.isscalar(grids[0]):
        for each in grids:
            yield from _items(each)
    else:
        yield grids


def own_settings(grid: Any, rule: Any, boundary: str, *, runs_b0: bool = False) -> tuple[Any, str]:
    """A run's rule and boundary: those that were given, or else those of its pattern or patterns.

    With `runs_b0`, the caller lets a lone pattern that is shown in negative run itself.
    """
    if type(grid) is np.ndarray or not (rule is PARITY or isinstance(boundary, _Default)):
        return rule, boundary
    items = list(_items(grid))
    if not (patterns := [each for each in items if is_instance(each, "automata.Pattern")]):
        return rule, boundary

    def shared(name: str, values: set[Any]) -> Any:
        if len(values) > 1 or len(patterns) < len(items):
            raise BadValueError(name, f"must be given, since the items have not all one {name}")
        return values.pop()

    if rule is PARITY and not (runs_b0 and patterns[0] is grid):
        for each in patterns:
            is_negative = each.b0 == "golly" if each.bounds else (each.generation or 0) % 2
            if is_negative and each._rule()._shows_negative:
                raise BadValueError("a pattern", "that is shown in negative must be run alone")
    if rule is PARITY:
        rule = shared("rule", {each._rule() for each in patterns})
    if isinstance(boundary, _Default):
        boundary = shared("boundary", {each.boundary for each in patterns})
    return rule, boundary


def check_start(
    grid: ArrayLike, rule: Any, boundary: str, *, has_colours: bool = False, name: str = "grid"
) -> tuple[Grid, Rules, str]:
    """Check the grids, rules and boundary of a run. A pattern brings its own of the last two.

    With `has_colours`, a rule of two states may be given more, each of which is a plane.
    """
    rule, boundary = own_settings(grid, rule, boundary, runs_b0=True)
    if isinstance(rule, str | Rule):
        rules: Rules = Rule.parse(rule)
        levels = 256 if has_colours and rules.levels == 2 else rules.levels
        cells = arrays.grid(name, grid, levels, arrays.GRIDS, _hint(rules.levels))
    else:
        cells = arrays.grid(name, grid, 256, arrays.GRIDS)
        if isinstance(rules := check_rules(rule, cells.shape[:-2]), Survey):
            cells = spread(name, cells, rules.which.shape, 2)
            limits = np.array([each.levels for each in rules.rules])[rules.which]
            if cells.max() >= limits.min() and (cells.max(axis=(-2, -1)) >= limits).any():
                raise BadValueError(
                    name, "has an item with more states than its ", Argument("rule")
                )
    return cells, rules, check_boundary(boundary, rules)


def _hint(levels: int) -> tuple[Part, ...]:
    return ("; for several colours, use ornament",) if levels == 2 else ()


def check_boundary(boundary: str, rules: Rules) -> str:
    """Check a boundary, and that the plane is not asked to hold a rule that would fill it."""
    if (boundary := scalars.choice("boundary", boundary, BOUNDARIES)) == "grow":
        for rule in rules.rules if isinstance(rules, Survey) else [rules]:
            if rule._has_b0 and not rule._shows_negative:
                problem = f" {rule}, under which the empty plane comes alive"
                raise BadValueError("boundary", "'grow' cannot hold ", Argument("rule"), problem)
    return boundary


def check_steps(
    steps: Any, most: int | None = MAX_STEPS, name: str = "steps", least: int = 0
) -> int:
    """Check a number of generations, which may be a float such as 1e5 that is whole as written."""
    if isinstance(steps, float) and steps.is_integer():
        steps = int(Decimal(repr(float(steps))))
    return scalars.integer(name, steps, least, most)
