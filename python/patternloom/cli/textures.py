"""``patternloom textures``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from . import _options as options
from ._command import Group


@click.group(cls=Group)
def textures() -> None:
    """Make and analyse glider and maximum-entropy textures."""


@textures.command()
@click.argument("glider", default="box")
@options.shape("64")
@click.option("--levels", default=2, help="The number of states.")
@click.option("--weights", type=options.INTEGERS, help="One for each input.  [default: all 1]")
@click.option("--constant", default=0, help="What is added; in binary, 0 is even and 1 is odd.")
@click.option("--strength", default=1.0, help="The chance that a cell obeys the rule.")
@options.seed
@options.palette(None)
@options.scale()
@options.output()
def glider(seed: int, palette: Any, scale: int | None, output: Path, **rule: Any) -> None:
    """Make a texture by the recurrence of a GLIDER."""
    grid = pl.textures.glider(**rule, rng=seed)
    scale = options.comfortable_scale(scale, output, grid.shape)
    pl.save(output, grid, levels=rule["levels"], palette=palette, scale=scale)
