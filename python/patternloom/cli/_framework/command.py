"""What every command does around its own work: checks, recipes, writing files and printing."""

import os
from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from ..._shared.errors import warn_no_effect
from ..._shared.log import log
from ..._shared.spellings import SPELLINGS
from ...formats import _disk
from ...formats._source import InputFile
from .. import FAMILIES
from . import console, recipes
from .arguments import Arguments
from .console import CommandError


def _usual_spelling(token: str) -> str:
    return SPELLINGS.get(token.replace("-", "_"), token)


class Command(click.Command):
    """A command whose function takes its `Arguments`, and returns what is to be printed.

    That is a mapping of named results, some text or bytes, or None.
    """

    #: The name of its family, if it has one.
    family = ""

    def __init__(self, *args: Any, **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.context_settings["token_normalize_func"] = _usual_spelling

    def invoke(self, ctx: click.Context) -> None:
        """Run it for a person: refusals and warnings become messages, and its result is printed."""
        with console.talking():
            result = self.execute(ctx)
        console.show(result, as_json=ctx.params.get("as_json", False))

    def execute(self, ctx: click.Context) -> Any:
        """Run it and write its files, as a function of the library would."""
        args = Arguments(ctx)
        outputs = {n: v for n, v in args.values.items() if isinstance(v, Path)}
        spare_inputs(args.inputs_given(), outputs)
        result = self.callback and self.callback(args)
        if isinstance(result, Mapping):
            args.pick("as_json")
        for name in args.unused():
            warn_no_effect(name, "with these inputs and options")
        for path, data in args.outputs.items():
            _disk.write(
                path, *recipes.with_recipe(data, (self.family, self.name or ""), self, args)
            )
        if (seed := args.random_seed()) is not None:
            log.info("Seed: %d", seed)
        return result

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """List the options under their headings, with the command's own first."""
        groups: dict[str, list[tuple[str, str]]] = {"Options": []}
        for param in self.get_params(ctx):
            if isinstance(param, click.Option) and (record := param.get_help_record(ctx)):
                groups.setdefault(getattr(param, "heading", "Options"), []).append(record)
        for heading in sorted(groups, key=lambda heading: heading == "Output"):
            with formatter.section(heading):
                formatter.write_dl(groups[heading])


def spare_inputs(inputs: Iterable[InputFile], outputs: Mapping[str, Path]) -> None:
    """Refuse to write over an input, or to write two things to one file."""
    read = [file.path for file in inputs]
    for name, output in outputs.items():
        if os.path.isfile(output) and any(map(output.samefile, read)):  # noqa: PTH113
            raise CommandError(
                f"{output} is an input, and would be lost; give --{name} another name"
            )
    if len(set(map(os.path.abspath, outputs.values()))) < len(outputs):
        raise CommandError(f"--{' and --'.join(sorted(outputs, reverse=True))} must be two files")


class Group(click.Group):
    """A family of commands, listed in the order in which they are written."""

    command_class = Command

    def add_command(self, cmd: click.Command, name: str | None = None) -> None:
        """Make a command one of the family."""
        super().add_command(cmd, name)
        if isinstance(cmd, Command):
            cmd.family = self.name or ""

    def list_commands(self, ctx: click.Context) -> list[str]:
        """The names of its commands."""
        return list(self.commands)


def family_commands(family: str) -> Mapping[str, Command]:
    """The commands of a family by their names. A word that names no family has none."""
    if family not in FAMILIES:
        return {}
    commands: Mapping[str, Command] = getattr(
        import_module(f"..{family}", __package__), family
    ).commands
    return commands
