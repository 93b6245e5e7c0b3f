"""`NumberSystem`, and the expansions and orbits that it returns."""

import math
from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._render import notebook, palettes
from .._shared import scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import BadValueError, quote
from .._shared.objects import cached_property
from .._shared.records import Point, Query
from .._shared.spellings import either_spelling
from . import _bulk, _limit, _numerals, _outline, _rasters, _tile
from ._bulk import Expansions, Parts
from ._cycles import Cycles, find_cycles
from ._division import MAX_DIGITS, Divider, Element, Exact, Number
from ._orbits import MAX_STEPS, trace_orbit
from ._outline import Outline


class Expansion(NamedTuple):
    """The digits of a number, least significant first: `prefix`, then `cycle` for ever.

    Attributes
    ----------
    prefix : tuple of Gaussian
        The digits that come once.
    cycle : tuple of Gaussian
        The digits that repeat. It is empty if the expansion is finite.
    """

    prefix: tuple[Element, ...]
    cycle: tuple[Element, ...]


class Orbit(NamedTuple):
    """A number and its quotients: `prefix`, then `cycle` for ever.

    Attributes
    ----------
    prefix : tuple of Gaussian
        The numbers that come once. It is empty if the first number is on a cycle.
    cycle : tuple of Gaussian
        The numbers that repeat, from the first that is reached. It is never empty.
    """

    prefix: tuple[Element, ...]
    cycle: tuple[Element, ...]


