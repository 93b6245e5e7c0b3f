"""The outline of a tile, as SVG for a machine and as PNG for the eye."""

from collections.abc import Callable

import numpy as np

from .. import _scalars
from .._choices import chosen
from .._drawing import outlines, png
from .._drawing.palettes import Palette, as_hex, colours
from ..radix import Outline
from . import _svg
from ._disk import Data

_SIDE = 1200
#: A picture is drawn three times as large, and that must be within the limit on pixels.
MOST_SCALE = 9


def _png(
    outline: Outline,
    *,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
) -> Data:
    side = _SIDE * _scalars.integer("scale", scale, 1, MOST_SCALE)
    return png.of_image(outlines.picture(outline.loops, side, palette), width_mm)


def _plot(
    outline: Outline,
    *,
    palette: Palette | None = None,
    width_mm: float | None = None,
    title: str | None = None,
) -> Data:
    # The width is that of the piece. The page has a margin, or programs would crop the lines.
    lines, (width, height) = outlines.on_page(outline.loops)
    piece = np.ptp(np.concatenate(lines)[:, 0])
    zoom = _svg.PLOT_SIDE / max(width, height) if width_mm is None else width_mm / piece
    ink = as_hex(colours(chosen("palette", palette, "ink"), 2)[1])
    body = _svg.pen_layer(1, ink, (line * zoom for line in lines))
    return _svg.document(body, (width * zoom, height * zoom), 0, width * zoom, title)


WRITERS: dict[str, Callable[..., Data]] = {".svg": _plot, ".png": _png}
