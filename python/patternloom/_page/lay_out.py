"""Placing a pattern on a page, for a printer, a plotter or a cutter."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from .._imaging.drawing import Drawing
from .._render import cell_shapes, pages
from .._render.palettes import Palette
from .._shared import arrays, scalars
from .._shared.errors import Argument, BadValueError
from .._shared.log import log
from .._shared.objects import is_instance
from . import cutting, plotting
from .figures import Figure, GridFigure, OutlineFigure, TreeFigure
from .layout import Layer, Layout
from .placement import DEFAULT_LEAST_MM, PageOptions

if TYPE_CHECKING:
    from ..growth import Tree
    from ..radix import Outline
    from ..repeats import Repeat

#: In millimetres: the longer side of a plot of no given size, which fits A4 and Letter.
_SIDE = 180.0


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
    figure = _as_figure(thing, cell, levels)
    if isinstance(thing, Drawing) and palette is None:
        palette = thing.palette
    is_cut = scalars.flag("cut", cut) | scalars.flag("stencil", stencil)
    pen_options = {"pens": pens, "pens_by": pens_by, "pen_mm": pen_mm}
    cut_options = {"kerf_mm": kerf_mm, "least_mm": least_mm}
    for name, value in (pen_options if is_cut else cut_options).items():
        if value is not None:
            raise BadValueError(name, "does not go with " if is_cut else "needs ", Argument("cut"))
    paper = PageOptions(
        None if page is None else pages.parse_paper(page, 20),
        None if margin_mm is None else scalars.real("margin_mm", margin_mm, 0, 1000),
        None if width_mm is None else scalars.real("width_mm", width_mm, 0.1, 1e6),
        _SIDE * scalars.integer("scale", scale, 1, 1 << 15),
    )
    if scale != 1 and (page is not None or (width_mm is not None and pens is None)):
        raise BadValueError("scale", "does not apply when the size is given in millimetres")
    has_ground = scalars.flag("ground", ground)
    has_pens = any(value is not None for value in pen_options.values())
    if is_cut:
        kerf = scalars.real("kerf_mm", 0 if kerf_mm is None else kerf_mm, 0, 10)
        least = scalars.real(
            "least_mm", DEFAULT_LEAST_MM if least_mm is None else least_mm, 0.05, 50
        )
        layout = cutting.cut(figure, paper, palette, bool(stencil), kerf, least)
    elif has_pens or isinstance(figure, OutlineFigure):
        layout = plotting.plot(figure, paper, palette, pens, pens_by, pen_mm)
    else:
        palette = figure.default_palette if palette is None else palette
        placement = paper.place(figure, figure.overhang)
        colour, layers = figure.paint(palette)
        placed = (
            Layer(placement.transform(lines), ink, w and w * placement.zoom)
            for lines, ink, w, _ in layers
        )
        resolved = ("margin_mm", placement.margin), ("palette", palette)
        return Layout(
            placement.size, "drawing", tuple(placed), colour if has_ground else None, (), resolved
        )
    drawn, travel = (f"{length / 1000:.2f} m" for length in (layout.drawn_mm, layout.travel_mm))
    log.info(
        "It %s %s, and travels %s between lines.", "cuts" if is_cut else "draws", drawn, travel
    )
    return layout


def _as_figure(thing: Any, cell: str | None, levels: int | None) -> Figure:
    for kind, figure in (("growth.Tree", TreeFigure), ("radix.Outline", OutlineFigure)):
        if is_instance(thing, kind):
            if cell is not None or levels is not None:
                raise BadValueError("levels" if cell is None else "cell", "applies only to a grid")
            return figure(thing)
    cells = arrays.grid("thing", thing.panel() if is_instance(thing, "repeats.Repeat") else thing)
    shape = scalars.choice("cell", "square" if cell is None else cell, cell_shapes.OUTLINES)
    grid = GridFigure(cells, shape, levels)
    grid.colour_table(None)  # This checks `levels`.
    return grid
