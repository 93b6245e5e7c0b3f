"""The ``load_*`` functions, which go by a file's content and not by its name."""

from .. import _scalars
from .._arrays import Grid, Picture
from .._drawing.palettes import Palette
from .._errors import FileFormatError
from ..automata import Pattern
from ..weaving import Draft
from . import _grid_images, _life, _motifs, _pictures, _results, _rle, _text, _text_grids, _wif
from ._disk import FilePath, as_path, reading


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
        A picture; an RLE, plaintext or Life 1.05 or 1.06 pattern; rows of digits or of ``.`` and
        ``#``; a CSV file; or a WIF draft, which gives its drawdown.
    palette : str or sequence of colours, optional
        The colour of each state, if it is to be told from a picture's colours.
    """
    if not (palette is None or isinstance(palette, str)):
        palette = _scalars.items("palette", palette, 1, 256)
    with reading(path) as data:
        if _pictures.recognises(data):
            return _grid_images.decode(data, palette)
        if palette is not None:
            raise FileFormatError("it is not a picture, so palette must be left out")
        return _parse(data, path).cells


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
    """
    _scalars.choice("figure", figure, _motifs.FIGURES)
    scale = None if scale is None else _scalars.integer("scale", scale, 1)
    with reading(path) as data:
        states = None
        if not _pictures.recognises(data):
            states = _parse(data, path).cells
            if figure != "auto":
                raise FileFormatError(f"it is text, in which figure='{figure}' means nothing")
        elif figure == "auto" and scale is None:
            states = _grid_images.stored_states(data)
        if states is not None:
            return _motifs.shrink((states > 0).view(states.dtype), scale or 1)
        return _motifs.shrink(_motifs.figure_of(_pictures.decode(data), figure), scale)


def load_motif_colours(path: FilePath, *, scale: int | None = None) -> tuple[Grid, Grid]:
    """A drawing in flat colours, as a grid and the palette for it.

    State 0 is the ground: what is transparent, or else the commonest colour of the border. The
    others are numbered from the lightest. `scale` is as in `load_motif`.
    """
    scale = None if scale is None else _scalars.integer("scale", scale, 1)
    with reading(path) as data:
        cells, palette = _motifs.in_colours(_pictures.decode(data))
        return _motifs.shrink(cells, scale), palette


def load_pattern(path: FilePath) -> Pattern:
    """The cells of an RLE, plaintext or Life 1.05 or 1.06 file, with its rule and bounds.

    Examples
    --------
    >>> pl.save("blinker.rle", pl.automata.Pattern([[1, 1, 1]], rule="life"))
    >>> pl.load_pattern("blinker.rle").rule
    Rule.parse('B3/S23')
    """
    with reading(path) as data:
        parsed = _parse(data, path)
        if parsed.cells.max() > 1:
            raise FileFormatError("it has more than the two states of a pattern")
        return parsed.pattern()


def load_draft(path: FilePath) -> Draft:
    """The draft in a WIF file: its threading, lifts, colours and title."""
    with reading(path) as data:
        return _wif.decode(_text.decode(data))


def load_results(path: FilePath) -> _results.Results:
    """Observers' results from a CSV file, as `channels.Ranks` or `channels.Comparisons` by picture.

    The columns are ``snr``, perhaps ``picture``, and one of: ``rank``; ``preferred``, which says
    ``bsc`` or ``gaussian``; or the two counts ``bsc`` and ``gaussian``. Others are ignored. Rows of
    one picture and S/N are pooled.

    Examples
    --------
    >>> pl.save("ranks.csv", pl.channels.PAPER_RANKS)
    >>> pl.load_results("ranks.csv")["face"].crossover()
    (16.0, 16.5)
    """
    with reading(path) as data:
        return _results.decode(_text.decode(data))


def _parse(data: bytes, path: FilePath) -> _rle.Parsed:
    """Any text that holds cells. The name only settles what the content leaves open."""
    if _pictures.recognises(data):
        raise FileFormatError("it is a picture, and not a pattern file")
    text, name = _text.decode(data), as_path(path).name.lower().removesuffix(".gz")
    if text.startswith(("[M2]", "#MCell")):
        raise FileFormatError("it is a macrocell or MCell file, which cannot be read; use RLE")
    if _wif.recognises(text):
        return _rle.Parsed(text, _wif.decode(text).drawdown())
    if _rle.has_header(text):
        return _rle.decode(text)
    if _life.is_life(text):
        return _life.decode_life(text)
    if _rle.has_runs(text):
        return _rle.decode(text)
    if _life.is_plaintext(text) or name.endswith(".cells"):
        return _life.decode_plaintext(text)
    if name.endswith((".lif", ".life")):
        return _life.decode_life(text)
    if name.endswith(".rle"):
        return _rle.decode(text)
    return _rle.Parsed(text, _text_grids.decode(text, name.endswith((".csv", ".tsv"))))
