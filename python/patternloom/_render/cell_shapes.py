"""The shapes that cells can be drawn in."""

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats, Grid
from .._shared.errors import BadValueError
from .images import check_pixels
from .palettes import Colours


def _radial_polygon(corners: int, *radii: float) -> Floats:
    angles = np.arange(corners) * 2 * np.pi / corners
    reach = np.resize(radii, corners)
    return np.column_stack([0.5 + reach * np.sin(angles), 0.5 - reach * np.cos(angles)])


#: Each cell shape as a polygon in the unit square, with y downward. None reaches into the next
#: cell.
OUTLINES: dict[str, Floats] = {
    "square": np.array([(0.0, 0.0), (1, 0), (1, 1), (0, 1)]),
    "circle": _radial_polygon(96, 0.48),
    "triangle": np.array([(0.5, 0.04), (0.99, 0.96), (0.01, 0.96)]),
    "star": _radial_polygon(10, 0.52, 0.25) + np.array([0, 0.05]),
}
#: The fewest pixels in which a shape can be made out.
MIN_SCALE = 4


def draw_cells(cells: Grid, table: Colours, cell: str, scale: int) -> NDArray[np.uint8]:
    """Draw each cell as an anti-aliased shape, in RGB, on a ground of the colour of state 0."""
    from PIL import Image, ImageDraw

    if scale < MIN_SCALE:
        raise BadValueError("scale", f"must be at least {MIN_SCALE} to draw a {cell}, not {scale}")
    check_pixels("scale", 3 * cells.size * scale * scale)
    factor = max(min(16, 4096 // scale), 1)
    mask = Image.new("L", (scale * factor,) * 2)
    ImageDraw.Draw(mask).polygon((OUTLINES[cell] * (scale * factor - 1)).ravel().tolist(), 255)
    cover = np.asarray(mask.reduce(factor))[..., None] / 255
    stamps = np.array(
        [np.rint(table[0] * (1 - cover) + colour * cover).astype(np.uint8) for colour in table]
    )
    rows, cols = cells.shape
    return stamps[cells].swapaxes(1, 2).reshape(rows * scale, cols * scale, 3)
