"""A layout as DXF, through ezdxf."""

import io
from math import dist

import numpy as np

from ..._page.layout import Layout
from ..._shared.errors import Argument, BadValueError, MissingExtraError
from .._disk import Data

#: The colour index that is black on paper, and white on a dark screen.
_BLACK = 7


def _nearest_index(colour: str, taken: set[int]) -> int:
    """The AutoCAD colour index that is nearest to a colour, among those that no layer has."""
    from ezdxf.colors import aci2rgb

    rgb = bytes.fromhex(colour[1:])
    free = (index for index in range(1, 256) if index not in taken)
    return min(free, key=lambda index: dist(rgb, (0, 0, 0) if index == _BLACK else aci2rgb(index)))


def encode(layout: Layout) -> Data:
    """Encode a layout as polylines in millimetres, in DXF R2000, which every cutter reads."""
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
        index = _nearest_index(colour, {layer.color for layer in document.layers} - {_BLACK})
        name = document.layers.add(task or f"pen{pen}", color=index).dxf.name
        vertices = np.zeros((len(lines.points), 5))
        vertices[:, :2] = (lines.points * (1, -1) + (0, height)).round(4)
        for line in lines._replace(points=vertices).unpack():
            is_closed = bool(len(line) > 2 and (line[0] == line[-1]).all())
            entity = space.add_lwpolyline([], close=is_closed, dxfattribs={"layer": name})
            entity.lwpoints.set(line[: len(line) - is_closed].tolist())
    document.write(text)
    return text.getvalue().encode("ascii")
