"""The edge of a tile, as lines that a pen or a laser can follow."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from .._render import images, outlines
from .._render.polylines import Lines, route_segments
from .._render.tracing import trace
from .._shared import scalars
from .._shared.arrays import Floats
from .._shared.errors import BadValueError
from .._shared.sorting import Indices, order_by
from ._bulk import numbers_of_length
from ._division import Divider
from ._tile import reduced_basis

MAX_CELLS, MAX_PIECES = 1 << 20, 4096
#: By default a tile has up to this many cells, and a piece of a puzzle up to this many.
_DEFAULT_CELLS, _DEFAULT_PIECE_CELLS = 20_000, 130


@dataclass(frozen=True, eq=False, repr=False)
class Outline:
    """Closed lines, which `save` and `lay_out` make ready for a plotter or cutter.

    Attributes
    ----------
    loops : tuple of ndarray
        Rows of (x, y), with y upward; the last is the first again. Outer edges run anticlockwise,
        and holes clockwise. They are shortest first, so that holes are cut before the piece falls.
    seams : tuple of ndarray
        In a puzzle, the lines along which its pieces meet. Each edge is in them once.
    """

    loops: tuple[Floats, ...]
    seams: tuple[Floats, ...] = ()
    #: In a puzzle, the loops of each piece.
    _pieces: tuple[tuple[Floats, ...], ...] = ()

    def __repr__(self) -> str:
        return f"<Outline of {len(self.loops):,} loops and length {self.length:,.2f}>"

    def _repr_png_(self) -> bytes:
        return images.encode(outlines.draw(self.loops + self.seams, 600, None), "PNG")

    @property
    def length(self) -> float:
        """The length of all the loops."""
        return float(sum(np.hypot(*np.diff(loop, axis=0).T).sum() for loop in self.loops))


class _Cells(NamedTuple):
    """The numbers of some digits as cells of the tile's lattice, in the order of counting."""

    x: Indices
    y: Indices
    #: The map from corners of cells to the tile's own plane.
    to_plane: Callable[[Lines], Lines]
    #: The cells for each number. A hexagon has the neighbours that a brick of two cells has.
    per_number: int


def _max_level(divider: Divider, cells: int) -> int:
    return int(math.log(cells + 0.5, divider.classes))


def _lattice_cells(divider: Divider, level: int) -> _Cells:
    divider.require_plane("an outline", "needs the plane")
    ring, (u, v), (x, y) = divider.ring, reduced_basis(divider), numbers_of_length(divider, level)
    is_hexagonal = not ring.is_square and ring.dot(u, v) != 0
    if is_hexagonal and ring.dot(u, v) < 0:
        v = u[0] + v[0], u[1] + v[1]
    # A cell is centred where the digits that are left out put the mean of its part of the tile.
    mean = np.mean([ring.to_complex(digit) for digit in divider.digits])
    first = ring.to_complex((int(x[0]), int(y[0]))) + mean / (divider.m - 1)
    along, over = ring.to_complex(u), ring.to_complex(v)

    def to_plane(lines: Lines) -> Lines:
        if is_hexagonal:
            lines = _unit_steps(lines)
            j = lines.points[:, 1]
            i, is_middle = np.divmod(lines.points[:, 0] - j, 2)
            corner = np.where(
                is_middle, _circumcentre(-over, along - over), _circumcentre(-along, -over)
            )
            points = i * along + j * over + (first + corner)
        else:
            i, j = lines.points.T
            points = i * along + j * over + (first - (along + over) / 2)
        points /= divider.m**level
        return Lines(np.column_stack([points.real, points.imag]), lines.ends)

    # With parts of digits and counts of cells up to 2²⁰, these products are under 2⁵⁷.
    x, y, area = x - x[0], y - y[0], u[0] * v[1] - u[1] * v[0]
    i, j = (x * v[1] - y * v[0]) // area, (y * u[0] - x * u[1]) // area
    if is_hexagonal:
        return _Cells(((2 * i + j)[:, None] + [0, 1]).ravel(), j.repeat(2), to_plane, 2)
    return _Cells(i, j, to_plane, 1)


def _circumcentre(one: complex, other: complex) -> complex:
    """The circumcentre of the triangle of two points and zero."""
    return one * other * (one - other).conjugate() / (2j * (one.conjugate() * other).imag)


