"""Grids as indexed or 1-bit images, and the states of a picture."""

import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Grid, Picture
from .._drawing import images
from .._drawing.palettes import Colours, Palette, brightness, colours
from .._errors import Argument, BadValueError, FileFormatError
from . import _netpbm, _pictures, _png
from ._decoded import Decoded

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
        raise BadValueError("path", f"ends in {suffix}, which cannot hold width_mm; use .png")
    if suffix in _pictures.NETPBM:
        if not np.array_equal(table, colours("grey", len(table))):
            raise BadValueError("path", f"ends in {suffix}, which cannot hold a palette; use .png")
        return _netpbm.encode(pixels, len(table) - 1, suffix, mark)
    options: dict[str, Any] = {"description": mark} if suffix == ".tif" else {}
    if suffix == ".gif":
        options = {"comment": mark, "optimize": False}
    if width_mm is not None:
        options["dpi"] = images.resolution(pixels.shape[1], width_mm)
    image = images.indexed(pixels, table, one_bit=suffix != ".gif")
    data = images.encode(image, _pictures.KINDS[suffix], **options)
    return _png.with_text(data, "Comment", mark) if suffix == ".png" else data


class Stored(NamedTuple):
    """The grid that a file says that it holds, and the pixels along the side of one cell."""

    cells: Grid
    scale: int


def stored(image: Decoded) -> Stored | None:
    """The grid in a picture that `save` wrote, or None for any other picture."""
    mark, indices = _MARK.search(image.comment), image.indices
    if not mark or indices is None or indices.ndim != 2 or indices.dtype != np.uint8:
        return None
    scale = int(mark[1])
    cells = indices[::scale, ::scale].astype(np.uint8)
    fits = tuple(scale * side for side in cells.shape) == indices.shape
    # An editor may have kept the comment and changed the picture.
    if not (fits and np.array_equal(images.enlarge(cells, scale), indices)):
        return None
    return Stored(cells ^ np.uint8(mark[2] is not None and cells.max() < 2), scale)


def states(image: Decoded, saved: Stored | None, palette: Palette | None) -> Grid:
    """The states of a picture: see `load_grid`."""
    pixels, indices, table, _ = image
    if palette is not None:
        step = 1 if saved is None else saved.scale
        # TIFF and GIF pad their palettes with black.
        levels = 0 if table is None else int(np.nonzero(table)[0].max(initial=0)) + 1
        return _match(pixels[::step, ::step], palette, levels)
    if saved is not None:
        return saved.cells
    is_ramp = table is not None and np.array_equal(table, colours("grey", len(table)))
    return indices.astype(np.uint8) if is_ramp and indices is not None else _rank(pixels)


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
    places = which.astype(np.uint8).repeat(np.diff(starts, append=len(rows)))
    return rows[starts[first]], places.reshape(channels.shape[:2])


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
    ranks = np.argsort(np.argsort(light, kind="stable")) if len(seen) > 1 else light >= 0.5
    return ranks.astype(np.uint8)[merged.ravel()][which]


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
            f"it has the colour #{seen[known.argmin()].tobytes().hex()}, which ",
            Argument("palette"),
            " lacks",
        )
    cells: Grid = matches.argmax(axis=1).astype(np.uint8)[which]
    return cells
