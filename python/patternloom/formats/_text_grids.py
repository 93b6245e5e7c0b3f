"""Grids typed by hand or saved from a spreadsheet."""

import re
from itertools import dropwhile

import numpy as np

from .._arrays import Grid
from .._drawing.images import MOST_PIXELS
from .._errors import BadValueError, FileFormatError, quote
from . import _tables
from ._tables import Row
from ._text import require_aligned

_SYMBOLS = {
    **{str(state): state for state in range(256)},
    **dict.fromkeys([*".·_-□░", "false"], 0),
    **dict.fromkeys([*"#xo*■█", "true"], 1),
}
_ADVICE = "write the ground as 0 or '.'"


def _state(field: str) -> int | None:
    if (state := _SYMBOLS.get(field.lower())) is not None:
        return state
    value = _tables.number(field)
    return int(value) if value is not None and value.is_integer() and 0 <= value < 256 else None


def _is_title(row: Row, width: int) -> bool:
    """Whether a row is words, and not cells with a slip of the finger among them."""
    filled = [field for field in row.fields if field]
    foreign = [field for field in filled if _state(field) is None and _tables.number(field) is None]
    if len(row.fields) == len("".join(filled)) == width and len(foreign) < len(filled):
        return False
    letters = sum(map(str.isalpha, "".join(foreign)))
    return not row.fields or (letters > 1 and 3 * len(foreign) > len(filled))


def _split(text: str, is_csv: bool) -> list[Row]:
    delimiter = _tables.delimiter_of(text)
    if delimiter is None and is_csv and re.search(r"^(0|[1-9][0-9]{0,2})\s*\Z", text, re.MULTILINE):
        delimiter = None if re.search("^0[0-9]", text, re.MULTILINE) else ","  # A single column.
    if delimiter is not None:
        return _tables.rows(text, delimiter)
    is_spaced = len(text.strip().rsplit("\n", 1)[-1].split()) > 1
    lines = text.split("\n")
    rows = [Row(n, x.split() if is_spaced else list(x.strip())) for n, x in enumerate(lines, 1)]
    if not is_spaced:
        cells = (
            row for row in rows if row.fields and all(_state(f) is not None for f in row.fields)
        )
        require_aligned([(row.line, lines[row.line - 1]) for row in cells])
    return rows


def _plain_digits(text: str) -> Grid | None:
    """The quick way, for what `encode_digits` writes."""
    width = text.find("\n") + 1
    if width < 2 or len(text) % width or not text.isascii():
        return None
    lines = np.frombuffer(text.encode(), np.uint8).reshape(-1, width)
    cells = lines[:, :-1] - np.uint8(ord("0"))
    return cells if cells.max() < 10 and (lines[:, -1] == ord("\n")).all() else None


def decode(text: str, is_csv: bool) -> Grid:
    """Digits or symbols, side by side or in fields, perhaps below a title."""
    if not is_csv and (cells := _plain_digits(text)) is not None:
        return cells
    rows = [row for row in _split(text, is_csv) if row.fields]
    rows = list(dropwhile(lambda row: _is_title(row, len(rows[-1].fields)), rows))
    filled = [row for row in rows if any(row.fields)]
    if not filled:
        raise FileFormatError(
            "it is not a picture, a pattern, or rows of cells such as 0110 or .##."
        )
    if len(marks := {field.lower() for row in filled for field in row.fields} & set("#xo*■█")) > 1:
        raise FileFormatError(f"it has the marks {' and '.join(sorted(marks))}; {_ADVICE}")
    # In a sheet that never writes 0, a blank is the ground. Otherwise it is a gap.
    is_sparse = not any(_state(field) == 0 for row in filled for field in row.fields)
    if is_sparse:
        start, stop = 0, max(len(row.fields) for row in rows)
    else:
        rows, used = filled, [index for index, field in enumerate(filled[0].fields) if field]
        start, stop = used[0], used[-1] + 1
    if len(rows) * stop > MOST_PIXELS:
        raise FileFormatError(f"it has over {MOST_PIXELS:,} cells, which is the limit")

    cells = np.zeros((len(rows), stop - start), np.uint8)
    for out, row in zip(cells, rows, strict=True):
        for index, field in enumerate(row.fields):
            state, is_inside = _state(field), start <= index < stop
            if field and state is None:
                problem = f"{quote(field)} is no cell; expected 0 to 255, '.' or '#'"
                raise row.error(problem, index)
            if is_inside and state is not None:
                out[index - start] = state
            elif field or (is_inside and not is_sparse):
                problem = (
                    f"lies outside the columns of line {filled[0].line}" if field else "is empty"
                )
                raise row.error(f"the cell {problem}", index)
        if len(row.fields) < stop and any(row.fields):
            raise row.error(
                f"the row has {len(row.fields)} cells, and others have {stop}; " + _ADVICE
            )
    return cells


def encode_digits(cells: Grid) -> bytes:
    """A digit for each cell."""
    if cells.max() > 9:
        raise BadValueError("path", "ends in .txt, which holds the states 0 to 9; use .csv")
    return np.pad(cells + np.uint8(ord("0")), ((0, 0), (0, 1)), constant_values=10).tobytes()


def encode_csv(cells: Grid) -> bytes:
    """A field for each cell."""
    return _tables.encode(cells.tolist())
