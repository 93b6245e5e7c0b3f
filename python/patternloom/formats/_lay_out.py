"""Placing a pattern on a page, for a printer, a plotter or a cutter."""

import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _arrays, _scalars
from .._arrays import Floats
from .._choices import chosen
from .._drawing import cells as shapes
from .._drawing import pages, palettes
from .._drawing.palettes import Palette, as_hex
from .._errors import Advice, Argument, BadValueError, MissingExtraError
from .._plotting.lines import Lines, routed
from .._remarks import remark
from ._drawings import Drawing
from ._figures import Figure, OfGrid, OfOutline, OfTree
from ._kinds import is_a
from ._layout import Layer, Layout

if TYPE_CHECKING:
    from ..growth import Tree
    from ..radix import Outline
    from ..repeats import Repeat

#: In millimetres: the longer side of a plot of no given size, which fits A4 and Letter; the usual
#: margin, pen and least width; and the line that cutters take for a cut.
SIDE, MARGIN, PEN, LEAST, _HAIRLINE = 180.0, 15.0, 0.3, 0.8, 0.02
#: Cutters' programs mostly take red for a cut, and blue for a score.
_CUT, _SCORE = "#ff0000", "#0000ff"


class _Placing(NamedTuple):
    """The page's size, millimetres for each unit, and where the origin is, from the bottom left."""

    size: tuple[float, float]
    zoom: float
    origin: Floats

    def of(self, lines: Lines, zoom: float | None = None) -> Lines:
        """Lines in the figure's units, or at another `zoom`, from the page's top left."""
        points = lines.points * (self.zoom if zoom is None else zoom) + self.origin
        return Lines(points * (1, -1) + (0, self.size[1]), lines.ends)


