"""``patternloom radix``."""

from pathlib import Path
from typing import Any

import click

import patternloom as pl

from . import _options as options
from ._command import Group, report

system_options = options.together(
    click.option("--base", default="-1+i", help="Such as 10, -1+i or 3i."),
    click.option("--digits", type=options.WORDS, help="One from each residue class."),
)


@click.group(cls=Group)
def radix() -> None:
    """Explore number systems and their fractal tiles."""


@radix.command(context_settings={"ignore_unknown_options": True})
@click.argument("number")
@system_options
@options.as_json
def expand(number: str, as_json: bool, **system: Any) -> None:
    """Print the digits of a NUMBER, least significant first."""
    report(pl.radix.NumberSystem(**system).expand(number)._asdict(), as_json)


@radix.command()
@system_options
@options.as_json
def info(as_json: bool, **system: Any) -> None:
    """Print a system's cycles."""
    report({"cycles": list(pl.radix.NumberSystem(**system).cycles())}, as_json)


@radix.command()
@system_options
@options.shape("768")
@options.palette("sea")
@options.output()
def draw(shape: tuple[int, int], palette: Any, output: Path, **system: Any) -> None:
    """Colour a window of the plane by depth."""
    pl.save(output, pl.radix.NumberSystem(**system).depth(shape), palette=palette)
