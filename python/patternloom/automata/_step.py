"""Running an automaton."""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays
from .._shared.arrays import Grid
from .._shared.records import Counts, DecisionTree, LargerRule, LifeLike
from . import _tiles
from ._batch import (
    EDGES,
    FIXED,
    MAX_STEPS,
    PARITY,
    Rules,
    Survey,
    check_start,
    check_steps,
    own_run,
)
from ._rules.rule import Record, Rule

_KERNELS: dict[type, Any] = {
    LifeLike: _kernels.step,
    LargerRule: _kernels.step_larger,
    DecisionTree: _kernels.step_tree,
}
#: The steps of a linear rule up to which small grids are quicker stepped side by side than jumped.
_MAX_STEPPED = 256


def evolve(
    grid: ArrayLike,
    steps: int,
    *,
    rule: str | Rule | Sequence[Any] | NDArray[Any] = PARITY,
    boundary: str = FIXED,
) -> Grid:
    """The grid after some generations.

    Linear rules, among them both parity rules, take time logarithmic in `steps`.

    Parameters
    ----------
    grid : array_like, shape (..., rows, cols), or Pattern
        The states, in which 0 is dead. Any leading axes are a batch, which is far quicker than a
        loop. A pattern runs under its own rule and boundary, unless others are given.
    steps : int
        How many generations to advance, from 0 to ``10**10``. For a linear rule it may be of any
        size.
    rule : str, Rule, or an array of them
        ``"moore-parity"`` (the paper's MPCA), ``"parity"`` (its PCA), or any spelling that
        `Rule.parse` reads. An array has a rule for each item, and broadcasts with the leading axes.
    boundary : {"fixed", "wrap", "grow", "reflect"}
        Dead cells all round, a torus, the unbounded plane, or the grid's mirror images. On the
        plane a rule with B0 is shown as in Golly: in negative, whenever the background is alive.

    Returns
    -------
    ndarray of uint8
        Generation `steps`, in the shape of `grid`. On the plane it is larger on every side by
        `steps` times the rule's radius.

    Examples
    --------
    >>> pl.automata.evolve([[1]], 1, rule="parity", boundary="grow")
    array([[0, 1, 0],
           [1, 0, 1],
           [0, 1, 0]], dtype=uint8)
    >>> pl.automata.evolve([[1, 1, 1]], 1, rule=["life", "seeds", "/2/3"]).tolist()
    [[[0, 1, 0]], [[0, 0, 0]], [[2, 2, 2]]]
    """
    if (pattern := own_run(grid, rule, boundary)) is not None:
        return cast(Grid, pattern.evolve(steps))
    cells, rules, boundary = check_start(grid, rule, boundary)
    steps = check_steps(steps, None if rules.is_linear else MAX_STEPS)
    return advance(cells, steps, rules, boundary)


def advance(
    cells: Grid, steps: int, rules: Rules, boundary: str, counts: Counts = None, generation: int = 0
) -> Grid:
    """Advance checked grids from some generation. `counts` gets each one's later populations."""
    if boundary != "grow":
        return _advance_bounded(cells, steps, rules, boundary, counts)
    if isinstance(rules, Rule) and rules._fits_tiles and not rules.is_linear and cells.ndim == 2:
        window = (-steps, -steps, len(cells) + 2 * steps, cells.shape[1] + 2 * steps)
        arrays.check_size("steps", window[2] * window[3])
        later = _tiles.advance(_tiles.from_grid(cells), rules, steps, counts)
        return _tiles.to_grid("steps", later, window)
    return advance_inverted(
        pad(cells, steps * rules.radius), steps, rules, "wrap", counts, generation
    )


def advance_inverted(
    cells: Grid, steps: int, rules: Rules, boundary: str, counts: Counts, generation: int
) -> Grid:
    """Advance as Golly does: under B0, the cells are in negative if the background is alive.

    The background is then alive in every odd generation, or in all if it survives.
    """
    each = rules.rules if isinstance(rules, Survey) else [rules]
    if not any(rule._has_b0 for rule in each):
        return _advance_bounded(cells, steps, rules, boundary, counts)
    fates = np.array([rule._uniform_fates() for rule in each], np.uint8)
    is_born, survives = np.moveaxis(fates[rules.which if isinstance(rules, Survey) else 0], -1, 0)
    even, odd = (is_born & survives)[..., None], is_born[..., None]
    first, last = ((odd if at % 2 else even)[..., None] for at in (generation, generation + steps))
    later = _advance_bounded(cells ^ first, steps, rules, boundary, counts)
    if counts is not None:
        is_alive = np.where(np.arange(1, steps + 1) % 2 != generation % 2, odd, even)
        np.subtract(cells.shape[-2] * cells.shape[-1], counts, out=counts, where=is_alive == 1)
    later ^= last
    return later


