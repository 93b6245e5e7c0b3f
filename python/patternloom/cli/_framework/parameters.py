"""An option's heading and its label, and the argument of the library that it stands for."""

from collections.abc import Iterable
from typing import Any

import click

#: Arguments of the library whose options have other names.
_ALIASES = {
    **{"path": "output", "folder": "output", "rng": "seed", "first": "item"},
    **{"roots": "root", "rules": "rule", "to_bits": "bits", "obstacle_mask": "obstacle"},
}
#: The values of an option that leave the choice to the command.
LEFT_OUT = (None, (), "auto")


class Option(click.Option):
    """An option under a heading of the help. One that names a file to write has its suffixes."""

    def __init__(self, *args: Any, heading: str, suffixes: Iterable[str] = (), **more: Any) -> None:
        super().__init__(*args, **more)
        self.heading, self.suffixes = heading, tuple(dict.fromkeys(suffixes))

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        """The option's line of the help, with the formats that it takes."""
        record = super().get_help_record(ctx)
        if record is None or not self.suffixes:
            return record
        text, bracket, notes = record[1].partition("  [")
        return record[0], f"{text} Formats: {' '.join(self.suffixes)}{bracket}{notes}"


def label(param: click.Parameter) -> str:
    """What messages and recipes call a parameter: its longest spelling, or its name in capitals."""
    is_option = isinstance(param, click.Option)
    return max(param.opts, key=len) if is_option else param.human_readable_name


def for_argument(command: click.Command, name: str) -> click.Option | None:
    """The option of a command that stands for an argument of the library."""
    own = {param.name: param for param in command.params if isinstance(param, click.Option)}
    return own.get(name) or own.get(_ALIASES.get(name, name))
