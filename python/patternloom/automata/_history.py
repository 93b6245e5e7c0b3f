"""Every generation of a run, and the live cells of each."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadValueError
from . import _tiles
from ._additive import DEFAULT_LEVELS, additive
from ._rule import Rule
from ._step import (
    MAX_STEPS,
    check_margin,
    check_run,
    evolve,
    overlay,
    pad,
    should_transpose,
    transpose,
)

MAX_POPULATION_STEPS = 10**8


def generations(
    grid: ArrayLike,
    steps: int | None = None,
    *,
    every: int = 1,
    rule: str | Rule = "moore-parity",
    boundary: str = "fixed",
    levels: int | None = None,
    weights: ArrayLike | None = None,
) -> Iterator[Grid]:
    """Generations 0, `every`, 2 × `every`, ... up to `steps`, each made when it is asked for.

    Parameters
    ----------
    grid : array_like, shape (rows, cols)
        A grid of any states. Several colours evolve as in `ornament`.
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
        A generation, in the shape of `grid`. With ``"grow"``, generation t is larger by t on every
        side.

    Examples
    --------
    >>> [g.shape for g in pl.automata.generations([[1]], 4, every=2, boundary="grow")]
    [(1, 1), (5, 5), (9, 9)]
    """
    start = arrays.grid("grid", grid)
    rule, last = check_run(rule, boundary, 0 if steps is None else steps)
    every = scalars.integer("every", every, 1, None if rule.is_linear else MAX_STEPS)
    turns = count() if steps is None else range(last // every)
    if levels is None and weights is None:
        planes = {colour: start == colour for colour in arrays.colours_in(start) or [1]}
        step = partial(evolve, steps=every, rule=rule, boundary=boundary)
        return _iterate_planes(planes, step, turns, lambda planes: overlay(planes.items()))
    if rule != Rule.parse("moore-parity"):
        raise BadValueError(
            "rule", "does not go with ", Argument("levels"), " or ", Argument("weights")
        )
    run = partial(
        additive,
        levels=DEFAULT_LEVELS if levels is None else levels,
        weights=weights,
        boundary=boundary,
    )
    return _iterate_planes(
        {0: run(start, 0)}, partial(run, steps=every), turns, lambda planes: planes[0].copy()
    )


def _iterate_planes(
    planes: Mapping[int, NDArray[Any]],
    step: Callable[[NDArray[Any]], Grid],
    turns: Iterable[int],
    combine: Callable[[Mapping[int, NDArray[Any]]], Grid],
) -> Iterator[Grid]:
    """Yield the planes, combined into one grid, at the start and after each step of them all."""
    yield combine(planes)
    for _ in turns:
        planes = {key: step(plane) for key, plane in planes.items()}
        yield combine(planes)


def population(
    grid: ArrayLike, steps: int, *, rule: str | Rule = "moore-parity", boundary: str = "fixed"
) -> NDArray[np.int64]:
    """The number of live cells in each generation from 0 to `steps`.

    Parameters
    ----------
    grid : array_like, shape (rows, cols)
        A grid of any states. Several colours evolve as in `ornament`, and a cell counts once.
    steps : int
        The last generation to count, from 0 to ``10**8``.
    rule, boundary
        As in `evolve`.

    Returns
    -------
    ndarray of int64, shape (steps + 1,)
        The count for each generation. The first is that of `grid` itself.

    Examples
    --------
    >>> pl.automata.population([[1]], 7, boundary="grow").tolist()
    [1, 8, 8, 24, 8, 64, 24, 112]
    """
    cells = arrays.grid("grid", grid)
    steps = scalars.integer("steps", steps, 0, MAX_POPULATION_STEPS)
    rule, _ = check_run(rule, boundary, steps)
    if len(colours := arrays.colours_in(cells)) > 1:
        check_margin(cells, steps * (boundary == "grow"))
        history = generations(cells, steps, rule=rule, boundary=boundary)
        return np.fromiter(map(np.count_nonzero, history), np.int64, steps + 1)
    cells = cells if colours == [1] else np.minimum(cells, 1)
    counts = arrays.allocate("steps", (steps + 1,), np.uint64)
    counts[0] = np.count_nonzero(cells)
    if boundary == "grow" and not rule.is_linear:
        _tiles.advance(_tiles.from_grid(cells), rule, steps, counts[1:])
        return counts.view(np.int64)
    if boundary == "grow":
        cells = pad(cells, steps)
    oriented = transpose(cells) if should_transpose(cells, steps // 8) else cells
    _kernels.population(oriented, rule._record(), boundary == "wrap", counts[1:])
    return counts.view(np.int64)
