"""The grid on a sheet of a workbook: its values, or else the colours that fill its cells."""

import re
import warnings

import numpy as np

from ..._imaging import segment
from ..._shared.arrays import Grid
from ..._shared.errors import FileFormatError
from . import text_grids
from .xlsx import Sheet

_WHITE = (255, 255, 255)


def read_grid(sheet: Sheet, labels: str) -> tuple[Grid, Grid | None]:
    """The states on a sheet, and their colours if they come from its fills."""
    written = {
        (row.line - 1, col) for row in sheet.rows for col, field in enumerate(row.fields) if field
    }
    others = written | _decorations(sheet, written)
    blank = {place: colour for place, colour in sheet.marked.items() if place not in others}
    if not set(blank.values()) - {None, _WHITE}:
        return text_grids.parse_rows(sheet.rows, labels), None

    (top, left), (bottom, right) = np.min(list(blank), 0), np.max(list(blank), 0)
    inside = [(r, c) for r, c in written if top <= r <= bottom and left <= c <= right]
    is_mixed = bool(inside)
    try:
        cells = text_grids.parse_rows(sheet.rows, labels)
    except FileFormatError:
        if is_mixed:
            raise
    else:
        if is_mixed or (_is_block(written) and cells.any()):
            is_background = len(blank) + len(inside) == (bottom - top + 1) * (right - left + 1)
            is_drawn = len(blank) > len(inside) and not is_background
            if is_mixed and (is_drawn or len(set(blank.values()) - {None}) > 1):
                problem = "the sheet has both values and fills, and only the values are read"
                warnings.warn(f"{problem}; clear them to read the fills", stacklevel=2)
            return cells, None

    # Numbers along the edges show how far the chart goes, where its outer cells are not filled.
    numbers = [(row, col) for row, col in written if sheet.rows[row].fields[col].isdigit()]
    cols = [left, right, *_ruler_positions([(r, c) for r, c in numbers if not top <= r <= bottom])]
    rows = [top, bottom, *_ruler_positions([(c, r) for r, c in numbers if not left <= c <= right])]
    pixels = np.zeros((max(rows) - min(rows) + 1, max(cols) - min(cols) + 1, 4), np.uint8)
    for (row, col), colour in blank.items():
        if colour not in (None, _WHITE):
            pixels[row - min(rows), col - min(cols)] = (*(colour or ()), 255)
    return segment.index_colours(pixels)


def _decorations(sheet: Sheet, written: set[tuple[int, int]]) -> set[tuple[int, int]]:
    """The fills that are a bar behind a title, or the swatches of a key."""
    marked, found = sheet.marked, set()
    words = {(r, c) for r, c in written if re.search(r"[^\W\d]{3}", sheet.rows[r].fields[c])}
    for row, col in words:
        if colour := marked.get((row, col)):
            for step in (1, -1):
                at = col + step
                while marked.get((row, at)) == colour and (row, at) not in found:
                    found.add((row, at))
                    at += step
    # A key has each colour once, to the left of its name and apart from the chart.
    swatches = [(r, c - 1) for r, c in words if (r, c - 1) in marked and (r, c - 2) not in marked]
    is_key = len({marked[at] for at in swatches}) == len(swatches)
    return found | set(swatches * (is_key and len(swatches) < len(marked)))


def _is_block(places: set[tuple[int, int]]) -> bool:
    """Whether some values are more than a title, a key, or labels along the edges."""
    return any({(r + 1, c), (r, c + 1), (r + 1, c + 1)} <= places for r, c in places)


def _ruler_positions(places: list[tuple[int, int]]) -> list[int]:
    """The positions of the numbers that have a neighbour on their line, as in a ruler."""
    known = set(places)
    return [at for line, at in places if {(line, at - 1), (line, at + 1)} & known]
