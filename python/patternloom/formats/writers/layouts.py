"""A layout as SVG at its true size, and as a picture."""

from ..._page.layout import Layout, svg_elements
from ..._render import svg
from ..._shared import scalars
from .._disk import Data
from ..images import png_writer

#: The longer side of a picture at scale 1, in pixels.
_SIDE, MAX_SCALE = 1600, 10


def encode_svg(layout: Layout, *, title: str | None = None) -> Data:
    """Encode a layout as SVG: a drawing as it is painted, or a layer for each pen or task."""
    if layout.kind == "drawing":
        body = list(svg_elements(layout._layers, layout._ground))
    else:
        body = [
            element
            for pen, (lines, colour, width, name) in enumerate(layout._layers, 1)
            for element in svg.pen_layer(pen, colour, lines.unpack(), width or 0, name)
        ]
    return svg.document(body, layout.size_mm, 0, layout.size_mm[0], title)


def encode_png(layout: Layout, *, scale: int = 1) -> Data:
    """Encode a preview of a layout, with the resolution that gives it its true size."""
    pixels = layout._preview(_SIDE * scalars.integer("scale", scale, 1, MAX_SCALE))
    return png_writer.encode_picture(pixels, width_mm=layout.size_mm[0])
