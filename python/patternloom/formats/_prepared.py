"""Making any picture a drawing: telling what it is, and reducing its colours and its cells."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _scalars
from .._arrays import Grid, Picture
from .._drawing import palettes
from .._drawing.palettes import Colour, Colours
from .._errors import Advice, Argument, BadValueError, FileFormatError, retold
from .._painting import painted
from .._preparing import areas, lattices, light, yarns
from . import _drawings, _motifs
from ._colours import in_rgb
from ._drawings import Drawing
from ._source import Source

MEDIA = ("auto", "pixels", "flat", "chart", "photo")
MOST_CELLS, MOST_COLOURS = 1 << 13, 64
#: A flat colour with less of a picture than this is taken for a blemish.
_LEAST_SHARE = 0.003
#: The start of the comment in which AYAB keeps a memo for each row.
AYAB = "AYAB:"


class Wishes(NamedTuple):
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

    @property
    def recolours(self) -> bool:
        """Whether the colours are to be chosen, and not taken as they are."""
        return bool(self.colours or self.dither) or self.yarns is not None


def wishes(
    figure: str,
    scale: Any,
    medium: str,
    cells: Any,
    gauge: Any,
    colours: Any,
    given: Any,
    **more: Any,
) -> Wishes:
    """Check them. `given` is the yarns, and `more` has `dither`, `crop` and `needles`."""

    def whole(name: str, value: Any, low: int, high: int | None = None) -> int | None:
        return None if value is None else _scalars.integer(name, value, low, high)

    if given is not None:
        listed = _scalars.items("yarns", given, 2, MOST_COLOURS)
        with retold(names={"palette": "yarns"}):
            given = palettes.colours(listed, len(listed))
        if colours is not None:
            raise BadValueError("colours", "must be left out if there are ", Argument("yarns"))
    return Wishes(
        _scalars.choice("figure", figure, _drawings.FIGURES),
        whole("scale", scale, 1),
        _scalars.choice("medium", medium, MEDIA),
        whole("cells", cells, 1, MOST_CELLS),
        None if gauge is None else _scalars.gauge(gauge),
        whole("colours", colours, 2, MOST_COLOURS),
        given,
        _scalars.flag("dither", more["dither"]),
        _scalars.flag("crop", more["crop"]),
        whole("needles", more["needles"], 1),
    )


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
    more = {"dither": dither, "crop": crop, "needles": needles}
    wanted = wishes(figure, scale, medium, cells, gauge, colours, yarns, **more)
    if isinstance(picture, Drawing):
        for name in ("figure", "scale", "medium"):
            if getattr(wanted, name) not in ("auto", "ink", None):
                raise BadValueError(name, "applies to a picture, and not to a drawing")
        return _of_grid(replace(picture, cells=_arrays.grid("picture", picture.cells)), wanted)
    pixels = _arrays.picture("picture", picture, None)[0]
    if pixels.ndim not in (2, 3) or np.atleast_3d(pixels).shape[2] > 4:
        raise BadValueError("picture", f"must be one picture, but its shape is {pixels.shape}")
    return _of_picture(pixels, wanted)


def read(source: Source, wanted: Wishes) -> Drawing:
    """See `load_drawing`."""
    figure, scale = wanted.figure, wanted.scale
    if not source.is_picture:
        for name, value in zip(Wishes._fields[:3], wanted, strict=False):
            if value not in ("auto", "ink", "colours", "states", "pixels", None):
                given = Argument(name, None if name == "scale" else value)
                raise FileFormatError("it is text, to which ", given, " does not apply")
        palette = source.parsed.palette
        is_coloured = palette is not None and len(palette) > 2
        return _of_grid(Drawing(source.parsed.cells, palette if is_coloured else None), wanted)
    is_free = scale is None and wanted.medium in ("auto", "pixels")
    if figure in ("auto", "ink", "states") and is_free and source.stored is not None:
        return _of_grid(_drawings.as_saved(source.stored, source.pixels()), wanted)
    if not source.image.comment.startswith(AYAB):
        return _of_picture(source.pixels(), wanted)
    # Such a picture has a pixel for each stitch.
    drawing = _of_picture(source.pixels(), wanted._replace(scale=scale or 1))
    if len(drawing.cells) == len(source.pixels()):
        return replace(drawing, memos=source.image.comment.removeprefix(AYAB))
    warnings.warn("the rows have changed, so AYAB's memos for them are left out", stacklevel=2)
    return drawing


def _of_grid(drawing: Drawing, wanted: Wishes) -> Drawing:
    """A drawing whose cells are known."""
    if not wanted.recolours:
        cells = _resized(drawing.cells, wanted)
        kept = drawing.memos if len(cells) == len(drawing.cells) else None
        return replace(drawing, cells=cells, memos=kept)
    own = "ink" if drawing.palette is None else drawing.palette
    picture = painted(
        "picture",
        drawing.cells,
        palettes.colours_for("picture", int(drawing.cells.max()), None, own),
    )
    made = _reduced(picture, wanted._replace(figure="auto", scale=1), "pixels")
    return replace(drawing, cells=made.cells, palette=made.palette, memos=None)


def _of_picture(pixels: Picture, wanted: Wishes) -> Drawing:
    if wanted.figure == "states":
        needs = "a grid that patternloom saved, and no "
        raise FileFormatError(Argument("figure", "states"), " needs ", needs, Argument("scale"))
    is_two = wanted.colours == 2 and not wanted.dither
    if is_two and wanted.figure in ("auto", "ink", "opaque") and _is_cut_out(pixels):
        wanted = wanted._replace(figure="opaque", medium="pixels", colours=None)
    medium, picture = _medium(_motifs.channels_of(pixels), wanted)
    if medium != "pixels" or wanted.recolours:
        return _reduced(_backed(pixels) if picture is None else picture, wanted, medium)
    drawing = _drawings.of_pixels(pixels, wanted.figure)
    cells, scale = _shrunk(drawing.cells, wanted)
    return replace(drawing, cells=_resized(cells, wanted), scale=scale)


def _is_cut_out(pixels: Picture) -> bool:
    return _arrays.has_alpha(pixels) and np.mean(areas.border(pixels[..., -1]) == 0) > 0.5


def _backed(pixels: Picture) -> Grid:
    """The picture on paper against which all of it shows."""
    if not _is_cut_out(pixels):
        return in_rgb(pixels)
    some = areas.thinned(pixels, 200)
    solid = in_rgb(some)[some[..., -1] == some[..., -1].max()]
    colours, counts = np.unique(solid // 16, axis=0, return_counts=True)
    paper = yarns.unlike(17 * colours[counts > len(solid) // 50])
    clear = 1 - pixels[..., -1:] / np.float32(np.iinfo(pixels.dtype).max)
    return np.asarray(in_rgb(pixels) - np.rint(clear * (255 - paper)), np.uint8)


def _medium(pixels: Picture, wanted: Wishes) -> tuple[str, Grid | None]:
    """What a picture is, and what is left of it without its grid lines or its shadows."""
    medium, is_sized = wanted.medium, bool(wanted.cells or wanted.recolours)
    is_open = wanted.scale is None and (is_sized or wanted.figure in ("auto", "ink"))
    if medium == "pixels" or (medium == "auto" and not (is_open and min(pixels.shape[:2]) >= 32)):
        return "pixels", None
    picture = _backed(pixels)
    if medium in ("auto", "chart"):
        if (cells := lattices.chart(picture, is_declared=medium == "chart")) is not None:
            return "chart", cells
        if medium == "chart":
            problem = (
                " needs evenly spaced lines that run straight across and down, and it has none"
            )
            raise FileFormatError(Argument("medium", medium), problem)
    if medium != "auto":
        return medium, light.evened(picture) if medium == "photo" else picture
    if len(np.unique(areas.thinned(picture, 200) @ [1 << 16, 1 << 8, 1])) <= yarns.MOST_FLAT:
        return "pixels", picture
    if light.is_uneven(picture):
        evened = light.evened(picture)
        # If the light misleads no plain reading, that one stands.
        plain, better = (_dark(areas.thinned(each, 400)) for each in (picture, evened))
        if is_sized or (plain != better).mean() > 0.002:
            return "photo", evened
    if wanted.figure == "ink" or (is_sized and wanted.figure == "auto"):
        count = 0 if (flat := yarns.Census(picture).flat(_LEAST_SHARE)) is None else len(flat)
        if count > 2 or (count == 2 and _is_blurred(_dark(picture))):
            return "flat", picture
    return "pixels", picture


def _dark(picture: Grid) -> Grid:
    return _motifs.figure_of(picture, "dark")[0]


def _is_blurred(states: Grid) -> bool:
    return lattices.blurred_scale(states) > _motifs.shrink(states, None)[1]


def _shrunk(states: Grid, wanted: Wishes) -> tuple[Grid, int]:
    """Knitters double and triple stitches on purpose, so that is no sign of an enlargement."""
    cells, scale = _motifs.shrink(states, wanted.scale)
    is_meant = wanted.scale is None and scale <= 3 and states.shape[1] <= (wanted.needles or 0)
    return (states, 1) if is_meant else (cells, scale)


def _frame(
    states: Grid, ground: int, wanted: Wishes
) -> tuple[tuple[slice, slice], tuple[int, int]]:
    """The part to keep, and the rows and columns that it is to have."""
    box = slice(None), slice(None)
    if wanted.crop:  # The margin is about one cell.
        margin = 1 / max((wanted.cells or states.shape[1]) - 2, 1)
        box = areas.about_figure(states, ground, margin if wanted.cells else 0)
    rows, cols = states[box].shape
    across, down = wanted.gauge or (1, 1)
    width = wanted.cells or cols
    shape = max(round(width * rows / cols * down / across), 1), width
    if shape != (rows, cols):
        _arrays.afford("`cells` at that `gauge`", shape[0] * shape[1], 40, MOST_CELLS**2)
    return box, shape


def _resized(states: Grid, wanted: Wishes) -> Grid:
    ground = areas.ground_of(states) if wanted.cells or wanted.gauge or wanted.crop else 0
    box, shape = _frame(states, ground, wanted)
    return np.ascontiguousarray(areas.by_majority(states[box], shape, ground))


def _reduced(picture: Grid, wanted: Wishes, medium: str) -> Drawing:
    """A picture in a few colours of its own, or in the yarns."""
    census = yarns.Census(picture, has_edges=medium != "chart" and min(picture.shape[:2]) >= 32)
    flat = census.flat(1e-6 if medium == "chart" else _LEAST_SHARE)
    flat = None if flat is None or len(flat) < 2 else flat
    is_two = wanted.figure in ("dark", "light") or medium == "pixels"
    count = wanted.colours or (2 if is_two or flat is None else len(flat))
    if wanted.yarns is not None:
        palette = wanted.yarns
    elif flat is not None and len(flat) >= count:
        palette = yarns.lightest_first(flat[:count])
    elif wanted.dither and count == 2:
        palette = palettes.colours("ink", 2)  # Dithering reaches only the tones between its two.
    else:
        palette, flat = census.best(count), None
    # Any two flat colours are told apart. Other pictures are parted into light and dark.
    is_pair = flat is not None and len(flat) == 2 and medium != "photo"
    if is_cut := count == 2 and not is_pair and wanted.yarns is None:
        states = _dark(picture)
    elif flat is None:
        states = yarns.nearest(picture, palette)
    else:
        own = yarns.nearest(picture, flat)
        states = yarns.matched(flat, areas.ground_of(own), palette)[own]

    cells, scale = (states, 1) if medium == "chart" else _shrunk(states, wanted)
    if medium == "flat" and scale == 1 and wanted.scale is None:
        scale = lattices.blurred_scale(states)
        cells = areas.by_majority(states, (len(states) // scale, states.shape[1] // scale))
    ground = int(np.bincount(areas.border(cells)).argmax())
    box, shape = _frame(cells, ground, wanted)
    if wanted.dither or (flat is None and not is_cut and shape[1] < cells[box].shape[1]):
        whole = (slice(*(at and at * scale for at in (s.start, s.stop))) for s in box)
        assign = yarns.dithered if wanted.dither else yarns.nearest
        cells = assign(areas.averaged(picture[*whole], shape), palette)
    else:
        cells = areas.by_majority(cells[box], shape, ground)

    if wanted.yarns is not None:
        if cells.min() == cells.max() and np.ptp(picture, axis=(0, 1)).max() > 40:
            advice = Advice("all of the picture is nearest to one of the ", Argument("yarns"))
            warnings.warn(advice, stacklevel=2)
        return Drawing(np.ascontiguousarray(cells), palette, "colours", scale, medium)
    if len(palette) <= 2:
        is_light = wanted.figure == "light" or (wanted.figure in ("auto", "colours") and ground)
        figure = "light" if is_light else "dark"
        return Drawing(cells ^ np.uint8(figure == "light"), None, figure, scale, medium)
    order = np.array([ground, *(k for k in range(len(palette)) if k != ground)])
    return Drawing(
        order.argsort().astype(np.uint8)[cells], palette[order], "colours", scale, medium
    )
