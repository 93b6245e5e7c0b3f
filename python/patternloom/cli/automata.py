"""``patternloom automata``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from . import _options as options
from ._command import Group


@click.group(cls=Group)
def automata() -> None:
    """Evolve motifs under parity and Life-like rules."""


@automata.command()
@click.argument("motif", type=options.INPUT)
@click.option("--steps", type=options.BIG, required=True, help="How many generations.")
@click.option("--rule", default="moore-parity", help="parity, moore-parity, or one like B3/S23.")
@click.option("--boundary", type=click.Choice(["fixed", "wrap", "grow"]), default="grow")
@options.motif
@options.palette("indigo")
@options.scale()
@options.output()
def evolve(
    motif: Path,
    steps: int,
    figure: str,
    motif_scale: int | None,
    palette: Any,
    scale: int | None,
    output: Path,
    **run: str,
) -> None:
    """Evolve a drawn MOTIF into an ornament."""
    grid = pl.automata.evolve(pl.load_motif(motif, figure=figure, scale=motif_scale), steps, **run)
    pl.save(
        output, grid, palette=palette, scale=options.comfortable_scale(scale, output, grid.shape)
    )
