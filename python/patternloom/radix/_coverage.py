"""The limit set, with each pixel coloured by how much of it each piece covers.

A place p is in the tile, to within m⁻ᵏ, if the number nearest to p·mᵏ has at most k digits. So a
survey of the quotients about that number tells every sample of a block of pixels at once, and only
the block's middle need be held exactly, however far the picture is zoomed.
"""

import math
import warnings
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from .._render.images import check_pixels
from .._render.palettes import Palette, colours
from .._shared import arrays, scalars, threads
from .._shared.arrays import Grid, Shape
from .._shared.errors import Argument, ArgumentWarning, BadValueError
from .._shared.records import Point, Query
from .._shared.spellings import either_spelling
from . import _limit, _quadratic, _rasters, _tile
from ._division import Divider, Exact
from ._quadratic import Quadratic
from ._system import NumberSystem

#: The samples along the side of a pixel, the pixels along that of a block, and the fewest cells of
#: the lattice along that of a pixel.
_SAMPLES_PER_PIXEL, _BLOCK, _MIN_CELLS_PER_PIXEL = 4, 128, 1.9
MAX_ZOOM, _MAX_INDEX, _MAX_COLOURS = 1e100, 400, 255


class _View(NamedTuple):
    """The place in the middle of a picture, and the side of a pixel."""

    center: Quadratic
    pixel: float


class _Lattice:
    """The numbers of `depth` digits, which lie on a lattice, as they fall about a view."""

    def __init__(self, divider: Divider, view: _View, depth: int) -> None:
        self._divider, self.depth, ring = divider, depth, divider.ring
        self._u, self._v = _tile.reduced_basis(divider)
        base, u, v = (_quadratic.from_parts(z, ring) for z in (divider.base, self._u, self._v))
        # A number stands for the part of the tile whose mean is a little beyond it.
        total = sum(x for x, _ in divider.digits), sum(y for _, y in divider.digits)
        mean = _quadratic.from_parts(total, ring) / divider.classes
        power, first = base**depth, _quadratic.from_parts(divider.digits[0], ring)
        origin = first * (power - 1) / (base - 1)
        middle = -view.center * power - mean / (base - 1) - origin
        i, j = (
            Fraction((middle * b.conjugate()).y, (a * b.conjugate()).y) for a, b in ((u, v), (v, u))
        )
        self._origin = (origin + u * round(i) + v * round(j))._point
        self._offset = np.array([float(i - round(i)), float(j - round(j))])
        #: The matrix from pixels right and down to steps along the two vectors of the lattice.
        turn = complex(power * Fraction(-view.pixel))
        sides = np.array([[z.real, z.imag] for z in (complex(u), complex(v))]).T
        self.steps = np.linalg.solve(sides, [[turn.real, turn.imag], [turn.imag, -turn.real]])
        self._margin = abs(np.linalg.inv(sides)).sum(axis=1) * 2 * divider.radius + 1

    def window(
        self, box: NDArray[np.float64], is_wide: bool
    ) -> tuple[Point, Point, NDArray[np.float64]]:
        """A window over a box of pixels: its middle number, its reach, and the remainder."""
        middle = self._offset + self.steps @ box.mean(axis=0)
        i, j = np.rint(middle).astype(int).tolist()
        reach = abs(self.steps) @ np.ptp(box, axis=0) / 2 + 1 + self._margin * is_wide
        x, y = (self._origin[k] + i * self._u[k] + j * self._v[k] for k in (0, 1))
        return (x, y), (int(reach[0]) + 1, int(reach[1]) + 1), middle - (i, j)

    def quotient_indices(
        self, centre: Point, reach: Point, level: int, side: int
    ) -> NDArray[np.uint32]:
        """For each point of a `window`, the index of its quotient, as a "tile" survey gives it."""
        (ux, uy), (vx, vy), (ni, nj) = self._u, self._v, reach
        right, top = ni * abs(ux) + nj * abs(vx), ni * abs(uy) + nj * abs(vy)
        cols, query = 2 * right + 1, Query("tile", None, level, side)
        found = _rasters.survey(self._divider, (2 * top + 1, cols), centre, query, np.uint32)
        along, over = ux - uy * cols, vx - vy * cols
        corner = found.reshape(-1)[top * cols + right - ni * along - nj * over :]
        return as_strided(corner, (2 * nj + 1, 2 * ni + 1), (4 * over, 4 * along), writeable=False)


