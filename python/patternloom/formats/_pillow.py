"""Reading pictures through Pillow, upright and with every bit that the file holds.

Of a PNG file it reads only the later frames of an animation.
"""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .. import _arrays
from .._arrays import Grid
from .._errors import FileFormatError
from ._decoded import Decoded, require_frame, require_size, stretch, upright, with_clear_colour

if TYPE_CHECKING:
    from PIL.Image import Image
    from PIL.ImageFile import ImageFile

#: How a file begins, and the name of Pillow's plug-in for it.
_PLUGINS = {
    b"\x89PNG": "Png",
    b"\xff\xd8": "Jpeg",
    **dict.fromkeys([b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"], "Tiff"),
    b"GIF8": "Gif",
    b"RIFF": "WebP",
    b"BM": "Bmp",
}
_WIDTH, _HEIGHT, _BITS_PER_SAMPLE, _PHOTOMETRIC = 256, 257, 258, 262
_DESCRIPTION, _ORIENTATION, _PLANES, _SAMPLE_FORMAT = 270, 274, 284, 339
#: The byte of a PNG file that has the bits of a sample.
_PNG_DEPTH = 24
#: The pixels that are copied at a time.
_BAND = 1 << 15


@contextmanager
def _our_errors() -> Iterator[None]:
    """Put our error in the place of Pillow's many."""
    from PIL.Image import DecompressionBombError

    try:
        yield
    except (FileFormatError, MemoryError):
        raise
    except DecompressionBombError:
        raise FileFormatError("it is past Pillow's limit for this format; use PNG") from None
    except Exception as error:
        raise FileFormatError(f"the picture is damaged ({error})") from error


def recognises(data: bytes) -> bool:
    """Whether a file begins as one of these does."""
    return data.startswith(tuple(_PLUGINS)) and (data[:2] != b"BM" or b"\0" in data[:20])


def decode(data: bytes, frame: int | None) -> Decoded:
    """One frame of a file, which need not be named if it is the only one."""
    with _our_errors():
        image = _open(data, frame)
        tags = getattr(image, "tag_v2", {})
        if set(tags.get(_SAMPLE_FORMAT, [1])) != {1}:
            raise FileFormatError("its samples are signed or floating")
        depth = max(tags.get(_BITS_PER_SAMPLE, [data[_PNG_DEPTH] if image.format == "PNG" else 8]))
        is_deep_colour = depth > 8 and not image.mode.startswith(("I", "F"))
        pixels = _deep_colour(data, frame) if is_deep_colour else _pixels(image, depth)
        if image.mode.startswith("I;16") and tags.get(_PHOTOMETRIC) == 0:  # White is zero.
            pixels = ~pixels
        if image.mode not in ("P", "PA") and (key := image.info.get("transparency")) is not None:
            key = key * 255 // ((1 << depth) - 1) if depth < 8 and key < 1 << depth else key
            pixels = with_clear_colour(pixels, np.atleast_3d(pixels) == np.array(key))

        image.load()  # For a TIFF this applies the orientation, and removes the tag.
        turn = image.getexif().get(_ORIENTATION, 1)
        pixels, indices, palette = upright(pixels, turn), None, None
        if image.mode in ("1", "P"):
            stored = (
                np.asarray(image.convert("L")) // 255 if image.mode == "1" else np.asarray(image)
            )
            indices = upright(stored, turn)
            palette = np.array(image.getpalette() or [0] * 3 + [255] * 3, np.uint8).reshape(-1, 3)
        elif image.format == "GIF" and pixels.ndim == 2:
            indices = pixels  # Pillow reads a palette of all 256 greys as plain grey.
        comment = tags.get(_DESCRIPTION) or image.info.get("comment", b"")
        text = comment.decode("latin-1") if isinstance(comment, bytes) else str(comment)
        return Decoded(pixels, indices, palette, text)


def orientation(exif: bytes | None, texts: Mapping[str, str]) -> object:
    """The EXIF orientation that a PNG file's metadata gives."""
    from PIL import Image

    carrier = Image.new("1", (1, 1))
    carrier.info.update([*texts.items(), *([("exif", exif)] if exif else [])])
    with _our_errors():
        return carrier.getexif().get(_ORIENTATION, 1)


def _open(data: bytes, frame: int | None) -> "ImageFile":
    """Open a file with its plug-in, under our limit on size.

    `Image.open` would apply Pillow's limit, which belongs to the whole process and is not ours to
    change. A camera's JPEG may carry a preview or a depth map, which this plug-in passes over.
    """
    from PIL import Image

    if not recognises(data):
        kinds = "PNG, JPEG, TIFF, BMP, GIF, WebP, Netpbm or .npy"
        raise FileFormatError(f"it is not a picture that can be read ({kinds})")
    kind = next(name for start, name in _PLUGINS.items() if data.startswith(start))
    plugin = getattr(import_module(f"PIL.{kind}ImagePlugin"), f"{kind}ImageFile")
    image: ImageFile = plugin(io.BytesIO(data))
    require_size(*image.size)
    require_frame(frame, getattr(image, "n_frames", 1))
    if frame:
        image.seek(frame)
        require_size(*image.size)
    if tags := getattr(image, "tag_v2", None):
        # The TIFF plug-in applies Pillow's limit when it allocates, unless that is done already.
        image.im = Image.new(image.mode, (tags[_WIDTH], tags[_HEIGHT]), None).im
    return image


def _pixels(image: "Image", depth: int) -> NDArray[Any]:
    if image.mode.startswith("I;16"):
        values = np.asarray(image).astype(np.uint16)
        return values if depth >= 16 else stretch(values, (1 << depth) - 1)
    if image.mode in ("I", "F"):
        raise FileFormatError("its samples are signed, floating or wider than 16 bits")
    if image.mode in ("L", "LA", "RGB", "RGBA"):
        return _copied(image)
    if image.mode == "1":
        return np.array(image.convert("L"))
    colour = np.array(image.convert("RGBA" if image.has_transparency_data else "RGB"))
    # These formats store grey only as a palette, so a palette of greys means a grey picture.
    is_grey = (
        image.format in ("GIF", "BMP") and colour.shape[2] == 3 and not np.ptp(colour, 2).any()
    )
    return colour[..., 0] if is_grey else colour


def _copied(image: "Image") -> Grid:
    """``np.array(image)``, in bands that stay in the cache, which is three times as quick."""
    image.load()  # This may turn a TIFF, and so change its size.
    (cols, rows), channels = image.size, len(image.getbands())
    pixels = _arrays.allocate("the picture", (rows, cols, channels), np.uint8)
    step = _BAND // cols + 1
    for top in range(0, rows, step):
        band = pixels[top : top + step]
        band.reshape(-1)[:] = np.frombuffer(
            image.crop((0, top, cols, top + len(band))).tobytes(), np.uint8
        )
    return pixels if channels > 1 else pixels[..., 0]


def _deep_colour(data: bytes, frame: int | None) -> NDArray[np.uint16]:
    """Pillow keeps the high byte of each sample. Told the other byte order, it keeps the low."""
    other = {"B": "L", "L": "B", "N": "B" if np.little_endian else "L"}
    halves = []
    for swap in (False, True):
        image, tiles = _open(data, frame), []
        for tile in image.tile:
            mode, *rest = tile.args if isinstance(tile.args, tuple) else [tile.args]
            is_whole = image.format == "TIFF" and getattr(image, "tag_v2", {}).get(_PLANES, 1) == 1
            if not is_whole or str(mode)[:-1] not in ("RGB;16", "RGBA;16"):
                raise FileFormatError("this layout of 16-bit colour cannot be read; save it as PNG")
            mode = str(mode)[:-1] + (other[str(mode)[-1]] if swap else str(mode)[-1])
            tiles.append(tile._replace(args=(mode, *rest) if rest else mode))
        image.tile = tiles
        halves.append(np.asarray(image).astype(np.uint16))
    return (halves[0] << 8 | halves[1]).astype(np.uint16)
