import operator

import patternloom as pl
from harness import Job, Row


def growth(nodes):
    def ours():
        return pl.growth.grow(nodes, rng=1)

    def reference():
        with pl.using(backend="reference"):
            return ours()

    return Job(ours, reference, operator.eq)


ROWS = [Row("growth", "10⁴ nodes", "our Python reference", 200, 1000, 10_000, growth, axes=1)]
