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
from .decoded import (
    ImageMetadata,
)

if TYPE_CHECKING:
    from PIL.Image import Image


def of_picture(
    picture: Picture, *, scale: int = 1, width_mm: float | None = None, comment: str | None = None
) -> memoryview:
    """A picture of 8 or 16 bits, grey or with a last axis of channels."""
    return of_pictures(picture[None], scale=scale, width_mm=width_mm, comment=comment)[0]


def of_pictures(
    stack: Picture, *, scale: int = 1, width_mm: float | None = None, comment: str | None = None
) -> list[memoryview]:
    """A file for each of several. They take one call, so other threads seldom wait for the GIL."""
    channels, depth = math.prod(stack.shape[3:]), 8 * stack.itemsize
    stored = np.ascontiguousarray(stack, stack.dtype.newbyteorder(">"))
    samples = stored.reshape(len(stack) * stack.shape[1], -1).view(np.uint8)
    image = records.Image(samples, channels=channels, depth=depth, scale=scale, comment=comment)
    return _encode(image, stack.shape[2], width_mm, len(stack))


def of_shallow(picture: Grid, bits: int) -> memoryview:
    """A grey picture of 1, 2 or 4 bits."""
    return _encode(records.Image(picture, depth=bits), picture.shape[1], None)[0]


def of_grid(
    cells: Grid,
    colours: Colours,
    *,
    scale: int = 1,
    width_mm: float | None = None,
    comment: str | None = None,
) -> memoryview:
    """States as indices of as few bits as will do. Black and white need no palette."""
    palette = None if is_black_and_white(colours) else colours.tobytes()
    samples, depth = np.ascontiguousarray(cells), _depth(colours)
    image = records.Image(samples, depth=depth, scale=scale, palette=palette, comment=comment)
    return _encode(image, cells.shape[1], width_mm)[0]


def of_frames(frames: Grid, colours: Colours, scale: int, delay: Fraction) -> memoryview:
    """A stack of grids as an endless loop, with each shown for `delay` seconds."""
    image = records.Image(
        frames.reshape(-1, frames.shape[2]),
        frames=len(frames),
        depth=_depth(colours),
        scale=scale,
        palette=colours.tobytes(),
        delay=(delay.numerator, delay.denominator),
    )
    return _encode(image, frames.shape[2], None)[0]


def of_image(image: "Image", width_mm: float | None = None) -> memoryview:
    """What was drawn with Pillow."""
    if (palette := image.getpalette()) is None:
        return of_picture(np.asarray(image), width_mm=width_mm)
    return of_grid(np.asarray(image), np.array(palette, np.uint8).reshape(-1, 3), width_mm=width_mm)


def _depth(colours: Colours) -> int:
    return next(depth for depth in (1, 2, 4, 8) if len(colours) <= 1 << depth)


def _encode(
    image: records.Image, cols: int, width_mm: float | None, count: int = 1
) -> list[memoryview]:
    scale = scalars.integer("scale", image.scale, 1)
    rows, cols = len(image.samples) * scale, cols * scale
    check_pixels("scale" if scale > 1 else "the grid", rows // count * cols)
    if width_mm is not None:
        image = image._replace(pixels_per_metre=int(resolution(cols, width_mm)[0] / 0.0254 + 0.5))
    # No byte is coded in over 12 bits. Of this room, only what is written takes any memory.
    line = cols * image.channels * image.depth // 8 + 2
    chunks = count * (2048 * image.frames + len(image.comment or ""))
    room = np.empty(rows * line * 13 // 8 + chunks, np.uint8)
    ends = accumulate(_core.encode_png(settings.compiled(), image, count, room), initial=0)
    return [room[start:end].data for start, end in pairwise(ends)]


#: Where the header chunk, which is always first, ends.
HEADER_END = 33
#: In metres.
METRES_PER_INCH = 0.0254


def with_text(data: Data, keyword: str, text: str) -> list[Data]:
    """The pieces of the same file with one more chunk of ASCII text."""
    return _with_chunks(data, [(b"tEXt", f"{keyword}\0{text}".encode("ascii"))])


def with_metadata(data: Data, look: ImageMetadata, significant: bytes) -> Data:
    """The same file with a profile and a resolution, and the true depth of each channel."""
    chunks = [*look.chunks, *[(b"sBIT", significant)] * bool(significant)]
    if look.profile:
        chunks.append((b"iCCP", b"ICC profile\0\0" + zlib.compress(look.profile)))
    if look.dpi:
        chunks.append(
            (b"pHYs", struct.pack(">IIB", *(round(n / METRES_PER_INCH) for n in look.dpi), 1))
        )
    return b"".join(_with_chunks(data, chunks)) if chunks else data


def _with_chunks(data: Data, chunks: Iterable[tuple[bytes, bytes]]) -> list[Data]:
    added = (
        struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))
        for name, body in chunks
    )
    return [data[:HEADER_END], *added, data[HEADER_END:]]
