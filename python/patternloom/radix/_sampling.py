"""Sampling in true geometry, since rasters of parts are sheared and stretched unless w is i."""

from typing import NamedTuple

import numpy as np

from .._shared import arrays
from .._shared.sorting import Indices
from ._ring import Ring


class Sampling(NamedTuple):
    """A window of numbers, and the place in it of the number nearest to each pixel."""

    shape: tuple[int, int]
    places: Indices


def sampling(ring: Ring, shape: tuple[int, int], pitch: float) -> Sampling:
    """Sample the nearest numbers at pixels `pitch` apart, centred on the window's middle."""
    (rows, cols), w = shape, ring.w
    arrays.check_size("shape", rows * cols, 40)
    across = (np.arange(cols) - cols // 2) * pitch
    up = (rows // 2 - np.arange(rows)[:, None]) * pitch
    # The nearest number is in the row of numbers below, or in that above.
    ys = np.floor(up / w.imag) + np.array([[[0]], [[1]]])
    xs = np.floor(across - ys * w.real + 0.5)
    gaps = (xs + ys * w.real - across) ** 2 + (ys * w.imag - up) ** 2
    x, y = (np.where(gaps[1] < gaps[0], part[1], part[0]).astype(np.int64) for part in (xs, ys))
    right, top = int(abs(x).max()), int(abs(y).max())
    return Sampling((2 * top + 1, 2 * right + 1), (top - y) * (2 * right + 1) + right + x)


def picture_sampling(ring: Ring, shape: tuple[int, int]) -> Sampling:
    """A sampling whose pixels are far enough apart for each to have a number of its own."""
    return sampling(
        ring, shape, 1.001 * (abs(ring.w) ** 2 / ring.w.imag if ring.a else ring.w.imag)
    )
