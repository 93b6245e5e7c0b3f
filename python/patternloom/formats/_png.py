"""Reading PNG files, and adding text to them. `_drawing.png` writes them."""

import re
import struct
import zlib
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from .. import _arrays, _core, _settings
from .._arrays import Grid, Picture
from .._errors import FileFormatError
from .._painting import painted
from .._records import PngHeader, PngMetadata
from . import _pillow
from ._decoded import Decoded, require_frame, require_size, stretch, upright, with_clear_colour
from ._disk import Data

SIGNATURE = b"\x89PNG\r\n\x1a\n"
#: Where the header chunk, which is always first, ends.
_AFTER_HEADER = 33
#: Text under these keywords may give an orientation.
_ORIENTING = ("Raw profile type exif", "XML:com.adobe.xmp")

_T = TypeVar("_T")


def recognises(data: Data) -> bool:
    """Whether a file begins as this kind does."""
    return data[:4] == SIGNATURE[:4]


def _sound(found: _T | str) -> _T:
    if isinstance(found, str):
        words = re.sub(r"ChunkType \{ type: (\S+),.*?\}", r"\1", found).split()
        raise FileFormatError(f"the PNG data is damaged: {' '.join(words)}")
    return found


def _header(data: bytes) -> PngHeader:
    header = _sound(_core.png_header(_settings.compiled(), data))
    require_size(header["width"], header["height"])
    return header


def _text(found: PngMetadata, keyword: str) -> str | None:
    return next((text for own, text in found["texts"] if own.lower() == keyword.lower()), None)


def text(data: bytes, keyword: str) -> str | None:
    """The text that a file has under a keyword."""
    _header(data)
    return _text(_sound(_core.decode_png(_settings.compiled(), data, None)), keyword)


def with_text(data: Data, keyword: str, text: str) -> list[Data]:
    """The pieces of the same file with one more chunk of ASCII text."""
    body = f"tEXt{keyword}\0{text}".encode("ascii")
    chunk = struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))
    return [data[:_AFTER_HEADER], chunk, data[_AFTER_HEADER:]]


def decode(data: bytes, frame: int | None) -> Decoded:
    """One frame of a file, which need not be named if it is the only one."""
    header = _header(data)
    depth, channels, cols = header["depth"], header["channels"], header["width"]
    shape = (header["height"], -(-cols * channels * depth // 8))
    lines = _arrays.allocate("the picture", shape, np.uint8)
    if depth < 8:
        lines.fill(0)  # The passes of an interlaced file are merged into what is there.
    found = _sound(_core.decode_png(_settings.compiled(), data, lines))
    require_frame(frame, found["frames"])
    if frame:  # It may be only a patch on those before it, and Pillow puts them together.
        return _pillow.decode(data, frame)

    texts = {keyword: text for keyword, text in found["texts"] if keyword in _ORIENTING}
    turn = _pillow.orientation(found["exif"], texts) if found["exif"] or texts else 1
    samples = _unpacked(lines, depth)[:, : cols * channels]
    samples = upright(
        samples.reshape(len(lines), cols, channels) if channels > 1 else samples, turn
    )
    clear, comment = found["transparency"], _text(found, "Comment") or ""
    if header["is_indexed"]:
        palette = np.frombuffer(found["palette"] or b"", np.uint8)
        palette = palette[: min(len(palette) // 3, 256) * 3].reshape(-1, 3)
        if not len(palette):
            raise FileFormatError("the PNG data is damaged: it has no palette")
        return Decoded(
            painted("the picture", samples, _colours(palette, clear)), samples, palette, comment
        )

    pixels = stretch(samples, (1 << depth) - 1) if depth < 8 else samples
    if clear and channels in (1, 3):
        key = np.frombuffer(clear, np.uint8 if depth < 16 else ">u2", channels)
        pixels = with_clear_colour(pixels, np.atleast_3d(samples) == key)
    if depth > 1:
        return Decoded(pixels, None, None, comment)
    return Decoded(pixels, samples, np.array([[0] * 3, [255] * 3], np.uint8), comment)


def _unpacked(lines: Grid, depth: int) -> Picture:
    """The samples of each line, and perhaps a few more that pad it."""
    if depth >= 8:
        return lines if depth == 8 else lines.view(">u2").astype(np.uint16)
    shifts = np.arange(8 - depth, -1, -depth, dtype=np.uint8)
    each = np.arange(256, dtype=np.uint8)[:, None] >> shifts & np.uint8((1 << depth) - 1)
    return painted("the picture", lines, each).reshape(len(lines), -1)


def _colours(palette: Grid, alphas: bytes | None) -> NDArray[Any]:
    """The colour of every index. One that the palette lacks is black."""
    table = np.full((256, 4), (0, 0, 0, 255), np.uint8)
    table[: len(palette), :3] = palette
    if alphas is None:
        return table[:, :3]
    table[: len(alphas), 3] = list(alphas[:256])
    return table