def _unit_steps(lines: Lines) -> Lines:
    """Subdivide lines along the axes, so that they have a point at every unit."""
    moves = np.diff(lines.points, axis=0, append=lines.points[-1:])
    moves[lines.ends - 1] = 0
    counts = np.maximum(abs(moves).sum(axis=1), 1).astype(np.int64)
    ends = np.cumsum(counts)
    steps = np.arange(ends[-1]) - (ends - counts).repeat(counts)
    points = lines.points.repeat(counts, 0) + np.sign(moves).repeat(counts, 0) * steps[:, None]
    return Lines(points, ends[lines.ends - 1])


def _trace_loops(cells: _Cells, count: int | None = None) -> tuple[Floats, ...]:
    """The loops about the first `count` cells, or about all, shortest first."""
    corners, ends = trace(cells.x[:count], cells.y[:count])
    return tuple(sorted(cells.to_plane(Lines(corners.astype(float), ends)).unpack(), key=len))


def default_level(divider: Divider, pieces: int | None = None) -> int:
    """The digits that give an outline, or a puzzle of so many pieces, the usual detail."""
    if pieces is None:
        return _max_level(divider, _DEFAULT_CELLS)
    depth = _max_level(divider, scalars.integer("pieces", pieces, 2, MAX_PIECES))
    return min(
        depth + max(_max_level(divider, _DEFAULT_PIECE_CELLS), 1), _max_level(divider, MAX_CELLS)
    )


def outline(divider: Divider, level: int | None) -> Outline:
    """The edge of the lattice's cells about the numbers of `level` digits, shrunk to the tile."""
    level = default_level(divider) if level is None else level
    level = scalars.integer("level", level, 0, _max_level(divider, MAX_CELLS))
    return Outline(_trace_loops(_lattice_cells(divider, level)))


def puzzle(divider: Divider, pieces: int, level: int | None, apart: bool) -> Outline:
    """The tile in pieces, each of which has the numbers that share their top digits."""
    depth = _max_level(divider, pieces := scalars.integer("pieces", pieces, 2, MAX_PIECES))
    if divider.classes**depth != pieces:
        some = ", ".join(str(divider.classes**k) for k in (1, 2, 3))
        raise BadValueError("pieces", f"must be a power of the number of digits: {some} and so on")
    level = default_level(divider, pieces) if level is None else level
    level = scalars.integer("level", level, depth, _max_level(divider, MAX_CELLS))
    cells = _lattice_cells(divider, level)
    piece_cells = cells.per_number * divider.classes ** (level - depth)
    piece, is_apart = _trace_loops(cells, piece_cells), scalars.flag("apart", apart)
    if is_apart:
        size = np.ptp(np.concatenate(piece), axis=0)
        size += 0.04 * size.max()
        divisors = (k for k in range(1, pieces + 1) if pieces % k == 0)
        across = min(divisors, key=lambda k: max(k * size[0], pieces / k * size[1]))
        moves = size * np.column_stack(np.divmod(np.arange(pieces), across)[::-1]) * (1, -1)
    else:
        corners = np.column_stack([cells.x[::piece_cells], cells.y[::piece_cells]]).astype(float)
        firsts = cells.to_plane(Lines(corners, np.arange(1, pieces + 1))).points
        moves = firsts - firsts[0]
    placed = tuple(tuple(loop + move for loop in piece) for move in moves)
    if is_apart:
        return Outline(tuple(chain(*zip(*placed, strict=True))), (), placed)
    seams = cells.to_plane(route_segments(_seams(cells, piece_cells)))
    return Outline(_trace_loops(cells), tuple(seams.unpack()), placed)


def _seams(cells: _Cells, piece_cells: int) -> Floats:
    """The sides that part two pieces, of `piece_cells` cells, as rows of x0, y0, x1, y1."""
    found = []
    for axis, (along, across) in enumerate([(cells.x, cells.y), (cells.y, cells.x)]):
        order = order_by(across, along)
        is_next = (np.diff(across[order]) == 0) & (np.diff(along[order]) == 1)
        later = order[1:][is_next & (np.diff(order // piece_cells) != 0)]
        x, y = cells.x[later], cells.y[later]
        found.append(np.column_stack([x, y, x + axis, y + 1 - axis]))
    return np.concatenate(found).astype(float)
