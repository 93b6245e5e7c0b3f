from functools import partial

import numba
import numpy as np

import patternloom as pl
from harness import Job, Row, noise
from peers import automata as experts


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
    ours = partial(pl.automata.evolve, soup, 1000, rule="B3/S23")
    return Job(ours, partial(step_life, soup, 1000), source=soup)


def parity(steps):
    def job(side):
        soup = noise(side, 2)
        return Job(lambda: pl.automata.evolve(soup, steps), source=soup)

    return job


def batch(steps):
    def job(count):
        grids = np.random.default_rng(0).integers(0, 2, (count, 32, 32), np.uint8)
        ours = partial(pl.automata.evolve, grids, steps, rule="life", boundary="wrap")
        return Job(ours, partial(experts.batch, grids, steps), source=grids)

    return job


def radius_three(count):
    rows = np.random.default_rng(0).integers(0, 2, (count, 149), np.uint8)
    table = noise(128, 2)[0]
    number = int.from_bytes(np.packbits(table, bitorder="little"), "little")
    ours = partial(pl.automata.elementary, rows, 300, rule=number, radius=3, history=False)
    return Job(ours, partial(experts.radius_three, rows, table, 300), source=rows)


def on_a_torus(rule, steps, peer):
    def job(side):
        soup = noise(side, pl.automata.Rule.parse(rule).levels)
        ours = partial(pl.automata.evolve, soup, steps, rule=rule, boundary="wrap")
        return Job(ours, peer and partial(peer, soup, steps), source=soup)

    return job


def star_wars(soup, steps):
    return experts.generations(soup, steps, *np.uint8([3, 5, 4]))


NUMBA = "Numba, threaded, `uint8` sums"
EXPERT = "Numba, written for this job alone"
ROWS = [
    Row("life", "Life, 1000² soup, fixed edge, 1,000 steps", NUMBA, 10, 20, 1000, life),
    Row("life-narrow", "The same, 400²", NUMBA, 8, 15, 400, life),
    Row("parity", "Moore parity, 1000², 1,000 steps", None, None, None, 1000, parity(1000)),
    Row("jump", "The same, 10¹⁸ steps", None, None, None, 1000, parity(10**18)),
    Row("batch", "Life, 50,000 tori of 32², 1 step", EXPERT, 1, 3, 50_000, batch(1), 1),
    Row("batch-long", "The same, 100 steps", EXPERT, 1, 3, 50_000, batch(100), 1),
    Row("radius", "10,000 rows of 149, radius 3, 300 steps", EXPERT, 3, 8, 10_000, radius_three, 1),
    Row(
        "generations",
        "345/2/4, 1000² torus, 1,000 steps",
        EXPERT,
        5,
        15,
        1000,
        on_a_torus("345/2/4", 1000, star_wars),
    ),
    Row(
        "larger",
        "Bosco's rule, 1000² torus, 100 steps",
        EXPERT,
        1,
        2,
        1000,
        on_a_torus("bosco", 100, experts.bosco),
    ),
    Row(
        "table",
        "WireWorld, 1000² torus, 100 steps",
        None,
        None,
        None,
        1000,
        on_a_torus("wireworld", 100, None),
    ),
]
