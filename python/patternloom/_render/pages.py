"""Printed pages, as shapes and text in millimetres from the top left of the paper."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._shared.arrays import Floats
from .._shared.errors import BadTypeError, BadValueError, quote
from .._shared.log import log
from .images import check_pixels

Size = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

PAPERS: dict[str, Size] = {
    "a5": (148, 210),
    "a4": (210, 297),
    "a3": (297, 420),
    "a2": (420, 594),
    "a1": (594, 841),
    "a0": (841, 1189),
    "letter": (215.9, 279.4),
    "legal": (215.9, 355.6),
    "tabloid": (279.4, 431.8),
}
DEFAULT_PAPER = "a4"
MAX_PAGES = 500
#: In millimetres: the edge that printers leave blank, and the room for a heading below it.
MARGIN, HEADING = 10.0, 13.0
INK, FAINT = "#1e1e1e", "#9a9a9a"


def parse_paper(page: object, least: int = 90) -> Size:
    """The width and height in millimetres that the `page` argument names."""
    if not isinstance(page, str):
        raise BadTypeError("page", f"must be a name such as 'a4', not {quote(page)}")
    name = page.lower().removesuffix("-landscape")
    found = re.fullmatch(r"([0-9]{2,4}(?:\.[0-9]+)?)[x×]([0-9]{2,4}(?:\.[0-9]+)?)", name)
    size = (float(found[1]), float(found[2])) if found else PAPERS.get(name)
    if size is None or not least <= min(size) <= max(size) <= 5000:
        kinds = f"{', '.join(PAPERS)}, any of those with -landscape, or millimetres as in 200x300"
        raise BadValueError("page", f"must be {kinds}, from {least} to 5,000; it is {quote(page)}")
    return (max(size), min(size)) if name != page.lower() else size


class Shapes(NamedTuple):
    """Boxes as (x, y, width, height), lines as their two ends, or circles as (x, y, radius)."""

    kind: Literal["boxes", "lines", "circles"]
    places: Floats
    colour: str
    #: The stroke width, or None if the shapes are filled.
    width: float | None


class Text(NamedTuple):
    """One line of text on a page, whose baseline is at `y`."""

    x: float
    y: float
    text: str
    size: float
    anchor: Anchor
    colour: str


@dataclass
class Page:
    """The shapes and text on one sheet of paper, in the order of drawing."""

    size: Size
    marks: list[Shapes | Text] = field(default_factory=list)

    def draw(self, kind: Any, places: ArrayLike, colour: str, width: float | None = None) -> None:
        """Add boxes, lines or circles to the page; see `Shapes`."""
        if np.size(places):
            self.marks.append(Shapes(kind, np.atleast_2d(places).astype(float), colour, width))

    def write(
        self,
        x: float,
        y: float,
        text: str,
        size: float,
        anchor: Anchor = "start",
        colour: str = INK,
    ) -> None:
        """Add a line of text to the page."""
        self.marks.append(Text(x, y, text, size, anchor, colour))

    def fill(
        self, states: NDArray[Any], colours: Sequence[str | None], corner: Size, cell: Size
    ) -> None:
        """Add a box for each run of cells whose state has a colour."""
        for state in np.unique(states).tolist():
            if (colour := colours[state]) is not None:
                edges = np.argwhere(np.diff(states == state, prepend=False, append=False))
                row, left, _, right = edges.reshape(-1, 4).T
                boxes = np.column_stack([left, row, right - left, np.ones_like(row)])
                self.draw("boxes", boxes * np.tile(cell, 2) + [*corner, 0, 0], colour)

    def draw_grid(
        self, across: ArrayLike, down: ArrayLike, corner: Size, cell: Size, every: int
    ) -> None:
        """Add grid lines about numbered cells. The line after a multiple of `every` is heavy."""
        numbers = np.asarray(across), np.asarray(down)
        if not all(map(len, numbers)):
            return
        edges = [corner[k] + cell[k] * np.arange(len(numbers[k]) + 1) for k in (0, 1)]
        between = (np.minimum(each[1:], each[:-1]) % every == 0 for each in numbers)
        is_heavy = [np.array([True, *each, True]) for each in between]
        for heavy, colour, width in ((False, FAINT, 0.1), (True, INK, 0.25)):
            xs, ys = (edges[k][is_heavy[k] == heavy] for k in (0, 1))
            upright = [(x, edges[1][0], x, edges[1][-1]) for x in xs]
            self.draw(
                "lines", upright + [(edges[0][0], y, edges[0][-1], y) for y in ys], colour, width
            )

    def rasterise(self, per_mm: float) -> NDArray[np.uint8]:
        """Rasterise the page as RGB, supersampled twice for smooth edges."""
        from PIL import Image, ImageDraw, ImageFont

        scale = 2 * per_mm
        check_pixels("page", int(3 * self.size[0] * self.size[1] * scale**2))
        image = Image.new(
            "RGB", (round(self.size[0] * scale), round(self.size[1] * scale)), "white"
        )
        pen, fonts = ImageDraw.Draw(image), dict[float, Any]()
        for mark in self.marks:
            if isinstance(mark, Text):
                if mark.size not in fonts:
                    fonts[mark.size] = ImageFont.load_default(mark.size * scale)
                anchor = {"start": "ls", "middle": "ms", "end": "rs"}[mark.anchor]
                at = mark.x * scale, mark.y * scale
                pen.text(at, mark.text, mark.colour, fonts[mark.size], anchor)
                continue
            width = max(round((mark.width or 0) * scale), 1)
            fill, outline = (mark.colour, None) if mark.width is None else (None, mark.colour)
            for x, y, *rest in (mark.places * scale).tolist():
                if mark.kind == "lines":
                    pen.line([x, y, *rest], mark.colour, width)
                elif mark.kind == "boxes":
                    pen.rectangle([x, y, x + rest[0], y + rest[1]], fill, outline, width)
                else:
                    pen.circle((x, y), rest[0], fill, outline, width)
        return np.asarray(image.reduce(2))


def check_page_count(count: int) -> None:
    """Refuse a document of more than `MAX_PAGES` pages."""
    if count > MAX_PAGES:
        problem = f"makes {count:,} pages, and the limit is {MAX_PAGES}; choose a larger one"
        raise BadValueError("page", problem)


def paginate(count: int, room: float, cell: float) -> list[range]:
    """Split `count` cells along one axis into a range for each page, in whole tens if they fit."""
    step = count
    if count * cell > room:
        if (step := int(room / cell + 1e-9)) < 1:
            problem = "has no room for a single cell"
            raise BadValueError("`page`, at this `scale` and `gauge`,", problem)
        step -= step % 10 if step >= 20 else 0
    return [range(count)[start : start + step] for start in range(0, count, max(step, 1))]


def add_headings(pages: Sequence[Page], title: str, subtitles: Sequence[str]) -> None:
    """Give each page its heading, its number, and a ruler to check the printer's scale by."""
    if len(pages) > 1:
        log.info("It takes %d pages.", len(pages))
    for number, (page, subtitle) in enumerate(zip(pages, subtitles, strict=True), 1):
        right, room = page.size[0] - MARGIN, int((page.size[0] - 2 * MARGIN - 36) / 2.3)
        line = " ".join(title.split())
        page.write(MARGIN, MARGIN + 4, line if len(line) <= room else f"{line[: room - 3]}...", 4.2)
        page.write(
            MARGIN, MARGIN + 9, subtitle, min(2.8, 2 * (right - MARGIN) / (len(subtitle) + 1))
        )
        ticks = [(right - at, MARGIN, right - at, MARGIN + 1.2) for at in (0, 10, 20, 30)]
        page.draw("lines", [(right - 30, MARGIN, right, MARGIN), *ticks], INK, 0.2)
        page.write(right, MARGIN + 4, f"30 mm. Page {number} of {len(pages)}", 2.4, "end")


