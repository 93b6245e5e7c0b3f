"""Cloth as it looks: threads of their own thickness, shaded where they dive under one another."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Floats, Grid

#: In pixels: the longer side of the cloth, the most that it is drawn at, and the room about it.
_SIDE, _LARGEST, _MARGIN = 720, 3000, 24


class Cloth(NamedTuple):
    """The room that each end and each pick takes."""

    widths: Floats
    heights: Floats
    #: So many picks in turn slide behind one another, and show as one.
    layers: int = 1


def _pixels(sizes: Floats, scale: float) -> tuple[NDArray[np.intp], NDArray[np.float32]]:
    """For each pixel along an axis, its thread, and how far across that it is, from -1 to 1."""
    edges = np.cumsum([0, *sizes]) * scale
    at = np.arange(max(int(edges[-1] + 0.01), 1)) + 0.5
    threads = (edges.searchsorted(at) - 1).clip(0, len(sizes) - 1)
    return threads, (2 * (at - edges[threads]) / np.diff(edges)[threads] - 1).astype(np.float32)


def _face(drawdown: Grid, layers: int) -> NDArray[np.intp]:
    """The pick that is seen at each end in each group of picks, or -1 for the warp."""
    weft = 1 - drawdown
    # Of the wefts that pass over an end, the one with the longest float there covers the rest.
    reach = weft * (1 + np.roll(weft, 1, 1) + np.roll(weft, -1, 1))
    groups = reach.reshape(-1, layers, reach.shape[1])
    seen = groups.argmax(axis=1) + layers * np.arange(len(groups))[:, None]
    return np.where(groups.any(axis=1), seen, -1)


def woven(drawdown: Grid, warp: Grid, weft: Grid, cloth: Cloth, zoom: int) -> Grid:
    """An RGB picture. It is drawn large and then reduced, so that fine threads blend."""
    from PIL import Image

    face, heights = _face(drawdown, cloth.layers), cloth.heights.reshape(-1, cloth.layers).sum(1)
    longer = max(cloth.widths.sum(), heights.sum())
    side = max(_LARGEST, _SIDE * zoom)
    (row, v), (col, u) = (_pixels(sizes, side / longer) for sizes in (heights, cloth.widths))
    yarn = np.where(face < 0, len(weft) + np.arange(len(warp)), face)
    # A thread is darker toward its sides, and toward an end of a float.
    goes_on = [np.roll(yarn, step, axis) == yarn for axis in (0, 1) for step in (1, -1)]
    picture, table = np.empty((len(row), len(col), 3), np.uint8), np.vstack([weft, warp])
    for top in range(0, len(row), 128):
        at, down = np.ix_(row[top : top + 128], col), v[top : top + 128, None]
        above, below, left, right = (each[at] for each in goes_on)
        dive = np.where(down < 0, ~above, ~below) * down**4 + np.where(u < 0, ~left, ~right) * u**4
        shade = 1.04 - 0.26 * dive.clip(max=1.3)
        picture[top : top + 128] = (table[yarn[at]] * shade[..., None] + 4).clip(max=255)
    size = [max(round(n * _SIDE * zoom / side), 1) for n in picture.shape[1::-1]]
    return np.asarray(Image.fromarray(picture).resize((size[0], size[1]), Image.Resampling.LANCZOS))


def beside(design: Grid, cloth: Grid, labels: tuple[str, str]) -> Grid:
    """Two RGB pictures at the size of the second, each over its label."""
    from PIL import Image, ImageDraw, ImageFont

    (rows, cols), zoom = cloth.shape[:2], max(max(cloth.shape) // _SIDE, 1)
    font, margin = ImageFont.load_default(17 * zoom), _MARGIN * zoom
    widths = [max(cols, int(font.getlength(label))) + margin for label in labels]
    sheet = Image.new("RGB", (sum(widths) + margin, rows + 3 * margin), "white")
    panels = (
        Image.fromarray(design).resize((cols, rows), Image.Resampling.NEAREST),
        Image.fromarray(cloth),
    )
    pen = ImageDraw.Draw(sheet)
    for left, panel, label in zip((margin, margin + widths[0]), panels, labels, strict=True):
        pen.rectangle((left - 1, margin - 1, left + cols, margin + rows), outline="#c8c8c8")
        sheet.paste(panel, (left, margin))
        pen.text((left, rows + 1.5 * margin), label, "#333333", font)
    return np.array(sheet)
