"""What a command prints: messages, warnings, progress, errors and results."""

import json
import logging
import math
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from typing import Any

import click

from ..._shared.errors import Argument, ArgumentWarning, ExplainedError, spelled
from ..._shared.log import log
from ..._shared.settings import using
from ..._shared.spellings import SPELLINGS
from .parameters import for_argument, label

#: Named results, which are printed as aligned lines or as JSON.
Report = Mapping[str, Any]

_BAR_STEPS = 1000
#: What to call arguments of the library that no option stands for.
_WORDS = {"thing": "the result", "z": "the number", "choices": "the motif"}


class CommandError(click.ClickException):
    """Bad usage or a bad file, told in one line."""

    exit_code = 2


def as_option(argument: Argument) -> str:
    """An argument of the library, spelled as the running command's option."""
    ctx = click.get_current_context(silent=True)
    option = for_argument(ctx.command, argument.name) if ctx else None
    if ctx is None or option is None:
        return _WORDS.get(argument.name, str(argument))
    if option.secondary_opts and ctx.params.get(option.name or "") is False:
        return option.secondary_opts[0]
    usual = SPELLINGS.get(option.name or "")
    return (f"--{usual}" if usual else label(option)) + (
        "" if argument.value is None else f" {argument.value}"
    )


class _StandardError(logging.Handler):
    """Prints each message once, with the arguments that it names spelled as options."""

    def __init__(self) -> None:
        super().__init__()
        self._said = set[str]()

    def emit(self, record: logging.LogRecord) -> None:
        values = tuple(as_option(v) if isinstance(v, Argument) else v for v in record.args or ())
        self.say(record.msg % values if values else record.msg)

    def show_warning(self, message: Warning | str, *_: Any, **__: Any) -> None:
        parts = message.args if isinstance(message, ArgumentWarning) else [str(message)]
        self.say(f"Warning: {spelled(parts, as_option)}")

    def say(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            click.echo(message, err=True)


@contextmanager
def talking() -> Iterator[None]:
    """Print the block's messages and warnings, and make a refusal a `CommandError`.

    Any other error is a fault of ours, and keeps its traceback.
    """
    handler, before = _StandardError(), (log.handlers, log.propagate, log.level)
    log.handlers, log.propagate = [handler], False
    log.setLevel(logging.INFO)
    try:
        with warnings.catch_warnings(), _progress() as progress, using(progress=progress):
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = handler.show_warning
            yield
    except BrokenPipeError:
        raise
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        raise CommandError(f"{place}{error.strerror or error}") from error
    except ExplainedError as error:
        raise CommandError(spelled(error._parts, as_option)) from error
    except (MemoryError, UnicodeError) as error:
        raise CommandError(str(error) or "not enough memory") from error
    finally:
        log.handlers, log.propagate = before[:2]
        log.setLevel(before[2])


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


@contextmanager
def long_integers() -> Iterator[None]:
    """Let Python print whole numbers of over 4,300 digits."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)


@long_integers()
def show(result: Report | str | bytes | None, *, as_json: bool) -> None:
    """Print a command's result on standard output."""
    if isinstance(result, str | bytes):
        click.echo(result, nl=isinstance(result, str))
    elif result is not None and as_json:
        click.echo(json.dumps(_plain(result)))
    elif result is not None:
        width = max(map(len, result))
        for name, value in result.items():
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
