"""Printed pages as PDF, as SVG and as a picture, all at their true size."""

import io
import warnings
from collections.abc import Callable, Iterator, Sequence
from html import escape
from typing import TYPE_CHECKING

import numpy as np

from .._drawing import png
from .._drawing.images import afford_pixels
from .._drawing.pages import Page, Shapes, Size, Text
from . import _svg
from ._disk import Data

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas

POINTS_PER_MM, _PIXELS_PER_MM = 72 / 25.4, 6
_INKSCAPE = "http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd"
_FONT = 'font-family="Helvetica, Arial, sans-serif"'


def pdf_canvas(file: io.BytesIO, size: Size, title: str) -> "Canvas":
    """With no date or random identifier, so that the same pages give the same bytes."""
    from reportlab.pdfgen.canvas import Canvas

    points = size[0] * POINTS_PER_MM, size[1] * POINTS_PER_MM
    canvas = Canvas(file, points, invariant=1, pageCompression=1)
    canvas.setTitle(title.encode("utf-8", "replace").decode())
    canvas.setCreator("patternloom")
    canvas.setViewerPreference("PrintScaling", "None")
    return canvas


def _pdf(pages: Sequence[Page], title: str) -> Data:
    texts = "".join(mark.words for page in pages for mark in page.marks if isinstance(mark, Text))
    if texts.encode("cp1252", "replace").decode("cp1252") != texts:
        problem = "a PDF file shows letters that are not Western as ?; an SVG file keeps them"
        warnings.warn(problem, stacklevel=2)
    file, height = io.BytesIO(), pages[0].size[1]
    canvas = pdf_canvas(file, pages[0].size, title)
    writers = {
        "start": canvas.drawString,
        "middle": canvas.drawCentredString,
        "end": canvas.drawRightString,
    }
    for page in pages:
        canvas.scale(POINTS_PER_MM, POINTS_PER_MM)
        for mark in page.marks:
            canvas.setFillColor(mark.colour)
            if isinstance(mark, Text):
                canvas.setFont("Helvetica", mark.size)
                words = mark.words.encode("cp1252", "replace").decode("cp1252")
                writers[mark.anchor](mark.x, height - mark.y, words)
                continue
            path = canvas.beginPath()
            for x, y, *rest in mark.places.tolist():
                if mark.kind == "boxes":
                    path.rect(x, height - y - rest[1], rest[0], rest[1])
                elif mark.kind == "circles":
                    path.circle(x, height - y, rest[0])
                else:
                    path.moveTo(x, height - y)
                    path.lineTo(rest[0], height - rest[1])
            canvas.setStrokeColor(mark.colour)
            canvas.setLineWidth(mark.width or 0)
            canvas.drawPath(path, stroke=int(mark.width is not None), fill=int(mark.width is None))
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _paths(shapes: Shapes) -> Iterator[str]:
    def piece(x: float, y: float, a: float, b: float = 0) -> str:
        n = _svg.number
        if shapes.kind == "boxes":
            return f"M{n(x)} {n(y)}h{n(a)}v{n(b)}H{n(x)}z"
        if shapes.kind == "lines":
            return f"M{n(x)} {n(y)}L{n(a)} {n(b)}"
        arc = f"a{n(a)} {n(a)} 0 0 0"
        return f"M{n(x - a)} {n(y)}{arc} {n(2 * a)} 0{arc} {n(-2 * a)} 0z"

    paint = f' fill="{shapes.colour}"'
    if shapes.width is not None:
        paint = f' fill="none" stroke="{shapes.colour}" stroke-width="{_svg.number(shapes.width)}"'
    return _svg.paths(paint, (piece(*place) for place in shapes.places.tolist()))


def _drawing(pages: Sequence[Page], title: str) -> Data:
    """SVG has no pages, so they stand one under another, and Inkscape is told where each is."""
    width, height = (_svg.number(side) for side in pages[0].size)
    tops = [_svg.number(k * pages[0].size[1]) for k in range(len(pages))]
    body = [f'<sodipodi:namedview xmlns:sodipodi="{_INKSCAPE}">']
    body += [f'<inkscape:page x="0" y="{top}" width="{width}" height="{height}"/>' for top in tops]
    body.append("</sodipodi:namedview>")
    for number, (page, top) in enumerate(zip(pages, tops, strict=True), 1):
        body.append(f'<g id="page{number}" transform="translate(0 {top})" {_FONT}>')
        body.append(f'<rect width="{width}" height="{height}" fill="#ffffff"/>')
        for mark in page.marks:
            if isinstance(mark, Shapes):
                body += _paths(mark)
                continue
            x, y, size = map(_svg.number, (mark.x, mark.y, mark.size))
            look = f'font-size="{size}" text-anchor="{mark.anchor}" fill="{mark.colour}"'
            body.append(f'<text x="{x}" y="{y}" {look}>{escape(_svg.printable(mark.words))}</text>')
        body.append("</g>")
    whole = pages[0].size[0], pages[0].size[1] * len(pages)
    return _svg.document(body, whole, 0, whole[0], title or None)


def _picture(pages: Sequence[Page], _: str) -> Data:
    width, height = pages[0].size
    afford_pixels("page", int(3 * len(pages) * width * height * _PIXELS_PER_MM**2))
    return png.of_picture(np.vstack([p.pixels(_PIXELS_PER_MM) for p in pages]), width_mm=width)


ENCODERS: dict[str, Callable[[Sequence[Page], str], Data]] = {
    ".pdf": _pdf,
    ".svg": _drawing,
    ".png": _picture,
}
