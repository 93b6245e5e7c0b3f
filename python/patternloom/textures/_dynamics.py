"""Rule dynamics: a rule for each tile, and the rules that explain each tile."""

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import BadValueError
from .._shared.seeds import Rng
from ._glider import glider
from ._patches import check_patch, count_tiles, from_tiles, to_tiles
from ._rule import Glider, Rule, as_rule
from ._tiling import MAX_CELLS, NEIGHBOUR_OFFSETS, tile_neighbours, update_tile


def _check_rules(rules: Sequence[Glider | Rule]) -> tuple[list[Rule], int]:
    checked = scalars.each("rules", rules, as_rule, 256)
    if len(levels := {rule.levels for rule in checked}) > 1:
        raise BadValueError("rules", f"must all have the same levels, not {sorted(levels)}")
    return checked, levels.pop()


def from_rule_map(
    choices: ArrayLike, rules: Sequence[Glider | Rule], patch: Shape = (3, 3), *, rng: Rng = None
) -> Grid:
    """A texture in which each tile follows the rule that a map names. This hides a shape.

    Parameters
    ----------
    choices : array_like, shape (down, across)
        For each tile, an index into `rules`.
    rules : sequence of str or Rule
        All of one number of levels. A glider's name means its even binary rule.
    patch : int or (rows, cols)
        The size of a tile.
    rng : None, int or numpy.random.Generator
        The seed of the cells that have an input outside the grid.

    Returns
    -------
    ndarray of uint8, shape (down * rows, across * cols)
        The texture, with states from 0 to one less than the rules' levels.

    Examples
    --------
    >>> star = pl.automata.MOTIFS["star"]
    >>> pl.textures.from_rule_map(star, ["wye", "box"], 8, rng=1).shape
    (88, 88)
    """
    rules, levels = _check_rules(rules)
    chosen = arrays.grid("choices", choices, len(rules))
    rows, cols = scalars.shape(patch, "patch")
    arrays.check_size("`choices` × `patch`", chosen.size * rows * cols)
    shape = (len(chosen) * rows, chosen.shape[1] * cols)
    cells = glider(shape, levels=levels, strength=0, rng=rng)
    _kernels.patchwork([rule._recurrence() for rule in rules], chosen, cells)
    return cells


def from_rule_switch(
    shape: Shape,
    rules: Sequence[Glider | Rule],
    switch: Callable[[int, int, int], int],
    patch: Shape = (3, 3),
    *,
    third: str = "left",
    rng: Rng = None,
) -> Grid:
    """A texture in which each tile's neighbours choose its rule: the paper's section 4.

    Parameters
    ----------
    shape : int or (rows, cols)
        The size of the texture in cells, which must make whole tiles.
    rules : sequence of str or Rule
        As in `from_rule_map`. No rule may need the tile to its right.
    switch : callable
        From the numbers of the top-left, top and third tiles to an index into `rules`. Tiles that
        lack one of those neighbours are random.
    patch : int or (rows, cols)
        The size of a tile.
    third : {"left", "top-right"}
        The third neighbour.
    rng : None, int or numpy.random.Generator
        The seed of the random tiles, and of any other cells that have an input outside the grid.

    Returns
    -------
    ndarray of uint8
        The texture, of the given `shape`, with states from 0 to one less than the rules' levels.

    Examples
    --------
    >>> def switch(corner, top, left):
    ...     return (top ^ left) & 1
    >>> pl.textures.from_rule_switch(30, ["box", "el"], switch, rng=1).shape
    (30, 30)
    """
    (rules, levels), shape = _check_rules(rules), scalars.shape(shape)
    patch, _ = check_patch(patch, levels)
    scalars.function("switch", switch)
    up, right = NEIGHBOUR_OFFSETS[scalars.choice("third", third, ("left", "top-right"))]
    for rule in rules:
        if "right" in tile_neighbours(rule, patch):
            raise BadValueError("rules", f"has {rule.glider}, which needs the tile to its right")
    down, across = count_tiles("shape", shape, patch)
    arrays.check_size("shape", shape[0] * shape[1], most=MAX_CELLS)
    noise = glider(shape, levels=levels, strength=0, rng=rng)
    tiles = to_tiles(noise, patch, levels=levels).tolist()
    for i, j in product(range(1, down), range(1, across - max(right, 0))):
        choice = switch(tiles[i - 1][j - 1], tiles[i - 1][j], tiles[i + up][j + right])
        choice = int(choice) if isinstance(choice, bool | np.bool_) else choice
        rule = rules[scalars.integer("the result of `switch`", choice, 0, len(rules) - 1)]
        update_tile(tiles, i, j, rule, patch)
    return from_tiles(tiles, patch, levels=levels)


def explain(
    grid: ArrayLike, rules: Sequence[Glider | Rule], patch: Shape = (3, 3)
) -> NDArray[np.bool_]:
    """Which rules hold throughout each tile.

    Several may. Cells with an input outside the grid are not held against a rule.

    Parameters
    ----------
    grid : array_like
        A texture of whole tiles, whose states are below the rules' levels.
    rules : sequence of str or Rule
        The rules to try, all of one number of levels. A glider's name means its even binary rule.
    patch : int or (rows, cols)
        The size of a tile.

    Returns
    -------
    ndarray of bool, shape (len(rules), down, across)
        True at [rule, tile row, tile column] if every cell of that tile obeys that rule.

    Examples
    --------
    >>> odd = pl.textures.glider(30, "box", constant=1, rng=1)
    >>> pl.textures.explain(odd, ["box", "oblong", "corner"]).all(axis=(1, 2)).tolist()
    [False, True, True]
    """
    rules, levels = _check_rules(rules)
    cells, patch = arrays.grid("grid", grid, levels), scalars.shape(patch, "patch")
    down, across = count_tiles("grid", cells.shape, patch)
    found = arrays.allocate("grid", (len(rules), down, across), np.bool_)
    for rule, tiles in zip(rules, found, strict=True):
        target, *inputs = rule._views(cells)
        terms = (
            v.astype(np.int32) * weight for v, weight in zip(inputs, rule.weights, strict=True)
        )
        obeys = np.ones(cells.shape, bool)
        obeys[rule._interior(cells.shape)] = (sum(terms) + rule.constant) % levels == target
        tiles[:] = obeys.reshape(down, patch[0], across, patch[1]).all(axis=(1, 3))
    return found
