"""Finding the figure in a drawing."""

import math
from bisect import bisect_left

import numpy as np
from numpy.typing import NDArray

from .._render.lut import apply_lut
from .._render.palettes import brightness
from .._shared.arrays import Grid, Picture
from .._shared.errors import Argument, FileFormatError
from .pixels import distinct, on_white, tones_of
from .resample import border

FIGURES = ("auto", "dark", "light", "opaque")
#: The share of a drawing's border that must be of one tone for that to be the ground.
_CLEAR_GROUND = 0.7
#: The share of its box that a disc fills, less a little.
_CARD = 0.75


def channels_of(picture: Picture) -> Picture:
    """One picture, with a last axis of channels."""
    channels = np.atleast_3d(picture)
    if channels.ndim != 3 or channels.shape[2] > 4:
        raise FileFormatError(f"an array of shape {picture.shape} is not one picture")
    return channels


def _unclear(problem: str, *figures: str) -> FileFormatError:
    choices = [part for figure in figures for part in (" or ", Argument("figure", figure))]
    return FileFormatError(f"{problem}; say what the figure is with ", *choices[1:])


def figure_of(picture: Picture, figure: str) -> tuple[Grid, str]:
    """1 where the figure is, and what that was taken to be."""
    channels = channels_of(picture)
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

    tones = tones_of(channels)
    # Once the tones are in order, every share and quantile of them is a short search.
    ordered = tones.flatten() if opaque.all() else tones[opaque]
    ordered.sort()
    contrast = ordered[-1] - ordered[0]
    is_cut_out = border(opaque).mean() <= _CLEAR_GROUND or contrast < 0.1
    if figure == "auto" and is_cut_out and not opaque.all():
        black = ordered.searchsorted(np.float32(0.25))
        white = len(ordered) - ordered.searchsorted(np.float32(0.9), "right")
        if min(black, white) / len(ordered) > 0.1:
            raise _unclear("it is black and white on a transparent ground", *FIGURES[1:])
        if _is_marked_card(opaque, tones, alpha):
            raise _unclear("it is a drawing on a card, on a transparent ground", *FIGURES[1:])
        return opaque.view(np.uint8), "opaque"

    is_flat = contrast < 1e-5
    if is_flat and figure == "auto":
        raise _unclear("it is all one tone", "dark", "light")
    dark = tones < (0.5 if is_flat else _middle(ordered))
    if figure == "auto":
        share = border(dark).mean()
        if 1 - _CLEAR_GROUND < share < _CLEAR_GROUND:
            raise _unclear(
                f"its border is {share:.0%} dark, so either tone could be the ground",
                "dark",
                "light",
            )
        figure = "light" if share > 0.5 else "dark"
    cells: Grid = ((dark if figure == "dark" else ~dark) & opaque).view(np.uint8)
    return cells, figure


def _is_marked_card(opaque: NDArray[np.bool_], tones: NDArray[np.float32], alpha: Picture) -> bool:
    """Whether what is opaque is a plain window or disc with marks on it, as in a screenshot."""
    box = np.ptp(np.flatnonzero(opaque.any(0))) + 1, np.ptp(np.flatnonzero(opaque.any(1))) + 1
    if opaque.sum() < _CARD * box[0] * box[1]:
        return False
    solid = tones[alpha == alpha.max()]  # A shadow or a soft edge is no mark.
    gaps = abs(solid - np.median(solid))
    return bool((gaps < 0.05).mean() > 0.5 and (gaps > 0.15).sum() >= 4)


def in_colours(picture: Picture) -> tuple[Grid, Grid]:
    """States and their colours. 0 is the commonest on the border, and the rest go by darkness."""
    found, which = distinct(channels_of(picture))
    colours = np.rint(on_white(found) * 255).astype(np.uint8)
    is_clear = found[:, -1] == 0 if found.shape[1] in (2, 4) else np.zeros(len(found), bool)
    ground = is_clear.argmax() if is_clear.any() else np.bincount(border(which)).argmax()
    others = [k for k in np.argsort(-brightness(colours)) if k != ground and not is_clear[k]]
    states = np.zeros(len(found), np.uint8)
    states[others] = np.arange(1, len(others) + 1)
    return apply_lut("the picture", which, states), colours[[ground, *others]]


def _middle(ordered: NDArray[np.float32]) -> float:
    """Halfway between the usual dark and the usual light tone, which JPEG's overshoot spares.

    Otsu's method parts the two, so that a stray speck does not count as one of them.
    """
    edges = np.linspace(float(ordered[0]), float(ordered[-1]), 257)[1:]
    # NumPy's own search would first widen every tone to the precision of the edges.
    below = [bisect_left(ordered, edge, key=float) for edge in edges[:-1].tolist()]
    darker, total = np.array(below, float), float(len(ordered))
    moments = np.cumsum(np.diff([0, *below, total]) * edges)
    spread = (moments[-1] * darker - moments[:-1] * total) ** 2 / (darker * (total - darker))
    dark, light = np.split(ordered, [below[spread.argmax()]])
    return (_quantile(dark, 0.25) + _quantile(light, 0.75)) / 2


def _quantile(ordered: NDArray[np.float32], share: float) -> float:
    """As `numpy.quantile`, which needs only two neighbours among values that are in order."""
    between, first = math.modf((len(ordered) - 1) * share)
    return float(np.quantile(ordered[int(first) :][:2], between))
