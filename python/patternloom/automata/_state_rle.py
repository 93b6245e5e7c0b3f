"""The runs of a pattern of several states, in which A to X are 1 to 24, and pA to yO the rest."""

import re
import textwrap

import numpy as np

from .._shared.arrays import Grid
from .._shared.text import error_at
from ._parsed import check_pattern_size

_PREFIXES = ["", *"pqrstuvwxy"]
_SYMBOLS = [".", *(p + letter for p in _PREFIXES for letter in "ABCDEFGHIJKLMNOPQRSTUVWX")][:256]
_STATES = {"b": 0, "o": 1} | {symbol: state for state, symbol in enumerate(_SYMBOLS)}
_RUN = re.compile(r"\s*+([0-9\s]*+)([p-y]\s*+[A-X]|\S|\Z)")


def decode(text: str, start: int, runs: str, declared: tuple[int, int]) -> Grid:
    """The states in some runs, which begin at offset `start` of a text."""
    found, row, col, (rows, cols) = [], 0, 0, declared
    for run in _RUN.finditer(runs):
        digits, symbol = "".join(run[1].split()), "".join(run[2].split())
        if not digits and not symbol:
            break
        if symbol != "$" and symbol not in _STATES:
            raise error_at(text, start + run.start(2), "expected a state such as . or A, $ or !")
        if not (length := int(digits.lstrip("0")[:20] or not digits)):
            raise error_at(text, start + run.start(1), "a count must be at least 1")
        if _STATES.get(symbol):
            found.append((row, col, length, _STATES[symbol]))
            rows, cols = max(rows, row + 1), max(cols, col + length)
        row, col = (row + length, 0) if symbol == "$" else (row, col + length)
    check_pattern_size(text, start, rows, cols)
    cells = np.zeros((max(rows, 1), max(cols, 1)), np.uint8)
    for row, col, length, state in found:
        cells[row, col : col + length] = state
    return cells


def encode(cells: Grid) -> bytes:
    """Encode states as runs, in lines of at most 70 characters."""
    is_first = np.diff(cells, axis=1, prepend=-1) != 0
    rows, cols = np.nonzero(is_first)
    lengths, states = np.diff(np.flatnonzero(is_first), append=cells.size), cells[is_first]
    is_kept = (states != 0) | (cols + lengths < cells.shape[1])
    words, last = [], 0
    for row, length, state in np.column_stack([rows, lengths, states])[is_kept].tolist():
        for count, symbol in ((row - last, "$"), (length, _SYMBOLS[state])):
            words += [f"{count}{symbol}" if count > 1 else symbol] * (count > 0)
        last = row
    lines = textwrap.wrap(" ".join([*words, "!"]), 70, break_on_hyphens=False)
    return "\n".join(lines).replace(" ", "").encode()
