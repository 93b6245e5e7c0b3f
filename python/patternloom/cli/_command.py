"""What every command does around its own work: progress, messages and errors."""

import json
import math
import os
import re
import shlex
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import click

import patternloom as pl

from . import _recipes

_BAR_STEPS = 1000
#: Arguments of the library whose options have other names.
_ALIASES = {"path": "output", "rng": "seed", "first": "item"}


class Failure(click.ClickException):
    """Bad usage or a bad file, told in one line."""

    exit_code = 2


class Command(click.Command):
    """A command whose library errors and warnings become messages."""

    def invoke(self, ctx: click.Context) -> Any:
        _spare_inputs(ctx.params)
        try:
            with (
                warnings.catch_warnings(),
                _progress() as progress,
                pl.using(progress=progress),
                _recipes.recording(ctx),
            ):
                warnings.simplefilter("default", UserWarning)
                warnings.showwarning = lambda text, *_: tell(f"Warning: {self._reword(text)}")
                result = super().invoke(ctx)
        except BrokenPipeError:
            raise
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise Failure(f"{place}{error.strerror or error}") from error
        except (ValueError, TypeError, MemoryError, ImportError) as error:
            raise Failure(self._reword(error) or "not enough memory") from error
        if ctx.meta.get("seed was chosen") is ctx:
            tell(f"Seed: {ctx.params['seed']}")
        return result

    def _reword(self, message: object) -> str:
        """A message of the library's, with arguments spelled as this command's options."""
        flags = {p.name: max(p.opts, key=len) for p in self.params if isinstance(p, click.Option)}
        flags |= {name: flags[own] for name, own in _ALIASES.items() if own in flags}

        def as_flag(match: re.Match[str]) -> str:
            if match["name"] not in flags:
                return match[0]
            return f"{flags[match['name']]} {match['value'] or ''}"

        message = re.sub("^thing ", "the result ", str(message))
        text = re.sub(r"\b(?P<name>\w+)=(?:'(?P<value>\w+)')?", as_flag, message)
        return re.sub(
            r"^(?P<name>\w+) (?P<value>)(?=must|is |has |does |asks |makes |ends |needs |for )",
            as_flag,
            text,
        )


def _spare_inputs(params: Mapping[str, Any]) -> None:
    output = params.get("output")
    inputs = (
        value for name, value in params.items() if isinstance(value, Path) and name != "output"
    )
    if output and os.path.isfile(output) and any(map(output.samefile, inputs)):  # noqa: PTH113
        raise Failure(f"{output} is an input, and would be lost; give --output another name")


class Group(click.Group):
    """A family of commands, listed in the order in which they are written."""

    command_class = Command

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@contextmanager
def _progress() -> Iterator[Callable[[float], None] | None]:
    """On a terminal, a bar that appears once a kernel has run long enough to report."""
    if not sys.stderr.isatty():
        yield None
        return
    with ExitStack() as stack:
        bars: list[Any] = []

        def show(share: float) -> None:
            if share and not bars:
                bars.append(
                    stack.enter_context(click.progressbar(length=_BAR_STEPS, file=sys.stderr))
                )
            for bar in bars:
                bar.update(round(share * _BAR_STEPS) - bar.pos)

        yield show
        if bars:
            show(1)


def tell(message: str) -> None:
    """A message for the user, as opposed to a result."""
    click.echo(message, err=True)


def report(results: Mapping[str, Any], as_json: bool) -> None:
    """Print named results, as aligned lines or as JSON."""
    if as_json:
        click.echo(json.dumps(_plain(results)))
        return
    width = max(map(len, results))
    for name, value in results.items():
        lines = value if isinstance(value, list) else [value]
        text = ("\n" + " " * (width + 2)).join(map(_readable, lines))
        click.echo(f"{name:<{width}}  {text or 'none'}")


def _plain(value: Any) -> Any:
    """Strict JSON has no infinity, so that becomes null."""
    if hasattr(value, "tolist") or hasattr(value, "_asdict"):
        return _plain(value.tolist() if hasattr(value, "tolist") else value._asdict())
    if isinstance(value, Mapping):
        return {str(name): _plain(part) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, int) else str(value)


def _readable(value: Any) -> str:
    if hasattr(value, "_asdict"):
        return _readable(value._asdict())
    if isinstance(value, Mapping):
        return ", ".join(f"{name} {_readable(part)}" for name, part in value.items())
    if isinstance(value, tuple):
        return (
            " ".join(f"({_readable(p)})" if isinstance(p, tuple) else _readable(p) for p in value)
            or "none"
        )
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "none"}[value]
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def run(*words: object) -> None:
    """Run another command in this process, as if it had been typed."""
    click.get_current_context().find_root().command.main(
        list(map(str, words)), "patternloom", standalone_mode=False
    )


def run_all(folder: Path, jobs: Sequence[tuple[dict[str, object], list[object]]]) -> None:
    """Write a set of files into a folder, each by its own command, and then their manifest.

    A job is its row of the manifest, whose "file" names the result, and the words of its command.
    """
    from ..formats import _disk, _tables

    if (folder / "manifest.csv").exists():
        raise Failure(f"{folder} holds a set already; choose another folder, or remove it")
    is_new, rows = not folder.exists(), []
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with click.progressbar(jobs, file=sys.stderr, hidden=not sys.stderr.isatty()) as shown:
            for row, words in shown:
                run(*words, "-o", folder / str(row["file"]))
                command = shlex.join(map(str, ["patternloom", *words, "-o", row["file"]]))
                rows.append([*row.values(), command])
    finally:
        if is_new and not rows:
            folder.rmdir()
    _disk.write(folder / "manifest.csv", _tables.encode([[*jobs[0][0], "command"], *rows]))
    tell(f"Wrote manifest.csv and its {len(jobs):,} file{'s' * (len(jobs) > 1)} in {folder}")
