"""``patternloom replay``."""

import hashlib
import tempfile
from contextlib import ExitStack
from pathlib import Path

import click

import patternloom as pl

from .._errors import FileFormatError, retold
from . import _options as options
from . import _recipes
from ._command import Command, Failure, run


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@click.command(cls=Command)
@click.argument("file", type=options.INPUT)
@click.option("--scale", type=int, help="Make the same pattern at another scale.")
@click.option(
    "--input",
    "inputs",
    type=options.INPUT,
    multiple=True,
    help="An input that was too large to store.  [default: the file of its name beside FILE]",
)
@options.output((), "The file to write. Without it, the recipe is printed.", required=False)
@click.pass_context
def replay(
    ctx: click.Context, file: Path, scale: int | None, inputs: tuple[Path, ...], output: Path | None
) -> None:
    """Make a picture again from the recipe inside it.

    FILE is any PNG or SVG file that a patternloom command wrote.
    """

    def provide(name: str, digest: str, data: bytes | None) -> Path:
        if data is not None:
            path = Path(stack.enter_context(tempfile.TemporaryDirectory()), name)
            path.write_bytes(data)
            return path
        for path in (*inputs, file.with_name(name)):
            if path.is_file() and _digest(path) == digest:
                return path.absolute()
        raise FileFormatError(f"it was made from {name}; give that very file with --input")

    recipe = pl.load_recipe(file)
    if output is None:
        click.echo(recipe)
        return
    with ExitStack() as stack:
        with retold(f"{file}: "):
            flags, arguments, chosen = _recipes.line(ctx.find_root(), recipe, provide)
        try:
            if scale is not None:  # A sheet is then laid out afresh, to suit the new size.
                flags.append(f"--scale={scale}")
                chosen.pop("--columns", None)
            run([*flags, f"--output={output}", "--", *arguments], chosen)
        except click.NoSuchOption:
            raise Failure(
                f"--scale does not apply to {' '.join(flags[:2])}, which made {file}"
            ) from None
        except click.UsageError as error:
            raise Failure(f"{file}: its recipe cannot be run: {error.format_message()}") from None
