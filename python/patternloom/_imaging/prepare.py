"""Making any picture a drawing: detecting its medium, and reducing its colours and its cells."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._render import palettes
from .._render.lut import apply_lut
from .._render.palettes import Colour, Colours
from .._shared import arrays, scalars
from .._shared.arrays import Grid, Picture
from .._shared.errors import (
    Argument,
    ArgumentWarning,
    BadValueError,
    FileFormatError,
    rename_arguments,
)
from .._shared.spellings import either_spelling
from . import grid_lines, lighting, quantise, resample, segment
from .cell_size import detect_blurred_scale, shrink
from .drawing import FIGURES, Drawing, from_pixels
from .pixels import as_channels, to_rgb8

MEDIA = ("auto", "pixels", "flat", "chart", "photo")
MAX_CELLS, MAX_COLOURS = 1 << 13, 64
#: A flat colour with less of a picture than this is taken for a blemish.
_MIN_SHARE = 0.003


class DrawingOptions(NamedTuple):
    """The arguments of `prepare_drawing`, checked."""

    figure: str
    scale: int | None
    medium: str
    cells: int | None
    gauge: tuple[float, float] | None
    colours: int | None
    yarns: Colours | None
    dither: bool
    crop: bool
    needles: int | None
    #: Whether state 0 is the ground whatever the border holds, as dead cells are in a Life pattern.
    has_known_ground: bool = False

    @property
    def recolours(self) -> bool:
        """Whether the colours are to be chosen, and not taken as they are."""
        return bool(self.colours or self.dither) or self.yarns is not None


def check_options(
    figure: str,
    scale: Any,
    medium: str,
    cells: Any,
    gauge: Any,
    colours: Any,
    yarns: Any,
    dither: Any,
    crop: Any,
    needles: Any,
) -> DrawingOptions:
    """Check the arguments that `prepare_drawing` and `load_drawing` share."""
    if yarns is not None:
        listed = scalars.items("yarns", yarns, 2, MAX_COLOURS)
        with rename_arguments(palette="yarns"):
            yarns = palettes.colours(listed, len(listed))
        if colours is not None:
            raise BadValueError("colours", "must be left out if there are ", Argument("yarns"))
    return DrawingOptions(
        scalars.choice("figure", figure, FIGURES),
        scalars.optional_integer("scale", scale, 1),
        scalars.choice("medium", medium, MEDIA),
        scalars.optional_integer("cells", cells, 1, MAX_CELLS),
        None if gauge is None else scalars.gauge(gauge),
        scalars.optional_integer("colours", colours, 2, MAX_COLOURS),
        yarns,
        scalars.flag("dither", dither),
        scalars.flag("crop", crop),
        scalars.optional_integer("needles", needles, 1),
    )


@either_spelling
def prepare_drawing(
    picture: ArrayLike | Drawing,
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
) -> Drawing:
    """A picture in memory as a drawing, or a drawing with other cells or colours.

    Parameters
    ----------
    picture : array_like or Drawing
        A grey or colour picture of 8 or 16 bits. Give a grid of states as ``Drawing(grid)``.
    figure, scale, medium, cells, gauge, colours, yarns, dither, crop, needles
        As in `load_drawing`. The first three do not apply to a `Drawing`.

    Returns
    -------
    Drawing
        The cells and their colours.

    Examples
    --------
    >>> ramp = np.tile(np.arange(256, dtype=np.uint8), (64, 1))
    >>> drawing = pl.prepare_drawing(ramp, cells=40, gauge=(28, 40), colours=3)
    >>> drawing.shape, len(drawing.palette)
    ((14, 40), 3)
    """
    options = check_options(
        figure, scale, medium, cells, gauge, colours, yarns, dither, crop, needles
    )
    if isinstance(picture, Drawing):
        for name in ("figure", "scale", "medium"):
            if getattr(options, name) not in ("auto", "ink", None):
                raise BadValueError(name, "applies to a picture, and not to a drawing")
        return from_grid(replace(picture, cells=arrays.grid("picture", picture.cells)), options)
    pixels = arrays.picture("picture", picture, None)[0]
    if pixels.ndim not in (2, 3) or np.atleast_3d(pixels).shape[2] > 4:
        raise BadValueError("picture", f"must be one picture, but its shape is {pixels.shape}")
    return from_picture(pixels, options)


def from_grid(drawing: Drawing, options: DrawingOptions) -> Drawing:
    """Resize and recolour a drawing whose cells are already known."""
    if not options.recolours:
        cells = _crop_and_resize(drawing.cells, options)
        kept = drawing.memos if len(cells) == len(drawing.cells) else None
        return replace(drawing, cells=cells, memos=kept)
    own = "ink" if drawing.palette is None else drawing.palette
    table = palettes.colours_for("picture", int(drawing.cells.max()), None, own)
    picture = apply_lut("picture", drawing.cells, table)
    made = _reduce_colours(picture, options._replace(figure="auto", scale=1), "pixels")
    return replace(drawing, cells=made.cells, palette=made.palette, memos=None)


def from_picture(pixels: Picture, options: DrawingOptions) -> Drawing:
    if options.figure == "states":
        needs = "a grid that patternloom saved, and no "
        raise FileFormatError(Argument("figure", "states"), " needs ", needs, Argument("scale"))
    is_two = options.colours == 2 and not options.dither
    if is_two and options.figure in ("auto", "ink", "opaque") and _has_transparent_ground(pixels):
        options = options._replace(figure="opaque", medium="pixels", colours=None)
    medium, picture = _detect_medium(as_channels(pixels), options)
    if medium != "pixels" or options.recolours:
        picture = _flatten_alpha(pixels) if picture is None else picture
        return _reduce_colours(picture, options, medium)
    drawing = from_pixels(pixels, options.figure)
    cells, scale = _undo_enlargement(drawing.cells, options)
    return replace(drawing, cells=_crop_and_resize(cells, options), scale=scale)


def _has_transparent_ground(pixels: Picture) -> bool:
    return arrays.has_alpha(pixels) and np.mean(resample.border(pixels[..., -1]) == 0) > 0.5


def _flatten_alpha(pixels: Picture) -> Grid:
    """Composite a picture on a background against which all of it shows."""
    if not _has_transparent_ground(pixels):
        return to_rgb8(pixels)
    some = resample.subsample(pixels, 200)
    solid = to_rgb8(some)[some[..., -1] == some[..., -1].max()]
    colours, counts = np.unique(solid // 16, axis=0, return_counts=True)
    paper = quantise.contrasting_grey(17 * colours[counts > len(solid) // 50])
    clear = 1 - pixels[..., -1:] / np.float32(np.iinfo(pixels.dtype).max)
    return np.asarray(to_rgb8(pixels) - np.rint(clear * (255 - paper)), np.uint8)


def _detect_medium(pixels: Picture, options: DrawingOptions) -> tuple[str, Grid | None]:
    """Detect a picture's medium. Also give it without its grid lines or shadows, if it has any."""
    medium, is_sized = options.medium, bool(options.cells or options.recolours)
    may_detect = options.scale is None and (is_sized or options.figure in ("auto", "ink"))
    may_detect &= min(pixels.shape[:2]) >= 32
    if medium == "pixels" or (medium == "auto" and not may_detect):
        return "pixels", None
    picture = _flatten_alpha(pixels)
    if medium in ("auto", "chart"):
        if (cells := grid_lines.read_chart(picture, is_declared=medium == "chart")) is not None:
            return "chart", cells
        if medium == "chart":
            needs = " needs evenly spaced lines that run straight across and down, and it has none"
            raise FileFormatError(Argument("medium", medium), needs)
    if medium != "auto":
        return medium, lighting.correct_lighting(picture) if medium == "photo" else picture
    if len(np.unique(resample.subsample(picture, 200) @ [1 << 16, 1 << 8, 1])) <= quantise.MAX_FLAT:
        return "pixels", picture
    if lighting.is_uneven(picture):
        evened = lighting.correct_lighting(picture)
        # If the light misleads no plain reading, that one stands.
        plain, better = (_threshold(resample.subsample(each, 400)) for each in (picture, evened))
        if is_sized or (plain != better).mean() > 0.002:
            return "photo", evened
    if options.figure == "ink" or (is_sized and options.figure == "auto"):
        flat = quantise.ColourHistogram(picture).flat_colours(_MIN_SHARE)
        count = 0 if flat is None else len(flat)
        if count > 2 or (count == 2 and _is_blurred(_threshold(picture))):
            return "flat", picture
    return "pixels", picture


