"""Cloth as it looks: threads of their own thickness, shaded where they dive under one another."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats, Grid

#: In pixels: a thread, and the bounds on the longer side of the cloth; the room about it; and a
#: band that is worked at once.
_THREAD, _SIDES, _MARGIN, _BAND = 5, (440, 900), 24, 40
#: How light a thread is, and how much darker at an edge. Weights are whole multiples of `_UNIT`, so
#: that their sums are exact, and the same in any order.
_LIGHT, _DARK, _UNIT = 1.04, 0.26, 2.0**-14
_Shades = NDArray[np.float32]


class Cloth(NamedTuple):
    """The width of each end and the height of each pick of a cloth."""

    widths: Floats
    heights: Floats
    #: How many consecutive picks slide behind one another, and show as one.
    layers: int = 1


def _band_weights(sizes: Floats, scale: float) -> Iterator[tuple[slice, _Shades]]:
    """For each band of pixels along an axis, the threads in it and their three sets of weights.

    Let t run from -1 to 1 across a thread. A pixel gets the mean over it of 1, for the thread's
    colour; and of t⁴ on either side of the middle, for the shadow at that edge.
    """
    edges = np.cumsum([0, *sizes]) * scale
    pixels = np.linspace(0, edges[-1], max(round(edges[-1]), 1) + 1)
    for first in range(0, len(pixels) - 1, _BAND):
        at = pixels[first : first + _BAND + 1]
        threads = slice(edges.searchsorted(at[0], "right") - 1, edges.searchsorted(at[-1]))
        half = np.diff(edges)[threads] / 2
        t = ((at[:, None] - edges[threads]) / half - 1).clip(-1, 1)
        fifth = t * t * t * t * t / 5
        integrals = np.array([t, -_DARK * fifth.clip(max=0), -_DARK * fifth.clip(min=0)])
        weights = np.diff(integrals, axis=1) * half / pixels[1]
        yield threads, (np.rint(weights / _UNIT) * _UNIT).astype(np.float32)


def _visible_picks(drawdown: Grid, layers: int) -> NDArray[np.intp]:
    """The pick that is seen at each end in each group of picks, or -1 for the warp."""
    weft = 1 - drawdown
    # Of the wefts that pass over an end, the one with the longest float there covers the rest.
    reach = weft * (1 + np.roll(weft, 1, 1) + np.roll(weft, -1, 1))
    groups = reach.reshape(-1, layers, reach.shape[1])
    seen = groups.argmax(axis=1) + layers * np.arange(len(groups))[:, None]
    return np.where(groups.any(axis=1), seen, -1)


def draw_cloth(drawdown: Grid, warp: Grid, weft: Grid, cloth: Cloth, zoom: int) -> Grid:
    """Draw woven cloth as RGB. Each pixel is the mean of what it covers, so fine threads blend."""
    face = _visible_picks(drawdown, cloth.layers)
    heights = cloth.heights.reshape(-1, cloth.layers).sum(1)
    longer = max(cloth.widths.sum(), heights.sum())
    scale = zoom * np.clip(_THREAD * longer / cloth.widths.mean(), *_SIDES) / longer
    yarn = np.where(face < 0, len(weft) + np.arange(len(warp)), face)
    table = np.vstack([weft, warp]).astype(np.float32)
    # A thread is darker toward its sides, and toward an end of a float.
    above, below, left, right = (
        (np.roll(yarn, step, axis) != yarn).repeat(3, 1) for axis in (0, 1) for step in (1, -1)
    )
    # For each end and each kind of weight, the colours down the picture.
    parts = []
    for picks, (flat, top, bottom) in _band_weights(heights, scale):
        colour = table.take(yarn[picks], axis=0).reshape(-1, 3 * len(warp))
        lit = _LIGHT * (flat @ colour) + top @ (colour * above[picks])
        lit += bottom @ (colour * below[picks]) + 4
        kinds = np.rint([lit, flat @ (colour * left[picks]), flat @ (colour * right[picks])])
        parts.append(kinds.view("V12").transpose(2, 0, 1))
    ends = np.ascontiguousarray(np.concatenate(parts, axis=2)).view(np.float32)
    columns = [
        (np.stack(list(weights), 2).reshape(len(weights[0]), -1) @ np.concatenate(ends[threads]))
        .clip(0, 255)
        .astype(np.uint8)
        for threads, weights in _band_weights(cloth.widths, scale)
    ]
    # Whole pixels move faster than their bytes.
    transposed = np.vstack(columns).view("V3").T.copy()
    return transposed.view(np.uint8).reshape(len(transposed), -1, 3)


def side_by_side(design: Grid, cloth: Grid, labels: tuple[str, str], zoom: int) -> Grid:
    """Put two RGB pictures side by side at the size of the second, each over its label."""
    from PIL import Image, ImageDraw, ImageFont

    rows, cols = cloth.shape[:2]
    font, margin = ImageFont.load_default(14 * zoom), _MARGIN * zoom
    widths = [max(cols, int(font.getlength(label))) + margin for label in labels]
    sheet = np.full((rows + 3 * margin, sum(widths) + margin, 3), 255, np.uint8)
    down, across = (
        (2 * np.arange(n) + 1) * cells // (2 * n)
        for n, cells in zip((rows, cols), design.shape[:2], strict=True)
    )
    panels = design[:, across][down], cloth
    caption = Image.new("L", (sheet.shape[1], margin), 255)
    for left, panel, label in zip((margin, margin + widths[0]), panels, labels, strict=True):
        sheet[margin - 1 : margin + rows + 1, left - 1 : left + cols + 1] = 200
        sheet[margin : margin + rows, left : left + cols] = panel
        ImageDraw.Draw(caption).text((left, 0), label, 51, font)
    sheet[rows + 3 * margin // 2 :][:margin] = np.asarray(caption)[..., None]
    return sheet
