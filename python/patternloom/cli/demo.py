"""``patternloom demo``."""

import shlex
from pathlib import Path

import click

from .._shared.log import log
from ._framework import options
from ._framework.arguments import Arguments
from ._framework.command import Command, family_commands

#: The files that the manual's examples read.
SAMPLES = Path(__file__).parents[1] / "_samples"
_PICTURES = {
    "automata": "automata additive lozenge --steps 44 --scale 9",
    "repeats": "repeats render 0011110000011110011000011111000011 --shift 21 --scale 12",
    "weaving": "weaving fit star --palette madder --scale 2",
    "textures": "textures maxent --theta-tl 1 --shape 112 --seed 1 --palette indigo --scale 8",
    "stimuli": "stimuli spiral --diameter 16",
    "radix": "radix draw --smooth --level 3 --shape 1000",
    "growth": "growth grow --outline leaf --loops --framed --seed 2",
    "channels": "channels pair PHOTO --snr 24 --seed 1",
}


@click.command(cls=Command)
@options.folder("demo")
@click.option("--samples", is_flag=True, help="Also copy the manual's sample files there.")
def demo(args: Arguments) -> None:
    """Write a picture from each family, and print the commands that make them."""
    output, files = args.output, args.transaction
    files.make_folder(output)
    for path in SAMPLES.iterdir() if args.samples else ():
        if not (output / path.name).exists():
            files.write(str(output / path.name), [path.read_bytes()])
    photo = (output if args.samples else SAMPLES) / "photo.jpg"
    for family, line in _PICTURES.items():
        words = [*line.split(), "-o", str(output / f"{family}.png")]
        click.echo(shlex.join(["patternloom", *(str(photo) if w == "PHOTO" else w for w in words)]))
        # A copy of the sample is not in its place until the end.
        source = photo if photo.exists() else SAMPLES / photo.name
        command = family_commands(family)[words[1]]
        arguments = [str(source) if word == "PHOTO" else word for word in words[2:]]
        with command.make_context(words[1], arguments) as ctx:
            command.execute(ctx, files)
    log.info("The pictures are in %s.", output)
