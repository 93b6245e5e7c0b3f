"""Paths, and reading whole files."""

import gzip
import io
import os
import stat
import zlib
from itertools import islice
from pathlib import Path

from .._shared.errors import BadTypeError, BadValueError, FileFormatError, quote

FilePath = str | os.PathLike[str]
#: The contents of a file, or a piece of them.
Data = bytes | memoryview

MAX_BYTES = 1 << 32
#: The most bytes from a pipe, and the most that a compressed file may expand to.
MAX_STREAMED = 1 << 28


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
