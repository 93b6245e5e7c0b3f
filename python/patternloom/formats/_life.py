"""Life 1.05, Life 1.06 and plaintext patterns."""

import re

import numpy as np

from .._errors import BadValueError, FileFormatError
from ..automata import Pattern, Rule
from ._rle import Parsed, require_fit, rule_at
from ._text import error_at, lines, one_line, require_aligned

_PLACE = r"([+-]?[0-9]{1,18})[\s,]+([+-]?[0-9]{1,18})"


def is_life(text: str) -> bool:
    """Whether text says that it is Life 1.05 or 1.06, or has the blocks of 1.05."""
    blocks = re.search(r"^#P.*\n[.*]+$", text, re.MULTILINE)
    return bool(re.search(r"^[ \t]*#Life 1", text, re.IGNORECASE | re.MULTILINE) or blocks)


def is_plaintext(text: str) -> bool:
    """Whether text has the comments of a ``.cells`` file, or nothing but its two symbols."""
    return re.match(r"\s*!|[.O\s]*\Z", text) is not None


def decode_life(text: str) -> Parsed:
    """Blocks of symbols, each at its ``#P x y``, or else a line of x and y for each cell."""
    is_list = (
        re.search(r"^ *[+-]?[0-9]|#Life 1\.06", text, re.IGNORECASE | re.MULTILINE) is not None
    )
    rule, x, y = None, 0, 0
    live: list[tuple[int, int, int]] = []
    for at, line in lines(text):
        mark = line[:2].upper()
        if mark == "#P" or (is_list and line and line[0] != "#"):
            if not (
                place := re.fullmatch(_PLACE, line[2:].strip() or "0 0" if mark == "#P" else line)
            ):
                raise error_at(text, at, "expected two whole numbers, x and y")
            x, y = int(place[1]), int(place[2])
            live += [(y, x, at)] * (mark != "#P")
        elif mark == "#R" or line.upper() == "#N":
            rule = rule_at(text, at, line[2:].strip()) if mark == "#R" else Rule.parse("life")
        elif line and line[0] != "#":
            live += [(y, x + col, at) for col in _live_columns(text, at, line)]
            y += 1
    places = np.array(live or [(0, 0, 0)], np.int64)
    spans = np.maximum.accumulate(places[:, :2]) - np.minimum.accumulate(places[:, :2]) + 1
    # The line to blame is the first at which the box passes the limit.
    for (rows, cols), at in zip(spans.tolist(), places[:, 2].tolist(), strict=True):
        require_fit(text, at, rows, cols)
    cells = np.zeros(spans[-1], np.uint8)
    cells[tuple((places[:, :2] - places[:, :2].min(axis=0)).T)] = bool(live)
    return Parsed(text, cells, rule)


def decode_plaintext(text: str) -> Parsed:
    """Rows may be ragged, and a blank line before the last is a dead row."""
    comments = [line for _, line in lines(text) if line.startswith("!")]
    rows = [(at, line) for at, line in lines(text.rstrip()) if not line.startswith("!")]
    if not any(line for _, line in rows):
        raise FileFormatError("it has comments, but no cells")
    require_aligned([row for row in enumerate(text.split("\n"), 1) if row[1].lstrip()[:1] != "!"])
    at, widest = max(rows, key=lambda row: len(row[1]))
    require_fit(text, at, len(rows), len(widest))
    cells = np.zeros((len(rows), len(widest)), np.uint8)
    for row, (at, line) in zip(cells, rows, strict=True):
        row[_live_columns(text, at, line)] = 1
    names = (line[6:].strip() for line in comments if line.lower().startswith("!name:"))
    return Parsed(text, cells, title=next(names, None))


def _live_columns(text: str, at: int, line: str) -> list[int]:
    if bad := re.search("[^.Oo*]", line):
        raise error_at(text, at + bad.start(), f"{bad[0]!r} is no cell; expected '.', 'O' or '*'")
    return [col for col, symbol in enumerate(line) if symbol != "."]


def encode_plaintext(pattern: Pattern) -> bytes:
    """Whole rows, so that the shape is kept."""
    if pattern.rule is not None or pattern.bounds is not None:
        raise BadValueError(
            "path", "ends in .cells, which would lose the rule and bounds; use .rle"
        )
    head = f"!Name: {one_line('title', pattern.title)}\n" if pattern.title else ""
    symbols = np.pad(pattern.cells, ((0, 0), (0, 1)), constant_values=2)
    return head.encode() + np.frombuffer(b".O\n", np.uint8)[symbols].tobytes()
