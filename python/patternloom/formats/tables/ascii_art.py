"""Drawings that are typed as lines of symbols, side by side."""

import re
from itertools import takewhile

from ..._render.images import MAX_PIXELS
from ..._shared.errors import FileFormatError
from .labels import highest_ordinal

GROUNDS, MARKS = ".·_-□░", "#xo*■█"
_SYMBOL = f"[{re.escape(GROUNDS + MARKS)}]"
_NUMBERED_ROW = re.compile(
    rf" *(?:([0-9]+)[.:]? +)?({_SYMBOL}{{2,}}|[01]{{3,}})(?: +([0-9]+))? *", re.IGNORECASE
)


def check_grid_size(rows: int, cols: int) -> None:
    """Refuse a grid of more than `MAX_PIXELS` cells, before it is allocated."""
    if rows * cols > MAX_PIXELS:
        raise FileFormatError(f"it has over {MAX_PIXELS:,} cells, which is the limit")


def strip_numbering(lines: list[str]) -> list[str]:
    """Remove the numbers beside a drawing's rows, and the ruler above or below it."""
    used = [k for k, line in enumerate(lines) if line.strip()]
    lines = lines.copy()
    if re.search(f"{_SYMBOL}{{3}}", "\n".join(lines[k] for k in used[-3:]), re.IGNORECASE):
        for k in used[:2] + used[-1:]:
            if len(ruler := lines[k].strip()) > 2 and ruler in "0123456789" * (
                len(ruler) // 10 + 2
            ):
                lines[k] = ""
        used = [k for k in used if lines[k]]
    found = list(takewhile(bool, (_NUMBERED_ROW.fullmatch(lines[k]) for k in reversed(used))))[::-1]
    drawn = [row for row in found if row]
    if len({len(row[2]) for row in drawn}) == 1 and highest_ordinal(
        [row[1] or row[3] or "" for row in drawn]
    ):
        for k, row in zip(used[-len(drawn) :], drawn, strict=True):
            lines[k] = row[2]
    return lines


def fill_spaces(lines: list[str]) -> list[str]:
    """Turn the spaces into ground cells, in a drawing of nothing but marks and spaces.

    Editors drop those at the ends of lines, so short lines are filled out.
    """
    used = [k for k, line in enumerate(lines) if line.strip()]
    drawn = list(takewhile(lambda k: not lines[k].lower().strip(f" {MARKS}"), reversed(used)))
    above = (lines[k].lower() for k in used[: len(used) - len(drawn)])
    if not drawn or any(not line.strip(f" {GROUNDS}{MARKS}0123456789") for line in above):
        return lines
    first, stop = drawn[-1], drawn[0] + 1
    if not any(" " in line.rstrip() for line in lines[first:stop]):
        return lines
    width = max(map(len, lines[first:stop]))
    check_grid_size(stop - first, width)
    return lines[:first] + [line.ljust(width).replace(" ", ".") for line in lines[first:stop]]
