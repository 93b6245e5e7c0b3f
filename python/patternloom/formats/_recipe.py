"""Recipes, and their place inside PNG and SVG files. The manual's page on files has the format."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._core import VERSION
from .._shared.errors import FileFormatError, quote
from ._disk import Data, FilePath
from ._source import ReadOptions, as_input
from .images import png_reader
from .images.png_writer import add_text

FORMAT = 2
#: The largest input file that a recipe stores itself, and not only by its digest.
MAX_EMBEDDED_BYTES = 1 << 16
#: Where a recipe is kept in a PNG and in an SVG file. Both are part of the stored format.
_PNG_KEYWORD = "patternloom recipe"
_SVG_ELEMENT = '<metadata id="patternloom-recipe">'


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

    __module__ = "patternloom"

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


def damage_error(problem: str) -> FileFormatError:
    """The error for a recipe that no release could have written."""
    return FileFormatError(f"its recipe is damaged: {problem}")


def embed(data: Data, recipe: Recipe) -> list[Data]:
    """Embed a recipe in a file, if its format can hold one, and return the file in pieces."""
    if not (png_reader.recognises(data) or data[:5] == b"<?xml"):
        return [data]
    record = recipe._record()
    # One order, so that the bytes do not depend on who made the recipe.
    record |= {
        "parameters": dict(sorted(recipe.parameters.items())),
        "chosen": sorted(recipe.chosen),
    }
    if png_reader.recognises(data):
        return add_text(data, _PNG_KEYWORD, json.dumps(record))
    from html import escape

    head, end, tail = bytes(data).rpartition(b"</svg>")
    element = f"{_SVG_ELEMENT}{escape(json.dumps(record), quote=False)}</metadata>\n"
    return [head, element.encode("ascii"), end, tail]


def extract_json(data: bytes) -> str | None:
    """The JSON text of a file's recipe, if it has one."""
    if png_reader.recognises(data):
        return png_reader.read_text(data, _PNG_KEYWORD)
    from html import unescape

    found = re.search(rb'id="patternloom-recipe"[^<>]{0,200}>([^<]*)<', data)
    return unescape(found[1].decode("latin-1")) if found else None


def read(data: bytes) -> Recipe:
    """The recipe in a file, with its outer form checked."""
    text = extract_json(data)
    if text is None:
        raise FileFormatError("it has no recipe; only PNG and SVG files from a command or a set do")
    try:
        record = json.loads(text)
    except (ValueError, RecursionError):
        raise damage_error("it is not JSON") from None
    if not isinstance(record, dict) or type(number := record.get("format")) is not int:
        raise damage_error("it has no format")
    if not 1 <= number <= FORMAT:
        raise FileFormatError(
            f"its recipe has format {quote(number)}, and this release reads 1 to {FORMAT}"
        )
    names, parameters = record.get("command"), record.get("parameters")
    if not (_is_string_list(names) and len(names or ()) == 2 and isinstance(parameters, dict)):
        raise damage_error("it needs a command and parameters")
    chosen = record.get("chosen", []) if number > 1 else []
    if not (_is_string_list(chosen) and parameters.keys() >= set(chosen)):
        raise damage_error("what was chosen must be a list of its parameters")
    return Recipe(
        tuple(names or ()), parameters, tuple(chosen), number, str(record.get("version", ""))
    )


def _is_string_list(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(word, str) for word in value)


def load_recipe(path: FilePath) -> Recipe:
    """The recipe inside a file that a command wrote, or a member of a set.

    Parameters
    ----------
    path : str or Path
        A PNG or SVG file.

    Returns
    -------
    Recipe
        The command, and every value that it used.

    Examples
    --------
    >>> _ = pl.save_stimulus_set("set", ["zigzag"], count=1, rng=7)
    >>> recipe = pl.load_recipe("set/000000.png")
    >>> recipe.command, recipe.parameters["--seed"]
    (('stimuli', 'item'), '7')
    """
    with as_input(path).reading(ReadOptions()) as source:
        return read(source.data)
