"""The ``load_*`` functions that give the values of a picture."""

from typing import Any

import numpy as np

from ..._imaging import pixels
from ..._imaging.pixels import as_channels
from ..._render.palettes import brightness
from ..._shared import scalars
from ..._shared.arrays import Picture
from ..._shared.errors import FileFormatError
from ..._shared.spellings import either_spelling
from .._disk import FilePath
from .._source import InputFile, Source, as_input, read_options
from ..images import photograph
from ..images.photograph import Photograph


@either_spelling
def load_picture(
    path: FilePath,
    *,
    frame: int | None = None,
    to_bits: int | None = None,
    grey: bool = False,
    depth: int | None = None,
) -> Picture:
    """The values of a picture, turned upright, as ``uint8`` or ``uint16``.

    A grey picture is (rows, cols). Others have a last axis: grey and alpha, RGB, or RGBA. Depths
    under 8 bits are stretched to 8, and those from 9 to 15 to 16.

    Parameters
    ----------
    path : str or Path
        A PNG, JPEG, TIFF, BMP, GIF, WebP, AVIF, JPEG 2000, QOI, Netpbm or ``.npy`` file; HEIC, if
        pillow-heif is installed; or one for a plug-in that you have registered with Pillow.
    frame : int, optional
        Which frame or page to read, if there are several.
    to_bits : int, optional
        Change the depth, as `channels.requantise` does. A ``.npy`` file has no depth of its own, so
        its values are kept if they fit.
    grey : bool
        Give the brightness of each pixel, as it looks on white paper, and no last axis.
    depth : int, optional
        How many bits the values use, if the file does not say: 12 for a camera that writes 0 to
        4,095 in a 16-bit file. They are then stretched as those of a 12-bit file are.

    Returns
    -------
    ndarray of uint8 or uint16
        The picture.
    """
    to_bits = scalars.optional_integer("to_bits", to_bits, 1, 16)
    depth = scalars.optional_integer("depth", depth, 1, 16)
    grey = scalars.flag("grey", grey)
    with as_input(path).reading(read_options(frame)) as source:
        image = photograph.apply_declared_depth(source.image, depth)[0]
    if depth is None and to_bits is not None and not source.is_array:
        photograph.warn_of_unused_bits(source.name, image, to_bits)
    picture = image.pixels
    if not grey:
        return picture if to_bits is None else _requantise(source, picture, depth, to_bits)
    bits = to_bits or 8 * picture.itemsize
    light = brightness(pixels.composite_on_white(as_channels(picture)))
    kind: type[np.unsignedinteger[Any]] = np.uint16 if bits > 8 else np.uint8
    return np.rint(((1 << bits) - 1) * light).astype(kind)


def _requantise(source: Source, picture: Picture, depth: int | None, bits: int) -> Picture:
    if source.is_array and depth is None and int(picture.max()).bit_length() <= bits:
        return picture
    return photograph.convert_depth(picture, 8 * picture.itemsize, bits)


def load_photograph(
    path: FilePath,
    *,
    frame: int | None = None,
    depth: int | None = None,
    to_bits: int | None = None,
) -> Photograph:
    """A picture at its true depth, with its colour profile and resolution.

    It warns if the values of a 16-bit file seem to have fewer bits, and `depth` is not given.

    Parameters
    ----------
    path, frame, depth, to_bits
        As in `load_picture`.

    Returns
    -------
    Photograph
        The values, which are not stretched, and what `save_picture` needs to write a file like it.

    Examples
    --------
    >>> pl.save_picture("seven.pgm", [[0, 127]], bits=7)
    >>> photo = pl.load_photograph("seven.pgm")
    >>> noisy = pl.channels.bsc(photo, 0.1, bits=photo.bits, alpha=photo.alpha, rng=1)
    >>> pl.save_picture("noisy.png", noisy, like=photo)
    >>> pl.load_photograph("noisy.png").bits
    7
    """
    with as_input(path).reading(read_options(frame)) as source:
        return read_photograph(source, depth, to_bits)


def read_photograph(source: Source, depth: int | None, to_bits: int | None) -> Photograph:
    """Read an open file's picture at its true depth; see `load_photograph`."""
    to_bits = scalars.optional_integer("to_bits", to_bits, 1, 16)
    depth = scalars.optional_integer("depth", depth, 1, 16)
    image, storage = photograph.apply_declared_depth(source.image, depth)
    if depth is None and not (source.is_array and to_bits):
        photograph.warn_of_unused_bits(source.name, image, to_bits)
    own = image.bits or 8 * image.pixels.itemsize
    bits = to_bits or own
    values = _requantise(source, image.pixels, depth, bits)
    return photograph.from_storage(
        values, bits, storage if bits == own else photograph.Storage(image.metadata)
    )


def load_for_noise(
    path: FilePath, *, needs_greys: bool, to_bits: int | None = None, **reading: int | None
) -> Photograph:
    """Load a picture at its own depth; but black and white gets 8 bits if the noise needs greys."""
    file = as_input(path)
    photo = load_photograph(file, to_bits=to_bits, **reading)
    is_too_shallow = needs_greys and photo.bits == 1 and to_bits is None
    return load_photograph(file, to_bits=8, **reading) if is_too_shallow else photo


def load_to_compare(
    sent: FilePath, received: FilePath, *, to_bits: int | None = None, **reading: int | None
) -> tuple[Photograph, Photograph]:
    """Load two pictures, at one depth if possible. `frame` and `depth` go to those they suit."""

    def load(file: InputFile, bits: int | None) -> Photograph:
        suited = reading
        try:
            photo = load_photograph(file, to_bits=bits, **reading)
        except FileFormatError as error:
            if error.argument not in reading:
                raise
            suited = {name: value for name, value in reading.items() if name != error.argument}
            photo = load_photograph(file, to_bits=bits, **suited)
        file.options_used.update(suited)
        return photo

    files = as_input(sent), as_input(received)
    before, after = (load(file, to_bits) for file in files)
    # One file may have lost the depth that the other states. Black and white is measured as greys.
    if before.bits != after.bits or (before.bits == 1 and to_bits is None):
        depths = [8 * photo.values.itemsize for photo in (before, after)]
        is_array = [file.path.suffix == ".npy" for file in files]
        if before.bits != after.bits and any(is_array):
            depths = [before.bits if is_array[1] else after.bits] * 2
        before, after = map(load, files, depths)
    return before, after
