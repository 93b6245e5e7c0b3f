"""Smooth pictures of branching patterns."""

from collections.abc import Iterable
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats
from .images import check_pixels
from .palettes import Colours, Palette, colours, gradient

if TYPE_CHECKING:
    from PIL.Image import Image

#: The thinnest and thickest branch, in the pattern's units. Branches are about 2 units apart.
MIN_WIDTH, MAX_WIDTH = 0.16, 1.7

DEFAULT_PALETTE = "moss"

Nodes = NDArray[np.int64]


class Branches(NamedTuple):
    """A tree to draw: nodes, each joined to its parent at some width."""

    points: Floats
    parents: NDArray[np.int64]
    widths: Floats  #: The width at which each node is drawn.

    def frame(self) -> tuple[Floats, Floats]:
        """The top left corner and the size of a box about the pattern, with a margin."""
        low, high = self.points.min(axis=0), self.points.max(axis=0)
        margin = 2 + 0.04 * (high - low).max()
        return np.array([low[0] - margin, high[1] + margin]), high - low + 2 * margin

    def page_points(self) -> Floats:
        """The points from the frame's corner, with y downward."""
        points: Floats = (self.points - self.frame()[0]) * (1, -1)
        return points


def taper_widths(borne: Floats, room: float) -> Floats:
    """Branch widths by a power law of the length that each node bears; bolder in a wide room."""
    girths, bold = borne**0.42, min(max(room / 1000, MIN_WIDTH), 0.5)
    widths: Floats = bold + girths * min(0.045, (MIN_WIDTH + MAX_WIDTH - bold) / girths.max())
    return widths


def group_by_width(widths: Floats, axes: Iterable[Nodes]) -> list[tuple[float, list[Nodes]]]:
    """Group runs of nodes by stroke width. An axis is cut wherever it thins by a twentieth."""
    grades = np.rint(np.log(widths) / np.log(1.05)).astype(int)
    runs: dict[int, list[Nodes]] = {}
    for axis in axes:
        cuts = [0, *(np.flatnonzero(np.diff(grades[axis[1:]])) + 1).tolist(), len(axis) - 1]
        for start, stop in pairwise(cuts):
            runs.setdefault(int(grades[axis[stop]]), []).append(axis[start : stop + 1])
    return [(1.05**grade, runs[grade]) for grade in sorted(runs)]


def ground_and_ink(palette: Palette | None) -> Colours:
    """The background and the branch colour of a tree's drawing."""
    return colours(DEFAULT_PALETTE if palette is None else palette, 2)


class Canvas:
    """A picture of a tree, to which nodes are added. It is supersampled for smooth edges."""

    def __init__(self, branches: Branches, side: int, palette: Palette | None) -> None:
        from PIL import Image, ImageDraw

        check_pixels("scale", 4 * side * side)
        self._factor = 4 if side <= 3000 else 2
        extent = branches.frame()[1]
        width, height = np.maximum(np.rint(extent * side / extent.max()), 1).astype(int).tolist()
        self._image = Image.new("L", (width * self._factor, height * self._factor))
        self._pen = ImageDraw.Draw(self._image)
        zoom = side * self._factor / extent.max()
        self._points, self._parents = branches.page_points() * zoom, branches.parents
        # Pillow draws a shape's outline too, which adds half a pixel all round.
        self._radii = np.maximum(branches.widths * zoom / 2 - 0.5, 0)
        ground, ink = ground_and_ink(palette)
        self.shades = gradient(ground, ink)

    def draw(self, start: int, stop: int) -> None:
        """Add a run of nodes, each as a tapering step from its parent with a round end."""
        for first in range(start, stop, 50_000):
            nodes = np.arange(first, min(first + 50_000, stop))
            parents = np.where(self._parents[nodes] < 0, nodes, self._parents[nodes])
            near, far, radius = self._points[parents], self._points[nodes], self._radii[nodes, None]
            # A twig leaves a trunk at not much more than its own width.
            base = np.minimum(self._radii[parents, None], 1.4 * radius)
            normal = (far - near)[:, ::-1] * (1, -1)
            normal /= np.maximum(np.hypot(*normal.T), 1e-9)[:, None]
            corners = [near + base * normal, far + radius * normal, far - radius * normal]
            for polygon in np.rint(np.hstack([*corners, near - base * normal])).tolist():
                self._pen.polygon(polygon, 255)
            for box in np.rint(np.hstack([far - radius, far + radius])[radius[:, 0] > 1]).tolist():
                self._pen.ellipse(box, 255)

    def image(self) -> "Image":
        """The drawing so far."""
        image = self._image.reduce(self._factor)
        image.putpalette(self.shades.tobytes())
        return image


def draw(branches: Branches, side: int, palette: Palette | None) -> "Image":
    """Draw a whole tree, `side` pixels along its longer side."""
    canvas = Canvas(branches, side, palette)
    canvas.draw(0, len(branches.points))
    return canvas.image()
