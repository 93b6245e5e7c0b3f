"""Reading PNG files."""

import re
import struct
import warnings
import zlib
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ... import _core
from ..._render.lut import apply_lut
from ..._shared import arrays, settings
from ..._shared.arrays import Grid, Picture
from ..._shared.errors import FileFormatError
from ..._shared.records import PngHeader, PngMetadata
from .._disk import Data
from . import pillow
from .decoded import (
    Decoded,
    ImageMetadata,
    apply_colour_key,
    apply_orientation,
    as_dpi,
    collapse_grey,
    require_frame,
    require_size,
    stretch,
)
from .photograph import convert_depth
from .png_writer import HEADER_END, METRES_PER_INCH

#: The keywords of text chunks that may give an orientation.
_ORIENTATION_KEYWORDS = ("Raw profile type exif", "XML:com.adobe.xmp")
#: The chunks that describe colour without a profile.
_COLOUR_CHUNKS = (b"cHRM", b"gAMA", b"sRGB", b"cICP")
_MAX_PROFILE = 1 << 26

_T = TypeVar("_T")


def recognises(data: Data) -> bool:
    """Whether a file has the PNG signature."""
    return data[:4] == b"\x89PNG"


def _unwrap(found: _T | str) -> _T:
    if isinstance(found, str):
        words = re.sub(r"ChunkType \{ type: (\S+),.*?\}", r"\1", found).split()
        raise FileFormatError(f"the PNG data is damaged: {' '.join(words)}")
    return found


def _read_header(data: bytes) -> PngHeader:
    header = _unwrap(_core.png_header(settings.compiled(), data))
    require_size(header["width"], header["height"])
    return header


def _find_text(found: PngMetadata, keyword: str) -> str | None:
    return next((text for own, text in found["texts"] if own.lower() == keyword.lower()), None)


def read_text(data: bytes, keyword: str) -> str | None:
    """The text that a file has under a keyword."""
    _read_header(data)
    return _find_text(_unwrap(_core.decode_png(settings.compiled(), data, None)), keyword)


def _leading_chunks(data: bytes) -> dict[bytes, bytes]:
    """The chunks before the image data, by name, in a file that has been checked."""
    found, at = {}, HEADER_END
    while (name := data[at + 4 : at + 8]) not in (b"IDAT", b""):
        length = int.from_bytes(data[at : at + 4])
        found[name], at = data[at + 8 : at + 8 + length], at + 12 + length
    return found


def _read_metadata(chunks: dict[bytes, bytes]) -> ImageMetadata:
    size, profile = chunks.get(b"pHYs", b""), None
    is_metric = len(size) == 9 and size[8] == 1
    if b"iCCP" in chunks:
        inflater = zlib.decompressobj()
        with suppress(zlib.error):
            profile = inflater.decompress(chunks[b"iCCP"].partition(b"\0")[2][1:], _MAX_PROFILE)
        if not inflater.eof:
            profile = None
            warnings.warn("the colour profile is damaged, and is left out", stacklevel=2)
    dpi = as_dpi(struct.unpack(">IIx", size), 1 / METRES_PER_INCH) if is_metric else None
    return ImageMetadata(
        profile, dpi, tuple((name, chunks[name]) for name in _COLOUR_CHUNKS if name in chunks)
    )


def _significant_bits(pixels: Picture, stated: bytes) -> int | None:
    """The depth that an sBIT chunk says a picture was stretched from, if its values agree."""
    full = 8 * pixels.itemsize
    if len(set(stated)) != 1 or not 0 < (bits := stated[0]) < full:
        return None
    shallow = convert_depth(pixels, full, bits)
    return bits if np.array_equal(stretch(shallow, (1 << bits) - 1), pixels) else None


def decode(data: bytes, frame: int | None) -> Decoded:
    """Decode one frame of a PNG file, which need not be named if it is the only one."""
    header = _read_header(data)
    depth, channels, cols = header["depth"], header["channels"], header["width"]
    shape = (header["height"], -(-cols * channels * depth // 8))
    lines = arrays.allocate("the picture", shape, np.uint8)
    if depth < 8:
        lines.fill(0)  # The passes of an interlaced file are merged into what is there.
    found = _unwrap(_core.decode_png(settings.compiled(), data, lines))
    require_frame(frame, found["frames"])
    if frame:  # It may be only a patch on those before it, and Pillow puts them together.
        return pillow.decode(data, frame)

    texts = {keyword: text for keyword, text in found["texts"] if keyword in _ORIENTATION_KEYWORDS}
    orientation = pillow.orientation(found["exif"], texts) if found["exif"] or texts else 1
    samples = _unpack_samples(lines, depth)[:, : cols * channels]
    samples = apply_orientation(
        samples.reshape(len(lines), cols, channels) if channels > 1 else samples, orientation
    )
    clear, comment = found["transparency"], _find_text(found, "Comment") or ""
    metadata = _read_metadata(chunks := _leading_chunks(data)).oriented(orientation)
    if header["is_indexed"]:
        palette = np.frombuffer(found["palette"] or b"", np.uint8)
        palette = palette[: min(len(palette) // 3, 256) * 3].reshape(-1, 3)
        if not len(palette):
            raise FileFormatError("the PNG data is damaged: it has no palette")
        pixels = collapse_grey(apply_lut("the picture", samples, _palette_table(palette, clear)))
        return Decoded(pixels, samples, palette, comment, None, metadata)

    pixels = stretch(samples, (1 << depth) - 1) if depth < 8 else samples
    if clear and channels in (1, 3):
        key = np.frombuffer(clear, np.uint8 if depth < 16 else ">u2", channels)
        pixels = apply_colour_key(pixels, np.atleast_3d(samples) == key)
    bits = depth if depth < 8 else _significant_bits(pixels, chunks.get(b"sBIT", b""))
    if depth > 1:
        return Decoded(pixels, None, None, comment, bits, metadata)
    palette = np.array([[0] * 3, [255] * 3], np.uint8)
    return Decoded(pixels, samples, palette, comment, bits, metadata)


def _unpack_samples(lines: Grid, depth: int) -> Picture:
    """Unpack each scanline into samples, perhaps with a few more that pad it."""
    if depth >= 8:
        return lines if depth == 8 else lines.view(">u2").astype(np.uint16)
    shifts = np.arange(8 - depth, -1, -depth, dtype=np.uint8)
    each = np.arange(256, dtype=np.uint8)[:, None] >> shifts & np.uint8((1 << depth) - 1)
    return apply_lut("the picture", lines, each).reshape(len(lines), -1)


def _palette_table(palette: Grid, alphas: bytes | None) -> NDArray[Any]:
    """The colour of each of 256 palette indices. One that the palette lacks is black."""
    table = np.full((256, 4), (0, 0, 0, 255), np.uint8)
    table[: len(palette), :3] = palette
    if alphas is None:
        return table[:, :3]
    table[: len(alphas), 3] = list(alphas[:256])
    return table
