import numba
import numpy as np

import patternloom as pl
from harness import Job, Row, noise


@numba.njit(parallel=True)
def step_life(soup, steps):
    rows, cols = soup.shape
    now, later = np.zeros((rows + 2, cols + 2), np.uint8), np.zeros((rows + 2, cols + 2), np.uint8)
    now[1:-1, 1:-1] = soup
    for _ in range(steps):
        for r in numba.prange(rows):
            a, b, c, out = now[r], now[r + 1], now[r + 2], later[r + 1]
            for k in range(cols):
                n = np.uint8(
                    a[k] + a[k + 1] + a[k + 2] + b[k] + b[k + 2] + c[k] + c[k + 1] + c[k + 2]
                )
                out[k + 1] = np.uint8(n | b[k + 1]) == np.uint8(3)
        now, later = later, now
    return now[1:-1, 1:-1]


def life(side):
    soup = noise(side, 2)

    def ours(steps=1000):
        return pl.automata.evolve(soup, steps, rule="B3/S23")

    return Job(ours, lambda: step_life(soup, 1000), source=soup, small=lambda: ours(1))


def parity(steps):
    def job(side):
        soup = noise(side, 2)
        return Job(lambda: pl.automata.evolve(soup, steps), source=soup)

    return job


NUMBA = "Numba, threaded, `uint8` sums"
ROWS = [
    Row("life", "Life, 1000² soup, fixed edge, 1,000 steps", NUMBA, 10, 20, 1000, life),
    Row("life-narrow", "The same, 400²", NUMBA, 8, 15, 400, life),
    Row("parity", "Moore parity, 1000², 1,000 steps", None, None, None, 1000, parity(1000)),
    Row("jump", "The same, 10¹⁸ steps", None, None, None, 1000, parity(10**18)),
]
