"""The outline of a tile, as PNG for the eye."""

from ..._render import outlines
from ..._render.palettes import Palette
from ..._shared import scalars
from ...radix import Outline
from .._disk import Data
from ..images import png_writer

_SIDE = 1200
#: The largest scale whose picture, supersampled three times, is within the limit on pixels.
MAX_SCALE = 9


def encode_png(
    outline: Outline,
    *,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
) -> Data:
    """Encode an outline as a PNG of smooth lines, with the seams of a puzzle."""
    side = _SIDE * scalars.integer("scale", scale, 1, MAX_SCALE)
    return png_writer.encode_image(
        outlines.draw(outline.loops + outline.seams, side, palette), width_mm
    )
