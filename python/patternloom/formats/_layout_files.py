"""A layout as SVG, PDF and DXF at its true size, and as a picture."""

import io
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from .. import _scalars
from .._drawing import png
from .._errors import Argument, BadValueError, MissingExtraError
from . import _pages, _svg, _vectors
from ._disk import Data
from ._layout import Layer, Layout

#: The longer side of a picture at scale 1, in pixels.
_SIDE, MOST_SCALE = 1600, 10


def _painted(layers: Sequence[Layer], ground: str | None) -> Iterator[str]:
    if ground is not None:
        yield f'<rect width="100%" height="100%" fill="{ground}"/>'
    yield '<g fill="none" fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round">'
    for lines, colour, width, _ in layers:
        if width is None:
            yield from _svg.fills(f' fill="{colour}"', lines.each())
        else:
            look = f' stroke="{colour}" stroke-width="{_svg.number(width)}"'
            yield from _svg.strokes(look, lines.each())
    yield "</g>"


def _drawing(layout: Layout, *, title: str | None = None) -> Data:
    if layout.kind == "drawing":
        body = list(_painted(layout._layers, layout._ground))
    else:
        body = [
            element
            for pen, (lines, colour, width, name) in enumerate(layout._layers, 1)
            for element in _svg.pen_layer(pen, colour, lines.each(), width or 0, name)
        ]
    return _svg.document(body, layout.size_mm, 0, layout.size_mm[0], title)


def picture(layout: Layout, side: int) -> Data:
    """The page as it will look, and for a cut, the pieces that it leaves."""
    ground = layout._ground or ("#ffffff" if layout.kind == "plot" else None)
    body = _painted(layout._pieces or layout._layers, ground)
    pixels = _vectors.picture(_svg.document(body, layout.size_mm, 1000, None, None).decode(), side)
    return png.of_picture(pixels[..., :3] if ground else pixels, width_mm=layout.size_mm[0])


def _picture(layout: Layout, *, scale: int = 1) -> Data:
    return picture(layout, _SIDE * _scalars.integer("scale", scale, 1, MOST_SCALE))


def _pdf(layout: Layout, *, title: str = "") -> Data:
    (width, height), file = layout.size_mm, io.BytesIO()
    canvas = _pages.pdf_canvas(file, layout.size_mm, title)
    canvas.transform(_pages.POINTS_PER_MM, 0, 0, -_pages.POINTS_PER_MM, 0, 0)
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
    canvas.save()
    return file.getvalue()


def _dxf(layout: Layout) -> Data:
    """Release 2000, which cutters' programs all read: a polyline for each line, in millimetres."""
    if layout.kind == "drawing":
        remedy = Argument("pens"), " or ", Argument("cut")
        raise BadValueError("path", "ends in .dxf, which holds only lines; give ", *remedy)
    try:
        from ezdxf.filemanagement import new
    except ImportError as error:
        raise MissingExtraError("DXF files need ezdxf", "cut") from error

    document, text = new("R2000", units=4), io.StringIO()
    space, (width, height) = document.modelspace(), layout.size_mm
    space.reset_extents((0, 0, 0), (width, height, 0))
    space.reset_limits((0, 0), (width, height))
    for pen, (lines, colour, _, task) in enumerate(layout._layers, 1):
        index = {"#ff0000": 1, "#0000ff": 5, "#000000": 7}.get(colour, pen)
        name = document.layers.add(task or f"pen{pen}", color=index).dxf.name
        vertices = np.zeros((len(lines.points), 5))
        vertices[:, :2] = (lines.points * (1, -1) + (0, height)).round(4)
        for line in lines._replace(points=vertices).each():
            is_closed = bool(len(line) > 2 and (line[0] == line[-1]).all())
            entity = space.add_lwpolyline([], close=is_closed, dxfattribs={"layer": name})
            entity.lwpoints.set(line[: len(line) - is_closed].tolist())
    document.write(text)
    return text.getvalue().encode("ascii")


WRITERS: dict[str, Callable[..., Data]] = {
    ".svg": _drawing,
    ".pdf": _pdf,
    ".dxf": _dxf,
    ".png": _picture,
}
