"""Textures as they are shown."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _scalars
from .._arrays import Floats, Grid, Picture

PLACES = ("top", "bottom", "left", "right")


def embed(
    ground: ArrayLike,
    target: ArrayLike,
    where: str | ArrayLike,
    *,
    width: int | None = None,
    inset: int | None = None,
) -> Grid:
    """One texture with a strip or mask of another in it.

    Parameters
    ----------
    ground, target : array_like
        Grids or batches of one shape.
    where : {"top", "bottom", "left", "right"} or array_like
        The side of a strip, or a grid that is 1 where the target shows.
    width, inset : int, optional
        The strip's width and its distance from the edge, in cells. They default to a quarter and
        an eighth of the grid: 16 and 8 of the usual 64.

    Examples
    --------
    >>> pl.stimuli.embed(np.zeros((1, 8), int), np.ones((1, 8), int), "right").tolist()
    [[0, 0, 0, 0, 0, 1, 1, 0]]
    """
    behind = _arrays.grid("ground", ground, ranks=(2, 3))
    before, shape = _arrays.grid("target", target, ranks=(2, 3)), behind.shape[-2:]
    if before.shape != behind.shape:
        raise ValueError(
            f"target must have the shape of ground, {behind.shape}, not {before.shape}"
        )
    if isinstance(where, str):
        is_upright = _scalars.choice("where", where, PLACES) in ("left", "right")
        side = shape[is_upright]
        width = _scalars.integer("width", max(side // 4, 1) if width is None else width, 1, side)
        inset = _scalars.integer("inset", side // 8 if inset is None else inset, 0, side - width)
        start = inset if where in ("top", "left") else side - inset - width
        mask = np.zeros(shape, np.uint8)
        (mask.T if is_upright else mask)[start : start + width] = 1
    elif width is not None or inset is not None:
        raise ValueError("width and inset are for a strip, but where is a mask")
    elif (mask := _arrays.grid("where", where, 2)).shape != shape:
        raise ValueError(f"where must have the shape {shape}, not {mask.shape}")
    return np.where(mask, before, behind)


def _checks(
    grid: ArrayLike, levels: int | None, scale: int, contrast: float, mean: float
) -> tuple[Grid, Floats]:
    """The enlarged states, and the luminance of each from 0 to 1."""
    cells = _arrays.grid("grid", grid, ranks=(2, 3))
    if cells.ndim == 3 and cells.shape[2] in (3, 4) and cells.shape[1] > 4:
        raise ValueError(
            f"grid must be grey, but its shape {cells.shape} is that of a colour picture"
        )
    levels = max(int(cells.max()) + 1, 2) if levels is None else levels
    levels = _scalars.integer("levels", levels, 2, 256)
    _arrays.require_below("grid", cells, levels, f"; levels is {levels}")
    scale, mean = _scalars.integer("scale", scale, 1), _scalars.real("mean", mean, 0, 1)
    contrast = _scalars.real("contrast", contrast, 0, 1)
    if mean * (1 + contrast) > 1 + 1e-12:
        raise ValueError(f"contrast must be at most {1 / mean - 1:.4g} when mean is {mean:g}")
    _arrays.afford("grid × scale", cells.size * scale * scale, 10)
    luminance = np.minimum(mean * (1 + contrast * np.linspace(-1, 1, levels)), 1)
    return cells.repeat(scale, -1).repeat(scale, -2), luminance


def render(
    grid: ArrayLike,
    *,
    levels: int | None = None,
    scale: int = 1,
    contrast: float = 1.0,
    mean: float = 0.5,
    bits: int = 8,
) -> Picture:
    """A grid or batch as a grey picture. Values are linear: correct the screen's gamma yourself.

    Parameters
    ----------
    grid : array_like
        States, which are spread evenly from the darkest to the lightest.
    levels : int, optional
        The number of states; by default, up to the highest that is present.
    scale : int
        The pixels along the side of one check.
    contrast : float
        Michelson contrast, from 0 to 1.
    mean : float
        The middle level, from 0 (black) to 1 (white).
    bits : int
        The depth of the picture.

    Examples
    --------
    >>> pl.stimuli.render([[0, 1, 2]], contrast=0.5).tolist()
    [[64, 128, 191]]
    """
    bits = _scalars.integer("bits", bits, 1, 16)
    checks, luminance = _checks(grid, levels, scale, contrast, mean)
    kind: type[Any] = _arrays.container(checks.dtype, bits)
    table: Picture = np.floor(luminance * ((1 << bits) - 1) + 0.5).astype(kind)
    return table[checks]


def for_psychopy(
    grid: ArrayLike,
    *,
    levels: int | None = None,
    scale: int = 1,
    contrast: float = 1.0,
    mean: float = 0.5,
) -> Floats:
    """The array for PsychoPy's ``ImageStim``: from -1 to 1, with row 0 at the bottom.

    The arguments are those of `render`. For a grey picture, give ``levels=256``.

    Examples
    --------
    >>> pl.stimuli.for_psychopy([[0], [1]]).tolist()
    [[1.0], [-1.0]]
    """
    checks, luminance = _checks(grid, levels, scale, contrast, mean)
    return np.ascontiguousarray((2 * luminance - 1)[checks[..., ::-1, :]])
