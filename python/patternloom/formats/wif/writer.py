"""Writing WIF files."""

import re
import unicodedata
from itertools import pairwise

import numpy as np

from ..._core import VERSION
from ..._shared.arrays import Grid
from ...weaving import Draft
from ...weaving._details import COLOURS, line_key

#: The section that holds, as the hexadecimal of its UTF-8, a title that the TEXT section cannot. It
#: is a stored format.
EXACT_TITLE = "PRIVATE PATTERNLOOM TITLE"


def ascii_title(title: str) -> str:
    """A title as one line of ASCII, without the % on which readers built for INI files fail."""
    letters = unicodedata.normalize("NFKD", title.replace("%", " percent "))
    line = " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())
    return re.sub("[^ -$&-~]", "?", line)


def _matrix_entries(matrix: Grid) -> dict[object, object]:
    """For each row, the columns that it marks, or 0 for none. Both count from 1."""
    rows, cols = np.divmod(np.flatnonzero(matrix.view(bool)), matrix.shape[1])
    # Each numeral is spelled once, however often it is used.
    numerals = np.array([str(col + 1) for col in range(matrix.shape[1])], object)[cols].tolist()
    spans = pairwise(rows.searchsorted(np.arange(len(matrix) + 1)).tolist())
    return {key: ",".join(numerals[start:stop]) or 0 for key, (start, stop) in enumerate(spans, 1)}


def _colour_sections(draft: Draft) -> dict[str, dict[object, object]]:
    """A table of the yarns, and each thread's place in it."""
    table, used = np.unique(np.vstack([draft.warp, draft.weft]), axis=0, return_inverse=True)
    sections: dict[str, dict[object, object]] = {
        "COLOR PALETTE": {"Entries": len(table), "Range": "0,255"},
        "COLOR TABLE": {key: f"{r},{g},{b}" for key, (r, g, b) in enumerate(table.tolist(), 1)},
    }
    for side, indices in zip(
        ("WARP", "WEFT"), np.split(used.ravel() + 1, [len(draft.warp)]), strict=True
    ):
        sections[side] = {"Color": indices[0]} if len(indices) else {}
        if len(np.unique(indices)) > 1:
            sections[f"{side} COLORS"] = dict(enumerate(indices.tolist(), 1))
    return sections


def encode(draft: Draft, *, title: str | None = None) -> bytes:
    """Encode a draft as plain WIF: CRLF, no comments, and ASCII unless its details are not."""
    title, details = draft.title if title is None else title, draft.details
    shown = title if title == draft._details.title and "%" not in title else ascii_title(title)
    sections: dict[str, dict[object, object]] = {
        "COLOR PALETTE": {},
        "TEXT": {"Title": shown} if title else {},
        "WEAVING": {
            "Shafts": draft.shafts,
            "Treadles": draft.treadles or draft.shafts,
            "Rising Shed": str(draft.rising).lower(),
        },
        "WARP": {"Threads": len(draft.warp)},
        "WEFT": {"Threads": len(draft.weft)},
        "COLOR TABLE": {},
        "THREADING": _matrix_entries(draft.threading),
    }
    if draft.tieup is None:
        sections["LIFTPLAN"] = _matrix_entries(draft.treadling)
    else:
        sections["TIEUP"] = _matrix_entries(draft.tieup)
        # A treadle that is tied to nothing does nothing, and some readers fail if it is pressed.
        sections["TREADLING"] = _matrix_entries(draft.treadling & draft.tieup.any(axis=1))
    if COLOURS[0] not in details:
        for name, entries in _colour_sections(draft).items():
            sections[name] = sections.get(name, {}) | entries
    elif "RANGE" not in map(line_key, details.get("COLOR PALETTE", ())):
        sections["COLOR PALETTE"] = {"Range": "0,255"}
    if shown != title:
        sections[EXACT_TITLE] = {"Utf8": title.encode("utf-8", "surrogatepass").hex()}

    body = {name: [f"{k}={v}" for k, v in entries.items()] for name, entries in sections.items()}
    for name, lines in details.items():
        body[name] = [*body.get(name, ()), *lines]
    body = {name: lines for name, lines in body.items() if lines}
    head = ["Version=1.1", "Date=April 20, 1997", "Developers=wif@mhsoft.com"]
    head += ["Source Program=patternloom", f"Source Version={VERSION}"]
    whole = {"WIF": head, "CONTENTS": [f"{name}=true" for name in body], **body}
    text = "".join("\r\n".join([f"[{name}]", *lines, "", ""]) for name, lines in whole.items())
    return text.encode(draft._details.encoding, "replace")
