"""Reading many pictures at once: files, folders, and the frames of a stack."""

import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from ..._shared import scalars
from ..._shared.arrays import Grid
from ..._shared.errors import BadValueError, FileFormatError, pluralise, prefix_errors, quote
from .. import _disk, _unsupported
from .._disk import FilePath
from .._registry import binary_format
from .._source import InputFile, ReadOptions, Source, as_input, read_options
from ..images.photograph import Photograph
from .pictures import read_photograph
from .textures import read_checks

_T = TypeVar("_T")
#: A file, and the `InputFile.options_used` of the argument that led to it.
_File = tuple[Path, set[str]]


def load_pictures(
    paths: FilePath | Iterable[FilePath], *, frame: int | None = None, depth: int | None = None
) -> Iterator[tuple[str, Photograph]]:
    """The pictures in some files and folders, read one at a time.

    Parameters
    ----------
    paths : str, Path, or a sequence of them
        A folder gives the pictures in it and in its own folders, in the order of their names. A
        file of several frames or pages gives each of them, and so does a ``.npy`` file of shape
        (count, rows, cols).
    frame : int, optional
        Take only this frame of each file.
    depth : int, optional
        As in `load_picture`.

    Returns
    -------
    iterator of (str, Photograph)
        Each name and picture. A frame is named as in ``"stack.tif[3]"``.

    Examples
    --------
    >>> _ = pl.save_stimulus_set("set", "zigzag", count=2, rng=1)
    >>> [picture.values.shape for name, picture in pl.load_pictures("set")]
    [(512, 512), (512, 512)]
    """
    depth = scalars.optional_integer("depth", depth, 1, 16)
    files, options = _list_files(paths), read_options(frame)
    return _read_each(files, options, lambda one: read_photograph(one, depth, None))


def load_textures(
    paths: FilePath | Iterable[FilePath],
    *,
    scale: int | None = None,
    frame: int | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> Iterator[tuple[str, Grid]]:
    """The checks of each texture in some files and folders.

    Parameters
    ----------
    paths, frame
        As in `load_pictures`. A file that is named may also be text.
    scale, encoding, sheet, labels
        As in `load_texture`.

    Returns
    -------
    iterator of (str, ndarray)
        Each name and texture.

    Examples
    --------
    >>> _ = pl.save_stimulus_set("set", ["alpha=1", "alpha=-1"], count=1, rng=1)
    >>> [pl.textures.statistics(checks).alpha for name, checks in pl.load_textures("set")]
    [1.0, -1.0]
    """
    scale = scalars.optional_integer("scale", scale, 1)
    options = read_options(frame, encoding, sheet, labels)
    return _read_each(_list_files(paths), options, lambda one: read_checks(one, scale))


def _read_each(
    files: Iterable[_File], options: ReadOptions, read: Callable[[Source], _T]
) -> Iterator[tuple[str, _T]]:
    for path, used in files:  # Nothing is kept of one, since there may be thousands.
        with prefix_errors(f"{path}: ", only=FileFormatError):
            whole = Source(path.name, _disk.read(path), options, used)
            for number, source in whole.frames():
                yield str(path) if number is None else f"{path}[{number}]", read(source)


def _list_files(paths: FilePath | Iterable[FilePath]) -> list[_File]:
    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    files = list[_File]()
    for each in scalars.items("paths", given, 1, 10**7):
        file = as_input(each, "paths")
        file.path.stat()  # A name that is wrong is told of before any work is done.
        found = _find_pictures(file) if file.path.is_dir() else [file.path]
        files += ((path, file.options_used) for path in found)
    return files


def _find_pictures(folder: InputFile) -> list[Path]:
    """The pictures under a folder. Hidden files and text, such as a manifest, are skipped."""
    found, others = [], []
    for path in sorted(folder.members(), key=_natural_sort_key):
        with path.open("rb") as file:
            head = file.read(4096)
        if (own := binary_format(head)) and own.content != "workbook":
            found.append(path)
        elif kind := _unsupported.identify(head):
            others.append(f"{path.name} is {kind[0]}")
    if not found:
        more = f"; {others[0]}" if others else ""
        raise BadValueError("paths", f"has {quote(str(folder))}, which holds no picture{more}")
    if others:
        left = f"left out {pluralise(len(others), 'file')} of {folder} that cannot be read"
        warnings.warn(f"{left}: {others[0]}", stacklevel=4)
    return found


def _natural_sort_key(path: Path) -> list[str]:
    """A key for natural order, in which 2.png comes before 10.png."""
    return [re.sub("[0-9]+", lambda digits: digits[0].zfill(20), part) for part in path.parts]
