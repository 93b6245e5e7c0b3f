import patternloom as pl
from harness import Job, Row


def growth(nodes):
    return Job(lambda: pl.growth.grow(nodes, rng=1))


def route(nodes):
    tree = pl.growth.grow(nodes, rng=1)
    return Job(lambda: pl.lay_out(tree, pens=1))


ROWS = [
    Row("growth", "10⁴ nodes", None, None, None, 10_000, growth, axes=1),
    Row("route", "Ordering a plot of 10⁴ nodes", None, None, None, 10_000, route, axes=1),
]
