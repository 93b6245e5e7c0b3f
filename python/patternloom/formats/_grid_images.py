"""Grids as indexed or 1-bit images, and the states of a picture."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _arrays
from .._arrays import Grid, Picture
from .._drawing import images
from .._drawing.palettes import Colours, Palette, brightness, colours
from .._errors import FileFormatError
from . import _netpbm, _npy, _pictures, _pillow, _png

SUFFIXES = (".png", ".tif", ".bmp", ".gif", ".pbm", ".pgm")
#: The comment by which a file says that its indices are states. It is a stored format.
_MARK = re.compile(r"patternloom grid 1 scale=([1-9][0-9]{0,8})( inverted)?")
_INK = [[255] * 3, [0] * 3]


def encode(cells: Grid, table: Colours, suffix: str, scale: int, width_mm: float | None) -> bytes:
    """One square of pixels for each cell, in exactly the colours of `table`."""
    pixels = images.enlarge(cells, scale)
    _pictures.require_fit(suffix, pixels.shape)
    # Looms want a plain 1-bit file, in which 0 is black, whichever state that stands for.
    is_inverted = table.tolist() == _INK and suffix != ".gif"
    if is_inverted:
        pixels, table = 1 - pixels, table[::-1]
    mark = f"patternloom grid 1 scale={scale}{' inverted' * is_inverted}"

    if width_mm is not None and suffix not in (".png", ".tif", ".bmp"):
        raise ValueError(f"path ends in {suffix}, which cannot hold width_mm; use .png")
    if suffix in _pictures.NETPBM:
        if not np.array_equal(table, colours("grey", len(table))):
            raise ValueError(f"path ends in {suffix}, which cannot hold a palette; use .png")
        return _netpbm.encode(pixels, len(table) - 1, suffix, mark)
    options: dict[str, Any] = {"description": mark} if suffix == ".tif" else {}
    if suffix == ".gif":
        options = {"comment": mark, "optimize": False}
    if width_mm is not None:
        options["dpi"] = images.resolution(pixels.shape[1], width_mm)
    image = images.indexed(pixels, table, one_bit=suffix != ".gif")
    data = images.encode(image, _pictures.KINDS[suffix], **options)
    return _png.with_text(data, "Comment", mark) if suffix == ".png" else data


def decode(data: bytes, palette: Palette | None) -> Grid:
    """The states of a picture: see `load_grid`."""
    if _npy.recognises(data):
        try:
            return _arrays.grid("the array", _npy.decode(data))
        except ValueError as error:
            raise FileFormatError(str(error)) from None
    indices: Picture | None
    if _netpbm.recognises(data):
        indices, peak, comment = _netpbm.decode(data)
        pixels, is_ramp = _pillow.stretch(indices, peak), peak < 255 and indices.ndim == 2
    else:
        pixels, indices, table, comment = _pillow.decode(data, None)
        is_ramp = table is not None and np.array_equal(table, colours("grey", len(table)))
        if indices is None and pixels.ndim == 2 and _MARK.search(comment) and data[:3] == b"GIF":
            indices = pixels  # Pillow reads a palette of all 256 greys as plain grey.

    mark = _MARK.search(comment)
    if mark and indices is not None and indices.ndim == 2 and indices.dtype == np.uint8:
        scale = int(mark[1])
        cells = indices[::scale, ::scale].astype(np.uint8)
        fits = tuple(scale * side for side in cells.shape) == indices.shape
        # An editor may have kept the comment and changed the picture.
        if fits and np.array_equal(images.enlarge(cells, scale), indices):
            if palette is not None:
                return _match(pixels[::scale, ::scale], palette)
            return cells ^ np.uint8(mark[2] is not None and cells.max() < 2)
    if palette is not None:
        return _match(pixels, palette)
    return indices.astype(np.uint8) if is_ramp and indices is not None else _rank(pixels)


def distinct(pixels: Picture) -> tuple[Picture, Grid]:
    """The colours of a picture, as rows of channels, and the row of each pixel."""
    channels = np.atleast_3d(pixels)
    packed: NDArray[Any] = np.zeros(channels.shape[:2], np.uint64)
    for channel in range(channels.shape[2]):
        packed = packed << np.uint64(16) | channels[..., channel]
    _, first, which = np.unique(packed, return_index=True, return_inverse=True)
    if len(first) > 256:
        raise FileFormatError(
            f"it has {len(first):,} colours, and a grid has at most 256 states; "
            "a drawing with soft edges can be read as a motif"
        )
    return channels.reshape(packed.size, -1)[first], which.reshape(packed.shape).astype(np.uint8)


def on_white(channels: Picture) -> NDArray[np.float32]:
    """Red, green and blue from 0 to 1, along the last axis, as seen on white paper."""
    values = channels.astype(np.float32) / np.iinfo(channels.dtype).max
    if values.shape[-1] in (2, 4):
        values = 1 - (1 - values[..., :-1]) * values[..., -1:]
    return np.broadcast_to(values, (*values.shape[:-1], 3))


def _rank(pixels: Picture) -> Grid:
    found, which = distinct(pixels)
    seen, merged = np.unique(on_white(found), axis=0, return_inverse=True)
    light = brightness(seen)
    states = np.argsort(np.argsort(light, kind="stable")) if len(seen) > 1 else light >= 0.5
    return states.astype(np.uint8)[merged.ravel()][which]


def _match(pixels: Picture, palette: Palette) -> Grid:
    found, which = distinct(pixels)
    wanted = colours(palette, max(len(found), 2) if isinstance(palette, str) else len(palette))
    seen = np.rint(on_white(found) * 255).astype(np.uint8)
    matches = (seen[:, None] == wanted).all(axis=2)
    if not (known := matches.any(axis=1)).all():
        raise FileFormatError(
            f"it has the colour #{seen[known.argmin()].tobytes().hex()}, which palette lacks"
        )
    states: Grid = matches.argmax(axis=1).astype(np.uint8)[which]
    return states
