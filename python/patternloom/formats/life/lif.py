"""Life 1.05 and Life 1.06 patterns."""

import re

import numpy as np
from numpy.typing import NDArray

from ..._render.images import MAX_PIXELS
from ..._shared.errors import FileFormatError
from ..._shared.text import error_at, lines
from ...automata import Rule
from ...automata._parsed import Parsed, from_live, parse_rule, to_tiles
from .plaintext import are_live, require_cells

_PLACE = r"([+-]?[0-9]{1,18})[\s,]+([+-]?[0-9]{1,18})"
#: A line that is not a place as programs write it, and as NumPy can read many at once.
_NOT_PLAIN = r"(?!-?[0-9]{1,18} -?[0-9]{1,18}\n|\Z)"

#: Three rows, with a column for each live cell: its y, its x, and the offset of its line.
_Places = NDArray[np.int64]


def recognises(text: str) -> bool:
    """Whether text says that it is Life 1.05 or 1.06, or has the blocks of 1.05."""
    return _has_line(text, r"[ \t]*(?i:#Life 1)|#P.*\n[.*]+$")


def _has_line(text: str, beginning: str) -> bool:
    # A search skips ahead to a literal newline, whereas it would try ^ at every character.
    return re.search(rf"\n(?:{beginning})", f"\n{text}", re.MULTILINE) is not None


def decode(text: str) -> Parsed:
    """Read Life 1.05's blocks, each at its ``#P x y``, or Life 1.06's lines of x and y."""
    is_list = _has_line(text, " *[+-]?[0-9]") or bool(re.search(r"(?i)#Life 1\.06", text))
    plain = _plain_list_offset(text)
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
            rule = parse_rule(text, at, line[2:].strip())[0] if mark == "#R" else Rule.parse("life")
        elif line and line[0] != "#":
            require_cells(text, at, line)
            rows.append((y, x, at))
            symbols.append(line)
            y += 1
    places = np.hstack([_places_in_rows(rows, symbols), _places_in_list(text, plain)])
    tiles = to_tiles(places[:2].T, np.ones(places.shape[1], np.uint64))
    return from_live(text, tiles, rule, _overflow_offset(places))


def _plain_list_offset(text: str) -> int:
    """The offset of what follows the last comment, if that is plain places; or else the end."""
    start = text.find("\n", text.rfind("#")) + 1 if "#" in text else 0
    return len(text) if _has_line(text[start:], _NOT_PLAIN) else start


def _places_in_list(text: str, start: int) -> _Places:
    """The live cells in the plain list of coordinates from an offset to the end."""
    data = text[start:].encode()
    xs, ys = np.fromstring(data, np.int64, sep=" ").reshape(-1, 2).T
    ends = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
    return np.stack([ys, xs, start + np.append(0, ends + 1)[:-1]])


def _places_in_rows(rows: list[tuple[int, int, int]], symbols: list[str]) -> _Places:
    """The live cells in lines of symbols, given the place at which each line begins."""
    live = np.flatnonzero(are_live("".join(symbols)))
    starts = np.cumsum([0, *map(len, symbols)])
    places = np.array(rows, np.int64).reshape(-1, 3).T
    places[1] -= starts[:-1]
    places = places.repeat(np.diff(live.searchsorted(starts)), axis=1)
    places[1] += live
    return places


def _overflow_offset(places: _Places) -> int:
    """The offset of the first line at which the box about the cells is too large for a grid."""
    if not places.size:
        return 0
    ys, xs, offsets = places
    rows, cols = (np.maximum.accumulate(v) - np.minimum.accumulate(v) + 1 for v in (ys, xs))
    return int(offsets[np.argmax(rows * cols.astype(float) > MAX_PIXELS)])
