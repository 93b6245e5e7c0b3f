"""A figure as closed contours for a cutter."""

import warnings
from typing import Any

import numpy as np

from .._render import palettes
from .._render.palettes import Palette, as_hex
from .._render.polylines import Lines, route_segments
from .._shared import scalars
from .._shared.errors import Argument, ArgumentWarning, BadValueError
from .figures import Figure, TreeFigure
from .layout import Layer, Layout
from .placement import PageOptions

#: The stroke width that cutters take for a cut, in millimetres.
_HAIRLINE = 0.02
#: The colours that most cutters' programs take for a cut and for a score.
_CUT, _SCORE = "#ff0000", "#0000ff"


def cut(
    figure: Figure, paper: PageOptions, palette: Any, is_stencil: bool, kerf: float, least: float
) -> Layout:
    """Lay out the contours of a figure or its stencil, with warnings of what will not hold."""
    from . import contours
    from .stencil import stencil

    seams = figure.seams()
    if (kerf or is_stencil) and figure.cuts_seams and len(seams):
        problem = "cannot be had where pieces share an edge; lay them out "
        raise BadValueError("stencil" if is_stencil else "kerf_mm", problem, Argument("apart"))
    seams = seams[: 0 if is_stencil else None]
    rough_zoom = paper.fit_box(figure.box, 0, kerf / 2).zoom
    thickest = max(1.8 * figure.overhang * rough_zoom, 2.5 * least) if figure.overhang else 0.0
    border = max(0.06 * rough_zoom * np.ptp(figure.box, axis=0).max(), 4 * least) * is_stencil
    placement = paper.fit_box(figure.box, thickest / 2 + border, kerf / 2 + 1e-12)
    shape = figure.shape(placement.zoom, least, thickest)
    if isinstance(figure, TreeFigure) and least > 1.1 * placement.zoom:
        problem = f"the branches are {2 * placement.zoom:.1f} mm apart, and will merge at this "
        remedy = "; make the piece larger, or grow it at a smaller "
        warning = ArgumentWarning(problem, Argument("least_mm"), remedy, Argument("width"))
        warnings.warn(warning, stacklevel=3)
    if is_stencil:
        sheet = figure.box * placement.zoom + np.array([[-1], [1]]) * (thickest / 2 + border)
        shape = stencil(shape, sheet, least)
    edges = contours.to_contours(
        contours.compensate_kerf(shape, kerf, least, is_sharp=not figure.overhang)
    )
    if len(edges.ends) <= is_stencil:
        what = "is blank, or has no part as wide as " if is_stencil else "is blank"
        raise BadValueError("thing", what, *[Argument("least_mm")] * is_stencil)
    contours.warn_of_pieces(shape, figure.pieces, () if is_stencil else figure.remedy)
    if not figure.overhang:
        contours.warn_of_necks(shape, least)

    edges, inner = placement.transform(edges, 1), placement.transform(route_segments(seams))
    layers = [Layer(inner, _SCORE, _HAIRLINE, "score"), Layer(edges, _CUT, _HAIRLINE, "cut")]
    del layers[: not len(seams)]
    if figure.cuts_seams:
        layers = [Layer(Lines.pack([*inner.unpack(), *edges.unpack()]), _CUT, _HAIRLINE, "cut")]
    tiles = [placement.transform(tile) for tile in figure.tiles if not is_stencil]
    palette = ("sea" if len(tiles) > 1 else "indigo") if palette is None else palette
    ground, shown = _preview(tiles or [edges], palette)
    shown.append(Layer(inner, ground, max(placement.size) / 500))
    resolved = {"margin_mm": placement.margin, "kerf_mm": kerf, "least_mm": least}
    resolved["palette"] = palette
    return Layout(
        placement.size, "cut", tuple(layers), ground, tuple(shown), tuple(resolved.items())
    )


def _preview(pieces: list[Lines], palette: Palette) -> tuple[str, list[Layer]]:
    """The ground and a filled layer for each piece. A named palette is used from its dark end."""
    if isinstance(palette, str) and palette not in palettes.NAMES:
        palette = ["white", palette]
    is_named = isinstance(palette, str)
    count = len(pieces) * 4 // 3 + 1 if is_named else len(scalars.items("palette", palette, 2, 256))
    ground, *inks = map(as_hex, palettes.colours(palette, count))
    return ground, [Layer(piece, inks[-1 - k % len(inks)], None) for k, piece in enumerate(pieces)]
