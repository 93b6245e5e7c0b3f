"""How to set up a loom."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _scalars
from .._arrays import Grid
from .._drawing import drafts, png
from .._drawing.palettes import Palette, colours
from .._errors import Argument, BadValueError
from .._objects import Immutable
from . import _cloth
from ._cloth import MOST_CELLS, MOST_THREADS, Report
from ._structures import bind, weave


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Draft(Immutable):
    """A threading, and a tie-up with its treadling or else a liftplan. All count from 0.

    Attributes
    ----------
    threading : ndarray of shape (ends, shafts)
        1 where an end is on a shaft.
    treadling : ndarray of shape (picks, treadles)
        1 where a treadle is pressed. With no tie-up it is the liftplan, of (picks, shafts).
    tieup : ndarray of shape (treadles, shafts), or None
        1 where a treadle moves a shaft.
    rising : bool
        Whether the shafts that move go up, and not down.
    warp, weft : ndarray
        Red, green and blue for each end and each pick. One colour does for all.
    title : str
        The draft's name.

    Examples
    --------
    >>> twill = pl.weaving.structure("twill 2/2")
    >>> draft = pl.weaving.Draft.from_grid(np.tile(twill, (3, 3)))
    >>> draft
    <Draft of 12 ends and 12 picks, on 4 shafts and 4 treadles>
    """

    threading: Grid
    treadling: Grid
    tieup: Grid | None
    rising: bool
    warp: Grid
    weft: Grid
    title: str

    def __init__(
        self,
        threading: ArrayLike,
        treadling: ArrayLike,
        *,
        tieup: ArrayLike | None = None,
        rising: bool = True,
        warp: ArrayLike = (0, 0, 0),
        weft: ArrayLike = (255, 255, 255),
        title: str = "",
    ) -> None:
        drawn = _arrays.frozen(_arrays.grid("threading", threading, 2))
        pressed = _arrays.frozen(_arrays.grid("treadling", treadling, 2))
        ties = None if tieup is None else _arrays.frozen(_arrays.grid("tieup", tieup, 2))
        (ends, shafts), (picks, treadles) = drawn.shape, pressed.shape
        if ties is None and treadles != shafts:
            raise BadValueError(
                "treadling",
                f"has {treadles} columns and ",
                Argument("threading"),
                f" has {shafts}, so they need a ",
                Argument("tieup"),
            )
        if ties is not None and ties.shape != (treadles, shafts):
            raise BadValueError(
                "tieup", f"must have the shape {(treadles, shafts)}, not {ties.shape}"
            )
        _arrays.afford("the drawdown", ends * picks, most=MOST_CELLS)
        _arrays.afford("a side of the draft", max(*drawn.shape, *pressed.shape), most=MOST_THREADS)
        vars(self).update(
            threading=drawn,
            treadling=pressed,
            tieup=ties,
            rising=_scalars.flag("rising", rising),
            warp=_yarn("warp", warp, ends),
            weft=_yarn("weft", weft, picks),
            title=_scalars.instance("title", title, str),
        )

    @classmethod
    def from_grid(
        cls,
        grid: ArrayLike,
        *,
        liftplan: bool = False,
        max_shafts: int | None = None,
        max_treadles: int | None = None,
        palette: Palette = "indigo",
        title: str = "",
    ) -> "Draft":
        """The draft whose `drawdown` is the grid, with a shaft for each distinct column.

        Parameters
        ----------
        grid : array_like, shape (picks, ends)
            1 where the warp is on top, and else 0. For more colours, see `weave`.
        liftplan : bool
            List the shafts for each pick. Otherwise each distinct row gets a treadle.
        max_shafts, max_treadles : int, optional
            What the loom has. A draft that needs more is refused. A liftplan needs no treadles.
        palette : str or sequence of colours
            The weft's colour and the warp's.
        title : str
            The draft's name.

        Returns
        -------
        Draft
            A draft with rising shafts. Shafts and treadles are numbered in the order of their first
            use.
        """
        cells = _arrays.grid("grid", grid, 2, hint=["; weave gives each colour a structure"])
        _arrays.afford("grid", cells.size, 4, MOST_CELLS)
        shaft_of, first_ends = _classes(cells.T)
        _require_loom("shafts", len(first_ends), max_shafts, "")
        lifts, ties = cells[:, first_ends], None
        if not _scalars.flag("liftplan", liftplan):
            treadle_of, first_picks = _classes(lifts)
            _require_loom("treadles", len(first_picks), max_treadles, "; a liftplan needs none")
            lifts, ties = _marks(treadle_of), lifts[first_picks]
        weft, warp = colours(palette, 2)
        return cls(_marks(shaft_of), lifts, tieup=ties, warp=warp, weft=weft, title=title)

    @classmethod
    def from_drawing(
        cls,
        grid: ArrayLike,
        *,
        structures: Sequence[str | ArrayLike] | None = None,
        block: int | None = None,
        max_float: int | None = None,
        wrap: bool = True,
        repeat: int = 1,
        liftplan: bool = False,
        max_shafts: int | None = None,
        max_treadles: int | None = None,
        palette: Palette = "indigo",
        title: str = "",
    ) -> "Draft":
        """The draft for any drawing: `weave`, `bind` and `from_grid` in turn, as each is needed.

        Parameters
        ----------
        grid : array_like
            Any states, or what `load_drawing` gives. Two states are the drawdown itself, with 1 as
            the warp, unless `structures` or `block` is given. More are always woven in structures.
        structures, block
            As in `weave`.
        max_float : int, optional
            Add binding points to floats that are longer than this.
        wrap : bool
            Whether the cloth repeats, so that floats run on across its edges.
        repeat : int
            How many times to repeat the cloth each way.
        liftplan, max_shafts, max_treadles, palette, title
            As in `from_grid`.

        Returns
        -------
        Draft
            A draft with the fewest shafts for that cloth.

        Examples
        --------
        >>> pl.weaving.Draft.from_drawing(pl.automata.MOTIFS["lozenge"], max_float=4, repeat=2)
        <Draft of 14 ends and 14 picks, on 7 shafts and 7 treadles>
        """
        cells, wrap = _arrays.grid("grid", grid), _scalars.flag("wrap", wrap)
        repeat = _scalars.integer("repeat", repeat, 1)
        if structures is not None or block is not None or cells.max() > 1:
            cells = weave(cells, structures, block=block)
        if max_float is not None:
            cells = bind(cells, max_float, wrap=wrap)
        _arrays.afford("repeat" if repeat > 1 else "grid", cells.size * repeat**2, 8, MOST_CELLS)
        return cls.from_grid(
            np.tile(cells, (repeat, repeat)),
            liftplan=liftplan,
            max_shafts=max_shafts,
            max_treadles=max_treadles,
            palette=palette,
            title=title,
        )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Draft):
            return NotImplemented
        return all(map(np.array_equal, vars(self).values(), vars(other).values()))

    def __repr__(self) -> str:
        lifting = "a liftplan" if self.tieup is None else f"{self.treadles} treadles"
        return (
            f"<Draft of {len(self.threading)} ends and {len(self.treadling)} picks, "
            f"on {self.shafts} shafts and {lifting}>"
        )

    def _repr_png_(self) -> bytes:
        return bytes(png.of_image(drafts.picture(self._parts(), 1)))

    def _parts(self) -> drafts.Parts:
        cloth = np.where(self.drawdown()[..., None], self.warp, self.weft[:, None])
        return drafts.Parts(self.threading, self.tieup, self.treadling, cloth, self.warp, self.weft)

    @property
    def shafts(self) -> int:
        """How many shafts it uses."""
        return int(self.threading.shape[1])

    @property
    def treadles(self) -> int:
        """How many treadles it uses; 0 for a liftplan."""
        return 0 if self.tieup is None else len(self.tieup)

    def liftplan(self) -> Grid:
        """The shafts that move for each pick.

        Returns
        -------
        ndarray of uint8, shape (picks, shafts)
            1 where a shaft moves for a pick. It goes up if the draft is `rising`, and else down.
        """
        return self.treadling.copy() if self.tieup is None else _any_of(self.treadling, self.tieup)

    def drawdown(self) -> Grid:
        """The cloth that the draft weaves.

        Returns
        -------
        ndarray of uint8, shape (picks, ends)
            1 where the warp is on top, and 0 where the weft is.
        """
        moved = _any_of(self.threading, np.ascontiguousarray(self.liftplan().T)).T
        return np.ascontiguousarray(moved ^ np.uint8(not self.rising))

    def report(self, *, max_float: int = 7, wrap: bool = True) -> Report:
        """Count what the loom needs, and check the cloth.

        Parameters
        ----------
        max_float : int
            Floats longer than this are listed. 0 lists them all.
        wrap : bool
            Whether the draft is repeated, so that floats run on across its edges.

        Returns
        -------
        Report
            The counts, the longest floats, those that are too long, and whether the cloth holds
            together.
        """
        cells, max_float = self.drawdown(), _scalars.integer("max_float", max_float, 0, 2**31)
        (warp, weft), floats = _cloth.floats(cells, max_float, _scalars.flag("wrap", wrap))
        picks, ends = cells.shape
        sound = _cloth.holds_together(cells)
        return Report(ends, picks, self.shafts, self.treadles, warp, weft, floats, sound)


def _yarn(name: str, value: ArrayLike, threads: int) -> Grid:
    what = "a colour (r, g, b), or one for each thread"
    given = _arrays.integers(name, value, (1, 2), what)
    if given.shape not in ((3,), (threads, 3)):
        raise BadValueError(name, f"must be {what} of {threads}, but its shape is {given.shape}")
    _arrays.require_below(name, given, 256)
    return _arrays.frozen(np.broadcast_to(given.astype(np.uint8), (threads, 3)))


def _classes(rows: Grid) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Number equal rows alike, in order of appearance. Also the first row of each number."""
    seen: dict[bytes, int] = {}
    packed = np.packbits(np.ascontiguousarray(rows), 1)
    keys = packed.view(f"V{packed.shape[1]}").ravel().tolist()
    numbers = np.array([seen.setdefault(key, len(seen)) for key in keys])
    return numbers, np.unique(numbers, return_index=True)[1]


def _marks(choices: NDArray[np.intp]) -> Grid:
    _arrays.afford("the draft of `grid`", len(choices) * (int(choices.max()) + 1), most=MOST_CELLS)
    marks: Grid = (choices[:, None] == np.arange(choices.max() + 1)).view(np.uint8)
    return marks


def _require_loom(part: str, needed: int, available: int | None, hint: str) -> None:
    if available is not None and needed > _scalars.integer(f"max_{part}", available, 1):
        raise BadValueError(
            f"max_{part}", f"is {available}, but this draft needs {needed} {part}{hint}"
        )


def _any_of(choices: Grid, rows: Grid) -> Grid:
    """For each row of `choices`, the union of the `rows` that it marks."""
    marked = choices.view(bool)
    counts = marked.sum(axis=1, dtype=np.uint32)
    # Nearly always an end is on one shaft and a pick has one treadle, so a union is one row.
    unions: Grid = rows.take(marked.argmax(axis=1), axis=0)
    unions[counts == 0] = 0
    for index in np.flatnonzero(counts > 1):
        unions[index] = rows[marked[index]].max(axis=0)
    return unions
