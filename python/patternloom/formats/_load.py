"""The ``load_*`` functions, which go by a file's content and not by its name."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _scalars
from .._arrays import Grid, Picture
from .._drawing.palettes import Palette, brightness
from .._errors import Argument, FileFormatError
from . import _colours, _drawings, _grid_images, _motifs, _npy, _recipe
from ._disk import FilePath
from ._drawings import Drawing
from ._recipe import Recipe
from ._source import Source, reading

if TYPE_CHECKING:
    from ..automata import Pattern
    from ..weaving import Draft
    from ._results import Results


def load_picture(
    path: FilePath, *, frame: int | None = None, to_bits: int | None = None, grey: bool = False
) -> Picture:
    """The values of a picture, turned upright, as ``uint8`` or ``uint16``.

    A grey picture is (rows, cols). Others have a last axis: grey and alpha, RGB, or RGBA. Depths
    under 8 bits are stretched to 8, and those from 9 to 15 to 16.

    Parameters
    ----------
    path : str or Path
        A PNG, JPEG, TIFF, BMP, GIF, WebP, Netpbm or ``.npy`` file.
    frame : int, optional
        Which frame or page to read, if there are several.
    to_bits : int, optional
        Change the depth, as `channels.requantise` does. A ``.npy`` file has no depth of its own, so
        its values are kept if they fit.
    grey : bool
        Give the brightness of each pixel, as it looks on white paper, and no last axis.

    Returns
    -------
    ndarray of uint8 or uint16
        The picture.
    """
    frame = None if frame is None else _scalars.integer("frame", frame, 0)
    with reading(path) as source:
        return picture_in(source, frame, to_bits, _scalars.flag("grey", grey))


def picture_in(
    source: Source, frame: int | None = None, to_bits: int | None = None, grey: bool = False
) -> Picture:
    """The work of `load_picture`."""
    to_bits = None if to_bits is None else _scalars.integer("to_bits", to_bits, 1, 16)
    picture = source.pixels(frame)
    if grey:
        bits = to_bits or 8 * picture.itemsize
        light = brightness(_colours.on_white(_motifs.channels_of(picture)))
        kind: type[np.unsignedinteger[Any]] = np.uint16 if bits > 8 else np.uint8
        return np.rint(((1 << bits) - 1) * light).astype(kind)
    if to_bits is None or (source.is_array and int(picture.max()).bit_length() <= to_bits):
        return picture
    from ..channels import requantise

    return requantise(picture, to_bits)


def load_grid(path: FilePath, *, palette: Palette | None = None) -> Grid:
    """The states of a grid.

    A picture that `save` wrote gives back its states, at one cell for each square of pixels. In any
    other picture, the colours are numbered from the darkest.

    Parameters
    ----------
    path : str or Path
        A picture; an RLE, plaintext or Life 1.05 or 1.06 pattern; rows of digits or of ``.`` and
        ``#``; a CSV file; or a WIF draft, which gives its drawdown.
    palette : str or sequence of colours, optional
        The colour of each state, if it is to be told from a picture's colours.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        The state of each cell.
    """
    if not (palette is None or isinstance(palette, str)):
        palette = _scalars.items("palette", palette, 1, 256)
    with reading(path) as source:
        return _grid_in(source, palette)


def _grid_in(source: Source, palette: Palette | None) -> Grid:
    if source.is_array:
        return _npy.as_grid(source.array)
    if source.is_picture:
        return _grid_images.states(source.image, source.stored, palette)
    if palette is not None:
        raise FileFormatError("it is not a picture, so ", Argument("palette"), " must be left out")
    return source.parsed.cells


def _scale(scale: int | None) -> int | None:
    return None if scale is None else _scalars.integer("scale", scale, 1)


def load_texture(path: FilePath, *, scale: int | None = None) -> Grid:
    """The checks of a texture, from a picture in which each may be a square of pixels.

    Parameters
    ----------
    path : str or Path
        Any file that `load_grid` reads. Text, and a grid that `save` wrote, give their own cells.
    scale : int, optional
        The pixels along the side of one check, in any other picture. By default it is detected.

    Returns
    -------
    ndarray of uint8
        A state for each check, numbered from the darkest.

    Examples
    --------
    >>> pl.save_picture("trial.png", pl.stimulus("alpha=0.6", contrast=0.5, rng=1))
    >>> pl.load_texture("trial.png").shape
    (64, 64)
    """
    scale = _scale(scale)
    with reading(path) as source:
        cells = _grid_in(source, None)
        is_exact = not source.is_picture or source.stored is not None
        return cells if is_exact else _motifs.shrink(cells, scale)[0]


def load_drawing(path: FilePath, *, figure: str = "auto", scale: int | None = None) -> Drawing:
    """A drawing of two tones or of several flat colours, read as the commands read it.

    Parameters
    ----------
    path : str or Path
        A picture, or any text that `load_grid` reads.
    figure : {"auto", "ink", "dark", "light", "opaque", "colours", "states"}
        ``"auto"`` takes the ``"states"`` of a grid that `save` wrote; or else up to 16 flat
        ``"colours"``, unless they are all blends of two; or else the figure that `load_motif`
        finds. ``"ink"``, which is for weaving, differs only in that the dark of an opaque drawing
        is the figure however much of it there is.
    scale : int, optional
        As in `load_motif`.

    Returns
    -------
    Drawing
        The cells, their colours, and the figure and scale that were used.

    Examples
    --------
    >>> pl.save("tulip.png", pl.automata.MOTIFS["tulip"], palette="madder", scale=4)
    >>> drawing = pl.load_drawing("tulip.png")
    >>> drawing.cells.shape, len(drawing.palette), drawing.figure, drawing.scale
    ((12, 11), 4, 'states', 4)
    """
    figure, scale = _scalars.choice("figure", figure, _drawings.FIGURES), _scale(scale)
    with reading(path) as source:
        return _drawings.read(source, figure, scale)


def load_motif(path: FilePath, *, figure: str = "auto", scale: int | None = None) -> Grid:
    """A drawing as a grid in which 1 is the figure, whatever its colour.

    Parameters
    ----------
    path : str or Path
        A picture, or any text that `load_grid` reads, whose figure is every cell but 0.
    figure : {"auto", "dark", "light", "opaque"}
        By default, what is not transparent, or else the tone that the border is not. In a grid
        that `save` wrote, it is every state but 0.
    scale : int, optional
        The pixels along the side of one cell. By default, pixel art that was enlarged by a whole
        factor is recognised; 1 keeps every pixel.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        1 for the figure, and 0 for the ground.
    """
    _scalars.choice("figure", figure, _motifs.FIGURES)
    scale = _scale(scale)
    with reading(path) as source:
        if not source.is_picture:
            states = source.parsed.cells
            if figure != "auto":
                given = Argument("figure", figure)
                raise FileFormatError("it is text, in which ", given, " means nothing")
        elif figure == "auto" and scale is None and source.stored is not None:
            states = source.stored.cells
        else:
            return _motifs.shrink(_motifs.figure_of(source.pixels(), figure)[0], scale)[0]
        return _motifs.shrink((states > 0).view(np.uint8), scale or 1)[0]


def load_motif_colours(path: FilePath, *, scale: int | None = None) -> tuple[Grid, Grid]:
    """A drawing in flat colours, as a grid and the palette for it.

    Parameters
    ----------
    path : str or Path
        A picture.
    scale : int, optional
        The pixels along the side of one cell, as in `load_motif`.

    Returns
    -------
    cells : ndarray of uint8, shape (rows, cols)
        State 0 is the ground: what is transparent, or else the commonest colour of the border. The
        others are numbered from the lightest.
    palette : ndarray of uint8, shape (states, 3)
        The RGB colour of each state, as it looks on white paper.
    """
    scale = _scale(scale)
    with reading(path) as source:
        cells, palette = _motifs.in_colours(source.pixels())
        return _motifs.shrink(cells, scale)[0], palette


def load_pattern(path: FilePath) -> "Pattern":
    """The cells of a pattern file, with its rule and bounds.

    Parameters
    ----------
    path : str or Path
        An RLE, plaintext or Life 1.05 or 1.06 file, of at most two states.

    Returns
    -------
    Pattern
        The cells, with the rule, boundary and title that the file gives.

    Examples
    --------
    >>> pl.save("blinker.rle", pl.automata.Pattern([[1, 1, 1]], rule="life"))
    >>> pl.load_pattern("blinker.rle").rule
    Rule.parse('B3/S23')
    """
    with reading(path) as source:
        parsed = source.parsed
        if parsed.cells.max() > 1:
            raise FileFormatError("it has more than the two states of a pattern")
        return parsed.pattern()


def load_draft(path: FilePath) -> "Draft":
    """The weaving draft in a file.

    Parameters
    ----------
    path : str or Path
        A WIF file.

    Returns
    -------
    Draft
        Its threading, lifts, colours and title.
    """
    with reading(path) as source:
        return source.draft


def load_results(path: FilePath) -> "Results":
    """Observers' results from a CSV file. Rows of one picture and S/N are pooled.

    Parameters
    ----------
    path : str or Path
        A file whose columns are ``snr``, perhaps ``picture``, and one of: ``rank``; ``preferred``,
        which says ``bsc`` or ``gaussian``; or the two counts ``bsc`` and ``gaussian``. Other
        columns are ignored.

    Returns
    -------
    dict
        From each picture's name to its `channels.Ranks`, if the file has ranks, or else to its
        `channels.Comparisons`. With no column of pictures, the one name is ``"picture"``.

    Examples
    --------
    >>> pl.save("ranks.csv", pl.channels.PAPER_RANKS)
    >>> pl.load_results("ranks.csv")["face"].crossover()
    (16.0, 16.5)
    """
    from . import _results

    with reading(path) as source:
        return _results.decode(source.text)


def load_recipe(path: FilePath) -> Recipe:
    """The recipe inside a file that a command wrote, or a member of a set.

    Parameters
    ----------
    path : str or Path
        A PNG or SVG file.

    Returns
    -------
    Recipe
        The command, and every value that it used.

    Examples
    --------
    >>> _ = pl.save_stimulus_set("set", ["zigzag"], count=1, rng=7)
    >>> recipe = pl.load_recipe("set/000000.png")
    >>> recipe.command, recipe.parameters["--seed"]
    (('stimuli', 'item'), '7')
    """
    with reading(path) as source:
        return _recipe.read(source.data)
