"""Any picture of a system, as a grid that is ready to save."""

import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import Argument, BadValueError
from .._shared.log import log
from .._shared.spellings import either_spelling
from . import _sampling
from ._division import Number, check_integral
from ._ring import Ring
from ._system import NumberSystem

VIEWS = ("limit", "region", "depth", "basins", "digit", "tiles")
#: The blank cells about a region.
_MARGIN = 8
#: More labels than a grid has states are taken modulo this prime, so that neighbours still differ.
_LABEL_MODULUS = 251
#: The pixels between neighbouring numbers of a ring whose cells are not squares.
_ZOOM = 4


@either_spelling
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
    a grid, with a warning if that changes what a state means. In a ring whose w is not i, each
    number is drawn in its true place, as a cell some four pixels wide.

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
    scalars.instance("system", system, NumberSystem)
    (rows, cols), show = scalars.shape(shape), scalars.choice("show", show, VIEWS)
    if level is not None and show in ("limit", "depth", "basins"):
        raise BadValueError("level", "does not apply to ", Argument("show", show))
    ring = system._divider.ring
    if any(check_integral("center", center, ring)) and show in ("limit", "region"):
        raise BadValueError("center", "does not apply to ", Argument("show", show))
    if show == "limit":
        return system.limit_set(shape, by_digit=len(system.digits) < 256)

    if show == "basins" and len(system.cycles()) == 1:
        log.info("The system has one cycle, so every number is in its basin, and has one colour.")
    level = default_level(system, shape, show) if level is None else level
    arguments = [] if level is None else [level]
    if show == "region":
        return np.pad(_unshear(system.region(*arguments), ring), _MARGIN)
    values: NDArray[Any]
    if ring.is_square:
        values = getattr(system, show)(shape, *arguments, center=center)
    else:
        window, places = _sampling.sampling(ring, (rows, cols), 1 / _ZOOM)
        values = getattr(system, show)(window, *arguments, center=center).take(places)

    if show == "depth" and values.max() > 255:
        warnings.warn(f"state 0 is a depth of {values.min()}", stacklevel=3)
        values -= values.min()
    if values.max() > 255:
        if show != "tiles":
            warnings.warn("there are more values than states, so the states repeat", stacklevel=3)
        values %= _LABEL_MODULUS
    return np.asarray(values, np.uint8)


def default_level(system: NumberSystem, shape: Shape, show: str) -> int | None:
    """The level that suits a picture of this size, or None for a view that has no level."""
    if show in ("limit", "depth", "basins"):
        return None
    # A region fills about a quarter of the picture, and a window shows some sixty tiles.
    cells = min(math.prod(scalars.shape(shape)), 1 << 24) / (4 if show == "region" else 60)
    if not (ring := system._divider.ring).is_square:
        cells /= _ZOOM**2 * ring.w.imag
    return max(int(math.log(cells) / math.log(len(system.digits))), 1)


def _unshear(cells: Grid, ring: Ring) -> Grid:
    """Resample a raster of parts to true geometry, and crop it to what is not 0."""
    if ring.is_square:
        return cells
    rows, cols = np.add(cells.shape, 2)
    sides = rows * ring.w.imag, cols + rows * abs(ring.w.real)
    window, places = _sampling.sampling(
        ring, (int(sides[0] * _ZOOM), int(sides[1] * _ZOOM)), 1 / _ZOOM
    )
    drawn = arrays.crop_or_pad(cells, window, arrays.centred_origin(window, cells.shape)).take(
        places
    )
    down, across = (np.flatnonzero(drawn.any(axis=axis)) for axis in (1, 0))
    return drawn[down[0] : down[-1] + 1, across[0] : across[-1] + 1]
