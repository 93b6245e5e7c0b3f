"""Textures as they are shown."""

import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._render.lut import apply_lut
from .._shared import arrays, scalars, seeds
from .._shared.arrays import Floats, Grid
from .._shared.errors import Argument, BadValueError
from .._shared.seeds import Rng
from ._display import Display
from ._luminance import GreyTable, grey_table

SIDES = ("top", "bottom", "left", "right")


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
    back = arrays.grid("ground", ground, ranks=(2, 3))
    front, shape = arrays.grid("target", target, ranks=(2, 3)), back.shape[-2:]
    if front.shape != back.shape:
        raise BadValueError(
            "target",
            "must have the shape of ",
            Argument("ground"),
            f", {back.shape}, not {front.shape}",
        )
    if isinstance(where, str):
        is_upright = scalars.choice("where", where, SIDES) in ("left", "right")
        side = shape[is_upright]
        width = scalars.integer("width", max(side // 4, 1) if width is None else width, 1, side)
        inset = scalars.integer("inset", side // 8 if inset is None else inset, 0, side - width)
        start = inset if where in ("top", "left") else side - inset - width
        mask = np.zeros(shape, np.uint8)
        (mask.T if is_upright else mask)[start : start + width] = 1
    elif width is not None or inset is not None:
        raise BadValueError("`width` and `inset`", "are for a strip, but where is a mask")
    elif (mask := arrays.grid("where", where, 2)).shape != shape:
        raise BadValueError("where", f"must have the shape {shape}, not {mask.shape}")
    # Where the mask is 1 its negative is all ones, which lets the difference through.
    embedded: Grid = front ^ back
    embedded &= -mask
    embedded ^= back
    return embedded


def _check_grid(grid: ArrayLike, levels: int | None) -> tuple[Grid, int]:
    """Check the arguments `grid` and `levels`."""
    cells = arrays.grid("grid", grid, ranks=(2, 3))
    if cells.ndim == 3 and cells.shape[2] in (3, 4) and cells.shape[1] > 4:
        raise BadValueError(
            "grid", f"must be grey, but its shape {cells.shape} is that of a colour picture"
        )
    levels = max(int(cells.max()) + 1, 2) if levels is None else levels
    levels = scalars.integer("levels", levels, 2, 256)
    arrays.require_below("grid", cells, levels, ["; ", Argument("levels"), f" is {levels}"])
    return cells, levels


def render(
    grid: ArrayLike,
    *,
    levels: int | None = None,
    scale: int = 1,
    contrast: float = 1.0,
    mean: float = 0.5,
    bits: int = 8,
    display: Display | None = None,
    dither: bool = False,
    floats: bool = False,
    rng: Rng = None,
) -> NDArray[Any]:
    """A grid or batch as a grey picture. A contrast so low that states would merge is refused.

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
        The middle luminance, as a share of white's.
    bits : int
        The depth of the picture, from 1 to 16.
    display : Display, optional
        The screen, whose gamma or measured luminances are inverted. Without it, values are linear.
    dither : bool
        Give each pixel one of the two nearest greys at random, so that the mean luminance is exact.
    floats : bool
        Give float32 values from 0 to 1, which are not rounded to `bits`.
    rng : None, int or numpy.random.Generator
        The seed of the dither.

    Returns
    -------
    ndarray of uint8, uint16 or float32, shape (..., rows * scale, cols * scale)
        Grey levels from 0 to ``2**bits - 1``. They are uint16 if `bits` is over 8.

    Warns
    -----
    UserWarning
        If rounding, or the display's black, changes the contrast by over 5%.

    Examples
    --------
    >>> pl.stimuli.render([[0, 1, 2]], contrast=0.5).tolist()
    [[64, 128, 191]]
    >>> pl.stimuli.render([[0, 1, 2]], contrast=0.5, display=pl.stimuli.Display(gamma=2.2)).tolist()
    [[136, 186, 224]]
    """
    cells, levels = _check_grid(grid, levels)
    scale, bits = scalars.integer("scale", scale, 1), scalars.integer("bits", bits, 1, 16)
    floats = scalars.flag("floats", floats)
    table = _warn(grey_table(levels, contrast, mean, None if floats else bits, display, dither))
    if floats:
        table = table._replace(values=table.values.astype(np.float32))
    key = (0, 0) if rng is None and not dither else seeds.key(rng)
    picture: NDArray[Any] = table.render("`grid` × `scale`", cells, scale, key)
    return picture


def _warn(table: GreyTable) -> GreyTable:
    if table.warning:
        warnings.warn(str(table.warning), stacklevel=3)
    return table


class Achieved(NamedTuple):
    """The contrast, mean luminance and size that a picture has for the observer.

    Attributes
    ----------
    contrast : float
        Michelson's, between the darkest state and the lightest.
    mean : float
        The luminance midway between those, as a share of white's.
    check_degrees : float
        The side of a check in the middle.
    degrees : (float, float)
        The height and the width of the whole.
    """

    contrast: float
    mean: float
    check_degrees: float
    degrees: tuple[float, float]


def achieved(
    grid: ArrayLike,
    *,
    levels: int | None = None,
    scale: int = 1,
    contrast: float = 1.0,
    mean: float = 0.5,
    bits: int = 8,
    display: Display | None = None,
    dither: bool = False,
    floats: bool = False,
) -> Achieved:
    """The contrast and the size that `render` achieves, with whole greys and whole pixels.

    Parameters
    ----------
    grid, levels, scale, contrast, mean, bits, display, dither, floats
        As in `render`.

    Returns
    -------
    Achieved
        The figures to report for an experiment.

    Examples
    --------
    >>> screen = pl.stimuli.Display(gamma=2.2)
    >>> seen = pl.stimuli.achieved([[0, 1]], scale=8, contrast=0.1, display=screen)
    >>> round(seen.contrast, 3), round(60 * seen.check_degrees, 1)
    (0.101, 13.3)
    """
    cells, levels = _check_grid(grid, levels)
    scale, bits = scalars.integer("scale", scale, 1, 2**40), scalars.integer("bits", bits, 1, 16)
    depth = None if scalars.flag("floats", floats) else bits
    table, screen = grey_table(levels, contrast, mean, depth, display, dither), display or Display()
    height, width = (screen.to_degrees(side * scale) for side in cells.shape[-2:])
    middle = float(table.light[0] + table.light[-1]) / 2
    return Achieved(table.contrast, middle, screen.to_degrees(scale), (height, width))


def for_psychopy(
    grid: ArrayLike,
    *,
    levels: int | None = None,
    scale: int = 1,
    contrast: float = 1.0,
    mean: float = 0.5,
    display: Display | None = None,
) -> Floats:
    """The array for PsychoPy's ``ImageStim``.

    Parameters
    ----------
    grid : array_like, shape (rows, cols) or (count, rows, cols)
        States, which are spread evenly from the darkest to the lightest.
    levels : int, optional
        As in `render`. For a grey picture, give 256.
    scale, contrast, mean, display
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
    cells, levels = _check_grid(grid, levels)
    values = 2 * _warn(grey_table(levels, contrast, mean, None, display, False)).values - 1
    scale = scalars.integer("scale", scale, 1)
    return apply_lut("`grid` × `scale`", cells[..., ::-1, :], values, scale)
