"""Write the manual's reference to the commands, from the commands themselves."""

import inspect
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import click

from patternloom._shared.spellings import SPELLINGS
from patternloom.cli import main

#: An option that so many commands have, in the same form, is described only once.
SHARED = 5
HEAD = """# Command reference

`make reference` writes this page from the commands. `patternloom FAMILY COMMAND --help` prints
the same for one command. Options that many commands have are described once,
[at the end](#shared-options).
"""
TABLE = "\n| Option | Meaning | Default |\n|---|---|---|\n"


def _walk(command: click.Command, words: tuple[str, ...]) -> Iterator[tuple[str, click.Command]]:
    yield " ".join(words), command
    if isinstance(command, click.Group):
        for name in command.list_commands(ctx := click.Context(command)):
            yield from _walk(command.get_command(ctx, name), (*words, name))


def _marked(text: str) -> str:
    """Help as Markdown, with options and quoted examples as code."""
    code = r"(?<![\w-])(--[a-z][a-z-]*)|(?<!\w)'([^']+)'(?!\w)"
    return re.sub(code, lambda found: f"`{found[1] or found[2]}`", text)


def _rows(command: click.Command) -> Iterator[tuple[str, str]]:
    """The name and the table's row of each option."""
    for option in (param for param in command.params if isinstance(param, click.Option)):
        names = ", ".join(f"`{name}`" for name in option.opts + option.secondary_opts)
        meaning, _, usual = option.help.removesuffix("]").partition("  [default: ")
        if isinstance(option.type, click.Choice):
            choices = (SPELLINGS.get(each, each) for each in option.type.choices)
            meaning += f" One of {', '.join(f'`{each}`' for each in choices)}."
        if suffixes := getattr(option, "suffixes", ()):
            meaning += f" Formats: {' '.join(f'`{each}`' for each in suffixes)}."
        default = option.to_info_dict()["default"]
        if option.secondary_opts:
            usual = (option.opts if default else option.secondary_opts)[0]
        elif default is not None and not option.is_flag:
            usual = ", ".join(default) if option.multiple else str(default)
        usual = "It must be given." if option.required else usual
        yield names, f"| {names} | {_marked(meaning)} | {_marked(usual)} |\n"


def reference() -> str:
    """The whole page."""
    commands = list(_walk(main, ()))[1:]
    uses = Counter(row for _, command in commands for row in _rows(command))
    # Of the forms that one name has, only the commonest is shared.
    shared = {name: row for (name, row), count in uses.most_common()[::-1] if count >= SHARED}
    parts = [HEAD]
    for words, command in commands:
        parts.append(f"\n{'###' if ' ' in words else '##'} {words}\n")
        if not isinstance(command, click.Group):
            usage = " ".join(command.collect_usage_pieces(click.Context(command)))
            parts.append(f"\n`patternloom {words} {usage}`\n")
        parts.append(f"\n{_marked(inspect.cleandoc(command.help))}\n")
        rows = dict(_rows(command))
        if own := [row for name, row in rows.items() if shared.get(name) != row]:
            parts += [TABLE, *own]
        if common := [name for name, row in rows.items() if shared.get(name) == row]:
            parts.append(f"\nShared options: {', '.join(common)}.\n")
    return "".join([*parts, "\n## Shared options\n", TABLE, *sorted(shared.values())])


if __name__ == "__main__":
    Path(__file__).with_name("commands.md").write_text(reference(), "utf-8")
