"""``patternloom channels``."""

from pathlib import Path

import click

import patternloom as pl

from . import _options as options
from ._command import Group


@click.group(cls=Group)
def channels() -> None:
    """Send pictures through noisy channels."""


@channels.command()
@click.argument("picture", type=options.INPUT)
@click.option("-p", "--p", "p", type=float, required=True, help="The chance that a bit flips.")
@options.seed
@options.output()
def bsc(picture: Path, p: float, seed: int, output: Path) -> None:
    """Send a PICTURE through a binary symmetric channel."""
    sent = pl.load_picture(picture)
    alpha = sent.ndim == 3 and sent.shape[2] in (2, 4)
    pl.save_picture(output, pl.channels.bsc(sent, p, alpha=alpha, rng=seed))


@channels.command()
@click.argument("picture", type=options.INPUT)
@click.option("--sigma", type=float, required=True, help="The standard deviation, in grey levels.")
@options.seed
@options.output()
def gaussian(picture: Path, sigma: float, seed: int, output: Path) -> None:
    """Add Gaussian noise to a PICTURE."""
    sent = pl.load_picture(picture)
    alpha = sent.ndim == 3 and sent.shape[2] in (2, 4)
    pl.save_picture(output, pl.channels.gaussian(sent, sigma, alpha=alpha, rng=seed))
