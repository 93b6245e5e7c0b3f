"""Choosing a few colours for a picture, and giving each pixel one of them."""

import numpy as np
from numpy.typing import NDArray

from .._render.palettes import Colours, brightness
from .._shared.arrays import Floats, Grid

MAX_FLAT = 16
#: In CIELAB: colours nearer than the first are one, and those beyond the second are two.
_SAME, _APART = 7, 18
_TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
_TO_LAB = np.array([[0, 116, 0], [500, -500, 0], [0, 200, -200]])
#: A design is known by its lights and darks. In plain CIELAB black is nearer to white than to red.
_TONE_FIRST = np.array([1, 0.5, 0.5])


def _lab(rgb: NDArray[np.generic]) -> Floats:
    """CIELAB, in which distance is roughly difference to the eye. Its lightness is offset by 16."""
    values = rgb.astype(float) / 255
    linear = np.where(values > 0.04045, ((values + 0.055) / 1.055) ** 2.4, values / 12.92)
    xyz = linear @ _TO_XYZ.T / _TO_XYZ.sum(axis=1)
    lab: Floats = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116) @ _TO_LAB.T
    return lab


def _squared_gaps(lab: Floats, centres: Floats) -> Floats:
    gaps: Floats = sum((lab[:, None, k] - centres[:, k]) ** 2 for k in range(3)) + np.zeros(1)
    return gaps


def _bins(picture: Grid) -> NDArray[np.uint16]:
    """The top five bits of red, green and blue."""
    red, green, blue = ((picture[..., k] >> 3).astype(np.uint16) for k in range(3))
    return np.asarray(red << 10 | green << 5 | blue, np.uint16)


