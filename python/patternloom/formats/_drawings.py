"""A drawing, and reading one whose every pixel or square of pixels is a cell."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _arrays
from .._arrays import Grid, Picture
from .._drawing import png
from .._drawing.palettes import colours_for
from .._errors import FileFormatError
from .._preparing import yarns
from . import _motifs
from ._colours import on_white
from ._grid_images import Stored

FIGURES = (*_motifs.FIGURES, "ink", "colours", "states")
#: Colours that stray less than this from one line, in levels of 255, are blends of two.
_LEAST_SPREAD = 12


@dataclass(frozen=True, eq=False)
class Drawing:
    """What `load_drawing` read. It can be given wherever a grid is wanted.

    Attributes
    ----------
    cells : ndarray
        The states, with 0 as the ground.
    palette : ndarray or None
        Red, green and blue for each state, or None for text or a drawing of two tones.
    figure : str or None
        How the states of a picture were found, as a value for `figure`; None for text.
    scale : int or None
        The pixels along the side of one cell, if the picture has squares of whole pixels.
    medium : str or None
        What the picture was taken for, as a value for `medium`; None for text.
    memos : str or None
        The memos of an AYAB picture: a character for each row, from the bottom. They are saved in
        a PNG file.
    """

    cells: Grid
    palette: Grid | None = None
    figure: str | None = None
    scale: int | None = None
    medium: str | None = None
    memos: str | None = None

    @property
    def shape(self) -> tuple[int, ...]:
        """The rows and columns of its cells."""
        return self.cells.shape

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.cells, dtype) if copy else np.asarray(self.cells, dtype)

    def _repr_png_(self) -> bytes:
        palette = "indigo" if self.palette is None else self.palette
        table = colours_for("cells", int(self.cells.max()), None, palette)
        return bytes(png.of_grid(self.cells, table, scale=max(320 // max(self.shape), 1)))


def as_saved(stored: Stored, pixels: Picture) -> Drawing:
    """A grid that `save` wrote, with its colours if it has several."""
    cells, scale = stored
    palette = None
    if cells.max() > 1:
        states, firsts = np.unique(cells, return_index=True)
        rows, cols = np.divmod(firsts, cells.shape[1])
        palette = np.zeros((int(states[-1]) + 1, 3), np.uint8)
        middles = np.atleast_3d(pixels)[rows * scale + scale // 2, cols * scale + scale // 2]
        palette[states] = np.rint(255 * on_white(middles))
    return Drawing(cells, palette, "states", scale, "pixels")


def of_pixels(pixels: Picture, figure: str) -> Drawing:
    """A state for each pixel: its flat colour, or else whether it is the figure."""
    if figure == "colours":
        return Drawing(*_motifs.in_colours(pixels), figure, 1, "pixels")
    if figure in ("auto", "ink") and (flat := _flat_colours(pixels, figure == "ink")):
        return Drawing(*flat, "colours", 1, "pixels")
    if figure == "ink":
        figure = "auto" if _arrays.has_alpha(pixels) and not pixels[..., -1].all() else "dark"
    cells, figure = _motifs.figure_of(pixels, figure)
    return Drawing(cells, None, figure, 1, "pixels")


def _flat_colours(pixels: Picture, has_shades: bool) -> tuple[Grid, Grid] | None:
    """The states and their colours, unless those are only blends of two, as along a soft edge."""
    if np.atleast_3d(pixels).shape[2] < 3 and not has_shades:  # Every grey is such a blend.
        return None
    try:
        states, palette = _motifs.in_colours(pixels)
    except FileFormatError:  # There are far too many.
        return None
    if not 2 < len(palette) <= yarns.MOST_FLAT:
        return None
    spread = np.linalg.svd(palette - palette.mean(axis=0), compute_uv=False)
    is_flat = spread[1] > _LEAST_SPREAD or (has_shades and yarns.are_shades(states, palette))
    return (states, palette) if is_flat else None