class _Painter:
    """A sampler of a view's states: 0 outside the set, and else by the piece of `level`."""

    def __init__(self, divider: Divider, view: _View, level: int, span: float) -> None:
        self._divider, self._view, self._level, size = divider, view, level, abs(divider.m)
        cell = math.sqrt(_tile.lattice_index(divider) * divider.ring.w.imag)

        def lattice(cells: float) -> _Lattice:
            depth = math.ceil(math.log(cells * cell / view.pixel) / math.log(size))
            return _Lattice(divider, view, max(depth, level))

        self._fine = lattice(_MIN_CELLS_PER_PIXEL)
        self._coarse = lattice(16 * (1 + divider.radius / cell) / _BLOCK)
        if math.log(span * view.pixel) + level * math.log(size) > math.log(2000):
            if level == 1:
                raise BadValueError(
                    "base", "has too many digits for their pieces to be seen at this size"
                )
            raise BadValueError("level", f"must be under {level} for its pieces to be seen")
        # Quotients of that level are this far from one another, at most, within a block.
        reach = 2 * _BLOCK * view.pixel * size**level + 6 * divider.radius + 3 * cell + 3
        self._side = 2 * int(max(divider.ring.reach(reach))) + 1
        self._tables = dict[Point, Grid]()
        self.digits = min(level, max(int(math.log(9.5, divider.classes)), 1))

    def _table(self, centre: Point) -> Grid:
        """The state of each number in a square about `centre`: 0 unless it has `level` digits."""
        if centre not in self._tables:
            divider, shape, top = self._divider, (self._side, self._side), centre
            for _ in range(self._level):
                top = divider.divide(top)[0]
            query = Query("tile", None, self._level, 2 * self._side + 1)
            places = _rasters.survey(divider, shape, centre, query, np.uint32)
            is_near = max(map(abs, top)) <= self._side
            zero = (self._side + top[1]) * query.side + self._side - top[0] if is_near else -1
            last = sum(
                _rasters.digit(divider, shape, centre, k) * divider.classes**k
                for k in range(self.digits)
            )
            states = (places == zero) * (last % _MAX_COLOURS + 1)
            self._tables[centre] = states.astype(np.uint8).ravel()
        return self._tables[centre]

    def _states(self, lattice: _Lattice, centre: Point, reach: Point) -> Grid:
        level, top = lattice.depth - self._level, centre
        for _ in range(level):
            top = self._divider.divide(top)[0]
        return self._table(top).take(
            lattice.quotient_indices(centre, reach, level, self._side), mode="clip"
        )

    def samples(self, box: NDArray[np.float64], per_pixel: int) -> Grid | int:
        """Sample a box of pixels, `per_pixel` to a side. If all the states are equal, give one int.

        The box is measured from the middle of the view.
        """
        from PIL import Image

        middle = (
            complex(self._view.center) + complex(*box.mean(axis=0) * (1, -1)) * self._view.pixel
        )
        if abs(middle) > 1.01 * self._divider.radius + np.ptp(box, axis=0).sum() * self._view.pixel:
            return 0
        rough = self._states(self._coarse, *self._coarse.window(box, True)[:2])
        if rough.min() == rough.max():
            return int(rough[0, 0])
        centre, reach, left = self._fine.window(box, False)
        size = np.ptp(box, axis=0)
        start = left + reach + 0.5 - self._fine.steps @ size / 2
        matrix = np.column_stack([self._fine.steps / per_pixel, start]).ravel().tolist()
        cells = Image.fromarray(self._states(self._fine, centre, reach))
        width, height = (per_pixel * size).astype(int).tolist()
        return np.asarray(cells.transform((width, height), Image.Transform.AFFINE, matrix))


