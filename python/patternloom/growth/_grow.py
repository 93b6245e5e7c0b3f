"""Growing a pattern."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _kernels
from .._shared import arrays, scalars, seeds
from .._shared.errors import BadValueError
from .._shared.records import FanRecord, NodeArrays, Plan
from .._shared.seeds import Rng
from ._environment import Environment, build_environment, unreached
from ._links import find_links
from ._presets import PRESETS
from ._rules import MAX_NODES, Rules
from ._tree import Tree

#: More nodes than fit in a unit of area, for each unit of the density limit.
_MAX_PACKING = 8


class StalledWarning(UserWarning):
    """Growth stopped for want of room, short of the requested size or of filling its bounds."""


def grow(
    nodes: int | None,
    *,
    rules: Rules | str | None = None,
    roots: ArrayLike | None = None,
    outline: ArrayLike | None = None,
    obstacles: Sequence[ArrayLike] = (),
    mask: ArrayLike | None = None,
    spacing: ArrayLike | None = None,
    width: float | None = None,
    obstacle_mask: ArrayLike | None = None,
    loops: bool = False,
    framed: bool = False,
    rng: Rng = None,
) -> Tree:
    """Grow a branching pattern. No branch crosses another, or any wall.

    Lengths are in units of the longest step, and y is upward.

    Parameters
    ----------
    nodes : int or None
        How many nodes to grow, roots included. If growth ends sooner, a `StalledWarning` says so.
        None fills the outline, mask or spacing picture, and warns if part is out of reach.
    rules : Rules or str, optional
        The parameters, or a name in `PRESETS`.
    roots : array_like, optional
        Rows of (x, y) or (x, y, heading in degrees). The default is one root that heads upward,
        at the origin or else near the bottom of each separate part of the room.
    outline : array_like or str, optional
        The corners of a polygon to grow inside, or a name in `OUTLINES`.
    obstacles : sequence of array_like
        Polygons to grow around.
    mask : array_like, optional
        A grid that is 1 where growth may go.
    spacing : array_like, optional
        A grey picture: growth is dense where it is dark. With no outline or mask, growth stays on
        the picture.
    width : float, optional
        The width of `mask` and `spacing`, whose bottom left corner is the origin. An outline that
        is given by name is scaled to this width too, and one that is given by its corners is not.
        It is 100 by default, or `room_width` for a figure to avoid, and for a mask of several parts
        in which nothing else is placed.
    obstacle_mask : array_like, optional
        A grid that is 1 where growth may not go. It is centred on the room, and as large as fits.
        With no other room, growth fills the rest of this grid.
    loops : bool
        Join each tip to a branch ahead of it, as a leaf's veins close. The nodes stay the same.
    framed : bool
        Give the tree the room's edge as its `frame`, and join the tips near it to it.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    Tree
        The nodes in the order in which they grew, roots first.

    Examples
    --------
    >>> tree = pl.growth.grow(500, rng=1)
    >>> tree.points.shape, int(tree.parents[0])
    ((500, 2), -1)
    """
    if not isinstance(rules, Rules):
        rules = Rules() if rules is None else PRESETS[scalars.choice("rules", rules, PRESETS)]
    env = build_environment(roots, outline, obstacles, mask, obstacle_mask, spacing, width, framed)
    return grow_in(nodes, rules, env, loops, rng)


def grow_in(nodes: int | None, rules: Rules, env: Environment, loops: bool, rng: Rng) -> Tree:
    """Grow a tree in an environment that is already checked. The rest is as in `grow`."""
    stages, loops = rules._stages(), scalars.flag("loops", loops)
    starts, walls, guide, area, probes, *_ = env
    if nodes is not None:
        size = scalars.integer("nodes", nodes, len(starts), MAX_NODES)
        arrays.check_size("nodes", size, 200)
    elif math.isfinite(area):
        densest = max(stage.density_limit for stage in stages)
        size = int(min(_MAX_PACKING * densest * area + 1000 * len(starts), MAX_NODES))
        arrays.check_size("the room for growth", size // 10, 200)
    else:
        raise BadValueError(
            "nodes", "may be None only with an outline, mask or spacing picture to fill"
        )

    fan = (
        None if rules.fan is None else FanRecord(rules.fan.after, rules.fan.pairs, rules.fan.angle)
    )
    out = NodeArrays(
        arrays.allocate("nodes", (size, 2), np.float64),
        arrays.allocate("nodes", (size,), np.int64),
        arrays.allocate("nodes", (size,), np.int32),
        arrays.allocate("nodes", (size,), np.int32),
        arrays.allocate("nodes", (size,), np.uint8),
    )
    grown = _kernels.grow(Plan(stages, starts, walls, fan, guide), seeds.key(rng), out)
    if nodes is not None and grown < size:
        message = f"growth ended at {grown:,} of {size:,} nodes: no node has room to grow or branch"
        warnings.warn(message, StalledWarning, stacklevel=3)
    elif nodes is None and len(far := unreached(out.points[:grown], probes)) > len(probes) / 20:
        x, y = far[len(far) // 2]
        name = next(
            (name for name, preset in PRESETS.items() if preset.changes == rules.changes), ""
        )
        remedy = "make narrow parts wider, with a larger width, or give them roots"
        if rules.changes or rules.max_order is not None:
            remedy = (
                f"the rules of the preset {name!r} stop"
                if name and rules.changes
                else "these rules stop"
            )
            remedy += " branches in places, so try the plain rules, or else a larger width"
        missed = f"{len(far) / len(probes):.0%} of the room, such as ({x:.1f}, {y:.1f})"
        warnings.warn(f"growth did not reach {missed}: {remedy}", StalledWarning, stacklevel=3)
    columns: list[Any] = [array[:grown] for array in out]
    extras: dict[str, Any] = {"frame": env.frame, "_room": env.box}
    if loops or env.frame:
        found = find_links(columns[0], columns[1], walls, env.frame, loops=loops)
        extras["_linked"], extras["_targets"] = map(arrays.read_only_copy, found)
    return Tree._from_arrays(*columns, **extras)