class NumberSystem:
    """A base, with one digit from each of its residue classes: the paper's [m, R].

    Arithmetic is exact at any size. Numbers are given in any form that `Gaussian.parse` reads,
    and come back as `Gaussian` values. In a ring whose w is not i they are written like ``"2+w"``,
    and come back as `Quadratic` values. In every raster, `center` is at ``[rows // 2, cols // 2]``,
    +1 is to the right, and +i or +w is up; `draw` gives such rasters in true geometry.

    Parameters
    ----------
    base : number
        Its absolute value must be above 1.
    digits : iterable of numbers, optional
        By default 0, 1, 2, ... where those are one of each class, and else the smallest of each.
    ring : str, optional
        ``"integers"``, ``"gaussian"``, ``"eisenstein"``, or the equation of any other w that is not
        real, such as ``"w^2=w-2"``. By default the integers, if the base and digits allow it.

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

    def __setstate__(self, state: dict[str, Any]) -> None:
        old = vars(state["_divider"])
        if "is_gaussian" in old:  # Release 0.1 had other internals, so they are built afresh.
            ring = "gaussian" if old["is_gaussian"] else "integers"
            state = {"_divider": Divider(old["base"], old["digits"], ring)}
        vars(self).update(state)

    def __repr__(self) -> str:
        return f"NumberSystem('{self.base}', {list(map(str, self.digits))}, ring='{self.ring}')"

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, NumberSystem) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Element, tuple[Element, ...], str]:
        return self.base, self.digits, self.ring

    def _repr_png_(self) -> bytes:
        cells = self.limit_set(400, by_digit=len(self.digits) < 256)
        return notebook.grid_png(cells, palettes.colours("sea", int(cells.max()) + 1))

    @property
    def base(self) -> Element:
        """The number that the system divides by: the paper's m."""
        return self._divider.element(self._divider.base)

    @property
    def digits(self) -> tuple[Element, ...]:
        """The digits in the order given: the paper's R."""
        return self._digits

    @cached_property
    def _digits(self) -> tuple[Element, ...]:
        return tuple(map(self._divider.element, self._divider.digits))

    @property
    def ring(self) -> str:
        """The ring's name, or else the equation of its w."""
        return str(self._divider.ring)

    @property
    def radius(self) -> float:
        """The radius of the disc about 0 that holds the limit set, and so every cycle."""
        return self._divider.radius

    def divide(self, z: Number) -> tuple[Element, Element]:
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
        quotient, digit = self._divider.divide(self._divider.check_number("z", z))
        return self._divider.element(quotient), self._divider.element(digit)

    def orbit(self, z: Number) -> Orbit:
        """The orbit of a number under repeated division by the base.

        Parameters
        ----------
        z : number
            Where the orbit begins: a number of the ring, with parts of up to 14,000 bits.

        Returns
        -------
        Orbit
            `z` and its quotients, as those that come once and the cycle that follows.
        """
        digits, before = trace_orbit(self._divider, self._divider.check_number("z", z))
        points = tuple(map(self._divider.element, digits))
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
        orbit, before = trace_orbit(self._divider, self._divider.check_number("z", z))
        digits = tuple(map(self._divider.element, orbit.values()))
        return Expansion(digits[:before], digits[before:] if any(digits[before:]) else ())

    def evaluate(self, prefix: Iterable[Number], cycle: Iterable[Number] = ()) -> Element:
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
        divider, known = self._divider, set(self._divider.digits)

        def checked(name: str, given: Iterable[Number]) -> list[Point]:
            digits = [
                divider.check_number(name, d) for d in scalars.items(name, given, 0, MAX_STEPS)
            ]
            if unknown := [divider.element(digit) for digit in digits if digit not in known]:
                raise BadValueError(name, f"has {quote(unknown[0])}, which is not a digit")
            return digits[::-1]

        # The cycle's number c obeys c = once + mᵏ·c.
        repeated = checked("cycle", cycle)
        x, y = divider.ring.power(divider.base, len(repeated)) if repeated else (0, 0)
        top = divider.ring.exact_quotient(divider.evaluate((0, 0), repeated), (1 - x, -y))
        if top is None:
            raise BadValueError("cycle", "is not a cycle of this system: it stands for a fraction")
        return divider.element(divider.evaluate(top, checked("prefix", prefix)))

    def numeral(
        self, z: "Exact", *, symbols: Iterable[str] | None = None, places: int | None = None
    ) -> str:
        """A number as people write it, with the most significant digit first.

        Digits that repeat for ever are in round brackets, and a digit with no character of its own
        is in square ones. A number that has no first digit gets a minus sign if that gives it one.
        Of several numerals, one that ends is preferred, and then the shortest.

        Parameters
        ----------
        z : number
            Any number with rational parts: an int, a `Fraction`, or text such as ``"1/2+i/3"``.
            A decimal, such as 0.1, means exactly what it says.
        symbols : str, optional
            A character for each digit. By default 0 to 9 stand for themselves, and the letters
            for 10 to 35. A ``+`` or ``-`` among them is a digit, and no longer a sign.
        places : int, optional
            Write only so many digits after the point, up to 10,000. They are the first digits of
            the numeral, and are not rounded.

        Returns
        -------
        str
            The numeral.

        Examples
        --------
        >>> twindragon = pl.radix.PRESETS["twindragon"]
        >>> twindragon.numeral(2), twindragon.numeral(0.5), pl.radix.NumberSystem(-2).numeral("1/3")
        ('1100', '1.11', '0.(01)')
        """
        return _numerals.format_numeral(self._divider, z, symbols, places)

    def parse_numeral(
        self, numeral: str, *, symbols: Iterable[str] | None = None
    ) -> Element | Fraction:
        """The number that a numeral stands for, which is the inverse of `numeral`.

        Parameters
        ----------
        numeral : str
            The digits, perhaps with a sign, a point and repeating parts. Spaces are ignored.
        symbols : str, optional
            As in `numeral`.

        Returns
        -------
        Gaussian, Fraction or Quadratic
            Its exact value: a number of the ring if it is one, or else a `Fraction` if it is real.

        Examples
        --------
        >>> knuth = pl.radix.PRESETS["quater-imaginary"]
        >>> knuth.parse_numeral("10300"), knuth.parse_numeral("10.2")
        (4, i)
        """
        return _numerals.parse_numeral(self._divider, numeral, symbols)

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
        """The numbers that have these digits and quotients: the inverse of `expand_array`.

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
        if scalars.instance("other", other, NumberSystem).ring != self.ring:
            raise BadValueError("other", f"must have the ring {self.ring!r}, not {other.ring!r}")
        if len(self.digits) * len(other.digits) > MAX_DIGITS:
            raise BadValueError("other", f"makes over {MAX_DIGITS:,} digits, which is the limit")
        own, next_ = self._divider, other._divider
        digits = [own.evaluate(s, [r]) for s in next_.digits for r in own.digits]
        return NumberSystem(own.ring.times(own.base, next_.base), digits, ring=self.ring)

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
        most = int(math.log(MAX_DIGITS + 0.5, len(self.digits)))
        return reduce(NumberSystem.compose, [self] * scalars.integer("exponent", exponent, 1, most))

    def fixed_points(self) -> tuple[Element, ...]:
        """The numbers that are their own quotient.

        Returns
        -------
        tuple of Gaussian
            The numbers, smallest first. There may be none.
        """
        divider, (x, y) = self._divider, self._divider.base
        points = (divider.ring.exact_quotient(digit, (1 - x, -y)) for digit in divider.digits)
        return tuple(map(divider.element, sorted(filter(None, points), key=divider.ring.sort_key)))

    @cached_property
    def _cycles(self) -> Cycles:
        return find_cycles(self._divider)

    def cycles(self) -> tuple[tuple[Element, ...], ...]:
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
        zero = (self._divider.element((0, 0)),)
        return self.fixed_points() == zero and self.cycles() == (zero,)

    @either_spelling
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

    @either_spelling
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

    @either_spelling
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

    @either_spelling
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
        """A grid of the `numbers` of a level, as in Fig. 5. There may be at most 255 digits.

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
        """Draw the limit set {-Σ dⱼ·m⁻ʲ}, as large as fits. It is the tile, turned by a half.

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
        by_digit = scalars.flag("by_digit", by_digit)
        return _limit.draw(self._divider, scalars.shape(shape), by_digit).cells

    def outline(self, level: int | None = None) -> Outline:
        """The edge of the tile {Σ dⱼ·m⁻ʲ}. Copies fit without a gap.

        The ring must not be the integers. In a lattice of triangles, the cells are hexagons.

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

    @cached_property
    def _boundary(self) -> _tile.Boundary:
        return _tile.boundary(self._divider)

    def neighbours(self) -> tuple[Element, ...]:
        """The moves to the tiles that touch the tile, in its tiling of the plane or line.

        Returns
        -------
        tuple of Gaussian
            The moves, smallest first. A tile that touches at only one point counts.
        """
        moves = sorted(self._boundary.neighbours, key=self._divider.ring.sort_key)
        return tuple(map(self._divider.element, moves))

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
