"""The parts of PNG that Pillow leaves out: 16-bit colour, exact timing, and added text."""

import struct
import zlib
from collections.abc import Iterator
from fractions import Fraction
from itertools import count

import numpy as np
from numpy.typing import NDArray

from .._errors import FileFormatError

SIGNATURE = b"\x89PNG\r\n\x1a\n"
#: Where the header chunk, which is always first, ends.
_AFTER_HEADER = 33


def _chunk(kind: bytes, body: bytes) -> bytes:
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    """The kind and body of each chunk, once its checksum has been verified."""
    at, view = len(SIGNATURE), memoryview(data)
    while True:
        end = at + 8 + int.from_bytes(data[at : at + 4])
        if end + 4 > len(data):
            raise FileFormatError("the PNG data is cut short")
        if zlib.crc32(view[at + 4 : end]) != int.from_bytes(data[end : end + 4]):
            raise FileFormatError(f"the PNG data is damaged: a checksum fails at byte {at}")
        if (kind := data[at + 4 : at + 8]) == b"IEND":
            return
        yield kind, view[at + 8 : end]
        at = end + 4


def sample_depth(data: bytes) -> int:
    """The bits of one sample, from the header."""
    return data[24]


def encode_deep(picture: NDArray[np.uint16]) -> bytes:
    """A 16-bit picture of two to four channels."""
    rows, cols, channels = picture.shape
    lines = picture.astype(">u2").view(np.uint8).reshape(rows, -1)
    # Filter 2 stores each line as its difference from the line above.
    filtered = np.column_stack(
        [np.full(rows, 2, np.uint8), np.diff(lines, axis=0, prepend=np.uint8(0))]
    )
    header = struct.pack(">IIBBBBB", cols, rows, 16, {2: 4, 3: 2, 4: 6}[channels], 0, 0, 0)
    packed = zlib.compress(filtered.tobytes())
    body = [_chunk(b"IDAT", packed[at : at + (1 << 24)]) for at in range(0, len(packed), 1 << 24)]
    return b"".join([SIGNATURE, _chunk(b"IHDR", header), *body, _chunk(b"IEND", b"")])


def animated(frames: list[bytes], delay: Fraction) -> bytes:
    """Files of one size and palette as an endless loop, with each shown for `delay` seconds.

    Pillow would round the delay to a millisecond, and merge frames that are alike.
    """
    head = [_chunk(kind, bytes(body)) for kind, body in chunks(frames[0]) if kind != b"IDAT"]
    parts = [SIGNATURE, *head, _chunk(b"acTL", struct.pack(">II", len(frames), 0))]
    size, sequence = frames[0][16:24], count()
    timing = struct.pack(">IIHHBB", 0, 0, delay.numerator, delay.denominator, 0, 0)
    for index, frame in enumerate(frames):
        parts.append(_chunk(b"fcTL", next(sequence).to_bytes(4) + size + timing))
        for data in (bytes(body) for kind, body in chunks(frame) if kind == b"IDAT"):
            later = _chunk(b"fdAT", next(sequence).to_bytes(4) + data) if index else None
            parts.append(later or _chunk(b"IDAT", data))
    return b"".join([*parts, _chunk(b"IEND", b"")])


def with_text(data: bytes, keyword: str, text: str) -> bytes:
    """The file with one more piece of ASCII text."""
    chunk = _chunk(b"tEXt", f"{keyword}\0{text}".encode("ascii"))
    return data[:_AFTER_HEADER] + chunk + data[_AFTER_HEADER:]


def text(data: bytes, keyword: str) -> str | None:
    """The text that `with_text` stored under a keyword."""
    prefix = keyword.encode("ascii") + b"\0"
    for kind, body in chunks(data):
        if kind == b"tEXt" and body[: len(prefix)] == prefix:
            return bytes(body[len(prefix) :]).decode("latin-1")
    return None
