"""``patternloom repeats``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from . import _options as options
from ._command import Group


@click.group(cls=Group)
def repeats() -> None:
    """Design shift repeats for textiles."""


@repeats.command()
@click.argument("row")
@click.option("--shift", type=int, required=True, help="How far each line moves to the right.")
@click.option("--invert", is_flag=True, help="Swap figure and ground on every other line.")
@options.shape("96")
@options.palette("indigo")
@options.scale()
@options.output()
def render(
    row: str,
    shift: int,
    invert: bool,
    shape: tuple[int, int],
    palette: Any,
    scale: int | None,
    output: Path,
) -> None:
    """Draw the repeat of a ROW of digits."""
    grid = pl.repeats.Repeat([int(digit) for digit in row], shift, invert=invert).render(shape)
    pl.save(output, grid, palette=palette, scale=options.comfortable_scale(scale, output, shape))
