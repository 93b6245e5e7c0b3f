"""A glider texture made tile by tile, each from the numbers of its neighbours."""

import operator
from collections.abc import Mapping
from functools import lru_cache
from itertools import product

from numpy.typing import ArrayLike

from .._shared import arrays, scalars
from .._shared.arrays import Shape
from .._shared.errors import BadValueError, quote
from .._shared.seeds import Rng
from ._glider import glider_series
from ._patches import Numbers, check_patch, count_tiles, to_tiles
from ._rule import Glider, Rule, as_rule

#: The most cells in a texture that is made as tiles.
MAX_CELLS = 1 << 24
NEIGHBOUR_OFFSETS = {
    "top-left": (-1, -1),
    "top": (-1, 0),
    "top-right": (-1, 1),
    "left": (0, -1),
    "right": (0, 1),
}


def tile_neighbours(glider: Glider | Rule = "box", patch: Shape = (3, 3)) -> tuple[str, ...]:
    """The tiles, besides its own, in which a tile's cells have their inputs: the paper's Fig. 1.

    Parameters
    ----------
    glider : str, sequence of (row, col), or Rule
        A name in `GLIDERS`, the offsets of the inputs, or a rule, of which only the glider matters.
    patch : int or (rows, cols)
        The size of a tile, of at most 63 cells. The glider must not reach past the next tile.

    Returns
    -------
    tuple of str
        Those that are needed of ``"top-left"``, ``"top"``, ``"top-right"``, ``"left"`` and
        ``"right"``, in that order.

    Examples
    --------
    >>> pl.textures.tile_neighbours("zigzag")
    ('top', 'top-right', 'left', 'right')
    """
    (rows, cols), _ = check_patch(patch, 2)
    reached = {
        ((r + dr) // rows, (c + dc) // cols)
        for r, c, (dr, dc) in product(range(rows), range(cols), as_rule(glider).offsets)
    }
    if reached - {(0, 0), *NEIGHBOUR_OFFSETS.values()}:
        raise BadValueError("patch", f"is {(rows, cols)}, so the glider reaches past the next tile")
    return tuple(name for name, place in NEIGHBOUR_OFFSETS.items() if place in reached)


@lru_cache(maxsize=1 << 16)
def solve_tile(
    rule: Rule, patch: tuple[int, int], block: tuple[tuple[int, ...], ...], at: int
) -> int:
    """The number of tile `at` in the last row of a block of tiles, once it obeys the rule."""
    (rows, cols), levels = patch, rule.levels
    states = [
        [tile // levels ** (r * cols + c) % levels for tile in band for c in range(cols)]
        for band in block
        for r in range(rows)
    ]
    own = list(product(range(len(states) - rows, len(states)), range(at * cols, (at + 1) * cols)))
    for r, c in own:
        places = [(r + down, c + right) for down, right in rule.offsets]
        if all(row >= 0 and 0 <= col < len(states[0]) for row, col in places):
            terms = map(operator.mul, rule.weights, (states[row][col] for row, col in places))
            states[r][c] = (sum(terms) + rule.constant) % levels
    return int(sum(states[r][c] * levels**k for k, (r, c) in enumerate(own)))


def update_tile(tiles: list[list[int]], i: int, j: int, rule: Rule, patch: tuple[int, int]) -> None:
    """Make one tile of a texture obey a rule."""
    block = tuple(tuple(band[max(j - 1, 0) : j + 2]) for band in tiles[max(i - 1, 0) : i + 1])
    tiles[i][j] = solve_tile(rule, patch, block, min(j, 1))


def next_tile(glider: Glider | Rule, neighbours: Mapping[str, int], patch: Shape = (3, 3)) -> int:
    """A tile's number from those of its `tile_neighbours`: the paper's Φ.

    Parameters
    ----------
    glider : str, sequence of (row, col), or Rule
        The rule. A glider's name or offsets mean its even binary rule.
    neighbours : mapping of str to int
        The `patch_number` of each tile that `tile_neighbours` names, and of no other.
    patch : int or (rows, cols)
        The size of a tile.

    Returns
    -------
    int
        The `patch_number` of the tile that obeys the rule beside those neighbours.

    Examples
    --------
    >>> pl.textures.next_tile("box", {"top-left": 0, "top": 511, "left": 0})
    511
    """
    rule, needed = as_rule(glider), tile_neighbours(glider, patch)
    patch, total = check_patch(patch, rule.levels)
    if not isinstance(neighbours, Mapping) or set(neighbours) != set(needed):
        raise BadValueError(
            "neighbours", f"must map {', '.join(needed)} to numbers: {quote(neighbours)}"
        )
    tiles = [[0] * 3, [0] * 3]
    for name in needed:
        row, col = NEIGHBOUR_OFFSETS[name]
        tiles[1 + row][1 + col] = scalars.integer("neighbours", neighbours[name], 0, total - 1)
    update_tile(tiles, 1, 1, rule, patch)
    return tiles[1][1]


def tiling(
    shape: Shape,
    glider: Glider | Rule = "box",
    patch: Shape = (3, 3),
    *,
    border: ArrayLike | None = None,
    rng: Rng = None,
) -> Numbers:
    """The tile numbers of the texture that `glider` makes from the same arguments.

    Each tile follows from its neighbours by `next_tile`, as in the paper's construction.

    Parameters
    ----------
    shape : int or (rows, cols)
        The size of the texture in cells. It must make whole tiles, and at most ``2**24`` cells.
    glider : str, sequence of (row, col), or Rule
        The rule. A glider's name or offsets mean its even binary rule.
    patch : int or (rows, cols)
        The size of a tile.
    border, rng
        As in `glider`.

    Returns
    -------
    ndarray of int64, shape (down, across)
        The `patch_number` of each tile, from which `from_tiles` makes the texture.

    Examples
    --------
    >>> tiles = pl.textures.tiling(12, "cross", rng=1)
    >>> np.array_equal(pl.textures.from_tiles(tiles), pl.textures.glider(12, "cross", rng=1))
    True
    """
    rule, shape = as_rule(glider), scalars.shape(shape)
    patch, _ = check_patch(patch, rule.levels)
    tile_neighbours(rule, patch)  # It refuses a glider that reaches past the next tile.
    count_tiles("shape", shape, patch)
    arrays.check_size("shape", shape[0] * shape[1], most=MAX_CELLS)
    cells = glider_series(shape, rule, 1, border, rng).batch(None)
    return to_tiles(cells, patch, levels=rule.levels)
