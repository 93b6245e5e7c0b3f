"""Rules and textures in a few words, such as ``zigzag levels=3 weights=1,-1,1``."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from .._shared import scalars
from .._shared.errors import ArgumentError, BadValueError, quote

#: For each setting, the function that parses its value.
Settings = Mapping[str, Callable[[str], Any]]

RULE_SETTINGS: Settings = {
    "levels": int,
    "weights": lambda text: [int(weight) for weight in text.split(",")],
    "constant": int,
}
_OFFSET = r"\((-?[0-9]{1,3}),(-?[0-9]{1,3})\)"


def parse_floats(text: str) -> tuple[float, ...]:
    """Parse numbers that are separated by commas."""
    return tuple(map(float, text.split(",")))


def split_words(text: str) -> list[str]:
    """The argument `text`, split at its spaces, but for those inside a setting or an offset."""
    return re.sub(r"\s*([=,(])\s*", r"\1", scalars.instance("text", text, str)).split()


@contextmanager
def parsing(text: str, known: Settings) -> Iterator[tuple[Any, dict[str, Any]]]:
    """Parse `text` into its glider, if any, and settings. Errors in the block are blamed on it."""
    given = split_words(text)
    glider: Any = given.pop(0) if given and "=" not in given[0] else None
    if glider and re.fullmatch(f"({_OFFSET},?)+", glider):
        glider = [(int(row), int(col)) for row, col in re.findall(_OFFSET, glider)]
    settings = {}
    for name, _, value in (word.partition("=") for word in given):
        try:
            settings[name.replace("-", "_")] = known[name.replace("-", "_")](value)
        except (KeyError, ValueError):
            raise BadValueError(
                "text",
                f"is {quote(text)}, in which {quote(name)} cannot be read; a setting is one of "
                f"{', '.join(known)}, then '=' and a number",
            ) from None
    try:
        yield glider, settings
    except ArgumentError as error:
        raise BadValueError("text", f"is {quote(text)}, in which {error}") from None
