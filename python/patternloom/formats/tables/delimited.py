"""Delimited text, as spreadsheets of any country save it."""

import csv
import io
import re
from typing import NamedTuple

from ..._shared.errors import FileFormatError, Part

_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:[eE][+-]?[0-9]{1,2})?")
#: The missing fields that any table may have at the ends of its rows.
_MAX_PADDING = 1 << 22


class Row(NamedTuple):
    """The fields of one record, without the spaces about them."""

    line: int
    fields: list[str]
    #: How many labels were taken from before the fields.
    skipped: int = 0

    def get(self, index: int) -> str:
        """The field at an index, or a blank if the row is too short."""
        return self.fields[index] if index < len(self.fields) else ""

    def error(self, problem: str, index: int | None = None, *remedy: Part) -> FileFormatError:
        """An error that gives this row's line, and perhaps the column of one of its fields."""
        column = "" if index is None else f", column {self.skipped + index + 1}"
        return FileFormatError(f"line {self.line}{column}: {problem}", *remedy)


def column(rows: list[Row], index: int) -> list[str]:
    """The field at an index in each row."""
    return [fields[index] if index < len(fields) else "" for _, fields, _ in rows]


def require_even_rows(rows: list[Row]) -> None:
    """Refuse a table that would be vastly larger than its file once its rows were filled out."""
    longest = max(rows, key=lambda row: len(row.fields), default=Row(0, []))
    if len(rows) * len(longest.fields) > _MAX_PADDING + 4 * sum(len(row.fields) for row in rows):
        raise longest.error(f"the row has {len(longest.fields):,} fields, far more than the others")


def sniff_delimiter(text: str) -> str | None:
    """Detect a table's delimiter. Commas are the last choice, since they may be decimal points."""
    if declared := re.match(r'"?sep=(.)', text, re.IGNORECASE):
        return declared[1]
    bare = re.sub(r'"[^"]*"', "x", text).split("\n")
    # The end of the file is looked at, because a title above the table may hold anything.
    last = [line.strip(" \t") for line in bare if line.strip(" \t,;")][-3:]
    for mark in "\t;,":
        if 2 * sum(mark in line for line in last) > len(last):
            return mark
    has_fields = [mark for mark in ";," if last and mark in last[-1]]
    return has_fields[0] if has_fields else "\t" if re.search(r"\t\S", "\n".join(bare)) else None


def read_rows(text: str, delimiter: str) -> list[Row]:
    """Split delimited text into rows. A blank line is a row with no fields."""
    try:
        # A quote that is never closed would swallow the last line, which is ours.
        source = io.StringIO(f"{text.removesuffix(chr(10))}\nend")
        reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
        found = [Row(reader.line_num, [field.strip() for field in fields]) for fields in reader]
    except (csv.Error, ValueError) as error:
        raise FileFormatError(f"the table is damaged ({error})") from None
    if found.pop().fields != ["end"]:
        raise FileFormatError(f"line {found[-1].line + 1 if found else 1}: a quote is never closed")
    return found[1:] if re.match(r'"?sep=', text, re.IGNORECASE) else found


def parse_number(field: str) -> float | None:
    """Parse a field with a decimal point or comma; None if it is not a number."""
    text = field.replace(",", ".").replace("−", "-").removeprefix("'")
    return float(text) if _NUMBER.fullmatch(text) else None
