from functools import partial

import numba
import numpy as np

import patternloom as pl
from harness import Job, Row


@numba.njit
def binary_zigzag(out):
    for r in range(1, out.shape[0]):
        above, row, left = out[r - 1], out[r], out[r, 0]
        for c in range(out.shape[1] - 2):
            left ^= above[c + 1] ^ above[c + 2]
            row[c + 1] = left


@numba.njit
def ternary_zigzag(out):
    for r in range(1, out.shape[0]):
        above, row, left = out[r - 1], out[r], np.int64(out[r, 0])
        for c in range(out.shape[1] - 2):
            # The slow remainder is kept out of the chain from one cell to the next.
            left += np.int64(np.uint32(above[c + 1] + above[c + 2]) % np.uint32(3))
            left -= 3 if left >= 3 else 0
            row[c + 1] = left


def zigzag(levels, side):
    def loop():
        out, rng = np.empty((side, side), np.uint8), np.random.default_rng(1)
        out[0], out[:, 0], out[:, -1] = rng.integers(0, levels, (3, side))
        (binary_zigzag if levels == 2 else ternary_zigzag)(out)
        return out

    def same(_, theirs):
        return np.array_equal(
            pl.textures.glider(side, "zigzag", levels=levels, border=theirs), theirs
        )

    return Job(lambda: pl.textures.glider(side, "zigzag", levels=levels, rng=1), loop, same)


ROWS = [
    Row("glider", "binary Zigzag, 4096²", "Numba loop", 6, 15, 4096, partial(zigzag, 2)),
    Row("ternary", "ternary Zigzag, 4096²", "Numba loop", 10, 40, 4096, partial(zigzag, 3)),
]
