"""Running an automaton."""

from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _kernels, _scalars
from .._arrays import Grid
from .._errors import Argument, BadValueError
from .._records import Linear
from . import _tiles
from ._rule import Rule

BOUNDARIES = ("fixed", "wrap", "grow")
#: For rules that must be stepped one generation at a time.
MOST_STEPS = 10**10
MOST_COUNTED = 10**8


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
    cells = _arrays.grid("grid", grid, 2, hint=["; for several colours, use ornament"])
    rule, steps = check_run(rule, boundary, steps)
    if boundary == "grow" and not rule.is_linear:
        window = (-steps, -steps, len(cells) + 2 * steps, cells.shape[1] + 2 * steps)
        _arrays.afford("steps", window[2] * window[3])
        return _tiles.excerpt("steps", _tiles.advanced(_tiles.of_grid(cells), rule, steps), window)
    if boundary == "grow":
        cells = surround(cells, steps)
    return advance(cells, steps, rule, boundary == "wrap")


def generations(
    grid: ArrayLike,
    steps: int | None = None,
    *,
    every: int = 1,
    rule: str | Rule = "moore-parity",
    boundary: str = "fixed",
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
    start = _arrays.grid("grid", grid)
    rule, last = check_run(rule, boundary, 0 if steps is None else steps)
    every = _scalars.integer("every", every, 1, None if rule.is_linear else MOST_STEPS)

    planes = {colour: start == colour for colour in _arrays.colours_in(start) or [1]}

    def run(planes: Mapping[int, NDArray[Any]]) -> Iterator[Grid]:
        for _ in count() if steps is None else range(last // every):
            yield overlaid(planes.items())
            planes = {c: evolve(p, every, rule=rule, boundary=boundary) for c, p in planes.items()}
        yield overlaid(planes.items())

    return run(planes)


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
    cells = _arrays.grid("grid", grid)
    steps = _scalars.integer("steps", steps, 0, MOST_COUNTED)
    rule, _ = check_run(rule, boundary, steps)
    if len(colours := _arrays.colours_in(cells)) > 1:
        _afford_margin(cells, steps * (boundary == "grow"))
        history = generations(cells, steps, rule=rule, boundary=boundary)
        return np.fromiter(map(np.count_nonzero, history), np.int64, steps + 1)
    cells = cells if colours == [1] else np.minimum(cells, 1)
    counts = _arrays.allocate("steps", (steps + 1,), np.uint64)
    counts[0] = np.count_nonzero(cells)
    if boundary == "grow" and not rule.is_linear:
        _tiles.advanced(_tiles.of_grid(cells), rule, steps, counts[1:])
        return counts.view(np.int64)
    if boundary == "grow":
        cells = surround(cells, steps)
    lying = _transposed(cells) if _is_tall(cells, steps // 8) else cells
    _kernels.population(lying, rule._masks(), boundary == "wrap", counts[1:])
    return counts.view(np.int64)


def overlaid(planes: Iterable[tuple[int, NDArray[Any]]]) -> Grid:
    """A new grid from the live cells of each colour, with the highest colour on top."""
    layers = (plane.view(np.uint8) * np.uint8(colour) for colour, plane in planes)
    return reduce(lambda below, layer: np.maximum(below, layer, out=below), layers)


def check_run(rule: str | Rule, boundary: str, steps: int) -> tuple[Rule, int]:
    """Check that a rule can be run so far with this boundary."""
    rule = Rule.parse(rule)
    if _scalars.choice("boundary", boundary, BOUNDARIES) == "grow" and 0 in rule.birth:
        raise BadValueError(
            "boundary",
            "'grow' cannot hold ",
            Argument("rule"),
            f" {rule}: B0 fills the whole plane",
        )
    return rule, _scalars.integer("steps", steps, 0, None if rule.is_linear else MOST_STEPS)


def surround(cells: Grid, margin: int) -> Grid:
    """The cells amid `margin` dead ones on every side, which `steps` asked for."""
    _afford_margin(cells, margin)
    return np.pad(cells, margin)


def _afford_margin(cells: Grid, margin: int) -> None:
    _arrays.afford("steps", (len(cells) + 2 * margin) * (cells.shape[1] + 2 * margin), 3)


def advance(cells: Grid, steps: int, rule: Rule, wrap: bool) -> Grid:
    """Run checked arguments on a bounded grid."""
    terms = rule._linear_terms()
    is_jump = bool(terms and terms[0])
    # A linear rule that ignores the neighbours has settled after one step.
    steps = min(steps, 1) if terms and not is_jump else steps
    if _is_tall(cells, 4 * steps.bit_count() if is_jump else steps // 8):
        return _transposed(advance(_transposed(cells), steps, rule, wrap))
    out = _arrays.allocate("grid", cells.shape, np.uint8)
    if terms and is_jump:
        digits = steps.to_bytes((steps.bit_length() + 7) // 8, "little")
        _kernels.jump(cells, Linear(rule.moore, terms[1]), wrap, digits, out)
    else:
        _kernels.step(cells, rule._masks(), wrap, steps, out)
    return out


def _is_tall(cells: Grid, passes: int) -> bool:
    """Whether it pays to run a grid on its side, which every rule allows.

    A row takes a whole vector however short it is, and that loss grows with the passes.
    """
    rows, cols = cells.shape
    return bool(rows > 2 * cols and cols < min(max(passes, 24), 256) and rows > 256)


def _transposed(cells: Grid) -> Grid:
    return _arrays.in_order(cells.T, np.uint8)
