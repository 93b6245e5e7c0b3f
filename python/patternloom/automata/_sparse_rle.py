"""The runs of a pattern that is too widely spread for a grid, to and from a list of its cells."""

import re

import numpy as np

from .._shared.text import error_at
from ._tiles import MAX_COORDINATE, Places

_RUN = re.compile(r"\s*+([0-9\s]*+)(\S|\Z)")
_MAX_LINE_LENGTH = 70


def decode(text: str, start: int, runs: str, most: int) -> Places:
    """The (row, col, length) of each live run in lower-case runs that begin at offset `start`."""
    found, row, col, total = [], 0, 0, 0
    for run in _RUN.finditer(runs):
        digits, symbol, at = "".join(run[1].split()), run[2], start + run.start(1)
        if not digits and not symbol:
            break
        if not symbol or symbol not in "b.oA$":
            raise error_at(text, start + run.start(2), "expected b, o, $ or !")
        length = int(digits.lstrip("0")[:20] or not digits)
        if symbol in "oA":
            found.append((row, col, length))
            total += length
        row, col = (row + length, 0) if symbol == "$" else (row, col + length)
        if not length or max(row, col) >= 2 * MAX_COORDINATE - 1 or total > most:
            limits = f"the limit of {most:,} live cells, within 2^63 of one another"
            raise error_at(text, at, f"a count must be at least 1, and keep to {limits}")
    return np.array(found, np.int64).reshape(-1, 3)


def encode(live: Places) -> bytes:
    """Encode as runs some live cells, which are in reading order from their box's corner."""
    is_first = np.append(True, (np.diff(live, axis=0) != (0, 1)).any(axis=1))
    lengths = np.diff(np.flatnonzero(is_first), append=len(live))
    lines, row, col = [""], 0, 0
    for (top, left), length in zip(live[is_first].tolist(), lengths.tolist(), strict=True):
        for count, tag in ((top - row, "$"), (left - col * (top == row), "b"), (length, "o")):
            run = f"{count}{tag}" if count > 1 else tag * count
            if len(lines[-1] + run) >= _MAX_LINE_LENGTH:
                lines.append("")
            lines[-1] += run
        row, col = top, left + length
    return ("\n".join(lines) + "!").encode()
