"""The kinds of value that options and arguments have."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from ...formats._source import InputFile


class Parsed(click.ParamType):  # type: ignore[type-arg]  # Older clicks take no argument.
    """A value that a function reads from text, raising `ValueError` if it cannot."""

    def __init__(self, name: str, parse: Callable[[str], Any], example: str) -> None:
        self.name, self._parse, self._example = name, parse, example

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """Read text, and let a value that was read already pass."""
        try:
            return self._parse(value.strip()) if isinstance(value, str) else value
        except ValueError:
            self.fail(f"{value[:60]!r} is not written like {self._example}", param, ctx)


def _big(text: str) -> int:
    if power := re.fullmatch(r"(-?)([0-9]{1,9})(e|\^|\*\*)([0-9]{1,4})", text):
        base, exponent = int(power[2]), int(power[4])
        number: int = base * 10**exponent if power[3] == "e" else base**exponent
        return int(f"{power[1]}{number}")  # Refuses what could not be printed again.
    return int(text)


def _pair(parse: Callable[[str], Any], separator: str, square: bool) -> Callable[[str], Any]:
    def pair(text: str) -> tuple[Any, Any]:
        first, second = re.split(separator, text) * (2 if square and text.isdigit() else 1)
        return parse(first.strip()), parse(second.strip())

    return pair


def _list(parse: Callable[[str], Any]) -> Callable[[str], tuple[Any, ...]]:
    # A comma inside brackets, as in rgb(1,2,3), parts nothing.
    return lambda text: tuple(parse(part.strip()) for part in re.split(r",(?![^(]*\))", text))


BIG = Parsed("integer", _big, "28, 1e18 or 2^64")
SHAPE = Parsed("ROWSxCOLS", _pair(int, "[x×X,]", True), "64 or 48x64")
POSITION = Parsed("ROW,COL", _pair(_big, ",", False), "10,-20")
GAUGE = Parsed("ACROSS,DOWN", _pair(float, "[x×X,]", False), "28,40")
INTEGERS = Parsed("N,N,...", _list(int), "1,-1,1")
NUMBERS = Parsed("X,X,...", _list(float), "12,16.5,20")
WORDS = Parsed("A,B,...", _list(str), "a,b,c")
PALETTE = Parsed(
    "PALETTE", lambda text: _list(str)(text) if "," in text else text or None, "white,navy"
)
#: A name, which may be left empty to mean the default.
NAME = Parsed("text", lambda text: text or None, "life")


class Input(click.Path):
    """A file to read, as an `InputFile`, or the name or notation of something built in, as text."""

    def __init__(self, *built_in: str, notation: str = "(?!)", dir_okay: bool = False) -> None:
        super().__init__(exists=True, dir_okay=dir_okay, path_type=Path)
        self.built_in, self._notation = built_in, notation

    def is_built_in(self, value: object) -> bool:
        """Whether a value stands for no file."""
        is_text = isinstance(value, str)
        return is_text and (value in self.built_in or bool(re.match(self._notation, str(value))))

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """A built-in name wins over a file's, so that a recipe means the same in any folder."""
        if self.is_built_in(value) or isinstance(value, InputFile):
            return value
        if self.built_in and not os.path.lexists(value):
            self.fail(f"{value!r} is no file, nor one of {', '.join(self.built_in)}", param, ctx)
        return InputFile(Path(os.fsdecode(super().convert(value, param, ctx))))


INPUT = Input()
MOTIF = Input(
    "almond", "paisley", "star", "lozenge", "hook", "tulip", notation=r"\s*[0-9]+:\(.*\)\s*\|"
)
OUTPUT = click.Path(dir_okay=False, readable=False, path_type=Path)
#: Files and folders to read; and a file to write that holds no recipe, since it has many inputs.
INPUTS = Input(dir_okay=True)
RESULT = click.Path(dir_okay=False, readable=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
