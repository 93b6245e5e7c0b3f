"""The number system itself."""

import math
from collections.abc import Iterable
from functools import reduce
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _scalars
from .._arrays import Grid, Shape
from .._drawing import palettes, png
from .._errors import BadValueError, quote
from .._objects import Cached
from .._records import Point, Query
from . import _bulk, _limit, _outline, _rasters, _tile
from ._bulk import Expansions, Parts
from ._cycles import Cycles, find_cycles
from ._division import MOST_DIGITS, Divider, by_size
from ._gaussian import Gaussian, Number
from ._outline import Outline

#: The most divisions in one orbit, and the most bits in a part of the number that begins it.
MOST_STEPS = 1_000_000
MOST_BITS = 14_000  # Python prints integers of up to 4,300 figures.


class Expansion(NamedTuple):
    """The digits of a number, least significant first: `prefix`, then `cycle` for ever.

    Attributes
    ----------
    prefix : tuple of Gaussian
        The digits that come once.
    cycle : tuple of Gaussian
        The digits that repeat. It is empty if the expansion is finite.
    """

    prefix: tuple[Gaussian, ...]
    cycle: tuple[Gaussian, ...]


class Orbit(NamedTuple):
    """A number and its quotients: `prefix`, then `cycle` for ever.

    Attributes
    ----------
    prefix : tuple of Gaussian
        The numbers that come once. It is empty if the first number is on a cycle.
    cycle : tuple of Gaussian
        The numbers that repeat, from the first that is reached. It is never empty.
    """

    prefix: tuple[Gaussian, ...]
    cycle: tuple[Gaussian, ...]


