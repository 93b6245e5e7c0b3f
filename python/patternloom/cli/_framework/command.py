"""What every command does around its own work: checks, recipes, writing files and printing."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import click

from ..._shared.errors import warn_no_effect
from ..._shared.log import log
from ..._shared.spellings import SPELLINGS
from ...formats._transaction import Transaction
from .. import FAMILIES
from . import console, recipes, types
from .arguments import Arguments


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
        with console.talking(), Transaction() as files:
            result = self.execute(ctx, files)
        console.show(result, as_json=ctx.params.get("as_json", False))

    def execute(self, ctx: click.Context, files: Transaction) -> Any:
        """Run it as a function of the library would, and write its files in a transaction."""
        args = Arguments(ctx, files)
        files.inputs += args.inputs_given()
        for param in self.params:
            if param.type in (types.OUTPUT, types.RESULT) and (path := args.values[param.name]):
                files.plan(param.name, path)
        result = self.callback and self.callback(args)
        if isinstance(result, Mapping):
            args.pick("as_json")
        for name in args.unused():
            warn_no_effect(name, "with these inputs and options")
        for path, data in args.outputs.items():
            pieces = recipes.with_recipe(data, (self.family, self.name or ""), self, args)
            files.write(str(path), pieces, "output")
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
