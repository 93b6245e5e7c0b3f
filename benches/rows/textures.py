from functools import partial

import numba
import numpy as np

import patternloom as pl
from harness import Job, Row, noise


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


def maxent(side):
    def cumulative_xor():
        rng = np.random.default_rng(1)
        odd = rng.random((side, side), np.float32) < 0.2
        odd[0], odd[:, 0] = rng.integers(0, 2, (2, side))
        return np.bitwise_xor.accumulate(np.bitwise_xor.accumulate(odd.view(np.uint8), 0), 1)

    def same(*results):
        return np.allclose([by_bincount(result) for result in results], [0] * 9 + [0.6], atol=0.005)

    return Job(lambda: pl.textures.maxent(side, alpha=0.6, rng=1), cumulative_xor, same)


def by_bincount(grid):
    pairs = grid[:, :-1] + 2 * grid[:, 1:]
    counts = np.bincount((pairs[:-1] + 4 * pairs[1:]).ravel(), minlength=16)
    cells = (1, 3, 5, 9, 6, 14, 13, 7, 11, 15)
    signs = [[(-1) ** (some & ~block).bit_count() for block in range(16)] for some in cells]
    return signs @ counts / counts.sum()


def statistics(side):
    grid = noise(side, 2)
    # We count the last row and column too, where a product has room there.
    same = partial(np.allclose, atol=1e-4)
    return Job(lambda: pl.textures.statistics(grid), lambda: by_bincount(grid), same, grid)


ROWS = [
    Row("glider", "binary Zigzag, 4096²", "Numba loop", 6, 15, 4096, partial(zigzag, 2)),
    Row("ternary", "ternary Zigzag, 4096²", "Numba loop", 10, 40, 4096, partial(zigzag, 3)),
    Row("maxent", "alpha = 0.6, 4096²", "NumPy cumulative XOR", 50, 200, 4096, maxent),
    Row("statistics", "ten coordinates, 4096²", "NumPy bincount", 30, 80, 4096, statistics),
]
