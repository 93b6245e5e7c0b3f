"""Grids typed by hand or saved from a spreadsheet."""

import re
from itertools import compress, takewhile

import numpy as np

from ..._shared.arrays import Grid
from ..._shared.errors import Argument, BadValueError, FileFormatError, quote
from .._text import require_aligned
from . import delimited
from .ascii_art import GROUNDS, MARKS, check_grid_size, fill_spaces, strip_numbering
from .delimited import Row
from .labels import is_word, may_have_numbering, strip_labels

_SYMBOLS = {
    **{str(state): state for state in range(256)},
    **dict.fromkeys([*GROUNDS, "false"], 0),
    **dict.fromkeys([*MARKS, "true"], 1),
}
#: For each byte, the state that it stands for by itself, or else 255.
_BYTE_STATES = bytes(_SYMBOLS.get(chr(byte).lower(), 255) for byte in range(256))
_ADVICE = "write the ground as 0 or '.'"
_LABELS_HINT = ("; if the table has labels, say which with ", Argument("labels"))


def _to_state(field: str) -> int | None:
    if (state := _SYMBOLS.get(field.lower())) is not None:
        return state
    value = delimited.parse_number(field)
    return int(value) if value is not None and value.is_integer() and 0 <= value < 256 else None


def _is_title(row: Row, width: int, used: set[str]) -> bool:
    """Whether a row is words, and not cells with a slip of the finger among them."""
    filled = [field for field in row.fields if field]
    foreign = [f for f in filled if _to_state(f) is None and delimited.parse_number(f) is None]
    if len(row.fields) == len("".join(filled)) == width and len(foreign) < len(filled):
        # It is as wide as the grid, so it is a word only if its letters are not the grid's.
        unused = {field.lower() for field in filled} - used
        return bool(foreign) and len(unused) > 1 and all(map(str.isalpha, filled))
    letters = sum(map(str.isalpha, "".join(foreign)))
    return not row.fields or (letters > 1 and 3 * len(foreign) > len(filled))


def _is_title_of_marks(row: Row, below: list[Row]) -> bool:
    """Whether a row is a word such as OXO, whose letters could be cells but are not the grid's."""
    filled = [field.lower() for field in row.fields if field]
    letters = [field for field in filled if field.isalpha()]
    if 2 * len(letters) <= len(filled) or not set(letters) <= set(MARKS) or not below:
        return False
    used = {field.lower() for other in below for field in other.fields}
    if used & set(letters) or not any(map(_to_state, used)):
        return False
    is_digits = all(map(str.isdigit, filter(None, used)))
    return len(row.fields) != len(below[-1].fields) or (is_digits and len(set(letters)) > 1)


def _split_rows(text: str, is_csv: bool, labels: str = "none") -> tuple[list[Row], bool]:
    """Split text into rows, and say whether they have delimited fields."""
    delimiter = delimited.sniff_delimiter(text)
    if delimiter is None and is_csv and re.search(r"^(0|[1-9][0-9]{0,2})\s*\Z", text, re.MULTILINE):
        delimiter = None if re.search("^0[0-9]", text, re.MULTILINE) else ","  # A single column.
    if delimiter is not None:
        return delimited.read_rows(text, delimiter), True
    lines = text.split("\n")
    lines = fill_spaces(lines if labels == "none" else strip_numbering(lines))
    is_spaced = len("\n".join(lines).strip().rsplit("\n", 1)[-1].split()) > 1
    rows = [Row(n, x.split() if is_spaced else list(x.strip())) for n, x in enumerate(lines, 1)]
    if not is_spaced:
        cells = (row for row in rows if row.fields and None not in map(_to_state, row.fields))
        require_aligned([(row.line, lines[row.line - 1]) for row in cells])
    return rows, is_spaced