def lay_out(
    thing: "Tree | Outline | Repeat | ArrayLike",
    *,
    page: str | None = None,
    margin_mm: float | None = None,
    width_mm: float | None = None,
    scale: int = 1,
    palette: Palette | None = None,
    levels: int | None = None,
    cell: str | None = None,
    ground: bool = True,
    pens: int | None = None,
    pens_by: str | None = None,
    pen_mm: float | Sequence[float] | None = None,
    cut: bool = False,
    stencil: bool = False,
    kerf_mm: float | None = None,
    least_mm: float | None = None,
) -> Layout:
    """Place a pattern on a page at a true size: as a drawing, as lines for pens, or to be cut.

    It is a plot if it is an outline, or if any argument for pens is given. A plot's lines are
    joined and ordered, so that the pen travels little between them.

    Parameters
    ----------
    thing : Tree, Outline, Repeat or array_like
        What to lay out. A tree that grew in a room is placed by that room, whatever its seed.
    page : str, optional
        The paper, as in `save`. The pattern is centred, and fills it unless `width_mm` is given.
        By default the page fits the pattern.
    margin_mm : float, optional
        What is left blank all round. On a `page` it is 15 by default.
    width_mm : float, optional
        The width of the pattern.
    scale : int
        With neither `page` nor `width_mm`, a factor on the usual longer side of 180 mm.
    palette : str or sequence of colours, optional
        As in `save`. For a plot it may instead be a colour for each pen.
    levels, cell
        As in `save`, for a grid.
    ground : bool
        Whether a drawing has its ground painted. A plot or a cut never has.
    pens : int, optional
        How many, up to 12. A grid has a pen for each state, which draws the edges of its regions.
    pens_by : {"order", "thickness"}, optional
        What decides the pen of a tree's branch. The first has the trunk.
    pen_mm : float or sequence of float, optional
        The width of every pen, or of each; by default 0.3.
    cut : bool
        Make closed contours about the figure, holes first. It warns of pieces that fall apart and
        of thin necks, and needs the ``cut`` extra.
    stencil : bool
        Cut the figure out of a sheet instead, with bridges to hold the islands. It implies `cut`.
    kerf_mm : float, optional
        The width that the cutter removes. The contours move out by half of it.
    least_mm : float, optional
        The least width of a branch, bridge or neck that is cut; by default 0.8.

    Returns
    -------
    Layout
        The page, for `save`, with the lengths that are drawn and travelled.

    Examples
    --------
    >>> leaf = pl.growth.grow(None, rules="veins", outline="leaf", width=70, loops=True, rng=2)
    >>> plot = pl.lay_out(leaf, page="a4", pens=2, pens_by="thickness")
    >>> plot.size_mm, plot.travel_mm < plot.drawn_mm
    ((210.0, 297.0), True)
    >>> pl.save("leaf.pdf", plot)
    """
    figure = _figure(thing, cell, levels)
    if isinstance(thing, Drawing) and palette is None:
        palette = thing.palette
    is_cut = _scalars.flag("cut", cut) | _scalars.flag("stencil", stencil)
    of_pens = {"pens": pens, "pens_by": pens_by, "pen_mm": pen_mm}
    of_cuts = {"kerf_mm": kerf_mm, "least_mm": least_mm}
    for name, value in (of_pens if is_cut else of_cuts).items():
        if value is not None:
            raise BadValueError(name, "does not go with " if is_cut else "needs ", Argument("cut"))
    paper = _Paper(
        None if page is None else pages.paper(page, 20),
        None if margin_mm is None else _scalars.real("margin_mm", margin_mm, 0, 1000),
        None if width_mm is None else _scalars.real("width_mm", width_mm, 0.1, 1e6),
        SIDE * _scalars.integer("scale", scale, 1, 1 << 15),
    )
    if scale != 1 and (page is not None or (width_mm is not None and pens is None)):
        raise BadValueError("scale", "does not apply when the size is given in millimetres")
    has_ground = _scalars.flag("ground", ground)
    if is_cut:
        kerf = _scalars.real("kerf_mm", chosen("kerf_mm", kerf_mm, 0.0), 0, 10)
        least = _scalars.real("least_mm", chosen("least_mm", least_mm, LEAST), 0.05, 50)
        made = _cut(figure, paper, palette, bool(stencil), kerf, least)
    elif isinstance(figure, OfOutline) or any(value is not None for value in of_pens.values()):
        made = _plot(figure, paper, palette, pens, pens_by, pen_mm)
    else:
        placing, (colour, layers) = paper.placing(figure, figure.overhang), figure.painted(palette)
        placed = (
            Layer(placing.of(lines), ink, w and w * placing.zoom) for lines, ink, w, _ in layers
        )
        return Layout(placing.size, "drawing", tuple(placed), colour if has_ground else None)
    drawn, travel = (f"{length / 1000:.2f} m" for length in (made.drawn_mm, made.travel_mm))
    remark(f"It {'cuts' if is_cut else 'draws'} {drawn}, and travels {travel} between lines.")
    return made


def _figure(thing: Any, cell: str | None, levels: int | None) -> Figure:
    for kind, figure in (("growth.Tree", OfTree), ("radix.Outline", OfOutline)):
        if is_a(thing, kind):
            if cell is not None or levels is not None:
                raise BadValueError("levels" if cell is None else "cell", "applies only to a grid")
            return figure(thing)
    cells = _arrays.grid("thing", thing.panel() if is_a(thing, "repeats.Repeat") else thing)
    shape = _scalars.choice("cell", "square" if cell is None else cell, shapes.OUTLINES)
    grid = OfGrid(cells, shape, levels)
    grid.table(None)
    return grid


