"""Running an automaton."""

from collections.abc import Iterable
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadValueError
from .._shared.records import LinearRule
from . import _tiles
from ._rule import Rule

BOUNDARIES = ("fixed", "wrap", "grow")
#: For rules that must be stepped one generation at a time.
MAX_STEPS = 10**10


def evolve(
    grid: ArrayLike, steps: int, *, rule: str | Rule = "moore-parity", boundary: str = "fixed"
) -> Grid:
    """The grid after some generations.

    Linear rules, among them both parity rules, take time logarithmic in `steps`.

    Parameters
    ----------
    grid : array_like, shape (rows, cols)
        Cells that are 0 (dead) or 1 (alive).
    steps : int
        How many generations to advance, from 0 to ``10**10``. For a linear rule it may be of any
        size.
    rule : str or Rule
        ``"moore-parity"`` (the paper's MPCA), ``"parity"`` (its PCA), or any spelling that
        `Rule.parse` reads.
    boundary : {"fixed", "wrap", "grow"}
        Dead cells all round, a torus, or the unbounded plane. The plane cannot hold a rule with B0.

    Returns
    -------
    ndarray of uint8
        Generation `steps`, in the shape of `grid`. On the plane it is larger by `steps` on every
        side.

    Examples
    --------
    >>> pl.automata.evolve([[1]], 1, rule="parity", boundary="grow")
    array([[0, 1, 0],
           [1, 0, 1],
           [0, 1, 0]], dtype=uint8)
    """
    cells = arrays.grid("grid", grid, 2, hint=["; for several colours, use ornament"])
    rule, steps = check_run(rule, boundary, steps)
    if boundary == "grow" and not rule.is_linear:
        window = (-steps, -steps, len(cells) + 2 * steps, cells.shape[1] + 2 * steps)
        arrays.check_size("steps", window[2] * window[3])
        return _tiles.to_grid("steps", _tiles.advance(_tiles.from_grid(cells), rule, steps), window)
    if boundary == "grow":
        cells = pad(cells, steps)
    return advance(cells, steps, rule, boundary == "wrap")


def overlay(planes: Iterable[tuple[int, NDArray[Any]]]) -> Grid:
    """A new grid from the live cells of each colour, with the highest colour on top."""
    layers = (plane.view(np.uint8) * np.uint8(colour) for colour, plane in planes)
    return reduce(lambda below, layer: np.maximum(below, layer, out=below), layers)


def check_run(rule: str | Rule, boundary: str, steps: int) -> tuple[Rule, int]:
    """Check that a rule can be run so far with this boundary."""
    rule = Rule.parse(rule)
    if scalars.choice("boundary", boundary, BOUNDARIES) == "grow" and 0 in rule.birth:
        raise BadValueError(
            "boundary",
            "'grow' cannot hold ",
            Argument("rule"),
            f" {rule}: B0 fills the whole plane",
        )
    return rule, scalars.integer("steps", steps, 0, None if rule.is_linear else MAX_STEPS)


def pad(cells: Grid, margin: int) -> Grid:
    """Pad a grid with `margin` dead cells on every side. Too large a one is blamed on `steps`."""
    check_margin(cells, margin)
    return np.pad(cells, margin)


def check_margin(cells: Grid, margin: int) -> None:
    """Refuse a margin that makes a grid too large, and blame the argument `steps`."""
    arrays.check_size("steps", (len(cells) + 2 * margin) * (cells.shape[1] + 2 * margin), 3)


def advance(cells: Grid, steps: int, rule: Rule, wrap: bool) -> Grid:
    """Advance a bounded grid by some steps. The arguments are already checked."""
    terms = rule._linear_terms()
    is_jump = bool(terms and terms[0])
    # A linear rule that ignores the neighbours has settled after one step.
    steps = min(steps, 1) if terms and not is_jump else steps
    if should_transpose(cells, 4 * steps.bit_count() if is_jump else steps // 8):
        return transpose(advance(transpose(cells), steps, rule, wrap))
    out = arrays.allocate("grid", cells.shape, np.uint8)
    if terms and is_jump:
        digits = steps.to_bytes((steps.bit_length() + 7) // 8, "little")
        _kernels.jump(cells, LinearRule(rule.moore, terms[1]), wrap, digits, out)
    else:
        _kernels.step(cells, rule._record(), wrap, steps, out)
    return out


def should_transpose(cells: Grid, passes: int) -> bool:
    """Whether a grid runs faster on its side, which every rule allows.

    A row takes a whole vector however short it is, and that loss grows with the passes.
    """
    rows, cols = cells.shape
    return bool(rows > 2 * cols and cols < min(max(passes, 24), 256) and rows > 256)


def transpose(cells: Grid) -> Grid:
    """A C-contiguous copy of a grid's transpose."""
    return arrays.as_contiguous(cells.T, np.uint8)
