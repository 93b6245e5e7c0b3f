"""Pictures to and from the bytes of a file, in whichever format."""

import warnings

from .._arrays import Picture
from .._drawing import images, png
from .._errors import BadValueError
from . import _netpbm, _npy, _pillow, _png
from ._decoded import Decoded, require_frame, stretch
from ._disk import Data

KINDS = {
    ".tif": "TIFF",
    ".bmp": "BMP",
    ".gif": "GIF",
    ".webp": "WEBP",
    ".jpg": "JPEG",
}
NETPBM = (".pbm", ".pgm", ".ppm")
SUFFIXES = (".png", *KINDS, *NETPBM, ".npy")
_OPTIONS: dict[str, dict[str, int]] = {
    ".webp": {"lossless": True, "exact": True},
    ".jpg": {"quality": 95},
}
_LONGEST_SIDE = {".gif": 65_535, ".jpg": 65_500, ".webp": 16_383}


def recognises(data: bytes) -> bool:
    """Whether a file is in one of the formats of `decode`, going by its first bytes."""
    return _pillow.recognises(data) or _netpbm.recognises(data)


def decode(data: bytes, frame: int | None) -> Decoded:
    """One frame of a picture."""
    if _png.recognises(data):
        return _png.decode(data, frame)
    if not _netpbm.recognises(data):
        return _pillow.decode(data, frame)
    require_frame(frame, 1)
    return _netpbm.decode(data)


def require_fit(suffix: str, shape: tuple[int, ...]) -> None:
    """Refuse a picture that is too large for its format."""
    images.afford_pixels("picture", shape[0] * shape[1])
    if max(shape[:2]) > _LONGEST_SIDE.get(suffix, 1 << 30):
        raise BadValueError(
            "path", f"ends in {suffix}, which holds at most {_LONGEST_SIDE[suffix]:,} pixels a side"
        )


def encode_picture(picture: Picture, bits: int, suffix: str) -> Data:
    """A picture of `bits` bits. Formats that know only 8 and 16 get it stretched."""
    if suffix == ".npy":
        return _npy.encode(picture)
    if picture.ndim == 3 and picture.shape[2] == 1:
        picture = picture[..., 0]
    if picture.ndim != 2 and (picture.ndim != 3 or picture.shape[2] > 4):
        raise BadValueError(
            "picture",
            f"must be (rows, cols), or have a last axis of 2 to 4 channels, "
            f"but its shape is {picture.shape}",
        )
    require_fit(suffix, picture.shape)
    if suffix in NETPBM:
        return _netpbm.encode(picture, (1 << bits) - 1, suffix)
    if bits != 8 * picture.itemsize:
        picture = stretch(picture, (1 << bits) - 1)

    channels = picture.shape[2] if picture.ndim == 3 else 1
    if suffix == ".png":
        return png.of_picture(picture)
    loss = None
    if bits > 8 and (channels > 1 or suffix != ".tif"):
        loss = "all but 8 bits"
    elif channels in (2, 4) and suffix in (".bmp", ".gif", ".jpg"):
        loss = "the alpha channel"
    elif channels > 1 and suffix == ".gif":
        loss = "colours"
    if loss:
        raise BadValueError("path", f"ends in {suffix}, which would lose {loss}; use .png")
    if suffix == ".jpg":
        warnings.warn("JPEG changes the pixels; use .png to keep them exact", stacklevel=3)
    return images.encode(images.of(picture), KINDS[suffix], **_OPTIONS.get(suffix, {}))
