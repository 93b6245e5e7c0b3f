"""Pictures to and from the bytes of a file, in whichever format."""

import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._arrays import Picture
from .._drawing import images, png
from .._errors import BadValueError
from . import _heif, _kinds, _netpbm, _npy, _pillow, _png
from ._decoded import Decoded, Look, stretch
from ._disk import Data
from ._photographs import Photograph, as_stored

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
    return _pillow.recognises(data) or _netpbm.recognises(data) or _is_heic(data)


def _is_heic(data: bytes) -> bool:
    return data[4:8] == b"ftyp" and _kinds.kind_of(data) == _kinds.HEIC


def decode(data: bytes, frame: int | None) -> Decoded:
    """One frame of a picture."""
    if _png.recognises(data):
        return _png.decode(data, frame)
    if _netpbm.recognises(data):
        return _netpbm.decode(data, frame)
    if _is_heic(data):
        return _heif.decode(data, frame)
    if _pillow.recognises(data):
        return _pillow.decode(data, frame)
    kinds = "PNG, JPEG, TIFF, BMP, GIF, WebP, Netpbm or .npy"
    raise _kinds.refusal(_kinds.kind_of(data) or ("not a picture that can be read", f"use {kinds}"))


def frames(data: bytes, numbers: Sequence[int]) -> Iterator[Decoded]:
    """Several frames of a picture."""
    if _pillow.recognises(data):
        return _pillow.frames(data, numbers)
    return (decode(data, number) for number in numbers)


def require_fit(suffix: str, shape: tuple[int, ...]) -> None:
    """Refuse a picture that is too large for its format."""
    images.afford_pixels("picture", shape[0] * shape[1])
    if max(shape[:2]) > _LONGEST_SIDE.get(suffix, 1 << 30):
        raise BadValueError(
            "path", f"ends in {suffix}, which holds at most {_LONGEST_SIDE[suffix]:,} pixels a side"
        )


def encode_picture(
    picture: Picture, bits: int, suffix: str, like: Photograph | None = None
) -> Data:
    """A picture of `bits` bits. Formats that know only 8 and 16 get it stretched."""
    look = Look() if like is None else _held(like._storage.look, picture, suffix)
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
    is_stated = like is not None and like._storage.is_stated and like.bits == bits
    if like is not None:
        picture, bits = as_stored(picture, bits, like)
    if is_stated and suffix == ".png" and picture.ndim == 2 and bits in (1, 2, 4):
        return _png.with_look(png.of_shallow(picture.astype(np.uint8), bits), look, b"")
    is_stretched = bits != 8 * picture.itemsize
    if is_stretched:
        picture = stretch(picture, (1 << bits) - 1)

    channels = picture.shape[2] if picture.ndim == 3 else 1
    if suffix == ".png":
        significant = bytes([bits] * channels * (is_stated and is_stretched))
        return _png.with_look(png.of_picture(picture), look, significant)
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
    options: dict[str, Any] = dict(_OPTIONS.get(suffix, {}))
    if look.profile:
        options["icc_profile"] = look.profile
    if look.dpi:
        options["dpi"] = look.dpi
    return images.encode(images.of(picture), KINDS[suffix], **options)


def _held(look: Look, picture: Picture, suffix: str) -> Look:
    """As much of a look as a file can hold, with a warning for the rest."""
    is_grey = (picture.ndim == 2 or picture.shape[-1] < 3) and suffix != ".webp"
    lost = []
    if look.profile and look.profile[16:20] != (b"GRAY" if is_grey else b"RGB "):
        space = look.profile[16:20].decode("latin-1").strip()
        problem = f"the colour profile is for {space!r}, which this file's pixels are not"
        warnings.warn(f"{problem}, so it is left out", stacklevel=4)
        look = look._replace(profile=None)
    if look.profile and suffix not in (".png", ".tif", ".jpg", ".webp"):
        lost, look = ["colour profile"], look._replace(profile=None)
    if look.dpi and suffix not in (".png", ".tif", ".jpg", ".bmp"):
        lost, look = [*lost, "resolution"], look._replace(dpi=None)
    if lost:
        warnings.warn(f"{suffix} cannot hold the {' or '.join(lost)}; use .png", stacklevel=4)
    return look
