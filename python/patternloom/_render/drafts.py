"""A weaving draft in its usual four parts."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._shared.arrays import Grid
from .images import check_pixels

if TYPE_CHECKING:
    from PIL.Image import Image

_MARKS = np.array([[255, 255, 255], [30, 30, 30]], np.uint8)
_RULE, _HEAVY_RULE = 205, 150


class Parts(NamedTuple):
    """The grids of a draft, and the colours of its threads."""

    threading: Grid
    tieup: Grid | None
    treadling: Grid
    drawdown: Grid
    warp: Grid
    weft: Grid


def draw(parts: Parts, scale: int) -> "Image":
    """Draw a draft: threading above the drawdown, treadling to its right, tie-up in the corner.

    End 1 is at the left and pick 1 at the top, so that the drawdown looks like its grid. Shaft 1
    and treadle 1 are nearest to it. The outer strips are the colours of the threads.
    """
    from PIL import Image

    (ends, shafts), (picks, treadles) = parts.threading.shape, parts.treadling.shape
    rows, cols = picks + shafts + 5, ends + treadles + 5
    side = scale * min(max(1200 // max(rows, cols), 2), 16)
    check_pixels("scale" if scale > 1 else "the draft", 3 * rows * cols * side * side)
    page = np.full((rows * side, cols * side, 3), 255, np.uint8)

    def draw(colours: Grid, row: int, col: int, *, ruled: bool = True) -> None:
        height, width = colours.shape[0] * side, colours.shape[1] * side
        box = page[row * side :, col * side :][: height + 1, : width + 1]
        box[:-1, :-1] = colours.repeat(side, 0).repeat(side, 1)
        if ruled and side > 3:
            box[::side] = box[:, ::side] = _RULE
            box[:: 4 * side] = box[:, :: 4 * side] = _HEAVY_RULE
        box[[0, -1]] = box[:, [0, -1]] = _HEAVY_RULE

    draw(parts.warp[None], 1, 1)
    draw(_MARKS[parts.threading.T[::-1]], 3, 1)
    if parts.tieup is not None:
        draw(_MARKS[parts.tieup.T[::-1]], 3, ends + 2)
    cloth = np.where(parts.drawdown[..., None], parts.warp, parts.weft[:, None])
    draw(cloth, shafts + 4, 1, ruled=False)
    draw(_MARKS[parts.treadling], shafts + 4, ends + 2)
    draw(parts.weft[:, None], shafts + 4, ends + treadles + 3)
    return Image.fromarray(page)
