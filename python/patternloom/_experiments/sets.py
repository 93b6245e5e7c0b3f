"""A folder of pictures, with a manifest that has the command for each."""

import os
import re
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from .._recipes import shell
from .._shared.errors import ArgumentWarning, BadValueError, pluralise, quote
from .._shared.threads import thread_map
from ..formats import _disk, _recipe
from ..formats._disk import Data, FilePath
from ..formats._recipe import Recipe
from ..formats.tables import csv_writer

MANIFEST = "manifest.csv"
MAX_FILES = 1_000_000
_DIGIT = re.compile(r"\d")

Row = dict[str, object]


class Member(NamedTuple):
    """One file of a set."""

    #: The file's row of the manifest, whose "file" names it.
    row: Mapping[str, object]
    #: The arguments after the command's name, on the line that makes the file again.
    words: Sequence[str]
    recipe: Recipe
    data: Data


#: A function that makes some of the files of a set.
Batch = Callable[[], Iterable[Member]]


def write(
    folder: FilePath, batches: Sequence[Batch], tables: Mapping[str, bytes] | None = None
) -> list[Row]:
    """Write a set's batches on all cores, then any `tables`. The manifest marks it as whole."""
    place = _disk.as_path(folder, "folder")
    if Path(os.path.realpath(place), MANIFEST).exists():  # It may lead through a missing folder.
        problem = f"{quote(str(place))} holds a set already; choose another folder, or remove it"
        raise BadValueError("folder", problem)

    # Each system call lets go of the GIL, and threads that pass it to and fro mostly wait for it.
    files, writing = _disk.Folder(place), threading.Lock()

    def write_batch(batch: Batch) -> list[Row]:
        rows, ready = list[Row](), list[tuple[str, list[Data]]]()
        for row, words, recipe, data in batch():
            name = str(row["file"])
            ready.append((name, _recipe.embed(data, recipe)))
            command = shell.join(["patternloom", *recipe.command, *words, "-o", name])
            rows.append({**row, "command": command})
        with writing:
            for name, pieces in ready:
                files.write(name, pieces)
        return rows

    rows = [row for some in thread_map(write_batch, batches) for row in some]
    for name, data in (tables or {}).items():
        _disk.write(place / name, data)
    _disk.write(place / MANIFEST, csv_writer.encode([rows[0], *(row.values() for row in rows)]))
    _warn_of_leftovers(place, {str(row["file"]) for row in rows})
    return rows


def _warn_of_leftovers(place: Path, names: set[str]) -> None:
    """Warn of files from an unfinished set, which has no manifest and could pass for this one."""
    others = set(os.listdir(place)) - names - {MANIFEST}  # noqa: PTH208
    forms = {_DIGIT.sub("0", name) for name in names} if others else set()
    if strays := sorted(name for name in others if _DIGIT.sub("0", name) in forms):
        problem = f"also holds {pluralise(len(strays), 'file')} from before, such as {strays[0]}"
        warnings.warn(
            ArgumentWarning(f"{quote(str(place))} {problem}; go by the manifest"), stacklevel=2
        )
