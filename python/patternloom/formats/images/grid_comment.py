"""Grids as indexed or 1-bit images, with the comment by which their states are read back."""

import re
import warnings
from typing import Any, NamedTuple

import numpy as np

from ..._imaging.pixels import composite_on_white, match_palette, rank_colours, unique_colours
from ..._render import cell_shapes, images
from ..._render.lut import apply_lut
from ..._render.palettes import Colours, Palette, brightness, colours
from ..._shared import arrays
from ..._shared.arrays import Grid, Picture
from ..._shared.errors import BadValueError, FileFormatError
from .._disk import Data
from . import netpbm, pillow, png_writer
from .decoded import Decoded

_COUNT = "([1-9][0-9]{0,9})"
#: The comment by which a file says which colour is which state. It is a stored format.
_COMMENT = re.compile(
    rf"patternloom grid 2 scale={_COUNT} cells={_COUNT}x{_COUNT} "
    r"colours=((?:[0-9a-f]{6},){0,255}[0-9a-f]{6})(?![,\w])( shaped)?"
)
#: Version 1 of the comment, which says only that the indices are the states.
_COMMENT_V1 = re.compile(r"patternloom grid 1 scale=([1-9][0-9]{0,8})( inverted)?")
_WHITE_AND_BLACK = [[255] * 3, [0] * 3]


def _format_comment(cells: Grid, table: Colours, scale: int) -> str:
    size, listed = f"{cells.shape[1]}x{len(cells)}", table.tobytes().hex(",", 3)
    return f"patternloom grid 2 scale={scale} cells={size} colours={listed}"


def encode_shaped(
    cells: Grid, table: Colours, cell: str, scale: int, width_mm: float | None
) -> Data:
    """Encode a PNG of shaped cells, with the comment if their middles tell the states apart."""
    pixels = cell_shapes.draw_cells(cells, table, cell, scale)
    is_plain = np.array_equal(_cell_centres(pixels, scale), apply_lut("thing", cells, table))
    is_marked = is_plain and len(np.unique(table, axis=0)) == len(table)
    comment = f"{_format_comment(cells, table, scale)} shaped" if is_marked else None
    return png_writer.encode_picture(pixels, width_mm=width_mm, comment=comment)


