"""Pictures and grids as the bytes of a PNG file."""

import math
import struct
import zlib
from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

import numpy as np

from ... import _core
from ..._render.images import check_pixels, is_black_and_white, resolution
from ..._render.palettes import Colours
from ..._shared import records, scalars, settings
from ..._shared.arrays import Grid, Picture
from .._disk import Data
from .decoded import ImageMetadata

if TYPE_CHECKING:
    from PIL.Image import Image

#: The offset after the header chunk, which is always first.
HEADER_END = 33
METRES_PER_INCH = 0.0254


def encode_picture(
    picture: Picture, *, scale: int = 1, width_mm: float | None = None, comment: str | None = None
) -> memoryview:
    """Encode a picture of 8 or 16 bits, grey or with a last axis of channels."""
    return encode_pictures(picture[None], scale=scale, width_mm=width_mm, comment=comment)[0]


def encode_pictures(
    stack: Picture, *, scale: int = 1, width_mm: float | None = None, comment: str | None = None
) -> list[memoryview]:
    """Encode a file for each picture, in one call, so other threads seldom wait for the GIL."""
    channels, depth = math.prod(stack.shape[3:]), 8 * stack.itemsize
    stored = np.ascontiguousarray(stack, stack.dtype.newbyteorder(">"))
    samples = stored.reshape(len(stack) * stack.shape[1], -1).view(np.uint8)
    image = records.Image(samples, channels=channels, depth=depth, scale=scale, comment=comment)
    return _encode(image, stack.shape[2], width_mm, len(stack))


def encode_low_depth(picture: Grid, bits: int) -> memoryview:
    """Encode a grey picture of 1, 2 or 4 bits."""
    return _encode(records.Image(picture, depth=bits), picture.shape[1], None)[0]


def encode_grid(
    cells: Grid,
    colours: Colours,
    *,
    scale: int = 1,
    width_mm: float | None = None,
    comment: str | None = None,
) -> memoryview:
    """Encode states as indices of as few bits as will do. Black and white need no palette."""
    palette = None if is_black_and_white(colours) else colours.tobytes()
    samples, depth = np.ascontiguousarray(cells), _index_depth(colours)
    image = records.Image(samples, depth=depth, scale=scale, palette=palette, comment=comment)
    return _encode(image, cells.shape[1], width_mm)[0]


def encode_frames(frames: Grid, colours: Colours, scale: int, delay: Fraction) -> memoryview:
    """Encode a stack of grids as a looping APNG, with each shown for `delay` seconds."""
    image = records.Image(
        frames.reshape(-1, frames.shape[2]),
        frames=len(frames),
        depth=_index_depth(colours),
        scale=scale,
        palette=colours.tobytes(),
        delay=(delay.numerator, delay.denominator),
    )
    return _encode(image, frames.shape[2], None)[0]


def encode_image(image: "Image", width_mm: float | None = None) -> memoryview:
    """Encode a Pillow image, with its palette if it has one."""
    if (palette := image.getpalette()) is None:
        return encode_picture(np.asarray(image), width_mm=width_mm)
    colours = np.array(palette, np.uint8).reshape(-1, 3)
    return encode_grid(np.asarray(image), colours, width_mm=width_mm)


def _index_depth(colours: Colours) -> int:
    return next(depth for depth in (1, 2, 4, 8) if len(colours) <= 1 << depth)


def _encode(
    image: records.Image, cols: int, width_mm: float | None, count: int = 1
) -> list[memoryview]:
    scale = scalars.integer("scale", image.scale, 1)
    rows, cols = len(image.samples) * scale, cols * scale
    check_pixels("scale" if scale > 1 else "the grid", rows // count * cols)
    if width_mm is not None:
        dpi = resolution(cols, width_mm)[0]
        image = image._replace(pixels_per_metre=int(dpi / METRES_PER_INCH + 0.5))
    # No byte is coded in over 12 bits. Of this room, only what is written takes any memory.
    line = cols * image.channels * image.depth // 8 + 2
    chunks = count * (2048 * image.frames + len(image.comment or ""))
    buffer = np.empty(rows * line * 13 // 8 + chunks, np.uint8)
    ends = accumulate(_core.encode_png(settings.compiled(), image, count, buffer), initial=0)
    return [buffer[start:end].data for start, end in pairwise(ends)]


def add_text(data: Data, keyword: str, text: str) -> list[Data]:
    """Add a chunk of ASCII text to a PNG file, and return the file in pieces."""
    return _insert_chunks(data, [(b"tEXt", f"{keyword}\0{text}".encode("ascii"))])


def add_metadata(data: Data, metadata: ImageMetadata, significant: bytes) -> Data:
    """Add a colour profile, a resolution and the true depth of each channel to a PNG file."""
    chunks = [*metadata.chunks, *[(b"sBIT", significant)] * bool(significant)]
    if metadata.profile:
        chunks.append((b"iCCP", b"ICC profile\0\0" + zlib.compress(metadata.profile)))
    if metadata.dpi:
        per_metre = (round(n / METRES_PER_INCH) for n in metadata.dpi)
        chunks.append((b"pHYs", struct.pack(">IIB", *per_metre, 1)))
    return b"".join(_insert_chunks(data, chunks)) if chunks else data


def _insert_chunks(data: Data, chunks: Iterable[tuple[bytes, bytes]]) -> list[Data]:
    added = (
        struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))
        for name, body in chunks
    )
    return [data[:HEADER_END], *added, data[HEADER_END:]]
