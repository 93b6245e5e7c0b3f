"""Life 1.05, Life 1.06 and plaintext patterns."""

import re

import numpy as np
from numpy.typing import NDArray

from .._drawing.images import MOST_PIXELS
from .._errors import BadValueError, FileFormatError
from ..automata import Pattern, Rule
from ._parsed import Parsed, of_places, require_fit, rule_at
from ._text import error_at, lines, lines_from, one_line, require_aligned

_PLACE = r"([+-]?[0-9]{1,18})[\s,]+([+-]?[0-9]{1,18})"
#: A line that is not a place as programs write it, and as NumPy can read many at once.
_NOT_PLAIN = r"(?!-?[0-9]{1,18} -?[0-9]{1,18}\n|\Z)"
_COUNTED = re.compile("[0-9][.Oo*]")
_NO_CELL = re.compile("[^.Oo*]")

#: Three rows, with a column for each live cell: its y, its x, and the offset of its line.
_Places = NDArray[np.int64]


def is_life(text: str) -> bool:
    """Whether text says that it is Life 1.05 or 1.06, or has the blocks of 1.05."""
    return _has_line(text, r"[ \t]*(?i:#Life 1)|#P.*\n[.*]+$")


def _has_line(text: str, beginning: str) -> bool:
    # A search skips ahead to a literal newline, whereas it would try ^ at every character.
    return re.search(rf"\n(?:{beginning})", f"\n{text}", re.MULTILINE) is not None


def is_plaintext(text: str) -> bool:
    """Whether text has the comments of a ``.cells`` file, or nothing but its two symbols."""
    return re.match(r"\s*!|[.O\s]*\Z", text) is not None


def decode_life(text: str) -> Parsed:
    """Blocks of symbols, each at its ``#P x y``, or else a line of x and y for each cell."""
    is_list = _has_line(text, " *[+-]?[0-9]") or bool(re.search(r"(?i)#Life 1\.06", text))
    plain = _plain_ending(text)
    rule: Rule | FileFormatError | None = None
    x = y = 0
    rows: list[tuple[int, int, int]] = []
    symbols: list[str] = []
    for at, line in lines(text[:plain]):
        mark = line[:2].upper()
        if mark == "#P" or (is_list and line and line[0] != "#"):
            if not (
                place := re.fullmatch(_PLACE, line[2:].strip() or "0 0" if mark == "#P" else line)
            ):
                raise error_at(text, at, "expected two whole numbers, x and y")
            x, y = int(place[1]), int(place[2])
            if mark != "#P":
                rows.append((y, x, at))
                symbols.append("*")
        elif mark == "#R" or line.upper() == "#N":
            rule = rule_at(text, at, line[2:].strip())[0] if mark == "#R" else Rule.parse("life")
        elif line and line[0] != "#":
            _require_cells(text, at, line)
            rows.append((y, x, at))
            symbols.append(line)
            y += 1
    places = np.hstack([_places_in_rows(rows, symbols), _places_in_list(text, plain)])
    return of_places(text, places[:2].T, rule, _blamed(places))


def _plain_ending(text: str) -> int:
    """The offset of what follows the last comment, if that is plain places; or else the end."""
    start = text.find("\n", text.rfind("#")) + 1 if "#" in text else 0
    return len(text) if _has_line(text[start:], _NOT_PLAIN) else start


def _places_in_list(text: str, start: int) -> _Places:
    """The plain places from an offset to the end."""
    data = text[start:].encode()
    xs, ys = np.fromstring(data, np.int64, sep=" ").reshape(-1, 2).T
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
    return np.stack([ys, xs, start + np.append(0, ends + 1)[:-1]])


def _places_in_rows(rows: list[tuple[int, int, int]], symbols: list[str]) -> _Places:
    """The live cells in lines of symbols, given the place at which each line begins."""
    live = np.flatnonzero(_are_live("".join(symbols)))
    starts = np.cumsum([0, *map(len, symbols)])
    places = np.array(rows, np.int64).reshape(-1, 3).T
    places[1] -= starts[:-1]
    places = places.repeat(np.diff(live.searchsorted(starts)), axis=1)
    places[1] += live
    return places


def _blamed(places: _Places) -> int:
    """The offset of the first line at which the box about the cells is too large for a grid."""
    if not places.size:
        return 0
    ys, xs, offsets = places
    rows, cols = (np.maximum.accumulate(v) - np.minimum.accumulate(v) + 1 for v in (ys, xs))
    return int(offsets[np.argmax(rows * cols.astype(float) > MOST_PIXELS)])


def _expanded(text: str, at: int, line: str) -> str:
    """A line in which a count may stand before a symbol, as dbLife writes it."""
    total = sum(int(count[:20]) for count in re.findall("[0-9]+", line))
    require_fit(text, at, text.count("\n") + 1, total)
    return re.sub("([0-9]+)([.Oo*])", lambda run: run[2] * int(run[1][:20]), line)


def decode_plaintext(text: str) -> Parsed:
    """Rows may be ragged, and a blank line before the last is a dead row."""
    comments = [text[start:stop].strip() for start, stop in lines_from("!", text)]
    rows = [(at, line) for at, line in lines(text.rstrip()) if not line.startswith("!")]
    if _COUNTED.search(text):
        rows = [
            (at, _expanded(text, at, line) if _COUNTED.search(line) else line) for at, line in rows
        ]
    if not any(line for _, line in rows):
        raise FileFormatError("it has comments, but no cells")
    if re.search(r"\n[^\S\n]", f"\n{text}"):
        numbered = enumerate(text.split("\n"), 1)
        require_aligned([row for row in numbered if row[1].lstrip()[:1] != "!"])
    at, widest = max(rows, key=lambda row: len(row[1]))
    require_fit(text, at, len(rows), len(widest))
    symbols = "".join([line.ljust(len(widest), ".") for _, line in rows])
    if _NO_CELL.search(symbols):
        for at, line in rows:
            _require_cells(text, at, line)
    cells = _are_live(symbols).view(np.uint8).reshape(len(rows), -1)
    names = (line[6:].strip() for line in comments if line.lower().startswith("!name:"))
    return Parsed(text, cells, title=next(names, None))


def _require_cells(text: str, at: int, line: str) -> None:
    if bad := _NO_CELL.search(line):
        raise error_at(text, at + bad.start(), f"{bad[0]!r} is no cell; expected '.', 'O' or '*'")


def _are_live(symbols: str) -> NDArray[np.bool_]:
    return np.not_equal(np.frombuffer(symbols.encode(), np.uint8), ord("."))


def encode_plaintext(pattern: Pattern) -> bytes:
    """Whole rows, so that the shape is kept."""
    if pattern.rule is not None or pattern.bounds is not None:
        raise BadValueError(
            "path", "ends in .cells, which would lose the rule and bounds; use .rle"
        )
    head = f"!Name: {one_line('title', pattern.title)}\n" if pattern.title else ""
    symbols = np.pad(pattern.cells, ((0, 0), (0, 1)), constant_values=2)
    return head.encode() + np.frombuffer(b".O\n", np.uint8)[symbols].tobytes()
