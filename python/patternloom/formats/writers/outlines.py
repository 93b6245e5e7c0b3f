"""The outline of a tile, as PNG for the eye."""

from ..._render import outlines
from ..._render.palettes import Palette
from ..._shared import scalars
from ...radix import Outline
from .._disk import Data
from ..images import png_writer

_SIDE = 1200
#: A picture is drawn three times as large, and that must be within the limit on pixels.
MAX_SCALE = 9


def png(
    outline: Outline,
    *,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
) -> Data:
    """Smooth lines, with the seams of a puzzle."""
    side = _SIDE * scalars.integer("scale", scale, 1, MAX_SCALE)
    return png_writer.of_image(
        outlines.draw(outline.loops + outline.seams, side, palette), width_mm
    )