def add_legend(pages: list[Page], top: float, entries: Sequence[tuple[str | None, str]]) -> None:
    """Add a legend of text and swatches to the last page, and to more pages if need be."""
    size, step = pages[-1].size, 4.6
    is_short = all(len(text) < 44 for colour, text in entries if colour)
    columns = max(int((size[0] - 2 * MARGIN) // 62), 1) if is_short else 1
    y, column = top, 0
    for colour, text in entries:
        if column and (colour is None or column == columns):
            y, column = y + step, 0
        if y + step > size[1] - MARGIN:
            pages.append(Page(size))
            check_page_count(len(pages))
            y = MARGIN + HEADING
        x = MARGIN + 62 * column
        if colour:
            pages[-1].draw("boxes", [x, y + 0.6, 6, 3.4], colour)
            pages[-1].draw("boxes", [x, y + 0.6, 6, 3.4], INK, 0.15)
        pages[-1].write(x + 8 * bool(colour), y + 3.4, text, 2.8)
        y, column = (y, column + 1) if colour else (y + step, 0)


def wrap_paragraph(text: str, size: Size) -> list[tuple[None, str]]:
    """Wrap a paragraph to the page's width, as entries for `add_legend`."""
    from textwrap import wrap

    return [(None, line) for line in wrap(text, int((size[0] - 2 * MARGIN) / 1.5))]
