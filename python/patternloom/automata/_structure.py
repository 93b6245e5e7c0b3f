"""What the paper found in the evolution of a motif: primitives, frames and stages."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import BadValueError
from ._history import generations
from ._rules.rule import Rule
from ._step import evolve


def _period(cells: Grid) -> int:
    """The least power of two above the longer side of the box about the live cells."""
    if len(cells) > 16 * cells.shape[1]:  # NumPy pays for each row, however short.
        cells = arrays.as_contiguous(cells.T, np.uint8)
    rows, cols = np.flatnonzero(cells.any(axis=1)), np.flatnonzero(cells.any(axis=0))
    if not rows.size:
        raise BadValueError("motif", "has no live cell")
    return 1 << (int(max(np.ptp(rows), np.ptp(cols))) + 1).bit_length()


def _check_linear(rule: str | Rule) -> Rule:
    rule = Rule.parse(rule)
    if not rule.is_linear:
        raise BadValueError("rule", f"must be linear, as the parity rules are, and {rule} is not")
    return rule


def primitives(motif: ArrayLike, *, rule: str | Rule = "moore-parity") -> tuple[Grid, ...]:
    """The shapes from which every generation of a motif is built, under a linear rule.

    Parameters
    ----------
    motif : array_like, shape (rows, cols)
        A grid of 0 and 1, with at least one live cell.
    rule : str or Rule
        As in `evolve`, but it must be linear.

    Returns
    -------
    tuple of ndarray of uint8
        The motif's first P generations on the plane, where P is the least power of two above the
        longer side of its live cells. Item t is larger than `motif` by t on every side.

    Examples
    --------
    >>> [len(pl.automata.primitives(np.ones((n, n), int))) for n in range(1, 7)]
    [2, 4, 4, 8, 8, 8]
    """
    cells = arrays.grid("motif", motif, 2)
    period = _period(cells)
    arrays.check_size("motif", period * (max(cells.shape) + 2 * period) ** 2 // 2)
    return tuple(generations(cells, period - 1, rule=_check_linear(rule), boundary="grow"))


def frame(motif: ArrayLike, steps: int, *, rule: str | Rule = "moore-parity") -> Grid:
    """The grid of places where a generation has copies of a primitive, under a linear rule.

    Parameters
    ----------
    motif : array_like, shape (rows, cols)
        A grid of 0 and 1, with at least one live cell. It decides only P: see `primitives`.
    steps : int
        The generation, from 0.
    rule : str or Rule
        As in `evolve`, but it must be linear.

    Returns
    -------
    ndarray of uint8
        A square of side ``2 * (steps // P) + 1``, which is 1 where a copy stands. A cell of it
        stands for P cells of the plane each way.

    Examples
    --------
    >>> pl.automata.frame(np.ones((3, 3), int), 5, rule="parity").tolist()
    [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    """
    rounds = scalars.integer("steps", steps, 0) // _period(arrays.grid("motif", motif, 2))
    return evolve([[1]], rounds, rule=_check_linear(rule), boundary="grow")


@dataclass(frozen=True, eq=False)
class Decomposition:
    """A generation, as one primitive stamped on each live cell of a frame.

    Attributes
    ----------
    primitive : ndarray of uint8
        The grid that is stamped.
    frame : ndarray of uint8
        A square grid that is 1 where a stamp goes.
    index : int
        Which of the motif's `primitives` is stamped, from 0.
    period : int
        The number of primitives, P, which is also the distance between stamps.
    """

    primitive: Grid
    frame: Grid
    index: int
    period: int

    def assemble(self) -> Grid:
        """The generation itself. Where stamps overlap, they cancel.

        Returns
        -------
        ndarray of uint8
            The grid of 0 and 1 that `evolve` gives for the same motif, steps and rule on the plane.
        """
        pitch, (rows, cols) = self.period, self.primitive.shape
        span = (len(self.frame) - 1) * pitch
        arrays.check_size("the generation", (span + rows) * (span + cols))
        out = np.zeros((span + rows, span + cols), np.uint8)
        if np.count_nonzero(self.frame) < np.count_nonzero(self.primitive):
            for top, left in np.argwhere(self.frame) * pitch:
                out[top : top + rows, left : left + cols] ^= self.primitive
        else:
            for top, left in np.argwhere(self.primitive):
                out[top : top + span + 1 : pitch, left : left + span + 1 : pitch] ^= self.frame
        return out


def decompose(motif: ArrayLike, steps: int, *, rule: str | Rule = "moore-parity") -> Decomposition:
    """Split a generation on the plane into its primitive and its frame, under a linear rule.

    Parameters
    ----------
    motif : array_like, shape (rows, cols)
        A grid of 0 and 1, with at least one live cell.
    steps : int
        The generation, from 0.
    rule : str or Rule
        As in `evolve`, but it must be linear.

    Returns
    -------
    Decomposition
        The primitive and the frame, from which `Decomposition.assemble` makes the generation.

    Examples
    --------
    >>> parts = pl.automata.decompose(pl.automata.MOTIFS["almond"], 50)
    >>> parts.period, parts.index, int(parts.frame.sum())
    (16, 2, 24)
    """
    cells = arrays.grid("motif", motif, 2)
    stamps, period = frame(cells, steps, rule=rule), _period(cells)
    index = int(steps) % period
    return Decomposition(evolve(cells, index, rule=rule, boundary="grow"), stamps, index, period)


def stages(motif: ArrayLike, steps: int) -> tuple[range, ...]:
    """The generations of each stage in the evolution of a motif.

    The first stage makes the primitives. Each later one begins with whole, separate copies of the
    motif, and is as long as all before it.

    Parameters
    ----------
    motif : array_like, shape (rows, cols)
        A grid of 0 and 1, with at least one live cell.
    steps : int
        The generation to reach, from 0. It may have up to 10,000 bits.

    Returns
    -------
    tuple of range
        The generations of each stage, up to the whole of the stage that holds generation `steps`.

    Examples
    --------
    >>> pl.automata.stages(np.ones((3, 3), int), 20)
    (range(0, 4), range(4, 8), range(8, 16), range(16, 32))
    """
    steps = scalars.integer("steps", steps, 0)
    if steps.bit_length() > 10_000:
        raise BadValueError("steps", "must have at most 10,000 bits")
    found = [range(_period(arrays.grid("motif", motif, 2)))]
    while (end := found[-1].stop) <= steps:
        found.append(range(end, 2 * end))
    return tuple(found)
