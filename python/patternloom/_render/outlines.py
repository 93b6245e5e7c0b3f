"""Anti-aliased pictures of a tile's outline."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .._shared.arrays import Floats
from .images import check_pixels
from .palettes import Palette, colours, gradient

if TYPE_CHECKING:
    from PIL.Image import Image

#: The margin about the loops, as a share of their longer side.
MARGIN = 0.02
DEFAULT_PALETTE = "indigo"


def _to_page_coordinates(loops: Sequence[Floats]) -> tuple[list[Floats], Floats]:
    """The loops from the top left of a box about them, with y downward, and the box's size."""
    points = np.concatenate(loops)
    low, high = points.min(axis=0), points.max(axis=0)
    margin = MARGIN * (high - low).max()
    corner = (low[0] - margin, high[1] + margin)
    return [(loop - corner) * (1, -1) for loop in loops], high - low + 2 * margin


def draw(loops: Sequence[Floats], side: int, palette: Palette | None) -> "Image":
    """Draw loops as anti-aliased lines, `side` pixels along the longer side."""
    from PIL import Image, ImageDraw

    check_pixels("scale", 9 * side * side)
    lines, extent = _to_page_coordinates(loops)
    zoom = 3 * side / extent.max()
    width, height = np.ceil(extent * zoom).astype(int).tolist()
    large = Image.new("L", (width, height))
    for line in lines:
        ImageDraw.Draw(large).line((line * zoom).ravel().tolist(), 255, max(side // 300, 3))
    image = large.reduce(3)
    image.putpalette(
        gradient(*colours(DEFAULT_PALETTE if palette is None else palette, 2)).tobytes()
    )
    return image
