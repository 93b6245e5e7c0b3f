"""Recipes inside PNG and SVG files. What a recipe says is the command line's business."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from html import escape, unescape
from pathlib import Path

from .._errors import FileFormatError
from . import _disk, _png
from ._disk import FilePath

#: These two are part of the stored format.
_KEYWORD = "patternloom recipe"
_ELEMENT = '<metadata id="patternloom-recipe">'

_RECIPE: ContextVar[Callable[[], str] | None] = ContextVar("patternloom.recipe", default=None)


@contextmanager
def recording(recipe: Callable[[Mapping[Path, bytes]], str]) -> Iterator[None]:
    """Every PNG and SVG file written in this block carries ASCII text from `recipe`.

    It is given the files that the block has read.
    """
    inputs: dict[Path, bytes] = {}
    kept, made = _disk.KEPT.set(inputs), _RECIPE.set(lambda: recipe(inputs))
    try:
        yield
    finally:
        _disk.KEPT.reset(kept)
        _RECIPE.reset(made)


def write(path: FilePath, data: bytes) -> None:
    """Write a file, with the recipe in force if it can hold one."""
    if (recipe := _RECIPE.get()) is not None:
        if data.startswith(_png.SIGNATURE):
            data = _png.with_text(data, _KEYWORD, recipe())
        elif data.startswith(b"<?xml"):
            head, end, tail = data.rpartition(b"</svg>")
            element = f"{_ELEMENT}{escape(recipe(), quote=False)}</metadata>\n"
            data = head + element.encode("ascii") + end + tail
    _disk.write(path, data)


def read(data: bytes) -> str:
    """The recipe in a file."""
    if data.startswith(_png.SIGNATURE):
        text = _png.text(data, _KEYWORD)
    else:
        found = re.search(rb'id="patternloom-recipe"[^<>]{0,200}>([^<]*)<', data)
        text = unescape(found[1].decode("latin-1")) if found else None
    if text is None:
        raise FileFormatError("it has no recipe; only PNG and SVG files from the command line do")
    return text