class _Paper(NamedTuple):
    """What was asked of the page, in millimetres."""

    size: tuple[float, float] | None
    margin: float | None
    width: float | None
    side: float  #: The longer one, if nothing else decides.

    def placing(self, figure: Figure, overhang: float, spare: float = 0.0) -> _Placing:
        """The figure's box in the middle, with an `overhang` in its own units."""
        if figure.own_page and self.size is None and self.margin is None:
            page, measured = (np.ptp(box, axis=0) for box in figure.own_page)
            zoom = self.side / page.max() if self.width is None else self.width / measured[0]
            return _Placing(tuple((page * zoom).tolist()), zoom, -figure.own_page[0][0] * zoom)
        return self.about(
            figure.box + np.array([[-1], [1]]) * overhang, 0, spare + 1e-12 * overhang
        )

    def about(self, box: Floats, rim: float, spare: float = 0.0) -> _Placing:
        """The `rim` counts toward the pattern's width, and what is `spare` lies beyond that."""
        extent = np.maximum(np.ptp(box, axis=0), 1e-3)
        usual = MARGIN if self.size else 5.0 if rim or spare else 0.0
        margin = chosen("margin_mm", self.margin, usual) + spare
        room = np.subtract(self.size, 2 * margin) if self.size else np.full(2, self.side)
        if room.min() <= 2 * rim:
            raise BadValueError("margin_mm", f"of {margin - spare:g} leaves no room on the page")
        zoom = float(((room - 2 * rim) / extent).min())
        if self.width is not None:
            most, zoom = zoom * extent[0] + 2 * rim, (self.width - 2 * rim) / extent[0]
            if zoom <= 0:
                raise BadValueError("width_mm", f"must be over {2 * rim:g}, which its edges take")
            if self.size and self.width > most + 1e-6:
                problem = f"is {self.width:g}, and at most {int(most * 10) / 10:g} fits on this "
                raise BadValueError("width_mm", problem, Argument("page"))
        size = np.array(self.size or extent * zoom + 2 * (rim + margin), float)
        return _Placing(tuple(size.tolist()), zoom, size / 2 - box.mean(axis=0) * zoom)


def _plot(
    figure: Figure, paper: _Paper, palette: Palette | None, pens: Any, by: Any, widths: Any
) -> Layout:
    if by is not None and not isinstance(figure, OfTree):
        raise BadValueError("pens_by", "applies only to a tree")
    by = _scalars.choice("pens_by", "order" if by is None else by, ("order", "thickness"))
    if widths is not None:
        listed = widths if np.iterable(widths) else [widths]
        widths = [
            _scalars.real("pen_mm", w, 0.01, 20) for w in _scalars.items("pen_mm", listed, 1, 12)
        ]
    usual = len(widths) if widths and len(widths) > 1 else 3 if by == "thickness" else 1
    pens = _scalars.integer("pens", usual if pens is None else pens, 1, 12)
    if widths is None:
        graded = [round(PEN * 3 ** (k / max(pens - 1, 1)), 1) for k in reversed(range(pens))]
        widths = chosen("pen_mm", None, graded if by == "thickness" else [PEN])
    if len(widths) not in (1, pens):
        raise BadValueError("pen_mm", f"has {len(widths)} widths, for {pens} ", Argument("pens"))
    placing = paper.placing(figure, 0, max(widths) / 2)
    layers = [routed(segments) for segments in figure.strokes(pens, by)]
    if isinstance(figure, OfOutline) and not len(figure.seams()):
        layers[0] = figure.loops()
        if paper.size or paper.width:  # An outline of a given size is often cut as it is.
            with suppress(MissingExtraError):
                from .._plotting import cutting

                cutting.warn_of_necks(figure.shape(placing.zoom, 0, 0), LEAST)
    if idle := sum(not len(lines.ends) for lines in layers):
        remark(f"It has nothing to draw with {idle} of the {pens} pens.")
    inks = _inks(palette, pens, is_one=by == "thickness")
    each = zip(layers, inks, np.resize(widths, pens).tolist(), strict=True)
    return Layout(placing.size, "plot", tuple(Layer(placing.of(a), b, c) for a, b, c in each))


def _inks(palette: Palette | None, pens: int, *, is_one: bool) -> list[str]:
    """A colour for each pen. A palette that has more begins with the paper's."""
    several = [as_hex(ink) for ink in _visible(palettes.colours("tiles", pens))]
    palette = chosen("palette", palette, ["black"] * pens if is_one or pens == 1 else several)
    if isinstance(palette, str) and palette in palettes.NAMES:
        return [as_hex(ink) for ink in _visible(palettes.colours(palette, pens + 1)[1:])]
    given = [palette] if isinstance(palette, str) else _scalars.items("palette", palette, 1, 256)
    if len(given) < pens:
        raise BadValueError("palette", f"needs a colour for each of {pens} ", Argument("pens"))
    return [as_hex(ink) for ink in palettes.colours(given[len(given) > pens :], pens)]


