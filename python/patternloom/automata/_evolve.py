"""Running an automaton."""

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _kernels, _scalars
from .._arrays import Grid
from ._rule import Rule

BOUNDARIES = ("fixed", "wrap", "grow")
#: For rules that must be stepped one generation at a time.
MOST_STEPS = 10**10


def evolve(
    grid: ArrayLike, steps: int, *, rule: str | Rule = "moore-parity", boundary: str = "fixed"
) -> Grid:
    """The grid after some generations.

    Linear rules, among them both parity rules, take time logarithmic in `steps`.

    Parameters
    ----------
    grid : array_like
        Cells that are 0 (dead) or 1 (alive).
    steps : int
        How many generations to advance. For a linear rule it may be of any size.
    rule : str or Rule
        ``"moore-parity"`` (the paper's MPCA), ``"parity"`` (its PCA), or any spelling that
        `Rule.parse` reads.
    boundary : {"fixed", "wrap", "grow"}
        Dead cells all round, a torus, or the unbounded plane. On the plane the result is larger
        by `steps` on every side.

    Examples
    --------
    >>> pl.automata.evolve([[1]], 1, rule="parity", boundary="grow")
    array([[0, 1, 0],
           [1, 0, 1],
           [0, 1, 0]], dtype=uint8)
    """
    cells = _arrays.grid("grid", grid, 2)
    rule, steps = check_run(rule, boundary, steps)
    if boundary == "grow":
        cells = surround(cells, steps)
    return advance(cells, steps, rule, boundary == "wrap")


def check_run(rule: str | Rule, boundary: str, steps: int) -> tuple[Rule, int]:
    """Check that a rule can be run so far with this boundary."""
    rule = Rule.parse(rule)
    if _scalars.choice("boundary", boundary, BOUNDARIES) == "grow" and 0 in rule.birth:
        raise ValueError(f"boundary 'grow' cannot hold rule {rule}: B0 fills the whole plane")
    return rule, _scalars.integer("steps", steps, 0, None if rule.is_linear else MOST_STEPS)


def surround(cells: Grid, margin: int) -> Grid:
    """The cells amid `margin` dead ones on every side, which `steps` asked for."""
    rows, cols = cells.shape
    _arrays.afford("steps", (rows + 2 * margin) * (cols + 2 * margin), 3)
    return np.pad(cells, margin)


def advance(cells: Grid, steps: int, rule: Rule, wrap: bool) -> Grid:
    """Run checked arguments on a bounded grid."""
    out = _arrays.allocate("grid", cells.shape, np.uint8)
    terms = rule._linear_terms()
    if terms and terms[0]:
        digits = steps.to_bytes((steps.bit_length() + 7) // 8, "little")
        _kernels.jump(cells, (rule.moore, terms[1]), wrap, digits, out)
    else:
        birth, survival = (sum(1 << n for n in counts) for counts in (rule.birth, rule.survival))
        # A linear rule that ignores the neighbours has settled after one step.
        steps = min(steps, 1) if terms else steps
        _kernels.step(cells, (birth, survival, rule.moore), wrap, steps, out)
    return out