def _cell_centres(pixels: Picture, scale: int) -> Picture:
    return np.ascontiguousarray(pixels[scale // 2 :: scale, scale // 2 :: scale])


def encode(
    cells: Grid,
    table: Colours,
    suffix: str,
    scale: int,
    width_mm: float | None,
    comment: str | None = None,
) -> Data:
    """Encode a grid with a square of pixels for each cell, in exactly the colours of `table`.

    Another program's `comment` takes the place of ours.
    """
    mark = _format_comment(cells, table, scale) if comment is None else comment
    # Looms want a plain 1-bit file, in which 0 is black, whichever state that stands for.
    if table.tolist() == _WHITE_AND_BLACK and suffix != ".gif":
        cells, table = 1 - cells, table[::-1]
    if suffix == ".png":
        return png_writer.encode_grid(cells, table, scale=scale, width_mm=width_mm, comment=mark)

    pixels = images.enlarge(cells, scale)
    pillow.check_dimensions(suffix, pixels.shape)
    if width_mm is not None and suffix not in (".tif", ".bmp"):
        raise BadValueError("path", f"ends in {suffix}, which cannot hold width_mm; use .png")
    if suffix in netpbm.SUFFIXES:
        if not np.array_equal(table, colours("grey", len(table))):
            raise BadValueError("path", f"ends in {suffix}, which cannot hold a palette; use .png")
        return netpbm.encode(pixels, len(table) - 1, suffix, mark)
    options: dict[str, Any] = {"description": mark} if suffix == ".tif" else {}
    if suffix == ".gif":
        options = {"comment": mark, "optimize": False}
    if width_mm is not None:
        options["dpi"] = images.resolution(pixels.shape[1], width_mm)
    image = images.from_grid(pixels, table, one_bit=suffix != ".gif")
    return pillow.encode(image, suffix, **options)


class SavedGrid(NamedTuple):
    """The grid that a file says that it holds, and the pixels along the side of one cell."""

    cells: Grid
    scale: int


def read_saved_grid(image: Decoded) -> SavedGrid | None:
    """The grid in a picture that `save` wrote, or None for any other picture."""
    if mark := _COMMENT.search(image.comment):
        return _read_by_colour(image, mark)
    mark, indices = _COMMENT_V1.search(image.comment), image.indices
    if not mark or indices is None or indices.ndim != 2 or indices.dtype != np.uint8:
        return None
    if (cells := _undo_enlargement(indices, int(mark[1]))) is None:
        return None
    return SavedGrid(cells ^ np.uint8(mark[2] is not None and cells.max() < 2), int(mark[1]))


def _undo_enlargement(pixels: Picture, scale: int) -> Picture | None:
    """One pixel of each square; None if an editor has kept the comment and changed the squares."""
    if len(pixels) % scale or pixels.shape[1] % scale:
        return None
    bands = pixels.reshape(-1, scale, *pixels.shape[1:])
    cells = _cell_centres(pixels, scale)
    return cells if scale == 1 or (bands == cells.repeat(scale, 1)[:, None]).all() else None


def _read_by_colour(image: Decoded, mark: re.Match[str]) -> SavedGrid | None:
    """Read a saved grid by its colours, since other programs reorder or drop a palette."""
    scale, cols, rows = map(int, mark.group(1, 2, 3))
    listed = np.frombuffer(bytes.fromhex(mark[4].replace(",", "")), np.uint8).reshape(-1, 3)
    indices, is_opaque = image.indices, not arrays.has_alpha(image.pixels)
    is_whole = image.pixels.shape[:2] == (rows * scale, cols * scale)
    is_plain = is_whole and is_opaque and not mark[5]
    if is_plain and indices is not None and _has_palette(image, listed):
        cells = _undo_enlargement(indices, scale)
        if cells is not None and cells.dtype == np.uint8 and cells.max() < len(listed):
            return SavedGrid(cells, scale)
    sample = _cell_centres if mark[5] else _undo_enlargement
    squares = sample(image.pixels, scale) if is_whole else None
    if squares is not None and (cells := _states_by_colour(squares, listed)) is not None:
        return SavedGrid(cells, scale)
    if (np.diff(brightness(listed)) <= 0).any():
        changed = "the grid was resized, cropped or recoloured after it was saved"
        outcome = "so it is read as any other picture is, and its states may not be those it had"
        warnings.warn(f"{changed}, {outcome}", stacklevel=2)
    return None


def _has_palette(image: Decoded, listed: Colours) -> bool:
    """Whether an image's indices are still the states. Formats may pad a palette."""
    if image.palette is None:  # Pillow and Netpbm give all 256 greys as no palette at all.
        return image.pixels.ndim == 2 and np.array_equal(listed, colours("grey", 256))
    return np.array_equal(image.palette[: len(listed)], listed)


def _states_by_colour(squares: Picture, listed: Colours) -> Grid | None:
    try:
        found, which = unique_colours(squares)
    except FileFormatError:  # There are far too many.
        return None
    # A conversion by way of 16 bits may be out by one level.
    gaps = abs(np.rint(255 * composite_on_white(found))[:, None] - listed).max(axis=2)
    matches = gaps == gaps.min(axis=1, keepdims=True)
    if gaps[matches].max() > 1:
        return None
    if matches.sum(axis=1).max() > 1:
        raise FileFormatError(
            "some of its states share a colour, and another program has since merged them; use the "
            "file that was first saved, or read this one as a picture"
        )
    return apply_lut("the picture", which, matches.argmax(axis=1).astype(np.uint8))


def read_states(image: Decoded, saved: SavedGrid | None, palette: Palette | None) -> Grid:
    """The states of a picture: see `load_grid`."""
    pixels, indices, table, *_ = image
    if palette is not None:
        step = 1 if saved is None else saved.scale
        # TIFF and GIF pad their palettes with black.
        levels = 0 if table is None else int(np.nonzero(table)[0].max(initial=0)) + 1
        return match_palette(_cell_centres(pixels, step), palette, levels)
    if saved is not None:
        return saved.cells
    is_ramp = table is not None and np.array_equal(table, colours("grey", len(table)))
    return indices.astype(np.uint8) if is_ramp and indices is not None else rank_colours(pixels)