class NumberSystem:
    """A base, with one digit from each of its residue classes: the paper's [m, R].

    Arithmetic is exact at any size. Numbers are given in any form that `Gaussian.parse` reads.
    In every raster, `center` is at ``[rows // 2, cols // 2]`` and +i is up.

    Parameters
    ----------
    base : number
        Its absolute value must be above 1.
    digits : iterable of numbers, optional
        By default 0, 1, 2, ... where those are one of each class, and else the smallest of each.
    ring : {"integers", "gaussian"}, optional
        By default the integers, if the base and digits allow it.

    Examples
    --------
    >>> twindragon = pl.radix.NumberSystem("-1+i")
    >>> twindragon.expand(2)
    Expansion(prefix=(0, 0, 1, 1), cycle=())
    """

    def __init__(
        self, base: Number, digits: Iterable[Number] | None = None, *, ring: str | None = None
    ) -> None:
        self._divider = Divider(base, digits, ring)

    def __repr__(self) -> str:
        return f"NumberSystem('{self.base}', {list(map(str, self.digits))}, ring='{self.ring}')"

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, NumberSystem) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Gaussian, tuple[Gaussian, ...], str]:
        return self.base, self.digits, self.ring

    def _repr_png_(self) -> bytes:
        cells = self.limit_set(400, by_digit=len(self.digits) < 256)
        return bytes(png.of_grid(cells, palettes.colours("sea", int(cells.max()) + 1)))

    @property
    def base(self) -> Gaussian:
        """The paper's m."""
        return self._divider.base

    @property
    def digits(self) -> tuple[Gaussian, ...]:
        """The paper's R, in the order given."""
        return self._divider.digits

    @property
    def ring(self) -> str:
        """``"integers"`` or ``"gaussian"``."""
        return "gaussian" if self._divider.is_gaussian else "integers"

    @property
    def radius(self) -> float:
        """Of the disc about 0 that holds the limit set, and so every cycle."""
        return self._divider.radius

    def divide(self, z: Number) -> tuple[Gaussian, Gaussian]:
        """Divide a number by the base, so that ``z == quotient * base + digit``.

        Parameters
        ----------
        z : number
            A number of the ring, of any size.

        Returns
        -------
        quotient : Gaussian
            What is left when the digit is taken off and the rest is divided.
        digit : Gaussian
            The one of `digits` that is congruent to `z` modulo the base.
        """
        quotient, digit = self._divider.divide(self._divider.number("z", z)._point)
        return Gaussian(*quotient), digit

    def _walk(self, z: Number) -> tuple[dict[Point, Gaussian], int]:
        """Each point of an orbit with its digit, and how many come before the cycle."""
        start = self._divider.number("z", z)
        digits: dict[Point, Gaussian] = {}
        if max(start._size, self._divider.largest_digit).bit_length() > MOST_BITS:
            raise BadValueError("`z` and the digits", f"may have parts of up to {MOST_BITS:,} bits")
        point = start._point
        most = min(MOST_STEPS, 1000 * MOST_STEPS // (self._divider.largest_digit.bit_length() + 1))
        while point not in digits:
            if len(digits) == most:
                raise BadValueError(
                    "z", f"has an orbit of over {most:,} numbers, which is the limit"
                )
            quotient, digits[point] = self._divider.divide(point)
            point = quotient
        return digits, list(digits).index(point)

    def orbit(self, z: Number) -> Orbit:
        """What repeated division makes of a number.

        Parameters
        ----------
        z : number
            Where the orbit begins: a number of the ring, with parts of up to 14,000 bits.

        Returns
        -------
        Orbit
            `z` and its quotients, as those that come once and the cycle that follows.
        """
        digits, before = self._walk(z)
        points = tuple(Gaussian(*point) for point in digits)
        return Orbit(points[:before], points[before:])

    def expand(self, z: Number) -> Expansion:
        """The digits of a number.

        Parameters
        ----------
        z : number
            A number of the ring, with parts of up to 14,000 bits.

        Returns
        -------
        Expansion
            The digits, least significant first, as those that come once and any that repeat.
        """
        walk, before = self._walk(z)
        digits = tuple(walk.values())
        return Expansion(digits[:before], digits[before:] if any(digits[before:]) else ())

    def evaluate(self, prefix: Iterable[Number], cycle: Iterable[Number] = ()) -> Gaussian:
        """The number with these digits, so that ``evaluate(*expand(z)) == z``.

        Parameters
        ----------
        prefix : iterable of numbers
            The digits that come once, least significant first. They are values, and not indices.
        cycle : iterable of numbers
            The digits that then repeat for ever. A cycle that stands for a fraction is refused.

        Returns
        -------
        Gaussian
            The number.
        """
        known = set(self.digits)

        def horner(name: str, given: Iterable[Number], value: Gaussian) -> tuple[Gaussian, int]:
            digits = [
                self._divider.number(name, d) for d in _scalars.items(name, given, 0, MOST_STEPS)
            ]
            if strangers := [digit for digit in digits if digit not in known]:
                raise BadValueError(name, f"has {quote(strangers[0])}, which is not a digit")
            return reduce(lambda z, digit: z * self.base + digit, digits[::-1], value), len(digits)

        # The cycle's number c obeys c = once + mᵏ·c.
        once, length = horner("cycle", cycle, Gaussian(0))
        divisor = 1 - self.base**length if length else Gaussian(1)
        x, y = (divmod(part, divisor.norm) for part in (once * divisor.conjugate())._point)
        if x[1] or y[1]:
            raise BadValueError("cycle", "is not a cycle of this system: it stands for a fraction")
        return horner("prefix", prefix, Gaussian(x[0], y[0]))[0]

    def expand_array(self, real: ArrayLike, imag: ArrayLike = 0, *, length: int) -> Expansions:
        """The first digits of many numbers, with their quotients.

        Parameters
        ----------
        real, imag : array_like of int
            The parts of the numbers, of any size. They are broadcast together. Over the integers,
            `imag` must be 0.
        length : int
            How many digits, from 1 to 100,000. Length 1 is `divide`.

        Returns
        -------
        Expansions
            The digits, as indices into `digits` along a new last axis, and the quotients.

        Examples
        --------
        >>> digits, left = pl.radix.NumberSystem(10).expand_array([42, -1], length=2)
        >>> digits.tolist(), left.real.tolist()
        ([[2, 4], [9, 9]], [0, -1])
        """
        return _bulk.expand(self._divider, real, imag, length)

    def evaluate_array(
        self, digits: ArrayLike, quotients: tuple[ArrayLike, ArrayLike] = (0, 0)
    ) -> Parts:
        """The inverse of `expand_array`.

        Parameters
        ----------
        digits : array_like of int, shape (..., length)
            Indices into the system's digits, least significant first along the last axis.
        quotients : (real, imag)
            What stands above the last digit: two ints, or arrays with an item for each number.

        Returns
        -------
        Parts
            The numbers, in the shape of `digits` without its last axis.
        """
        return _bulk.evaluate(self._divider, digits, quotients)

    def numbers(self, level: int) -> Parts:
        """Every number of `level` digits, in the order of counting.

        Parameters
        ----------
        level : int
            How many digits, leading zeros included. It may make at most ``2**26`` numbers.

        Returns
        -------
        Parts
            Two arrays of length ``len(digits)**level``. The lowest digit changes fastest.
        """
        return _bulk.numbers_of_length(self._divider, level)

    def compose(self, other: "NumberSystem") -> "NumberSystem":
        """The system that divides by this one and then by the other: [mn, R + mS].

        Parameters
        ----------
        other : NumberSystem
            The system [n, S], which must have the same ring.

        Returns
        -------
        NumberSystem
            Its base is the product of the two, and it has a digit for each pair of theirs.
        """
        if _scalars.instance("other", other, NumberSystem).ring != self.ring:
            raise BadValueError("other", f"must have the ring {self.ring!r}, not {other.ring!r}")
        if len(self.digits) * len(other.digits) > MOST_DIGITS:
            raise BadValueError("other", f"makes over {MOST_DIGITS:,} digits, which is the limit")
        digits = [r + self.base * s for s in other.digits for r in self.digits]
        return NumberSystem(self.base * other.base, digits, ring=self.ring)

    def power(self, exponent: int) -> "NumberSystem":
        """The system that divides by this one several times.

        Parameters
        ----------
        exponent : int
            How many times, at least 1. It may make at most ``2**20`` digits.

        Returns
        -------
        NumberSystem
            Its base is ``base**exponent``, and its digits are the `numbers` of that level.
        """
        most = int(math.log(MOST_DIGITS + 0.5, len(self.digits)))
        return reduce(
            NumberSystem.compose, [self] * _scalars.integer("exponent", exponent, 1, most)
        )

    def fixed_points(self) -> tuple[Gaussian, ...]:
        """The numbers that are their own quotient.

        Returns
        -------
        tuple of Gaussian
            The numbers, smallest first. There may be none.
        """
        divisor = 1 - self.base
        scaled = ((digit * divisor.conjugate())._point for digit in self.digits)
        norm = divisor.norm
        points = [(x // norm, y // norm) for x, y in scaled if x % norm == y % norm == 0]
        return tuple(Gaussian(*point) for point in sorted(points, key=by_size))

    @Cached
    def _cycles(self) -> Cycles:
        return find_cycles(self._divider)

    def cycles(self) -> tuple[tuple[Gaussian, ...], ...]:
        """Every cycle of quotients, the fixed points among them.

        Returns
        -------
        tuple of tuple of Gaussian
            The cycles. Each begins at its smallest number, and they are in the order of those.
        """
        return self._cycles.orbits

    def is_finite(self) -> bool:
        """Whether every number has a finite expansion.

        Returns
        -------
        bool
            True if 0 is a fixed point and there is no other cycle.
        """
        zero = (Gaussian(0),)
        return self.fixed_points() == zero and self.cycles() == (zero,)

    def depth(self, shape: Shape, *, center: Number = 0) -> NDArray[np.uint16]:
        """How many divisions bring each number of a window to a cycle.

        Parameters
        ----------
        shape : int or (rows, cols)
            The size of the window, with a cell for each number. Over the integers it is (1, n).
        center : number
            The number at ``[rows // 2, cols // 2]``, with parts of up to 10,000 bits.

        Returns
        -------
        ndarray of uint16, shape (rows, cols)
            The count for each number, which is 0 on a cycle.
        """
        query = Query("depth", self._cycles.labels)
        return _rasters.survey(self._divider, shape, center, query, np.uint16)

    def basins(self, shape: Shape, *, center: Number = 0) -> NDArray[np.uint32]:
        """Which cycle each number of a window comes to.

        Parameters
        ----------
        shape : int or (rows, cols)
            The size of the window, as in `depth`.
        center : number
            The number in the middle of the window.

        Returns
        -------
        ndarray of uint32, shape (rows, cols)
            For each number, an index into `cycles`.
        """
        query = Query("cycle", self._cycles.labels)
        return _rasters.survey(self._divider, shape, center, query, np.uint32)

    def digit(self, shape: Shape, level: int, *, center: Number = 0) -> NDArray[np.uint32]:
        """One digit of each number of a window.

        Parameters
        ----------
        shape : int or (rows, cols)
            The size of the window, as in `depth`.
        level : int
            Which digit: that of ``base**level``, from 0 to 30,000.
        center : number
            The number in the middle of the window.

        Returns
        -------
        ndarray of uint32, shape (rows, cols)
            For each number, an index into `digits`.
        """
        return _rasters.digit(self._divider, shape, center, _rasters.check_level(level))

    def tiles(self, shape: Shape, level: int, *, center: Number = 0) -> NDArray[np.uint32]:
        """Label the numbers of a window by the tile that each is in.

        Parameters
        ----------
        shape : int or (rows, cols)
            The size of the window, as in `depth`.
        level : int
            The number of divisions, from 0 to 30,000. A whole tile has ``len(digits)**level``
            numbers.
        center : number
            The number in the middle of the window.

        Returns
        -------
        ndarray of uint32, shape (rows, cols)
            Labels 0, 1, 2, ... that are equal where the quotients after `level` divisions are.
        """
        return _rasters.tiles(self._divider, shape, _rasters.check_level(level), center)

    def region(self, level: int) -> Grid:
        """A box about the `numbers` of a level, as in Fig. 5. There may be at most 255 digits.

        Parameters
        ----------
        level : int
            How many digits each number has.

        Returns
        -------
        ndarray of uint8, shape (rows, cols)
            The smallest box that holds the numbers. Each is 1 + the index of its top digit, and
            the other cells are 0.
        """
        return _rasters.region(self._divider, self.numbers(level), level)

    def limit_set(self, shape: Shape, *, by_digit: bool = False) -> Grid:
        """The set {-Σ dⱼ·m⁻ʲ}, as large as fits. It is the tile, turned by a half.

        Parameters
        ----------
        shape : int or (rows, cols)
            The size of the grid.
        by_digit : bool
            Mark each part by its first digit. There may then be at most 255 digits.

        Returns
        -------
        ndarray of uint8, shape (rows, cols)
            A cell that the set meets is 1, or with `by_digit` 1 + the index of the first digit.
            The others are 0.
        """
        by_digit = _scalars.flag("by_digit", by_digit)
        return _limit.draw(self._divider, _scalars.shape(shape), by_digit).cells

    def outline(self, level: int | None = None) -> Outline:
        """The edge of the tile {Σ dⱼ·m⁻ʲ}. Copies fit without a gap.

        The ring must be ``"gaussian"``.

        Parameters
        ----------
        level : int, optional
            The tile is made of a cell for each number of so many digits, up to ``2**20`` cells. The
            default is the highest level with at most 20,000.

        Returns
        -------
        Outline
            The loops about the cells, as (x, y) in the complex plane.
        """
        return _outline.outline(self._divider, level)

    def puzzle(self, pieces: int, level: int | None = None, *, apart: bool = False) -> Outline:
        """The tile as a puzzle, whose pieces are all smaller copies of it.

        Parameters
        ----------
        pieces : int
            How many: a power of the number of digits, up to 4,096.
        level : int, optional
            As in `outline`. By default a piece has up to 130 cells, which is coarse enough to cut.
        apart : bool
            Lay the pieces out in rows, so that each has a loop of its own, and a kerf can be
            allowed for. Otherwise they lie in place, and share their edges.

        Returns
        -------
        Outline
            The loops, and the seams between the pieces.

        Examples
        --------
        >>> pl.save("puzzle.svg", pl.lay_out(pl.radix.PRESETS["twindragon"].puzzle(16), cut=True))
        """
        return _outline.puzzle(self._divider, pieces, level, apart)

    @Cached
    def _boundary(self) -> _tile.Boundary:
        return _tile.boundary(self._divider)

    def neighbours(self) -> tuple[Gaussian, ...]:
        """The moves to the tiles that touch the tile, in its tiling of the plane or line.

        Returns
        -------
        tuple of Gaussian
            The moves, smallest first. A tile that touches at only one point counts.
        """
        return tuple(sorted(self._boundary.neighbours, key=lambda z: by_size(z._point)))

    def boundary_dimension(self) -> float:
        """The fractal dimension of the tile's edge.

        Returns
        -------
        float
            The dimension, to 12 decimal places. It is 1 for a square, and 0 for an interval.

        Examples
        --------
        >>> round(pl.radix.NumberSystem("-1+i").boundary_dimension(), 6)
        1.523627
        """
        return round(math.log(self._boundary.growth, abs(self.base)), 12) + 0.0
