"""The ``load_*`` functions that give the values of a picture."""

from typing import Any

import numpy as np

from .. import _scalars
from .._arrays import Picture
from .._drawing.palettes import brightness
from . import _colours, _motifs, _photographs
from ._disk import FilePath
from ._photographs import Photograph
from ._source import Source, choices, reading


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
    to_bits, depth, grey = (
        _bits("to_bits", to_bits),
        _bits("depth", depth),
        _scalars.flag("grey", grey),
    )
    with reading(path, choices(frame)) as source:
        image = _photographs.declared(source.image, depth)[0]
    if depth is None and to_bits is not None and not source.is_array:
        _photographs.advise_on_depth(source.name, image, to_bits)
    picture = image.pixels
    if not grey:
        return picture if to_bits is None else _requantised(source, picture, depth, to_bits)
    bits = to_bits or 8 * picture.itemsize
    light = brightness(_colours.on_white(_motifs.channels_of(picture)))
    kind: type[np.unsignedinteger[Any]] = np.uint16 if bits > 8 else np.uint8
    return np.rint(((1 << bits) - 1) * light).astype(kind)


def _bits(name: str, bits: int | None) -> int | None:
    return None if bits is None else _scalars.integer(name, bits, 1, 16)


def _requantised(source: Source, picture: Picture, depth: int | None, bits: int) -> Picture:
    if source.is_array and depth is None and int(picture.max()).bit_length() <= bits:
        return picture
    return _photographs.at_depth(picture, 8 * picture.itemsize, bits)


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
    with reading(path, choices(frame)) as source:
        return photograph_in(source, depth, to_bits)


def photograph_in(source: Source, depth: int | None, to_bits: int | None) -> Photograph:
    """The work of `load_photograph`."""
    to_bits, depth = _bits("to_bits", to_bits), _bits("depth", depth)
    image, storage = _photographs.declared(source.image, depth)
    if depth is None and not (source.is_array and to_bits):
        _photographs.advise_on_depth(source.name, image, to_bits)
    own = image.bits or 8 * image.pixels.itemsize
    bits = to_bits or own
    values = _requantised(source, image.pixels, depth, bits)
    return _photographs.photograph(
        values, bits, storage if bits == own else _photographs.Storage(image.look)
    )