def _advance_bounded(
    cells: Grid, steps: int, rules: Rules | Record, boundary: str, counts: Counts
) -> Grid:
    if isinstance(rules, Survey):
        return _advance_survey(cells, steps, rules, boundary, counts)
    shape, terms = cells.shape, rules._linear_terms if isinstance(rules, Rule) else None
    grids = cells.reshape(-1, *shape[-2:])
    is_stepped = counts is not None or (steps <= _MAX_STEPPED and len(grids) > shape[-1])
    if terms and not terms[1] and counts is None:
        steps = min(steps, 1)  # A linear rule that ignores the neighbours has then settled.
    is_jump = terms and terms[1] and not is_stepped
    record = rules._record if isinstance(rules, Rule) else rules
    is_symmetric = isinstance(rules, Rule) and (type(rules) is Rule or type(record) is LargerRule)
    if is_symmetric and _is_narrow(shape, 4 * steps.bit_count() if is_jump else steps // 8):
        turned = _advance_bounded(_transpose(cells), steps, rules, boundary, counts)
        return _transpose(turned)
    if is_jump and boundary == "reflect":  # The grid and its mirror images are a torus.
        arrays.check_size("grid", cells.size, 8)
        whole = np.pad(grids, [(0, 0), (0, shape[-2]), (0, shape[-1])], "symmetric")
        later = _advance_bounded(whole, steps, rules, "wrap", None)
        return later[:, : shape[-2], : shape[-1]].copy().reshape(shape)
    out = arrays.allocate("grid", grids.shape, np.uint8)
    if terms and is_jump:
        digits = steps.to_bytes((steps.bit_length() + 7) // 8, "little")
        _kernels.jump(grids, terms[0], boundary == "wrap", digits, out)
    else:
        counts = None if counts is None else counts.reshape(len(grids), steps)
        _KERNELS[type(record)](grids, record, EDGES[boundary], steps, out, counts)
    return out.reshape(shape)


def _advance_survey(cells: Grid, steps: int, survey: Survey, boundary: str, counts: Counts) -> Grid:
    groups = list(survey.groups(keeps_linear=steps > _MAX_STEPPED and counts is None))
    if len(groups) == 1:
        return _advance_bounded(cells, steps, groups[0][0], boundary, counts)
    grids = cells.reshape(-1, *cells.shape[-2:])
    out = arrays.allocate("grid", grids.shape, np.uint8)
    for rules, items in groups:
        some = None if counts is None else np.empty((len(items), steps), np.uint64)
        out[items] = _advance_bounded(grids[items], steps, rules, boundary, some)
        if counts is not None and some is not None:
            counts.reshape(len(grids), steps)[items] = some
    return out.reshape(cells.shape)


def overlay(planes: Iterable[tuple[int, NDArray[Any]]]) -> Grid:
    """A new grid from the live cells of each colour, with the highest colour on top."""
    layers = (plane.view(np.uint8) * np.uint8(colour) for colour, plane in planes)
    return reduce(lambda below, layer: np.maximum(below, layer, out=below), layers)


def colour_planes(cells: Grid, rules: Rules) -> dict[int, Grid]:
    """What evolves apart: under two states, each colour, by its number; or else the whole, as 1."""
    if rules.levels > 2 or cells.max() < 2:
        return {1: cells}
    return {colour: (cells == colour).view(np.uint8) for colour in arrays.colours_in(cells)}


def pad(cells: Grid, margin: int) -> Grid:
    """Pad grids with `margin` dead cells on every side. Too large a one is blamed on `steps`."""
    check_margin(cells, margin)
    *lead, rows, cols = cells.shape
    out = np.zeros((*lead, rows + 2 * margin, cols + 2 * margin), np.uint8)
    out[..., margin : margin + rows, margin : margin + cols] = cells
    return out


def check_margin(cells: Grid, margin: int) -> None:
    """Refuse a margin that makes grids too large, and blame the argument `steps`."""
    rows, cols = cells.shape[-2:]
    items = cells.size // (rows * cols)
    arrays.check_size("steps", items * (rows + 2 * margin) * (cols + 2 * margin), 3)


def _is_narrow(shape: tuple[int, ...], passes: int) -> bool:
    """Whether a grid runs faster on its side.

    A row takes a whole vector however short it is, and that loss grows with the passes.
    """
    rows, cols = shape[-2:]
    return len(shape) == 2 and rows > 256 and rows > 2 * cols and cols < min(max(passes, 24), 256)


def _transpose(cells: Grid) -> Grid:
    return arrays.as_contiguous(cells.T, np.uint8)
