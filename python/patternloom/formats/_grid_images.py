"""Grids as indexed or 1-bit images, and the states of a picture."""

import re
from typing import Any, NamedTuple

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


class _Read(NamedTuple):
    pixels: Picture
    states: Grid | None  #: What the file itself says that they are.
    levels: int  #: The size of its palette, or 0.
    is_marked: bool = False


def _read(data: bytes) -> _Read:
    indices: Picture | None
    if _netpbm.recognises(data):
        indices, peak, comment = _netpbm.decode(data)
        pixels, is_ramp = _pillow.stretch(indices, peak), peak < 255 and indices.ndim == 2
        levels = peak + 1 if is_ramp else 0
    else:
        pixels, indices, table, comment = _pillow.decode(data, None)
        # TIFF and GIF pad their palettes with black.
        levels = 0 if table is None else int(np.nonzero(table)[0].max(initial=0)) + 1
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
            states = cells ^ np.uint8(mark[2] is not None and cells.max() < 2)
            return _Read(pixels[::scale, ::scale], states, levels, is_marked=True)
    return _Read(
        pixels, indices.astype(np.uint8) if is_ramp and indices is not None else None, levels
    )


def decode(data: bytes, palette: Palette | None) -> Grid:
    """The states of a picture: see `load_grid`."""
    if _npy.recognises(data):
        try:
            return _arrays.grid("the array", _npy.decode(data))
        except ValueError as error:
            raise FileFormatError(str(error)) from None
    pixels, states, levels, _ = _read(data)
    if palette is not None:
        return _match(pixels, palette, levels)
    return _rank(pixels) if states is None else states


def stored_states(data: bytes) -> Grid | None:
    """The states of a file that `save` wrote from a grid, or None for any other picture."""
    if _npy.recognises(data):
        array = _npy.decode(data)
        return (
            decode(data, None) if array.ndim == 2 and 0 <= array.min() <= array.max() < 2 else None
        )
    if b"patternloom grid 1" not in data:
        return None
    _, states, _, is_marked = _read(data)
    return states if is_marked else None


def distinct(pixels: Picture) -> tuple[Picture, Grid]:
    """The colours of a picture, as rows of channels, and the row of each pixel."""
    channels = np.atleast_3d(pixels)
    rows = channels.reshape(-1, channels.shape[2])
    # Flat colours come in runs, and only the first pixel of each run needs to be sorted.
    begins = np.zeros(len(rows), bool)
    for channel in rows.T:
        begins[1:] |= channel[1:] != channel[:-1]
    begins[0] = True
    starts = np.flatnonzero(begins)
    packed: NDArray[Any] = np.zeros(len(starts), np.uint64)
    for channel in rows[starts].T:
        packed = packed << np.uint64(16) | channel
    for some in (packed[:100_000], packed):  # A photograph is told by its first rows.
        _, first, which = np.unique(some, return_index=True, return_inverse=True)
        if len(first) > 256:
            raise FileFormatError(
                "it has over 256 colours, which is the most states of a grid; "
                "a drawing with soft edges can be read as a motif"
            )
    states = which.astype(np.uint8).repeat(np.diff(starts, append=len(rows)))
    return rows[starts[first]], states.reshape(channels.shape[:2])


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


def _match(pixels: Picture, palette: Palette, levels: int) -> Grid:
    found, which = distinct(pixels)
    seen = np.rint(on_white(found) * 255).astype(np.uint8)
    # A named palette has any number of steps: the file's own number, or else the fewest that fit.
    for size in [max(levels, 2), *range(2, 257)] if isinstance(palette, str) else [len(palette)]:
        matches = (seen[:, None] == colours(palette, size)).all(axis=2)
        if (known := matches.any(axis=1)).all():
            break
    else:
        raise FileFormatError(
            f"it has the colour #{seen[known.argmin()].tobytes().hex()}, which palette lacks"
        )
    states: Grid = matches.argmax(axis=1).astype(np.uint8)[which]
    return states
