"""From a command's parameters to its recipe, and from a recipe back to a command line.

A recipe that is read is turned into words and parsed as any command line is, so it can do nothing
that typing could not. It cannot name a file to write, or one to read other than by its digest.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import click

from .. import _choices
from .._errors import FileFormatError, quote
from ..formats import Recipe, _recipe
from . import _options as options

#: The values of an option that leave the choice to the command.
_LEFT_OUT = (None, (), "auto")

#: Gives the path of an input, from its name, its digest, and its bytes if they are stored.
Provider = Callable[[str, str, bytes | None], Path]


def recorded(command: click.Command) -> dict[str, click.Parameter]:
    """The parameters that a recipe holds. There are none unless the command makes one file."""
    if not any(param.type is options.OUTPUT for param in command.params):
        return {}
    kept = (p for p in command.params if p.type is not options.OUTPUT and p.name != "as_json")
    return {options.label(param): param for param in kept}


@contextmanager
def recording(ctx: click.Context) -> Iterator[None]:
    """The PNG and SVG files that a command writes carry its recipe, with the values it chose.

    In a replay, ``ctx.obj`` has the text of what was chosen before, which is then used again.
    """
    known, earlier = recorded(ctx.command), ctx.obj or {}
    given = {label: ctx.params[param.name or ""] for label, param in known.items()}
    chosen: dict[str, Any] = {}

    def choose(name: str, usual: Any) -> Any:
        param = options.for_argument(ctx.command, name)
        if param is None or given.get(label := options.label(param), 0) not in _LEFT_OUT:
            return usual
        if name == "roots" and earlier.get("format") == 1:  # A room had only one then.
            usual = usual[:1]
        chosen[label] = param.type_cast_value(ctx, earlier[label]) if label in earlier else usual
        return chosen[label]

    def recipe(inputs: _recipe.Inputs) -> Recipe:
        def spelled(value: Any) -> Any:
            return _recipe.spelled(inputs[value] if isinstance(value, Path) else value)

        settled = {label: value for label, value in chosen.items() if value is not None}
        parameters = {
            label: list(map(spelled, value)) if known[label].multiple else spelled(value)
            for label, value in (given | settled).items()
            if value is not None
        }
        family = ctx.parent.command.name if ctx.parent else None
        return Recipe((family or "", ctx.command.name or ""), parameters, tuple(settled))

    with _recipe.recording(recipe if known else None), _choices.choosing(choose):
        yield


def is_of_first_format() -> bool:
    """Whether a recipe of format 1 is being replayed, which does not say what was chosen."""
    return (click.get_current_context().obj or {}).get("format") == 1


class Line(NamedTuple):
    """A recipe as a command line."""

    flags: list[str]  #: The command's name, and its options.
    arguments: list[str]
    chosen: dict[str, Any]  #: For `recording`.


def line(root: click.Context, recipe: Recipe, provide: Provider) -> Line:
    """The words that make a recipe's file again."""
    command: click.Command | None = root.command
    for name in recipe.command:
        command = command.get_command(root, name) if isinstance(command, click.Group) else None
    if command is None or not (known := recorded(command)):
        raise FileFormatError(f"its recipe's command {quote(recipe.command)} makes no picture")
    if strangers := recipe.parameters.keys() - known.keys():
        raise FileFormatError(f"its recipe has the unknown parameter {quote(min(strangers))}")
    if "--seed" in known and (recipe.parameters.get("--seed") is None or "--seed" in recipe.chosen):
        raise _recipe.damaged("it has no seed")

    flags, arguments, chosen = list(recipe.command), [], dict[str, Any](format=recipe.format)
    for label, param in known.items():
        given = recipe.parameters.get(label)
        if isinstance(param, click.Option) and param.is_flag and isinstance(given, bool):
            flags += [label] if given else param.secondary_opts
            continue
        values = given if param.multiple and isinstance(given, list) else [given]
        texts = [_text(label, param, value, provide) for value in values if value is not None]
        if label in recipe.chosen:
            if not texts or param.to_info_dict()["default"] not in _LEFT_OUT:
                raise _recipe.damaged(f"{label} cannot have been chosen")
            chosen[label] = texts if param.multiple else texts[0]
        elif isinstance(param, click.Option):
            flags += [f"{label}={text}" for text in texts]
        else:
            arguments += texts
    return Line(flags, arguments, chosen)


def _text(label: str, param: click.Parameter, value: Any, provide: Provider) -> str:
    if not isinstance(param.type, options.Input):
        if not isinstance(value, str):
            raise _recipe.damaged(f"{label} is {quote(value)}")
        return value
    if isinstance(value, str) and param.type.is_built_in(value):
        return value
    return str(provide(*_recipe.stored_input(label, value)))
