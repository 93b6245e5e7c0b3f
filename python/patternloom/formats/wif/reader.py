"""Reading WIF files."""

import re
from collections.abc import Mapping
from contextlib import suppress
from itertools import chain

import numpy as np

from ..._shared.arrays import Grid
from ..._shared.errors import FileFormatError, quote
from ...weaving import Draft
from ...weaving._cloth import MAX_CELLS
from ...weaving._details import COLOURS, Details, line_key
from .sections import LOOM_SECTIONS, START, Entry, Sections
from .writer import EXACT_TITLE, ascii_title

#: The keys that a draft's attributes stand for. The other lines of these sections are details.
_OWN_KEYS = {
    "TEXT": ["TITLE"],
    "WEAVING": ["SHAFTS", "TREADLES", "RISING SHED"],
    "WARP": ["THREADS"],
    "WEFT": ["THREADS"],
}


def recognises(text: str) -> bool:
    """Whether text has the first section of a WIF file."""
    return "[" in text and START.search(text) is not None


def _apply_contents(file: Sections) -> None:
    """Drop sections that ``[CONTENTS]`` disowns. One it omits counts, if no rival is listed."""
    for name in list(file.lines):
        if name not in ("WIF", "CONTENTS") and file.is_listed(name) is False:
            file.drop(name)
    if file.has("LIFTPLAN") and file.has("TREADLING"):
        ranks = {True: 2, None: 1, False: 0}
        plan, treadling = (ranks[file.is_listed(name)] for name in ("LIFTPLAN", "TREADLING"))
        if plan > treadling or treadling == 0:
            file.drop("TREADLING")


def decode(text: str, encoding: str = "utf-8") -> Draft:
    """Read a WIF draft. The counts that it states are taken as lower bounds."""
    file = Sections(text)
    _apply_contents(file)
    threading, tieup, treadling = map(file.marks, ("THREADING", "TIEUP", "TREADLING"))
    if not threading:
        raise FileFormatError("it has no [THREADING] section")
    if not (tieup and treadling) and (plan := file.marks("LIFTPLAN")):
        tieup, treadling = {}, plan
    elif treadling and not tieup:
        raise FileFormatError("it has neither a [LIFTPLAN], nor a [TIEUP] with its [TREADLING]")
    is_liftplan = not tieup

    def highest(*parts: Mapping[int, list[int]]) -> int:
        return max((max(marks) for part in parts for marks in part.values() if marks), default=1)

    def last(part: Mapping[int, list[int]]) -> int:
        return max((key for key, marks in part.items() if marks), default=1)

    ends = max(file.number("WARP", "THREADS"), last(threading))
    picks = max(file.number("WEFT", "THREADS"), last(treadling)) if treadling else 0
    moved = treadling if is_liftplan else tieup
    shafts = max(file.number("WEAVING", "SHAFTS"), highest(threading, moved))
    treadles = shafts
    if not is_liftplan:
        treadles = max(file.number("WEAVING", "TREADLES"), highest(treadling), last(tieup))
    ties = 0 if is_liftplan else treadles * shafts
    if max(ends * picks, ends * shafts, picks * treadles, ties) > MAX_CELLS:
        raise FileFormatError(f"a part of the draft is past the limit of {MAX_CELLS:,} cells")

    shed = file.entry("WEAVING", "RISING SHED")
    if (rising := shed.boolean() if shed.word() else True) is None:
        raise shed.error(f"Rising Shed must be true or false, not {quote(shed.value)}")
    draft = Draft(
        _matrix(threading, ends, shafts),
        _matrix(treadling, picks, treadles),
        tieup=None if is_liftplan else _matrix(tieup, treadles, shafts),
        rising=rising,
        warp=_colours(file, "WARP", ends, 0),
        weft=_colours(file, "WEFT", picks, 255),
        title=_title(file),
    )
    return draft._replace(_details(file, encoding))


def _details(file: Sections, encoding: str) -> Details:
    """What a file has beyond the draft's attributes. The colour table stays, as others cite it."""
    kept = {}
    for name, lines in file.lines.items():
        if name in ("WIF", "CONTENTS", EXACT_TITLE, *LOOM_SECTIONS):
            continue
        is_known = name in (*_OWN_KEYS, *COLOURS, "NOTES") or name.startswith(("WARP ", "WEFT "))
        if name == "NOTES" and any("=" not in x and x[0] != ";" for x in lines):
            notes = (re.sub(r"^[0-9]+\s*=", "", x) for x in lines if x[0] != ";")
            lines = [f"{number}={note}" for number, note in enumerate(notes, 1)]
        if is_known:
            own = _OWN_KEYS.get(name, ())
            lines = [x for x in lines if "=" in x and x[0] != ";" and line_key(x) not in own]
        lines = [_strip_comment(name, line) for line in lines]
        kept[name if is_known else file.spellings[name]] = lines
    details = Details(encoding=encoding, title=file.entry("TEXT", "TITLE").value).with_sections(
        {name: x for name, x in kept.items() if x}
    )
    return details if COLOURS[0] in kept and kept[COLOURS[0]] else details.without_colours()


def _strip_comment(section: str, line: str) -> str:
    """Remove the comment after a line's numbers, at which some readers stop."""
    key, _, value = line.partition("=")
    if re.match("(WARP|WEFT) (SPACING|THICKNESS)", f"{section} {line_key(line)}"):
        return f"{key.strip()}={Entry(0, key, value).word()}"
    if section in COLOURS or (section in ("WARP", "WEFT") and line_key(line) == "COLOR"):
        with suppress(FileFormatError):
            return f"{key.strip()}={','.join(map(str, Entry(0, key, value).numbers()))}"
    return line


def _matrix(marks: Mapping[int, list[int]], rows: int, cols: int) -> Grid:
    down = np.repeat(np.array(list(marks), np.intp), np.array([*map(len, marks.values())], np.intp))
    across = np.fromiter(chain.from_iterable(marks.values()), np.intp, len(down))
    matrix = np.zeros((rows, cols), np.uint8)
    matrix[down - 1, across - 1] = 1
    return matrix


def _colours(file: Sections, side: str, threads: int, unstated: int) -> Grid:
    stated, table = file.entry("COLOR PALETTE", "RANGE"), file.numbered("COLOR TABLE")
    bounds = stated.numbers() or [0, 255]
    if len(bounds) != 2 or bounds[0] >= bounds[1]:
        raise stated.error(f"Range must be like 0,255, not {quote(stated.value)}")
    low, high = bounds

    def colour(entry: Entry) -> list[int] | None:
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


def _title(file: Sections) -> str:
    shown = file.entry("TEXT", "TITLE").value
    try:
        exact = bytes.fromhex(file.entry(EXACT_TITLE, "UTF8").value).decode(
            "utf-8", "surrogatepass"
        )
    except ValueError:
        return shown
    # Another program may have changed the title, and kept our section.
    return exact if ascii_title(exact) == shown else shown
