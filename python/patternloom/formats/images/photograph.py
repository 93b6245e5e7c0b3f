"""A picture at its true depth, with all that its file says about it."""

import warnings
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._render import notebook
from ..._render.lut import rescale_values
from ..._shared import arrays
from ..._shared.arrays import Picture
from ..._shared.errors import Argument, ArgumentWarning, FileFormatError
from .decoded import Decoded, ImageMetadata

#: Cameras give at most this many bits, unless they fill all 16.
_SENSOR_BITS = 14


class Storage(NamedTuple):
    """How a file held the values of a `Photograph`."""

    metadata: ImageMetadata = ImageMetadata()
    #: Whether the file stated the values' bit depth.
    is_stated: bool = False
    #: Whether the values were in the low bits of wider samples, as the user declared.
    is_declared: bool = False
    #: With a declared depth, the alpha channel, if it used all of the wider sample.
    opacity: Picture | None = None


@dataclass(frozen=True, eq=False)
class Photograph:
    """A picture at its true depth, from `load_photograph`. It serves wherever a picture does.

    Attributes
    ----------
    values : ndarray of uint8 or uint16
        The picture, from 0 to ``2**bits - 1``.
    bits : int
        Its depth.
    """

    __module__ = "patternloom"

    values: Picture
    bits: int
    _storage: Storage = field(default=Storage(), repr=False, init=False)

    @property
    def alpha(self) -> bool:
        """Whether the picture's last channel is opacity."""
        return arrays.has_alpha(self.values)

    @property
    def profile(self) -> bytes | None:
        """The picture's ICC colour profile, if it has one."""
        return self._storage.metadata.profile

    @property
    def dpi(self) -> tuple[float, float] | None:
        """The picture's pixels an inch, across and down, if they are known."""
        return self._storage.metadata.dpi

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def _repr_png_(self) -> bytes:
        return notebook.picture_png(self.values, self.bits)


def from_storage(values: Picture, bits: int, storage: Storage) -> Photograph:
    """Make a `Photograph` that remembers how its file stored it."""
    made = Photograph(values, bits)
    object.__setattr__(made, "_storage", storage)
    return made


def convert_depth(picture: Picture, bits: int, to_bits: int) -> Picture:
    """Rescale a picture from one bit depth to another."""
    if bits == to_bits:
        return picture
    return rescale_values("the picture", picture, (1 << bits) - 1, (1 << to_bits) - 1)


def apply_declared_depth(image: Decoded, depth: int | None) -> tuple[Decoded, Storage]:
    """Stretch a picture whose values use only `depth` bits, as if its file had said so."""
    full = 8 * image.pixels.itemsize
    own = image.bits or full
    if depth is None or depth == own:
        return image, Storage(image.metadata, is_stated=True)
    given, peak = Argument("depth", depth), (1 << depth) - 1
    if depth > own:
        raise FileFormatError(f"it holds only {own} bits, which is less than ", given)
    values = convert_depth(image.pixels, full, own)
    has_opacity = arrays.has_alpha(values) and values[..., -1].max() > peak
    if (most := int((values[..., :-1] if has_opacity else values).max())) > peak:
        raise FileFormatError(f"it has the value {most:,}, which is too large for ", given)
    pixels, opacity = convert_depth(np.minimum(values, peak), depth, full), None
    if has_opacity:
        pixels[..., -1] = opacity = image.pixels[..., -1]
    return image._replace(pixels=pixels, bits=depth), Storage(image.metadata, False, True, opacity)


def warn_of_unused_bits(name: str, image: Decoded, to_bits: int | None) -> None:
    """Warn of values that seem to use only the low bits of their samples."""
    pixels, full = image.pixels, 8 * image.pixels.itemsize
    most = _SENSOR_BITS if full == 16 else to_bits or 0
    if (image.bits or full) < full or not 0 < most < full:
        return
    used = int((pixels[..., :-1] if arrays.has_alpha(pixels) else pixels).max()).bit_length()
    if 0 < used <= most:
        likely = to_bits if to_bits and used <= to_bits < full else used + used % 2
        found = f"{name} is read as {full} bits, but its values use only {used}"
        warning = ArgumentWarning(
            f"{found}; if the data has {likely}, give ", Argument("depth", likely)
        )
        warnings.warn(warning, stacklevel=2)


def restore_declared_depth(picture: Picture, bits: int, like: Photograph) -> tuple[Picture, int]:
    """Put values of a declared depth back in the low bits of their samples, as they came."""
    storage = like._storage
    if not storage.is_declared or bits != like.bits:
        return picture, bits
    if storage.opacity is None or not arrays.has_alpha(picture):
        return picture, 8 * picture.itemsize
    full, alpha = 8 * storage.opacity.itemsize, picture[..., -1]
    stored = picture.astype(storage.opacity.dtype)
    is_kept = np.array_equal(alpha, like.values[..., -1])
    stored[..., -1] = storage.opacity if is_kept else convert_depth(alpha, bits, full)
    return stored, full
