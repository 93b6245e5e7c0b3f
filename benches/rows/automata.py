import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import numba
import numpy as np

import patternloom as pl
from harness import Job, Row, noise

FOLDER = tempfile.TemporaryDirectory()


def life(side):
    soup, start, end = noise(side, 2), Path(FOLDER.name, "in.rle"), Path(FOLDER.name, "out.rle")

    @cache
    def write_input():
        pl.save(start, pl.automata.Pattern(soup, rule="life", boundary="fixed"))

    def golly(steps):
        write_input()
        command = ["bgolly", "-q", "-q", "-a", "QuickLife", "-m", str(steps), "-o", end, start]
        subprocess.run(command, check=True, capture_output=True)
        return end.read_text()

    def same(ours, text):
        # Golly crops its output to the live cells.
        end.write_text(re.sub(r":P\S+", "", text))
        rows, cols = np.nonzero(ours)
        return np.array_equal(
            pl.load_grid(end), ours[rows.min() : rows.max() + 1, cols.min() : cols.max() + 1]
        )

    def ours(steps=1000):
        return pl.automata.evolve(soup, steps, rule="B3/S23")

    return Job(
        ours, lambda: golly(1000), same, soup, overhead=lambda: golly(0), small=lambda: ours(1)
    )


@numba.njit(parallel=True)
def step_parity(soup, steps):
    rows, cols = soup.shape
    now, later = np.zeros((rows + 2, cols + 2), np.uint8), np.zeros((rows + 2, cols + 2), np.uint8)
    now[1:-1, 1:-1] = soup
    for _ in range(steps):
        for r in numba.prange(rows):
            a, b, c, out = now[r], now[r + 1], now[r + 2], later[r + 1]
            for k in range(cols):
                out[k + 1] = (
                    a[k] ^ a[k + 1] ^ a[k + 2] ^ b[k] ^ b[k + 2] ^ c[k] ^ c[k + 1] ^ c[k + 2]
                )
        now, later = later, now
    return now[1:-1, 1:-1]


def parity(side):
    soup = noise(side, 2)
    return Job(lambda: pl.automata.evolve(soup, 1000), lambda: step_parity(soup, 1000), source=soup)


def jump(side):
    soup = noise(side, 2)

    def same(ours, _):
        # No peer gets there, so it takes the last thousand steps.
        return np.array_equal(ours, step_parity(pl.automata.evolve(soup, 10**18 - 1000), 1000))

    return Job(
        lambda: pl.automata.evolve(soup, 10**18), lambda: step_parity(soup, 1000), same, soup
    )


ROWS = [
    Row("life", "B3/S23, 1000² soup, 1000 steps", "bgolly QuickLife", 100, 300, 1000, life),
    Row("parity", "Moore parity, 1000², 1000 steps", "Numba, threaded", 100, 300, 1000, parity),
    Row("jump", "the same, 10¹⁸ steps", "that peer's 1000 steps", 10, 40, 1000, jump),
]
