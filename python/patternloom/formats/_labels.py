"""Finding the labels of rows and columns around a table of cells.

Labels that are numbers could be states too. They are taken as labels only if they count along
their side, and the table shows in some other way that they are not cells.
"""

import warnings
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from .._arrays import Grid
from .._errors import Advice, Argument
from .._remarks import remark
from . import _tables
from ._tables import Row

#: The state that a field stands for, if any.
Reader = Callable[[str], int | None]


class Sides(NamedTuple):
    """Which edges of a table are labels."""

    top: bool
    bottom: bool
    left: bool
    right: bool


def may_count(cells: Grid) -> bool:
    """A quick test, true of every full table that has numbers as labels."""
    for edge in (cells[0], cells[-1], cells[:, 0], cells[:, -1]):
        steps = np.diff(edge[:6].astype(int))[1:-1]
        if len(edge) > 2 and any((steps == step).all() for step in (1, -1)):
            parts = (edge, edge[1:], edge[:-1], edge[1:-1])
            if any(_counts(list(map(str, part.tolist()))) for part in parts):
                return True
    return False


def is_word(field: str, state: Reader) -> bool:
    """Whether a field could be neither a cell nor a slip for one."""
    return bool(field) and state(field) is None and _tables.number(field) is None


def _counts(fields: Sequence[str]) -> int:
    """The highest of some fields, if they count their places from 0 or 1, up or down; or else 0.

    A chart may show only every second, fifth or tenth number.
    """
    if not all(
        field.isascii() and field.isdigit() and len(field) < 10 for field in fields if field
    ):
        return 0
    shown = [(place, int(field)) for place, field in enumerate(fields) if field]
    most = max((number for _, number in shown), default=0)
    if len(shown) < 2 or (len(shown) < len(fields) and most < 4):
        return 0
    up = {number - place for place, number in shown}
    down = {number + place + 1 - len(fields) for place, number in shown}
    return most if up in ({0}, {1}) or down in ({0}, {1}) else 0


def _are_names(fields: Sequence[str], state: Reader) -> bool:
    """Whether some fields all differ and are mostly words, as O and X among letters are not."""
    words = sum(is_word(field, state) for field in fields)
    return all(fields) and len(set(fields)) == len(fields) > 1 and 3 * words > 2 * len(fields)


class _Table:
    """The least box about the fields that are not blank."""

    def __init__(self, rows: list[Row], state: Reader) -> None:
        used = [k for k, row in enumerate(rows) if any(row.fields)]
        self.rows, self.state = rows[used[0] : used[-1] + 1], state
        self.width = max(len(row.fields) for row in self.rows)
        columns = [k for k in range(self.width) if any(self.column(k, self.rows))]
        self.left, self.right = columns[0], columns[-1]

    @staticmethod
    def column(index: int, rows: Sequence[Row]) -> list[str]:
        return [row.fields[index] if index < len(row.fields) else "" for row in rows]

    def line(self, index: int, start: int, stop: int) -> list[str]:
        return (self.rows[index].fields + [""] * stop)[start:stop]

    def span(self, sides: Sides) -> tuple[list[Row], int, int]:
        """The rows within some sides, and where their cells start and stop."""
        rows = self.rows[sides.top : len(self.rows) - sides.bottom]
        is_labelled = sides.top or sides.bottom
        stop = self.right + 1 - sides.right if is_labelled or sides.right else self.width
        return rows, self.left + sides.left, stop

    def verdict(self, sides: Sides, has_corner: bool) -> str:
        """Whether these sides are labels: "yes", "no" or "perhaps"."""
        rows, start, stop = self.span(sides)
        if not rows or start >= stop:
            return "no"
        edges = [self.line(k, start, stop) for k, on in ((0, sides.top), (-1, sides.bottom)) if on]
        across = len(edges)
        edges += [
            self.column(k, rows)
            for k, on in ((self.left, sides.left), (self.right, sides.right))
            if on
        ]
        numbered = [edge for edge in edges if not _are_names(edge, self.state)]
        if not all(highest := list(map(_counts, numbered))):
            return "no"
        if across and len(edges) > across:
            column = self.left if sides.left else self.right
            corner = self.line(0 if sides.top else -1, column, column + 1)[0]
            has_corner = self.state(corner) is None
        if has_corner or not numbered:
            return "yes"
        fields = {field for row in rows for field in row.fields[start:stop]}
        most = max(self.state(field) or 0 for field in fields | {""})
        if min(highest) > max(most, 1) and min(map(len, numbered)) > 2:
            return "yes"
        # In a ramp or a table of sums, the next line has as many different states.
        inner = self.line(1, start, stop) if sides.top else self.column(start, rows)
        is_odd = len(numbered[0]) > 3 and len(set(inner)) < len(inner)
        return "perhaps" if is_odd and sum(sides) == 1 and (sides.top or sides.left) else "no"


def without_labels(
    rows: list[Row], heading: Row | None, labels: str, state: Reader, is_ours: bool
) -> list[Row]:
    """The cells of a table. `heading` is a row of words that was above it.

    A file that `is_ours` is just what `save` writes for some grid, so it is read whole.
    """
    first = rows[0]
    if len(first.fields) + 1 == len(rows[-1].fields) and _counts(first.fields):  # It has no corner.
        rows = [first._replace(fields=["", *first.fields]), *rows[1:]]
    table = _Table(rows, state)
    if labels != "auto":
        is_top = labels in ("columns", "both") and not _heads(heading, table)
        sides = Sides(is_top, False, labels in ("rows", "both"), False)
    else:
        sides = _detected(table, heading, is_ours)
    if not any(sides):
        return rows
    inner, start, stop = table.span(sides)
    if not (sides.top or sides.bottom):
        inner = rows
    return [Row(r.line, (r.fields + [""] * stop * sides.top)[start:stop], start) for r in inner]


def _heads(heading: Row | None, table: _Table) -> bool:
    """Whether a row of words has one for each column, but perhaps the first."""
    return heading is not None and sum(map(bool, heading.fields)) >= max(
        table.right - table.left, 2
    )


def _detected(table: _Table, heading: Row | None, is_ours: bool) -> Sides:
    # R and pandas name every column but that of the labels.
    named = 0 if heading is None else sum(map(bool, heading.fields))
    has_corner = _heads(heading, table) and named == table.right - table.left
    for sides in sorted((Sides(*on) for on in product((True, False), repeat=4)), key=sum)[:0:-1]:
        verdict = table.verdict(sides, has_corner and sides == (False, False, True, False))
        names = " and ".join(name for name, on in sides._asdict().items() if on)
        if verdict == "yes" and not is_ours:
            remark(f"Took the {names} of the table as labels (see ", Argument("labels"), ").")
            return sides
        if verdict != "no":
            choice = ("none", "columns", "rows", "both")[sides.top + 2 * sides.left]
            found = f"the {names} of the table counts as labels do, but is read as cells; give "
            other = Argument("labels", choice), " to leave it out, or "
            advice = Advice(
                found, *other * (choice != "none"), Argument("labels", "none"), " to keep it"
            )
            warnings.warn(advice, stacklevel=2)
            break
    return Sides(False, False, False, False)