def _snap_to_edge(divider: Divider, view: _View, whole: float) -> _View | None:
    """The view, moved to the nearest place where the set meets what is outside it, if any."""
    side, centre, span = 64, view.center, 2 * whole
    box = np.array([[-side, -side], [side, side]]) / 2
    while span > side * view.pixel / 8:
        pixel = span / side
        is_in = (
            np.broadcast_to(
                _Painter(divider, _View(centre, pixel), 1, 1).samples(box, 1), (side,) * 2
            )
            > 0
        )
        # A place counts if a fair share of what is about it is in, and of what is out.
        shares = np.lib.stride_tricks.sliding_window_view(is_in, (4, 4)).sum(axis=(2, 3))
        places = np.argwhere(abs(shares - 8) <= max(abs(shares - 8).min(), 3)) - (side - 4) / 2
        if is_in.min() == is_in.max():
            return None
        down, right = places[(places**2).sum(axis=1).argmin()]
        centre, span = centre + _from_complex(divider, complex(right, -down) * pixel), span / 4
    return _View(centre, view.pixel)


def _from_complex(divider: Divider, place: complex) -> Quadratic:
    x, y = map(Fraction, divider.ring.from_complex(place))
    return _quadratic.from_parts((x, y), divider.ring)


def _check_center(divider: Divider, given: Exact) -> Quadratic:
    """Check `center`. Any place will do, so i is allowed in every ring, to double precision."""
    ring = divider.ring
    if (isinstance(given, str) and "w" in given.lower()) or isinstance(
        given, tuple | list | Quadratic
    ):
        return _quadratic.from_parts(_quadratic.check_exact("center", given, ring), ring)
    real, imag = _quadratic.check_exact("center", given, ring._replace(a=0, b=-1))
    y = imag / Fraction(ring.w.imag)
    return _quadratic.from_parts((real - y * Fraction(ring.a, 2), y), ring)


def _check_view(
    system: NumberSystem,
    shape: tuple[int, int],
    zoom: float,
    center: "Exact | None",
    to_edge: bool | None,
) -> _View:
    """Check the arguments of `draw_smooth` that say what to see, and return that view."""
    divider = system._divider
    check_pixels("shape", math.prod(shape))
    divider.require_plane("a smooth picture", "needs the plane")
    if _tile.lattice_index(divider) > _MAX_INDEX or divider.radius > 100 or divider.classes > 1000:
        raise BadValueError("the digits", "are too many or too far apart to be drawn smoothly")
    system.boundary_dimension()  # A stretched tile is refused: its numbers would not fill it.
    middle, pixel = _limit.fit_view(divider, shape)
    middle -= divider.ring.to_complex(divider.digits[0]) / (divider.m - 1)
    view = _View(
        _from_complex(divider, middle) if center is None else _check_center(divider, center),
        pixel / zoom,
    )
    if view.center._max_part > 10**6:
        raise BadValueError("center", "must be within a million of zero")
    if scalars.flag("to_edge", center is None and zoom > 1 if to_edge is None else to_edge):
        # In a long, thin picture, the first look may be too coarse to meet the set at all.
        for side in (min(max(shape), 64 * min(shape)), min(shape)):
            if snapped := _snap_to_edge(divider, view, pixel * side):
                return snapped
        problem = f"is too far from the set, which lies within {divider.radius:.3g} of zero"
        raise BadValueError("center", problem)
    return view


def center_at(
    system: NumberSystem,
    shape: tuple[int, int],
    shares: tuple[float, float],
    *,
    zoom: float,
    center: "Exact | None",
    to_edge: bool | None,
) -> str:
    """The `center` of a place in a `draw_smooth` picture, from its shares of width and height."""
    right, down = (scalars.real("shares", s, 0, 1) for s in scalars.items("shares", shares, 2, 2))
    zoom, ring = scalars.real("zoom", zoom, 0.1, MAX_ZOOM), system._divider.ring
    view = _check_view(system, shape := scalars.shape(shape), zoom, center, to_edge)
    offset = complex((right - 0.5) * shape[1], (0.5 - down) * shape[0]) * view.pixel
    z = view.center + _from_complex(system._divider, offset)
    places = max(3 - int(math.log10(view.pixel)), 0)
    x, y = (
        Decimal(f"{round(part * 10**places)}e-{places}")
        for part in (z.x + z.y * Fraction(ring.a, 2), z.y * Fraction(ring.w.imag))
    )
    return f"{x:f}{y:+f}i"


