"""``patternloom demo``."""

from pathlib import Path

import click

import patternloom as pl

from . import _options as options
from ._command import Command, run


@click.command(cls=Command)
@click.option("-o", "--output", type=options.OUTPUT, default="demo", help="The folder to write to.")
def demo(output: Path) -> None:
    """Write a picture from each family, and print the commands that make them."""
    output.mkdir(parents=True, exist_ok=True)
    pl.save(output / "motif.png", [[0, 0, 0], [0, 1, 0], [0, 0, 0]], palette="ink")
    for name, command in {
        "automata.png": f"automata evolve {output / 'motif.png'} --steps 28",
        "repeats.png": "repeats render 0011110000011110011000011111000011 --shift 21",
        "textures.png": "textures glider zigzag --levels 3 --weights 1,-1,1 --seed 1",
        "radix.png": "radix draw",
        "growth.png": "growth grow --seed 1",
        "channels.png": f"channels bsc {output / 'radix.png'} -p 0.01 --seed 1",
    }.items():
        click.echo(f"patternloom {command} -o {output / name}")
        run(*command.split(), "-o", output / name)
