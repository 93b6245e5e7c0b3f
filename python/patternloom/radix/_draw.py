"""Any picture of a system, as a grid that is ready to save."""

import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _scalars
from .._arrays import Grid, Shape
from .._choices import chosen
from .._errors import Argument, BadValueError
from ._gaussian import Number, gaussian
from ._system import NumberSystem

VIEWS = ("limit", "region", "depth", "basins", "digit", "tiles")
#: The cells about a region.
_MARGIN = 8
#: More labels than a grid has states are taken modulo this prime, so that neighbours still differ.
_COLOURS = 251


def draw(
    system: NumberSystem,
    shape: Shape = (600, 800),
    *,
    show: str = "limit",
    level: int | None = None,
    center: Number = 0,
) -> Grid:
    """A picture of a system's fractal, as a grid for `save`.

    The methods of `NumberSystem` give the exact values. Here they are fitted into the 256 states of
    a grid, with a warning if that changes what a state means.

    Parameters
    ----------
    system : NumberSystem
        The system to draw.
    shape : int or (rows, cols)
        The size of the grid. A region is as large as its level makes it, which by default is near
        to this.
    show : {"limit", "region", "depth", "basins", "digit", "tiles"}
        The limit set, in a colour for each first digit; the numbers of `level` digits; or a window
        that is coloured by the method of that name.
    level : int, optional
        For ``"region"``, ``"digit"`` and ``"tiles"``. The default suits the size.
    center : number
        The number in the middle of a window.

    Returns
    -------
    ndarray of uint8
        The states. The palettes ``"sea"`` and ``"tiles"`` suit them.

    Examples
    --------
    >>> pl.save("tile.png", pl.radix.draw(pl.radix.PRESETS["snowflake"]), palette="sea")
    """
    _scalars.instance("system", system, NumberSystem)
    (rows, cols), show = _scalars.shape(shape), _scalars.choice("show", show, VIEWS)
    if level is not None and show in ("limit", "depth", "basins"):
        raise BadValueError("level", "does not apply to ", Argument("show", show))
    if gaussian("center", center) and show in ("limit", "region"):
        raise BadValueError("center", "does not apply to ", Argument("show", show))
    if show == "limit":
        return system.limit_set(shape, by_digit=len(system.digits) < 256)

    values: NDArray[Any]
    if show in ("depth", "basins"):
        values = getattr(system, show)(shape, center=center)
    else:
        # A region fills about a quarter of the picture, and a window shows some sixty tiles.
        cells = min(rows * cols, 1 << 24) / (4 if show == "region" else 60)
        level = chosen("level", level, max(int(math.log(cells) / math.log(len(system.digits))), 1))
        if show == "region":
            return np.pad(system.region(level), _MARGIN)
        values = getattr(system, show)(shape, level, center=center)

    if show == "depth" and values.max() > 255:
        warnings.warn(f"state 0 is a depth of {values.min()}", stacklevel=2)
        values -= values.min()
    if values.max() > 255:
        if show != "tiles":
            warnings.warn("there are more values than states, so the states repeat", stacklevel=2)
        values %= _COLOURS
    return np.asarray(values, np.uint8)
