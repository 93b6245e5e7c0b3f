"""Printed pages and layouts as PDF, through ReportLab."""

import io
import math
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._page.layout import Layout
from ..._render.pages import Page, Size, Text
from .._disk import Data

if TYPE_CHECKING:
    from reportlab.pdfgen.canvas import Canvas


POINTS_PER_MM = 72 / 25.4
#: The longest side of a page that readers open. A larger page needs a unit of over one point.
_MAX_UNITS = 14_400


def _canvas(file: io.BytesIO, size: Size, title: str) -> "Canvas":
    """A canvas with no date or random identifier, so that the same pages give the same bytes."""
    from reportlab.pdfgen.canvas import Canvas

    points = size[0] * POINTS_PER_MM, size[1] * POINTS_PER_MM
    canvas = Canvas(file, points, invariant=1, pageCompression=1)
    canvas.setTitle(title.encode("utf-8", "replace").decode())
    canvas.setCreator("patternloom")
    canvas.setViewerPreference("PrintScaling", "None")
    return canvas


def _set_user_unit(canvas: Any, points: int) -> None:
    """Say how many points a unit of the last page is. ReportLab has no call for that."""
    page = canvas._doc.Pages.pages[-1]
    page.__NoDefault__, page.UserUnit = [*page.__NoDefault__, "UserUnit"], points
    canvas._doc._pdfVersion = (1, 6)


def encode_pages(pages: Sequence[Page], title: str) -> Data:
    """Encode printed pages as PDF, at their true size."""
    texts = "".join(mark.text for page in pages for mark in page.marks if isinstance(mark, Text))
    if texts.encode("cp1252", "replace").decode("cp1252") != texts:
        problem = "a PDF file shows letters that are not Western as ?; an SVG file keeps them"
        warnings.warn(problem, stacklevel=2)
    file, height = io.BytesIO(), pages[0].size[1]
    canvas = _canvas(file, pages[0].size, title)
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
                words = mark.text.encode("cp1252", "replace").decode("cp1252")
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


def encode_layout(layout: Layout, *, title: str = "") -> Data:
    """Encode a layout as one PDF page, at its true size."""
    (width, height), file = layout.size_mm, io.BytesIO()
    unit = math.ceil(max(width, height) * POINTS_PER_MM / _MAX_UNITS)
    canvas = _canvas(file, (width / unit, height / unit), title)
    canvas.transform(POINTS_PER_MM / unit, 0, 0, -POINTS_PER_MM / unit, 0, 0)
    canvas.translate(0, -height)
    if layout.kind == "drawing" and layout._ground is not None:
        canvas.setFillColor(layout._ground)
        canvas.rect(0, 0, width, height, stroke=0, fill=1)
    canvas.setLineCap(1)
    canvas.setLineJoin(1)
    for lines, colour, pen, _ in layout._layers:
        canvas.setFillColor(colour)
        canvas.setStrokeColor(colour)
        canvas.setLineWidth(pen or 0)
        # The library's own paths take a call for each point, and ten times as long.
        steps = np.full(len(lines.points), "%.3f %.3f l\n", object)
        steps[lines.starts] = "%.3f %.3f m\n"
        if pen is not None:
            is_closed = (lines.points[lines.starts] == lines.points[lines.ends - 1]).all(axis=1)
            steps[lines.ends - 1] = np.where(is_closed, "%.3f %.3f l s\n", "%.3f %.3f l S\n")
        path = "".join(steps) % tuple(lines.points.ravel().tolist())
        canvas.addLiteral(path + "f*" * (pen is None and bool(path)))
    canvas.showPage()
    if unit > 1:
        _set_user_unit(canvas, unit)
    canvas.save()
    return file.getvalue()
