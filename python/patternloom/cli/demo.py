"""``patternloom demo``."""

import io
import shlex
import shutil
from contextlib import redirect_stdout
from pathlib import Path

import click

from . import _options as options
from ._command import Command, run, tell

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
    "channels": "channels pair {photo} --snr 24 --seed 1",
}


@click.command(cls=Command)
@options.folder("demo")
@click.option("--samples", is_flag=True, help="Also copy the manual's sample files there.")
def demo(output: Path, samples: bool) -> None:
    """Write a picture from each family, and print the commands that make them."""
    output.mkdir(parents=True, exist_ok=True)
    for path in SAMPLES.iterdir() if samples else ():
        if not (output / path.name).exists():
            shutil.copyfile(path, output / path.name)
    photo = (output if samples else SAMPLES) / "photo.jpg"
    for name, command in _PICTURES.items():
        words = [word.format(photo=photo) for word in command.split()]
        words += ["-o", str(output / f"{name}.png")]
        click.echo(shlex.join(["patternloom", *words]))
        with redirect_stdout(io.StringIO()):  # Their reports would hide the commands.
            run(words)
    tell(f"The pictures are in {output}.")
