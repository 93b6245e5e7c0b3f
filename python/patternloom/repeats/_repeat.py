"""`Repeat`, an endless pattern of one shifted row, and its score."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._render import notebook, palettes
from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import BadValueError, quote
from .._shared.objects import Immutable
from .._shared.records import KINDS
from . import _canonical, _design, _lattice, _notation
from ._lattice import Vector


class Score(NamedTuple):
    """The score of a repeat (the paper's V), with its regularity L and its cohesion C.

    Attributes
    ----------
    value : float
        V, which is ``regularity**2 * cohesion``.
    regularity : float
        L, how even the lattice is: ``|b1|**2 / (|b2| * |b3|)`` for the three `Repeat.vectors`. It
        lies between 0 and 1.
    cohesion : float
        C, how well the figure's cells connect: from 0 if none touch, to 25 if they fill the plane.
    """

    value: float
    regularity: float
    cohesion: float


def check_connectivity(connectivity: int) -> bool:
    """Check `connectivity`, and return whether cells connect by their corners too."""
    if scalars.integer("connectivity", connectivity) not in (4, 8):
        raise BadValueError("connectivity", f"must be 4 or 8, not {quote(connectivity)}")
    return bool(connectivity == 8)


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Repeat(Immutable):
    """An endless pattern in which each line is the one above it, moved to the right.

    ``str`` gives the paper's notation. The figure is every cell that is not 0.

    Attributes
    ----------
    row : ndarray of uint8, shape (width,)
        The states of line 0, which repeat along it. Text such as ``"0110"`` is accepted.
    shift : int
        How far each line moves, from 0 to ``width - 1``. Any other is taken modulo the width.
    invert : bool
        Whether odd lines swap 0 and 1. The row may then have no other state.

    Examples
    --------
    >>> pl.repeats.Repeat("1100", 1).render((3, 6))
    array([[1, 1, 0, 0, 1, 1],
           [0, 1, 1, 0, 0, 1],
           [0, 0, 1, 1, 0, 0]], dtype=uint8)
    """

    row: Grid
    shift: int
    invert: bool

    def __init__(self, row: ArrayLike, shift: int, *, invert: bool = False) -> None:
        states = arrays.read_only_copy(_notation.parse_row(row))
        invert = scalars.flag("invert", invert)
        if invert:
            arrays.require_below("row", states, 2, ["; only two colours can be inverted"])
        shift = scalars.integer("shift", shift) % len(states)
        vars(self).update(row=states, shift=shift, invert=invert)

    @classmethod
    def parse(cls, notation: str, *, row: ArrayLike | None = None) -> "Repeat":
        """Read a repeat from the paper's notation.

        Parameters
        ----------
        notation : str
            ``w:(row)|d;F``, or ``w|d;F`` with the `row` given apart, for the width w and the shift
            d. F is ``01`` to copy, ``10`` to invert, and ``00`` or ``11`` for plain cloth, which
            needs no row. Without ``;F`` the repeat copies.
        row : array_like or str, optional
            The w states of line 0, if `notation` does not hold them.

        Returns
        -------
        Repeat
            The repeat that the notation describes.
        """
        states, shift, invert = _notation.parse(notation, row)
        return cls(states, shift, invert=invert)

    @classmethod
    def from_motif(cls, motif: ArrayLike, *, drop: int = 1) -> "Repeat":
        """A motif whose right-hand neighbour is `drop` lines lower.

        Parameters
        ----------
        motif : array_like, shape (rows, cols)
            A grid of any states.
        drop : int
            The lines by which each column of motifs is lower than the one to its left. It must
            share no factor with the motif's height.

        Returns
        -------
        Repeat
            A repeat of width ``rows * cols``, whose ``render(motif.shape)`` is the motif.
        """
        return cls(*_design.from_motif(arrays.grid("motif", motif), drop))

    @classmethod
    def from_half(cls, half: ArrayLike, *, drop: int = 1) -> "Repeat":
        """A counterchange, whose motif is `half` above its own negative.

        Parameters
        ----------
        half : array_like, shape (rows, cols)
            The top half of the motif, as a grid of 0 and 1.
        drop : int
            As in `from_motif`. It must share no factor with the whole height, ``2 * rows``.

        Returns
        -------
        Repeat
            A repeat of width ``2 * rows * cols``, in which figure and ground have one shape.
        """
        cells = arrays.grid("half", half, 2)
        return cls(*_design.from_motif(np.vstack([cells, cells ^ np.uint8(1)]), drop, "half"))

    @classmethod
    def from_vectors(
        cls, first: tuple[int, int], second: tuple[int, int], unit: ArrayLike
    ) -> "Repeat":
        """A drawing stamped on the lattice of two vectors.

        Parameters
        ----------
        first, second : (right, down)
            The moves from one copy to two others. They must not be parallel, and the numbers of
            lines that they go down must share no factor.
        unit : array_like
            A grid of any states. Cells that are 0 are transparent, so that copies can interlock.
            Copies may overlap only where their colours agree.

        Returns
        -------
        Repeat
            A repeat with a copy's top left cell at (0, 0). Its width is the area that the vectors
            span.
        """
        return cls(*_design.from_vectors(first, second, arrays.grid("unit", unit)))

    @classmethod
    def from_grid(cls, grid: ArrayLike) -> "Repeat":
        """Find the repeat that a picture shows.

        Parameters
        ----------
        grid : array_like, shape (rows, cols)
            A grid of any states. It must show a whole panel, or about two units each way.

        Returns
        -------
        Repeat
            The narrowest repeat whose ``render(grid.shape)`` is the grid.

        Raises
        ------
        ValueError
            If the grid is not a shift repeat, or shows too little of one to tell.
        """
        cells = arrays.grid("grid", grid)
        found = []
        for invert in (False, True)[: 1 + (cells.max() < 2)]:
            odd = (np.arange(len(cells)) % 2 * invert).astype(np.uint8)
            if plain := _design.recover(cells ^ odd[:, None]):
                found.append(cls(*plain, invert=invert))
        if not found:
            raise BadValueError("grid", "is not a shift repeat, or shows too little of one to tell")
        return min(found, key=lambda repeat: repeat.width)

    def __str__(self) -> str:
        return _notation.format_repeat(self.row, self.shift, self.invert)

    def __repr__(self) -> str:
        return f"Repeat.parse('{self}')"

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Repeat) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[bytes, int, bool]:
        return self.row.tobytes(), self.shift, self.invert

    def _repr_png_(self) -> bytes:
        cells = self.render((64, 96))
        table = palettes.colours_for("row", int(self.row.max()), None, "indigo")
        return notebook.grid_png(cells, table, scale=5)

    def _lines(self) -> list[Grid]:
        """The row, and its negative if odd lines show that."""
        return [self.row, self.row ^ np.uint8(1)] if self.invert else [self.row]

    @property
    def width(self) -> int:
        """The length of the row, which is also the area of a unit."""
        return len(self.row)

    def render(self, shape: Shape, *, origin: tuple[int, int] = (0, 0)) -> Grid:
        """A window of the pattern.

        Parameters
        ----------
        shape : int or (rows, cols)
            The size of the window.
        origin : (row, col)
            The window's top left cell, which may be anywhere in the plane. `row` begins at (0, 0).

        Returns
        -------
        ndarray of uint8, shape (rows, cols)
            The states in the window.
        """
        out = arrays.allocate("shape", scalars.shape(shape), np.uint8)
        top, left = scalars.position("origin", origin)
        start, lines = (left - top * self.shift) % self.width, self._lines()
        even, odd = (lines[(top + t) % len(lines)].tobytes() for t in (0, 1))
        _kernels.render(even[start:] + even[:start], odd[start:] + odd[:start], self.shift, out)
        return out

    def panel(self) -> Grid:
        """The rectangle, one row wide, that tiles the pattern without a seam.

        Returns
        -------
        ndarray of uint8, shape (height, width)
            The pattern from (0, 0). The height is ``width // gcd(width, shift)``, or twice that if
            it is odd and the repeat inverts.
        """
        height = math.lcm(self.width // math.gcd(self.width, self.shift), 1 + self.invert)
        arrays.check_size("the panel", height * self.width)
        return self.render((height, self.width))

    def unit(self) -> NDArray[np.int64]:
        """A compact, connected patch that tiles the plane.

        Returns
        -------
        ndarray of int64, shape (width, 2)
            A (row, col) for each item of `row`. The patch lies about (0, 0), so some may be
            negative.
        """
        return np.array(_lattice.unit(self.width, self.shift), np.int64)

    def vectors(self) -> tuple[Vector, Vector, Vector]:
        """The three shortest moves from a unit to another, no two parallel: b1, b2 and b3.

        If the repeat inverts, a move by an odd number of lines leads to the unit's negative.

        Returns
        -------
        tuple of Vector
            The three moves, shortest first. Each goes down, or else straight to the right.
        """
        return _lattice.shortest_vectors(self.width, self.shift)

    def congruent_shifts(self) -> tuple[int, ...]:
        """The shifts whose lattice is this repeat's, mirrored or quarter-turned.

        Returns
        -------
        tuple of int
            One to four shifts from 0 to ``width - 1``, in rising order. This one is among them.
        """
        return _lattice.congruent_shifts(self.width, self.shift)

    def all_shifts(self) -> tuple["Repeat", ...]:
        """The row with each shift up to half its width. The rest are these upside down.

        Returns
        -------
        tuple of Repeat
            The repeats with the shifts 0 to ``width // 2``, in order. They invert if this one does.
        """
        arrays.check_size("row", self.width * (self.width // 2 + 1))
        return tuple(Repeat(self.row, d, invert=self.invert) for d in range(self.width // 2 + 1))

    def widen(self, times: int) -> "Repeat":
        """A repeat of the same pattern, whose row is written several times over.

        Parameters
        ----------
        times : int
            How many copies of the row to join, from 1. The new width may be at most ``2**24``.

        Returns
        -------
        Repeat
            A repeat of width ``times * width``, with the same shift.
        """
        times = scalars.integer("times", times, 1, _notation.MAX_WIDTH // self.width)
        return Repeat(np.tile(self.row, times), self.shift, invert=self.invert)

    def narrow(self) -> "Repeat":
        """A repeat of the same pattern, whose row is cut to its period.

        Returns
        -------
        Repeat
            A repeat whose width divides this one's, with the shift taken modulo that width.
        """
        return Repeat(self.row[: _canonical.period(self.row)], self.shift, invert=self.invert)

    def canonical(self, *, congruent: bool = False) -> "Repeat":
        """One form for all repeats that are the same but for a translation.

        Parameters
        ----------
        congruent : bool
            Whether mirror images and quarter turns share the form too.

        Returns
        -------
        Repeat
            The form, whose row is cut to its period. Compare two with ``==``, or use one as a key.
        """
        form = (self.row, self.shift, self.invert)
        row, shift, invert = _canonical.canonical(form, scalars.flag("congruent", congruent))
        return Repeat(row, shift, invert=invert)

    def twin(self) -> "Repeat":
        """The repeat with the same row and shift, and the opposite `invert`.

        Returns
        -------
        Repeat
            The pattern with 0 and 1 swapped on its odd lines. The row must have no other state.
        """
        return Repeat(self.row, self.shift, invert=not self.invert)

    def counterchange(self) -> Vector | None:
        """A move that swaps figure and ground.

        Returns
        -------
        Vector or None
            None if there is no such move. If the repeat inverts, it is the shortest of `vectors`
            that goes down an odd number of lines. Otherwise it is the least such move to the right.
        """
        if self.invert:
            return next(vector for vector in self.vectors() if vector.down % 2)
        turn = _canonical.swap_rotation((self.row > 0).view(np.uint8))
        return None if turn is None else Vector(turn, 0)

    def kind(self, connectivity: int = 4) -> str:
        """Classify the pattern by how its figure runs on across the plane.

        Parameters
        ----------
        connectivity : {4, 8}
            Cells connect by their 4 edges, or with 8 by their corners too.

        Returns
        -------
        {"plain", "spots", "stripes", "lattice"}
            The first is all figure or all ground. The figure of the last three runs on in no, one
            or two directions.
        """
        figure, corners = (self.row > 0).tobytes(), check_connectivity(connectivity)
        return KINDS[_kernels.kind(figure, self.shift, self.invert, corners)]

    def autocorrelation(self) -> NDArray[np.int64]:
        """The paper's R: how the row's figure matches itself when it is rotated.

        Returns
        -------
        ndarray of int64, shape (width,)
            For each k, how many of the row's figure cells have another k places before them, going
            round the row. Item 0 is the number of figure cells.
        """
        power = abs(np.fft.rfft((self.row > 0).astype(np.float64))) ** 2
        return np.rint(np.fft.irfft(power, self.width)).astype(np.int64)

    def cooccurrence(self, right: int, down: int, *, equal: bool = False) -> int:
        """How many pairs of figure cells lie at an offset.

        Parameters
        ----------
        right, down : int
            The offset from the first cell of a pair to the second. Either may be negative.
        equal : bool
            Count pairs of one colour instead, the ground among them.

        Returns
        -------
        int
            The pairs, counted over `width` cells of one line, or of two lines if the repeat
            inverts.
        """
        offset = (scalars.integer("down", down), scalars.integer("right", right))
        here, there = (
            self.render((1 + self.invert, self.width), origin=o) for o in ((0, 0), offset)
        )
        pairs = here == there if scalars.flag("equal", equal) else (here > 0) & (there > 0)
        return int(np.count_nonzero(pairs))

    def score_parts(self) -> Score:
        """The `score`, with how even the lattice is and how well the figure's cells connect.

        Returns
        -------
        Score
            The paper's V, L and C, as `value`, `regularity` and `cohesion`.
        """
        pairs = self.cooccurrence
        links = 4 * pairs(1, 0) + 4 * pairs(0, 1) + pairs(1, 1) + pairs(-1, 1)
        cohesion = 2.5 * links / max(pairs(0, 0), 1)
        squared = _lattice.regularity_squared(self.width, self.shift)
        return Score(squared * cohesion, math.sqrt(squared), cohesion)

    @property
    def score(self) -> float:
        """The paper's V, a rough guide to how good the pattern looks. It is 0 with no figure."""
        return self.score_parts().value
