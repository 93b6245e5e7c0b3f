"""Automata of one dimension, of any radius and number of colours."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadValueError, quote
from .._shared.records import LineRule
from ._batch import BOUNDARIES, EDGES, broadcast_rules, check_steps, per_item, spread

MAX_RADIUS, MAX_NEIGHBOURHOODS = 1 << 20, 1 << 32
#: Up to this radius a rule of two states is run on bits, and needs its whole table.
_BITWISE_RADIUS = 4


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
) -> Grid:
    """The history of a row under a rule of one dimension, which is given by Wolfram's number.

    Parameters
    ----------
    row : array_like, shape (..., cols)
        States from 0 to ``levels - 1``. Any leading axes are a batch.
    steps : int
        How many generations to advance.
    rule : int, or an array of them
        Its digit k, in base `levels`, is the next state where the neighbourhood, read as a number
        in that base, is k. So an elementary rule is from 0 to 255, and its bit 4·left + 2·self +
        right is the next state. An array has a rule for each item, and broadcasts with the leading
        axes.
    boundary : {"wrap", "fixed", "grow", "reflect"}
        The row is a ring, so the picture tiles from side to side; lies between dead cells; is part
        of an endless row of zeros, which evolve too; or lies between its mirror images.
    radius : int
        The cells on each side that count.
    levels : int
        The number of states, or colours.
    totalistic : bool
        Whether k is instead the sum of the neighbourhood.
    history : bool
        Whether to keep every generation, or only the last.

    Returns
    -------
    ndarray of uint8, shape (..., steps + 1, cols)
        A row for each generation, with `row` itself at the top. Without `history` the shape is
        (..., cols). With ``"grow"``, a row is longer by `steps` times `radius` at each end.

    Examples
    --------
    >>> pl.automata.elementary([1], 2, rule=90, boundary="grow").tolist()
    [[0, 0, 1, 0, 0], [0, 1, 0, 1, 0], [1, 0, 0, 0, 1]]
    >>> pl.automata.elementary([0, 1, 0], 1, rule=[90, 150], history=False).tolist()
    [[1, 0, 1], [1, 1, 1]]
    """
    levels, radius = (
        scalars.integer("levels", levels, 2, 256),
        scalars.integer("radius", radius, 1, MAX_RADIUS),
    )
    cells = arrays.grid("row", row, levels, arrays.ROWS, _LEVELS_HINT)
    steps, history = check_steps(steps), scalars.flag("history", history)
    kind = radius, levels, scalars.flag("totalistic", totalistic)
    lead, edge = (
        cells.shape[:-1],
        EDGES[boundary := scalars.choice("boundary", boundary, BOUNDARIES)],
    )
    if is_one_number(rule):
        record = _one_rule(scalars.integer("rule", rule), *kind)
    else:
        numbers = per_item(rule, None if isinstance(rule, np.ndarray) else object)
        lead, record = broadcast_rules(numbers.shape, lead), _make_rule(numbers.ravel(), *kind)
        tables = record.tables.reshape(*numbers.shape, -1)
        record = record._replace(
            tables=spread("rule", tables, lead, 1).reshape(math.prod(lead), -1)
        )
        cells = spread("row", cells, lead, 1)
    rows = cells.reshape(-1, 1, cells.shape[-1])
    if boundary == "grow":
        arrays.check_size("steps", len(rows) * (rows.shape[2] + 2 * steps * radius), 8)
        rows = np.pad(rows, [(0, 0), (0, 0), (steps * radius,) * 2])
    out = arrays.allocate("steps", (len(rows), steps * history + 1, rows.shape[2]), np.uint8)
    _kernels.elementary(rows, record, edge, steps, out)
    return out.reshape(lead + out.shape[2 - history :])


_LEVELS_HINT = ("; see ", Argument("levels"))


def is_one_number(rule: Any) -> bool:
    """Whether the argument `rule` is to be taken for one rule, and not one for each item."""
    return type(rule) is int or isinstance(rule, str | bytes | dict | set) or not np.iterable(rule)


@lru_cache(256)
def _one_rule(number: int, radius: int, levels: int, totalistic: bool) -> LineRule:
    return _make_rule(np.array([number], object), radius, levels, totalistic)


def _make_rule(numbers: NDArray[Any], radius: int, levels: int, totalistic: bool) -> LineRule:
    """The tables of some rules. They leave out the zeros above the highest digit, if they may."""
    width = 2 * radius + 1
    entries = width * (levels - 1) + 1 if totalistic else levels ** min(width, 33)
    if entries > MAX_NEIGHBOURHOODS:
        problem = "give over 2^32 neighbourhoods, which is the limit unless the rule is "
        raise BadValueError("`radius` and `levels`", problem, Argument("totalistic"))
    if numbers.dtype.kind not in "iu":
        numbers = np.array([scalars.integer("rule", number) for number in numbers], object)
    least, most = int(numbers.min()), int(numbers.max())
    digits = min(int(most.bit_length() / math.log2(levels)) + 2, entries)
    if least < 0 or most >= levels**digits:
        top = f"{levels**entries - 1:,}" if entries < 20 else f"{levels}^{entries} - 1"
        raise BadValueError(
            "rule", f"must be from 0 to {top}, not {quote(least if least < 0 else most)}"
        )
    is_bitwise = levels == 2 and radius <= _BITWISE_RADIUS
    arrays.check_size("rule", len(numbers) * (1 << width if is_bitwise else digits), 2)
    tables = _digits(numbers, levels, entries if is_bitwise else digits)
    if is_bitwise and totalistic:
        return LineRule(tables.take([k.bit_count() for k in range(1 << width)], axis=1), radius, 2)
    return LineRule(tables, radius, 1 if totalistic else levels)


def _digits(numbers: NDArray[Any], base: int, count: int) -> Grid:
    """The lowest digits of each of some numbers, lowest first. Long ones are halved."""
    if (base - 1).bit_length() * count > 62:
        numbers, unit = numbers.astype(object), base ** (half := count // 2)
        low, high = (
            _digits(numbers % unit, base, half),
            _digits(numbers // unit, base, count - half),
        )
        return np.hstack([low, high])
    return (numbers.astype(np.int64)[:, None] // base ** np.arange(count) % base).astype(np.uint8)
