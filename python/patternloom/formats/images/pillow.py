"""Reading pictures through Pillow, upright and with every bit that the file holds.

Of a PNG file it reads only the later frames of an animation.
"""

import io
import re
import sys
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from ..._render import images
from ..._shared import arrays
from ..._shared.arrays import Grid
from ..._shared.errors import ArgumentWarning, BadValueError, FileFormatError, summarise
from .. import _registry, _unsupported
from . import tiff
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
from .tiff import ORIENTATION, PHOTOMETRIC, SUBFILE

if TYPE_CHECKING:
    from PIL.Image import Image
    from PIL.ImageFile import ImageFile

#: For some formats, a pattern that finds the bit depth in a file, and what to add to it.
_DEPTH_FIELDS = {
    "AVIF": (rb"pixi\0{4}[\1-\4](.)", 0),
    "JPEG2000": (rb"\xff\x4f\xff\x51.{38}(.)", 1),
}
_WIDTH, _HEIGHT, _BITS_PER_SAMPLE, _DESCRIPTION = 256, 257, 258, 270
_RESOLUTION, _PLANES, _SAMPLE_FORMAT = 282, 284, 339
#: The byte of a PNG file that has the bits of a sample.
_PNG_DEPTH = 24
#: The pixels that are copied at a time.
_BAND = 1 << 15


class _UnusualTiffError(Exception):
    """Pillow lacks a TIFF file's layout, or would lose some of it, so tifffile must read it."""


@contextmanager
def _translate_errors() -> Iterator[None]:
    """Turn Pillow's many exceptions into `FileFormatError`."""
    from PIL.Image import DecompressionBombError

    try:
        yield
    except (FileFormatError, MemoryError, _UnusualTiffError, ArgumentWarning):
        raise
    except DecompressionBombError:
        raise FileFormatError("it is past Pillow's limit for this format; use PNG") from None
    except Exception as error:
        raise FileFormatError(f"the picture is damaged ({summarise(error)})") from error


def _plugin_name(data: bytes) -> str | None:
    found = _registry.by_signature(data)
    return found.pillow if found else None


def _third_party_plugin(data: bytes) -> Any:
    """The class that opens a file, among the plug-ins that the user's program has registered."""
    openers = getattr(sys.modules.get("PIL.Image"), "OPEN", {}).values()
    added = ((each, accepts) for each, accepts in openers if not each.__module__.startswith("PIL."))
    return next((each for each, accepts in added if accepts and accepts(data[:16]) is True), None)


def recognises(data: bytes) -> bool:
    """Whether a file has the signature of a format that Pillow, or a plug-in of it, reads."""
    return bool(_plugin_name(data) or _third_party_plugin(data))


def decode(data: bytes, frame: int | None) -> Decoded:
    """Decode one frame of a picture, which need not be named if it is the only one."""
    # Pillow misreads the header of a big-endian BigTIFF.
    if not data.startswith(b"MM\0+"):
        with suppress(_UnusualTiffError):
            return _decode(data, frame)
    return tiff.decode(data, frame)


def decode_frames(data: bytes, numbers: Sequence[int]) -> Iterator[Decoded]:
    """Decode several frames in one pass, since seeking each from the start is quadratic."""
    done = 0
    with suppress(_UnusualTiffError):
        with _translate_errors():
            image = None if data.startswith(b"MM\0+") else _open(data, numbers[0])
        for number in numbers if image else ():
            yield _decode(data, number, image)
            done += 1
    yield from (decode(data, number) for number in numbers[done:])


