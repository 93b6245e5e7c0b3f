"""Reading any picture or text as a drawing or a motif."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..._imaging import segment
from ..._imaging.cell_size import shrink
from ..._imaging.drawing import Drawing
from ..._imaging.pixels import composite_on_white
from ..._imaging.prepare import DrawingOptions, check_options, from_grid, from_picture
from ..._render.palettes import Colour
from ..._shared import scalars
from ..._shared.arrays import Grid, Picture
from ..._shared.errors import Argument, FileFormatError
from ..._shared.spellings import either_spelling
from .._disk import FilePath
from .._source import Source, as_input, read_options
from ..images.decoded import AYAB_PREFIX
from ..images.grid_comment import SavedGrid


def _read_drawing(source: Source, options: DrawingOptions) -> Drawing:
    """The drawing in a file; see `load_drawing`."""
    figure, scale = options.figure, options.scale
    if not source.is_picture:
        for name, value in zip(DrawingOptions._fields[:3], options, strict=False):
            if value not in ("auto", "ink", "colours", "states", "pixels", None):
                given = Argument(name, None if name == "scale" else value)
                raise FileFormatError("it is text, to which ", given, " does not apply")
        palette = source.parsed.palette
        is_coloured = palette is not None and len(palette) > 2
        options = options._replace(has_known_ground=source.parsed.is_pattern)
        return from_grid(Drawing(source.parsed.cells, palette if is_coloured else None), options)
    is_free = scale is None and options.medium in ("auto", "pixels")
    if figure in ("auto", "ink", "states") and is_free and source.saved_grid is not None:
        return from_grid(_from_saved_grid(source.saved_grid, source.image.pixels), options)
    if not source.image.comment.startswith(AYAB_PREFIX):
        return from_picture(source.image.pixels, options)
    # Such a picture has a pixel for each stitch.
    drawing = from_picture(source.image.pixels, options._replace(scale=scale or 1))
    if len(drawing.cells) == len(source.image.pixels):
        return replace(drawing, memos=source.image.comment.removeprefix(AYAB_PREFIX))
    warnings.warn("the rows have changed, so AYAB's memos for them are left out", stacklevel=2)
    return drawing


def _from_saved_grid(saved: SavedGrid, pixels: Picture) -> Drawing:
    """The drawing of a grid that `save` wrote, with its colours if it has several."""
    cells, scale = saved
    palette = None
    if cells.max() > 1:
        states, firsts = np.unique(cells, return_index=True)
        rows, cols = np.divmod(firsts, cells.shape[1])
        palette = np.zeros((int(states[-1]) + 1, 3), np.uint8)
        middles = np.atleast_3d(pixels)[rows * scale + scale // 2, cols * scale + scale // 2]
        palette[states] = np.rint(255 * composite_on_white(middles))
    return Drawing(cells, palette, "states", scale, "pixels")


@either_spelling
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
    options = check_options(
        figure, scale, medium, cells, gauge, colours, yarns, dither, crop, needles
    )
    with as_input(path).reading(read_options(frame, encoding, sheet, labels)) as source:
        return _read_drawing(source.as_drawing, options)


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
    scalars.choice("figure", figure, segment.FIGURES)
    scale = scalars.optional_integer("scale", scale, 1)
    with as_input(path).reading(read_options(frame, encoding, sheet, labels)) as file:
        source = file.as_drawing
        if not source.is_picture:
            states = source.parsed.cells
            if figure != "auto":
                given = Argument("figure", figure)
                raise FileFormatError("it is text, in which ", given, " means nothing")
        elif figure == "auto" and scale is None and source.saved_grid is not None:
            states = source.saved_grid.cells
        else:
            return shrink(segment.find_figure(source.image.pixels, figure)[0], scale)[0]
        return shrink((states > 0).view(np.uint8), scale or 1)[0]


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
    scale = scalars.optional_integer("scale", scale, 1)
    with as_input(path).reading(read_options(frame, sheet=sheet)) as source:
        if source.is_workbook and source.parsed.palette is not None:
            return shrink(source.parsed.cells, scale or 1)[0], source.parsed.palette
        cells, palette = segment.index_colours(source.image.pixels)
        return shrink(cells, scale)[0], palette
