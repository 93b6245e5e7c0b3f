"""What a tree, a grid and an outline each put on a page. Coordinates are their own, with y up."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from .._render import branches, cell_shapes, outlines
from .._render.palettes import Colours, Palette, as_hex, colours_for
from .._render.polylines import Lines, route_loops
from .._render.tracing import trace
from .._shared import arrays
from .._shared.arrays import Floats, Grid
from .._shared.errors import Argument, Part
from .layout import Layer

if TYPE_CHECKING:
    from ..growth import Tree
    from ..radix import Outline
    from .geometry import Shape

MAX_CELLS = 1 << 22
_NO_SEGMENTS = np.empty((0, 4))


def bounding_box(points: Floats) -> Floats:
    """The lowest and the highest corner of a box about some points."""
    return np.array([points.min(axis=0), points.max(axis=0)])


class Figure(ABC):
    """Anything that can be laid on a page."""

    #: The bounding box that is placed on the page.
    box: Floats
    #: The figure's page, if none is asked for; and the box whose width is then `width_mm`.
    own_page: tuple[Floats, Floats] | None = None
    #: How far beyond the box the figure's branches may reach.
    overhang = 0.0
    #: How many pieces a cut is meant to leave, and what to do if there are more.
    pieces = 1
    remedy: ClassVar[Sequence[Part]] = ()
    #: The loops of each piece of a puzzle.
    tiles: Sequence[Lines] = ()
    #: Whether the seams are cut through, and not only scored.
    cuts_seams = False
    #: The palette for a drawing of the figure, if it is not the default of `save`.
    default_palette: str | None = None

    @abstractmethod
    def strokes(self, pens: int, by: str) -> list[Floats]:
        """The segments that each pen draws, as rows of x0, y0, x1, y1."""

    @abstractmethod
    def shape(self, zoom: float, least: float, most: float) -> "Shape":
        """The piece to cut, enlarged to millimetres. A branch is from `least` to `most` wide."""

    def paint(self, palette: Palette | None) -> tuple[str, list[Layer]]:
        """The ground colour and the layers of the figure, for a printer."""
        raise NotImplementedError

    def seams(self) -> Floats:
        """Segments within the piece, each of which parts two regions."""
        return _NO_SEGMENTS


class TreeFigure(Figure):
    """A tree's branches, with their links and frame."""

    default_palette = branches.DEFAULT_PALETTE
    overhang = (branches.MIN_WIDTH + branches.MAX_WIDTH) / 2
    remedy = ("; each separate part of a room, such as the inside of an O, is a piece of its own",)

    def __init__(self, tree: "Tree") -> None:
        self._tree, self._branches = tree, tree._branches()
        self.box = bounding_box(self._branches.points) if tree._room is None else tree._room
        (left, top), (width, height) = self._branches.frame()
        page = np.array([(left, top - height), (left + width, top)])
        self.own_page = None if tree.frame else (page, page)

    def strokes(self, pens: int, by: str) -> list[Floats]:
        points, parents, widths = self._branches
        nodes = np.flatnonzero(parents >= 0)
        ranks = self._tree._drawn_orders()[nodes]
        if by == "thickness" and len(nodes):
            # Each pen has an equal share of the range of widths, on a scale of ratios.
            thinner = np.log(widths.max() / widths[nodes])
            ranks = (pens * thinner / max(thinner.max(), 1e-9)).astype(int)
        segments = np.hstack([points[parents[nodes]], points[nodes]])
        return [segments[np.minimum(ranks, pens - 1) == pen] for pen in range(pens)]

    def paint(self, palette: Palette | None) -> tuple[str, list[Layer]]:
        ground, ink = map(as_hex, branches.ground_and_ink(palette))
        groups = branches.group_by_width(self._branches.widths, self._tree._drawn_axes())
        points = self._branches.points
        return ground, [Layer(Lines.pack(points[n] for n in runs), ink, w) for w, runs in groups]

    def shape(self, zoom: float, least: float, most: float) -> "Shape":
        from . import contours

        widths = np.clip(1.3 * zoom * self._branches.widths, least, most)
        widths[len(self._tree) + len(self._tree.links) :] = most
        groups = branches.group_by_width(widths, self._tree._drawn_axes())
        points = self._branches.points
        runs = [(max(w, least), points[n] * zoom) for w, some in groups for n in some]
        lines = Lines.pack(line for _, line in runs)
        return contours.from_strokes(lines, np.minimum([w for w, _ in runs], most), least)


