"""What a recipe says: a command's parameters as the text that could have been typed.

Format 1 is JSON, as the manual's page on files describes. A recipe that is read is turned back into
words and parsed as any command line is, so it can do nothing that typing could not. It cannot name
a file to write, or one to read other than by that file's digest.
"""

import base64
import hashlib
import json
import re
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import Any

import click

from .. import __version__
from .._errors import FileFormatError, quote
from ..formats import _recipe
from . import _options as options

FORMAT = 1
#: An input of up to this many bytes is stored itself.
SMALL = 1 << 16


def _label(param: click.Parameter) -> str:
    return (
        max(param.opts, key=len) if isinstance(param, click.Option) else param.human_readable_name
    )


def _recorded(command: click.Command) -> dict[str, click.Parameter] | None:
    """The parameters that a recipe holds, or None if the command does not make one file."""
    if not any(param.type is options.OUTPUT for param in command.params):
        return None
    return {_label(p): p for p in command.params if p.name not in ("output", "as_json")}


def recording(ctx: click.Context) -> AbstractContextManager[None]:
    """The PNG and SVG files that a command writes carry its recipe."""
    return _recipe.recording(partial(_write, ctx))


def _write(ctx: click.Context, inputs: Mapping[Path, bytes]) -> str:
    def spell(value: Any) -> Any:
        if isinstance(value, Path):
            data = inputs[value]
            record = {"name": value.name, "sha256": hashlib.sha256(data).hexdigest()}
            return record | (
                {"base64": base64.b64encode(data).decode()} if len(data) <= SMALL else {}
            )
        if isinstance(value, tuple):
            return ",".join(map(str, value))
        return value if isinstance(value, bool) else str(value)

    parameters = {
        label: list(map(spell, value)) if param.multiple else spell(value)
        for label, param in (_recorded(ctx.command) or {}).items()
        if (value := ctx.params[param.name or ""]) is not None
    }
    names = [ctx.parent.command.name if ctx.parent else None, ctx.command.name]
    recipe = {"format": FORMAT, "version": __version__, "command": names, "parameters": parameters}
    return json.dumps(recipe)


def parse(data: bytes) -> dict[str, Any]:
    """The recipe in a file, with its outer form checked."""
    try:
        recipe = json.loads(_recipe.read(data))
    except FileFormatError:
        raise
    except (ValueError, RecursionError):
        raise FileFormatError("its recipe is damaged: it is not JSON") from None
    if not isinstance(recipe, dict) or type(recipe.get("format")) is not int:
        raise FileFormatError("its recipe is damaged: it has no format")
    if recipe["format"] != FORMAT:
        raise FileFormatError(
            f"its recipe has format {quote(recipe['format'])}, and this release reads {FORMAT}"
        )
    names = recipe.get("command")
    is_named = isinstance(names, list) and [type(name) for name in names] == [str, str]
    if not is_named or not isinstance(recipe.get("parameters"), dict):
        raise FileFormatError("its recipe is damaged: it needs a command and parameters")
    return recipe


def words(
    root: click.Context, recipe: dict[str, Any], provide: Callable[[str, str, bytes | None], Path]
) -> tuple[list[str], list[str]]:
    """The command with its options, and then its arguments.

    `provide` gives the path of an input, from its name, its digest, and its bytes if stored.
    """
    command: click.Command | None = root.command
    for name in recipe["command"]:
        command = command.get_command(root, name) if isinstance(command, click.Group) else None
    if command is None or (known := _recorded(command)) is None:
        raise FileFormatError(f"its recipe's command {quote(recipe['command'])} makes no picture")
    if strangers := recipe["parameters"].keys() - known.keys():
        raise FileFormatError(f"its recipe has the unknown parameter {quote(min(strangers))}")

    flags, arguments = list(recipe["command"]), []
    for label, param in known.items():
        given = recipe["parameters"].get(label, [] if param.multiple else None)
        for value in given if param.multiple and isinstance(given, list) else [given]:
            if isinstance(param, click.Option) and param.is_flag and isinstance(value, bool):
                flags += [label] if value else param.secondary_opts
            elif value is not None:
                text = _text(label, param, value, provide)
                if isinstance(param, click.Option):
                    flags.append(f"{label}={text}")
                else:
                    arguments.append(text)
    if "--seed" in known and recipe["parameters"].get("--seed") is None:
        raise FileFormatError("its recipe is damaged: it has no seed")
    return flags, arguments


def _text(
    label: str,
    param: click.Parameter,
    value: Any,
    provide: Callable[[str, str, bytes | None], Path],
) -> str:
    is_input = isinstance(param.type, options.Input)
    if isinstance(value, str) and (not is_input or value in getattr(param.type, "built_in", ())):
        return value
    if not (
        is_input and isinstance(value, dict) and all(isinstance(v, str) for v in value.values())
    ):
        raise FileFormatError(f"its recipe is damaged: {label} is {quote(value)}")
    name, digest = value.get("name", ""), value.get("sha256", "")
    if not re.fullmatch(r"[^/\0]{1,255}", name) or name in (".", "..") or Path(name).name != name:
        raise FileFormatError(f"its recipe is damaged: {quote(name)} is not a plain file name")
    try:
        data = base64.b64decode(value["base64"], validate=True) if "base64" in value else None
    except ValueError:
        data = b""
    if data is not None and hashlib.sha256(data).hexdigest() != digest:
        raise FileFormatError(f"its recipe is damaged: the stored {name} does not match its digest")
    return str(provide(name, digest, data))
