import numpy as np

import patternloom as pl
from harness import Job, Row, noise

WIDTH, SHIFT = 50, 21


def repeat(side):
    row = noise(WIDTH, 2)[0]

    def tile():
        t, i = np.ogrid[:WIDTH, :WIDTH]
        return np.tile(row[(i - t * SHIFT) % WIDTH], (side // WIDTH + 1,) * 2)[:side, :side]

    return Job(lambda: pl.repeats.Repeat(row, SHIFT).render(side), tile)


def search(tries):
    """The peer keeps each row in one word, and works in batches that fit the cache."""
    shifts, figure, one = np.arange(WIDTH // 2 + 1), round(0.3 * WIDTH), np.uint64(1)
    weights = [pl.repeats.Repeat([1] * WIDTH, d).score_parts().regularity ** 2 for d in shifts]
    weights = (np.array(weights) * 2.5 / figure).astype(np.float32)[:, None]

    def vectorised():
        rng, best = np.random.default_rng(1), []
        for done in range(0, tries, 8192):
            rows = np.zeros(min(8192, tries - done), np.uint64)
            for last in range(WIDTH - figure, WIDTH):  # Floyd's uniform subsets.
                bit = one << rng.integers(0, last + 1, len(rows), np.uint64)
                rows |= np.where(rows & bit, one << np.uint64(last), bit)
            lags = [np.uint64(k) for k in range(len(shifts) + 1)]
            r = np.array([np.bitwise_count(rows & (rows >> k | rows << WIDTH - k)) for k in lags])
            links = 4 * r[1] + 4 * r[shifts] + r[abs(shifts - 1)] + r[shifts + 1]
            scores = (weights * links).max(axis=0)
            best += np.sort(scores)[-12:].tolist()
        return sorted(best, reverse=True)[:12]

    def same(ours, theirs):
        # The rows differ, so the best scores agree only as two samples do.
        return abs(np.mean([repeat.score for repeat in ours]) / np.mean(theirs) - 1) < 0.03

    return Job(lambda: pl.repeats.search(WIDTH, tries=tries, rng=1), vectorised, same)


ROWS = [
    Row("repeat", "Width 50", "NumPy `tile`", 1.5, None, 4096, repeat),
    Row("search", "4×10⁶ rows of 50, all shifts", "NumPy popcount", 20, None, 4_000_000, search, 1),
]
