"""What the page is told at its start: the views, and each command's controls as it defines them."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

import click

from .._render import palettes
from ..cli import FAMILIES
from ..cli._framework import controls, recipes, types
from ..cli._framework.command import family_commands
from ..cli._framework.parameters import Option
from ..textures._plot import MARGIN

#: The most colours that can be drawn with.
_MAX_COLOURS = 8
_VIEWS = tomllib.loads((files(__package__) / "views.toml").read_text("utf-8"))


@cache
def commands() -> dict[str, click.Command]:
    """Every command that writes a recipe, by its two words."""
    return {
        f"{family} {name}": command
        for family in FAMILIES
        for name, command in family_commands(family).items()
        if recipes.recorded(command)
    }


def suffixes(command: click.Command) -> tuple[str, ...]:
    """The formats that a command writes."""
    return next(p.suffixes for p in command.params if isinstance(p, Option) and p.name == "output")


def default_value(param: click.Parameter) -> Any:
    """A parameter's default, as a recipe spells it."""
    usual = param.to_info_dict()["default"]
    if isinstance(param, click.Option) and param.is_flag:
        return bool(usual)
    if usual is None or param.multiple:
        return list(usual or ()) if param.multiple else None
    return str(usual)


def _describe_control(label: str, param: click.Parameter, ctx: click.Context) -> dict[str, Any]:
    kind, text = param.type, getattr(param, "help", None) or ""
    title = label.replace("-mm", " (mm)").replace("-", " ").strip().capitalize()
    found: dict[str, Any] = {
        "label": label,
        "title": _VIEWS["titles"].get(label, title),
        "help": re.sub(r"\s*\[default: (.*)\]", r" Default: \1.", text).strip(),
        "default": default_value(param),
        "required": param.required,
        "multiple": param.multiple,
    }
    if isinstance(kind, types.Input):
        return found | {
            "kind": "motif" if kind is types.MOTIF else "file",
            "among": kind.built_in,
        }
    if isinstance(param, click.Option) and param.is_flag:
        return found | {"kind": "flag"}
    if isinstance(kind, controls.Sliding):
        return found | {"kind": "slider", "span": kind.span._asdict()}
    among = [item.value for item in param.shell_complete(ctx, "")]
    is_closed = type(kind) is click.Choice
    special = {"--palette": "palette", "--seed": "seed"}.get(label, "text")
    return found | {"kind": "choice" if is_closed else special, "among": among}


def _describe_command(command: click.Command) -> dict[str, Any]:
    ctx = click.Context(command)
    return {
        "help": command.get_short_help_str(200),
        "suffixes": suffixes(command),
        "controls": [_describe_control(*each, ctx) for each in recipes.recorded(command).items()],
    }


def describe_all() -> dict[str, Any]:
    """Describe the views, commands and palettes for the page, as JSON values."""
    return {
        "views": _VIEWS["view"],
        "commands": {name: _describe_command(command) for name, command in commands().items()},
        "palettes": {
            name: {
                levels: list(map(palettes.as_hex, palettes.colours(name, levels)))
                for levels in range(2, _MAX_COLOURS + 1)
            }
            for name in palettes.NAMES
        },
        "planeMargin": MARGIN,
    }
