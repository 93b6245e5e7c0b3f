"""The ``load_*`` functions for cells, drafts, tables and recipes. They go by a file's content."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from .. import _scalars
from .._arrays import Floats, Grid
from .._drawing.palettes import Colour, Palette
from .._errors import Argument, FileFormatError
from . import _checks, _grid_images, _motifs, _npy, _prepared, _recipe
from ._disk import FilePath
from ._drawings import Drawing
from ._recipe import Recipe
from ._source import Source, choices, reading

if TYPE_CHECKING:
    from ..automata import Pattern, Rule
    from ..weaving import Draft
    from ._results import Results


def load_grid(
    path: FilePath,
    *,
    palette: Palette | None = None,
    frame: int | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> Grid:
    """The states of a grid.

    A picture that `save` wrote gives back its states, at one cell for each square of pixels. In any
    other picture, the colours are numbered from the darkest, unless they are indices into an even
    ramp from black to white, which are kept.

    Parameters
    ----------
    path : str or Path
        A picture; an RLE, plaintext or Life 1.05 or 1.06 pattern; rows of digits or of ``.`` and
        ``#``; a CSV file; an ``.xlsx`` sheet of values or of filled cells; or a WIF draft, which
        gives its drawdown.
    palette : str or sequence of colours, optional
        The colour of each state, if it is to be told from a picture's colours.
    frame : int, optional
        Which frame or page of a picture to read, from 0, if there are several.
    encoding : str, optional
        That of text which is neither Unicode nor Western, such as ``"cp1251"`` or ``"gbk"``.
    sheet : str or int, optional
        The name of a workbook's sheet, or its number from 1, if several are in use.
    labels : {"auto", "none", "rows", "columns", "both"}
        What is labelled in a table: its rows, by the first column, or its columns, by the first
        row. By default labels are detected, along any side.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        The state of each cell.
    """
    if not (palette is None or isinstance(palette, str)):
        palette = _scalars.items("palette", palette, 1, 256)
    with reading(path, choices(frame, encoding, sheet, labels)) as source:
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


def load_texture(
    path: FilePath,
    *,
    scale: int | None = None,
    frame: int | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> Grid:
    """The checks of a texture, from a picture in which each may be a square of pixels.

    Parameters
    ----------
    path : str or Path
        Any file that `load_grid` reads. Text, and a grid that `save` wrote, give their own cells.
    scale : int, optional
        The pixels along the side of one check, in any other picture. By default it is detected,
        even if the picture was resized by a factor that is not whole, or saved as JPEG.
    frame, encoding, sheet, labels
        As in `load_grid`.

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
    with reading(path, choices(frame, encoding, sheet, labels)) as source:
        return _checks.read(source, scale)


