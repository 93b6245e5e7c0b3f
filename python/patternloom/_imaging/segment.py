"""Segmenting a drawing into figure and ground, or into its flat colours."""

import math
from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

from .._render.lut import apply_lut
from .._render.palettes import brightness
from .._shared.arrays import Grid, Picture
from .._shared.errors import Argument, FileFormatError
from .pixels import as_channels, composite_on_white, to_luma, unique_colours
from .resample import border

FIGURES = ("auto", "dark", "light", "opaque")
#: The share of a drawing's border that must be of one tone for that to be the ground.
_MIN_GROUND_SHARE = 0.7
#: The least share of its box that a card fills: a little less than a disc does.
_MIN_CARD_FILL = 0.75


def _ambiguity_error(problem: str, *figures: str) -> FileFormatError:
    choices = [part for figure in figures for part in (" or ", Argument("figure", figure))]
    return FileFormatError(f"{problem}; say what the figure is with ", *choices[1:])


def find_figure(picture: Picture, figure: str) -> tuple[Grid, str]:
    """A mask with 1 for the figure, and which of `FIGURES` the figure was taken to be."""
    channels = as_channels(picture)
    opaque = np.ones(channels.shape[:2], bool)
    if channels.shape[2] in (2, 4):
        alpha = np.ascontiguousarray(channels[..., -1])
        opaque = alpha >= max(1, (int(alpha.max()) + 1) // 2)
        # A plane at a time, since NumPy is slow to copy pixels with gaps between them.
        channels = np.dstack([channels[..., k] for k in range(channels.shape[2] - 1)])
    if not opaque.any():
        raise FileFormatError("the picture is wholly transparent")
    if figure == "opaque":
        return opaque.view(np.uint8), figure

    tones = to_luma(channels)
    # Once the tones are in order, every share and quantile of them is a short search.
    ordered = tones.flatten() if opaque.all() else tones[opaque]
    ordered.sort()
    contrast = ordered[-1] - ordered[0]
    is_cut_out = border(opaque).mean() <= _MIN_GROUND_SHARE or contrast < 0.1
    if figure == "auto" and is_cut_out and not opaque.all():
        black = ordered.searchsorted(np.float32(0.25))
        white = len(ordered) - ordered.searchsorted(np.float32(0.9), "right")
        if min(black, white) / len(ordered) > 0.1:
            raise _ambiguity_error("it is black and white on a transparent ground", *FIGURES[1:])
        if _is_marked_card(opaque, tones, alpha):
            problem = "it is a drawing on a card, on a transparent ground"
            raise _ambiguity_error(problem, *FIGURES[1:])
        return opaque.view(np.uint8), "opaque"

    is_flat = contrast < 1e-5
    if is_flat and figure == "auto":
        raise _ambiguity_error("it is all one tone", "dark", "light")
    dark = tones < (0.5 if is_flat else _threshold(ordered))
    if figure == "auto":
        share = border(dark).mean()
        if 1 - _MIN_GROUND_SHARE < share < _MIN_GROUND_SHARE:
            problem = f"its border is {share:.0%} dark, so either tone could be the ground"
            raise _ambiguity_error(problem, "dark", "light")
        figure = "light" if share > 0.5 else "dark"
    cells: Grid = ((dark if figure == "dark" else ~dark) & opaque).view(np.uint8)
    return cells, figure


def _is_marked_card(opaque: NDArray[np.bool_], tones: NDArray[np.float32], alpha: Picture) -> bool:
    """Whether what is opaque is a plain window or disc with marks on it, as in a screenshot."""
    box = np.ptp(np.flatnonzero(opaque.any(0))) + 1, np.ptp(np.flatnonzero(opaque.any(1))) + 1
    if opaque.sum() < _MIN_CARD_FILL * box[0] * box[1]:
        return False
    solid = tones[alpha == alpha.max()]  # A shadow or a soft edge is no mark.
    gaps = abs(solid - np.median(solid))
    return bool((gaps < 0.05).mean() > 0.5 and (gaps > 0.15).sum() >= 4)


def index_colours(picture: Picture) -> tuple[Grid, Grid]:
    """A picture's states and palette. 0 is commonest on the border; the rest go by darkness."""
    found, which = unique_colours(as_channels(picture))
    colours = np.rint(composite_on_white(found) * 255).astype(np.uint8)
    is_clear = found[:, -1] == 0 if found.shape[1] in (2, 4) else np.zeros(len(found), bool)
    ground = is_clear.argmax() if is_clear.any() else np.bincount(border(which)).argmax()
    others = [k for k in np.argsort(-brightness(colours)) if k != ground and not is_clear[k]]
    states = np.zeros(len(found), np.uint8)
    states[others] = np.arange(1, len(others) + 1)
    return apply_lut("the picture", which, states), colours[[ground, *others]]


def _threshold(ordered: NDArray[np.float32]) -> float:
    """A threshold halfway between the usual dark and the usual light of some sorted tones.

    Otsu's threshold parts the two, so that a stray speck does not count as one of them. Each is
    then a quartile, which JPEG's overshoot spares.
    """
    edges = np.linspace(float(ordered[0]), float(ordered[-1]), 257)[1:]
    # NumPy's own search would first widen every tone to the precision of the edges.
    below = [bisect_left(ordered, edge, key=float) for edge in edges[:-1].tolist()]
    darker, total = np.array(below, float), float(len(ordered))
    moments = np.cumsum(np.diff([0, *below, total]) * edges)
    spread = (moments[-1] * darker - moments[:-1] * total) ** 2 / (darker * (total - darker))
    dark, light = np.split(ordered, [below[spread.argmax()]])
    return (_sorted_quantile(dark, 0.25) + _sorted_quantile(light, 0.75)) / 2


def _sorted_quantile(ordered: NDArray[np.float32], share: float) -> float:
    """`numpy.quantile` of sorted values, for which it needs only two neighbours."""
    between, first = math.modf((len(ordered) - 1) * share)
    return float(np.quantile(ordered[int(first) :][:2], between))
