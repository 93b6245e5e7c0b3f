"""Pictures to and from the bytes of a file, in whichever format."""

import warnings

import numpy as np
from PIL import Image

from .. import _arrays
from .._arrays import Picture
from .._drawing.images import afford_pixels, encode
from .._errors import FileFormatError
from . import _netpbm, _npy, _pillow, _png

KINDS = {
    ".png": "PNG",
    ".tif": "TIFF",
    ".bmp": "BMP",
    ".gif": "GIF",
    ".webp": "WEBP",
    ".jpg": "JPEG",
}
NETPBM = (".pbm", ".pgm", ".ppm")
SUFFIXES = (*KINDS, *NETPBM, ".npy")
_OPTIONS: dict[str, dict[str, int]] = {
    ".webp": {"lossless": True, "exact": True},
    ".jpg": {"quality": 95},
}
_LONGEST_SIDE = {".gif": 65_535, ".jpg": 65_500, ".webp": 16_383}


def recognises(data: bytes) -> bool:
    """Whether a file is a picture, going by its first bytes."""
    return any(reader.recognises(data) for reader in (_pillow, _netpbm, _npy))


def decode(data: bytes, frame: int | None = None) -> Picture:
    """The values of a picture, with depths under 8 bits stretched to 8."""
    if not (_netpbm.recognises(data) or _npy.recognises(data)):
        return _pillow.decode(data, frame).pixels
    if frame:
        raise FileFormatError(f"it has one frame, and frame is {frame}")
    if _netpbm.recognises(data):
        samples, peak, _ = _netpbm.decode(data)
        return _pillow.stretch(samples, peak)
    array = _npy.decode(data)
    if array.dtype == np.bool_:
        return _pillow.stretch(_arrays.picture("the array", array, 1)[0], 1)
    try:
        is_wide = array.dtype.itemsize > 1 and array.max() > 255
        return _arrays.picture("the array", array, 16 if is_wide else None)[0]
    except ValueError as error:
        raise FileFormatError(str(error)) from None


def require_fit(suffix: str, shape: tuple[int, ...]) -> None:
    """Refuse a picture that is too large for its format."""
    afford_pixels("picture", shape[0] * shape[1])
    if max(shape[:2]) > _LONGEST_SIDE.get(suffix, 1 << 30):
        raise ValueError(
            f"path ends in {suffix}, which holds at most {_LONGEST_SIDE[suffix]:,} pixels a side"
        )


def encode_picture(picture: Picture, bits: int, suffix: str) -> bytes:
    """A picture of `bits` bits. Formats that know only 8 and 16 get it stretched."""
    if suffix == ".npy":
        return _npy.encode(picture)
    if picture.ndim == 3 and picture.shape[2] == 1:
        picture = picture[..., 0]
    if picture.ndim != 2 and (picture.ndim != 3 or picture.shape[2] > 4):
        raise ValueError(
            f"picture must be (rows, cols), or have a last axis of 2 to 4 channels, "
            f"but its shape is {picture.shape}"
        )
    require_fit(suffix, picture.shape)
    if suffix in NETPBM:
        return _netpbm.encode(picture, (1 << bits) - 1, suffix)
    if bits != 8 * picture.itemsize:
        picture = _pillow.stretch(picture, (1 << bits) - 1)

    channels = picture.shape[2] if picture.ndim == 3 else 1
    if bits > 8 and channels > 1 and suffix == ".png":
        return _png.encode_deep(picture.astype(np.uint16))
    loss = None
    if bits > 8 and (channels > 1 or suffix not in (".png", ".tif")):
        loss = "all but 8 bits"
    elif channels in (2, 4) and suffix in (".bmp", ".gif", ".jpg"):
        loss = "the alpha channel"
    elif channels > 1 and suffix == ".gif":
        loss = "colours"
    if loss:
        raise ValueError(f"path ends in {suffix}, which would lose {loss}; use .png")
    if suffix == ".jpg":
        warnings.warn("JPEG changes the pixels; use .png to keep them exact", stacklevel=3)
    return encode(Image.fromarray(picture), KINDS[suffix], **_OPTIONS.get(suffix, {}))
