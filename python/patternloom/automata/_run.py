"""Following a pattern: whether it repeats, and pictures that are framed on its live cells."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._shared import scalars
from .._shared.arrays import Grid
from .._shared.records import Tiles
from . import _live, _tiles
from ._batch import check_steps
from ._pattern import Pattern, as_pattern
from ._plane import enclose
from ._tiles import Box

MAX_PERIOD, MAX_FRAMES = 1024, 10_000
#: The search for a period takes up to so many steps times tiles, which is a second or so.
_SEARCH_BUDGET = 1 << 18
#: The most cells times steps for which a pattern is followed round a torus.
_MAX_CIRCUIT_CELLS = 1 << 40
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


class _Frames(NamedTuple):
    frames: Grid
    steps: tuple[int, ...]
    origin: tuple[int, int]
    reduction: int


class Film(_Frames):
    """Generations of a pattern in one frame, which holds the live cells of them all.

    Attributes
    ----------
    frames : ndarray of uint8, shape (count, rows, cols)
        The pictures. The last is the last generation.
    steps : tuple of int
        The generation that each shows.
    origin : (row, col)
        The place of their top left cell.
    reduction : int
        A cell of a picture stands for a square of this side. It is 1 if any cell there is alive;
        or, in a well filled picture, if the first is.
    palette : tuple of str or None
        That of the rule, which `save` uses unless it is given another.
    """

    frames: Grid
    steps: tuple[int, ...]
    origin: tuple[int, int]
    reduction: int
    palette: tuple[str, ...] | None = None


def cycle(pattern: Pattern | ArrayLike, *, steps: int | None = None) -> Cycle | None:
    """Find the period after which a pattern has its present cells, perhaps in another place.

    Parameters
    ----------
    pattern : Pattern or array_like
        It runs under its own rule, or else Life. In a bounded world it must return to its place.
    steps : int, optional
        How far to look. By default that is 1,024 steps, or fewer for a large pattern: 256 if it
        touches a thousand squares of 64×64, or fills a world of 1024×1024. On a torus, a pattern
        that comes back in another place within them is followed all the way round.

    Returns
    -------
    Cycle or None
        The period and displacement, or None if it is dead or did not repeat.

    Examples
    --------
    >>> pl.automata.cycle(pl.automata.Pattern([[0, 1, 0], [0, 0, 1], [1, 1, 1]]))
    Cycle(period=4, displacement=(1, 1))
    """
    start = as_pattern("pattern", pattern)
    start = now = start._advance(start._check_steps(0))
    horizon = search_horizon(start) if steps is None else check_steps(steps)
    done, alive, rule = 0, start.population, start._rule()
    tally = alive % 2**64
    # Counting is cheap, so the cells are compared only when there are as many. It goes in stages,
    # since most periods are short, and a pattern that explodes is soon known.
    while (
        alive and done < horizon and (steps or start.bounds or now.population < 16 * alive + 1000)
    ):
        counts, base = np.full(min(max(done, 4), horizon - done, 1 << 16), tally, np.uint64), done
        if start.bounds:
            now._evolve(len(counts), counts)
        elif rule._fits_tiles and isinstance(live := now._live(), Tiles):
            _tiles.advance(live, rule, len(counts), counts)
        for step in sorted({*(np.flatnonzero(counts == tally) + 1).tolist(), len(counts)}):
            now, done = now._advance(base + step - done), base + step
            if found := _repeat(start, now, done):
                return found
    return None


def search_horizon(pattern: Pattern) -> int:
    """The most steps for which `cycle` looks, unless it is told."""
    is_sparse = pattern.bounds is None and pattern._rule()._fits_tiles
    size = (
        _live.tile_count(pattern._live())
        if is_sparse
        else math.prod(pattern.bounds or pattern.shape) // 1024
    )
    return min(max(_SEARCH_BUDGET // (size + 1), 4), MAX_PERIOD)


def _repeat(start: Pattern, now: Pattern, steps: int) -> Cycle | None:
    """The cycle, if a later generation shows that there is one."""
    if start.population != now.population or (steps % 2 and _alternates(start)):
        return None
    (top, left), (row, col) = start.origin or (0, 0), now.origin or (0, 0)
    if start.bounds is None:
        moved = row - top, col - left
        is_same = start.shape == now.shape and start.translate(*moved) == now
        return Cycle(steps, moved) if is_same else None
    if start == now:
        return Cycle(steps, (0, 0))
    if start.boundary != "wrap" or (period := steps * _turns(start.placed(), now.placed())) == 0:
        return None
    if period * math.prod(start.bounds) > _MAX_CIRCUIT_CELLS:
        return None
    # The pattern may be like itself elsewhere, and then has a period that divides this one.
    for factor in _prime_factors(period):
        is_shorter = (
            not (_alternates(start) and period // factor % 2)
            and start._advance(period // factor) == start
        )
        period //= factor if is_shorter else 1
    return Cycle(period, (0, 0))


def _alternates(pattern: Pattern) -> bool:
    """Whether a pattern's odd generations are shown in negative."""
    is_golly = pattern._rule()._shows_negative and (not pattern.bounds or pattern.b0 == "golly")
    return is_golly and pattern._rule()._uniform_fates() == (1, 0)


