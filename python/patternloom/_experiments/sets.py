"""A folder of pictures, with a manifest that has the command for each."""

import os
import re
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from .._recipes import shell
from .._shared.errors import ArgumentWarning, BadValueError, FileFormatError, pluralise, quote
from .._shared.threads import thread_map
from ..formats import _recipe
from ..formats._disk import Data, FilePath, as_path, read
from ..formats._recipe import Recipe
from ..formats._source import InputFile
from ..formats._transaction import Transaction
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
    folder: FilePath,
    batches: Sequence[Batch],
    tables: Mapping[str, bytes] | None = None,
    inputs: Iterable[InputFile] = (),
) -> list[Row]:
    """Write a set's batches on all cores, any `tables`, and last the manifest; or else nothing."""
    place = as_path(folder, "folder")
    # Each system call lets go of the GIL, and threads that pass it to and fro mostly wait for it.
    files, prefix, writing = Transaction(inputs), f"{place}{os.sep}", threading.Lock()

    def write_batch(batch: Batch) -> list[Row]:
        rows, ready = list[Row](), list[tuple[str, list[Data]]]()
        for row, words, recipe, data in batch():
            name = str(row["file"])
            if is_taken(name) and not _is_member(place / name, recipe):
                raise _stranger_error(place / name)
            ready.append((name, _recipe.embed(data, recipe)))
            command = shell.join(["patternloom", *recipe.command, *words, "-o", name])
            rows.append({**row, "command": command})
        with writing:
            for name, pieces in ready:
                files.write(prefix + name, pieces, "folder")
        return rows

    def is_taken(name: str) -> bool:
        return name.casefold() in present and (place / name).exists()

    with files:
        files.own("folder", place)
        present = {path.name.casefold() for path in place.iterdir()}
        if is_taken(MANIFEST):
            problem = (
                f"{quote(str(place))} holds a set already; choose another folder, or remove it"
            )
            raise BadValueError("folder", problem)
        for name, data in (tables or {}).items():
            if is_taken(name) and not _is_old_table(place / name, data, present):
                raise _stranger_error(place / name)
        rows = [row for some in thread_map(write_batch, batches) for row in some]
        manifest = csv_writer.encode([rows[0], *(row.values() for row in rows)])
        for name, data in {**(tables or {}), MANIFEST: manifest}.items():
            files.write(prefix + name, [data], "folder")
    _warn_of_leftovers(place, {str(row["file"]) for row in rows})
    return rows


def _is_member(path: Path, recipe: Recipe) -> bool:
    """Whether a file was made by the same command as a recipe, and so can be made again."""
    try:
        return path.is_file() and _recipe.load_recipe(path).command == recipe.command
    except FileFormatError:
        return False


def _is_old_table(path: Path, new: bytes, present: set[str]) -> bool:
    """Whether a file has just the headings of a table, and lists pictures that are beside it."""
    old = read(path)[: 1 << 16] if path.is_file() else b""
    fields = set(old.decode("latin-1").split(","))
    return old.splitlines()[:1] == new.splitlines()[:1] and any(
        name.endswith(".png") for name in fields & present
    )


def _stranger_error(path: Path) -> BadValueError:
    return BadValueError(
        "folder", f"has a file that is no part of a set, and would be lost: {path}"
    )


def _warn_of_leftovers(place: Path, names: set[str]) -> None:
    """Warn of files from an unfinished set, which has no manifest and could pass for this one."""
    others = set(os.listdir(place)) - names - {MANIFEST}  # noqa: PTH208
    forms = {_DIGIT.sub("0", name) for name in names} if others else set()
    if strays := sorted(name for name in others if _DIGIT.sub("0", name) in forms):
        problem = f"also holds {pluralise(len(strays), 'file')} from before, such as {strays[0]}"
        warnings.warn(
            ArgumentWarning(f"{quote(str(place))} {problem}; go by the manifest"), stacklevel=2
        )