class Census:
    """The colours of a picture and how much there is of each. Blends along edges count little."""

    def __init__(self, picture: Grid, *, has_edges: bool = True) -> None:
        down, across = (-(-side // 400) for side in picture.shape[:2])
        some = picture[::down, ::across]
        is_level = np.ones(some.shape[:2], bool)
        for axis, side in enumerate(picture.shape[:2] if has_edges else ()):
            at = np.arange(0, side, (down, across)[axis])
            lines = picture[:, ::across] if axis == 0 else picture[::down]
            before, after = (lines.take(at + step, axis, mode="clip") for step in (-1, 1))
            is_level &= abs(before.astype(np.int16) - after).max(axis=2) < 24
        bins, weights = _bins(some).ravel(), np.where(is_level, 1, 0.05).ravel()
        totals = np.bincount(bins, weights)
        sums = [np.bincount(bins, weights * some[..., k].ravel()) for k in range(3)]
        self._rgb = np.column_stack(sums)[totals > 0] / totals[totals > 0, None]
        self._shares, self._lab = totals[totals > 0] / totals.sum(), _lab(self._rgb)
        self._level = float(is_level.mean())

    def flat(self, least: float) -> Colours | None:
        """The flat colours that have at least a share, commonest first; None if it is shaded."""
        left, found = self._shares.copy(), []
        for _ in range(4 * MAX_FLAT):
            if not left.any():
                break
            gaps = _squared_gaps(self._lab, self._lab[[left.argmax()]])[:, 0]
            if (own := left * (gaps < _SAME**2)).sum() >= least:
                found.append((-own.sum(), *np.average(self._rgb, 0, own)))
            left[gaps < _APART**2] = 0
        table = np.array(sorted(found)).reshape(-1, 4)
        is_flat = self._level > 0.5 and -table[:, 0].sum() > 0.85 and len(table) <= MAX_FLAT
        return np.rint(table[:, 1:]).astype(np.uint8) if is_flat else None

    def best(self, count: int) -> Colours:
        """Up to so many colours, by k-means from a start that depends only on the picture."""
        lab, shares = self._lab, self._shares
        chosen = [int(shares.argmax())]
        nearest = _squared_gaps(lab, lab[chosen])[:, 0]
        while len(chosen) < count and nearest.any():
            chosen.append(int((nearest * np.sqrt(shares)).argmax()))
            nearest = np.minimum(nearest, _squared_gaps(lab, lab[chosen[-1:]])[:, 0])
        centres, owners = self._rgb[chosen], np.full(len(lab), -1)
        for _ in range(30):
            before, owners = owners, _squared_gaps(lab, _lab(centres)).argmin(axis=1)
            if np.array_equal(before, owners):
                break
            for k in np.unique(owners):
                centres[k] = np.average(self._rgb[owners == k], 0, shares[owners == k])
        return lightest_first(np.rint(centres).astype(np.uint8))


def lightest_first(colours: Colours) -> Colours:
    """The same colours, in that order."""
    return colours[np.argsort(-brightness(colours), kind="stable")]


def _unlikeness(these: Colours, those: Colours) -> Floats:
    return _squared_gaps(_lab(these) * _TONE_FIRST, _lab(those) * _TONE_FIRST)


def matched(flat: Colours, ground: int, yarns: Colours) -> Grid:
    """A yarn for each flat colour, so that as little as can be of the design is lost.

    The likest pairs are made first, and no yarn is used twice while one is left. Colours that are
    left over then take the nearest yarn but the ground's.
    """
    gaps, chosen = _unlikeness(flat, yarns), np.full(len(flat), -1)
    open_gaps = gaps.copy()
    for _ in range(min(gaps.shape)):
        colour, yarn = np.unravel_index(open_gaps.argmin(), gaps.shape)
        chosen[colour], open_gaps[colour], open_gaps[:, yarn] = yarn, np.inf, np.inf
    if chosen[ground] >= 0:
        gaps[:, chosen[ground]] = np.inf
    return np.where(chosen < 0, gaps.argmin(axis=1), chosen).astype(np.uint8)


def unlike(flat: Colours) -> Colours:
    """White, unless one of some colours is too like it; then the grey that is least like any."""
    greys = np.repeat([[255], [0], [128], [64], [192]], 3, axis=1).astype(np.uint8)
    gaps = _squared_gaps(_lab(greys), _lab(flat)).min(axis=1, initial=np.inf)
    grey: Colours = greys[0 if gaps[0] > _APART**2 else gaps.argmax()]
    return grey


def nearest(picture: Grid, colours: Colours) -> Grid:
    """For each pixel, the place of the colour that looks most like it."""
    bins = _bins(picture)
    # A bin is judged by its middle, unless one of the colours is in it.
    samples, table = np.zeros((1 << 15, 3), np.uint8), np.zeros(1 << 15, np.uint8)
    samples[:] = (np.arange(1 << 15)[:, None] >> np.array([10, 5, 0]) & 31) * 8 + 4
    samples[_bins(colours)] = colours
    used = np.flatnonzero(np.bincount(bins.ravel(), minlength=1 << 15))
    table[used] = _unlikeness(samples[used], colours).argmin(axis=1)
    return table[bins]


def dithered(picture: Grid, colours: Colours) -> Grid:
    """The same, but with each pixel's error passed on to its neighbours, by Floyd and Steinberg."""
    from PIL import Image

    palette = Image.new("P", (1, 1))
    palette.putpalette(colours.tobytes())
    return np.array(Image.fromarray(picture).quantize(palette=palette))


def are_shades(states: Grid, colours: Colours) -> bool:
    """Whether the blends of two colours are colours themselves, and not a soft edge.

    A soft edge is scarce, and nearly all of it lies between something lighter and something darker.
    """
    light = brightness(colours)
    if np.diff(np.sort(light)).min() < 12:
        return False
    ranks = np.argsort(np.argsort(light)).astype(np.uint8)[states]
    padded, (rows, cols) = np.pad(ranks, 1, "edge"), ranks.shape
    darkest, lightest = ranks, ranks
    for row, col in np.ndindex(3, 3):
        near = padded[row : row + rows, col : col + cols]
        darkest, lightest = np.minimum(darkest, near), np.maximum(lightest, near)
    counts = np.bincount(ranks.ravel(), minlength=len(light))
    between = np.bincount(ranks[(darkest < ranks) & (ranks < lightest)], minlength=len(light))
    is_scarce = counts < (0.25 if len(light) <= 5 else 0.9) * min(counts[0], counts[-1])
    return not (is_scarce & (between >= 0.8 * counts))[1:-1].any()