def load_drawing(
    path: FilePath,
    *,
    figure: str = "auto",
    scale: int | None = None,
    medium: str = "auto",
    cells: int | None = None,
    gauge: tuple[float, float] | None = None,
    colours: int | None = None,
    yarns: Sequence[Colour] | None = None,
    dither: bool = False,
    crop: bool = False,
    needles: int | None = None,
    frame: int | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> Drawing:
    """Any picture as a drawing of two tones or of a few colours, read as the commands read it.

    Parameters
    ----------
    path : str or Path
        A picture, an SVG drawing, or any text that `load_grid` reads.
    figure : {"auto", "ink", "dark", "light", "opaque", "colours", "states"}
        ``"auto"`` takes the ``"states"`` of a grid that `save` wrote; or else up to 16 flat
        ``"colours"``, unless they are all blends of two; or else the figure that `load_motif`
        finds. ``"ink"`` is for textiles. In it the dark of an opaque drawing is the figure however
        much of it there is, and shades and flat colours with blurred edges are kept apart too.
    scale : int, optional
        As in `load_motif`.
    medium : {"auto", "pixels", "flat", "chart", "photo"}
        What the picture is: one to take pixel by pixel; flat colours with soft or JPEG edges; a
        chart with grid lines; or a photograph of a drawing on paper, whose light is evened out.
    cells : int, optional
        Resample it to so many cells across, up to 8,192.
    gauge : (across, down), optional
        The cells in one length of fabric each way, such as 28 stitches and 40 rows. The rows are
        resampled so that the picture keeps its proportions.
    colours : int, optional
        Reduce it to at most so many colours, from 2 to 64. Two are a figure and a ground.
    yarns : sequence of colours, optional
        Instead, give each cell the nearest of these. State k is then yarn k.
    dither : bool
        Mix the colours or yarns, to show the shades between them.
    crop : bool
        Leave out the ground about the figure, but for a margin of one of the `cells`.
    needles : int, optional
        A picture no wider than this is not shrunk by 2 or 3, since knitters double stitches.
    frame, encoding, sheet, labels
        As in `load_grid`.

    Returns
    -------
    Drawing
        The cells, their colours, and the figure, scale and medium that were used.

    Examples
    --------
    >>> pl.save("tulip.png", pl.automata.MOTIFS["tulip"], palette="madder", scale=4)
    >>> drawing = pl.load_drawing("tulip.png")
    >>> drawing.cells.shape, len(drawing.palette), drawing.figure, drawing.scale
    ((12, 11), 4, 'states', 4)
    >>> pl.load_drawing("tulip.png", cells=22, gauge=(28, 40)).shape
    (34, 22)
    """
    more = {"dither": dither, "crop": crop, "needles": needles}
    wanted = _prepared.wishes(figure, scale, medium, cells, gauge, colours, yarns, **more)
    with reading(path, choices(frame, encoding, sheet, labels)) as source:
        return _prepared.read(source.as_drawing, wanted)


def load_motif(
    path: FilePath,
    *,
    figure: str = "auto",
    scale: int | None = None,
    frame: int | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> Grid:
    """A drawing as a grid in which 1 is the figure, whatever its colour.

    Parameters
    ----------
    path : str or Path
        A picture, an SVG drawing, or text that `load_grid` reads, whose figure is every cell but 0.
    figure : {"auto", "dark", "light", "opaque"}
        By default, what is not transparent, or else the tone that the border is not. In a grid
        that `save` wrote, it is every state but 0.
    scale : int, optional
        The pixels along the side of one cell. By default, pixel art that was enlarged by a whole
        factor is recognised; 1 keeps every pixel.
    frame, encoding, sheet, labels
        As in `load_grid`.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        1 for the figure, and 0 for the ground.
    """
    _scalars.choice("figure", figure, _motifs.FIGURES)
    scale = _scale(scale)
    with reading(path, choices(frame, encoding, sheet, labels)) as file:
        source = file.as_drawing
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


def load_motif_colours(
    path: FilePath,
    *,
    scale: int | None = None,
    frame: int | None = None,
    sheet: str | int | None = None,
) -> tuple[Grid, Grid]:
    """A drawing in flat colours, as a grid and the palette for it.

    Parameters
    ----------
    path : str or Path
        A picture, or an ``.xlsx`` sheet of filled cells.
    scale : int, optional
        The pixels along the side of one cell, as in `load_motif`.
    frame, sheet
        As in `load_grid`.

    Returns
    -------
    cells : ndarray of uint8, shape (rows, cols)
        State 0 is the ground: what is transparent, or else the commonest colour of the border. The
        others are numbered from the lightest.
    palette : ndarray of uint8, shape (states, 3)
        The RGB colour of each state, as it looks on white paper.
    """
    scale = _scale(scale)
    with reading(path, choices(frame, sheet=sheet)) as source:
        if source.is_workbook and source.parsed.palette is not None:
            return _motifs.shrink(source.parsed.cells, scale or 1)[0], source.parsed.palette
        cells, palette = _motifs.in_colours(source.pixels())
        return _motifs.shrink(cells, scale)[0], palette


def load_pattern(
    path: FilePath,
    *,
    rule: "str | Rule | None" = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> "Pattern":
    """The cells of a pattern file, with its rule and bounds.

    Parameters
    ----------
    path : str or Path
        An RLE, plaintext, macrocell, or Life 1.05 or 1.06 file of two states; or a table of such.
        In LifeHistory and LifeSuper, the odd states are alive.
    rule : str or automata.Rule, optional
        One to use in place of the file's, which then need not be of a kind that can be run.
    encoding, sheet, labels
        As in `load_grid`.

    Returns
    -------
    Pattern
        The cells, with the rule, boundary, position and title that the file gives.

    Examples
    --------
    >>> pl.save("blinker.rle", pl.automata.Pattern([[1, 1, 1]], rule="life"))
    >>> pl.load_pattern("blinker.rle").rule
    Rule.parse('B3/S23')
    """
    from ..automata import Rule

    rule = None if rule is None else Rule.parse(rule)
    with reading(path, choices(None, encoding, sheet, labels)) as source:
        return source.parsed.pattern(rule)


def load_draft(path: FilePath, *, encoding: str | None = None) -> "Draft":
    """The weaving draft in a file.

    Parameters
    ----------
    path : str or Path
        A WIF file.
    encoding : str, optional
        As in `load_grid`.

    Returns
    -------
    Draft
        Its threading, lifts, colours and title, with all else that the file has as its `details`.
    """
    with reading(path, choices(encoding=encoding)) as source:
        return source.draft


def load_results(
    path: FilePath,
    *,
    picture_column: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> "Results":
    """Observers' results from a CSV or ``.xlsx`` file. Rows of one picture and S/N are pooled.

    Parameters
    ----------
    path : str or Path
        A file whose columns are ``snr``, perhaps ``picture``, and one of: ``rank``; ``preferred``,
        which says ``bsc`` or ``gaussian``; or the two counts ``bsc`` and ``gaussian``. Other
        columns are ignored, with a warning if one of them might name the pictures.
    picture_column : str, optional
        The heading of the column of pictures, if it is not one like ``picture`` or ``filename``.
    encoding, sheet
        As in `load_grid`.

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

    if picture_column is not None:
        _scalars.instance("picture_column", picture_column, str)
    with reading(path, choices(None, encoding, sheet)) as source:
        readings = [source.sheet.rows] if source.is_workbook else _results.in_text(source.text)
        return _results.decode(readings, picture_column)


def load_luminances(
    path: FilePath, *, encoding: str | None = None, sheet: str | int | None = None
) -> Floats:
    """A photometer's readings of a screen, for `stimuli.Display`.

    Parameters
    ----------
    path : str or Path
        A text, CSV or ``.xlsx`` table of two columns, perhaps with headings: a grey level, and its
        luminance in any unit.
    encoding, sheet
        As in `load_grid`.

    Returns
    -------
    ndarray of float64, shape (readings, 2)
        The two columns.
    """
    from . import _luminances

    with reading(path, choices(None, encoding, sheet)) as source:
        rows = source.sheet.rows if source.is_workbook else _luminances.in_text(source.text)
        return _luminances.decode(rows)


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
