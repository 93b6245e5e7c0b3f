"""Plaintext patterns, as ``.cells`` files hold them."""

import re

import numpy as np
from numpy.typing import NDArray

from ..._shared.errors import BadValueError, FileFormatError
from ..._shared.text import error_at, lines, lines_starting_with, require_one_line
from ...automata import Pattern
from ...automata._parsed import Parsed, check_pattern_size
from .._text import require_aligned

_COUNTED = re.compile("[0-9][.Oo*]")
_NO_CELL = re.compile("[^.Oo*]")


def recognises(text: str) -> bool:
    """Whether text has the comments of a ``.cells`` file, or nothing but its two symbols."""
    return re.match(r"\s*!|[.O\s]*\Z", text) is not None


def _expand_counts(text: str, at: int, line: str) -> str:
    """Expand the counts that may stand before a line's symbols, as dbLife writes them."""
    total = sum(int(count[:20]) for count in re.findall("[0-9]+", line))
    check_pattern_size(text, at, text.count("\n") + 1, total)
    return re.sub("([0-9]+)([.Oo*])", lambda run: run[2] * int(run[1][:20]), line)


def decode(text: str) -> Parsed:
    """Read a plaintext pattern. Rows may be ragged, and a blank line before the last is dead."""
    comments = [text[start:stop].strip() for start, stop in lines_starting_with("!", text)]
    rows = [(at, line) for at, line in lines(text.rstrip()) if not line.startswith("!")]
    if _COUNTED.search(text):
        rows = [
            (at, _expand_counts(text, at, line) if _COUNTED.search(line) else line)
            for at, line in rows
        ]
    if not any(line for _, line in rows):
        raise FileFormatError("it has comments, but no cells")
    if re.search(r"\n[^\S\n]", f"\n{text}"):
        numbered = enumerate(text.split("\n"), 1)
        require_aligned([row for row in numbered if row[1].lstrip()[:1] != "!"])
    at, widest = max(rows, key=lambda row: len(row[1]))
    check_pattern_size(text, at, len(rows), len(widest))
    symbols = "".join([line.ljust(len(widest), ".") for _, line in rows])
    if _NO_CELL.search(symbols):
        for at, line in rows:
            require_cells(text, at, line)
    cells = are_live(symbols).view(np.uint8).reshape(len(rows), -1)
    names = (line[6:].strip() for line in comments if line.lower().startswith("!name:"))
    return Parsed(text, cells, title=next(names, None))


def require_cells(text: str, at: int, line: str) -> None:
    """Refuse a line, at an offset in a text, that has a symbol which is no cell."""
    if bad := _NO_CELL.search(line):
        raise error_at(text, at + bad.start(), f"{bad[0]!r} is no cell; expected '.', 'O' or '*'")


def are_live(symbols: str) -> NDArray[np.bool_]:
    """Whether each of some symbols is a live cell."""
    return np.not_equal(np.frombuffer(symbols.encode(), np.uint8), ord("."))


def encode(pattern: Pattern) -> bytes:
    """Encode a pattern as plaintext, in whole rows, so that its shape is kept."""
    if pattern.rule is not None or pattern.bounds is not None:
        raise BadValueError(
            "path", "ends in .cells, which would lose the rule and bounds; use .rle"
        )
    head = f"!Name: {require_one_line('title', pattern.title)}\n" if pattern.title else ""
    head += f"!Author: {require_one_line('author', pattern.author)}\n" if pattern.author else ""
    head += "".join(f"!{require_one_line('comments', line)}\n" for line in pattern.comments)
    symbols = np.pad(pattern.cells, ((0, 0), (0, 1)), constant_values=2)
    return head.encode() + np.frombuffer(b".O\n", np.uint8)[symbols].tobytes()
