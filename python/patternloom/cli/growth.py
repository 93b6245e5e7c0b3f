"""``patternloom growth``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from . import _options as options
from ._command import Group


@click.group(cls=Group)
def growth() -> None:
    """Grow branching patterns."""


@growth.command()
@click.option("--nodes", default=6000, help="How many nodes to grow.")
@options.seed
@options.palette(None)
@options.output()
def grow(nodes: int, seed: int, palette: Any, output: Path) -> None:
    """Grow a pattern."""
    pl.save(output, pl.growth.grow(nodes, rng=seed), palette=palette)
