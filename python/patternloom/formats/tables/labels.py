"""Finding the labels of rows and columns around a table of cells.

Labels that are numbers could be states too. They are taken as labels only if the table shows in
some other way that they are not cells.
"""

import re
import warnings
from collections.abc import Callable, Sequence
from itertools import compress, count, pairwise, product
from typing import NamedTuple

import numpy as np

from ..._shared.arrays import Grid
from ..._shared.errors import Argument, ArgumentWarning
from ..._shared.log import log
from . import delimited
from .delimited import Row, column

#: A function from a field to the state that it stands for, if any.
StateParser = Callable[[str], int | None]

_NUMERAL = re.compile(r"([0-9]{1,9})(?:\.0?)?")
#: The headings that may stand over a column of labels.
_CORNER = re.compile(r"|rows?|id|index|idx|no\.?|nr\.?|line|pick|round|unnamed: 0", re.IGNORECASE)


class Sides(NamedTuple):
    """Which edges of a table are labels."""

    top: bool = False
    bottom: bool = False
    left: bool = False
    right: bool = False


#: Every choice of labelled sides, those with the most sides first.
_ALL_SIDES = sorted((Sides(*on) for on in product((True, False), repeat=4)), key=sum)[:0:-1]


def may_have_numbering(cells: Grid) -> bool:
    """A quick test of a grid's edges, true of every full table that has numbers as labels."""
    for edge in (cells[0], cells[-1], cells[:, 0], cells[:, -1]):
        steps = np.diff(edge[:6].astype(int))[1:-1]
        if len(edge) > 1 and any((steps == step).all() for step in (1, -1)):
            parts = (edge, edge[1:], edge[:-1], edge[1:-1])
            if any(highest_ordinal(list(map(str, part.tolist()))) for part in parts):
                return True
    return False


def is_word(field: str, state: StateParser) -> bool:
    """Whether a field could be neither a number nor some cells."""
    return (
        state(field) is None
        and delimited.parse_number(field) is None
        and any(state(symbol) is None for symbol in field)
    )


def highest_ordinal(fields: Sequence[str]) -> int:
    """The highest of some fields, if they number their own positions; or else 0.

    They go up from 0 or 1, or down to 1. A chart may show only every second, fifth or tenth.
    """
    found = [(place, _NUMERAL.fullmatch(field)) for place, field in enumerate(fields) if field]
    shown = [(place, int(numeral[1])) for place, numeral in found if numeral]
    most = max((number for _, number in shown), default=0)
    is_lone = len(shown) == 1 and most in (5, 10) and len(fields) < 2 * most  # It has no second.
    if len(shown) < max(len(found), 2 - is_lone) or (len(shown) < len(fields) and most < 4):
        return 0
    up = {number - place for place, number in shown}
    down = {number + place for place, number in shown}
    return most if up in ({0}, {1}) or down == {len(fields)} else 0


def _increases(fields: Sequence[str]) -> bool:
    numbers = [int(numeral[1]) for field in fields if (numeral := _NUMERAL.fullmatch(field))]
    return len(numbers) == len(fields) > 1 and all(a < b for a, b in pairwise(numbers))


def _merge_opposite_sides(edges: list[list[str]]) -> list[str] | None:
    """Merge the labels of opposite sides; None unless they agree wherever both have one."""
    if len(edges) == 1:
        return edges[0] if any(edges[0]) else None
    pairs = list(zip(*edges, strict=True)) if all(map(any, edges)) else []
    is_consistent = pairs and not any(one and other and one != other for one, other in pairs)
    return [one or other for one, other in pairs] if is_consistent else None


