"""Every generation of a run, and the live cells of each."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import count
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._shared import arrays
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadValueError
from . import _tiles
from ._additive import DEFAULT_LEVELS, additive
from ._batch import FIXED, MAX_STEPS, PARITY, check_start, check_steps, own_run
from ._rules.rule import Rule
from ._step import advance, check_margin, colour_planes, overlay

MAX_POPULATION_STEPS = 10**8


def generations(
    grid: ArrayLike,
    steps: int | None = None,
    *,
    every: int = 1,
    rule: str | Rule | Sequence[Any] | NDArray[Any] = PARITY,
    boundary: str = FIXED,
    levels: int | None = None,
    weights: ArrayLike | None = None,
) -> Iterator[Grid]:
    """Generations 0, `every`, 2 × `every`, ... up to `steps`, each made when it is asked for.

    Parameters
    ----------
    grid : array_like, shape (..., rows, cols), or Pattern
        As in `evolve`. Under a rule of two states, several colours evolve as in `ornament`.
    steps : int, optional
        The last generation, if it is a multiple of `every`. By default there is no end.
    every : int
        The steps from one result to the next.
    rule, boundary
        As in `evolve`.
    levels, weights : optional
        With either, the rule is that of `additive`, and `rule` must be left out.

    Yields
    ------
    ndarray of uint8
        A generation, in the shape of `grid`. With ``"grow"``, generation t is larger on every
        side by t times the rule's radius.

    Examples
    --------
    >>> [g.shape for g in pl.automata.generations([[1]], 4, every=2, boundary="grow")]
    [(1, 1), (5, 5), (9, 9)]
    """
    start, rules, edge = check_start(grid, rule, boundary, has_colours=True)
    most = None if rules.is_linear else MAX_STEPS
    last, stride = (
        check_steps(0 if steps is None else steps, most),
        check_steps(every, most, "every", 1),
    )
    turns = count(0, stride) if steps is None else range(0, last - stride + 1, stride)
    if levels is None and weights is None:
        if (pattern := own_run(grid, rule, boundary)) and pattern._rule()._shows_negative:
            return _iterate_pattern(pattern, stride, turns)
        return _iterate_planes(
            colour_planes(start, rules),
            lambda cells, at: advance(cells, stride, rules, edge, None, at),
            turns,
        )
    if rule is not PARITY and not (isinstance(rules, Rule) and rules == Rule.parse(PARITY)):
        raise BadValueError(
            "rule", "does not go with ", Argument("levels"), " or ", Argument("weights")
        )
    run = partial(
        additive,
        levels=DEFAULT_LEVELS if levels is None else levels,
        weights=weights,
        boundary=edge,
    )
    return _iterate_planes({1: run(start, 0)}, lambda cells, _: run(cells, stride), turns)


def _iterate_pattern(pattern: Any, stride: int, turns: Iterable[int]) -> Iterator[Grid]:
    """Yield the grids of a pattern that knows its generation and how it runs under B0."""
    pattern._check_steps(stride)
    now, cells = pattern.generation or 0, pattern.placed()
    yield cells.copy()
    for done in turns:
        cells = pattern._with_cells(cells=cells, origin=(0, 0), generation=now + done)._evolve(
            stride
        )
        yield cells.copy()


def _iterate_planes(
    planes: Mapping[int, Grid], step: Callable[[Grid, int], Grid], turns: Iterable[int]
) -> Iterator[Grid]:
    """Yield the planes as one new grid, at the start and after a step from each generation."""
    yield overlay(planes.items())
    for generation in turns:
        planes = {colour: step(plane, generation) for colour, plane in planes.items()}
        yield overlay(planes.items())


def population(
    grid: ArrayLike,
    steps: int,
    *,
    rule: str | Rule | Sequence[Any] | NDArray[Any] = PARITY,
    boundary: str = FIXED,
) -> NDArray[np.int64]:
    """The number of live cells in each generation from 0 to `steps`.

    Parameters
    ----------
    grid : array_like, shape (..., rows, cols), or Pattern
        As in `generations`. Every cell that is not 0 counts once.
    steps : int
        The last generation to count, from 0 to ``10**8``.
    rule, boundary
        As in `evolve`.

    Returns
    -------
    ndarray of int64, shape (..., steps + 1)
        The count for each generation. The first is that of `grid` itself.

    Examples
    --------
    >>> pl.automata.population([[1]], 7, boundary="grow").tolist()
    [1, 8, 8, 24, 8, 64, 24, 112]
    """
    cells, rules, edge = check_start(grid, rule, boundary, has_colours=True)
    steps = check_steps(steps, MAX_POPULATION_STEPS)
    out = arrays.allocate("steps", (*cells.shape[:-2], steps + 1), np.int64)
    out[..., 0] = _count(cells)
    start, *others = colour_planes(cells, rules).values()
    if others:
        check_margin(cells, steps * rules.radius * (edge == "grow"))
        for generation, later in enumerate(generations(grid, steps, rule=rule, boundary=edge)):
            out[..., generation] = _count(later)
        return out
    counts = arrays.allocate("steps", (*cells.shape[:-2], steps), np.uint64)
    is_sparse = isinstance(rules, Rule) and rules._fits_tiles and not rules.is_linear
    if edge == "grow" and is_sparse and cells.ndim == 2:
        _tiles.advance(_tiles.from_grid(start), cast(Rule, rules), steps, counts)
    elif pattern := own_run(grid, rule, boundary):
        pattern._evolve(pattern._check_steps(steps), counts)
    else:
        advance(start, steps, rules, edge, counts)
    out[..., 1:] = counts
    return out


def _count(cells: Grid) -> Any:
    """The cells that are not 0 in each grid."""
    if cells.ndim == 2:
        return np.count_nonzero(cells)
    return np.count_nonzero(cells, axis=(-2, -1))
