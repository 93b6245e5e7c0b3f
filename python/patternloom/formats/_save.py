"""The ``save`` functions, in which the suffix picks the format."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib import import_module
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _scalars
from .._drawing import images, sheets
from .._drawing.palettes import Palette, colours_for
from .._errors import BadValueError, InapplicableError
from . import _animation, _pictures, _plot_files, _table_files
from ._disk import Data, FilePath, suffix_of
from ._drawings import Drawing
from ._kinds import is_a
from ._layout import Layout
from ._photographs import Photograph, photograph
from ._prepared import AYAB
from ._recipe import write

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ..automata import Pattern
    from ..growth import Tree
    from ..radix import Outline
    from ..repeats import Repeat
    from ..textures import PatchStatistics
    from ..weaving import Chart, Draft, Fit
    from ._results import Results

    Made = Repeat | Tree | Draft | Fit | Chart | Outline | Layout | Pattern
    Tabular = Results | PatchStatistics | Sequence[Mapping[str, Any]]

Writers = Mapping[str, Callable[..., Data]]
#: For each class, what to call it and the module with its `WRITERS`. They are named and not
#: imported, since loading every family would add a tenth to the time of a short command.
_KINDS = {
    "growth.Tree": ("a tree", "_tree_files"),
    "weaving.Draft": ("a draft", "_draft_files"),
    "weaving.Fit": ("a fitted design", "_fit_files"),
    "weaving.Chart": ("a chart", "_chart_files"),
    "radix.Outline": ("an outline", "_outline_files"),
    "formats.Layout": ("a layout", "_layout_files"),
    "automata.Pattern": ("a pattern", "_pattern_files"),
    "textures.PatchStatistics": ("a table", "_table_files"),
}
#: A drawing keeps its own colours in these.
_IN_COLOUR = (".png", ".svg", ".pdf", ".tif", ".bmp", ".gif")
#: What a `Layout` is saved as.
_PAGED = (".png", ".svg", ".pdf", ".dxf")
MOST_SCALE = 1 << 15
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
    thing : array_like, Repeat, Tree, Draft, Fit, Chart, Outline, Layout, Pattern, table or Axes
        A grid, or a `Repeat`, which gives its seamless panel: .png, .svg, .tif, .bmp, .gif, .pbm,
        .pgm, .rle, .cells, .txt, .csv, .npy or .wif. A `Tree`: .png, .svg or .swc. A `Draft`: .wif,
        printed as .pdf or .svg, a picture as .png, or a jacquard bitmap as .bmp or .tif. A `Fit`:
        as its draft, but .png shows the cloth beside the design. A `Chart`: .pdf, .svg or .png. An
        `Outline`: .svg or .png. A `Pattern`: .rle or .cells. What `load_results` or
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
    options: dict[str, Any] = {
        "levels": levels,
        "scale": None if _scalars.integer("scale", scale, 1, MOST_SCALE) == 1 else int(scale),
        "palette": palette,
        "width_mm": None if width_mm is None else _scalars.real("width_mm", width_mm, 0.1, 1e6),
        "title": None if title is None else _scalars.instance("title", title, str),
        "cell": cell,
        "pens": pens,
        "page": page,
        "first_end": first_end,
    }
    what, writers, checked = _kind_of(thing)
    paged = _PAGED if what in ("a grid", "a tree", "an outline") else ()
    suffix = suffix_of(path, dict.fromkeys([*writers, *paged]), what)
    if isinstance(thing, Drawing) and palette is None and suffix in _IN_COLOUR:
        options["palette"] = thing.palette
    if isinstance(thing, Drawing) and thing.memos is not None:
        if suffix == ".png" and scale == 1 and cell is None:
            options["comment"] = AYAB + thing.memos
        else:
            warnings.warn("only a .png file at scale 1 holds AYAB's memos for rows", stacklevel=2)
    given = {name: value for name, value in options.items() if value is not None}
    if suffix in paged and (suffix not in writers or given.keys() & {"page", "pens"}):
        checked, writers = _on_a_page(checked, suffix, given), _writers("_layout_files")
    for name in sorted(given.keys() - inspect.signature(writers[suffix]).parameters.keys()):
        raise InapplicableError(name, f"does not apply to {what} saved as {suffix}")
    write(path, writers[suffix](checked, **given))


def _kind_of(thing: Any) -> tuple[str, Writers, object]:
    """What to call it, its writers, and what to give them."""
    for kind, (what, module) in _KINDS.items():
        if is_a(thing, kind):
            return what, _writers(module), thing
    if isinstance(thing, Mapping):
        return "results", _writers("_results"), thing
    if _table_files.is_table(thing):
        return "a table", _table_files.WRITERS, thing
    if _plot_files.is_axes(thing):
        return "a plot", _plot_files.WRITERS, thing
    cells = thing.panel() if is_a(thing, "repeats.Repeat") else thing
    hint = "; for a picture, use save_picture"
    if getattr(cells, "ndim", 0) == 3:
        raise BadValueError("thing", f"has three axes{hint}, and for frames, save_animation")
    return "a grid", _writers("_grid_files"), _arrays.grid("thing", cells, hint=[hint])


def _on_a_page(thing: Any, suffix: str, given: dict[str, Any]) -> Layout:
    """The layout that some options ask for. They are taken out of `given`."""
    from ._lay_out import lay_out

    names = [
        "page",
        "width_mm",
        "palette",
        "levels",
        "cell",
        "pens",
        *["scale"] * (suffix != ".png"),
    ]
    options = {name: given.pop(name) for name in names if name in given}
    if suffix == ".dxf":
        options.setdefault("pens", 1)
    return lay_out(thing, **options)


def _writers(module: str) -> Writers:
    writers: Writers = import_module(f".{module}", __package__).WRITERS
    return writers


def save_animation(
    path: FilePath,
    frames: "Iterable[ArrayLike] | Tree",
    *,
    fps: float = 10.0,
    levels: int | None = None,
    scale: int = 1,
    palette: Palette | None = None,
) -> None:
    """Write an endless loop.

    Parameters
    ----------
    path : str or Path
        It ends in .png or .apng, which hold any rate, or in .gif.
    frames : iterable of grids, or Tree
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
    suffix = suffix_of(path, _animation.SUFFIXES, "an animation")
    delay, scale = (
        _animation.delay_for(fps, suffix),
        _scalars.integer("scale", scale, 1, MOST_SCALE),
    )
    if is_a(frames, "growth.Tree"):
        from . import _tree_files

        if levels is not None:
            raise BadValueError("levels", "does not apply to a tree")
        images.afford_pixels("scale", _tree_files.FRAMES * (_ANIMATED_SIDE * scale) ** 2)
        stack, table = _tree_files.frames(cast("Tree", frames), _ANIMATED_SIDE * scale, palette)
        scale = 1
    else:
        grids = sheets.gather("frames", cast(Iterable[ArrayLike], frames))
        images.afford_pixels("scale", len(grids) * grids[0].size * scale * scale)
        table = colours_for("frames", max(int(grid.max()) for grid in grids), levels, palette)
        stack = np.array(grids)
    write(path, _animation.encode(stack, table, scale, delay, suffix))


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
    suffix = suffix_of(path, _pictures.SUFFIXES, "a picture")
    if like is None and isinstance(picture, Photograph):
        like = picture
    if like is not None:
        _scalars.instance("like", like, Photograph)
        bits = like.bits if bits is None else bits
    values, bits = _arrays.picture("picture", picture, bits)
    if width_mm is not None and values.ndim > 1:
        dpi = images.resolution(values.shape[1], _scalars.real("width_mm", width_mm, 0.1, 1e6))
        storage = (Photograph(values, bits) if like is None else like)._storage
        like = photograph(values, bits, storage._replace(look=storage.look._replace(dpi=dpi)))
    write(path, _pictures.encode_picture(values, bits, suffix, like))
