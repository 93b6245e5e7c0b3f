"""Reading whole files, and writing them atomically."""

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
#: The most bytes from a pipe, and the most that a compressed file may expand to.
MAX_STREAMED = 1 << 28
#: The generator of temporary names. A forked child has the same one, so a name has the process's
#: number too.
_NAME_RNG = random.Random()


def as_path(path: FilePath, name: str = "path") -> Path:
    """Check the argument `name`, which names a file or folder."""
    if not isinstance(path, str | os.PathLike):
        raise BadTypeError(name, f"must be a str or a Path, not {quote(path)}")
    if "\0" in os.fspath(path):
        raise BadValueError(name, f"has a null character: {quote(path)}")
    return Path(path)


def read(path: Path) -> bytes:
    """Read the whole of a file or pipe, up to a limit."""
    with path.open("rb") as file:
        status = os.fstat(file.fileno())
        limit = MAX_BYTES if stat.S_ISREG(status.st_mode) else MAX_STREAMED
        too_large = status.st_size > limit
        data = b"" if too_large else file.read(-1 if limit == MAX_BYTES else limit + 1)
    if too_large or len(data) > limit:
        raise FileFormatError(f"the file is past the limit of {limit:,} bytes")
    return data


def gunzip(data: bytes) -> bytes:
    """Decompress gzip data. Any other data is returned as it is."""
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
    """Write a file atomically, by renaming a temporary one, so that a failure harms nothing."""
    _write_at(os.fspath(as_path(path)), pieces, os.fspath(path))


def _write_at(place: str, pieces: Sequence[Data], shown: str) -> None:
    try:
        target, mode = _resolve_link(place)
        if mode is not None and not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)):
            Path(target).write_bytes(b"".join(pieces))  # A pipe or device is fed, and not replaced.
            return
        if mode is not None and not os.access(target, os.W_OK):  # Renaming would not ask.
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        _write_atomic(target, pieces, _temporary_path(*os.path.split(target)), mode)
    except OSError as error:
        raise _with_filename(shown, error) from None


class Folder:
    """A writer of many files, each as `write` does it, that makes their folder with the first.

    For a small file, handling a `Path` and looking at what is there cost as much as the writing.
    """

    def __init__(self, path: Path) -> None:
        self._path, self._prefix = path, f"{path}{os.sep}"
        self._is_new, self._is_made = not os.path.lexists(os.path.realpath(path)), False
        self._temporary = _temporary_path(str(path), "next")

    def write(self, name: str, pieces: Sequence[Data]) -> None:
        """Write one file in the folder, atomically."""
        if not self._is_made:
            self._path.mkdir(parents=True, exist_ok=True)
            self._is_made = True
        place = self._prefix + name
        if not self._is_new:
            _write_at(place, pieces, place)
            return
        try:
            _write_atomic(place, pieces, self._temporary, None)
        except OSError as error:
            raise _with_filename(place, error) from None


def _with_filename(path: str, error: OSError) -> OSError:
    """Copy an `OSError` to name the file that was asked for, and not a temporary one."""
    return type(error)(error.errno, error.strerror, path)


def _temporary_path(folder: str, name: str) -> str:
    return os.path.join(folder, f".{name[:50]}.{_NAME_RNG.getrandbits(48):x}{os.getpid()}.part")


def _write_atomic(target: str, pieces: Sequence[Data], temporary: str, mode: int | None) -> None:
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


def _resolve_link(path: str) -> tuple[str, int | None]:
    """The file that a path leads to, and its mode if it exists."""
    try:
        mode = os.lstat(path).st_mode
        if stat.S_ISLNK(mode):
            path = os.path.realpath(path)
            mode = os.stat(path).st_mode
    except FileNotFoundError:
        return path, None
    return path, mode