def _threshold(picture: Grid) -> Grid:
    return segment.find_figure(picture, "dark")[0]


def _is_blurred(states: Grid) -> bool:
    return detect_blurred_scale(states) > shrink(states, None)[1]


def _undo_enlargement(states: Grid, options: DrawingOptions) -> tuple[Grid, int]:
    """Shrink enlarged cells, unless a knitter may have doubled or tripled stitches on purpose."""
    cells, scale = shrink(states, options.scale)
    is_meant = options.scale is None and scale <= 3 and states.shape[1] <= (options.needles or 0)
    return (states, 1) if is_meant else (cells, scale)


def _crop_box_and_shape(
    states: Grid, ground: int, options: DrawingOptions
) -> tuple[tuple[slice, slice], tuple[int, int]]:
    """The box to crop a grid to, and the rows and columns to resample that to."""
    box = slice(None), slice(None)
    if options.crop:  # The margin is about one cell.
        margin = 1 / max((options.cells or states.shape[1]) - 2, 1)
        box = resample.bounding_box(states, ground, margin if options.cells else 0)
    rows, cols = states[box].shape
    across, down = options.gauge or (1, 1)
    width = options.cells or cols
    shape = max(round(width * rows / cols * down / across), 1), width
    if shape != (rows, cols):
        arrays.check_size("`cells` at that `gauge`", shape[0] * shape[1], 40, MAX_CELLS**2)
    return box, shape


