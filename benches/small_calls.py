"""The fixed cost of a call in each family, on a grid so small that the work hardly counts."""

import timeit

import numpy as np

import patternloom as pl
from harness import noise, table


def calls():
    soup = noise(32, 2)
    picture, pattern = noise(32, 256), pl.automata.Pattern(soup)
    repeat, system = pl.repeats.Repeat("0011101", 3), pl.radix.NumberSystem("-1+i")
    return {
        "NumPy's `default_rng(1).integers`": lambda: np.random.default_rng(1).integers(
            0, 2, (32, 32)
        ),
        "`evolve`, one step of Life": lambda: pl.automata.evolve(soup, 1, rule="life"),
        "`elementary`": lambda: pl.automata.elementary(soup[0], 32),
        "`Pattern.advance`, one step": lambda: pattern.advance(1),
        "`Repeat.render`": lambda: repeat.render(32),
        "`glider`": lambda: pl.textures.glider(32, rng=1),
        "`maxent`": lambda: pl.textures.maxent(32, alpha=0.3, rng=1),
        "`stimuli.render`": lambda: pl.stimuli.render(soup, scale=1),
        "`gaussian`": lambda: pl.channels.gaussian(picture, 5, rng=1),
        "`NumberSystem.depth`": lambda: system.depth(32),
        "`Draft.from_grid`": lambda: pl.weaving.Draft.from_grid(soup),
        "`grow`, two nodes": lambda: pl.growth.grow(2, rng=1),
    }


def report():
    def microseconds(call):
        return f"{1e6 * min(timeit.repeat(call, number=100, repeat=9)) / 100:.0f}"

    table(["Call", "µs"], ([name, microseconds(call)] for name, call in calls().items()))


if __name__ == "__main__":
    report()
