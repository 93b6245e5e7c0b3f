"""The outline of a tile, as PNG for the eye."""

from collections.abc import Callable

from .. import _scalars
from .._drawing import outlines, png
from .._drawing.palettes import Palette
from ..radix import Outline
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
    return png.of_image(outlines.picture(outline.loops + outline.seams, side, palette), width_mm)


WRITERS: dict[str, Callable[..., Data]] = {".png": _png}
