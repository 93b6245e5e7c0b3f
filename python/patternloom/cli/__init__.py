"""The ``patternloom`` command. Each command parses, calls the library and prints."""

import io
import sys
from importlib import import_module
from typing import Any

import click

from .._core import VERSION

FAMILIES = {
    "automata": "Evolve motifs under parity, Life-like and other rules.",
    "repeats": "Design shift repeats for textiles.",
    "weaving": "Turn any picture into a draft for a loom, or stitches for a machine.",
    "textures": "Make and analyse glider and maximum-entropy textures.",
    "stimuli": "Write stimuli and stimulus sets for a vision lab.",
    "channels": "Send pictures through noisy channels.",
    "radix": "Explore number systems and their fractal tiles.",
    "growth": "Grow branching patterns.",
}
#: Each command is in a module of its own, which is imported only when it is run.
COMMANDS = FAMILIES | {
    "studio": "Design by eye in a browser, and download the file.",
    "demo": "Write a picture from each family.",
    "replay": "Make a picture again from the recipe inside it.",
    "verify": "Check every kernel against its reference on this machine.",
}


class _Root(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        # Redirected output on Windows has a code page that lacks most letters.
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        # Click would expand [1], ~, $NAME and %NAME% there, even within quotes.
        return super().main(*args, **{"windows_expand_args": False, **kwargs})

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = "..studio._command" if cmd_name == "studio" else f".{cmd_name}"
        name = "replay_command" if cmd_name == "replay" else cmd_name
        command: click.Command = getattr(import_module(module, __name__), name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))


@click.group(
    "patternloom",
    cls=_Root,
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True},
)
@click.version_option(VERSION, prog_name="patternloom")
def main() -> None:
    """Make and analyse rule-generated patterns."""