class GridFigure(Figure):
    """A grid's cells, of which every state but 0 is the figure."""

    remedy = ("; to keep the sheet about them instead, give ", Argument("stencil"))

    def __init__(self, cells: Grid, cell: str, levels: int | None) -> None:
        arrays.check_size("a grid on a page", cells.size, 200, MAX_CELLS)
        self._cells, self._cell, self._levels = cells[::-1], cell, levels
        self.box = np.array([(0.0, 0.0), cells.shape[::-1]])

    def _loops(self, is_in: Grid) -> Lines:
        y, x = np.nonzero(is_in)
        if not len(x):
            return Lines.pack([])
        if self._cell == "square":
            corners, ends = trace(x, y)
            return Lines(corners.astype(float), ends)
        outline = cell_shapes.OUTLINES[self._cell]
        arrays.check_size("a grid of shaped cells", len(x) * len(outline), 200, 8 * MAX_CELLS)
        loop = np.vstack([outline, outline[:1]])[::-1] * (1, -1) + (0, 1)
        points = np.column_stack([x, y])[:, None] + loop
        return Lines(points.reshape(-1, 2), len(loop) * np.arange(1, len(x) + 1))

    def _edges(self) -> tuple[Floats, Grid, Grid]:
        """Each cell side that parts two states, with the lower and the higher state."""
        cells, found = np.pad(self._cells, 1), []
        for one, other, step in [
            (cells[1:-1, :-1], cells[1:-1, 1:], (0, 1)),
            (cells[:-1, 1:-1], cells[1:, 1:-1], (1, 0)),
        ]:
            y, x = np.nonzero(one != other)
            found.append(np.column_stack([x, y, x + step[0], y + step[1], one[y, x], other[y, x]]))
        edges = np.concatenate(found)
        return edges[:, :4].astype(float), edges[:, 4:].min(axis=1), edges[:, 4:].max(axis=1)

    def strokes(self, pens: int, by: str) -> list[Floats]:
        if self._cell != "square":
            states = np.minimum(self._cells, pens)
            return [self._loops(states == pen + 1).segments() for pen in range(pens)]
        sides, _, states = self._edges()
        return [sides[np.minimum(states, pens) == pen + 1] for pen in range(pens)]

    def colour_table(self, palette: Palette | None) -> Colours:
        """The colour of each state."""
        return colours_for("thing", int(self._cells.max()), self._levels, palette)

    def paint(self, palette: Palette | None) -> tuple[str, list[Layer]]:
        table, states = self.colour_table(palette), arrays.colours_in(self._cells)
        layers = [Layer(self._loops(self._cells == k), as_hex(table[k]), None) for k in states]
        return as_hex(table[0]), layers

    def shape(self, zoom: float, least: float, most: float) -> "Shape":
        from . import contours

        points, ends = self._loops(self._cells)
        return contours.from_loops(Lines(points * zoom, ends))

    def seams(self) -> Floats:
        sides, lower, _ = self._edges()
        return sides[lower > 0] if self._cell == "square" else _NO_SEGMENTS


class OutlineFigure(Figure):
    """The loops of a tile or a puzzle, and the seams between its pieces."""

    cuts_seams = True
    remedy = ("; a tile such as the twindragon or the Gosper island holds together",)

    def __init__(self, outline: "Outline") -> None:
        self._loops, self._seams = Lines.pack(outline.loops), Lines.pack(outline.seams)
        self.box = bounding_box(self._loops.points)
        self.tiles = list(map(Lines.pack, outline._pieces))
        self.pieces = 1 if outline.seams else max(len(self.tiles), 1)
        margin = outlines.MARGIN * np.ptp(self.box, axis=0).max()
        self.own_page = self.box + np.array([[-margin], [margin]]), self.box

    def strokes(self, pens: int, by: str) -> list[Floats]:
        both = [self._loops.segments(), self.seams(), *[_NO_SEGMENTS] * pens]
        return both[:pens] if pens > 1 else [np.concatenate(both)]

    def loops(self) -> Lines:
        """The loops in an order for a pen, but with the holes first, as a cutter needs them."""
        x, y = self._loops.points.T
        crosses = np.append(x[:-1] * y[1:] - x[1:] * y[:-1], 0)
        crosses[self._loops.ends - 1] = 0
        return route_loops(self._loops, 1 * (np.add.reduceat(crosses, self._loops.starts) > 0))

    def shape(self, zoom: float, least: float, most: float) -> "Shape":
        from . import contours

        return contours.from_loops(Lines(self._loops.points * zoom, self._loops.ends))

    def seams(self) -> Floats:
        return self._seams.segments()
