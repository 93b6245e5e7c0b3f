"""The ``save`` functions, in which the suffix picks the format."""

import math
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike

from .._imaging.drawing import Drawing
from .._render import images, sheets
from .._render.palettes import Palette, colours_for
from .._shared import arrays, scalars
from .._shared.errors import BadValueError, InapplicableError
from .._shared.log import log
from .._shared.objects import is_instance
from .._shared.text import warn_unreadable
from . import _text, _transaction
from ._disk import Data, FilePath
from ._registry import CONVERSIONS, Format, Kind, by_suffix, format_to_write
from .images.decoded import AYAB_PREFIX
from .images.photograph import Photograph, from_storage

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from .._page.layout import Layout
    from ..automata import Film, Pattern
    from ..growth import Tree
    from ..radix import Outline
    from ..repeats import Repeat
    from ..textures import PatchStatistics
    from ..weaving import Chart, Draft, Fit
    from .tables.results import Results

    Made = Repeat | Tree | Draft | Fit | Chart | Outline | Layout | Pattern | Film
    Tabular = Results | PatchStatistics | Sequence[Mapping[str, Any]]

#: The kind of each class. Classes are named and not imported, so that no other family is loaded.
_KINDS = {
    "growth.Tree": Kind.TREE,
    "weaving.Draft": Kind.DRAFT,
    "weaving.Fit": Kind.FIT,
    "weaving.Chart": Kind.CHART,
    "radix.Outline": Kind.OUTLINE,
    "_page.layout.Layout": Kind.LAYOUT,
    "automata.Pattern": Kind.PATTERN,
    "textures.PatchStatistics": Kind.TABLE,
}
#: The options of `save` that place a pattern on a page, if it goes on one.
_PAGE_OPTIONS = ("page", "width_mm", "palette", "levels", "cell", "pens", "scale")
MAX_SCALE, DEFAULT_FPS = 1 << 15, 10.0
#: The longer side of a tree's animation at scale 1, in pixels.
_ANIMATED_SIDE = 600


def save(
    path: FilePath,
    thing: "ArrayLike | Made | Tabular | Axes",
    *,
    levels: int | None = None,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
    title: str | None = None,
    cell: str | None = None,
    pens: int | None = None,
    page: str | None = None,
    first_end: str | None = None,
) -> None:
    """Draw or store a pattern. An option that the format cannot honour is refused.

    Parameters
    ----------
    path : str or Path
        Its suffix picks the format. A failure leaves an existing file whole.
    thing : array_like, Repeat, Tree, Draft, Fit, Chart, Outline, Layout, Pattern, Film, table, Axes
        A grid, or a `Repeat`, which gives its seamless panel: .png, .svg, .tif, .bmp, .gif, .pbm,
        .pgm, .rle, .cells, .txt, .csv, .npy or .wif. A `Tree`: .png, .svg or .swc. A `Draft`: .wif,
        printed as .pdf or .svg, a picture as .png, or a jacquard bitmap as .bmp or .tif. A `Fit`:
        as its draft, but .png shows the cloth beside the design. A `Chart`: .pdf, .svg or .png. An
        `Outline`: .svg or .png. A `Pattern`: .rle, .cells, or as a grid. A `Film`: .gif or .png.
        What `load_results` or
        `textures.patch_statistics` gives, or a list of rows that are dicts: .csv. A plot: .png,
        .svg or .pdf. A `Layout`, and so any grid, tree or outline: .svg, .pdf, .dxf or .png.
    levels : int, optional
        The number of states of a grid; by default, up to the highest that is present.
    scale : int
        The pixels along the side of one cell, or a factor on the usual size of a drawing.
    palette : str or sequence of colours, optional
        ``"grey"``, which is the default for grids, ``"ink"``, ``"indigo"``, ``"madder"``,
        ``"moss"``, ``"gold"``, ``"ember"``, ``"sea"`` or ``"tiles"``; or a colour for each state.
    width_mm : float, optional
        The physical width.
    title : str, optional
        For SVG, WIF and pattern files.
    cell : {"square", "circle", "triangle", "star"}, optional
        The shape of a grid's cells, in PNG and SVG.
    pens : int, optional
        Write lines for a plotter with so many pens. `lay_out` has more options.
    page : str, optional
        The paper, which for a printed draft or a chart is ``"a4"`` by default: ``"a0"`` to
        ``"a5"``, ``"letter"``, ``"legal"`` or ``"tabloid"``, perhaps with
        ``"-landscape"`` after it; or millimetres, as in ``"200x300"``.
    first_end : {"right", "left"}, optional
        Where end 1 of a printed draft is; by default at the right.

    Examples
    --------
    >>> pl.save("tile.svg", pl.repeats.Repeat("0011101", 3), palette="madder", cell="circle")
    """
    drawn = {"levels": levels, "palette": palette, "cell": cell, "title": title, "pens": pens}
    printed = {"page": page, "first_end": first_end, "width_mm": width_mm}
    _transaction.write(path, encode(path, thing, scale=scale, **drawn, **printed))