def decode(text: str, is_csv: bool, labels: str = "auto", data: bytes = b"") -> Grid:
    """Parse a grid of digits or symbols, side by side or in fields, with any title and labels.

    `data` is the file itself.
    """
    cells = _parse_regular(text, is_csv)
    if cells is not None and (
        labels == "none" or (labels == "auto" and not may_have_numbering(cells))
    ):
        return cells
    is_ours = cells is not None and data == encode_csv(cells)
    rows, has_fields = _split_rows(text, is_csv, labels)
    return parse_rows(rows, labels if has_fields else "none", is_ours)


def _parse_regular(text: str, is_csv: bool) -> Grid | None:
    """The fast path of `parse_rows`, for text that is only full rows of cells; otherwise None."""
    if len({mark.lower() for mark in MARKS + MARKS.upper() if mark in text}) > 1:
        return None
    for symbol in GROUNDS + MARKS:
        if not symbol.isascii():
            text = text.replace(symbol, ".#"[_SYMBOLS[symbol]])
    if not text.isascii():
        return None
    data = text.rstrip("\n").encode() + b"\n"
    delimiter = next((mark for mark in b",;\t " if mark in data), None)
    if delimiter == ord(" ") and not text.lower().strip(f" \n{MARKS}"):
        return None  # The spaces are cells.
    if delimiter is not None:
        return _parse_delimited(data, delimiter)
    return None if is_csv else _parse_undelimited(data)  # In a sheet, 10 may be one cell.


def _parse_undelimited(data: bytes) -> Grid | None:
    width, height = data.index(b"\n"), data.count(b"\n")
    if not width or data[width :: width + 1] != b"\n" * height:
        return None
    states = bytearray(data.translate(_BYTE_STATES, delete=b"\n"))
    return None if 255 in states else np.frombuffer(states, np.uint8).reshape(height, width)


def _parse_delimited(data: bytes, delimiter: int) -> Grid | None:
    """Parse fields that each hold one symbol, or a state of up to three digits; or give None."""
    codes = np.frombuffer(data, np.uint8)
    states = np.frombuffer(data.translate(_BYTE_STATES), np.uint8)
    is_end = (codes == delimiter) | (codes == ord("\n"))
    is_digit = (codes >= ord("0")) & (codes <= ord("9"))
    # The text ends in a newline, so what is rolled round to the start is the end of a field.
    is_first, is_last = np.roll(is_end, 1), np.roll(is_end, -1)
    is_symbol = is_first & is_last & (states < 255)
    has_tens = is_digit & np.roll(is_digit, 1)
    has_hundreds = has_tens & np.roll(has_tens, 1)
    is_right = (is_end & ~is_first) | is_symbol | (is_digit & ~np.roll(has_hundreds, 1))
    if not is_right.all():
        return None

    lasts = np.flatnonzero(is_last)
    ends = codes[1:].take(lasts).tobytes()
    width, height = ends.index(b"\n") + 1, ends.count(b"\n")
    if len(ends) != width * height or ends != ends[:width] * height:
        return None
    tens, hundreds = np.roll(states, 1) * has_tens, np.roll(states, 2) * has_hundreds
    values = (states + 10 * tens + 100 * hundreds.astype(np.uint16)).take(lasts)
    return values.astype(np.uint8).reshape(height, width) if values.max() < 256 else None


def _is_footer(row: Row, above: Row) -> bool:
    filled = [field for field in row.fields if field]
    if not (all(is_word(f, _to_state) for f in filled) and any(map(str.isalpha, "".join(filled)))):
        return False
    if len(set(filled)) > 1:
        return True
    # Where rows begin with their names, a name alone is a row of ground.
    return " " in filled[0] and not is_word(above.fields[0], _to_state)


