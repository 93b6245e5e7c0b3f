"""Weave structures, and binding points for long floats."""

import math
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadValueError, quote, rename_arguments
from ._cloth import MAX_CELLS, in_long_float

MAX_PERIOD = 256

#: The default structures: satins from the lightest to the darkest.
SHADED = ("shaded",)


def _satin_step(period: int) -> int:
    """The move from pick to pick that scatters binding points best; 1 if only a twill fits."""
    steps = (step for step in range(1, period // 2 + 1) if math.gcd(step, period) == 1)

    def nearest(step: int) -> int:
        return min(
            t * t + min(t * step % period, -t * step % period) ** 2 for t in range(1, period)
        )

    return max(steps, key=nearest)


def _shift_picks(first_pick: Sequence[int], step: int) -> Grid:
    return np.array([np.roll(first_pick, t * step) for t in range(len(first_pick))], np.uint8)


def structure(name: str) -> Grid:
    """One repeat of a weave structure, as a drawdown.

    Parameters
    ----------
    name : str
        ``"plain"``; ``"basket 2"``; ``"twill 3/1"``, with the warp over 3 and under 1, or longer
        as in ``"twill 2/1/1/2"``; ``"satin 5"``, which shows the warp; or ``"sateen 5"``, which
        shows the weft.

    Returns
    -------
    ndarray of uint8, shape (n, n)
        1 where the warp is on top. The structure repeats on n ends and n picks.

    Examples
    --------
    >>> pl.weaving.structure("twill 2/1").tolist()
    [[1, 1, 0], [0, 1, 1], [1, 0, 1]]
    """
    text = scalars.instance("name", name, str).lower().strip()
    match = re.fullmatch(r"([a-z]+) *((?:[1-9][0-9]{0,2}/)*[1-9][0-9]{0,2})?", text)
    kind, counts = (match[1], list(map(int, re.findall("[0-9]+", text)))) if match else ("", [])
    if sum(counts) > MAX_PERIOD:
        raise BadValueError("name", f"is {quote(name)}, which repeats on over {MAX_PERIOD} threads")
    if (kind, len(counts)) in (("plain", 0), ("basket", 1)):
        return _shift_picks([1, 0], 1).repeat(sum(counts) or 1, 0).repeat(sum(counts) or 1, 1)
    if kind == "twill" and counts and len(counts) % 2 == 0:
        return _shift_picks([1 - k % 2 for k, count in enumerate(counts) for _ in range(count)], 1)
    if kind in ("satin", "sateen") and len(counts) == 1:
        if counts[0] < 5 or counts[0] == 6:
            raise BadValueError(
                "name", f"is {quote(name)}, but a regular satin has 5 ends, or 7 or more"
            )
        sateen = _shift_picks([1] + [0] * (counts[0] - 1), _satin_step(counts[0]))
        return sateen ^ np.uint8(kind == "satin")
    raise BadValueError(
        "name",
        "must be like 'plain', 'basket 2', 'twill 3/1', 'satin 5' or 'sateen 5', "
        f"not {quote(name)}",
    )


def weave(
    grid: ArrayLike,
    structures: Sequence[str | ArrayLike] | None = None,
    *,
    block: int | None = None,
) -> Grid:
    """A drawdown in which each state of a grid is woven in a structure of its own.

    Parameters
    ----------
    grid : array_like, shape (rows, cols)
        A grid of any states.
    structures : sequence of str or array_like, optional
        For each state, a name that `structure` knows, or a small drawdown. The default,
        ``["shaded"]``, gives two states 1/3 and 3/1 twill, and more states satins that shade from
        weft to warp.
    block : int, optional
        The threads along the side of one cell. The default gives each cell whole repeats of every
        structure, so that a tile stays seamless.

    Returns
    -------
    ndarray of uint8, shape (rows * block, cols * block)
        The drawdown, which is 1 where the warp is on top.

    Examples
    --------
    >>> pl.weaving.weave([[0, 1]], ["plain", [[1]]]).tolist()
    [[1, 0, 1, 1], [0, 1, 1, 1]]
    """
    cells = arrays.grid("grid", grid)
    tiles = _structure_tiles(cells, structures)
    block = scalars.integer("block", default_block(cells, tiles) if block is None else block, 1)
    arrays.check_size("`grid` × `block`", cells.size * block * block, 4, MAX_CELLS)
    # The picks of one row of cells get an axis of their own, along which its states are the same.
    states = cells.repeat(block, axis=1)[:, None]
    picks, ends = len(cells) * block, states.shape[2]
    out = np.zeros((len(cells), block, ends), np.uint8)
    for state in [0, *arrays.colours_in(cells)]:
        out |= _tile_to(tiles[state], picks, ends).reshape(out.shape) & (states == state)
    return out.reshape(picks, ends)


def _tile_to(tile: Grid, picks: int, ends: int) -> Grid:
    """A structure repeated, and cut to size. Going across first leaves long rows to be copied."""
    across = np.tile(tile[:picks], (1, math.ceil(ends / tile.shape[1])))[:, :ends]
    return np.tile(across, (math.ceil(picks / len(tile)), 1))[:picks]


def structure_names(structures: Sequence[str | ArrayLike] | None, levels: int) -> list[str]:
    """What to call the structure that `weave` gives each state."""
    given = list(SHADED if structures is None else structures)
    is_shaded = _is_shaded(given)
    tiles = _shaded_structures(levels) if is_shaded else given[:levels]
    kind = "satin" if is_shaded else "a weave"
    return [
        tile if isinstance(tile, str) else f"{kind} with {np.mean(np.asarray(tile)):.0%} warp"
        for tile in tiles
    ]


def _is_shaded(structures: Sequence[object]) -> bool:
    return len(structures) == 1 and isinstance(structures[0], str) and structures[0] in SHADED


def _shaded_structures(levels: int) -> list[str | Grid]:
    if levels == 2:
        return ["twill 1/3", "twill 3/1"]
    period = 5 if levels < 5 else max(levels + 1, 8)
    raised = np.rint(np.linspace(1, period - 1, levels)).astype(int).tolist()
    step = _satin_step(period)
    return [_shift_picks([1] * up + [0] * (period - up), step) for up in raised]


def bind(grid: ArrayLike, max_float: int, *, wrap: bool = True) -> Grid:
    """The drawdown with binding points added, so that no float is longer than `max_float`.

    The points lie on a satin's lattice, and only within floats that are too long.

    Parameters
    ----------
    grid : array_like, shape (picks, ends)
        A drawdown of 0 and 1.
    max_float : int
        The longest float allowed, in warp and weft and on both faces: from 1 to 256.
    wrap : bool
        Whether the drawdown is repeated, so that floats run on across its edges.

    Returns
    -------
    ndarray of uint8, shape (picks, ends)
        A copy of the drawdown in which 0 and 1 are swapped at each binding point.

    Examples
    --------
    >>> bound = pl.weaving.bind(np.ones((20, 20), int), 4)
    >>> pl.weaving.Draft.from_grid(bound).report(max_float=4).floats
    ()
    """
    cells, wrap = arrays.grid("grid", grid, 2).copy(), scalars.flag("wrap", wrap)
    arrays.check_size("grid", cells.size, 40, MAX_CELLS)
    max_float = scalars.integer("max_float", max_float, 1, MAX_PERIOD)
    phase, period = _binding_lattice(cells.shape, max_float, wrap)
    lowers, raises = phase == 0, phase == period // 2
    # A point is only ever lowered, or only ever raised, so this ends. It ends with no long float,
    # since any would hold a point of each sort.
    while True:
        in_warp, in_weft = (in_long_float(cells, max_float, wrap, axis) for axis in (0, 1))
        flips = (in_warp | in_weft) & (lowers & (cells == 1) | raises & (cells == 0))
        if not flips.any():
            return cells
        cells ^= flips


def _binding_lattice(
    shape: tuple[int, ...], max_float: int, wrap: bool
) -> tuple[NDArray[np.int64], int]:
    """Phases and their period, such that any ``max_float + 1`` cells in line show every phase.

    Where the period does not divide a side that wraps, a few evenly spread threads repeat the
    phase of the thread before. That costs one more cell, so the period must be shorter.
    """
    for period in range(max_float + 1, 1, -1):
        spare = [side % period * wrap for side in shape]
        room = [side // period * (period <= max_float) for side in shape]
        if spare[0] <= room[0] and spare[1] <= room[1]:
            down, across = (np.arange(n) * (n - s) // n for n, s in zip(shape, spare, strict=True))
            return (across - down[:, None] * _satin_step(period)) % period, period
    raise BadValueError(
        "max_float",
        f"is {max_float}, which no ",
        Argument("grid"),
        f" of shape {shape} can keep to across its seams",
    )


def _structure_tiles(cells: Grid, structures: Sequence[str | ArrayLike] | None) -> list[Grid]:
    """The structure for each state of a grid, as a tile."""
    levels = max(int(cells.max(initial=0)) + 1, 2)
    given = scalars.items("structures", SHADED if structures is None else structures, 1, 256)
    if _is_shaded(given):
        given = _shaded_structures(levels)
    if len(given) <= cells.max(initial=0):
        raise BadValueError("structures", f"has {len(given)} items, but grid has {levels} states")
    with rename_arguments(name="structures"):
        return [structure(s) if isinstance(s, str) else arrays.grid("name", s, 2) for s in given]


def default_block(cells: Grid, structures: Sequence[str | ArrayLike] | None) -> int:
    """The least side of a block in which every structure for a grid is whole."""
    return math.lcm(*(side for tile in _structure_tiles(cells, structures) for side in tile.shape))
