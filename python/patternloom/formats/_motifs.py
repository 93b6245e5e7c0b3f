"""Finding the figure in a drawing."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._arrays import Grid, Picture
from .._drawing.palettes import brightness
from .._errors import Argument, FileFormatError
from ._grid_images import distinct, on_white

FIGURES = ("auto", "dark", "light", "opaque")
#: The share of a drawing's border that must be of one tone for that to be the ground.
_CLEAR_GROUND = 0.7
#: With fewer edges than this, their lying on a common grid may well be chance.
_ENOUGH_EDGES = 6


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
        opaque = channels[..., -1] >= max(1, (int(channels[..., -1].max()) + 1) // 2)
        channels = channels[..., :-1]
    if not opaque.any():
        raise FileFormatError("the picture is wholly transparent")
    tones = brightness(on_white(channels))
    is_cut_out = _border(opaque).mean() <= _CLEAR_GROUND or np.ptp(tones[opaque]) < 0.1
    if figure == "auto" and is_cut_out and not opaque.all():
        if min((tones[opaque] < 0.25).mean(), (tones[opaque] > 0.9).mean()) > 0.1:
            raise _unclear("it is black and white on a transparent ground", *FIGURES[1:])
        figure = "opaque"
    if figure == "opaque":
        return opaque.view(np.uint8), figure

    darkest, lightest = tones[opaque].min(), tones[opaque].max()
    is_flat = lightest - darkest < 1e-5
    if is_flat and figure == "auto":
        raise _unclear("it is all one tone", "dark", "light")
    dark = tones < (0.5 if is_flat else _middle(tones[opaque]))
    if figure == "auto":
        share = _border(dark).mean()
        if 1 - _CLEAR_GROUND < share < _CLEAR_GROUND:
            raise _unclear(
                f"its border is {share:.0%} dark, so either tone could be the ground",
                "dark",
                "light",
            )
        figure = "light" if share > 0.5 else "dark"
    cells: Grid = ((dark if figure == "dark" else ~dark) & opaque).view(np.uint8)
    return cells, figure


def in_colours(picture: Picture) -> tuple[Grid, Grid]:
    """States and their colours. 0 is the commonest on the border, and the rest go by darkness."""
    found, which = distinct(channels_of(picture))
    colours = np.rint(on_white(found) * 255).astype(np.uint8)
    is_clear = found[:, -1] == 0 if found.shape[1] in (2, 4) else np.zeros(len(found), bool)
    which = np.where(is_clear[which], is_clear.argmax(), which)
    ground = is_clear.argmax() if is_clear.any() else np.bincount(_border(which)).argmax()
    others = [k for k in np.argsort(-brightness(colours)) if k != ground and not is_clear[k]]
    states = np.zeros(len(found), np.uint8)
    states[others] = np.arange(1, len(others) + 1)
    return states[which], colours[[ground, *others]]


def _middle(tones: NDArray[np.float32]) -> float:
    """Halfway between the usual dark and the usual light tone, which JPEG's overshoot spares.

    Otsu's method parts the two, so that a stray speck does not count as one of them.
    """
    counts, edges = np.histogram(tones.astype(np.float64), 256)
    darker, total = np.cumsum(counts)[:-1].astype(float), float(tones.size)
    moments = np.cumsum(counts * edges[1:])
    spread = (moments[-1] * darker - moments[:-1] * total) ** 2 / (darker * (total - darker))
    is_dark = tones < edges[1 + spread.argmax()]
    return (
        float(np.quantile(tones[is_dark], 0.25)) + float(np.quantile(tones[~is_dark], 0.75))
    ) / 2


def _border(cells: NDArray[Any]) -> NDArray[Any]:
    return np.concatenate([cells[0], cells[-1], cells[1:-1, 0], cells[1:-1, -1]])


def shrink(cells: Grid, scale: int | None) -> tuple[Grid, int]:
    """The cells before an enlargement, and its factor: `scale`, or one that is plain to see."""
    rows, cols = cells.shape
    if scale is None:
        across = np.flatnonzero((cells[1:] != cells[:-1]).any(axis=1)) + 1
        down = np.flatnonzero((cells[:, 1:] != cells[:, :-1]).any(axis=0)) + 1
        edges = [*across.tolist(), *down.tolist()]
        scale = math.gcd(rows, cols, *edges) if len(edges) >= _ENOUGH_EDGES else 1
    if rows % scale or cols % scale:
        raise FileFormatError(
            f"it is {cols}×{rows} pixels, which ",
            Argument("scale", scale),
            " does not divide; crop or resize it",
        )
    return np.ascontiguousarray(cells[scale // 2 :: scale, scale // 2 :: scale]), scale