def _skip_titles(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """The last of any rows of words at the top, and the rows below it."""
    width, used = len(rows[-1].fields), {field.lower() for field in rows[-1].fields}
    # Where each row begins with its name, only the rest can show it to be a title.
    is_named = width > 1 and all(is_word(row.fields[0], _to_state) for row in rows[-2:])

    def is_title(row: Row) -> bool:
        if not is_named:
            return _is_title(row, width, used)
        return len(row.fields) < width or _is_title(Row(0, row.fields[1:]), 0, used)

    count = len(list(takewhile(is_title, rows)))
    count += count < len(rows) and _is_title_of_marks(rows[count], rows[count + 1 :])
    if (
        is_named
        and count + 1 < len(rows)
        and not any(rows[count].fields[1:])
        and is_title(rows[count + 1])
    ):
        count += 2
    return rows[count - 1] if count else None, rows[count:]


def parse_rows(rows: list[Row], labels: str, is_ours: bool = False) -> Grid:
    """Parse any grid, a field at a time. Every refusal of a text grid comes from here."""
    rows, heading = [row for row in rows if row.fields not in ([], [""])], None
    # A footer is words with no cell among them.
    while len(rows) > 1 and _is_footer(rows[-1], rows[-2]):
        rows.pop()
    if rows:
        heading, rows = _skip_titles(rows)
    delimited.require_even_rows(rows)
    is_labelled = False
    if labels != "none" and any(any(row.fields) for row in rows):
        inner = strip_labels(rows, heading, labels, _to_state, is_ours)
        rows, is_labelled = inner, inner is not rows
    filled = [row for row in rows if any(row.fields)]
    if not filled and not (is_labelled and rows and rows[0].fields):
        raise FileFormatError(
            "it is not a picture, a pattern, or rows of cells such as 0110 or .##."
        )
    states = {field: _to_state(field) for field in set().union(*(row.fields for row in rows))}
    if len(marks := set(map(str.lower, states)) & set(MARKS)) > 1:
        raise FileFormatError(f"it has the marks {' and '.join(sorted(marks))}; {_ADVICE}")
    # In a sheet that never writes 0, a blank is the ground. Otherwise it is a gap.
    is_sparse = 0 not in states.values()
    if is_sparse:
        start, stop = 0, max(len(row.fields) for row in rows)
    else:
        rows, used = filled, [index for index, field in enumerate(filled[0].fields) if field]
        start, stop = used[0], used[-1] + 1
    check_grid_size(len(rows), stop)

    cells = np.zeros((len(rows), stop - start), np.uint8)
    for out, row in zip(cells, rows, strict=True):
        places = range(len(row.fields))
        for index in compress(places, row.fields) if is_sparse else places:
            field = row.fields[index]
            state, is_inside = states[field], start <= index < stop
            if field and state is None:
                problem = f"{quote(field)} is no cell; expected 0 to 255, '.' or '#'"
                raise row.error(problem, index, *_LABELS_HINT * (index == 0))
            if is_inside and state is not None:
                out[index - start] = state
            elif field or (is_inside and not is_sparse):
                problem = (
                    f"lies outside the columns of line {filled[0].line}" if field else "is empty"
                )
                raise row.error(f"the cell {problem}", index, *_LABELS_HINT * bool(field))
        if len(row.fields) < stop and any(row.fields):
            raise row.error(
                f"the row has {len(row.fields)} cells, and others have {stop}; " + _ADVICE
            )
    return cells


def encode_digits(cells: Grid) -> bytes:
    """Encode a grid as text, with a digit for each cell."""
    if cells.max() > 9:
        raise BadValueError("path", "ends in .txt, which holds the states 0 to 9; use .csv")
    return np.pad(cells + np.uint8(ord("0")), ((0, 0), (0, 1)), constant_values=10).tobytes()


def encode_csv(cells: Grid) -> bytes:
    """Encode a grid as CSV, with a field for each cell."""
    # NumPy pads each string to four bytes with nulls, which are then taken out.
    fields = np.array([b"%d," % state for state in range(256)], "S4").take(cells)
    last = np.array([b"%d" % state for state in range(256)], "S4").take(cells[:, -1:])
    table = np.hstack([fields[:, :-1], last, np.full_like(last, b"\r\n")])
    return table.tobytes().translate(None, delete=b"\0")
