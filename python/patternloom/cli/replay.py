"""``patternloom replay``, and `replay` for Python. A recipe is a command line, so both are here."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from .._recipes.inputs import find_input
from .._recipes.upgrade import chosen_in_format_1
from .._shared import scalars
from .._shared.errors import (
    BadValueError,
    FileFormatError,
    prefix_errors,
    quote,
    rename_arguments,
    warn_no_effect,
)
from ..formats._disk import FilePath, as_path
from ..formats._recipe import load_recipe
from ..formats._source import as_input
from ..formats._transaction import Transaction
from ._framework import options, recipes, types
from ._framework.arguments import Arguments, Replayed
from ._framework.command import Command, family_commands
from ._framework.console import CommandError


def replay(
    path: FilePath,
    output: FilePath,
    *,
    scale: int | None = None,
    inputs: FilePath | Iterable[FilePath] = (),
) -> None:
    """Make a file again from the recipe inside it, as ``patternloom replay`` does.

    Nothing is printed. The command's remarks go to the logger ``"patternloom"``.

    Parameters
    ----------
    path : str or Path
        A PNG or SVG file that a command wrote, or a member of a set.
    output : str or Path
        The file to write, in any format that the command writes.
    scale : int, optional
        Make the same pattern at another scale.
    inputs : str, Path, or a sequence of them
        Inputs that were too large to store. By default each is the file of its name beside `path`.

    Examples
    --------
    >>> _ = pl.save_stimulus_set("set", "zigzag", count=1, rng=7)
    >>> pl.replay("set/000000.png", "large.png", scale=16)
    >>> pl.load_picture("large.png").shape
    (1024, 1024)
    """
    with _parse_recipe(path, output, scale, inputs) as (command, ctx):
        try:
            with rename_arguments(path="output"), Transaction([as_input(path)]) as files:
                command.execute(ctx, files)
        except CommandError as error:
            raise FileFormatError(f"{path}: its recipe cannot be run: {error.message}") from None


@contextmanager
def _parse_recipe(
    path: FilePath, output: FilePath, scale: int | None, inputs: FilePath | Iterable[FilePath]
) -> Iterator[tuple[Command, click.Context]]:
    """A recipe's command, and the context in which it makes `output`."""
    file, output = as_input(path), as_path(output, "output")
    scale = scalars.optional_integer("scale", scale, 1)
    given = [inputs] if isinstance(inputs, str | os.PathLike) else inputs
    others = [as_path(each, "inputs") for each in scalars.items("inputs", given, 0, 1000)]
    recipe, found = load_recipe(file), list[Path]()

    def provide(name: str, digest: str, data: bytes | None) -> Path:
        if data is None:
            found.append(find_input(name, digest, [*others, file.path.with_name(name)]))
            return found[-1]
        stored = Path(stack.enter_context(TemporaryDirectory()), name)
        stored.write_bytes(data)
        return stored

    with ExitStack() as stack:
        with prefix_errors(f"{file}: "):
            command = family_commands(recipe.command[0]).get(recipe.command[1])
            if command is None or not (known := recipes.recorded(command)):
                problem = f"its recipe's command {quote(recipe.command)} makes no picture"
                raise FileFormatError(problem)
            flags, arguments, texts = recipes.command_line(command, recipe, provide)
        if any(other.absolute() not in found for other in others):
            warn_no_effect("inputs", "unless it is a file that the recipe needs and does not hold")
        if scale is not None:
            if "--scale" not in known:
                problem = f"does not apply to {' '.join(recipe.command)}, which made {file}"
                raise BadValueError("scale", problem)
            flags.append(f"--scale={scale}")
            texts.pop(known.get("--columns", known["--scale"]), None)  # A sheet is laid out afresh.
        try:
            ctx = command.make_context(
                command.name, [*flags, f"--output={output}", "--", *arguments]
            )
            chosen = {str(p.name): p.type_cast_value(ctx, text) for p, text in texts.items()}
        except click.UsageError as error:
            if (
                isinstance(error, click.BadParameter)
                and error.param
                and error.param.name == "output"
            ):
                raise BadValueError("output", f"cannot be written: {error.message}") from None
            problem = f"{file}: its recipe cannot be run: {error.format_message()}"
            raise FileFormatError(problem) from None
        if recipe.format == 1:
            chosen = chosen_in_format_1(recipe.command, ctx.params)
        ctx.obj = Replayed(chosen, set() if scale is None else {"scale"})
        with ctx:
            yield command, ctx


@click.command("replay", cls=Command)
@click.argument("file", type=types.INPUT)
@click.option("--scale", type=int, help="Make the same pattern at another scale.")
@click.option(
    "--input",
    "inputs",
    type=types.INPUT,
    multiple=True,
    help="An input that was too large to store.  [default: the file of its name beside FILE]",
)
@options.output(text="The file to write. Without it, the recipe is printed.", required=False)
def replay_command(args: Arguments) -> str | None:
    """Make a picture again from the recipe inside it.

    FILE is any PNG or SVG file that a patternloom command wrote.
    """
    if args.output is None:
        return str(load_recipe(args.file))
    with _parse_recipe(args.file, args.output, args.scale, args.inputs) as (command, ctx):
        command.invoke(ctx)
    return None
