"""Following a pattern: whether it repeats, and pictures that are framed on its live cells."""

from typing import NamedTuple

import numpy as np

from .. import _scalars
from .._arrays import Grid
from . import _tiles
from ._evolve import population
from ._pattern import Pattern
from ._tiles import Box

MOST_PERIOD, MOST_FRAMES = 1024, 10_000
#: The search for a period takes up to so many steps times tiles, which is a second or so.
_EFFORT = 1 << 18
#: A box is drawn cell by cell up to this side, and up to four times it if it is well filled.
_SIDE, _FILLED = 1024, 0.002
#: A box that is scaled down gets at most this side, so that lone cells can be enlarged and seen.
_SMALL_SIDE = 400
#: The most cells in all the frames of an animation, before it too is scaled down.
_FILM_CELLS = 1 << 26


class Cycle(NamedTuple):
    """How a pattern repeats.

    Attributes
    ----------
    period : int
        The steps until its cells are the same again, which is 1 for a still life.
    displacement : (rows, cols)
        How far down and to the right it has then moved, which is (0, 0) unless it is a spaceship.
    """

    period: int
    displacement: tuple[int, int]


class Film(NamedTuple):
    """Generations of a pattern in one frame, which holds the live cells of them all.

    Attributes
    ----------
    frames : ndarray of uint8, shape (count, rows, cols)
        The pictures, for `save_animation`. The last is the last generation.
    steps : tuple of int
        The generation that each shows.
    origin : (row, col)
        The place of their top left cell.
    reduction : int
        A cell of a picture is 1 if any cell is alive in a square of this side.
    """

    frames: Grid
    steps: tuple[int, ...]
    origin: tuple[int, int]
    reduction: int


def cycle(pattern: Pattern) -> Cycle | None:
    """Whether a pattern comes back to its present cells, perhaps in another place.

    It is run for up to 1,024 steps, or proportionally fewer if it covers over a million cells.

    Parameters
    ----------
    pattern : Pattern
        It runs under its own rule, or else Life. In a bounded world it must return to its place.

    Returns
    -------
    Cycle or None
        The period and displacement, or None if it is dead or did not repeat.

    Examples
    --------
    >>> pl.automata.cycle(pl.automata.Pattern([[0, 1, 0], [0, 0, 1], [1, 1, 1]]))
    Cycle(period=4, displacement=(1, 1))
    """
    start = now = _scalars.instance("pattern", pattern, Pattern).advance(0)
    size = len(start._tiles().rows) if start.bounds is None else start.placed().size // 4096
    horizon, done, alive = min(max(_EFFORT // (size + 1), 4), MOST_PERIOD), 0, start.population
    # Counting is cheap, so the cells are compared only when there are as many. It goes in stages,
    # since most periods are short, and a pattern that explodes is soon known.
    while alive and done < horizon and now.population < 16 * alive + 1000:
        counts, base = _counts(now, min(max(done, 4), horizon - done)), done
        for step in sorted({*(np.flatnonzero(counts == alive) + 1).tolist(), len(counts)}):
            now, done = now.advance(base + step - done), base + step
            if (moved := _displacement(start, now)) is not None:
                return Cycle(done, moved)
    return None


def _counts(pattern: Pattern, steps: int) -> np.ndarray:
    rule = pattern._rule()
    if pattern.bounds:
        return population(pattern.placed(), steps, rule=rule, boundary=pattern.boundary)[1:]
    _tiles.advanced(pattern._tiles(), rule, steps, counts := np.empty(steps, np.uint64))
    return counts


def _displacement(start: Pattern, now: Pattern) -> tuple[int, int] | None:
    (top, left), (row, col) = start.origin or (0, 0), now.origin or (0, 0)
    moved = row - top, col - left
    if start.shape != now.shape or (start.bounds and any(moved)):
        return None
    return moved if np.array_equal(start.live() + moved, now.live()) else None


def film(pattern: Pattern, steps: int = 0, *, count: int = 100) -> Film:
    """Pictures of a pattern as it runs, framed on its live cells. With no steps, there is one.

    A bounded world is shown whole. A frame that would be over 1,024 cells across and nearly empty,
    or in any case over 4,096, is scaled down.

    Parameters
    ----------
    pattern : Pattern
        It runs under its own rule, or else Life.
    steps : int
        The last generation.
    count : int
        The most pictures, from 2 to 10,000. A longer run is sampled evenly.

    Returns
    -------
    Film
        The pictures, with the generations, place and scale that they show.

    Examples
    --------
    >>> glider = pl.automata.Pattern([[0, 1, 0], [0, 0, 1], [1, 1, 1]])
    >>> pl.save_animation("glider.gif", pl.automata.film(glider, 40).frames, scale=20)
    """
    now = _scalars.instance("pattern", pattern, Pattern)
    steps, count = now._checked(steps), _scalars.integer("count", count, 2, MOST_FRAMES)
    shown = (*range(0, steps, max(-(-steps // (count - 1)), 1)), steps)
    kept = []
    for before, step in zip((0, *shown), shown, strict=False):
        now = now.advance(step - before)
        kept.append(now._tiles())

    boxes = [found for found in map(_tiles.box, kept) if found]
    top, left, rows, cols = (0, 0, *now.bounds) if now.bounds else _about(boxes or [(0, 0, 1, 1)])
    is_filled = max(map(_tiles.count, kept)) > _FILLED * rows * cols
    if (
        max(rows, cols) <= _SIDE * (4 if is_filled else 1)
        and len(kept) * rows * cols <= _FILM_CELLS
    ):
        frames = [_tiles.excerpt("steps", tiles, (top, left, rows, cols)) for tiles in kept]
        return Film(np.array(frames), shown, (top, left), 1)
    side = min(_SMALL_SIDE, int((_FILM_CELLS / len(kept)) ** 0.5))
    reduction = -(-max(rows, cols) // side)
    small = np.zeros((len(kept), -(-rows // reduction), -(-cols // reduction)), np.uint8)
    for frame, tiles in zip(small, kept, strict=True):
        frame[*((_tiles.places(tiles) - (top, left)) // reduction).T] = 1
    return Film(small, shown, (top, left), reduction)


def _about(boxes: list[Box]) -> Box:
    """The least box about some others, with a margin."""
    top, left = (min(box[axis] for box in boxes) for axis in (0, 1))
    bottom, right = (max(box[axis] + box[axis + 2] for box in boxes) for axis in (0, 1))
    margin = 1 + max(bottom - top, right - left) // 40
    return top - margin, left - margin, bottom - top + 2 * margin, right - left + 2 * margin
