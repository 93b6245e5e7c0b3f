"""A photometer's readings of a screen."""

import re

import numpy as np

from ..._shared.arrays import Floats
from ..._shared.errors import FileFormatError, quote
from . import delimited
from .delimited import Row

_LUMINANCE = re.compile(r"(?i)^\W*(lum|cd|candela|nits?\b|fl\b)")


def read_rows(text: str) -> list[Row]:
    """Split text into rows, whose fields are parted by a delimiter or by spaces."""
    if delimiter := delimited.sniff_delimiter(text):
        return delimited.read_rows(text, delimiter)
    return [Row(number, line.split()) for number, line in enumerate(text.split("\n"), 1)]


def decode(rows: list[Row]) -> Floats:
    """Read pairs of a grey level and a luminance. Headings may put them in the other order."""
    table = list[Row]()
    for row in rows:
        # A title may hold a number, but a reading that went wrong has no more than one word.
        numbers = [delimited.parse_number(field) for field in row.fields if field]
        is_reading = any(n is not None for n in numbers) and numbers.count(None) <= 1
        if numbers and not row.fields[0].startswith("#") and (table or is_reading):
            table.append(row)
    if not table:
        raise FileFormatError("it has no row of a grey level and its luminance")
    fields = (pair for row in table for pair in enumerate(row.fields))
    columns = sorted({k for k, field in fields if delimited.parse_number(field) is not None})
    if len(columns) != 2:
        raise table[0].error("expected two numbers, a grey level and its luminance")
    above = [row.fields for row in rows[: rows.index(table[0])] if any(row.fields)]
    if above and len(above[-1]) == len(table[0].fields):
        is_light = [bool(_LUMINANCE.search(above[-1][k])) for k in columns if k < len(above[-1])]
        if is_light == [True, False] and above[-1][columns[1]]:
            columns.reverse()
    return np.array([[_number(row, column) for column in columns] for row in table])


def _number(row: Row, column: int) -> float:
    if (number := delimited.parse_number(field := row.get(column))) is None:
        raise row.error(f"{quote(field)} is not a number", column)
    return number
