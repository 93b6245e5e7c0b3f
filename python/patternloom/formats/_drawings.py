"""Reading a drawing of any kind, with its colours, figure and scale detected."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _arrays
from .._arrays import Grid, Picture
from .._drawing import png
from .._drawing.palettes import colours_for
from .._errors import Argument, FileFormatError
from . import _motifs
from ._colours import on_white
from ._grid_images import Stored
from ._source import Source

FIGURES = (*_motifs.FIGURES, "ink", "colours", "states")
#: A drawing with more colours than this is taken to have soft edges.
_FLAT_COLOURS = 16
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
        The pixels along the side of one cell; None for text.
    """

    cells: Grid
    palette: Grid | None = None
    figure: str | None = None
    scale: int | None = None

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


def read(source: Source, figure: str, scale: int | None) -> Drawing:
    """See `load_drawing`."""
    if not source.is_picture:
        cells = source.parsed.cells
        if scale is not None or figure in ("dark", "light", "opaque"):
            given = Argument("figure", figure) if scale is None else Argument("scale")
            raise FileFormatError("it is text, to which ", given, " does not apply")
        palette = source.parsed.palette
        return Drawing(cells, palette if palette is not None and len(palette) > 2 else None)

    pixels, detects = source.pixels(), figure in ("auto", "ink")
    if (figure == "states" or detects) and scale is None and source.stored is not None:
        return _as_saved(source.stored, pixels)
    if figure == "states":
        wanted = "a grid that patternloom saved, and no "
        raise FileFormatError(Argument("figure", figure), " needs ", wanted, Argument("scale"))
    if figure == "colours":
        return _in_colours(*_motifs.in_colours(pixels), scale)
    if detects and (flat := _flat_colours(pixels)):
        return _in_colours(*flat, scale)
    if figure == "ink":
        figure = "auto" if _arrays.has_alpha(pixels) and not pixels[..., -1].all() else "dark"
    cells, figure = _motifs.figure_of(pixels, figure)
    cells, scale = _motifs.shrink(cells, scale)
    return Drawing(cells, None, figure, scale)


def _as_saved(stored: Stored, pixels: Picture) -> Drawing:
    cells, scale = stored
    palette = None
    if cells.max() > 1:
        states, firsts = np.unique(cells, return_index=True)
        rows, cols = np.divmod(firsts, cells.shape[1])
        palette = np.zeros((int(states[-1]) + 1, 3), np.uint8)
        middles = np.atleast_3d(pixels)[rows * scale + scale // 2, cols * scale + scale // 2]
        palette[states] = np.rint(255 * on_white(middles))
    return Drawing(cells, palette, "states", scale)


def _in_colours(states: Grid, palette: Grid, scale: int | None) -> Drawing:
    cells, scale = _motifs.shrink(states, scale)
    return Drawing(cells, palette, "colours", scale)


def _flat_colours(pixels: Picture) -> tuple[Grid, Grid] | None:
    """The states and their colours, unless those are only blends of two, as along a soft edge."""
    if np.atleast_3d(pixels).shape[2] < 3:  # Every grey is a blend of black and white.
        return None
    try:
        states, palette = _motifs.in_colours(pixels)
    except FileFormatError:  # There are far too many.
        return None
    if not 2 < len(palette) <= _FLAT_COLOURS:
        return None
    spread = np.linalg.svd(palette - palette.mean(axis=0), compute_uv=False)
    return (states, palette) if spread[1] > _LEAST_SPREAD else None
