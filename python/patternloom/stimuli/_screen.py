"""Textures as they are shown."""

import warnings
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _scalars
from .._arrays import Floats, Grid, Picture
from .._errors import Argument, BadValueError
from .._painting import painted

PLACES = ("top", "bottom", "left", "right")
#: The share by which rounding may change a contrast.
_CONTRAST_TOLERANCE = 0.05

_T = TypeVar("_T", bound=np.generic)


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
    ground, target : array_like, shape (rows, cols) or (count, rows, cols)
        The texture behind and the one to put in it: grids or batches of one shape.
    where : {"top", "bottom", "left", "right"} or array_like
        The side of a strip, or a grid that is 1 where the target shows.
    width, inset : int, optional
        The strip's width and its distance from the edge, in cells. They default to a quarter and
        an eighth of the grid: 16 and 8 of the usual 64.

    Returns
    -------
    ndarray of uint8
        The states of `target` in the strip or mask and those of `ground` elsewhere, in their shape.

    Examples
    --------
    >>> pl.stimuli.embed(np.zeros((1, 8), int), np.ones((1, 8), int), "right").tolist()
    [[0, 0, 0, 0, 0, 1, 1, 0]]
    """
    behind = _arrays.grid("ground", ground, ranks=(2, 3))
    before, shape = _arrays.grid("target", target, ranks=(2, 3)), behind.shape[-2:]
    if before.shape != behind.shape:
        raise BadValueError(
            "target",
            "must have the shape of ",
            Argument("ground"),
            f", {behind.shape}, not {before.shape}",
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
        raise BadValueError("`width` and `inset`", "are for a strip, but where is a mask")
    elif (mask := _arrays.grid("where", where, 2)).shape != shape:
        raise BadValueError("where", f"must have the shape {shape}, not {mask.shape}")
    # Where the mask is 1 its negative is all ones, which lets the difference through.
    embedded: Grid = before ^ behind
    embedded &= -mask
    embedded ^= behind
    return embedded


def _states(grid: ArrayLike, levels: int | None) -> tuple[Grid, int]:
    """The arguments `grid` and `levels`."""
    cells = _arrays.grid("grid", grid, ranks=(2, 3))
    if cells.ndim == 3 and cells.shape[2] in (3, 4) and cells.shape[1] > 4:
        raise BadValueError(
            "grid", f"must be grey, but its shape {cells.shape} is that of a colour picture"
        )
    levels = max(int(cells.max()) + 1, 2) if levels is None else levels
    levels = _scalars.integer("levels", levels, 2, 256)
    _arrays.require_below("grid", cells, levels, ["; ", Argument("levels"), f" is {levels}"])
    return cells, levels


def _luminance(levels: int, contrast: float, mean: float) -> Floats:
    """Of each state, from 0 to 1."""
    mean, contrast = _scalars.real("mean", mean, 0, 1), _scalars.real("contrast", contrast, 0, 1)
    if mean * (1 + contrast) > 1 + 1e-12:
        limit = f"must be at most {1 / mean - 1:.4g} when "
        raise BadValueError("contrast", limit, Argument("mean"), f" is {mean:g}")
    luminance: Floats = np.minimum(mean * (1 + contrast * np.linspace(-1, 1, levels)), 1)
    return luminance


def greys(
    levels: int, contrast: float, mean: float, bits: int
) -> tuple[Picture, BadValueError | None]:
    """The grey of each state, and a complaint if they do not have the contrast that was asked."""
    bits = _scalars.integer("bits", bits, 1, 16)
    kind: type[Any] = np.uint16 if bits > 8 else np.uint8
    table = np.floor(_luminance(levels, contrast, mean) * ((1 << bits) - 1) + 0.5).astype(kind)
    dark, light = int(table[0]), int(table[-1])
    achieved = (light - dark) / max(light + dark, 1)
    if abs(achieved - contrast) <= _CONTRAST_TOLERANCE * achieved:
        return table, None
    problem = f"is {achieved:.2g} once it is rounded to {bits} bits; see "
    return table, BadValueError("contrast", problem, Argument("bits"), " and ", Argument("mean"))


def shown(cells: Grid, values: NDArray[_T], scale: int) -> NDArray[_T]:
    """Each cell as a square of the value for its state."""
    return painted("`grid` × `scale`", cells, values, _scalars.integer("scale", scale, 1))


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
    grid : array_like, shape (rows, cols) or (count, rows, cols)
        States, which are spread evenly from the darkest to the lightest.
    levels : int, optional
        The number of states, from 2 to 256; by default, up to the highest that is present.
    scale : int
        The pixels along the side of one check.
    contrast : float
        Michelson contrast, from 0 to 1. ``mean * (1 + contrast)`` must be at most 1.
    mean : float
        The middle level, from 0 (black) to 1 (white).
    bits : int
        The depth of the picture, from 1 to 16.

    Returns
    -------
    ndarray of uint8 or uint16, shape (..., rows * scale, cols * scale)
        Grey levels from 0 to ``2**bits - 1``. They are uint16 if `bits` is over 8.

    Warns
    -----
    UserWarning
        If rounding to `bits` changes the contrast by over 5%.

    Examples
    --------
    >>> pl.stimuli.render([[0, 1, 2]], contrast=0.5).tolist()
    [[64, 128, 191]]
    """
    cells, levels = _states(grid, levels)
    table, rounding = greys(levels, contrast, mean, bits)
    picture = shown(cells, table, scale)
    if rounding:
        warnings.warn(str(rounding), stacklevel=2)
    return picture


def for_psychopy(
    grid: ArrayLike,
    *,
    levels: int | None = None,
    scale: int = 1,
    contrast: float = 1.0,
    mean: float = 0.5,
) -> Floats:
    """The array for PsychoPy's ``ImageStim``.

    Parameters
    ----------
    grid : array_like, shape (rows, cols) or (count, rows, cols)
        States, which are spread evenly from the darkest to the lightest.
    levels : int, optional
        As in `render`. For a grey picture, give 256.
    scale, contrast, mean
        As in `render`.

    Returns
    -------
    ndarray of float64, shape (..., rows * scale, cols * scale)
        Values from -1 (black) to 1 (white), with row 0 at the bottom.

    Examples
    --------
    >>> pl.stimuli.for_psychopy([[0], [1]]).tolist()
    [[1.0], [-1.0]]
    """
    cells, levels = _states(grid, levels)
    return shown(cells[..., ::-1, :], 2 * _luminance(levels, contrast, mean) - 1, scale)
