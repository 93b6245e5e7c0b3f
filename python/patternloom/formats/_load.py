"""The ``load_*`` functions, which go by a file's content and not by its name."""

from .. import _scalars
from .._arrays import Grid, Picture
from .._drawing.palettes import Palette
from . import _grid_images, _motifs, _pictures
from ._disk import FilePath, reading


def load_picture(path: FilePath, *, frame: int | None = None) -> Picture:
    """The values of a picture, turned upright, as ``uint8`` or ``uint16``.

    A grey picture is (rows, cols). Others have a last axis: grey and alpha, RGB, or RGBA. Depths
    under 8 bits are stretched to 8, and those from 9 to 15 to 16.

    Parameters
    ----------
    path : str or Path
        A PNG, JPEG, TIFF, BMP, GIF, WebP, Netpbm or ``.npy`` file.
    frame : int, optional
        Which frame or page to read, if there are several.
    """
    frame = None if frame is None else _scalars.integer("frame", frame, 0)
    with reading(path) as data:
        return _pictures.decode(data, frame)


def load_grid(path: FilePath, *, palette: Palette | None = None) -> Grid:
    """The states of a grid.

    A picture that `save` wrote gives back its states, at one cell for each square of pixels. In any
    other picture, the colours are numbered from the darkest.

    Parameters
    ----------
    path : str or Path
        A picture.
    palette : str or sequence of colours, optional
        The colour of each state, if it is to be told from the picture's colours.
    """
    with reading(path) as data:
        return _grid_images.decode(data, palette)


def load_motif(path: FilePath, *, figure: str = "auto", scale: int | None = None) -> Grid:
    """A drawing as a grid in which 1 is the figure, whatever its colour.

    Parameters
    ----------
    path : str or Path
        A picture.
    figure : {"auto", "dark", "light", "opaque"}
        By default, what is not transparent, or else the tone that the border is not.
    scale : int, optional
        The pixels along the side of one cell. By default, pixel art that was enlarged by a whole
        factor is recognised; 1 keeps every pixel.
    """
    _scalars.choice("figure", figure, _motifs.FIGURES)
    scale = None if scale is None else _scalars.integer("scale", scale, 1)
    with reading(path) as data:
        return _motifs.shrink(_motifs.figure_of(_pictures.decode(data), figure), scale)
