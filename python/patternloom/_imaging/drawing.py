"""The `Drawing` class, and making one from a picture with a cell for each pixel."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._render import notebook
from .._render.palettes import colours_for
from .._shared import arrays
from .._shared.arrays import Grid, Picture
from .._shared.errors import FileFormatError
from . import quantise, segment

FIGURES = (*segment.FIGURES, "ink", "colours", "states")
#: Colours that stray less than this from one line, in levels of 255, are blends of two.
_MIN_SPREAD = 12


@dataclass(frozen=True, eq=False)
class Drawing:
    """Cells and their colours, as `load_drawing` reads them. It serves wherever a grid does.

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

    __module__ = "patternloom"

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
        return notebook.grid_png(self.cells, table, scale=max(320 // max(self.shape), 1))


def from_pixels(pixels: Picture, figure: str) -> Drawing:
    """A drawing with a state for each pixel: its flat colour, or else whether it is the figure."""
    if figure == "colours":
        return Drawing(*segment.index_colours(pixels), figure, 1, "pixels")
    if figure in ("auto", "ink") and (flat := _flat_colours(pixels, figure == "ink")):
        return Drawing(*flat, "colours", 1, "pixels")
    if figure == "ink":
        figure = "auto" if arrays.has_alpha(pixels) and not pixels[..., -1].all() else "dark"
    cells, figure = segment.find_figure(pixels, figure)
    return Drawing(cells, None, figure, 1, "pixels")


def _flat_colours(pixels: Picture, has_shades: bool) -> tuple[Grid, Grid] | None:
    """States and palette of a picture in flat colours; None if they are blends of only two."""
    if np.atleast_3d(pixels).shape[2] < 3 and not has_shades:  # Every grey is such a blend.
        return None
    try:
        states, palette = segment.index_colours(pixels)
    except FileFormatError:  # There are far too many.
        return None
    if not 2 < len(palette) <= quantise.MAX_FLAT:
        return None
    spread = np.linalg.svd(palette - palette.mean(axis=0), compute_uv=False)
    is_flat = spread[1] > _MIN_SPREAD or (has_shades and quantise.are_shades(states, palette))
    return (states, palette) if is_flat else None
