"""Grids as indexed or 1-bit images, and the states of a picture."""

import re
from typing import Any, NamedTuple

import numpy as np

from .._arrays import Grid
from .._drawing import images, png
from .._drawing.palettes import Colours, Palette, colours
from .._errors import BadValueError
from . import _netpbm, _pictures
from ._colours import match, rank
from ._decoded import Decoded
from ._disk import Data

SUFFIXES = (".png", ".tif", ".bmp", ".gif", ".pbm", ".pgm")
#: The comment by which a file says that its indices are states. It is a stored format.
_MARK = re.compile(r"patternloom grid 1 scale=([1-9][0-9]{0,8})( inverted)?")
_INK = [[255] * 3, [0] * 3]


def encode(cells: Grid, table: Colours, suffix: str, scale: int, width_mm: float | None) -> Data:
    """One square of pixels for each cell, in exactly the colours of `table`."""
    # Looms want a plain 1-bit file, in which 0 is black, whichever state that stands for.
    is_inverted = table.tolist() == _INK and suffix != ".gif"
    if is_inverted:
        cells, table = 1 - cells, table[::-1]
    mark = f"patternloom grid 1 scale={scale}{' inverted' * is_inverted}"
    if suffix == ".png":
        return png.of_grid(cells, table, scale=scale, width_mm=width_mm, comment=mark)

    pixels = images.enlarge(cells, scale)
    _pictures.require_fit(suffix, pixels.shape)
    if width_mm is not None and suffix not in (".tif", ".bmp"):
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
    return images.encode(image, _pictures.KINDS[suffix], **options)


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
        return match(pixels[::step, ::step], palette, levels)
    if saved is not None:
        return saved.cells
    is_ramp = table is not None and np.array_equal(table, colours("grey", len(table)))
    return indices.astype(np.uint8) if is_ramp and indices is not None else rank(pixels)
