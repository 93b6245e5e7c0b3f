"""Delimited text, as spreadsheets of any country save it."""

import csv
import io
import re
from typing import NamedTuple

from ..._shared.errors import FileFormatError, Part

_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,30}\.?[0-9]{0,30}|\.[0-9]{1,30})(?:[eE][+-]?[0-9]{1,2})?")


class Row(NamedTuple):
    """The fields of one record, without the spaces about them."""

    line: int
    fields: list[str]
    #: How many labels were taken from before the fields.
    skipped: int = 0

    def error(self, problem: str, index: int | None = None, *remedy: Part) -> FileFormatError:
        """An error in this row, or in one of its fields."""
        column = "" if index is None else f", column {self.skipped + index + 1}"
        return FileFormatError(f"line {self.line}{column}: {problem}", *remedy)


def delimiter_of(text: str) -> str | None:
    """What parts the fields. Commas are the last choice, since they may be decimal points."""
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


def rows(text: str, delimiter: str) -> list[Row]:
    """Every record. A blank line is one with no fields."""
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


def number(field: str) -> float | None:
    """The value of a field that is written with a decimal point or comma, if it has one."""
    text = field.replace(",", ".").replace("−", "-").removeprefix("'")
    return float(text) if _NUMBER.fullmatch(text) else None
