"""Laying a grid out on the needles, finding its long floats, and charting it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._imaging.resample import find_ground
from .._render import charts, notebook
from .._render.pages import Page
from .._render.palettes import Palette, yarn_colours
from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadValueError
from .._shared.objects import Immutable
from ._cloth import MAX_CELLS, Float


def stitches(
    grid: ArrayLike,
    *,
    mirror: bool = False,
    bottom_up: bool = False,
    needles: int | None = None,
    across: str | None = None,
) -> Grid:
    """A grid laid out for a knitting machine or a jacquard loom, to be saved at scale 1.

    Parameters
    ----------
    grid : array_like, shape (rows, cols)
        A grid of any states, with a cell for each stitch.
    mirror : bool
        Swap left and right, for a machine that works with the back of the fabric toward you.
    bottom_up : bool
        Put the last row first.
    needles : int, optional
        The machine's needles or hooks. A wider grid is refused.
    across : {"tile", "center"}, optional
        Fill all the `needles`. The grid goes in the middle, with copies of it or its ground beside
        it. The ground is state 0, unless another has most of the border and a third of the grid.

    Returns
    -------
    ndarray of uint8, shape (rows, cols) or (rows, needles)
        A copy of the grid, in the order that the machine works.

    Examples
    --------
    >>> pl.weaving.stitches([[1, 0], [2, 3]], mirror=True).tolist()
    [[0, 1], [3, 2]]
    >>> pl.weaving.stitches([[1, 2, 3]], needles=7, across="tile").tolist()
    [[2, 3, 1, 2, 3, 1, 2]]
    """
    cells = arrays.grid("grid", grid)
    rows, cols = cells.shape
    if needles is not None and cols > (needles := scalars.integer("needles", needles, 1)):
        problem = f"is {needles}, but the grid is {cols} stitches wide; resample it with "
        raise BadValueError("needles", problem, Argument("cells"))
    if across is not None:
        scalars.choice("across", across, ("tile", "centre"))
        if needles is None:
            raise BadValueError("across", "needs the number of ", Argument("needles"))
        arrays.check_size("needles", rows * needles, 9, MAX_CELLS)
        places = np.arange(needles) - (needles - cols) // 2
        is_own = (across == "tile") | (places == places % cols)
        cells = np.where(is_own, cells[:, places % cols], np.uint8(find_ground(cells)))
    down = -1 if scalars.flag("bottom_up", bottom_up) else 1
    return cells[::down, :: -1 if scalars.flag("mirror", mirror) else 1].copy()


def knitted_floats(grid: ArrayLike, *, max_float: int = 5, wrap: bool = False) -> tuple[Float, ...]:
    """The long floats of stranded knitting, where a yarn is carried behind stitches of others.

    Parameters
    ----------
    grid : array_like, shape (rows, cols)
        A grid of any states, with a cell for each stitch.
    max_float : int
        The most stitches that a yarn may pass.
    wrap : bool
        Whether the grid is repeated across, or knitted in the round.

    Returns
    -------
    tuple of Float
        Those that are longer, longest first. The `pick` of each is its row and the `end` the first
        stitch that it passes, counted from 0 at the top left. A yarn floats only between two of its
        own stitches, so a row of one colour has none.

    Examples
    --------
    >>> pl.weaving.knitted_floats([[1, 0, 0, 0, 1, 0]], max_float=2)
    (Float(thread='weft', face='back', pick=0, end=1, length=3),)
    """
    cells, wrap = arrays.grid("grid", grid), scalars.flag("wrap", wrap)
    max_float, cols = scalars.integer("max_float", max_float, 0, 2**31), cells.shape[1]
    arrays.check_size("grid", cells.size, 50, MAX_CELLS)
    found = set[tuple[int, int, int]]()
    for state in [0, *arrays.colours_in(cells)]:
        rows, places = np.nonzero(cells == state)
        is_last = np.diff(rows, append=-1) != 0
        gaps = np.diff(places, append=0) - 1
        gaps[is_last] = (places[np.roll(is_last, 1)] + cols - 1 - places[is_last]) * wrap
        long = gaps > max_float
        found |= set(
            zip(
                *(x.tolist() for x in (-gaps[long], rows[long], (places[long] + 1) % cols)),
                strict=True,
            )
        )
    return tuple(Float("weft", "back", row, first, -less) for less, row, first in sorted(found))


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Chart(Immutable):
    """A knitting chart or a punchcard, for `save` to print as .pdf, .svg or .png.

    Parameters
    ----------
    grid : array_like
        A cell for each stitch, in up to 64 states; or what `load_drawing` gives.
    palette : str or sequence of colours, optional
        The yarn for each state. The default is a drawing's own colours, or else ``"indigo"``.
    gauge : (stitches, rows), optional
        How many there are in 10 cm. The chart is then the size of the knitting. Without it, a
        stitch is a square of 4 mm.
    max_float, wrap
        Floats that are longer are marked, as `knitted_floats` finds them.
    punchcard : bool
        Print the card for a 24-stitch machine instead, with a hole for state 1. The grid must have
        two states, and a width that divides 24.
    title : str
        The heading of each page.

    Attributes
    ----------
    cells, colours : ndarray
        The stitches, and the red, green and blue of each state.
    floats : tuple of Float
        Those that are too long.

    Examples
    --------
    >>> chart = pl.weaving.Chart(pl.automata.MOTIFS["tulip"], palette="madder", gauge=(28, 40))
    >>> pl.save("tulip.pdf", chart, page="letter")
    """

    cells: Grid
    colours: Grid
    floats: tuple[Float, ...]
    gauge: tuple[float, float] | None
    punchcard: bool
    title: str

    def __init__(
        self,
        grid: ArrayLike,
        *,
        palette: Palette | None = None,
        gauge: tuple[float, float] | None = None,
        max_float: int = 5,
        wrap: bool = False,
        punchcard: bool = False,
        title: str = "",
    ) -> None:
        cells = arrays.read_only_copy(arrays.grid("grid", grid, 64, hint=["; reduce its colours"]))
        if is_card := scalars.flag("punchcard", punchcard):
            if cells.max() > 1:
                problem = f"holds two colours, and the grid has {cells.max() + 1}; see "
                raise BadValueError("punchcard", problem, Argument("colours"))
            if charts.CARD_STITCHES % cells.shape[1]:
                problem = f"needs a width that divides 24, not {cells.shape[1]}; resample it with "
                raise BadValueError("punchcard", problem, Argument("cells", 24))
        is_round = scalars.flag("wrap", wrap) or is_card
        vars(self).update(
            cells=cells,
            colours=arrays.read_only_copy(yarn_colours(grid, int(cells.max()), palette)),
            floats=knitted_floats(cells, max_float=max_float, wrap=is_round),
            gauge=None if gauge is None else scalars.gauge(gauge),
            punchcard=is_card,
            title=scalars.instance("title", title, str),
        )

    def __repr__(self) -> str:
        kind = "Punchcard" if self.punchcard else "Chart"
        return f"<{kind} of {len(self.cells):,} rows of {self.cells.shape[1]:,} stitches>"

    def _repr_png_(self) -> bytes:
        return notebook.picture_png(self._pages((210, 297), 1, self.title)[0].rasterise(6))

    def _pages(self, paper: tuple[float, float], scale: int, title: str) -> list[Page]:
        if self.punchcard:
            if scale > 1:
                raise BadValueError("scale", "must be 1 for a punchcard, which has one true size")
            return charts.draw_punchcards(self.cells, paper, title)
        floats = np.array([each[2:] for each in self.floats], int).reshape(-1, 3)
        across, down = (scale * 100 / count for count in self.gauge or (25, 25))
        return charts.draw_chart(self.cells, self.colours, floats, (across, down), paper, title)
