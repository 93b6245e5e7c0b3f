from functools import partial
from itertools import pairwise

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


@numba.njit
def weighted_zigzag(out):
    # A table of remainders is quicker than a division, in the chain from one cell to the next.
    rests = (np.arange(17) % 5).astype(np.uint8)
    for r in range(1, out.shape[0]):
        above, row, left = out[r - 1], out[r], out[r, 0]
        for c in range(out.shape[1] - 2):
            left = rests[np.uint64(above[c + 1] + above[c + 2] + 2 * left)]
            row[c + 1] = left


def zigzag(solve, side, **rule):
    def loop():
        out, rng = np.empty((side, side), np.uint8), np.random.default_rng(1)
        out[0], out[:, 0], out[:, -1] = rng.integers(0, rule["levels"], (3, side))
        solve(out)
        return out

    def same(_, theirs):
        return np.array_equal(pl.textures.glider(side, "zigzag", **rule, border=theirs), theirs)

    return Job(lambda: pl.textures.glider(side, "zigzag", **rule, rng=1), loop, same)


def maxent(side):
    def cumulative_xor():
        rng = np.random.default_rng(1)
        odd = rng.random((side, side), np.float32) < 0.2
        odd[0], odd[:, 0] = rng.integers(0, 2, (2, side))
        for above, row in pairwise(odd):
            row ^= above
        return np.bitwise_xor.accumulate(odd.view(np.uint8), 1)

    def same(*results):
        return np.allclose([by_popcount(result) for result in results], [0] * 9 + [0.6], atol=0.005)

    return Job(lambda: pl.textures.maxent(side, alpha=0.6, rng=1), cumulative_xor, same)


def by_popcount(grid):
    left = np.packbits(grid, 1, "little").view(np.uint64)
    right = left >> np.uint64(1)
    right[:, :-1] |= left[:, 1:] << np.uint64(63)
    left[:, -1] &= np.uint64(2**63 - 1)
    a, b, c, d = left[:-1], right[:-1], left[1:], right[1:]
    ab, ac, bc, ad = a ^ b, a ^ c, b ^ c, a ^ d
    odd = [a, ab, ac, ad, bc, bc ^ d, ac ^ d, ab ^ c, ab ^ d, ad ^ bc]
    places = (len(grid) - 1) * (grid.shape[1] - 1)
    shares = np.array([np.bitwise_count(words).sum() for words in odd]) / places
    return (1 - 2 * shares) * [-1, 1, 1, 1, 1, -1, -1, -1, -1, 1]


def statistics(side):
    grid = noise(side, 2)
    # We count the last row and column too, where a product has room there.
    same = partial(np.allclose, atol=1e-4)
    return Job(lambda: pl.textures.statistics(grid), lambda: by_popcount(grid), same, grid)


def identify(side):
    grid = pl.textures.glider(side, "wye", strength=0.5, rng=1)

    def same(matches, counts):
        return matches[0].glider == "wye" and counts.sum() == (side - 2) ** 2

    return Job(lambda: pl.textures.identify(grid), lambda: pl.textures.census(grid), same, grid)


def mix(side):
    grid = pl.textures.maxent(side, theta_br=0.4, theta_bl=0.4, rng=1)
    ring = [(r, c) for r in (-1, 0, 1) for c in (-1, 0, 1) if r or c]

    def sorting():
        cells, rng = grid.copy(), np.random.default_rng(1)
        for top, left in [(1, 1), (1, 2), (2, 1), (2, 2)] * SWEEPS:
            middles = cells[top:-1:2, left:-1:2]
            rings = np.zeros(middles.shape, np.uint8)
            for r, c in ring:
                rings += rings + cells[top + r :: 2, left + c :: 2][: len(rings), : rings.shape[1]]
            rings, shuffled = rings.ravel(), rng.permutation(rings.size)
            states = middles.flatten()
            states[rings.argsort(kind="stable")] = states[
                shuffled[rings[shuffled].argsort(kind="stable")]
            ]
            middles[:] = states.reshape(middles.shape)
        return cells

    def same(*results):
        counts = [pl.textures.census(each, 2).tolist() for each in (grid, *results)]
        changed = [np.mean(each != grid) for each in results]
        return counts[0] == counts[1] == counts[2] and abs(changed[0] - changed[1]) < 0.02

    return Job(lambda: pl.textures.mix(grid, sweeps=SWEEPS, rng=1), sorting, same, grid)


def mixed(side):
    return Job(lambda: pl.textures.maxent(side, beta_diag=0.4, theta_tl=0.4, rng=1))


SWEEPS = 10
BINARY, TERNARY = (
    partial(zigzag, binary_zigzag, levels=2),
    partial(zigzag, ternary_zigzag, levels=3),
)
WEIGHTED = partial(zigzag, weighted_zigzag, levels=5, weights=(1, 1, 2))
POPCOUNT = "NumPy `packbits` and `bitwise_count`"
ROWS = [
    Row("glider", "Binary Zigzag", "Numba loop", 6, None, 4096, BINARY),
    Row("ternary", "Ternary Zigzag", "Numba loop", 10, 60, 4096, TERNARY),
    Row("weighted", "Zigzag, 5 levels, weights 1, 1, 2", "Numba loop", 6, 20, 4096, WEIGHTED),
    Row(
        "maxent", "alpha = 0.6", "NumPy, XOR row by row and then along rows", 25, 100, 4096, maxent
    ),
    Row("mix", "Ten sweeps of 512²", "NumPy, a radix sort by ring", 10, None, 512, mix),
    Row("mixed", "A pair that needs mixing, 64²", None, None, None, 64, mixed),
    Row("statistics", "Ten coordinates", POPCOUNT, 6, None, 4096, statistics),
    Row("identify", "Binary", "No peer: our `census`, as a yardstick", 0.3, 1, 4096, identify),
]
