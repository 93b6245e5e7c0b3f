"""PBM, PGM and PPM, whose values Pillow would rescale or cut to 8 bits."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._render.images import MAX_PIXELS
from ..._render.palettes import colours
from ..._shared.arrays import Picture
from ..._shared.errors import BadValueError, FileFormatError
from .._registry import BY_SUFFIX
from .decoded import Decoded, require_frame, stretch

SUFFIXES = {suffix for suffix, each in BY_SUFFIX.items() if each.reader == "images.netpbm"}
_NUMBER = rb"(?:\s|#[^\r\n]*+)++([0-9]{1,10})"
_NEXT_PICTURE = re.compile(rb"(?:\r?\n)?(?=P[1-6][\s#])")


def decode(data: bytes, frame: int | None) -> Decoded:
    """Decode one Netpbm picture, plain or raw. Raw ones may follow one another in a file."""
    starts = [0]
    while data[starts[-1] + 1] in b"456" and (
        after := _NEXT_PICTURE.match(data, _picture_end(data, starts[-1]))
    ):
        starts.append(after.end())
    require_frame(frame, len(starts))
    return _decode_one(data[starts[frame or 0] : [*starts, len(data)][(frame or 0) + 1]])


def _header(data: bytes, start: int = 0) -> re.Match[bytes] | None:
    numbers = 2 if data[start + 1] in b"14" else 3
    return re.compile(b"P." + _NUMBER * numbers + rb"\s").match(data, start)


def _row_bytes(kind: int, cols: int, peak: int) -> int:
    """The number of bytes in one row of a raw picture."""
    if kind in b"4":
        return (cols + 7) // 8
    return cols * (3 if kind in b"6" else 1) * (1 if peak < 256 else 2)


def _picture_end(data: bytes, start: int) -> int:
    """Where a raw picture ends, by its header."""
    if (header := _header(data, start)) is None:
        return len(data)
    cols, rows, peak, *_ = *map(int, header.groups()), 1
    return min(header.end() + rows * _row_bytes(data[start + 1], cols, peak), len(data))


def _decode_one(data: bytes) -> Decoded:
    is_bitmap, is_plain, is_colour = data[1] in b"14", data[1] in b"123", data[1] in b"36"
    header = _header(data)
    if header is None:
        raise FileFormatError("the Netpbm header is damaged")
    cols, rows, peak, *_ = *map(int, header.groups()), 1
    if not (0 < rows * cols <= MAX_PIXELS and 0 < peak < 65536):
        raise FileFormatError(f"cannot read {cols}×{rows} pixels with values up to {peak}")
    shape, body = (rows, cols, 3) if is_colour else (rows, cols), data[header.end() :]
    count = rows * cols * (3 if is_colour else 1)

    values: NDArray[Any]
    if is_plain:
        body = re.sub(rb"#[^\r\n]*", b"", body)
        words = re.findall(rb"\S" if is_bitmap else rb"\S+", body)
        if not all(word.isdigit() and len(word) < 10 for word in words):
            raise FileFormatError("the pixels must be whole numbers")
        values = np.array(list(map(int, words)), np.int64)
    else:
        line = _row_bytes(data[1], cols, peak)
        # A header with CR LF line ends has one at its end too. The file may end in a line break.
        body = body.removeprefix(b"\n") if header[0][-1] == 13 and b"\r\n" in header[0] else body
        if len(body) < rows * line or body[rows * line :] not in (b"", b"\n", b"\r\n"):
            raise FileFormatError(f"the header promises {rows * line:,} bytes, not {len(body):,}")
        values = np.frombuffer(body[: rows * line], ">u1" if peak < 256 else ">u2")
        if is_bitmap:
            values = np.unpackbits(values.reshape(rows, line), axis=1, count=cols).ravel()
    if values.size != count:
        raise FileFormatError(f"the header promises {count:,} values, not {values.size:,}")
    if values.max() > peak:
        raise FileFormatError(f"a pixel is {values.max()}, above the header's maximum of {peak}")
    samples: NDArray[Any] = (1 - values if is_bitmap else values).astype(
        np.uint8 if peak < 256 else np.uint16
    )
    samples = samples.reshape(shape)
    greys = colours("grey", peak + 1) if peak < 255 and not is_colour else None
    bits = None if peak & (peak + 1) else peak.bit_length()
    return Decoded(stretch(samples, peak), samples, greys, header[0].decode("latin-1"), bits)


def encode(samples: Picture, peak: int, suffix: str, comment: str = "") -> bytes:
    """Encode samples up to `peak` in the raw Netpbm form that the suffix names."""
    channels = samples.shape[2] if samples.ndim == 3 else 1
    if channels != (3 if suffix == ".ppm" else 1) or (suffix == ".pbm" and peak > 1):
        holds = {".pbm": "black and white", ".pgm": "grey", ".ppm": "red, green and blue"}[suffix]
        raise BadValueError("path", f"ends in {suffix}, which holds only {holds}; use .png")
    size = f"\n{f'# {comment}' + chr(10) if comment else ''}{samples.shape[1]} {samples.shape[0]}\n"
    if suffix == ".pbm":
        return f"P4{size}".encode() + np.packbits(samples == 0, axis=1).tobytes()
    header = f"P{6 if channels == 3 else 5}{size}{peak}\n"
    return header.encode() + samples.astype(">u1" if peak < 256 else ">u2").tobytes()
