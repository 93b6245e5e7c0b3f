"""Live cells on the plane, as tiles or as a quadtree, and the choice between the two engines."""

import time
from contextlib import suppress
from typing import TypeAlias

from .._shared.arrays import Grid
from .._shared.errors import TooLargeError
from .._shared.records import Quadtree, Tiles
from . import _quadtree, _quadtree_move, _tiles
from ._plane import move_tiles
from ._rules.rule import Rule
from ._tiles import Box

Live: TypeAlias = Tiles | Quadtree

#: The most steps, and the highest level of a root. Both leave room under the kernel's 1,024.
MAX_STEPS, MAX_LEVEL = 10**300, 1010
#: A result of more tiles than this is kept as a tree.
_MAX_EXPANDED = 1 << 16
#: A run of up to so many steps is left to the tiles.
_SHORT_RUN = 1 << 14
#: The tiles run in stages that double. With only so many stages' steps left, they finish the run.
_FIRST_STAGE, _LAST_STAGE, _STAGES_LEFT = 1 << 6, 1 << 28, 16
#: About how many squares HashLife advances in a second.
_SQUARES_A_SECOND = 2e6


def advance(live: Live, rule: Rule, steps: int) -> Live:
    """Advance by whichever engine proves the quicker. The clock never affects the cells.

    Tiles win on fresh soup, and HashLife once a pattern is regular. So after each stage on the
    tiles, HashLife tries the whole of the rest. It may take twice as long as the stage did, or some
    milliseconds, but no more than a quarter of what the tiles would still need.
    """
    stage = _FIRST_STAGE
    while isinstance(live, Tiles) and stage <= _LAST_STAGE:
        began = time.perf_counter()
        try:
            if steps <= max(_STAGES_LEFT * stage, _SHORT_RUN):
                return _tiles.advance(live, rule, steps)
            live, steps = _tiles.advance(live, rule, stage), steps - stage
        except TooLargeError:
            break
        taken = time.perf_counter() - began
        trial = min(max(2 * taken, min(stage, 500) * 1e-4), taken * (steps / stage) / 4)
        with suppress(TooLargeError):
            squares = int(trial * _SQUARES_A_SECOND)
            if later := _quadtree.advance(as_tree(live), rule, steps, squares):
                return expand_if_small(later)
        stage *= 2
    later = _quadtree.advance(as_tree(live), rule, steps)
    assert later is not None
    return expand_if_small(later)


def as_tree(live: Live) -> Quadtree:
    """The cells as a tree."""
    return _quadtree.from_tiles(live) if isinstance(live, Tiles) else live


def expand_if_small(tree: Quadtree) -> Live:
    """The cells as tiles, if they are few and within reach."""
    if _quadtree.tile_count(tree) <= _MAX_EXPANDED:
        with suppress(TooLargeError):
            return _quadtree.to_tiles(tree, bounding_box(tree) or (0, 0, 1, 1))
    return tree


def move(live: Live, box: Box, down: int, across: int) -> Live:
    """The cells in a box, moved by some rows and columns."""
    moved = box[0] + down, box[1] + across, *box[2:]
    if isinstance(live, Tiles) and _tiles.is_within_reach(moved):
        return move_tiles(live, down, across)
    return expand_if_small(_quadtree_move.move(as_tree(live), box, down, across))


def key(live: Live) -> tuple[bytes, ...]:
    """What is equal just for equal cells, however they are held."""
    box = bounding_box(live) or (0, 0, 1, 1)
    if _tiles.is_within_reach(box) and tile_count(live) <= _tiles.MAX_TILES:
        tiles = live if isinstance(live, Tiles) else _quadtree.to_tiles(live, box)
        return tuple(part.tobytes() for part in tiles)
    leaves, levels = _quadtree_move.move(as_tree(live), box, 0, 0)
    return tuple(table.tobytes() for table in (leaves, *levels))


def population(live: Live) -> int:
    """How many cells are alive."""
    return _tiles.population(live) if isinstance(live, Tiles) else _quadtree.population(live)


def tile_count(live: Live) -> int:
    """How many tiles are not blank."""
    return len(live.rows) if isinstance(live, Tiles) else _quadtree.tile_count(live)


def bounding_box(live: Live) -> Box | None:
    """The top, left, rows and columns of the least box about the cells, if there are any."""
    return _tiles.bounding_box(live) if isinstance(live, Tiles) else _quadtree.bounding_box(live)


def to_grid(name: str, live: Live, window: Box) -> Grid:
    """The cells in a window, whose size the argument `name` decided."""
    if isinstance(live, Tiles):
        return _tiles.to_grid(name, live, window)
    return _quadtree.to_grid(name, live, window)


def downsample(out: Grid, live: Live, box: Box, side: int, seen: int) -> None:
    """Mark in `out` each square of `side` that has life in its first `seen` rows and columns."""
    if isinstance(live, Tiles) and _tiles.is_within_reach(box):
        _tiles.downsample(out, live, box[:2], side, seen)
    else:
        _quadtree.downsample(out, as_tree(live), box, side, seen)
