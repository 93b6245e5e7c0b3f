import patternloom as pl
from harness import Job, Row


def growth(nodes):
    return Job(lambda: pl.growth.grow(nodes, rng=1))


ROWS = [Row("growth", "10⁴ nodes", None, None, None, 10_000, growth, axes=1)]
