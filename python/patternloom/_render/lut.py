"""Looking up a value for each cell, and enlarging it to a square."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .._shared import arrays
from .._shared.arrays import Grid, Picture

_T = TypeVar("_T", bound=np.generic)


def apply_lut(name: str, cells: Picture, values: NDArray[_T], scale: int = 1) -> NDArray[_T]:
    """``values[cells]``, with each cell of the last two axes as a square of side `scale`.

    A value is a number, or a row of up to four bytes. `name` is the argument that sets the size.
    """
    shape = (
        cells.shape if scale == 1 else (*cells.shape[:-2], *(n * scale for n in cells.shape[-2:]))
    )
    out = arrays.allocate(name, (*shape, *values.shape[1:]), values.dtype.type)
    rows = np.ascontiguousarray(cells).reshape(-1, cells.shape[-1])
    _kernels.paint(rows, _byte_rows(values, len(values)), scale, _byte_rows(out, len(rows) * scale))
    return out


def rescale_values(name: str, values: Picture, peak: int, to_peak: int) -> Picture:
    """Rescale values from ``0..peak`` to ``0..to_peak``, rounding to the nearest."""
    table = (np.arange(peak + 1, dtype=np.int64) * 2 * to_peak + peak) // (2 * peak)
    kind: type[np.unsignedinteger[Any]] = np.uint8 if to_peak < 256 else np.uint16
    return apply_lut(name, values, table.astype(kind))


def _byte_rows(array: NDArray[Any], rows: int) -> Grid:
    return np.ascontiguousarray(array).reshape(rows, -1).view(np.uint8)