def encode(path: FilePath, thing: Any, *, scale: int = 1, **options: Any) -> Data:
    """The bytes that `save` writes, given its arguments."""
    given = {name: value for name, value in options.items() if value is not None}
    if (scale := scalars.integer("scale", scale, 1, MAX_SCALE)) != 1:
        given["scale"] = scale
    if "width_mm" in given:
        given["width_mm"] = scalars.real("width_mm", given["width_mm"], 0.1, 1e6)
    scalars.instance("title", given.get("title", ""), str)
    if is_instance(thing, "automata.Film"):
        for name in sorted(given.keys() - {"scale", "levels", "palette"}):
            raise InapplicableError(name, "does not apply to a film")
        return encode_animation(path, thing, fps=DEFAULT_FPS, **given)
    if is_instance(thing, "automata.Pattern") and (named := by_suffix(path)):
        if named.has_colour and thing.rule and thing.rule.palette:
            given.setdefault("palette", thing.rule.palette)
        thing = thing if Kind.PATTERN in named.writers else _pattern_grid(thing, named)
    asked, checked = _classify(thing)
    kind, target = asked, format_to_write(path, asked)
    suffix, converted = target.suffixes[0], CONVERSIONS.get(kind)
    if isinstance(thing, Drawing) and thing.palette is not None and target.has_colour:
        given.setdefault("palette", thing.palette)

    is_placed = converted is Kind.LAYOUT and given.keys() & {"page", "pens"}
    if converted and converted in target.writers and (is_placed or kind not in target.writers):
        if converted is Kind.LAYOUT:
            placing = {name: given.pop(name) for name in _PAGE_OPTIONS if name in given}
            checked, given["scale"] = lay_out_for(suffix, checked, **placing)
        else:
            checked = checked.draft
        kind, given = converted, {name: v for name, v in given.items() if (name, v) != ("scale", 1)}
    if isinstance(thing, Drawing) and thing.memos is not None:
        if (kind, suffix, scale) == (Kind.GRID, ".png", 1) and "cell" not in given:
            given["comment"] = AYAB_PREFIX + thing.memos
        else:
            warnings.warn("only a .png file at scale 1 holds AYAB's memos for rows", stacklevel=3)

    accepted = target.writer_options(kind)
    for name in sorted(given.keys() - accepted):
        raise InapplicableError(name, f"does not apply to {asked} saved as {suffix}")
    data = target.load_writer(kind)(
        checked, **given, **{"suffix": suffix} if "suffix" in accepted else {}
    )
    if target.content in ("pattern", "draft", "table") and len(data) > _text.MAX_BYTES:
        warn_unreadable(f"a text of {len(data):,} bytes")
    return data


def _pattern_grid(pattern: "Pattern", target: Format) -> Any:
    """A pattern's cells. One that fits no grid is scaled down, if it is only to be looked at."""
    from ..automata import film

    if target.is_for_viewing and math.prod(pattern.bounds or pattern.shape) > images.MAX_PIXELS:
        made = film(pattern)
        log.info("The pattern is scaled down by %s.", f"{made.reduction:,}")
        return made.frames[0]
    return pattern.placed()


def _classify(thing: Any) -> tuple[Kind, Any]:
    """The kind of a thing to save, and what its writers are to be given."""
    for name, kind in _KINDS.items():
        if is_instance(thing, name):
            return kind, thing
    if isinstance(thing, Mapping):
        return Kind.RESULTS, thing
    if isinstance(thing, list | tuple) and thing and isinstance(thing[0], Mapping):
        return Kind.TABLE, thing
    if type(thing).__module__.startswith("matplotlib.axes"):
        return Kind.PLOT, thing
    cells = thing.panel() if is_instance(thing, "repeats.Repeat") else thing
    hint = "; for a picture, use save_picture"
    if getattr(cells, "ndim", 0) == 3:
        raise BadValueError("thing", f"has three axes{hint}, and for frames, save_animation")
    return Kind.GRID, arrays.grid("thing", cells, hint=[hint])


def lay_out_for(suffix: str, thing: Any, *, scale: int = 1, **options: Any) -> "tuple[Layout, int]":
    """The layout for a file with this suffix, and the scale at which to save it.

    A scale enlarges the pixels of a PNG file, and the page of any other. DXF holds only lines.
    """
    from .._page.lay_out import lay_out

    if suffix == ".dxf" and not options.keys() & {"cut", "stencil", "pen_mm", "pens_by"}:
        options.setdefault("pens", 1)
    if suffix == ".png":
        return lay_out(thing, **options), scale
    return lay_out(thing, scale=scale, **options), 1