def _crop_and_resize(states: Grid, options: DrawingOptions) -> Grid:
    is_sought = (options.cells or options.gauge or options.crop) and not options.has_known_ground
    ground = resample.find_ground(states) if is_sought else 0
    box, shape = _crop_box_and_shape(states, ground, options)
    return np.ascontiguousarray(resample.resize_by_majority(states[box], shape, ground))


def _reduce_colours(picture: Grid, options: DrawingOptions, medium: str) -> Drawing:
    """Quantise a picture to a few colours of its own, or to the yarns, and resize it."""
    has_edges = medium != "chart" and min(picture.shape[:2]) >= 32
    histogram = quantise.ColourHistogram(picture, has_edges=has_edges)
    flat = histogram.flat_colours(1e-6 if medium == "chart" else _MIN_SHARE)
    flat = None if flat is None or len(flat) < 2 else flat
    is_two = options.figure in ("dark", "light") or medium == "pixels"
    count = options.colours or (2 if is_two or flat is None else len(flat))
    if options.yarns is not None:
        palette = options.yarns
    elif flat is not None and len(flat) >= count:
        palette = quantise.sort_lightest_first(flat[:count])
    elif options.dither and count == 2:
        palette = palettes.colours("ink", 2)  # Dithering reaches only the tones between its two.
    else:
        palette, flat = histogram.k_means(count), None
    # Any two flat colours are told apart. Other pictures are parted into light and dark.
    is_pair = flat is not None and len(flat) == 2 and medium != "photo"
    if is_thresholded := count == 2 and not is_pair and options.yarns is None:
        states = _threshold(picture)
    elif flat is None:
        states = quantise.map_to_nearest(picture, palette)
    else:
        own = quantise.map_to_nearest(picture, flat)
        states = quantise.match_yarns(flat, resample.find_ground(own), palette)[own]

    cells, scale = (states, 1) if medium == "chart" else _undo_enlargement(states, options)
    if medium == "flat" and scale == 1 and options.scale is None:
        scale = detect_blurred_scale(states)
        shape = len(states) // scale, states.shape[1] // scale
        cells = resample.resize_by_majority(states, shape)
    is_known = options.has_known_ground and options.yarns is None
    ground = 0 if is_known else int(np.bincount(resample.border(cells)).argmax())
    box, shape = _crop_box_and_shape(cells, ground, options)
    if options.dither or (flat is None and not is_thresholded and shape[1] < cells[box].shape[1]):
        whole = (slice(*(at and at * scale for at in (s.start, s.stop))) for s in box)
        assign = quantise.dither if options.dither else quantise.map_to_nearest
        cells = assign(resample.resize_by_area(picture[*whole], shape), palette)
    else:
        cells = resample.resize_by_majority(cells[box], shape, ground)

    if options.yarns is not None:
        if cells.min() == cells.max() and np.ptp(picture, axis=(0, 1)).max() > 40:
            warning = ArgumentWarning(
                "all of the picture is nearest to one of the ", Argument("yarns")
            )
            warnings.warn(warning, stacklevel=2)
        return Drawing(np.ascontiguousarray(cells), palette, "colours", scale, medium)
    if len(palette) <= 2:
        is_light = options.figure == "light" or (options.figure in ("auto", "colours") and ground)
        figure = "light" if is_light else "dark"
        return Drawing(cells ^ np.uint8(figure == "light"), None, figure, scale, medium)
    order = np.array([ground, *(k for k in range(len(palette)) if k != ground)])
    return Drawing(
        order.argsort().astype(np.uint8)[cells], palette[order], "colours", scale, medium
    )
