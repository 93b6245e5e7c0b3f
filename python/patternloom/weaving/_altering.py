"""Changes to a draft, each of which leaves alone all that it need not change."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._shared import arrays
from .._shared.arrays import Grid
from .._shared.errors import BadValueError
from .._shared.log import log
from . import _treadles
from ._cloth import MAX_CELLS, MAX_THREADS
from ._weaves import bind, weave

if TYPE_CHECKING:
    from ._draft import Draft

#: The most shafts that a unit weave keeps for its tie-down ends.
_MAX_TIES = 4
#: For a draft that needs too many shafts.
FIT_HINT = "; 'weaving fit' makes a draft for any loom"


def _of_threads(draft: "Draft", ends: NDArray[np.intp], picks: NDArray[np.intp]) -> "Draft":
    return draft._replace(
        draft._details.of_threads(ends, picks),
        threading=draft.threading[ends],
        treadling=draft.treadling[picks],
        warp=draft.warp[ends],
        weft=draft.weft[picks],
    )


def repeated(draft: "Draft", down: int, across: int) -> "Draft":
    """Its threads over again."""
    picks, ends = len(draft.treadling) * down, len(draft.threading) * across
    arrays.check_size("repeat", max(picks, ends), most=MAX_THREADS)
    arrays.check_size("repeat", picks * ends, 8, MAX_CELLS)
    olds = np.arange(ends) % len(draft.threading), np.arange(picks) % max(len(draft.treadling), 1)
    return _of_threads(draft, *olds)


def in_structures(draft: "Draft", structures: Any, block: int | None) -> "Draft":
    """Each crossing as a block of threads in the colours of its own two."""
    cloth = weave(_cloth_of(draft, "structures"), structures, block=block)
    side = len(cloth) // len(draft.treadling)
    larger = _of_threads(draft, *(np.arange(threads) // side for threads in cloth.shape[::-1]))
    return _weaving(larger, cloth[:, larger.threading.any(axis=1)], may_keep=False)


def bound(draft: "Draft", max_float: int, wrap: bool) -> "Draft":
    """With binding points in the floats that are too long, if there are any."""
    cloth = _cloth_of(draft, "max_float")[:, draft.threading.any(axis=1)]
    found = draft.report(max_float=2**31, wrap=wrap)
    if max(found.longest_warp_float, found.longest_weft_float) <= max_float:
        return draft
    return _weaving(draft, bind(cloth, max_float, wrap=wrap), may_keep=True)


def on_fewer_shafts(draft: "Draft", most: int) -> "Draft":
    """Without the shafts that have no ends; and if that is not enough, threaded afresh."""
    if (kept := _in_use(draft.threading, most)) is not None:
        part = "treadling" if draft.tieup is None else "tieup"
        moved = {part: getattr(draft, part)[:, kept]}
        return draft._replace(threading=draft.threading[:, kept], **moved)
    cloth = _cloth_of(draft, "max_shafts")[:, draft.threading.any(axis=1)]
    _treadles.require_loom("shafts", len(_treadles.classes(cloth.T)[1]), most, FIT_HINT)
    return _weaving(draft, cloth, may_keep=False)


def with_tieup(draft: "Draft", most: int | None) -> "Draft":
    """With its own treadles that are pressed, or one for each lift, or a tie-up for two feet."""
    if draft.tieup is not None and most and (kept := _in_use(draft.treadling, most)) is not None:
        return draft._replace(treadling=draft.treadling[:, kept], tieup=draft.tieup[kept])
    _cloth_of(draft, "liftplan" if most is None else "max_treadles")
    lifts = draft.liftplan()
    if most is not None and len(_treadles.classes(lifts)[1]) > most:
        for shared in range(1, min(draft.shafts, _MAX_TIES + 1)):
            if tied := _treadles.fewest_feet(lifts, lifts[:0], shared, most, 2):
                log.info("With only %d treadles, some picks need two pressed together.", most)
                return draft._replace(treadling=tied[0], tieup=tied[1])
    treadling, tieup = _treadles.one_foot(lifts, most)
    return draft._replace(treadling=treadling, tieup=tieup)


def _in_use(marks: Grid, most: int) -> NDArray[np.intp] | None:
    """Columns that hold every mark, if so many can. They keep their numbers if they can."""
    used = np.flatnonzero(marks.any(axis=0))
    return np.arange(most) if used.max(initial=0) < most else used if len(used) <= most else None


def _cloth_of(draft: "Draft", name: str) -> Grid:
    if not (len(draft.treadling) and draft.threading.any()):
        raise BadValueError(name, "needs a cloth, and this draft has no picks or no threaded ends")
    return draft.drawdown()


def _weaving(draft: "Draft", cloth: Grid, *, may_keep: bool) -> "Draft":
    """The draft for a cloth of its threaded ends, on its own threading if that can weave it."""
    is_threaded, moved = draft.threading.any(axis=1), cloth ^ np.uint8(not draft.rising)
    own, threading = draft.threading[is_threaded], draft.threading
    # A shaft may move only if every end on it is to.
    lifts = 1 - _treadles.any_of(1 - moved, own)
    lifts &= own.any(axis=0)
    if not (may_keep and np.array_equal(_treadles.any_of(own, lifts.T.copy()).T, moved)):
        shaft_of, firsts = _treadles.classes(moved.T)
        threading = np.zeros((len(threading), len(firsts)), np.uint8)
        threading[is_threaded], lifts = _treadles.marks(shaft_of), moved[:, firsts]
        log.info("That cloth needs another threading, so the ends have moved to other shafts.")
    if draft.tieup is None:
        return draft._replace(threading=threading, treadling=lifts)
    treadling, tieup = _treadles.one_foot(lifts)
    return draft._replace(threading=threading, treadling=treadling, tieup=tieup)
