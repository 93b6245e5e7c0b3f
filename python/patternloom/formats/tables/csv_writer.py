"""Tables as CSV, for files and for the command line's output."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._shared.errors import BadValueError

if TYPE_CHECKING:
    from ...textures import PatchStatistics

#: A spreadsheet would run a field that begins so as a formula.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def encode(records: Iterable[Iterable[object]]) -> bytes:
    """CSV in which text stays text: an apostrophe guards what would be taken for a formula."""
    file = io.StringIO()
    csv.writer(file).writerows(
        [f"'{f}" if isinstance(f, str) and _FORMULA.match(f) else f for f in record]
        for record in records
    )
    # Without the mark, Excel reads anything but ASCII as cp1252.
    text = file.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")


def as_text(field: str) -> str:
    """What `encode` was given for a field."""
    return field[1:] if field.startswith("'") and _FORMULA.match(field) else field


def of_rows(table: Iterable[Mapping[str, Any]]) -> bytes:
    """With a heading for every name that any row has."""
    rows = [dict(_fields(row)) for row in table]
    names = dict.fromkeys(name for row in rows for name in row)
    return encode([names, *(map(row.get, names) for row in rows)])


def _fields(row: Mapping[str, Any]) -> Iterator[tuple[str, object]]:
    """The chances of a group get a column each."""
    for name, value in row.items():
        if isinstance(value, np.ndarray) and value.ndim == 1:
            yield from ((f"{name}_p{h}", chance) for h, chance in enumerate(value.tolist()))
        else:
            yield name, ",".join(map(str, value)) if isinstance(value, tuple) else value


def encode_table(table: "Sequence[Mapping[str, Any]] | PatchStatistics") -> bytes:
    """Rows, or the columns of what was measured in photographs."""
    if not isinstance(table, Sequence):
        columns = table._columns()
        values = (column.tolist() for column in columns.values())
        return encode([columns, *zip(*values, strict=True)])
    if not all(isinstance(row, Mapping) for row in table):
        raise BadValueError("thing", "is a table, so every row must map headings to values")
    return of_rows(table)
