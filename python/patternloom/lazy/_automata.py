"""Automata on Dask arrays: batches that are chunked by items, and grids that are chunked within."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import automata
from .._shared import arrays
from .._shared.errors import BadValueError
from ..automata import Rule
from ..automata._additive import DEFAULT_LEVELS
from ..automata._batch import (
    FIXED,
    PARITY,
    Rules,
    Survey,
    broadcast_rules,
    check_boundary,
    check_rules,
    check_start,
    check_steps,
    own_settings,
    per_item,
)
from ..automata._elementary import is_one_number
from ..automata._history import MAX_POPULATION_STEPS
from ..automata._step import advance, advance_inverted, pad
from ._chunks import as_dask, da, map_blocks

MAX_ROUNDS, _MAX_ROUND = 10_000, 256


def _as_items(name: str, value: Any, rank: int) -> da.Array:
    cells = as_dask(name, np.asarray(value) if isinstance(value, automata.Pattern) else value)
    if cells.ndim < rank:
        raise BadValueError(
            name, f"must be a {rank}-D array, or a batch of them, but its shape is {cells.shape}"
        )
    return cells


def _run_items(run: Callable[..., Any], rules: Any, axes: int, location: Any, block: Any) -> Any:
    own = {} if rules is None else {"rule": rules[tuple(slice(*span) for span in location[:axes])]}
    shape = [stop - start for start, stop in location]
    return run(block, **own).reshape(shape) if block.size else np.empty(shape, np.uint8)


def _map_items(
    run: Callable[..., Any],
    cells: da.Array,
    rank: int,
    result: tuple[int, ...],
    rules: Any = None,
    dtype: Any = np.uint8,
) -> da.Array:
    """Run whole items of some rank, each to a `result` of one shape, perhaps by a rule for each."""
    lead, item = cells.shape[:-rank], cells.shape[-rank:]
    if rules is not None:
        lead = broadcast_rules(rules.shape, lead)
        cells, rules = da.broadcast_to(cells, lead + item), np.broadcast_to(rules, lead)
    # Items that lie in pieces are gathered, and a chunk of results must not be too large.
    is_whole = cells.chunks[-rank:] == tuple((side,) for side in item)
    largest = np.prod(cells.chunksize[:-rank]) * float(max(np.prod(result), np.prod(item)))
    if not is_whole or largest > 1 << 28:
        sizes = da.core.normalize_chunks(
            ("auto",) * len(lead) + (-1,),
            (*lead, int(max(np.prod(result), np.prod(item)))),
            dtype=dtype,
        )
        cells = cells.rechunk((*sizes[:-1], *item))
    # Dask wants as many axes in a block's result as in the block.
    padded = (1,) * (rank - len(result)) + result
    source = cells[..., None, :] if len(result) > rank else cells
    task = partial(
        _run_items, partial(_drop_axis, run) if len(result) > rank else run, rules, len(lead)
    )
    out = map_blocks(task, dtype, (*cells.chunks[:-rank], *((side,) for side in padded)), source)
    return out[..., 0, :] if len(result) < rank else out


def _drop_axis(run: Callable[..., Any], block: Any, **options: Any) -> Any:
    return run(block[..., 0, :], **options)


def _check_run(cells: da.Array, rule: Any, boundary: str) -> tuple[Rules, dict[str, Any], Any]:
    """The rules, the arguments that every block gets, and any array of a rule for each item."""
    rules = check_rules(rule, cells.shape[:-2])
    shared = {"boundary": check_boundary(boundary, rules)}
    if isinstance(rules, Survey):
        return rules, shared, np.array(rules.rules, object)[rules.which]
    return rules, {**shared, "rule": rules}, None


def evolve(
    grid: ArrayLike,
    steps: int,
    *,
    rule: str | Rule | Sequence[Any] | NDArray[Any] = PARITY,
    boundary: str = FIXED,
) -> da.Array:
    """`automata.evolve` on a chunked batch, or on one chunked grid.

    The items of a batch are run whole. The chunks of one grid swap margins in rounds of up to 256
    steps, so there even a linear rule takes time in proportion to `steps`.

    Parameters
    ----------
    grid : dask.array.Array or array_like, shape (..., rows, cols)
        The states.
    steps : int
        How many generations to advance; for one grid, in at most 10,000 rounds.
    rule, boundary
        As in `automata.evolve`.

    Returns
    -------
    dask.array.Array of uint8
        The later grids, in the shape that `automata.evolve` gives.
    """
    rule, boundary = own_settings(grid, rule, boundary)
    return _evolve(_as_items("grid", grid, 2), steps, rule, boundary, 0)


def _evolve(cells: da.Array, steps: int, rule: Any, boundary: str, generation: int) -> da.Array:
    rules, shared, each = _check_run(cells, rule, boundary)
    steps = check_steps(steps, None) if rules.is_linear else check_steps(steps)
    margin = steps * rules.radius * (boundary == "grow")
    rows, cols = (side + 2 * margin for side in cells.shape[-2:])
    if isinstance(rules, Rule) and cells.ndim == 2:
        return _evolve_chunked(cells, steps, rules, boundary, generation)
    arrays.check_size("steps", rows * cols, 0)
    run = partial(_advance_items, steps=steps, margin=margin, generation=generation, **shared)
    return _map_items(run, cells, 2, (rows, cols), each)


def _advance_items(
    block: Any, *, steps: int, margin: int, generation: int, rule: Any, boundary: str
) -> Any:
    cells, rules, _ = check_start(block, rule, boundary)
    later = advance(cells, steps, rules, boundary, None, generation)
    # On the plane, the rules of another block may have a greater radius.
    more = (cells.shape[-1] + 2 * margin - later.shape[-1]) // 2
    return pad(later, more) if more else later


def _evolve_chunked(
    cells: da.Array, steps: int, rule: Rule, boundary: str, generation: int
) -> da.Array:
    if steps > _MAX_ROUND * MAX_ROUNDS:
        raise BadValueError(
            "steps", f"must be at most {_MAX_ROUND * MAX_ROUNDS:,} on a chunked grid"
        )
    chunks, radius = cells.chunksize, rule.radius
    if boundary == "grow":
        cells = da.pad(cells, steps * radius).rechunk(chunks)
    if min(cells.shape) < radius:
        run = partial(
            _advance_items,
            steps=steps,
            margin=0,
            generation=generation,
            rule=rule,
            boundary=boundary,
        )
        return _map_items(run, cells, 2, cells.shape)
    stride = max(int(min(*chunks, _MAX_ROUND)) // radius, 1)
    if steps > stride * MAX_ROUNDS:
        raise BadValueError(
            "steps", f"must be at most {stride * MAX_ROUNDS:,} with chunks so small"
        )
    # A false edge spoils the cells within the radius each step, so that stays within the margin. A
    # true edge is given no margin, and is right as it is.
    edge = "periodic" if boundary in ("wrap", "grow") else "none"
    for done in range(0, max(steps, 1), stride):
        some = min(stride, steps - done)
        wide = da.overlap.overlap(cells, some * radius, edge)
        run = partial(_advance_block, rule, boundary, some, generation + done)
        cells = da.overlap.trim_overlap(
            map_blocks(run, np.uint8, wide.chunks, wide), some * radius, edge
        )
    return cells


def _advance_block(
    rule: Rule, boundary: str, steps: int, generation: int, _: Any, block: Any
) -> Any:
    cells = arrays.grid("grid", block, rule.levels)
    if boundary == "grow":
        return advance_inverted(cells, steps, rule, "wrap", None, generation)
    return advance(cells, steps, rule, boundary)


def generations(
    grid: ArrayLike,
    steps: int | None = None,
    *,
    every: int = 1,
    rule: str | Rule | Sequence[Any] | NDArray[Any] = PARITY,
    boundary: str = FIXED,
) -> Iterator[da.Array]:
    """`automata.generations` on a chunked batch or grid. Each is made from the one before.

    Parameters
    ----------
    grid, rule, boundary
        As in `evolve`.
    steps, every
        As in `automata.generations`.

    Yields
    ------
    dask.array.Array of uint8
        A generation.
    """
    rule, boundary = own_settings(grid, rule, boundary)
    first, stride = (
        _evolve(_as_items("grid", grid, 2), 0, rule, boundary, 0),
        check_steps(every, name="every", least=1),
    )
    turns = count(0, stride) if steps is None else range(0, check_steps(steps) - stride + 1, stride)
    later = accumulate(
        turns, lambda cells, at: _evolve(cells, stride, rule, boundary, at), initial=first
    )
    return (cells for cells in later)


def population(
    grid: ArrayLike,
    steps: int,
    *,
    rule: str | Rule | Sequence[Any] | NDArray[Any] = PARITY,
    boundary: str = FIXED,
) -> da.Array:
    """`automata.population` of each item of a chunked batch.

    Parameters
    ----------
    grid, rule, boundary
        As in `evolve`.
    steps : int
        The last generation to count.

    Returns
    -------
    dask.array.Array of int64, shape (..., steps + 1)
        The count for each generation.
    """
    rule, boundary = own_settings(grid, rule, boundary)
    cells, steps = _as_items("grid", grid, 2), check_steps(steps, MAX_POPULATION_STEPS)
    _, shared, each = _check_run(cells, rule, boundary)
    run = partial(automata.population, steps=steps, **shared)
    return _map_items(run, cells, 2, (steps + 1,), each, np.int64)


def additive(
    grid: ArrayLike,
    steps: int,
    *,
    levels: int = DEFAULT_LEVELS,
    weights: ArrayLike | None = None,
    boundary: str = FIXED,
) -> da.Array:
    """`automata.additive` on each item of a chunked batch.

    Parameters
    ----------
    grid : dask.array.Array or array_like, shape (..., rows, cols)
        The states.
    steps, levels, weights, boundary
        As in `automata.additive`.

    Returns
    -------
    dask.array.Array of uint8
        The later grids.
    """
    cells, steps = _as_items("grid", grid, 2), check_steps(steps, None)
    _, boundary = own_settings(grid, None, boundary)
    run = partial(automata.additive, levels=levels, weights=weights, boundary=boundary)
    # One cell shows whether the arguments are sound, and how fast a grid grows.
    gains = run([[0]], 1).shape
    rows, cols = (
        side + steps * (gain - 1) for side, gain in zip(cells.shape[-2:], gains, strict=True)
    )
    arrays.check_size("steps", rows * cols, 0)
    return _map_items(partial(run, steps=steps), cells, 2, (rows, cols))


def elementary(
    row: ArrayLike,
    steps: int,
    *,
    rule: int | Sequence[Any] | NDArray[Any] = 30,
    boundary: str = "wrap",
    radius: int = 1,
    levels: int = 2,
    totalistic: bool = False,
    history: bool = True,
) -> da.Array:
    """`automata.elementary` on each row of a chunked batch.

    Parameters
    ----------
    row : dask.array.Array or array_like, shape (..., cols)
        The states.
    steps, rule, boundary, radius, levels, totalistic, history
        As in `automata.elementary`.

    Returns
    -------
    dask.array.Array of uint8, shape (..., steps + 1, cols) or (..., cols)
        The history or the last generation of each row.
    """
    cells, steps = _as_items("row", row, 1), check_steps(steps)
    kind: dict[str, Any] = {
        "radius": radius,
        "levels": levels,
        "totalistic": totalistic,
        "history": history,
    }
    run: Callable[..., Any] = partial(automata.elementary, rule=rule, boundary=boundary, **kind)
    run([0], steps=0)  # This checks the arguments.
    cols = cells.shape[-1] + 2 * steps * int(radius) * (boundary == "grow")
    result = (steps + 1, cols) if history else (cols,)
    arrays.check_size("steps", math.prod(result), 0)
    if is_one_number(rule):
        return _map_items(partial(run, steps=steps), cells, 1, result)
    each = per_item(rule, None if isinstance(rule, np.ndarray) else object)
    return _map_items(partial(run, steps=steps, rule=0), cells, 1, result, each)