def _visible(inks: palettes.Colours) -> palettes.Colours:
    """Those that white paper would hide are made darker."""
    return np.where(palettes.brightness(inks)[:, None] > 215, inks // 2, inks)


def _cut(
    figure: Figure, paper: _Paper, palette: Any, is_stencil: bool, kerf: float, least: float
) -> Layout:
    from .._plotting import cutting

    seams = figure.seams()
    if (kerf or is_stencil) and figure.cuts_seams and len(seams):
        problem = "cannot be had where pieces share an edge; lay them out "
        raise BadValueError("stencil" if is_stencil else "kerf_mm", problem, Argument("apart"))
    seams = seams[: 0 if is_stencil else None]
    rough = paper.about(figure.box, 0, kerf / 2).zoom
    thickest = max(1.8 * figure.overhang * rough, 2.5 * least) if figure.overhang else 0.0
    border = max(0.06 * rough * np.ptp(figure.box, axis=0).max(), 4 * least) * is_stencil
    placing = paper.about(figure.box, thickest / 2 + border, kerf / 2 + 1e-12)
    shape = figure.shape(placing.zoom, least, thickest)
    if isinstance(figure, OfTree) and least > 1.1 * placing.zoom:
        problem = f"the branches are {2 * placing.zoom:.1f} mm apart, and will merge at this "
        remedy = "; make the piece larger, or grow it at a smaller "
        advice = Advice(problem, Argument("least_mm"), remedy, Argument("width"))
        warnings.warn(advice, stacklevel=3)
    if is_stencil:
        sheet = figure.box * placing.zoom + np.array([[-1], [1]]) * (thickest / 2 + border)
        shape = cutting.stencil(shape, sheet, least)
    edges = cutting.contours(cutting.compensated(shape, kerf, least, is_sharp=not figure.overhang))
    if len(edges.ends) <= is_stencil:
        what = "is blank, or has no part as wide as " if is_stencil else "is blank"
        raise BadValueError("thing", what, *[Argument("least_mm")] * is_stencil)
    cutting.warn_of_pieces(shape, figure.pieces, () if is_stencil else figure.remedy)
    if not figure.overhang:
        cutting.warn_of_necks(shape, least)

    edges, inner = placing.of(edges, 1), placing.of(routed(seams))
    layers = [Layer(inner, _SCORE, _HAIRLINE, "score"), Layer(edges, _CUT, _HAIRLINE, "cut")]
    del layers[: not len(seams)]
    if figure.cuts_seams:
        layers = [Layer(Lines.of([*inner.each(), *edges.each()]), _CUT, _HAIRLINE, "cut")]
    tiles = [placing.of(tile) for tile in figure.tiles if not is_stencil]
    ground, shown = _preview(tiles or [edges], palette)
    shown.append(Layer(inner, ground, max(placing.size) / 500))
    return Layout(placing.size, "cut", tuple(layers), ground, tuple(shown))


def _preview(pieces: list[Lines], palette: Palette | None) -> tuple[str, list[Layer]]:
    """The ground, and each piece in a colour. A named palette is used from its darker end."""
    palette = chosen("palette", palette, "indigo" if len(pieces) == 1 else "sea")
    if isinstance(palette, str) and palette not in palettes.NAMES:
        palette = ["white", palette]
    is_named = isinstance(palette, str)
    count = (
        len(pieces) * 4 // 3 + 1 if is_named else len(_scalars.items("palette", palette, 2, 256))
    )
    ground, *inks = map(as_hex, palettes.colours(palette, count))
    return ground, [Layer(piece, inks[-1 - k % len(inks)], None) for k, piece in enumerate(pieces)]
