"""The edge of a tile, as lines that a pen or a laser can follow."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .. import _scalars
from .._arrays import Floats
from .._choices import chosen
from .._drawing import outlines, png
from .._errors import Argument, BadValueError
from ._bulk import numbers_of_length
from ._division import Divider
from ._gaussian import Gaussian
from ._tile import lattice
from ._trace import trace

MOST_CELLS = 1 << 20
#: By default a tile has up to this many cells: about a millimetre each, on a sheet of A4.
_USUAL_CELLS = 20_000


@dataclass(frozen=True, eq=False, repr=False)
class Outline:
    """Closed lines, which `save` writes as SVG for a plotter or cutter, or as PNG.

    Attributes
    ----------
    loops : tuple of ndarray
        Rows of (x, y), with y upward; the last is the first again. Outer edges run anticlockwise,
        and holes clockwise. They are shortest first, so that holes are cut before the piece falls.
    """

    loops: tuple[Floats, ...]

    def __repr__(self) -> str:
        return f"<Outline of {len(self.loops):,} loops and length {self.length:,.2f}>"

    def _repr_png_(self) -> bytes:
        return bytes(png.of_image(outlines.picture(self.loops, 600, None)))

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


def outline(divider: Divider, level: int | None) -> Outline:
    """The edge of the lattice's cells about the numbers of `level` digits, shrunk to the tile."""
    if not divider.is_gaussian:
        raise BadValueError(
            "an outline",
            "needs the plane, but the ring is 'integers'; see ",
            Argument("ring", "gaussian"),
        )
    deepest, usual = (int(math.log(n + 0.5, divider.classes)) for n in (MOST_CELLS, _USUAL_CELLS))
    level = _scalars.integer("level", chosen("level", level, usual), 0, deepest)
    (u, v), (x, y) = _basis(divider), numbers_of_length(divider, level)
    area, first = (u.conjugate() * v).imag, complex(x[0], y[0])
    # With parts of digits and counts of cells up to 2²⁰, these products are under 2⁵⁷.
    x, y = x - x[0], y - y[0]
    corners, ends = trace((x * v.imag - y * v.real) // area, (y * u.real - x * u.imag) // area)

    # A cell is centred where the digits that are left out put the mean of its part of the tile.
    base, mean = complex(divider.base), np.mean([complex(digit) for digit in divider.digits])
    offset = first + mean / (base - 1) - complex(u + v) / 2
    points = (corners[:, 0] * complex(u) + corners[:, 1] * complex(v) + offset) / base**level
    pairs = np.column_stack([points.real, points.imag])
    loops = (pairs[start:end] for start, end in pairwise([0, *ends.tolist()]))
    return Outline(tuple(sorted(loops, key=len)))
