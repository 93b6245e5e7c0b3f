"""Flat-field correction: removing uneven light from a photograph of a drawing on paper."""

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats, Grid
from . import resample

#: The side of the thumbnail on which the lighting is estimated.
_SIDE = 64
#: A pixel darker than this share of the light is ink, and not a shadow.
_SHADOW = 0.72


def _thumbnail(picture: Grid) -> Floats:
    shape = min(len(picture), _SIDE), min(picture.shape[1], _SIDE)
    small = resample.resize_by_area(resample.subsample(picture, 8 * _SIDE), shape)
    return small.clip(1).astype(np.float64)


def _gaussian_blur(values: Floats, width: float) -> Floats:
    places = (np.arange(side) for side in values.shape[:2])
    down, across = (np.exp(-(((at[:, None] - at) / width) ** 2) / 2) for at in places)
    blurred: Floats = (down @ values.transpose(2, 0, 1) @ across).transpose(1, 2, 0)
    return blurred


def _estimate_background(small: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """Estimate the paper's colour at each pixel, under ink too, and where the paper is bare.

    A quadratic surface is fitted to the lighter pixels by least squares, and so bridges ink of any
    size. Shadows are then the residuals of the bare paper nearby.
    """
    y, x = np.meshgrid(*(np.linspace(-1, 1, side) for side in small.shape[:2]), indexing="ij")
    terms = np.dstack([np.ones_like(x), x, y, x * x, x * y, y * y])
    is_bare, logs = np.ones(x.shape, bool), np.log(small)
    for used in (1, 3, 3, 3, 6, 6, 6):
        fit = np.linalg.lstsq(terms[is_bare][:, :used], logs[is_bare], rcond=None)[0]
        residuals = logs - terms[..., :used] @ fit
        darkest = residuals.min(axis=2)
        is_bare = darkest >= min(np.log(0.85), darkest.max())
    is_bare = darkest >= min(np.log(_SHADOW), darkest.max())
    weights = is_bare[..., None] / 1.0
    shade = _gaussian_blur(residuals * weights, 1.5) / (_gaussian_blur(weights, 1.5) + 0.02)
    return np.exp(logs - residuals + shade), is_bare


def is_uneven(picture: Grid) -> bool:
    """Whether a picture is ink on paper that is lit much more in one place than in another."""
    small = _thumbnail(picture)
    light, is_bare = _estimate_background(small)
    is_plain = is_bare & (abs(small / light - 1).max(axis=2) < 0.08)
    border = resample.border(is_plain)
    if is_plain.mean() < 0.4 or border.mean() < 0.8:
        return False
    dim, bright = np.quantile(light[is_plain].mean(axis=1), [0.02, 0.98])
    return bool(bright > 100 and dim < 0.8 * bright)


def correct_lighting(picture: Grid) -> Grid:
    """Flat-field a photograph, so that it looks as it would on white paper, evenly lit."""
    from PIL import Image

    gains = (255 / _estimate_background(_thumbnail(picture))[0]).astype(np.float32)
    out = np.empty_like(picture)
    for k in range(3):
        gain = Image.fromarray(gains[..., k]).resize(out.shape[1::-1], Image.Resampling.BILINEAR)
        out[..., k] = (picture[..., k] * np.asarray(gain)).clip(max=255)
    return out
