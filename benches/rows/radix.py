import numba
import numpy as np

import patternloom as pl
from harness import Job, Row


@numba.njit(parallel=True)
def twindragon_depth(side):
    out = np.empty((side, side), np.uint16)
    for r in numba.prange(side):
        for c in range(side):
            x, y, depth = c - side // 2, side // 2 - np.int64(r), 0
            while x != 0 or y != 0:
                x -= (x + y) & 1
                x, y, depth = (y - x) >> 1, (-x - y) >> 1, depth + 1
            out[r, c] = depth
    return out


def radix(side):
    return Job(lambda: pl.radix.NumberSystem("-1+i").depth(side), lambda: twindragon_depth(side))


def poster(side):
    return Job(lambda: pl.radix.draw_smooth(pl.radix.PRESETS["twindragon"], side))


ROWS = [
    Row("poster", "The twindragon by coverage, 2048²", None, None, None, 2048, poster),
    Row("radix", "Depth in base −1+i", "Numba for each pixel, threaded", 20, 100, 4096, radix),
]
