"""Following a pattern: whether it repeats, and pictures that are framed on its live cells."""

import math
from typing import NamedTuple

import numpy as np

from .._shared import scalars
from .._shared.arrays import Grid
from . import _tiles
from ._pattern import Pattern
from ._step import advance
from ._tiles import Box

MAX_PERIOD, MAX_FRAMES = 1024, 10_000
#: The search for a period takes up to so many steps times tiles, which is a second or so.
_SEARCH_BUDGET = 1 << 18
#: A box is drawn cell by cell up to this side, and up to four times it if it is well filled.
_FULL_SIDE, _DENSE_SHARE = 1024, 0.002
#: A box that is scaled down gets at most this side, so that lone cells can be enlarged and seen.
_REDUCED_SIDE = 400
#: The most cells in all the frames of an animation, past which some are left out.
_MAX_FILM_CELLS = 1 << 28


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
        A cell of a picture stands for a square of this side. It is 1 if any cell there is alive;
        or, in a well filled picture, if the first is.
    """

    frames: Grid
    steps: tuple[int, ...]
    origin: tuple[int, int]
    reduction: int


def cycle(pattern: Pattern) -> Cycle | None:
    """Find the period after which a pattern has its present cells, perhaps in another place.

    It is run for up to 1,024 steps, or fewer if it is large: 256 if it touches a thousand squares
    of 64×64, or fills a world of 1024×1024.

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
    start = now = scalars.instance("pattern", pattern, Pattern).advance(0)
    size = len(start._tiles().rows) if start.bounds is None else math.prod(start.bounds) // 1024
    horizon = min(max(_SEARCH_BUDGET // (size + 1), 4), MAX_PERIOD)
    done, alive = 0, start.population
    if start.bounds:
        return _bounded_cycle(start, horizon if alive else 0)
    # Counting is cheap, so the cells are compared only when there are as many. It goes in stages,
    # since most periods are short, and a pattern that explodes is soon known.
    while alive and done < horizon and now.population < 16 * alive + 1000:
        counts, base = np.empty(min(max(done, 4), horizon - done), np.uint64), done
        _tiles.advance(now._tiles(), now._rule(), len(counts), counts)
        for step in sorted({*(np.flatnonzero(counts == alive) + 1).tolist(), len(counts)}):
            now, done = now.advance(base + step - done), base + step
            if (moved := _displacement(start, now)) is not None:
                return Cycle(done, moved)
    return None


def _bounded_cycle(pattern: Pattern, horizon: int) -> Cycle | None:
    first = cells = pattern.placed()
    for period in range(1, horizon + 1):
        cells = advance(cells, 1, pattern._rule(), pattern.boundary == "wrap")
        if np.array_equal(cells, first):
            return Cycle(period, (0, 0))
    return None


def _displacement(start: Pattern, now: Pattern) -> tuple[int, int] | None:
    (top, left), (row, col) = start.origin or (0, 0), now.origin or (0, 0)
    moved = row - top, col - left
    if start.shape != now.shape:
        return None
    return moved if np.array_equal(start.live() + moved, now.live()) else None


def film(pattern: Pattern, steps: int = 0, *, count: int = 120) -> Film:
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
        The most pictures, from 2 to 10,000. A longer run is sampled at an odd stride, and
        there are fewer if they would have over 2²⁸ cells in all.

    Returns
    -------
    Film
        The pictures, with the generations, place and scale that they show.

    Examples
    --------
    >>> glider = pl.automata.Pattern([[0, 1, 0], [0, 0, 1], [1, 1, 1]])
    >>> pl.save_animation("glider.gif", pl.automata.film(glider, 40).frames, scale=20)
    """
    now = scalars.instance("pattern", pattern, Pattern)
    steps, count = now._check_steps(steps), scalars.integer("count", count, 2, MAX_FRAMES)
    # An even stride would freeze every blinker.
    shown = (*range(0, steps, -(-steps // (count - 1)) | 1), steps)
    kept = []
    for before, step in zip((0, *shown), shown, strict=False):
        now = now.advance(step - before)
        kept.append(now._tiles())

    boxes = [found for found in map(_tiles.bounding_box, kept) if found]
    top, left, rows, cols = (
        (0, 0, *now.bounds) if now.bounds else _bounding_box(boxes or [(0, 0, 1, 1)])
    )
    is_dense = max(map(_tiles.population, kept)) > _DENSE_SHARE * rows * cols
    is_unscaled = max(rows, cols) <= _FULL_SIDE * (4 if is_dense else 1)
    reduction = (
        1 if is_unscaled else -(-max(rows, cols) // (_FULL_SIDE if is_dense else _REDUCED_SIDE))
    )
    shape = -(-rows // reduction), -(-cols // reduction)
    stride = len(kept) * math.prod(shape) // _MAX_FILM_CELLS + 1 | 1
    used = [*range(0, len(kept) - 1, stride), len(kept) - 1]
    frames = np.zeros((len(used), *shape), np.uint8)
    for frame, tiles in zip(frames, (kept[k] for k in used), strict=True):
        if is_unscaled:
            frame[:] = _tiles.to_grid("steps", tiles, (top, left, rows, cols))
        else:
            _tiles.downsample(frame, tiles, (top, left), reduction, 1 if is_dense else reduction)
    return Film(frames, tuple(shown[k] for k in used), (top, left), reduction)


def _bounding_box(boxes: list[Box]) -> Box:
    """The bounding box of some boxes, with a margin."""
    top, left = (min(box[axis] for box in boxes) for axis in (0, 1))
    bottom, right = (max(box[axis] + box[axis + 2] for box in boxes) for axis in (0, 1))
    margin = 1 + max(bottom - top, right - left) // 40
    return top - margin, left - margin, bottom - top + 2 * margin, right - left + 2 * margin
