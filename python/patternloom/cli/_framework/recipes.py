"""From a command's arguments to its recipe, and from a recipe back to a command line.

A recipe that is read is turned into words and parsed as any command line is, so it can do nothing
that typing could not. It cannot name a file to write, or one to read other than by its digest.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import click

from ..._recipes.inputs import parse_input
from ..._recipes.recording import serialise_value
from ..._shared.errors import FileFormatError, quote
from ...formats._disk import Data
from ...formats._recipe import Recipe, damage_error, embed
from . import types
from .arguments import Arguments
from .parameters import LEFT_OUT, label

#: Gives the path of an input, from its name, its digest, and its bytes if they are stored.
Provider = Callable[[str, str, bytes | None], Path]


def recorded(command: click.Command) -> dict[str, click.Parameter]:
    """The parameters that a recipe holds. There are none unless the command makes one file."""
    if not any(param.type is types.OUTPUT for param in command.params):
        return {}
    kept = (p for p in command.params if p.type is not types.OUTPUT and p.name != "as_json")
    return {label(param): param for param in kept}


def with_recipe(
    data: Data, names: tuple[str, str], command: click.Command, args: Arguments
) -> list[Data]:
    """The pieces of a file, with the recipe of the command that made it if it can hold one."""
    known = recorded(command)
    chosen = {name: value for name, value in args.chosen.items() if value is not None}
    values = args.values | chosen
    parameters = {
        text: list(map(serialise_value, value)) if param.multiple else serialise_value(value)
        for text, param in known.items()
        if (value := values[param.name or ""]) is not None
    }
    labels = tuple(text for text, param in known.items() if param.name in chosen)
    return embed(data, Recipe(names, parameters, labels)) if known else [data]


class CommandLine(NamedTuple):
    """A recipe as the words that follow its command's name."""

    flags: list[str]
    arguments: list[str]
    #: The text of each value that the command chose.
    chosen: dict[click.Parameter, str | list[str]]


def command_line(command: click.Command, recipe: Recipe, provide: Provider) -> CommandLine:
    """The words that make a recipe's file again."""
    known, line = recorded(command), CommandLine([], [], {})
    if strangers := recipe.parameters.keys() - known.keys():
        raise FileFormatError(f"its recipe has the unknown parameter {quote(min(strangers))}")
    if "--seed" in known and (recipe.parameters.get("--seed") is None or "--seed" in recipe.chosen):
        raise damage_error("it has no seed")
    for text, param in known.items():
        given = recipe.parameters.get(text)
        if isinstance(param, click.Option) and param.is_flag and isinstance(given, bool):
            line.flags.extend([text] if given else param.secondary_opts)
            continue
        values = given if param.multiple and isinstance(given, list) else [given]
        words = [_word(text, param, value, provide) for value in values if value is not None]
        if text in recipe.chosen:
            if not words or param.required or param.to_info_dict()["default"] not in LEFT_OUT:
                raise damage_error(f"{text} cannot have been chosen")
            line.chosen[param] = words if param.multiple else words[0]
        elif isinstance(param, click.Option):
            line.flags.extend(f"{text}={word}" for word in words)
        else:
            line.arguments.extend(words)
    return line


def _word(text: str, param: click.Parameter, value: Any, provide: Provider) -> str:
    """One value of the parameter whose label is `text`, as it would be typed."""
    if not isinstance(param.type, types.Input):
        if not isinstance(value, str):
            raise damage_error(f"{text} is {quote(value)}")
        return value
    if isinstance(value, str) and param.type.is_built_in(value):
        return value
    return str(provide(*parse_input(text, value)))
