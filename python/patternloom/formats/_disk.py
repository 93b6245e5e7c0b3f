"""Whole files in and out. A write either happens entirely or not at all."""

import errno
import gzip
import io
import os
import random
import stat
import zlib
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path

from .._shared.errors import BadTypeError, BadValueError, FileFormatError, quote

FilePath = str | os.PathLike[str]
#: The contents of a file, or a piece of them.
Data = bytes | memoryview

MAX_BYTES = 1 << 32
#: For a pipe, and for what a compressed file expands to.
MAX_STREAMED = 1 << 28
#: For temporary names. A forked child has the same one, so a name has the process's number too.
_NAMES = random.Random()


def as_path(path: FilePath, name: str = "path") -> Path:
    """The argument `name`, which names a file or folder."""
    if not isinstance(path, str | os.PathLike):
        raise BadTypeError(name, f"must be a str or a Path, not {quote(path)}")
    if "\0" in os.fspath(path):
        raise BadValueError(name, f"has a null character: {quote(path)}")
    return Path(path)


def read(path: Path) -> bytes:
    """The whole of a file or pipe."""
    with path.open("rb") as file:
        status = os.fstat(file.fileno())
        limit = MAX_BYTES if stat.S_ISREG(status.st_mode) else MAX_STREAMED
        too_large = status.st_size > limit
        data = b"" if too_large else file.read(-1 if limit == MAX_BYTES else limit + 1)
    if too_large or len(data) > limit:
        raise FileFormatError(f"the file is past the limit of {limit:,} bytes")
    return data


def unzipped(data: bytes) -> bytes:
    """What gzip data holds. Any other is given back as it is."""
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            whole = b"".join(
                islice(iter(lambda: file.read(1 << 20), b""), (MAX_STREAMED >> 20) + 1)
            )
    except (OSError, EOFError, zlib.error):
        raise FileFormatError("the gzip data is damaged or cut short") from None
    if len(whole) > MAX_STREAMED:
        raise FileFormatError(f"it unzips to over {MAX_STREAMED:,} bytes, which is the limit")
    return whole


def write(path: FilePath, *pieces: Data) -> None:
    """Write beside the target and then rename, so that a failure leaves an old file whole."""
    _write_at(os.fspath(as_path(path)), pieces, os.fspath(path))


def _write_at(place: str, pieces: Sequence[Data], shown: str) -> None:
    try:
        target, mode = _followed(place)
        if mode is not None and not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)):
            Path(target).write_bytes(b"".join(pieces))  # A pipe or device is fed, and not replaced.
            return
        if mode is not None and not os.access(target, os.W_OK):  # Renaming would not ask.
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        _replace(target, pieces, _temporary(*os.path.split(target)), mode)
    except OSError as error:
        raise _about(shown, error) from None


class Folder:
    """Writes many files as `write` does, one at a time, and makes their folder with the first.

    For a small file, handling a `Path` and looking at what is there cost as much as the writing.
    """

    def __init__(self, path: Path) -> None:
        self._path, self._prefix = path, f"{path}{os.sep}"
        self._is_new, self._is_made = not os.path.lexists(os.path.realpath(path)), False
        self._temporary = _temporary(str(path), "next")

    def write(self, name: str, pieces: Sequence[Data]) -> None:
        """Write one file."""
        if not self._is_made:
            self._path.mkdir(parents=True, exist_ok=True)
            self._is_made = True
        place = self._prefix + name
        if not self._is_new:
            _write_at(place, pieces, place)
            return
        try:
            _replace(place, pieces, self._temporary, None)
        except OSError as error:
            raise _about(place, error) from None


def _about(path: str, error: OSError) -> OSError:
    """The same error, naming the file that was asked for and not a temporary one."""
    return type(error)(error.errno, error.strerror, path)


def _temporary(folder: str, name: str) -> str:
    return os.path.join(folder, f".{name[:50]}.{_NAMES.getrandbits(48):x}{os.getpid()}.part")


def _replace(target: str, pieces: Sequence[Data], temporary: str, mode: int | None) -> None:
    try:
        _create(temporary, pieces)
        if mode is not None:
            os.chmod(temporary, stat.S_IMODE(mode))
        os.replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise


def _create(path: str, pieces: Sequence[Data]) -> None:
    """Write a new file. A small one takes three system calls, where `open` would make six."""
    handle = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), 0o666)
    try:
        for piece in [b"".join(pieces)] if sum(map(len, pieces)) < 1 << 16 else pieces:
            rest = memoryview(piece).cast("B")
            while rest:
                rest = rest[os.write(handle, rest) :]
    finally:
        os.close(handle)


def _followed(path: str) -> tuple[str, int | None]:
    """The file that a path leads to, and its mode if it exists."""
    try:
        mode = os.lstat(path).st_mode
        if stat.S_ISLNK(mode):
            path = os.path.realpath(path)
            mode = os.stat(path).st_mode
    except FileNotFoundError:
        return path, None
    return path, mode
