"""Trees as PNG, SVG and SWC."""

import warnings
from itertools import pairwise

import numpy as np

from ..._render import branches, svg
from ..._render.palettes import Colours, Palette, as_hex
from ..._shared import scalars
from ..._shared.arrays import Grid
from ...growth import Tree
from .._disk import Data
from ..images import png_writer

#: The longer side of a picture at scale 1, in pixels.
SIDE = 1200
#: The largest scale whose picture, supersampled twice, is within the limit on pixels.
MAX_SCALE = 13
#: The most frames in which a tree grows.
FRAMES = 60


def encode_png(
    tree: Tree, *, scale: int = 1, palette: Palette | None = None, width_mm: float | None = None
) -> Data:
    """Encode a tree as a PNG of smooth, tapering branches."""
    side = SIDE * scalars.integer("scale", scale, 1, MAX_SCALE)
    image = branches.draw(tree._branches(), side, palette)
    return png_writer.encode_image(image, width_mm)


def encode_svg(
    tree: Tree,
    *,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
    title: str | None = None,
) -> Data:
    """Encode a tree as an SVG of tapering branches on their ground, for viewing."""
    drawing = tree._branches()
    points, (width, height) = drawing.page_points(), drawing.frame()[1]
    ground, ink = map(as_hex, branches.ground_and_ink(palette))
    body = [
        f'<rect width="100%" height="100%" fill="{ground}"/>',
        f'<g fill="none" stroke="{ink}" stroke-linecap="round" stroke-linejoin="round">',
    ]
    for stroke, runs in branches.group_by_width(drawing.widths, tree._drawn_axes()):
        body += svg.strokes(f' stroke-width="{svg.number(stroke)}"', (points[run] for run in runs))
    pixels = SIDE * scale * width / max(width, height)
    return svg.document([*body, "</g>"], (width, height), pixels, width_mm, title)


def encode_swc(tree: Tree) -> Data:
    """Encode a tree as SWC neuron morphology. Every node is a dendrite (type 3), with no soma."""
    if len(tree.links) or tree.frame:
        warnings.warn("an SWC file holds only a tree, without links or frame", stacklevel=3)
    radii = tree._widths() / 2
    columns = zip(tree.points.tolist(), radii.tolist(), tree.parents.tolist(), strict=True)
    lines = (
        f"{node} 3 {x:.6f} {y:.6f} 0 {radius:.4f} {parent + 1 or -1}\n"
        for node, ((x, y), radius, parent) in enumerate(columns, 1)
    )
    return ("# id type x y z radius parent\n" + "".join(lines)).encode()


def draw_frames(tree: Tree, side: int, palette: Palette | None) -> tuple[Grid, Colours]:
    """Draw a tree's growth at its final widths, and then a pause: the frames and their palette."""
    drawing = tree._branches()
    canvas = branches.Canvas(drawing, side, palette)
    canvas.draw(len(tree) + len(tree.links), len(drawing.points))
    iterations = np.unique(np.linspace(0, tree.births[-1], FRAMES + 1).round())
    sizes = np.searchsorted(tree.births, iterations, "right").tolist()
    drawn = []
    for start, stop in pairwise([0, *sizes, *[len(tree) + len(tree.links)] * (FRAMES // 5)]):
        canvas.draw(start, stop)
        drawn.append(np.asarray(canvas.image()))
    return np.array(drawn), canvas.shades
