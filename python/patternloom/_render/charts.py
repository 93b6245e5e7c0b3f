"""Knitting charts and punchcards. Both are numbered from the bottom right, as they are knitted."""

from itertools import product

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Grid
from .._shared.errors import BadValueError, pluralise
from . import pages
from .pages import FAINT, HEADING, INK, MARGIN, Page, Size
from .palettes import as_hex, brightness

_FLOAT_COLOUR = "#ff2a6d"
#: The room for numbers beside and below a chart, in millimetres.
_GUTTER = 8.0

CARD_STITCHES = 24
#: The punchcard of Brother and Silver Reed machines, in millimetres: its width and the size of a
#: stitch; then for the pattern, the sprockets and the clips, the first hole's distance from the
#: edge and its diameter.
_CARD_WIDTH, _STITCH, _ROW = 142.0, 4.5, 5.0
_PATTERN, _SPROCKET, _CLIP = (19.25, 3.5), (13.5, 3.0), (6.75, 3.5)
#: The rows at each end that are all holes, and overlap; and the fewest that make a loop.
_OVERLAP, _MIN_ROWS = 2, 36


def draw_chart(
    cells: Grid, yarns: Grid, floats: NDArray[np.intp], cell: Size, paper: Size, title: str
) -> list[Page]:
    """Draw a chart's pages in knitting order. Each of `floats` is a row, a column and a length."""
    (rows, cols), colours = cells.shape, list(map(as_hex, yarns))
    across = pages.paginate(cols, paper[0] - 2 * MARGIN - 2 * _GUTTER, cell[0])
    down = pages.paginate(rows, paper[1] - 2 * MARGIN - HEADING - _GUTTER, cell[1])
    pages.check_page_count(len(across) * len(down))
    # A float across the seam is drawn as two.
    floats = np.vstack([floats, floats - [0, cols, 0]])
    made, subtitles, bottom = [], [], 0.0
    for ups, lefts in product(down, across):
        page, (row, stitch) = Page(paper), (np.array(span[::-1]) + 1 for span in (ups, lefts))
        corner, first = (MARGIN + _GUTTER, MARGIN + HEADING), (cols - stitch[0], rows - row[0])
        states = cells[first[1] :, first[0] :][: len(row), : len(stitch)]
        page.fill(states, colours, corner, cell)
        page.draw_grid(stitch, row, corner, cell, 5 if max(rows, cols) <= 60 else 10)
        for state in np.unique(states).tolist() if len(yarns) > 2 else ():  # For a grey printer.
            ink = INK if brightness(yarns[state]) > 120 else "#ffffff"
            for y, x in np.argwhere(states == state).tolist() if state else ():
                at = (
                    corner[0] + (x + 0.5) * cell[0],
                    corner[1] + (y + 0.5) * cell[1] + min(cell) / 5,
                )
                page.write(*at, _letter(state), 0.56 * min(cell), "middle", ink)

        y, start = floats[:, 0] - first[1], floats[:, 1] - first[0]
        start, stop = start.clip(0), (start + floats[:, 2]).clip(max=len(stitch))
        marks = np.column_stack([start + 0.2, y + 0.82, stop - 0.2, y + 0.82])
        marks = marks[(y >= 0) & (y < len(row)) & (start < stop)]
        # The white edge lets the line show on red yarn too.
        for colour, share in (("#ffffff", 0.2), (_FLOAT_COLOUR, 0.11)):
            lines = marks * np.tile(cell, 2) + np.tile(corner, 2)
            page.draw("lines", lines, colour, share * min(cell))

        right, bottom = corner[0] + len(stitch) * cell[0], corner[1] + len(row) * cell[1]
        for k, number in enumerate(stitch.tolist()):
            if number == 1 or number % 5 == 0 or cell[0] > 1.25 * len(str(cols)) + 0.8:
                page.write(corner[0] + (k + 0.5) * cell[0], bottom + 3, str(number), 2.1, "middle")
        for k, number in enumerate(row.tolist()):
            if number == 1 or number % 5 == 0 or cell[1] >= 2.4:
                level = corner[1] + (k + 0.5) * cell[1] + 0.75
                page.write(right + 1.2, level, str(number), 2.1)
                page.write(corner[0] - 1.2, level, str(number), 2.1, "end")
        made.append(page)
        subtitles.append(
            f"Stitches {stitch[-1]:,} to {stitch[0]:,} of {cols:,}; "
            f"rows {row[-1]:,} to {row[0]:,} of {rows:,}"
        )

    counts = np.bincount(cells.ravel(), minlength=len(yarns)).tolist()
    entries: list[tuple[str | None, str]] = [
        (colour, f"{_letter(state)}  {colour}: {pluralise(count, 'stitch')}")
        for state, (colour, count) in enumerate(zip(colours, counts, strict=True))
        if count
    ]
    if len(floats):
        words = f"A red line marks each of {len(floats) // 2:,} floats of {floats[:, 2].min()} "
        words += "stitches or more. Catch the yarn in behind them."
        entries += pages.wrap_paragraph(words, paper)
    pages.add_legend(made, bottom + _GUTTER, entries)
    pages.add_headings(made, title, subtitles + ["Key"] * (len(made) - len(subtitles)))
    return made


def _letter(state: int) -> str:
    return chr(ord("A") + state % 26) + str(state // 26 or "")


def draw_punchcards(cells: Grid, paper: Size, title: str) -> list[Page]:
    """Draw whole repeats on as many punchcards as it takes, to be clipped together in a loop."""
    card = np.tile(cells, (-(-_MIN_ROWS // len(cells)), CARD_STITCHES // cells.shape[1]))[::-1]
    room = int((paper[1] - 2 * MARGIN - HEADING) / _ROW) - 2 * _OVERLAP
    if paper[0] < _CARD_WIDTH + MARGIN or room < 12:
        raise BadValueError("page", "is too small for a punchcard, which is 142 mm wide")
    count = -(-len(card) // room)
    pages.check_page_count(count)
    made, subtitles = [], []
    for numbers in np.array_split(np.arange(len(card)), count):
        page, left, top = Page(paper), (paper[0] - _CARD_WIDTH) / 2, MARGIN + HEADING
        holes = np.pad(card[numbers[::-1]], ((_OVERLAP, _OVERLAP), (0, 0)), constant_values=1)
        xs = left + _PATTERN[0] + _STITCH * np.arange(CARD_STITCHES)
        ys, height = top + _ROW * (np.arange(len(holes)) + 0.5), _ROW * len(holes)
        page.draw("boxes", [left, top, _CARD_WIDTH, height], INK, 0.2)
        page.draw("circles", [(xs[c], ys[r], 0.25) for r, c in np.argwhere(holes == 0)], FAINT)
        page.draw("circles", [(xs[c], ys[r], _PATTERN[1] / 2) for r, c in np.argwhere(holes)], INK)
        clips = top + _ROW, top + height - _ROW
        for (inset, diameter), levels in ((_SPROCKET, ys.tolist()), (_CLIP, clips)):
            sides = product((left + inset, left + _CARD_WIDTH - inset), levels, [diameter / 2])
            page.draw("circles", list(sides), INK, 0.2)
        for number, y in zip(numbers[::-1].tolist(), ys[_OVERLAP:].tolist(), strict=False):
            page.write(left + _CARD_WIDTH - 10.5, y + 0.8, str(number + 1), 2.3)
        made.append(page)
        subtitles.append(
            f"Rows {numbers[0] + 1:,} to {numbers[-1] + 1:,} of {len(card):,}. "
            "Print at 100%, and punch every circle, black or open."
        )
    pages.add_headings(made, title, subtitles)
    return made
