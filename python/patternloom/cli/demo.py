"""``patternloom demo``."""

import shlex
from pathlib import Path

import click

from . import _options as options
from ._command import Command, run

_PICTURES = {
    "automata": "automata evolve star --steps 28",
    "repeats": "repeats render 0011110000011110011000011111000011 --shift 21 --palette madder",
    "weaving": "weaving fit star --repeat 2",
    "textures": "textures glider cross --levels 3 --weights=-1,1,1 --shape 96 --seed 1",
    "stimuli": "stimuli spiral --diameter 12",
    "radix": "radix draw",
    "growth": "growth grow --preset tree --seed 1",
    "channels": "channels bsc {radix} -p 0.01 --seed 1",
}


@click.command(cls=Command)
@options.folder("demo")
def demo(output: Path) -> None:
    """Write a picture from each family, and print the commands that make them."""
    output.mkdir(parents=True, exist_ok=True)
    files = {name: str(output / f"{name}.png") for name in _PICTURES}
    for name, command in _PICTURES.items():
        words = [*(word.format_map(files) for word in command.split()), "-o", files[name]]
        click.echo(shlex.join(["patternloom", *words]))
        run(words)
