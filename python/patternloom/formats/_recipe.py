"""Recipes, and their place inside PNG and SVG files. The manual's page on files has the format."""

import base64
import hashlib
import json
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from .._core import VERSION
from .._errors import FileFormatError, quote
from . import _disk, _png, _source
from ._disk import Data, FilePath
from ._source import Source

FORMAT = 2
#: An input of up to this many bytes is stored itself.
SMALL = 1 << 16
#: These two are part of the stored format.
_KEYWORD = "patternloom recipe"
_ELEMENT = '<metadata id="patternloom-recipe">'


@dataclass(frozen=True)
class Recipe:
    """How a command made a file, as `load_recipe` reads it. ``str`` gives it as JSON.

    Attributes
    ----------
    command : tuple of str
        The family and the command.
    parameters : mapping
        For each option or argument, such as ``"--seed"``, the text that could have been typed; a
        boolean for a flag; a list if it repeats; or a mapping of ``name``, ``sha256`` and perhaps
        ``base64`` for an input file.
    chosen : tuple of str
        The parameters that were left out, and whose values the command chose. Format 1 has none.
    format : int
        1 or 2.
    version : str
        The release that wrote it.
    """

    command: tuple[str, ...]
    parameters: Mapping[str, Any]
    chosen: tuple[str, ...] = ()
    format: int = FORMAT
    version: str = VERSION

    def __str__(self) -> str:
        return json.dumps(self._record(), indent=2)

    def _record(self) -> dict[str, Any]:
        head = {"format": self.format, "version": self.version, "command": self.command}
        chosen = {"chosen": self.chosen} if self.format > 1 else {}
        return {**head, "parameters": dict(self.parameters), **chosen}


def spelled(value: object) -> str | bool | dict[str, str]:
    """One value as a recipe holds it."""
    if isinstance(value, Source):
        record = {"name": value.name, "sha256": hashlib.sha256(value.raw).hexdigest()}
        if len(value.raw) <= SMALL:
            record["base64"] = base64.b64encode(value.raw).decode()
        return record
    if isinstance(value, tuple | list):
        return ",".join(map(str, value))
    return value if isinstance(value, bool) else str(value)


def stored_input(label: str, value: object) -> tuple[str, str, bytes | None]:
    """The name, the digest and perhaps the bytes of an input, which are checked."""
    if not (isinstance(value, dict) and all(isinstance(part, str) for part in value.values())):
        raise damaged(f"{label} is {quote(value)}")
    name, digest = value.get("name", ""), value.get("sha256", "")
    if not re.fullmatch(r"[^/\0]{1,255}", name) or name in (".", "..") or Path(name).name != name:
        raise damaged(f"{quote(name)} is not a plain file name")
    try:
        data = base64.b64decode(value["base64"], validate=True) if "base64" in value else None
    except ValueError:
        data = b""
    if data is not None and hashlib.sha256(data).hexdigest() != digest:
        raise damaged(f"the stored {name} does not match its digest")
    return name, digest, data


def damaged(problem: str) -> FileFormatError:
    """The error for a recipe that no release could have written."""
    return FileFormatError(f"its recipe is damaged: {problem}")


def embedded(data: Data, recipe: Recipe) -> list[Data]:
    """The pieces of a file, with a recipe inside if the format can hold one."""
    if not (_png.recognises(data) or data[:5] == b"<?xml"):
        return [data]
    record = recipe._record()
    # One order, so that the bytes do not depend on who made the recipe.
    record |= {
        "parameters": dict(sorted(recipe.parameters.items())),
        "chosen": sorted(recipe.chosen),
    }
    if _png.recognises(data):
        return _png.with_text(data, _KEYWORD, json.dumps(record))
    from html import escape

    head, end, tail = bytes(data).rpartition(b"</svg>")
    element = f"{_ELEMENT}{escape(json.dumps(record), quote=False)}</metadata>\n"
    return [head, element.encode("ascii"), end, tail]


def text_in(data: bytes) -> str | None:
    """The text of a file's recipe, if it has one."""
    if _png.recognises(data):
        return _png.text(data, _KEYWORD)
    from html import unescape

    found = re.search(rb'id="patternloom-recipe"[^<>]{0,200}>([^<]*)<', data)
    return unescape(found[1].decode("latin-1")) if found else None


def read(data: bytes) -> Recipe:
    """The recipe in a file, with its outer form checked."""
    text = text_in(data)
    if text is None:
        raise FileFormatError("it has no recipe; only PNG and SVG files from a command or a set do")
    try:
        record = json.loads(text)
    except (ValueError, RecursionError):
        raise damaged("it is not JSON") from None
    if not isinstance(record, dict) or type(number := record.get("format")) is not int:
        raise damaged("it has no format")
    if not 1 <= number <= FORMAT:
        raise FileFormatError(
            f"its recipe has format {quote(number)}, and this release reads 1 to {FORMAT}"
        )
    names, parameters = record.get("command"), record.get("parameters")
    if not (_is_words(names) and len(names or ()) == 2 and isinstance(parameters, dict)):
        raise damaged("it needs a command and parameters")
    chosen = record.get("chosen", []) if number > 1 else []
    if not (_is_words(chosen) and parameters.keys() >= set(chosen)):
        raise damaged("what was chosen must be a list of its parameters")
    return Recipe(
        tuple(names or ()), parameters, tuple(chosen), number, str(record.get("version", ""))
    )


def _is_words(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(word, str) for word in value)


#: The files that have been read so far.
Inputs = Mapping[Path, Source]

_MAKER: ContextVar[Callable[[], Recipe] | None] = ContextVar("patternloom.recipe", default=None)


@contextmanager
def recording(make: Callable[[Inputs], Recipe] | None) -> Iterator[None]:
    """Each PNG and SVG file that is saved in this block carries a recipe from `make`."""
    with _source.keeping() as inputs:
        token = _MAKER.set(make and partial(make, inputs))
        try:
            yield
        finally:
            _MAKER.reset(token)


def write(path: FilePath, data: Data) -> None:
    """Write a file, with the recipe that is being recorded if there is one."""
    make = _MAKER.get()
    _disk.write(path, *[data] if make is None else embedded(data, make()))
