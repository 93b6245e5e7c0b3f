"""A draft on paper, to thread a loom from."""

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import Any

import numpy as np

from .._shared.arrays import Grid
from .._shared.errors import pluralise
from . import pages
from .drafts import Parts
from .pages import HEADING, INK, MARGIN, Page, Size
from .palettes import as_hex

DEFAULT_FIRST_END = "right"
#: In millimetres: the sides that a cell may have, and the room for numbers between two parts.
_CELL_SIZES, _GAP = (4, 3.5, 3, 2.5, 2.25, 2), 7.0


def _paginate(threads: int, levers: int, room: float, cell: float) -> list[tuple[range, range]]:
    """Along one axis, the threads and the shafts or treadles of each page.

    Every page has all the shafts or treadles, unless they would take over half of it.
    """
    if levers * cell <= room / 2:
        spans = pages.paginate(threads, room - levers * cell, cell) or [range(0)]
        return [(span, range(levers)) for span in spans]
    own = [(range(0), span) for span in pages.paginate(levers, room, cell)]
    return [(span, range(0)) for span in pages.paginate(threads, room, cell)] + own


def draw_pages(
    parts: Parts, title: str, notes: Sequence[str], paper: Size, scale: int, is_reversed: bool
) -> list[Page]:
    """Draw a draft on pages, with the threading above. If `is_reversed`, end 1 is at the right."""
    (ends, shafts), (picks, treadles) = parts.threading.shape, parts.treadling.shape

    def layout(cell: float) -> tuple[list[tuple[range, range]], list[tuple[range, range]]]:
        return (
            _paginate(ends, treadles, paper[0] - 2 * MARGIN - 2 * _GAP - cell - 1, cell),
            _paginate(picks, shafts, paper[1] - 2 * MARGIN - HEADING - 2 * _GAP - cell, cell),
        )

    # Cells are as large as they can be on the fewest pages.
    sizes = (side * scale for side in _CELL_SIZES)
    cell = min(sizes, key=lambda side: prod(map(len, layout(side))))
    across, down = layout(cell)
    pages.check_page_count(len(across) * len(down))
    yarns, numbers = np.unique(np.vstack([parts.warp, parts.weft]), axis=0, return_inverse=True)
    warp, weft = np.split(numbers.ravel(), [ends])
    colours = list(map(as_hex, yarns))

    made, subtitles, bottom = [], [], 0.0
    for (rows, levels), (cols, pedals) in product(down, across):
        page = Page(paper)
        # Numbers count from 1. Shaft 1 is the lowest, and so the nearest to the cloth.
        end, pick, shaft, treadle = (
            np.array(r, int) + 1 for r in (cols, rows, levels[::-1], pedals)
        )
        end = end[::-1] if is_reversed else end
        left, top = MARGIN, MARGIN + HEADING + 3
        right, upper = left + len(end) * cell + _GAP, top + cell + 1
        lower = upper + len(shaft) * cell + _GAP - 2
        strip, one = right + len(treadle) * cell + 1, np.array([1])
        cloth = np.where(
            parts.drawdown[np.ix_(pick - 1, end - 1)], warp[end - 1], weft[pick - 1, None]
        )
        threading = parts.threading[np.ix_(end - 1, shaft - 1)].T
        treadling = parts.treadling[np.ix_(pick - 1, treadle - 1)]
        blocks: list[tuple[Any, Sequence[str | None], Any, Any, Size]] = [
            (warp[None, end - 1], colours, end, one, (left, top)),
            (threading, [None, INK], end, shaft, (left, upper)),
            (cloth, colours, end, pick, (left, lower)),
            (treadling, [None, INK], treadle, pick, (right, lower)),
            (weft[pick - 1, None], colours, one, pick, (strip, lower)),
        ]
        if parts.tieup is not None:
            ties = parts.tieup[np.ix_(treadle - 1, shaft - 1)].T
            blocks.append((ties, [None, INK], treadle, shaft, (right, upper)))
        for states, inks, xs, ys, corner in blocks:
            page.fill(states, inks, corner, (cell, cell))
            page.draw_grid(xs, ys, corner, (cell, cell), 10)

        for k, number in enumerate(end.tolist()):
            if number == 1 or number % 10 == 0:
                page.write(left + (k + 0.5) * cell, top - 1, str(number), 2.2, "middle")
        for k, number in enumerate(treadle.tolist()):
            if number < 100 or number % 5 == 0:
                page.write(
                    right + (k + 0.5) * cell, lower - 1, str(number), min(0.75 * cell, 2), "middle"
                )
        for k, number in enumerate(shaft.tolist()):
            page.write(right - _GAP / 2, upper + (k + 0.5) * cell + 0.7, str(number), 2, "middle")
        for k, number in enumerate(pick.tolist()):
            if number == 1 or number % 5 == 0:
                page.write(
                    right - _GAP / 2, lower + (k + 0.5) * cell + 0.7, str(number), 2, "middle"
                )
        made.append(page)
        bottom = lower + len(pick) * cell
        lever = "shafts" if parts.tieup is None else "treadles"
        shown = _describe_range("ends", cols, ends) or _describe_range(lever, pedals, treadles)
        later = _describe_range("picks", rows, picks) or _describe_range("shafts", levels, shafts)
        subtitles.append(f"{shown}; {later}".capitalize())

    pages.add_legend(made, bottom + 5, _legend_entries(parts, yarns, (warp, weft), notes, paper))
    pages.add_headings(made, title, subtitles + ["Key"] * (len(made) - len(subtitles)))
    return made


def _describe_range(name: str, some: range, count: int) -> str:
    return f"{name} {some[0] + 1:,} to {some[-1] + 1:,} of {count:,}" if some else ""


def _legend_entries(
    parts: Parts, yarns: Grid, used: Sequence[Any], notes: Sequence[str], paper: Size
) -> list[tuple[str | None, str]]:
    counts = parts.threading.sum(axis=0, dtype=int).tolist()
    heddles = ",  ".join(f"shaft\xa0{n}:\xa0{count}" for n, count in enumerate(counts, 1))
    entries: list[tuple[str | None, str]] = []
    for paragraph in (*notes, f"Heddles, {sum(counts):,} in all:  {heddles}."):
        entries += pages.wrap_paragraph(paragraph, paper)
    warp, weft = used[0][parts.threading.any(axis=1)], used[1]
    ends, picks = (np.bincount(each, minlength=len(yarns)).tolist() for each in (warp, weft))
    for colour, *threads in zip(map(as_hex, yarns), ends, picks, strict=True):
        uses = [pluralise(n, name) for n, name in zip(threads, ("end", "pick"), strict=True) if n]
        entries += [(colour, f"{colour}: {', '.join(uses)}")] * bool(uses)
    return entries