def _decode(data: bytes, frame: int | None, opened: "ImageFile | None" = None) -> Decoded:
    with _translate_errors():
        image = opened or _open(data, frame)
        if opened:
            image.seek(frame or 0)
            require_size(*image.size)
        tags = getattr(image, "tag_v2", {})
        if set(tags.get(_SAMPLE_FORMAT, [1])) != {1} or (tags and image.mode in ("I", "F", "La")):
            raise _UnusualTiffError
        stated = tags.get(ORIENTATION)
        usual = data[_PNG_DEPTH] if image.format == "PNG" else 16 if "16" in image.mode else 8
        depth = max(tags.get(_BITS_PER_SAMPLE, [1 if image.mode == "1" else usual]))
        is_deep_colour = depth > 8 and not image.mode.startswith(("I", "F"))
        pixels = _read_16_bit_colour(data, frame) if is_deep_colour else _read_pixels(image, depth)
        if (own := _stated_depth(data, image)) > depth:
            cut = f"this {image.format} picture has {own} bits, of which Pillow reads only {depth}"
            warnings.warn(
                ArgumentWarning(f"{cut}; to keep them all, export it as PNG"), stacklevel=2
            )
        elif 8 < own < depth:  # Pillow has shifted the values to the top of their samples.
            pixels, depth = stretch(pixels >> (depth - own), (1 << own) - 1), own
        if image.mode.startswith("I;16") and tags.get(PHOTOMETRIC) == 0:  # White is zero.
            pixels = ~pixels
        if image.mode not in ("P", "PA") and (key := image.info.get("transparency")) is not None:
            key = key * 255 // ((1 << depth) - 1) if depth < 8 and key < 1 << depth else key
            pixels = apply_colour_key(pixels, np.atleast_3d(pixels) == np.array(key))

        image.load()  # For a TIFF this applies the orientation, and removes the tag.
        turn = image.getexif().get(ORIENTATION, 1)
        pixels, indices, palette = apply_orientation(pixels, turn), None, None
        if image.mode in ("1", "P"):
            stored = (
                np.asarray(image.convert("L")) // 255 if image.mode == "1" else np.asarray(image)
            )
            indices = apply_orientation(stored, turn)
            palette = np.array(image.getpalette() or [0] * 3 + [255] * 3, np.uint8).reshape(-1, 3)
        elif image.format == "GIF" and pixels.ndim == 2:
            indices = pixels  # Pillow reads a palette of all 256 greys as plain grey.
        comment = tags.get(_DESCRIPTION) or image.info.get("comment", b"")
        text = comment.decode("latin-1") if isinstance(comment, bytes) else str(comment)
        bits = None if image.mode in ("P", "PA") else depth
        # Without the tag, Pillow gives a TIFF one pixel an inch.
        dpi = None if tags and _RESOLUTION not in tags else as_dpi(image.info.get("dpi"))
        metadata = ImageMetadata(image.info.get("icc_profile") or None, dpi).oriented(
            stated or turn
        )
        return Decoded(pixels, indices, palette, text, bits, metadata)


def _stated_depth(data: bytes, image: "Image") -> int:
    """The bit depth in a file's header, for formats in which Pillow does not tell it; or 0."""
    mark, more = _DEPTH_FIELDS.get(image.format or "", (None, 0))
    found = mark and re.search(mark, data[: 1 << 16], re.DOTALL)
    return (found[1][0] & 127) + more if found else 0


def orientation(exif: bytes | None, texts: Mapping[str, str]) -> object:
    """The EXIF orientation that a PNG file's metadata gives."""
    from PIL import Image

    carrier = Image.new("1", (1, 1))
    carrier.info.update([*texts.items(), *([("exif", exif)] if exif else [])])
    with _translate_errors():
        return carrier.getexif().get(ORIENTATION, 1)


def _open(data: bytes, frame: int | None) -> "ImageFile":
    """Open a file with its plug-in, under our limit on size.

    `Image.open` would apply Pillow's limit, which belongs to the whole process and is not ours to
    change. A camera's JPEG may carry a preview or a depth map, which this plug-in passes over.
    """
    from PIL import Image

    plugin = _third_party_plugin(data)
    if kind := _plugin_name(data):
        try:
            module = import_module(f"PIL.{kind}ImagePlugin")
        except ImportError:
            module = None
        if getattr(module, "SUPPORTED", module):
            plugin = getattr(module, f"{kind}ImageFile")
    if plugin is None:
        raise _unsupported.refusal(_unsupported.identify(data) or _unsupported.UNKNOWN)
    if kind == "Tiff":
        image = _tiff_page(plugin, data, frame)
    else:
        image = plugin(io.BytesIO(data))
        require_size(*image.size)
        require_frame(frame, getattr(image, "n_frames", 1))
        if frame:
            image.seek(frame)
    require_size(*image.size)
    if tags := getattr(image, "tag_v2", None):
        # The TIFF plug-in applies Pillow's limit when it allocates, unless that is done already.
        image.im = Image.new(image.mode, (tags[_WIDTH], tags[_HEIGHT]), None).im
    return image


