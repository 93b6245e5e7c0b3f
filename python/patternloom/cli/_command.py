"""What every command does around its own work: progress, messages and errors."""

import json
import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import click

import patternloom as pl

from .._errors import Advice, Argument, ExplainedError, Part, spelled
from .._remarks import listening
from . import _options as options
from . import _recipes
from ._options import Failure as Failure

_BAR_STEPS = 1000
#: What to call arguments of the library that no option stands for.
_WORDS = {"thing": "the result", "z": "the number", "choices": "the motif"}


class Command(click.Command):
    """A command whose refusals and warnings become messages. Any other error is a fault of ours."""

    def invoke(self, ctx: click.Context) -> Any:
        _spare_inputs(ctx.params)
        tell_once = cache(tell)
        try:
            with (
                warnings.catch_warnings(),
                _progress() as progress,
                pl.using(progress=progress),
                _recipes.recording(ctx),
                listening(lambda parts: tell_once(worded(parts))),
            ):
                warnings.simplefilter("default", UserWarning)
                warnings.showwarning = lambda text, *_: tell_once(
                    f"Warning: {worded(text.args) if isinstance(text, Advice) else text}"
                )
                options.take_aside(ctx)
                result = super().invoke(ctx)
        except BrokenPipeError:
            raise
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise Failure(f"{place}{error.strerror or error}") from error
        except ExplainedError as error:
            raise Failure(worded(error._parts)) from error
        except (MemoryError, UnicodeError) as error:
            raise Failure(str(error) or "not enough memory") from error
        if ctx.meta.get("seed was chosen") is ctx:
            tell(f"Seed: {ctx.params['seed']}")
        return result


def worded(message: Iterable[Part]) -> str:
    """A message of the library's, with its arguments spelled as the running command's options."""

    def spell(argument: Argument) -> str:
        option = options.for_argument(click.get_current_context().command, argument.name)
        if option is None:
            return _WORDS.get(argument.name, str(argument))
        return options.label(option) + ("" if argument.value is None else f" {argument.value}")

    return spelled(message, spell)


def _spare_inputs(params: Mapping[str, Any]) -> None:
    outputs = {name: params[name] for name in ("output", "preview", "plot") if params.get(name)}
    given = (v if isinstance(v, tuple) else [v] for n, v in params.items() if n not in outputs)
    inputs = [path for some in given for path in some if isinstance(path, Path)]
    for name, output in outputs.items():
        if os.path.isfile(output) and any(map(output.samefile, inputs)):  # noqa: PTH113
            raise Failure(f"{output} is an input, and would be lost; give --{name} another name")
    if len(set(map(os.path.abspath, outputs.values()))) < len(outputs):
        raise Failure(f"--{' and --'.join(reversed(outputs))} must be two files")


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
    if hasattr(value, "tolist"):
        return _readable(tuple(value.tolist()) if value.ndim else value.item())
    if isinstance(value, tuple):
        return (
            " ".join(f"({_readable(p)})" if isinstance(p, tuple) else _readable(p) for p in value)
            or "none"
        )
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "none"}[value]
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def run(words: Sequence[str], chosen: Mapping[str, Any] | None = None) -> None:
    """Run another command in this process, as if it had been typed."""
    root = click.get_current_context().find_root().command
    root.main(list(words), "patternloom", standalone_mode=False, obj=chosen)
