"""Pictures in each format that can hold one."""

import warnings
from typing import Any

import numpy as np

from ..._render import images
from ..._shared.arrays import Picture
from ..._shared.errors import BadValueError
from .._disk import Data
from ..images import netpbm, npy, pillow, png_writer
from ..images.decoded import ImageMetadata, stretch
from ..images.photograph import Photograph, restore_declared_depth
from ..images.png_writer import add_metadata

_PILLOW_OPTIONS: dict[str, dict[str, int]] = {
    ".webp": {"lossless": True, "exact": True},
    ".jpg": {"quality": 95},
}


def encode(picture: Picture, bits: int, suffix: str, like: Photograph | None = None) -> Data:
    """Encode a picture of `bits` bits. Formats that know only 8 and 16 get it stretched."""
    metadata = ImageMetadata() if like is None else like._storage.metadata
    metadata = _supported_metadata(metadata, picture, suffix)
    if suffix == ".npy":
        return npy.encode(picture)
    if picture.ndim == 3 and picture.shape[2] == 1:
        picture = picture[..., 0]
    if picture.ndim != 2 and (picture.ndim != 3 or picture.shape[2] > 4):
        raise BadValueError(
            "picture",
            f"must be (rows, cols), or have a last axis of 2 to 4 channels, "
            f"but its shape is {picture.shape}",
        )
    pillow.check_dimensions(suffix, picture.shape)
    if suffix in netpbm.SUFFIXES:
        return netpbm.encode(picture, (1 << bits) - 1, suffix)
    is_stated = like is not None and like._storage.is_stated and like.bits == bits
    if like is not None:
        picture, bits = restore_declared_depth(picture, bits, like)
    if is_stated and suffix == ".png" and picture.ndim == 2 and bits in (1, 2, 4):
        data = png_writer.encode_low_depth(picture.astype(np.uint8), bits)
        return add_metadata(data, metadata, b"")
    is_stretched = bits != 8 * picture.itemsize
    if is_stretched:
        picture = stretch(picture, (1 << bits) - 1)

    channels = picture.shape[2] if picture.ndim == 3 else 1
    if suffix == ".png":
        significant = bytes([bits] * channels * (is_stated and is_stretched))
        return add_metadata(png_writer.encode_picture(picture), metadata, significant)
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
    options: dict[str, Any] = dict(_PILLOW_OPTIONS.get(suffix, {}))
    if metadata.profile:
        options["icc_profile"] = metadata.profile
    if metadata.dpi:
        options["dpi"] = metadata.dpi
    return pillow.encode(images.from_array(picture), suffix, **options)


def _supported_metadata(metadata: ImageMetadata, picture: Picture, suffix: str) -> ImageMetadata:
    """The part of an image's metadata that a format can hold, with a warning for the rest."""
    is_grey = (picture.ndim == 2 or picture.shape[-1] < 3) and suffix != ".webp"
    lost = []
    if metadata.profile and metadata.profile[16:20] != (b"GRAY" if is_grey else b"RGB "):
        space = metadata.profile[16:20].decode("latin-1").strip()
        problem = f"the colour profile is for {space!r}, which this file's pixels are not"
        warnings.warn(f"{problem}, so it is left out", stacklevel=4)
        metadata = metadata._replace(profile=None)
    if metadata.profile and suffix not in (".png", ".tif", ".jpg", ".webp"):
        lost, metadata = ["colour profile"], metadata._replace(profile=None)
    if metadata.dpi and suffix not in (".png", ".tif", ".jpg", ".bmp"):
        lost, metadata = [*lost, "resolution"], metadata._replace(dpi=None)
    if lost:
        warnings.warn(f"{suffix} cannot hold the {' or '.join(lost)}; use .png", stacklevel=4)
    return metadata
