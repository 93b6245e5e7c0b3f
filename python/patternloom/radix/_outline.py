"""The edge of a tile, as lines that a pen or a laser can follow."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _scalars
from .._arrays import Floats
from .._choices import chosen
from .._drawing import outlines, png
from .._drawing.tracing import trace
from .._errors import Argument, BadValueError
from .._plotting.lines import Lines, routed
from .._sorting import Indices, order_by
from ._bulk import numbers_of_length
from ._division import Divider
from ._gaussian import Gaussian
from ._tile import lattice

MOST_CELLS, MOST_PIECES = 1 << 20, 4096
#: By default a tile has up to this many cells, and a piece of a puzzle up to this many.
_USUAL_CELLS, _CELLS_OF_A_PIECE = 20_000, 130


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
        return bytes(png.of_image(outlines.picture(self.loops + self.seams, 600, None)))

    @property
    def length(self) -> float:
        """The length of all the loops."""
        return float(sum(np.hypot(*np.diff(loop, axis=0).T).sum() for loop in self.loops))


def _basis(divider: Divider) -> tuple[Gaussian, Gaussian]:
    """The two shortest vectors of the tile's lattice, the second anticlockwise of the first."""
    a, b, c = lattice(divider)
    u, v = Gaussian(a), Gaussian(b, c)
    while (v := v - u * round((v * u.conjugate()).real / u.norm)).norm < u.norm:
        u, v = v, -u
    return u, v


class _Cells(NamedTuple):
    """The numbers of some digits as cells of the tile's lattice, in the order of counting."""

    x: Indices
    y: Indices
    #: From corners of cells to the tile's own plane.
    placed: Callable[[NDArray[Any]], Floats]


def _deepest(divider: Divider, cells: int) -> int:
    return int(math.log(cells + 0.5, divider.classes))


def _cells(divider: Divider, level: int) -> _Cells:
    if not divider.is_gaussian:
        raise BadValueError(
            "an outline",
            "needs the plane, but the ring is 'integers'; see ",
            Argument("ring", "gaussian"),
        )
    (u, v), (x, y) = _basis(divider), numbers_of_length(divider, level)
    area, first = (u.conjugate() * v).imag, complex(x[0], y[0])
    # A cell is centred where the digits that are left out put the mean of its part of the tile.
    base, mean = complex(divider.base), np.mean([complex(digit) for digit in divider.digits])
    offset = first + mean / (base - 1) - complex(u + v) / 2

    def placed(corners: NDArray[Any]) -> Floats:
        points = (corners[:, 0] * complex(u) + corners[:, 1] * complex(v) + offset) / base**level
        return np.column_stack([points.real, points.imag])

    # With parts of digits and counts of cells up to 2²⁰, these products are under 2⁵⁷.
    x, y = x - x[0], y - y[0]
    return _Cells((x * v.imag - y * v.real) // area, (y * u.real - x * u.imag) // area, placed)


def _loops(cells: _Cells, count: int | None = None) -> tuple[Floats, ...]:
    """Those about the first cells, or about all."""
    corners, ends = trace(cells.x[:count], cells.y[:count])
    return tuple(sorted(Lines(cells.placed(corners), ends).each(), key=len))


def outline(divider: Divider, level: int | None) -> Outline:
    """The edge of the lattice's cells about the numbers of `level` digits, shrunk to the tile."""
    level = chosen("level", level, _deepest(divider, _USUAL_CELLS))
    level = _scalars.integer("level", level, 0, _deepest(divider, MOST_CELLS))
    return Outline(_loops(_cells(divider, level)))


def puzzle(divider: Divider, pieces: int, level: int | None, apart: bool) -> Outline:
    """The tile in pieces, each of which has the numbers that share their top digits."""
    depth = _deepest(divider, pieces := _scalars.integer("pieces", pieces, 2, MOST_PIECES))
    if divider.classes**depth != pieces:
        some = ", ".join(str(divider.classes**k) for k in (1, 2, 3))
        raise BadValueError("pieces", f"must be a power of the number of digits: {some} and so on")
    deepest = _deepest(divider, MOST_CELLS)
    usual = min(depth + max(_deepest(divider, _CELLS_OF_A_PIECE), 1), deepest)
    level = _scalars.integer("level", chosen("level", level, usual), depth, deepest)
    cells, each = _cells(divider, level), divider.classes ** (level - depth)
    piece, is_apart = _loops(cells, each), _scalars.flag("apart", apart)
    if is_apart:
        size = np.ptp(np.concatenate(piece), axis=0)
        size += 0.04 * size.max()
        whole = (k for k in range(1, pieces + 1) if pieces % k == 0)
        across = min(whole, key=lambda k: max(k * size[0], pieces / k * size[1]))
        moves = size * np.column_stack(np.divmod(np.arange(pieces), across)[::-1]) * (1, -1)
    else:
        firsts = cells.placed(np.column_stack([cells.x[::each], cells.y[::each]]))
        moves = firsts - firsts[0]
    placed = tuple(tuple(loop + move for loop in piece) for move in moves)
    if is_apart:
        return Outline(tuple(chain(*zip(*placed, strict=True))), (), placed)
    corners, ends = routed(_seams(cells, each))
    return Outline(_loops(cells), tuple(Lines(cells.placed(corners), ends).each()), placed)


def _seams(cells: _Cells, each: int) -> Floats:
    """The sides that part two pieces, of `each` cells, as rows of x0, y0, x1, y1."""
    found = []
    for axis, (along, across) in enumerate([(cells.x, cells.y), (cells.y, cells.x)]):
        order = order_by(across, along)
        is_next = (np.diff(across[order]) == 0) & (np.diff(along[order]) == 1)
        later = order[1:][is_next & (np.diff(order // each) != 0)]
        x, y = cells.x[later], cells.y[later]
        found.append(np.column_stack([x, y, x + axis, y + 1 - axis]))
    return np.concatenate(found).astype(float)
