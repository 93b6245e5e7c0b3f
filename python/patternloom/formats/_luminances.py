"""A photometer's readings of a screen."""

import numpy as np

from .._arrays import Floats
from .._errors import FileFormatError, quote
from . import _tables
from ._tables import Row


def in_text(text: str) -> list[Row]:
    """The rows of a table whose fields are parted by a mark or by spaces."""
    if delimiter := _tables.delimiter_of(text):
        return _tables.rows(text, delimiter)
    return [Row(number, line.split()) for number, line in enumerate(text.split("\n"), 1)]


def decode(rows: list[Row]) -> Floats:
    """Pairs of a grey level and a luminance. Words above the first are headings."""
    found = list[list[float]]()
    for row in rows:
        fields = row.fields[: max((k + 1 for k, f in enumerate(row.fields) if f), default=0)]
        numbers = [number for number in map(_tables.number, fields) if number is not None]
        if not fields or fields[0].startswith("#") or (len(numbers) < len(fields) and not found):
            continue
        if len(numbers) < len(fields):
            at = list(map(_tables.number, fields)).index(None)
            raise row.error(f"{quote(fields[at])} is not a number", at)
        if len(numbers) != 2:
            raise row.error("expected two numbers, a grey level and its luminance")
        found.append(numbers)
    if not found:
        raise FileFormatError("it has no row of a grey level and its luminance")
    return np.array(found)
