"""Shafts for the distinct columns of a cloth, and treadles for its distinct lifts."""

import numpy as np
from numpy.typing import NDArray

from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import BadValueError
from ._cloth import MAX_CELLS


def number_rows(rows: Grid) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Number equal rows alike, in order of appearance, and give the first row of each number."""
    seen: dict[bytes, int] = {}
    packed = np.packbits(np.ascontiguousarray(rows), 1) if rows.max(initial=0) < 2 else rows
    keys = np.ascontiguousarray(packed).view(f"V{packed.shape[1]}").ravel().tolist()
    numbers = np.array([seen.setdefault(key, len(seen)) for key in keys], np.intp)
    return numbers, np.unique(numbers, return_index=True)[1]


def one_hot(choices: NDArray[np.intp], count: int | None = None) -> Grid:
    """One-hot rows: one for each choice, with a 1 in its column."""
    count = int(choices.max()) + 1 if count is None else count
    arrays.check_size("the draft of `grid`", len(choices) * count, most=MAX_CELLS)
    marked: Grid = (choices[:, None] == np.arange(count)).view(np.uint8)
    return marked


def require_loom(part: str, needed: int, available: int | None, hint: str = "") -> None:
    """Refuse a draft that needs more shafts or treadles than there are."""
    if available is not None and needed > scalars.integer(f"max_{part}", available, 1):
        raise BadValueError(
            f"max_{part}", f"is {available}, but this draft needs {needed} {part}{hint}"
        )


def single_treadle_tieup(lifts: Grid, available: int | None = None) -> tuple[Grid, Grid]:
    """The treadling and the tie-up that have a treadle for each distinct lift."""
    treadle_of, firsts = number_rows(lifts)
    require_loom("treadles", len(firsts), available, "; a liftplan needs none")
    return one_hot(treadle_of), lifts[firsts]


def find_tieup(
    lifts: Grid, tabby: Grid, shared: int, treadles: int, at_once: int
) -> tuple[Grid, Grid] | None:
    """A treadling and a tie-up within the limits, if any of three usual kinds is.

    The kinds have a treadle for each lift; for each of the first `shared` shafts, and each lift of
    the others; and for each shaft. The rows of `tabby` get the first treadles, if there is room.
    """
    singles, rest = np.eye(lifts.shape[1], dtype=np.uint8), lifts.copy()
    rest[:, :shared] = 0
    for parts in ([lifts], [singles[:shared], rest], [singles]):
        for ties in (np.vstack([tabby, *parts]), np.vstack([tabby[1:], *parts]), np.vstack(parts)):
            ties = ties[number_rows(ties)[1]]
            ties = ties[ties.any(axis=1)]
            if (
                len(ties) <= treadles
                and (pressed := _treadling(lifts, ties)).sum(1).max() <= at_once
            ):
                return pressed, ties
    return None


def _treadling(lifts: Grid, ties: Grid) -> Grid:
    """For each lift, the treadles that make it up, taking those of most shafts first."""
    which, firsts = number_rows(lifts)
    left, pressed = lifts[firsts].astype(bool), np.zeros((len(firsts), len(ties)), np.uint8)
    for treadle in np.argsort(-ties.sum(axis=1, dtype=int), kind="stable"):
        is_part = left[:, ties[treadle] > 0].all(axis=1)
        pressed[is_part, treadle] = 1
        left[is_part] &= ties[treadle] == 0
    return pressed[which]


def boolean_product(choices: Grid, rows: Grid) -> Grid:
    """The Boolean matrix product: for each row of `choices`, the union of the `rows` it marks."""
    marked = choices.view(bool)
    counts = marked.sum(axis=1, dtype=np.uint32)
    # Nearly always an end is on one shaft and a pick has one treadle, so a union is one row.
    unions: Grid = rows.take(marked.argmax(axis=1), axis=0)
    unions[counts == 0] = 0
    for index in np.flatnonzero(counts > 1):
        unions[index] = rows[marked[index]].max(axis=0)
    return unions
