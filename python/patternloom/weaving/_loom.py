"""A loom's set-up, and changes to it that leave alone all that they need not change."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Grid
from .._shared.errors import BadValueError
from .._shared.log import log
from . import _treadles
from ._cloth import find_floats
from ._weaves import bind

#: The most shafts that a unit weave keeps for its tie-down ends.
_MAX_TIES = 4
#: The end of the message for a draft that needs too many shafts.
FIT_HINT = "; 'weaving fit' makes a draft for any loom"


class Loom(NamedTuple):
    """The parts of a draft that decide its drawdown, without its yarns, title or details."""

    threading: Grid
    treadling: Grid
    tieup: Grid | None
    rising: bool

    def liftplan(self) -> Grid:
        """The shafts that move for each pick."""
        if self.tieup is None:
            return self.treadling.copy()
        return _treadles.boolean_product(self.treadling, self.tieup)

    def drawdown(self) -> Grid:
        """The cloth, which is 1 where the warp is on top."""
        moved = _treadles.boolean_product(self.threading, np.ascontiguousarray(self.liftplan().T)).T
        return np.ascontiguousarray(moved ^ np.uint8(not self.rising))

    def require_cloth(self, name: str) -> None:
        """Refuse the argument `name` if the loom weaves nothing."""
        if not (len(self.treadling) and self.threading.any()):
            problem = "needs a cloth, and this draft has no picks or no threaded ends"
            raise BadValueError(name, problem)

    def bind_floats(self, max_float: int, wrap: bool) -> "Loom":
        """Add binding points to the floats that are too long, if there are any."""
        self.require_cloth("max_float")
        cloth = self.drawdown()[:, self.threading.any(axis=1)]
        if max(find_floats(cloth, 2**31, wrap)[0]) <= max_float:
            return self
        return self.set_up_for(bind(cloth, max_float, wrap=wrap), keep_threading=True)

    def limit_shafts(self, max_shafts: int) -> "Loom":
        """Drop the shafts that have no ends; and if that is not enough, thread the loom afresh."""
        if (kept := _used_columns(self.threading, max_shafts)) is not None:
            part = "treadling" if self.tieup is None else "tieup"
            moved = {part: getattr(self, part)[:, kept]}
            return self._replace(threading=self.threading[:, kept], **moved)
        self.require_cloth("max_shafts")
        cloth = self.drawdown()[:, self.threading.any(axis=1)]
        needed = len(_treadles.number_rows(cloth.T)[1])
        _treadles.require_loom("shafts", needed, max_shafts, FIT_HINT)
        return self.set_up_for(cloth, keep_threading=False)

    def tie_up(self, max_treadles: int | None) -> "Loom":
        """Keep the treadles that are pressed, or give each lift one, or tie up for two feet."""
        kept = _used_columns(self.treadling, max_treadles) if max_treadles else None
        if self.tieup is not None and kept is not None:
            return self._replace(treadling=self.treadling[:, kept], tieup=self.tieup[kept])
        self.require_cloth("liftplan" if max_treadles is None else "max_treadles")
        lifts = self.liftplan()
        if max_treadles is not None and len(_treadles.number_rows(lifts)[1]) > max_treadles:
            for shared in range(1, min(lifts.shape[1], _MAX_TIES + 1)):
                if tied := _treadles.find_tieup(lifts, lifts[:0], shared, max_treadles, 2):
                    message = "With only %d treadles, some picks need two pressed together."
                    log.info(message, max_treadles)
                    return self._replace(treadling=tied[0], tieup=tied[1])
        treadling, tieup = _treadles.single_treadle_tieup(lifts, max_treadles)
        return self._replace(treadling=treadling, tieup=tieup)

    def set_up_for(self, cloth: Grid, *, keep_threading: bool) -> "Loom":
        """Set up for a cloth of the threaded ends. The threading is kept only if it weaves that."""
        is_threaded, moved = self.threading.any(axis=1), cloth ^ np.uint8(not self.rising)
        own, threading = self.threading[is_threaded], self.threading
        # A shaft may move only if every end on it is to.
        lifts = 1 - _treadles.boolean_product(1 - moved, own)
        lifts &= own.any(axis=0)
        if not (keep_threading and np.array_equal(Loom(own, lifts, None, True).drawdown(), moved)):
            shaft_of, firsts = _treadles.number_rows(moved.T)
            threading = np.zeros((len(threading), len(firsts)), np.uint8)
            threading[is_threaded], lifts = _treadles.one_hot(shaft_of), moved[:, firsts]
            log.info("That cloth needs another threading, so the ends have moved to other shafts.")
        if self.tieup is None:
            return Loom(threading, lifts, None, self.rising)
        return Loom(threading, *_treadles.single_treadle_tieup(lifts), self.rising)


def _used_columns(marks: Grid, limit: int) -> NDArray[np.intp] | None:
    """Up to `limit` columns that hold every mark, or None. They keep their numbers if they can."""
    used = np.flatnonzero(marks.any(axis=0))
    return np.arange(limit) if used.max(initial=0) < limit else used if len(used) <= limit else None
