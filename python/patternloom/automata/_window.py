"""Any window of any generation, on the unbounded plane."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import BadValueError, rename_arguments
from . import _live
from ._batch import MAX_STEPS, PARITY, check_steps
from ._pattern import MAX_CELLS, Pattern
from ._rules.rule import Rule
from ._step import advance, colour_planes

MAX_BITS = 100_000


def window(
    motif: ArrayLike,
    steps: int,
    shape: Shape,
    *,
    origin: tuple[int, int] | None = None,
    rule: str | Rule = PARITY,
) -> Grid:
    """A window of what ``ornament(motif, steps, boundary="grow")`` would give.

    For a linear rule nothing outside the window is made, so `steps` and `origin` may be
    astronomically large. Other rules are run as by `Pattern.advance`.

    Parameters
    ----------
    motif : array_like
        A grid of any states, whose top left cell is at (0, 0) of the plane.
    steps : int
        The generation, from 0. For a linear rule it may have up to 100,000 bits.
    shape : int or (rows, cols)
        The size of the window.
    origin : (row, col), optional
        The window's top left cell. By default the window is centred on the motif.
    rule : str or Rule
        As in `evolve`.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        The states in the window, which are 0 wherever the pattern has not reached.

    Examples
    --------
    >>> far = 2**100
    >>> pl.automata.window([[1, 1]], far, (1, 4), origin=(far, far - 1)).tolist()
    [[0, 1, 1, 0]]
    """
    rule = motif._rule() if isinstance(motif, Pattern) and rule is PARITY else Rule.parse(rule)
    most = _live.MAX_STEPS if rule._fits_tiles else MAX_STEPS
    steps, shape = check_steps(steps, None if rule.is_linear else most), scalars.shape(shape)
    if isinstance(motif, Pattern) and math.prod(motif.shape) > MAX_CELLS and rule == motif._rule():
        row, col = _corner(origin, shape, motif.shape)
        top, left = motif.origin or (0, 0)
        return motif.advance(steps)._window("shape", (top + row, left + col, *shape))
    cells = arrays.grid("motif", motif)
    at = _corner(origin, shape, cells.shape)
    for name, size in (("steps", steps), ("origin", max(map(abs, at)))):
        if size.bit_length() > MAX_BITS:
            raise BadValueError(name, f"must have at most {MAX_BITS:,} bits")
    arrays.check_size("shape", shape[0] * shape[1], 6)

    out = np.zeros(shape, np.uint8)
    for colour, plane in colour_planes(cells, rule).items():
        # Stamping works in squares as large as the motif, which early on is the greater work.
        if rule.is_linear and 2 * steps > max(cells.shape):
            alive = _linear_window(plane, steps, shape, at, rule)
        else:
            with rename_arguments(cells="motif"):
                alive = Pattern(plane, rule=rule).advance(steps)._window("shape", (*at, *shape))
        np.maximum(out, alive * np.uint8(colour), out=out)
    return out


def _corner(origin: object, shape: tuple[int, int], motif: tuple[int, ...]) -> tuple[int, int]:
    """The window's top left cell: the one given, or that which centres it on a motif's shape."""
    centred = arrays.centred_origin(shape, motif)
    return scalars.position("origin", centred if origin is None else origin)


def _linear_window(
    cells: Grid, steps: int, shape: tuple[int, int], at: tuple[int, int], rule: Rule
) -> Grid:
    """A window of a linear rule's generation, without making the rest.

    Generation qP + r is r steps from the motif stamped, P apart, on one cell's generation q.
    """
    pitch = 1 << (max(cells.shape) - 1).bit_length()
    q, r = divmod(steps, pitch)
    first = [(start - r) // pitch for start in at]
    last = [(start + size + r) // pitch for start, size in zip(at, shape, strict=True)]
    stamps = _single_cell_window(q, first, last, rule)
    arrays.check_size("motif", stamps.size * pitch * pitch, 3)
    stamped = np.kron(stamps, arrays.crop_or_pad(cells, (pitch, pitch), (0, 0)))
    # The false edge spoils at most r cells on each side, and those are outside the window.
    later = advance(stamped, r, rule, "fixed")
    return arrays.crop_or_pad(later, shape, (at[0] - first[0] * pitch, at[1] - first[1] * pitch))


def _single_cell_window(steps: int, first: list[int], last: list[int], rule: Rule) -> Grid:
    """The cells from `first` to `last` of a single cell's generation `steps`.

    Generation 2t is generation t with its cells spread twice as far apart. So the window is built
    up from half its size, for each binary digit of `steps`, with a margin of one cell.
    """

    def size(k: int) -> tuple[int, int]:
        return (last[0] >> k) - (first[0] >> k) + 3, (last[1] >> k) - (first[1] >> k) + 3

    top = steps.bit_length()
    cells = arrays.crop_or_pad(
        np.ones((1, 1), np.uint8), size(top), ((first[0] >> top) - 1, (first[1] >> top) - 1)
    )
    for k in reversed(range(top)):
        spread = np.zeros((2 * len(cells), 2 * cells.shape[1]), np.uint8)
        spread[::2, ::2] = cells
        corner = ((first[0] >> k) % 2 + 1, (first[1] >> k) % 2 + 1)
        cells = arrays.crop_or_pad(advance(spread, steps >> k & 1, rule, "fixed"), size(k), corner)
    return cells[1:-1, 1:-1]
