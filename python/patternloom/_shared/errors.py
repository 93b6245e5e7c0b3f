"""The library's exceptions and warnings, and how values are quoted in messages.

A message is kept as its parts: plain text, and the arguments that it names. So the command line
can spell an argument as its option, and no value that a user gave is ever taken for a name.
"""

import reprlib
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, Self


class Argument(NamedTuple):
    """An argument that a message names, perhaps with a value to give it."""

    name: str
    value: object = None

    def __str__(self) -> str:
        return self.name if self.value is None else f"{self.name}={self.value!r}"


Part = str | Argument


def phrase(subject: str) -> list[Part]:
    """Split an argument's name, or a phrase with such names in backticks, into message parts."""
    pieces = ["", subject] if subject.isidentifier() else subject.split("`")
    return [Argument(piece) if odd % 2 else piece for odd, piece in enumerate(pieces) if piece]


class ExplainedError(Exception):
    """The base of errors that blame the caller's input, as opposed to a fault of ours."""

    def __init__(self, *parts: Part) -> None:
        super().__init__("".join(map(str, parts)))
        self._parts = parts
        self.arguments = tuple(dict.fromkeys(p.name for p in parts if isinstance(p, Argument)))
        self.argument = self.arguments[0] if self.arguments else None

    @classmethod
    def _of(cls, *parts: Part) -> Self:
        """Build an error of any subclass from its parts. Pickles name this method."""
        error = Exception.__new__(cls)
        ExplainedError.__init__(error, *parts)
        return error

    def __reduce__(self) -> tuple[Any, ...]:
        return self._of, self._parts, vars(self)


class ArgumentError(ExplainedError):
    """An argument was refused. The error is also a `ValueError`, `TypeError` or `MemoryError`.

    Attributes
    ----------
    argument : str or None
        The name of the argument at fault, or None if it is the object itself that cannot do what
        was asked.
    arguments : tuple of str
        That name, and then any others that the message gives as part of the cause or the remedy.

    Examples
    --------
    >>> try:
    ...     pl.textures.glider(64, strength=2)
    ... except pl.ArgumentError as error:
    ...     print(error.argument, isinstance(error, ValueError))
    strength True
    """

    __module__ = "patternloom"

    def __init__(self, subject: Part, *predicate: Part) -> None:
        super().__init__(
            *phrase(subject) if isinstance(subject, str) else [subject], " ", *predicate
        )


class BadValueError(ArgumentError, ValueError):
    """An argument has a value that is not allowed."""


class InapplicableError(BadValueError):
    """An argument means nothing for the format that was asked for."""


class BadTypeError(ArgumentError, TypeError):
    """An argument is of the wrong type."""


class TooLargeError(ArgumentError, MemoryError):
    """An argument asks for more memory than there is."""


class MissingExtraError(ExplainedError, ImportError):
    """An optional dependency is not installed."""

    def __init__(self, need: str, extra: str) -> None:
        super().__init__(f"{need}, which the {extra!r} extra installs")


class FileFormatError(ExplainedError, ValueError):
    """A file is damaged, ambiguous or of a kind that cannot be used. The message says which.

    Attributes
    ----------
    argument : str or None
        The name of the argument that would settle the matter, if there is one.
    arguments : tuple of str
        Every argument that the message names.
    """

    __module__ = "patternloom"


class ArgumentWarning(UserWarning):
    """A warning that names an argument, kept as its parts just as an error is."""

    def __init__(self, *parts: Part) -> None:
        super().__init__(*parts)

    def __str__(self) -> str:
        return "".join(map(str, self.args))


def warn_no_effect(argument: str, circumstance: str) -> None:
    """Warn of an argument or option that was given, and that changes nothing."""
    warning = ArgumentWarning(Argument(argument), f" has no effect {circumstance}")
    warnings.warn(warning, stacklevel=3)


def spelled(parts: Iterable[Part], spell: Callable[[Argument], str]) -> str:
    """Join a message's parts, formatting each `Argument` with `spell`."""
    return "".join(spell(part) if isinstance(part, Argument) else str(part) for part in parts)


@contextmanager
def prefix_errors(*prefix: Part, only: type[ExplainedError] = ExplainedError) -> Iterator[None]:
    """Put a prefix before the message of an error raised in the block."""
    try:
        yield
    except only as error:
        raise error._of(*prefix, *error._parts).with_traceback(error.__traceback__) from None


@contextmanager
def rename_arguments(**names: str) -> Iterator[None]:
    """Rename the arguments in any error from the block, to the names that the caller has."""
    try:
        yield
    except ExplainedError as error:
        parts = (
            part._replace(name=names.get(part.name, part.name))
            if isinstance(part, Argument)
            else part
            for part in error._parts
        )
        raise error._of(*parts).with_traceback(error.__traceback__) from None


def summarise(error: Exception) -> str:
    """The message of another library's exception, on one short line."""
    return " ".join(str(error.__cause__ or error).split())[:200] or type(error).__name__


def quote(value: object) -> str:
    """A short, one-line repr of any value, for a message."""
    if isinstance(value, int) and value.bit_length() > 200:
        return f"a {'negative ' * (value < 0)}number of {value.bit_length()} bits"
    if shape := getattr(value, "shape", None):
        return f"an array of shape {shape}"
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        value = value.item()
    brief = reprlib.Repr()
    brief.maxstring = brief.maxother = 60
    try:
        return " ".join(brief.repr(value).split())
    except ValueError:  # It holds an int too long for Python to print.
        return f"a {type(value).__name__} of huge numbers"


def format_count(number: int) -> str:
    """A whole number with commas, or to three figures if it has over thirty."""
    if abs(number) < 10**30:
        return f"{number:,}"
    exponent = len(str(abs(number))) - 1
    return f"{number / 10**exponent:.2f}×10^{exponent}".removeprefix("1.00×")


def pluralise(number: int, noun: str) -> str:
    """A number and its noun, as in ``1 shaft`` and ``1,200 stitches``."""
    ending = "" if number == 1 else "es" if noun.endswith("ch") else "s"
    return f"{format_count(number)} {noun}{ending}"