def _tiff_page(plugin: Any, data: bytes, frame: int | None) -> "ImageFile":
    try:
        image = plugin(io.BytesIO(data))
        tags, subfiles = image.tag_v2, []
        tiff.refuse_camera_raw(data, tags, tags.get(SUBFILE, 0), tags.get(PHOTOMETRIC))
        for page in range(image.n_frames):
            image.seek(page)
            subfiles.append(image.tag_v2.get(SUBFILE, 0))
    except (SyntaxError, KeyError, OSError) as error:
        raise _UnusualTiffError from error
    image.seek(tiff.select_page(frame, subfiles))
    return cast("ImageFile", image)


def _read_pixels(image: "Image", depth: int) -> NDArray[Any]:
    if image.mode.startswith("I;16"):
        values = np.asarray(image).astype(np.uint16)
        return values if depth >= 16 else stretch(values, (1 << depth) - 1)
    if image.mode in ("I", "F"):
        raise FileFormatError("its samples are signed, floating or wider than 16 bits")
    if image.mode in ("L", "LA", "RGB", "RGBA"):
        return _to_array(image)
    if image.mode == "1":
        return np.array(image.convert("L"))
    colour = np.array(image.convert("RGBA" if image.has_transparency_data else "RGB"))
    return collapse_grey(colour) if image.mode in ("P", "PA") else colour


def _to_array(image: "Image") -> Grid:
    """Copy an image to an array in cache-sized bands, three times as fast as `numpy.array`."""
    from PIL import Image

    image.load()  # This may turn a TIFF, and so change its size.
    (cols, rows), channels = image.size, len(image.getbands())
    pixels = arrays.allocate("the picture", (rows, cols, channels), np.uint8)
    step = _BAND // cols + 1
    for top in range(0, rows, step):
        band = pixels[top : top + step]
        # Cropping would apply Pillow's limit on size, and pasting does not.
        piece = Image.new(image.mode, (cols, len(band)), None)
        piece.paste(image, (0, -top))
        band.reshape(-1)[:] = np.frombuffer(piece.tobytes(), np.uint8)
    return pixels if channels > 1 else pixels[..., 0]


def _read_16_bit_colour(data: bytes, frame: int | None) -> NDArray[np.uint16]:
    """Read 16-bit colour in both byte orders, since Pillow keeps only a sample's high byte."""
    other = {"B": "L", "L": "B", "N": "B" if np.little_endian else "L"}
    halves = []
    for swap in (False, True):
        image, tiles = _open(data, frame), []
        for tile in image.tile:
            mode, *rest = tile.args if isinstance(tile.args, tuple) else [tile.args]
            is_whole = image.format == "TIFF" and getattr(image, "tag_v2", {}).get(_PLANES, 1) == 1
            if not is_whole or str(mode)[:-1] not in ("RGB;16", "RGBA;16"):
                if image.format == "TIFF":
                    raise _UnusualTiffError
                raise FileFormatError(
                    "later frames in 16-bit colour cannot be read; save one alone"
                )
            mode = str(mode)[:-1] + (other[str(mode)[-1]] if swap else str(mode)[-1])
            tiles.append(tile._replace(args=(mode, *rest) if rest else mode))
        image.tile = tiles
        halves.append(np.asarray(image).astype(np.uint16))
    return (halves[0] << 8 | halves[1]).astype(np.uint16)


def check_dimensions(suffix: str, shape: tuple[int, ...]) -> None:
    """Refuse a picture that is too large for the format that a suffix names."""
    images.check_pixels("picture", shape[0] * shape[1])
    if max(shape[:2]) > (most := _registry.BY_SUFFIX[suffix].max_side):
        raise BadValueError("path", f"ends in {suffix}, which holds at most {most:,} pixels a side")


def encode(image: "Image", suffix: str, **options: Any) -> bytes:
    """The bytes of a file in the format that a suffix names."""
    return images.encode(image, _registry.BY_SUFFIX[suffix].pillow or "", **options)
