"""Printed pages as PDF, as SVG and as a picture, all at their true size."""

from collections.abc import Callable, Iterator, Sequence
from html import escape

import numpy as np

from ..._render import svg
from ..._render.images import check_pixels
from ..._render.pages import Page, Shapes
from .._disk import Data
from ..images import png_writer
from ..vector.pdf import encode_pages

_PIXELS_PER_MM = 6
_SODIPODI_NAMESPACE = "http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd"
_FONT = 'font-family="Helvetica, Arial, sans-serif"'


def _paths(shapes: Shapes) -> Iterator[str]:
    def piece(x: float, y: float, a: float, b: float = 0) -> str:
        n = svg.number
        if shapes.kind == "boxes":
            return f"M{n(x)} {n(y)}h{n(a)}v{n(b)}H{n(x)}z"
        if shapes.kind == "lines":
            return f"M{n(x)} {n(y)}L{n(a)} {n(b)}"
        arc = f"a{n(a)} {n(a)} 0 0 0"
        return f"M{n(x - a)} {n(y)}{arc} {n(2 * a)} 0{arc} {n(-2 * a)} 0z"

    paint = f' fill="{shapes.colour}"'
    if shapes.width is not None:
        paint = f' fill="none" stroke="{shapes.colour}" stroke-width="{svg.number(shapes.width)}"'
    return svg.paths(paint, (piece(*place) for place in shapes.places.tolist()))


def _encode_svg(pages: Sequence[Page], title: str) -> Data:
    """Stack pages in one SVG, which has no pages of its own, and tell Inkscape where each is."""
    width, height = (svg.number(side) for side in pages[0].size)
    tops = [svg.number(k * pages[0].size[1]) for k in range(len(pages))]
    body = [f'<sodipodi:namedview xmlns:sodipodi="{_SODIPODI_NAMESPACE}">']
    body += [f'<inkscape:page x="0" y="{top}" width="{width}" height="{height}"/>' for top in tops]
    body.append("</sodipodi:namedview>")
    for number, (page, top) in enumerate(zip(pages, tops, strict=True), 1):
        body.append(f'<g id="page{number}" transform="translate(0 {top})" {_FONT}>')
        body.append(f'<rect width="{width}" height="{height}" fill="#ffffff"/>')
        for mark in page.marks:
            if isinstance(mark, Shapes):
                body += _paths(mark)
                continue
            x, y, size = map(svg.number, (mark.x, mark.y, mark.size))
            style = f'font-size="{size}" text-anchor="{mark.anchor}" fill="{mark.colour}"'
            body.append(f'<text x="{x}" y="{y}" {style}>{escape(svg.sanitise(mark.text))}</text>')
        body.append("</g>")
    whole = pages[0].size[0], pages[0].size[1] * len(pages)
    return svg.document(body, whole, 0, whole[0], title or None)


def _encode_png(pages: Sequence[Page], _: str) -> Data:
    width, height = pages[0].size
    check_pixels("page", int(3 * len(pages) * width * height * _PIXELS_PER_MM**2))
    return png_writer.encode_picture(
        np.vstack([p.rasterise(_PIXELS_PER_MM) for p in pages]), width_mm=width
    )


ENCODERS: dict[str, Callable[[Sequence[Page], str], Data]] = {
    ".pdf": encode_pages,
    ".svg": _encode_svg,
    ".png": _encode_png,
}
