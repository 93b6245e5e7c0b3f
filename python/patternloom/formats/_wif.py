"""WIF 1.1, the file by which weaving programs exchange drafts."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from .._arrays import Grid
from .._core import VERSION
from .._errors import FileFormatError, quote
from ..weaving import Draft
from ..weaving._cloth import MOST_CELLS, MOST_THREADS
from ._text import lines

#: Holds, as the hexadecimal of its UTF-8, a title that the TEXT section cannot. A stored format.
_EXACT_TITLE = "PRIVATE PATTERNLOOM TITLE"
_START = re.compile(r"^[ \t]*\[ *wif *\]", re.IGNORECASE | re.MULTILINE)
_HEADING = re.compile(r"\[([^\]]*)\]")
_TRUTH = {"true": True, "on": True, "yes": True, "1": True}
_TRUTH |= {"false": False, "off": False, "no": False, "0": False}


class _Entry(NamedTuple):
    line: int
    key: str
    value: str

    def error(self, problem: str) -> FileFormatError:
        return FileFormatError(f"line {self.line}: {problem}")

    def word(self) -> str:
        """The value without its comment."""
        return self.value.partition(";")[0].strip()

    def numbers(self) -> list[int]:
        try:
            return list(map(_number, self.word().replace(",", " ").split()))
        except ValueError:
            problem = f"expected whole numbers up to {MOST_THREADS:,}, not {quote(self.value)}"
            raise self.error(problem) from None


@lru_cache(maxsize=1 << 14)  # A large draft names the same shafts over and over.
def _number(word: str) -> int:
    if not (len(word) <= 9 and word.isascii() and word.isdigit() and int(word) <= MOST_THREADS):
        raise ValueError(word)
    return int(word)


class _Sections:
    """Sections and keys in capitals. Of two entries with one key, the later counts."""

    def __init__(self, text: str) -> None:
        if not (start := _START.search(text)):
            raise FileFormatError("it is not a WIF file: there is no [WIF] section")
        self._found: dict[str, dict[str, _Entry]] = {}
        name = ""
        for number, (at, line) in enumerate(lines(text), 1):
            if at < start.start() or not line or line.startswith(";"):
                continue
            key, equals, value = line.partition("=")
            if heading := _HEADING.match(line):
                name = " ".join(heading[1].upper().split())
            elif equals or line.isdecimal():
                key = " ".join(key.upper().split())
                self._found.setdefault(name, {})[key] = _Entry(number, key, value.strip())
            elif name in ("THREADING", "TIEUP", "TREADLING", "LIFTPLAN"):
                raise FileFormatError(f"line {number}: expected number=numbers, not {quote(line)}")

    def entry(self, section: str, key: str) -> _Entry:
        return self._found.get(section, {}).get(key, _Entry(0, key, ""))

    def number(self, section: str, key: str) -> int:
        return next(iter(self.entry(section, key).numbers()), 0)

    def numbered(self, section: str) -> dict[int, _Entry]:
        found = {}
        for entry in self._found.get(section, {}).values():
            try:
                found[_number(entry.key)] = entry
            except ValueError:
                raise entry.error(f"expected a number up to {MOST_THREADS:,} before '='") from None
        return found

    def marks(self, section: str) -> dict[int, list[int]]:
        """Number 0, on either side, stands for nothing."""
        entries = self.numbered(section).items()
        return {key: list(filter(None, entry.numbers())) for key, entry in entries if key}


def recognises(text: str) -> bool:
    """Whether text has the first section of a WIF file."""
    return "[" in text and _START.search(text) is not None


def decode(text: str) -> Draft:
    """The counts in a file are taken as the least that there are."""
    file = _Sections(text)
    threading, tieup, treadling = map(file.marks, ("THREADING", "TIEUP", "TREADLING"))
    if not threading:
        raise FileFormatError("it has no [THREADING] section")
    is_stale = _TRUTH.get(file.entry("CONTENTS", "TREADLING").word().lower()) is False
    if is_liftplan := not (tieup and treadling) or (is_stale and bool(file.marks("LIFTPLAN"))):
        tieup, treadling = {}, file.marks("LIFTPLAN")
    if not treadling:
        raise FileFormatError("it has neither a [LIFTPLAN], nor a [TIEUP] with a [TREADLING]")

    def highest(*parts: Mapping[int, list[int]]) -> int:
        return max((max(marks) for part in parts for marks in part.values() if marks), default=1)

    def last(part: Mapping[int, list[int]]) -> int:
        return max((key for key, marks in part.items() if marks), default=1)

    ends = max(file.number("WARP", "THREADS"), last(threading))
    picks = max(file.number("WEFT", "THREADS"), last(treadling))
    moved = treadling if is_liftplan else tieup
    shafts = max(file.number("WEAVING", "SHAFTS"), highest(threading, moved))
    treadles = shafts
    if not is_liftplan:
        treadles = max(file.number("WEAVING", "TREADLES"), highest(treadling), last(tieup))
    ties = 0 if is_liftplan else treadles * shafts
    if max(ends * picks, ends * shafts, picks * treadles, ties) > MOST_CELLS:
        raise FileFormatError(f"a part of the draft is past the limit of {MOST_CELLS:,} cells")

    shed = file.entry("WEAVING", "RISING SHED")
    if (rising := _TRUTH.get(shed.word().lower() or "true")) is None:
        raise shed.error(f"Rising Shed must be true or false, not {quote(shed.value)}")
    return Draft(
        _matrix(threading, ends, shafts),
        _matrix(treadling, picks, treadles),
        tieup=None if is_liftplan else _matrix(tieup, treadles, shafts),
        rising=rising,
        warp=_colours(file, "WARP", ends, 0),
        weft=_colours(file, "WEFT", picks, 255),
        title=_title(file),
    )


def _matrix(marks: Mapping[int, list[int]], rows: int, cols: int) -> Grid:
    down = np.repeat(list(marks), list(map(len, marks.values())))
    across = np.fromiter(chain.from_iterable(marks.values()), np.intp, len(down))
    matrix = np.zeros((rows, cols), np.uint8)
    matrix[down - 1, across - 1] = 1
    return matrix


def _colours(file: _Sections, side: str, threads: int, unstated: int) -> Grid:
    stated, table = file.entry("COLOR PALETTE", "RANGE"), file.numbered("COLOR TABLE")
    bounds = stated.numbers() or [0, 255]
    if len(bounds) != 2 or bounds[0] >= bounds[1]:
        raise stated.error(f"Range must be like 0,255, not {quote(stated.value)}")
    low, high = bounds

    def colour(entry: _Entry) -> list[int] | None:
        index, *parts = entry.numbers() or [0]
        if index in table:
            entry, parts = table[index], table[index].numbers()
        elif index and table and not parts:
            raise entry.error(f"colour {index} is not in the [COLOR TABLE]")
        elif not parts:
            return None
        if len(parts) != 3 or not low <= min(parts) <= max(parts) <= high:
            raise entry.error(f"a colour must be three numbers from {low} to {high}")
        return [round((part - low) * 255 / (high - low)) for part in parts]

    colours = np.full((threads, 3), colour(file.entry(side, "COLOR")) or unstated, np.uint8)
    for thread, entry in file.numbered(f"{side} COLORS").items():
        if 0 < thread <= threads and (own := colour(entry)):
            colours[thread - 1] = own
    return colours


def _plain(title: str) -> str:
    """A title as one line of ASCII, without the % on which readers built for INI files fail."""
    letters = unicodedata.normalize("NFKD", title.replace("%", " percent "))
    line = " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())
    return re.sub("[^ -$&-~]", "?", line)


def _title(file: _Sections) -> str:
    shown = file.entry("TEXT", "TITLE").value
    try:
        exact = bytes.fromhex(file.entry(_EXACT_TITLE, "UTF8").value).decode(
            "utf-8", "surrogatepass"
        )
    except ValueError:
        return shown
    # Another program may have changed the title, and kept our section.
    return exact if _plain(exact) == shown else shown


def _marked(matrix: Grid) -> dict[object, object]:
    """For each row, the columns that it marks, or 0 for none. Both count from 1."""
    rows, cols = np.divmod(np.flatnonzero(matrix.view(bool)), matrix.shape[1])
    # Each numeral is spelled once, however often it is used.
    numerals = np.array([str(col + 1) for col in range(matrix.shape[1])], object)[cols].tolist()
    spans = pairwise(rows.searchsorted(np.arange(len(matrix) + 1)).tolist())
    return {key: ",".join(numerals[start:stop]) or 0 for key, (start, stop) in enumerate(spans, 1)}


def encode(draft: Draft, *, title: str | None = None) -> bytes:
    """The most conventional form: ASCII, CRLF, and no comments."""
    title = draft.title if title is None else title
    table, used = np.unique(np.vstack([draft.warp, draft.weft]), axis=0, return_inverse=True)
    warp, weft = (part.tolist() for part in np.split(used.ravel() + 1, [len(draft.warp)]))

    sections: dict[str, dict[object, object]] = {
        "COLOR PALETTE": {"Entries": len(table), "Range": "0,255"},
        **({"TEXT": {"Title": _plain(title)}} if title else {}),
        "WEAVING": {
            "Shafts": draft.shafts,
            "Treadles": draft.treadles or draft.shafts,
            "Rising Shed": str(draft.rising).lower(),
        },
        "WARP": {"Threads": len(warp), "Color": warp[0]},
        "WEFT": {"Threads": len(weft), "Color": weft[0]},
        "COLOR TABLE": {key: f"{r},{g},{b}" for key, (r, g, b) in enumerate(table.tolist(), 1)},
        "THREADING": _marked(draft.threading),
    }
    if draft.tieup is None:
        sections["LIFTPLAN"] = _marked(draft.treadling)
    else:
        sections["TIEUP"] = _marked(draft.tieup)
        # A treadle that is tied to nothing does nothing, and some readers fail if it is pressed.
        sections["TREADLING"] = _marked(draft.treadling & draft.tieup.any(axis=1))
    for side, indices in (("WARP", warp), ("WEFT", weft)):
        if len(set(indices)) > 1:
            sections[f"{side} COLORS"] = dict(enumerate(indices, 1))
    if _plain(title) != title:
        sections[_EXACT_TITLE] = {"Utf8": title.encode("utf-8", "surrogatepass").hex()}

    head: dict[object, object] = {
        "Version": "1.1",
        "Date": "April 20, 1997",
        "Developers": "wif@mhsoft.com",
        "Source Program": "patternloom",
        "Source Version": VERSION,
    }
    sections = {"WIF": head, "CONTENTS": dict.fromkeys(sections, "true"), **sections}
    return "".join(
        f"[{name}]\r\n" + "".join(f"{key}={value}\r\n" for key, value in entries.items()) + "\r\n"
        for name, entries in sections.items()
    ).encode("ascii")
