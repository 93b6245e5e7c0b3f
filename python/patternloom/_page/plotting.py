"""A figure as lines for pens."""

from contextlib import suppress
from typing import Any

import numpy as np

from .._render import palettes
from .._render.palettes import Palette, as_hex
from .._render.polylines import route_segments
from .._shared import scalars
from .._shared.errors import Argument, BadValueError, MissingExtraError
from .._shared.log import log
from .figures import Figure, OutlineFigure, TreeFigure
from .layout import Layer, Layout
from .placement import DEFAULT_LEAST_MM, PageOptions

_PEN_MM = 0.3


def plot(
    figure: Figure, paper: PageOptions, palette: Palette | None, pens: Any, by: Any, widths: Any
) -> Layout:
    """Lay out a layer of routed lines for each pen. It checks `pens`, `by` and `widths` itself."""
    if by is not None and not isinstance(figure, TreeFigure):
        raise BadValueError("pens_by", "applies only to a tree")
    by = scalars.choice("pens_by", "order" if by is None else by, ("order", "thickness"))
    if widths is not None:
        listed = widths if np.iterable(widths) else [widths]
        widths = [
            scalars.real("pen_mm", w, 0.01, 20) for w in scalars.items("pen_mm", listed, 1, 12)
        ]
    usual = len(widths) if widths and len(widths) > 1 else 3 if by == "thickness" else 1
    pens = scalars.integer("pens", usual if pens is None else pens, 1, 12)
    if widths is None:
        tapering = [round(_PEN_MM * 3 ** (k / max(pens - 1, 1)), 1) for k in reversed(range(pens))]
        widths = tapering if by == "thickness" else [_PEN_MM]
    if len(widths) not in (1, pens):
        raise BadValueError("pen_mm", f"has {len(widths)} widths, for {pens} ", Argument("pens"))
    placement = paper.place(figure, 0, max(widths) / 2)
    layers = [route_segments(segments) for segments in figure.strokes(pens, by)]
    if isinstance(figure, OutlineFigure) and not len(figure.seams()):
        layers[0] = figure.loops()
        if paper.size or paper.width:  # An outline of a given size is often cut as it is.
            with suppress(MissingExtraError):
                from . import contours

                contours.warn_of_necks(figure.shape(placement.zoom, 0, 0), DEFAULT_LEAST_MM)
    if idle := sum(not len(lines.ends) for lines in layers):
        log.info("It has nothing to draw with %d of the %d pens.", idle, pens)
    if palette is None:
        several = [as_hex(ink) for ink in _darken_pale(palettes.colours("tiles", pens))]
        palette = ["black"] * pens if by == "thickness" or pens == 1 else several
    inks = _pen_colours(palette, pens)
    resolved = {"margin_mm": placement.margin, "pen_mm": widths, "palette": palette}
    each = zip(layers, inks, np.resize(widths, pens).tolist(), strict=True)
    placed = tuple(Layer(placement.transform(lines), ink, width) for lines, ink, width in each)
    return Layout(placement.size, "plot", placed, _settled=tuple(resolved.items()))


def _pen_colours(palette: Palette, pens: int) -> list[str]:
    """A colour for each pen. A palette with more colours than pens begins with the paper's."""
    if isinstance(palette, str) and palette in palettes.NAMES:
        return [as_hex(ink) for ink in _darken_pale(palettes.colours(palette, pens + 1)[1:])]
    given = [palette] if isinstance(palette, str) else scalars.items("palette", palette, 1, 256)
    if len(given) < pens:
        raise BadValueError("palette", f"needs a colour for each of {pens} ", Argument("pens"))
    return [as_hex(ink) for ink in palettes.colours(given[len(given) > pens :], pens)]


def _darken_pale(inks: palettes.Colours) -> palettes.Colours:
    """Darken the inks that white paper would hide."""
    return np.where(palettes.brightness(inks)[:, None] > 215, inks // 2, inks)
