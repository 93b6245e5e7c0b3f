"""Taking the light and shade out of a photograph of a drawing on paper."""

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats, Grid
from . import resample

#: The light is found on a copy of this side.
_SIDE = 64
#: What is darker than this share of the light is ink, and not a shadow.
_SHADOW = 0.72


def _small(picture: Grid) -> Floats:
    shape = min(len(picture), _SIDE), min(picture.shape[1], _SIDE)
    return resample.averaged(resample.thinned(picture, 8 * _SIDE), shape).clip(1).astype(np.float64)


def _blurred(values: Floats, width: float) -> Floats:
    places = (np.arange(side) for side in values.shape[:2])
    down, across = (np.exp(-(((at[:, None] - at) / width) ** 2) / 2) for at in places)
    blurred: Floats = (down @ values.transpose(2, 0, 1) @ across).transpose(1, 2, 0)
    return blurred


def _paper(small: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """The colour that the paper has, or would have, at each place; and where it is bare.

    A smooth surface is fitted to the lighter pixels, and so bridges ink of any size. Shadows are
    then what the bare paper nearby has left over.
    """
    y, x = np.meshgrid(*(np.linspace(-1, 1, side) for side in small.shape[:2]), indexing="ij")
    terms = np.dstack([np.ones_like(x), x, y, x * x, x * y, y * y])
    is_bare, logs = np.ones(x.shape, bool), np.log(small)
    for used in (1, 3, 3, 3, 6, 6, 6):
        fit = np.linalg.lstsq(terms[is_bare][:, :used], logs[is_bare], rcond=None)[0]
        over = logs - terms[..., :used] @ fit
        darkest = over.min(axis=2)
        is_bare = darkest >= min(np.log(0.85), darkest.max())
    is_bare = darkest >= min(np.log(_SHADOW), darkest.max())
    weights = is_bare[..., None] / 1.0
    shade = _blurred(over * weights, 1.5) / (_blurred(weights, 1.5) + 0.02)
    return np.exp(logs - over + shade), is_bare


def is_uneven(picture: Grid) -> bool:
    """Whether it is ink on paper whose light is much stronger in one place than in another."""
    small = _small(picture)
    light, is_bare = _paper(small)
    is_plain = is_bare & (abs(small / light - 1).max(axis=2) < 0.08)
    border = resample.border(is_plain)
    if is_plain.mean() < 0.4 or border.mean() < 0.8:
        return False
    dim, bright = np.quantile(light[is_plain].mean(axis=1), [0.02, 0.98])
    return bool(bright > 100 and dim < 0.8 * bright)


def evened(picture: Grid) -> Grid:
    """The picture as it would be on white paper, evenly lit."""
    from PIL import Image

    gains, out = (255 / _paper(_small(picture))[0]).astype(np.float32), np.empty_like(picture)
    for k in range(3):
        gain = Image.fromarray(gains[..., k]).resize(out.shape[1::-1], Image.Resampling.BILINEAR)
        out[..., k] = (picture[..., k] * np.asarray(gain)).clip(max=255)
    return out