def _piece_colours(palette: Palette, pieces: int) -> Grid:
    """The ground's colour, and one for each piece that is not too like it."""
    if isinstance(palette, str):
        skipped = 0 if palette == "tiles" else (pieces + 2) // 5
        return np.delete(colours(palette, 1 + skipped + pieces), slice(1, 1 + skipped), axis=0)
    given = colours(palette, len(scalars.items("palette", palette, 2, 256)))
    return np.vstack([given[:1], np.resize(given[1:], (pieces, 3))])


def default_level(system: NumberSystem, zoom: float) -> int:
    """The level whose pieces can be told apart at a zoom."""
    zoom = scalars.real("zoom", zoom, 0.1, MAX_ZOOM)
    return max(round(math.log(3 * zoom) / math.log(abs(system._divider.m))), 1) if zoom >= 2 else 1


@either_spelling
def draw_smooth(
    system: NumberSystem,
    shape: Shape = (600, 800),
    *,
    zoom: float = 1.0,
    center: "Exact | None" = None,
    to_edge: bool | None = None,
    level: int | None = None,
    palette: Palette = "sea",
) -> Grid:
    """A picture of a limit set, in which each pixel is coloured by how much of it is covered.

    Edges are smooth, and congruent pieces get equal shares of ink.

    Parameters
    ----------
    system : NumberSystem
        A system of the plane.
    shape : int or (rows, cols)
        The size of the picture.
    zoom : float
        From 0.1 to 10¹⁰⁰. At 1 the whole set fits.
    center : number, optional
        The place in the middle, which may be an exact decimal or fraction, such as ``"0.4-i/3"``.
        By default it is the middle of the set.
    to_edge : bool, optional
        Move it to the nearest place on the set's edge. That is the default if there is a zoom
        above 1 and no `center`.
    level : int, optional
        The pieces that share so many first digits have one colour. The default suits the zoom.
    palette : str or sequence of colours
        As in `save`. The first is the ground's, and the others repeat if they are few.

    Returns
    -------
    ndarray of uint8, shape (rows, cols, 3)
        An RGB picture for `save_picture`.

    Examples
    --------
    >>> gosper = pl.radix.PRESETS["gosper"]
    >>> pl.save_picture("coast.png", pl.radix.draw_smooth(gosper, 300, zoom=1e12))
    """
    from PIL import Image

    divider = scalars.instance("system", system, NumberSystem)._divider
    (rows, cols), zoom = scalars.shape(shape), scalars.real("zoom", zoom, 0.1, MAX_ZOOM)
    view = _check_view(system, (rows, cols), zoom, center, to_edge)
    level = scalars.integer(
        "level", default_level(system, zoom) if level is None else level, 1, 1000
    )
    span = min(max(rows, cols), 8 * min(rows, cols))  # The set fills little of a long strip.
    painter = _Painter(divider, view, level, max(span, _BLOCK))
    table = _piece_colours(palette, min(divider.classes**painter.digits, _MAX_COLOURS))
    out = arrays.allocate("shape", (rows, cols, 3), np.uint8)

    def paint(corner: tuple[int, int]) -> None:
        block = out[corner[0] :, corner[1] :][:_BLOCK, :_BLOCK]
        box = np.array([(0, 0), block.shape[1::-1]]) + corner[::-1] - np.array([cols, rows]) / 2
        if isinstance(samples := painter.samples(box, _SAMPLES_PER_PIXEL), int):
            block[:] = np.tile(table[samples], (block.shape[1], 1))
            return
        image = Image.fromarray(samples)
        image.putpalette(table.tobytes())
        block[:] = np.asarray(image.convert("RGB").reduce(_SAMPLES_PER_PIXEL))

    corners = [(top, left) for top in range(0, rows, _BLOCK) for left in range(0, cols, _BLOCK)]
    threads.thread_map(paint, corners)
    if center is not None and (out == table[0]).all():
        blank = f"the picture is blank; the set lies within {divider.radius:.3g} of zero, and "
        warnings.warn(ArgumentWarning(blank, Argument("to_edge"), " moves to it"), stacklevel=3)
    return out
