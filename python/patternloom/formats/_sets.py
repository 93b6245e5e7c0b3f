"""A folder of pictures, with a manifest that has the command for each."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from .. import _settings
from .._errors import BadValueError, quote
from . import _disk, _recipe, _tables
from ._disk import FilePath
from ._recipe import Recipe

MANIFEST = "manifest.csv"
MOST_FILES = 1_000_000

Row = dict[str, object]


class Member(NamedTuple):
    """One file of a set."""

    #: Its line of the manifest, whose "file" names it.
    row: Mapping[str, object]
    #: What follows the command's name, on the line that makes it again.
    words: Sequence[str]
    recipe: Recipe
    data: bytes


def write(folder: FilePath, members: Iterable[Member], count: int) -> list[Row]:
    """Write each file as it is made. The manifest is last, so a folder that has one is whole."""
    place = _disk.as_path(folder, "folder")
    if (place / MANIFEST).exists():
        problem = f"{quote(str(place))} holds a set already; choose another folder, or remove it"
        raise BadValueError("folder", problem)
    rows: list[Row] = []
    progress = _settings.current().progress
    for row, words, recipe, data in members:
        if not rows:  # Not before, so that a refusal leaves no empty folder.
            place.mkdir(parents=True, exist_ok=True)
        name = str(row["file"])
        _disk.write(place / name, _recipe.embedded(data, recipe))
        command = shlex.join(["patternloom", *recipe.command, *words, "-o", name])
        rows.append({**row, "command": command})
        if progress is not None:
            progress(len(rows) / count)
    _disk.write(place / MANIFEST, _tables.encode([rows[0], *(row.values() for row in rows)]))
    return rows
