"""Reading pictures through Pillow, upright and with every bit that the file holds."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFile, UnidentifiedImageError

from .._arrays import Grid, Picture, rescaling
from .._drawing.images import MOST_PIXELS
from .._errors import FileFormatError
from . import _png

_KINDS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP")
_BITS_PER_SAMPLE, _PHOTOMETRIC, _DESCRIPTION, _ORIENTATION = 258, 262, 270, 274
_SAMPLE_FORMAT = 339
_LOCK = threading.Lock()


class Decoded(NamedTuple):
    """A picture. An indexed or 1-bit one also has its indices and palette."""

    pixels: Picture
    indices: Grid | None
    palette: Grid | None
    comment: str


@contextmanager
def _our_limits() -> Iterator[None]:
    """Put our limit on size in the place of Pillow's, and our error in the place of its many."""
    with _LOCK, warnings.catch_warnings(action="ignore"):
        limit, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, MOST_PIXELS // 2
        try:
            yield
        except (FileFormatError, MemoryError):
            raise
        except Image.DecompressionBombError:
            raise FileFormatError(
                f"it has over {MOST_PIXELS:,} pixels, which is the limit"
            ) from None
        except UnidentifiedImageError:
            kinds = "PNG, JPEG, TIFF, BMP, GIF, WebP, Netpbm or .npy"
            raise FileFormatError(f"it is not a picture that can be read ({kinds})") from None
        except Exception as error:
            raise FileFormatError(f"the picture is damaged ({error})") from error
        finally:
            Image.MAX_IMAGE_PIXELS = limit


def recognises(data: bytes) -> bool:
    """Whether a file begins as one of these does."""
    starts = (
        _png.SIGNATURE[:4],
        b"\xff\xd8",
        b"II*\0",
        b"MM\0*",
        b"II+\0",
        b"MM\0+",
        b"GIF8",
        b"RIFF",
    )
    return data.startswith(starts) or (data.startswith(b"BM") and b"\0" in data[:20])


def decode(data: bytes, frame: int | None) -> Decoded:
    """One frame of a file, which need not be named if it is the only one."""
    comment = _png.text(data, "Comment") if data.startswith(_png.SIGNATURE) else None
    with _our_limits():
        image = _open(data, frame)
        tags = getattr(image, "tag_v2", {})
        if set(tags.get(_SAMPLE_FORMAT, [1])) != {1}:
            raise FileFormatError("its samples are signed or floating")
        depth = _png.sample_depth(data) if image.format == "PNG" else 8
        depth = max(tags.get(_BITS_PER_SAMPLE, [depth]))
        is_deep_colour = depth > 8 and not image.mode.startswith(("I", "F"))
        pixels = _deep_colour(data, frame) if is_deep_colour else _pixels(image, depth)
        if image.mode.startswith("I;16") and tags.get(_PHOTOMETRIC) == 0:  # White is zero.
            pixels = ~pixels
        if image.mode not in ("P", "PA") and (key := image.info.get("transparency")) is not None:
            pixels = _with_clear_colour(pixels, key, depth)

        image.load()  # For a TIFF this applies the orientation, and removes the tag.
        turn = image.getexif().get(_ORIENTATION, 1)
        indices = palette = None
        if image.mode in ("1", "P"):
            indices = _upright(
                np.asarray(image.convert("L")) // 255 if image.mode == "1" else np.asarray(image),
                turn,
            )
            palette = np.array(image.getpalette() or [0] * 3 + [255] * 3, np.uint8).reshape(-1, 3)
        comment = comment or tags.get(_DESCRIPTION) or image.info.get("comment", b"")
        text = comment.decode("latin-1") if isinstance(comment, bytes) else str(comment)
        return Decoded(_upright(pixels, turn), indices, palette, text)


def _open(data: bytes, frame: int | None) -> ImageFile.ImageFile:
    image = Image.open(io.BytesIO(data), formats=_KINDS)
    # A camera's JPEG may carry a preview or a depth map, which is no frame of the picture.
    frames = 1 if image.format == "MPO" else getattr(image, "n_frames", 1)
    if frames > 1 if frame is None else frame >= frames:
        raise FileFormatError(f"it has {frames} frames; choose one with frame=0 to {frames - 1}")
    if frame:
        image.seek(frame)
    return image


def _pixels(image: Image.Image, depth: int) -> NDArray[Any]:
    if image.mode.startswith("I;16"):
        values = np.asarray(image).astype(np.uint16)
        return values if depth >= 16 else stretch(values, (1 << depth) - 1)
    if image.mode in ("I", "F"):
        raise FileFormatError("its samples are signed, floating or wider than 16 bits")
    if image.mode in ("L", "LA", "RGB", "RGBA"):
        return np.array(image)
    if image.mode == "1":
        return np.array(image.convert("L"))
    colour = np.array(image.convert("RGBA" if image.has_transparency_data else "RGB"))
    # These formats store grey only as a palette, so a palette of greys means a grey picture.
    is_grey = (
        image.format in ("GIF", "BMP") and colour.shape[2] == 3 and not np.ptp(colour, 2).any()
    )
    return colour[..., 0] if is_grey else colour


def _deep_colour(data: bytes, frame: int | None) -> NDArray[np.uint16]:
    """Pillow keeps the high byte of each sample. Told the other byte order, it keeps the low."""
    other = {"B": "L", "L": "B", "N": "B" if np.little_endian else "L"}
    halves = []
    for swap in (False, True):
        image, tiles = _open(data, frame), []
        for tile in image.tile:
            mode, *rest = tile.args if isinstance(tile.args, tuple) else [tile.args]
            if mode == "LA;16B" and not frame:  # Its four bytes can be had as they are.
                image.tile = [tile._replace(args="RGBA")]
                return np.array(image).view(">u2").astype(np.uint16)
            is_whole = (
                not (frame and image.format == "PNG")
                and getattr(image, "_planar_configuration", 1) == 1
            )
            if not is_whole or str(mode)[:-1] not in ("RGB;16", "RGBA;16"):
                raise FileFormatError("this layout of 16-bit colour cannot be read; save it as PNG")
            mode = str(mode)[:-1] + (other[str(mode)[-1]] if swap else str(mode)[-1])
            tiles.append(tile._replace(args=(mode, *rest) if rest else mode))
        image.tile = tiles
        halves.append(np.asarray(image).astype(np.uint16))
    return (halves[0] << 8 | halves[1]).astype(np.uint16)


def _with_clear_colour(pixels: NDArray[Any], key: Any, depth: int) -> NDArray[Any]:
    """Add the alpha channel that a file's one transparent colour stands for."""
    if depth < 8 and key < 1 << depth:
        key *= 255 // ((1 << depth) - 1)
    channels = np.atleast_3d(pixels)
    alpha = (channels != np.array(key)).any(axis=2) * np.iinfo(pixels.dtype).max
    return np.dstack([channels, alpha.astype(pixels.dtype)])


def _upright(pixels: NDArray[Any], orientation: object) -> NDArray[Any]:
    """Undo one of the eight EXIF orientations."""
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    if orientation in (3, 4, 7, 8):
        pixels = pixels[::-1]
    return np.require(pixels, requirements=["C", "W"])


def stretch(values: Picture, peak: int) -> Picture:
    """Values up to `peak`, spread over the whole of 8 bits, or of 16 if they need more."""
    return rescaling(peak, 255 if peak < 256 else 65535)[values]
