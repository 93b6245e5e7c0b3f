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

#: The start of a field that a spreadsheet would run as a formula.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")


def encode(records: Iterable[Iterable[object]]) -> bytes:
    """Encode records as CSV, with an apostrophe before text that would be taken for a formula."""
    file = io.StringIO()
    csv.writer(file).writerows(
        [f"'{f}" if isinstance(f, str) and _FORMULA.match(f) else f for f in record]
        for record in records
    )
    # Without the mark, Excel reads anything but ASCII as cp1252.
    text = file.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "backslashreplace")


def unescape_formula(field: str) -> str:
    """Remove the apostrophe with which `encode` guards a field that looks like a formula."""
    return field[1:] if field.startswith("'") and _FORMULA.match(field) else field


def encode_rows(table: Iterable[Mapping[str, Any]]) -> bytes:
    """Encode mappings as CSV, with a heading for every key that any of them has."""
    rows = [dict(_flatten(row)) for row in table]
    names = dict.fromkeys(name for row in rows for name in row)
    return encode([names, *(map(row.get, names) for row in rows)])


def _flatten(row: Mapping[str, Any]) -> Iterator[tuple[str, object]]:
    """A row's headings and values, with a column for each probability of a group."""
    for name, value in row.items():
        if isinstance(value, np.ndarray) and value.ndim == 1:
            yield from ((f"{name}_p{h}", chance) for h, chance in enumerate(value.tolist()))
        else:
            yield name, ",".join(map(str, value)) if isinstance(value, tuple) else value


def encode_table(table: "Sequence[Mapping[str, Any]] | PatchStatistics") -> bytes:
    """Encode a list of rows, or a `PatchStatistics`, as CSV."""
    if not isinstance(table, Sequence):
        columns = table._columns()
        values = (column.tolist() for column in columns.values())
        return encode([columns, *zip(*values, strict=True)])
    if not all(isinstance(row, Mapping) for row in table):
        raise BadValueError("thing", "is a table, so every row must map headings to values")
    return encode_rows(table)