def _turns(one: Grid, other: Grid) -> int:
    """How many of the shifts that make one torus the other bring it home; or 0 if none is found."""
    shift = []
    for axis in (1, 0):
        before, after = (
            np.minimum(np.count_nonzero(cells, axis), 255).astype(np.uint8).tobytes()
            for cells in (one, other)
        )
        shift.append((after + after).find(before))
    if min(shift) < 0 or not np.array_equal(np.roll(one, shift, (0, 1)), other):
        return 0
    return math.lcm(
        *(side // math.gcd(side, by) for side, by in zip(one.shape, shift, strict=True))
    )


def _prime_factors(number: int) -> Iterator[int]:
    for factor in range(2, math.isqrt(number) + 1):
        while number % factor == 0:
            number //= factor
            yield factor
    yield from [number] * (number > 1)


def film(pattern: Pattern | ArrayLike, steps: int = 0, *, count: int = 120) -> Film:
    """Pictures of a pattern as it runs, framed on its live cells. With no steps, there is one.

    A bounded world is shown whole. A frame that would be over 1,024 cells across and nearly empty,
    or in any case over 4,096, is scaled down.

    Parameters
    ----------
    pattern : Pattern or array_like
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
    >>> pl.save("glider.gif", pl.automata.film(glider, 40), scale=20)
    """
    now = as_pattern("pattern", pattern)
    steps, count = now._check_steps(steps), scalars.integer("count", count, 2, MAX_FRAMES)
    # An even stride would freeze every blinker.
    shown = (*range(0, steps, -(-steps // (count - 1)) | 1), steps)
    kept = []
    for before, step in zip((0, *shown), shown, strict=False):
        now = now._advance(step - before)
        # Bits take an eighth of the room.
        kept.append(now._with_live(now._live()) if now._rule().levels == 2 else now)

    box = (0, 0, *now.bounds) if now.bounds else _framed([p._box() for p in kept if p.population])
    top, left, rows, cols = box
    is_dense = max(each.population for each in kept) > _DENSE_SHARE * rows * cols
    is_unscaled = max(rows, cols) <= _FULL_SIDE * (4 if is_dense else 1)
    reduction = (
        1 if is_unscaled else -(-max(rows, cols) // (_FULL_SIDE if is_dense else _REDUCED_SIDE))
    )
    shape = -(-rows // reduction), -(-cols // reduction)
    stride = len(kept) * math.prod(shape) // _MAX_FILM_CELLS + 1 | 1
    used = [*range(0, len(kept) - 1, stride), len(kept) - 1]
    frames = np.zeros((len(used), *shape), np.uint8)
    for frame, each in zip(frames, (kept[k] for k in used), strict=True):
        frame[:] = each._picture(box, reduction, is_sampled=is_dense)
    made = Film(frames, tuple(shown[k] for k in used), (top, left), reduction)
    made.palette = now._rule().palette
    return made


def _framed(boxes: list[Box]) -> Box:
    """The bounding box of some boxes, with a margin."""
    top, left, rows, cols = enclose(*boxes or [(0, 0, 1, 1)])
    margin = 1 + max(rows, cols) // 40
    return top - margin, left - margin, rows + 2 * margin, cols + 2 * margin
