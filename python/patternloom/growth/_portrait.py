"""A photograph, drawn by how densely branches grow."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from .._imaging.resample import area_means
from .._shared import arrays, scalars
from .._shared.arrays import Floats, Picture
from .._shared.errors import BadValueError
from .._shared.records import Guide
from .._shared.seeds import Rng
from ._environment import build_environment
from ._grow import grow_in
from ._rules import Rules
from ._tree import Tree

#: The area of a portrait by default, and the distance between its roots, in steps.
_DEFAULT_AREA, _ROOT_SPACING = 150_000, 60
#: The width at which a branch is drawn where the picture is white, and where it is black.
_MIN_STROKE, _MAX_STROKE = 0.25, 0.85
#: A portrait's rules. The density limit is 1, so that a guide's factor is the limit itself.
_RULES = Rules(density_limit=1, branch_density_limit=1.2, apex_gap=1, base_gap=0.5)


def portrait(
    picture: ArrayLike, *, width: float | None = None, loops: bool = False, rng: Rng = None
) -> Tree:
    """Grow a likeness of a photograph, in branches that crowd where it is dark.

    Parameters
    ----------
    picture : array_like of int
        A grey picture of 8 or 16 bits. Its contrast is stretched, and its details strengthened.
    width : float, optional
        In steps, from 10 to 3,000; wider is finer. By default it is about 340 for an upright
        picture, which suits a pen of 0.3 mm on A4.
    loops, rng
        As in `grow`.

    Returns
    -------
    Tree
        A pattern from many roots, whose room is the picture.

    Examples
    --------
    >>> ramp = np.tile(np.arange(256, dtype=np.uint8), (100, 1))
    >>> x = pl.growth.portrait(ramp, width=80, rng=1).points[:, 0]
    >>> bool(np.mean(x < 40) > 0.6)
    True
    """
    values = arrays.picture("picture", picture, None)[0]
    if values.ndim != 2:
        raise BadValueError("picture", f"must be grey, but its shape is {values.shape}")
    aspect = len(values) / values.shape[1]
    width = scalars.real("width", default_width(values) if width is None else width, 10, 3000)
    cols, rows = round(width), max(round(width * aspect), 4)
    arrays.check_size("`picture` at this `width`", rows * cols, 1000, 1 << 23)
    pitch, darkness = width / cols, _darkness(area_means(values, (rows, cols)))

    across, up = (-(-side // _ROOT_SPACING) for side in (cols, rows))
    roots = (np.argwhere(np.ones((across, up))) + 0.5) * (cols / across, rows / up) * pitch
    headings = 137.5 * np.arange(len(roots)) % 360
    corners = np.array([(0, 0), (cols, 0), (cols, rows), (0, rows)]) * pitch
    env = build_environment(
        np.column_stack([roots, headings]).tolist(), corners, (), None, None, None, width, False
    )
    # These limits were measured to give a length of line that rises evenly with darkness.
    limits = 3.1 + darkness * (5 + darkness * (6 + 9 * darkness))
    env = env._replace(
        guide=Guide(np.ascontiguousarray(limits), (0, rows * pitch), pitch), area=env.area * 3
    )
    tree = grow_in(None, _RULES, env, loops, rng)
    col, row = np.minimum(tree.points / pitch, (cols - 1, rows - 1)).astype(int).T
    strokes = _MIN_STROKE + (_MAX_STROKE - _MIN_STROKE) * darkness[::-1][row, col]
    return replace(tree, _strokes=arrays.read_only_copy(strokes))


def default_width(picture: Picture) -> float:
    """The steps across a portrait of the usual area."""
    return min(
        max(round(math.sqrt(_DEFAULT_AREA / (len(picture) / picture.shape[1])), -1), 10), 3000.0
    )


def _darkness(tones: Floats) -> Floats:
    """Darkness from 0 to 1, after unsharp masking, since branches blur what they draw."""
    whole = np.rint(256 * tones).astype(np.int64)
    radius = max(whole.shape) // 25 + 1
    box_sums = np.pad(whole, radius, "edge")
    for _ in range(2):
        sums = np.cumsum(np.pad(box_sums, ((1, 0), (0, 0))), axis=0)
        box_sums = (sums[2 * radius + 1 :] - sums[: -2 * radius - 1]).T
    sharp = 2 * whole - box_sums // (2 * radius + 1) ** 2
    low, high = np.sort(sharp, axis=None)[[sharp.size // 25, -1 - sharp.size // 12]]
    darkness: Floats = np.clip((high - sharp) / max(high - low, 1), 0, 1)
    return darkness
