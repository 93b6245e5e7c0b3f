"""How to set up a loom."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._render import drafts, images
from .._render.palettes import Palette, colours
from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import Argument, BadValueError, pluralise
from .._shared.log import log
from .._shared.objects import Immutable
from .._shared.spellings import either_spelling
from . import _cloth, _treadles
from ._cloth import MAX_CELLS, MAX_THREADS, Report
from ._details import Details
from ._loom import FIT_HINT, Loom
from ._weaves import bind, structure_names, weave


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Draft(Immutable):
    """A threading, and a tie-up with its treadling or else a liftplan. All count from 0.

    Attributes
    ----------
    threading : ndarray of shape (ends, shafts)
        1 where an end is on a shaft.
    treadling : ndarray of shape (picks, treadles)
        1 where a treadle is pressed. With no tie-up it is the liftplan, of (picks, shafts).
        A draft that is only a threading has no picks.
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
    _details = Details()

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
        threaded = arrays.read_only_copy(arrays.grid("threading", threading, 2))
        shape: tuple[int, ...] = getattr(treadling, "shape", ())
        has_no_picks = len(shape) == 2 and shape[0] == 0 < shape[1]
        lifts = (
            np.zeros(shape, np.uint8) if has_no_picks else arrays.grid("treadling", treadling, 2)
        )
        pressed = arrays.read_only_copy(lifts)
        ties = None if tieup is None else arrays.read_only_copy(arrays.grid("tieup", tieup, 2))
        (ends, shafts), (picks, treadles) = threaded.shape, pressed.shape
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
        arrays.check_size("the drawdown", ends * picks, most=MAX_CELLS)
        arrays.check_size(
            "a side of the draft", max(*threaded.shape, *pressed.shape), most=MAX_THREADS
        )
        vars(self).update(
            threading=threaded,
            treadling=pressed,
            tieup=ties,
            rising=scalars.flag("rising", rising),
            warp=_check_yarn("warp", warp, ends),
            weft=_check_yarn("weft", weft, picks),
            title=scalars.instance("title", title, str),
        )

    @classmethod
    @either_spelling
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
        cells = arrays.grid("grid", grid, 2, hint=["; weave gives each colour a structure"])
        arrays.check_size("grid", cells.size, 4, MAX_CELLS)
        shaft_of, first_ends = _treadles.number_rows(cells.T)
        _treadles.require_loom("shafts", len(first_ends), max_shafts, FIT_HINT)
        lifts, ties = cells[:, first_ends], None
        if not scalars.flag("liftplan", liftplan):
            lifts, ties = _treadles.single_treadle_tieup(lifts, max_treadles)
        weft, warp = colours(palette, 2)
        return cls(
            _treadles.one_hot(shaft_of), lifts, tieup=ties, warp=warp, weft=weft, title=title
        )

    @classmethod
    @either_spelling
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
        cells, wrap = arrays.grid("grid", grid), scalars.flag("wrap", wrap)
        repeat = scalars.integer("repeat", repeat, 1)
        if structures is not None or block is not None or cells.max() > 1:
            levels, cells = int(cells.max()) + 1, weave(cells, structures, block=block)
            if levels > 2:
                descriptions = (
                    f"colour {n} as {x}"
                    for n, x in enumerate(structure_names(structures, levels), 1)
                )
                log.info(
                    "From the ground up, it weaves %s. The cloth has only two yarns, the first two "
                    "of %s; 'weaving fit' gives each colour a yarn.",
                    ", ".join(descriptions),
                    Argument("palette"),
                )
        if max_float is not None:
            cells = bind(cells, max_float, wrap=wrap)
        arrays.check_size("repeat" if repeat > 1 else "grid", cells.size * repeat**2, 8, MAX_CELLS)
        return cls.from_grid(
            np.tile(cells, (repeat, repeat)),
            liftplan=liftplan,
            max_shafts=max_shafts,
            max_treadles=max_treadles,
            palette=palette,
            title=title,
        )

    @either_spelling
    def altered(
        self,
        *,
        structures: Sequence[str | ArrayLike] | None = None,
        block: int | None = None,
        max_float: int | None = None,
        wrap: bool = True,
        repeat: Shape = 1,
        liftplan: bool | None = None,
        max_shafts: int | None = None,
        max_treadles: int | None = None,
        palette: Palette | None = None,
        title: str | None = None,
    ) -> "Draft":
        """A copy of the draft with some changes. All that need not change is kept, `details` too.

        Parameters
        ----------
        structures, block, max_float, wrap
            As in `from_drawing`. These alone may need another threading.
        repeat : int or (down, across)
            How many times to repeat the picks and the ends.
        liftplan : bool, optional
            True gives a liftplan, and False a tie-up. By default the draft keeps what it has.
        max_shafts, max_treadles : int, optional
            What the loom has. A draft that has more loses those that it does not use. If that is
            not enough it gets the fewest that weave its cloth, or is refused.
        palette : str or sequence of colours, optional
            A new colour for the weft, and one for the warp.
        title : str, optional
            A new name.

        Returns
        -------
        Draft
            A new draft.

        Examples
        --------
        >>> twill = pl.weaving.Draft.from_grid(pl.weaving.structure("twill 2/2"))
        >>> twill.altered(repeat=(2, 3), liftplan=True)
        <Draft of 12 ends and 8 picks, on 4 shafts and a liftplan>
        """
        times, wrap = scalars.shape(repeat, "repeat"), scalars.flag("wrap", wrap)
        shafts, treadles = (
            None if most is None else scalars.integer(name, most, 1)
            for name, most in (("max_shafts", max_shafts), ("max_treadles", max_treadles))
        )
        draft = self if title is None else self._replace(title=title)
        if palette is not None:
            weft, warp = colours(palette, 2)
            draft = draft._replace(draft._details.without_colours(), warp=warp, weft=weft)
        if structures is not None or block is not None:
            draft = draft._expand_blocks(structures, block)
        loom = draft._loom()
        if max_float is not None:
            loom = loom.bind_floats(scalars.integer("max_float", max_float, 1, 256), wrap)
        if shafts is not None and loom.threading.shape[1] > shafts:
            loom = loom.limit_shafts(shafts)
        if loom.tieup is None if liftplan is None else scalars.flag("liftplan", liftplan):
            loom = loom._replace(treadling=loom.liftplan(), tieup=None)
        elif loom.tieup is None or (treadles and len(loom.tieup) > treadles):
            loom = loom.tie_up(treadles)
        draft = draft._replace(**loom._asdict())
        return draft if times == (1, 1) else draft._repeat(*times)

    def _loom(self) -> Loom:
        return Loom(self.threading, self.treadling, self.tieup, self.rising)

    def _take_threads(self, ends: NDArray[np.intp], picks: NDArray[np.intp]) -> "Draft":
        return self._replace(
            self._details.take_threads(ends, picks),
            threading=self.threading[ends],
            treadling=self.treadling[picks],
            warp=self.warp[ends],
            weft=self.weft[picks],
        )

    def _repeat(self, down: int, across: int) -> "Draft":
        picks, ends = len(self.treadling), len(self.threading)
        arrays.check_size("repeat", max(picks * down, ends * across), most=MAX_THREADS)
        arrays.check_size("repeat", picks * down * ends * across, 8, MAX_CELLS)
        return self._take_threads(
            np.arange(ends * across) % ends, np.arange(picks * down) % max(picks, 1)
        )

    def _expand_blocks(self, structures: Any, block: int | None) -> "Draft":
        """Weave each crossing as a block of threads, in the colours of its own two."""
        self._loom().require_cloth("structures")
        cloth = weave(self.drawdown(), structures, block=block)
        side = len(cloth) // len(self.treadling)
        larger = self._take_threads(*(np.arange(threads) // side for threads in cloth.shape[::-1]))
        loom = larger._loom().set_up_for(
            cloth[:, larger.threading.any(axis=1)], keep_threading=False
        )
        return larger._replace(**loom._asdict())

    def _replace(self, details: Details | None = None, **changes: Any) -> "Draft":
        """A copy of the draft with other attributes or details."""
        draft = Draft(**{field.name: getattr(self, field.name) for field in fields(self)} | changes)
        vars(draft).update(_details=self._details if details is None else details)
        return draft

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Draft):
            return NotImplemented
        names = (field.name for field in fields(self))
        return all(np.array_equal(getattr(self, name), getattr(other, name)) for name in names)

    def __repr__(self) -> str:
        lifting = "a liftplan" if self.tieup is None else pluralise(self.treadles, "treadle")
        ends, picks = pluralise(len(self.threading), "end"), pluralise(len(self.treadling), "pick")
        return f"<Draft of {ends} and {picks}, on {pluralise(self.shafts, 'shaft')} and {lifting}>"

    def _repr_png_(self) -> bytes:
        return images.encode(drafts.draw(self._parts(), 1), "PNG")

    def _parts(self) -> drafts.Parts:
        grids = self.threading, self.tieup, self.treadling, self.drawdown()
        return drafts.Parts(*grids, self.warp, self.weft)

    @property
    def details(self) -> dict[str, tuple[str, ...]]:
        """The draft's other WIF lines, by section: spacing, thickness, author, notes and so on.

        They are written again when it is saved. Two drafts may be equal though these differ.
        """
        return dict(self._details.sections)

    @property
    def shafts(self) -> int:
        """The number of shafts in the draft."""
        return int(self.threading.shape[1])

    @property
    def treadles(self) -> int:
        """The number of treadles in the draft; 0 for a liftplan."""
        return 0 if self.tieup is None else len(self.tieup)

    def liftplan(self) -> Grid:
        """The shafts that move for each pick.

        Returns
        -------
        ndarray of uint8, shape (picks, shafts)
            1 where a shaft moves for a pick. It goes up if the draft is `rising`, and else down.
        """
        return self._loom().liftplan()

    def drawdown(self) -> Grid:
        """The cloth that the draft weaves.

        Returns
        -------
        ndarray of uint8, shape (picks, ends)
            1 where the warp is on top, and 0 where the weft is.
        """
        return self._loom().drawdown()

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
            together. An end on no shaft is an empty dent, and is passed over.
        """
        cells, max_float = self.drawdown(), scalars.integer("max_float", max_float, 0, 2**31)
        (picks, ends), wrap = cells.shape, scalars.flag("wrap", wrap)
        threaded = np.flatnonzero(self.threading.any(axis=1)).tolist()
        if not (picks and threaded):
            return Report(ends, picks, self.shafts, self.treadles, 0, 0, (), False)
        cells = cells if len(threaded) == ends else cells[:, threaded]
        (warp, weft), floats = _cloth.find_floats(cells, max_float, wrap)
        if len(threaded) < ends:
            floats = tuple(each._replace(end=threaded[each.end]) for each in floats)
        sound = _cloth.holds_together(cells)
        return Report(ends, picks, self.shafts, self.treadles, warp, weft, floats, sound)


def _check_yarn(name: str, value: ArrayLike, threads: int) -> Grid:
    what = "a colour (r, g, b), or one for each thread"
    if getattr(value, "shape", None) == (0, 3) and not threads:
        value = (0, 0, 0)
    given = arrays.integers(name, value, (1, 2), what)
    if given.shape not in ((3,), (threads, 3)):
        raise BadValueError(name, f"must be {what} of {threads}, but its shape is {given.shape}")
    arrays.require_below(name, given, 256)
    return arrays.read_only_copy(np.broadcast_to(given.astype(np.uint8), (threads, 3)))