def save_animation(
    path: FilePath,
    frames: "Iterable[ArrayLike] | Film | Tree",
    *,
    fps: float = DEFAULT_FPS,
    levels: int | None = None,
    scale: int = 1,
    palette: Palette | None = None,
) -> None:
    """Write an endless loop.

    Parameters
    ----------
    path : str or Path
        It ends in .png or .apng, which hold any rate, or in .gif.
    frames : iterable of grids, Film or Tree
        Grids smaller than the largest are centred amid state 0. For grey pictures, give
        ``levels=256``. A tree is shown growing.
    fps : float
        Frames a second. A GIF's frames last a whole number of hundredths, so 60 is refused.
    levels, scale, palette
        As in `save`.

    Examples
    --------
    >>> pl.save_animation("spiral.png", pl.stimuli.Spiral().frames(60), fps=60, levels=256)
    """
    drawn: dict[str, Any] = {"levels": levels, "scale": scale, "palette": palette}
    _transaction.write(path, encode_animation(path, frames, fps=fps, **drawn))


def encode_animation(
    path: FilePath,
    frames: "Iterable[ArrayLike] | Film | Tree",
    *,
    fps: float,
    levels: int | None = None,
    scale: int = 1,
    palette: Palette | None = None,
) -> Data:
    """The bytes that `save_animation` writes, given its arguments."""
    from .writers.animations import frame_delay

    target = format_to_write(path, Kind.ANIMATION)
    delay = frame_delay(fps, target.suffixes[0])
    scale = scalars.integer("scale", scale, 1, MAX_SCALE)
    if is_instance(frames, "automata.Film"):
        film = cast("Film", frames)
        frames, palette = film.frames, film.palette if palette is None else palette
    if is_instance(frames, "growth.Tree"):
        from .writers import trees

        if levels is not None:
            raise BadValueError("levels", "does not apply to a tree")
        images.check_pixels("scale", trees.FRAMES * (_ANIMATED_SIDE * scale) ** 2)
        stack, table = trees.draw_frames(cast("Tree", frames), _ANIMATED_SIDE * scale, palette)
        scale = 1
    else:
        frames, palette = sheets.with_palette("frames", cast(Iterable[ArrayLike], frames), palette)
        grids = sheets.pad_to_common_shape("frames", frames)
        images.check_pixels("scale", len(grids) * grids[0].size * scale * scale)
        table = colours_for("frames", max(int(grid.max()) for grid in grids), levels, palette)
        stack = np.array(grids)
    return target.load_writer(Kind.ANIMATION)(stack, table, scale, delay, target.suffixes[0])


def save_picture(
    path: FilePath,
    picture: ArrayLike,
    *,
    bits: int | None = None,
    like: Photograph | None = None,
    width_mm: float | None = None,
) -> None:
    """Write a picture's values as they are. A format that would lose some is refused.

    Parameters
    ----------
    path : str or Path
        It ends in .png, .tif, .bmp, .gif, .webp, .pbm, .pgm, .ppm or .npy, or in .jpg, which warns
        that it is lossy.
    picture : array_like
        (rows, cols), or with a last axis of grey and alpha, RGB, or RGBA.
    bits : int, optional
        The depth, if it is not that of the type. ``2**bits - 1`` is then white: Netpbm and ``.npy``
        keep the values, and other formats get them stretched to 8 or 16 bits.
    like : Photograph, optional
        The file gets its depth, unless `bits` is given, and its colour profile and resolution. A
        format that cannot hold one of those warns. Values of a declared `depth` are not stretched.
    width_mm : float, optional
        The physical width, which sets the resolution.
    """
    _transaction.write(path, encode_picture(path, picture, bits=bits, like=like, width_mm=width_mm))


def encode_picture(
    path: FilePath,
    picture: ArrayLike,
    *,
    bits: int | None = None,
    like: Photograph | None = None,
    width_mm: float | None = None,
) -> Data:
    """The bytes that `save_picture` writes, given its arguments."""
    target = format_to_write(path, Kind.PICTURE)
    if like is None and isinstance(picture, Photograph):
        like = picture
    if like is not None:
        scalars.instance("like", like, Photograph)
        bits = like.bits if bits is None else bits
    values, bits = arrays.picture("picture", picture, bits)
    if width_mm is not None and values.ndim > 1:
        dpi = images.resolution(values.shape[1], scalars.real("width_mm", width_mm, 0.1, 1e6))
        storage = (Photograph(values, bits) if like is None else like)._storage
        metadata = storage.metadata._replace(dpi=dpi)
        like = from_storage(values, bits, storage._replace(metadata=metadata))
    return target.load_writer(Kind.PICTURE)(values, bits, target.suffixes[0], like)