class _Table:
    """The least box about the fields that are not blank, and any row of words above it."""

    def __init__(self, rows: list[Row], heading: Row | None, state: StateParser) -> None:
        used = [k for k, row in enumerate(rows) if any(row.fields)]
        self.rows, self.state = rows[used[0] : used[-1] + 1], state
        self.width = max(len(row.fields) for row in self.rows)
        columns = set().union(*(compress(count(), row.fields) for row in self.rows))
        self.left, self.right = min(columns), max(columns)

        names = heading.fields[self.left : self.right + 1] if heading else []
        # R leaves out the corner, and a title of as many words must not be taken for that.
        is_numbered = names and all(re.fullmatch(r"\w+[0-9]", name) for name in names)
        if is_numbered and len(names) == self.right - self.left:
            names = ["", *names]
        self.names = names if len(names) > self.right - self.left > 0 and all(names[1:]) else []

    def line(self, index: int, start: int, stop: int) -> list[str]:
        return (self.rows[index].fields + [""] * stop)[start:stop]

    def span(self, sides: Sides) -> tuple[list[Row], int, int]:
        """The rows within some sides, and where their cells start and stop."""
        rows = self.rows[sides.top : len(self.rows) - sides.bottom]
        is_bounded = sides.top or sides.bottom or sides.right
        return (
            rows,
            self.left + sides.left,
            self.right + 1 - sides.right if is_bounded else self.width,
        )

    def _are_names(self, fields: Sequence[str]) -> bool:
        """Whether some fields all differ and are mostly words, as O and X among letters are not."""
        are_distinct = all(fields) and len(set(fields)) == len(fields) > 1
        return are_distinct and 3 * sum(is_word(f, self.state) for f in fields) > 2 * len(fields)

    def _has_corners(self, sides: Sides) -> bool:
        """Whether no cell is where the labels of rows meet those of columns."""
        if self.names and sides == Sides(left=True):
            return _CORNER.fullmatch(self.names[0]) is not None
        lines = [0] * sides.top + [-1] * sides.bottom
        columns = [self.left] * sides.left + [self.right] * sides.right
        corners = [self.line(line, k, k + 1)[0] for line, k in product(lines, columns)]
        return bool(corners) and all(self.state(corner) is None for corner in corners)

    def verdict(self, sides: Sides) -> str:
        """Whether some sides of the table are labels: "yes", "no" or "perhaps"."""
        rows, start, stop = self.span(sides)
        if not rows or start >= stop or (self.names and (sides.top or sides.right)):
            return "no"
        across = [self.line(k, start, stop) for k in [0] * sides.top + [-1] * sides.bottom]
        down = [column(rows, k) for k in [self.left] * sides.left + [self.right] * sides.right]
        axes = [_merge_opposite_sides(edges) or [] for edges in (across, down) if edges]
        numbered = [axis for axis in axes if not self._are_names(axis)]
        highest, has_corners = list(map(highest_ordinal, numbered)), self._has_corners(sides)
        if all(highest) and (has_corners or not numbered):
            return "yes"
        is_frame = (
            has_corners and not (sides.bottom or sides.right) and all(map(_increases, numbered))
        )
        if not (all(highest) or is_frame):
            return "no"

        fields = {field for row in rows for field in row.fields[start:stop]} - {""}
        has_numbers = any(delimited.parse_number(field) is not None for field in fields)
        states = {self.state(field) or 0 for field in fields}
        if is_frame:  # Any that rise will do, unless the corner could be a blank of a sparse chart.
            return "yes" if self.names or 0 in states or not has_numbers else "no"
        if fields and not has_numbers:
            return "yes"
        if 0 not in states and any(sum(map(bool, axis)) < 2 for axis in numbered):
            return "perhaps"  # A lone number may be a state in a sparse chart.
        # The highest label must be well above every state. Over a binary grid, 0, 1, 2 is enough.
        most, is_usual = max(states | {1}), not (sides.bottom or sides.right)
        margin = 1 if most == 1 and is_usual and not self.names else 2
        if min(highest) >= most + margin and min(map(len, numbered)) > 2:
            return "yes"
        # In a ramp or a table of sums, the next line has as many different states.
        inner = self.line(1, start, stop) if sides.top else column(rows, start)
        is_odd = len(numbered[0]) > 3 and len(set(inner)) < len(inner)
        return "perhaps" if is_odd and is_usual and sum(sides) == 1 else "no"


def strip_labels(
    rows: list[Row], heading: Row | None, labels: str, state: StateParser, is_ours: bool
) -> list[Row]:
    """Remove the labels around a table's cells. `heading` is a row of words that was above it.

    A file that `is_ours` is just what `save` writes for some grid, so it is read whole.
    """
    width = max(len(row.fields) for row in rows)
    padded = rows.copy()
    for end in (0, -1):  # Between spaces, a blank corner cannot be seen.
        if len(rows[end].fields) + 1 == width and highest_ordinal(rows[end].fields):
            padded[end] = rows[end]._replace(fields=["", *rows[end].fields])
    table = _Table(padded, heading, state)
    if labels == "auto":
        sides = _detect_labels(table, is_ours)
    else:
        is_top = labels in ("columns", "both") and not table.names
        sides = Sides(top=is_top, left=labels in ("rows", "both"))
    if not any(sides):
        return rows
    inner, start, stop = table.span(sides)
    if not (sides.top or sides.bottom):
        inner = rows
    return [Row(r.line, (r.fields + [""] * stop * sides.top)[start:stop], start) for r in inner]


def _detect_labels(table: _Table, is_ours: bool) -> Sides:
    for sides in _ALL_SIDES:
        verdict = table.verdict(sides)
        names = " and ".join(name for name, on in sides._asdict().items() if on)
        if verdict == "yes" and not is_ours:
            log.info("Took the %s of the table as labels (see %s).", names, Argument("labels"))
            return sides
        if verdict != "no":
            choice = ("none", "columns", "rows", "both")[sides.top + 2 * sides.left]
            found = f"the {names} of the table counts as labels do, but is read as cells; give "
            drop = (Argument("labels", choice), " to leave it out, or ") * (choice != "none")
            warning = ArgumentWarning(found, *drop, Argument("labels", "none"), " to keep it")
            warnings.warn(warning, stacklevel=2)
            break
    return Sides()
