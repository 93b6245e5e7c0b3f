"""Colour quantisation: choosing a few colours for a picture, and giving each pixel one of them."""

import numpy as np
from numpy.typing import NDArray

from .._render.palettes import Colours, brightness
from .._shared.arrays import Floats, Grid

MAX_FLAT = 16
#: CIELAB distances: colours nearer than the first are one, and those beyond the second are two.
_SAME_DISTANCE, _DISTINCT_DISTANCE = 7, 18
_TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])
_TO_LAB = np.array([[0, 116, 0], [500, -500, 0], [0, 200, -200]])
#: Weights that favour lightness, since a design is known by its lights and darks. In plain CIELAB
#: black is nearer to white than to red.
_LAB_WEIGHTS = np.array([1, 0.5, 0.5])


def _to_lab(rgb: NDArray[np.generic]) -> Floats:
    """Convert sRGB to CIELAB, with the lightness offset by 16."""
    values = rgb.astype(float) / 255
    linear = np.where(values > 0.04045, ((values + 0.055) / 1.055) ** 2.4, values / 12.92)
    xyz = linear @ _TO_XYZ.T / _TO_XYZ.sum(axis=1)
    lab: Floats = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116) @ _TO_LAB.T
    return lab


def _squared_distances(lab: Floats, centres: Floats) -> Floats:
    distances: Floats = sum((lab[:, None, k] - centres[:, k]) ** 2 for k in range(3)) + np.zeros(1)
    return distances


def _bins(picture: Grid) -> NDArray[np.uint16]:
    """The histogram bin of each pixel: the top five bits of its red, green and blue."""
    red, green, blue = ((picture[..., k] >> 3).astype(np.uint16) for k in range(3))
    return np.asarray(red << 10 | green << 5 | blue, np.uint16)


class ColourHistogram:
    """A histogram of a picture's colours, in which the blends along edges count little."""

    def __init__(self, picture: Grid, *, has_edges: bool = True) -> None:
        down, across = (-(-side // 400) for side in picture.shape[:2])
        some = picture[::down, ::across]
        is_smooth = np.ones(some.shape[:2], bool)
        for axis, side in enumerate(picture.shape[:2] if has_edges else ()):
            at = np.arange(0, side, (down, across)[axis])
            lines = picture[:, ::across] if axis == 0 else picture[::down]
            before, after = (lines.take(at + step, axis, mode="clip") for step in (-1, 1))
            is_smooth &= abs(before.astype(np.int16) - after).max(axis=2) < 24
        bins, weights = _bins(some).ravel(), np.where(is_smooth, 1, 0.05).ravel()
        totals = np.bincount(bins, weights)
        sums = [np.bincount(bins, weights * some[..., k].ravel()) for k in range(3)]
        self._rgb = np.column_stack(sums)[totals > 0] / totals[totals > 0, None]
        self._shares, self._lab = totals[totals > 0] / totals.sum(), _to_lab(self._rgb)
        self._smooth_share = float(is_smooth.mean())

    def flat_colours(self, min_share: float) -> Colours | None:
        """The flat colours with at least a share, commonest first; None for a shaded picture."""
        left, found = self._shares.copy(), []
        for _ in range(4 * MAX_FLAT):
            if not left.any():
                break
            distances = _squared_distances(self._lab, self._lab[[left.argmax()]])[:, 0]
            if (own := left * (distances < _SAME_DISTANCE**2)).sum() >= min_share:
                found.append((-own.sum(), *np.average(self._rgb, 0, own)))
            left[distances < _DISTINCT_DISTANCE**2] = 0
        table = np.array(sorted(found)).reshape(-1, 4)
        is_flat = self._smooth_share > 0.5 and -table[:, 0].sum() > 0.85 and len(table) <= MAX_FLAT
        return np.rint(table[:, 1:]).astype(np.uint8) if is_flat else None

    def k_means(self, count: int) -> Colours:
        """Up to `count` colours by k-means, seeded with weighted farthest points, not at random."""
        lab, shares = self._lab, self._shares
        chosen = [int(shares.argmax())]
        nearest = _squared_distances(lab, lab[chosen])[:, 0]
        while len(chosen) < count and nearest.any():
            chosen.append(int((nearest * np.sqrt(shares)).argmax()))
            nearest = np.minimum(nearest, _squared_distances(lab, lab[chosen[-1:]])[:, 0])
        centres, owners = self._rgb[chosen], np.full(len(lab), -1)
        for _ in range(30):
            before, owners = owners, _squared_distances(lab, _to_lab(centres)).argmin(axis=1)
            if np.array_equal(before, owners):
                break
            for k in np.unique(owners):
                centres[k] = np.average(self._rgb[owners == k], 0, shares[owners == k])
        return sort_lightest_first(np.rint(centres).astype(np.uint8))


def sort_lightest_first(colours: Colours) -> Colours:
    """Sort colours from the lightest to the darkest."""
    return colours[np.argsort(-brightness(colours), kind="stable")]


def _weighted_distances(these: Colours, those: Colours) -> Floats:
    return _squared_distances(_to_lab(these) * _LAB_WEIGHTS, _to_lab(those) * _LAB_WEIGHTS)


def match_yarns(flat: Colours, ground: int, yarns: Colours) -> Grid:
    """Match a yarn to each flat colour greedily, so as to lose little of the design.

    The nearest pairs are made first, and no yarn is used twice while one is left. Colours that are
    left over then take the nearest yarn but the ground's.
    """
    distances, chosen = _weighted_distances(flat, yarns), np.full(len(flat), -1)
    unmatched = distances.copy()
    for _ in range(min(distances.shape)):
        colour, yarn = np.unravel_index(unmatched.argmin(), distances.shape)
        chosen[colour], unmatched[colour], unmatched[:, yarn] = yarn, np.inf, np.inf
    if chosen[ground] >= 0:
        distances[:, chosen[ground]] = np.inf
    return np.where(chosen < 0, distances.argmin(axis=1), chosen).astype(np.uint8)


def contrasting_grey(flat: Colours) -> Colours:
    """White, unless one of some colours is too near it; then the grey farthest from them all."""
    greys = np.repeat([[255], [0], [128], [64], [192]], 3, axis=1).astype(np.uint8)
    distances = _squared_distances(_to_lab(greys), _to_lab(flat)).min(axis=1, initial=np.inf)
    grey: Colours = greys[0 if distances[0] > _DISTINCT_DISTANCE**2 else distances.argmax()]
    return grey


def map_to_nearest(picture: Grid, colours: Colours) -> Grid:
    """For each pixel, the index of the nearest of some colours in weighted CIELAB."""
    bins = _bins(picture)
    # A bin is judged by its middle, unless one of the colours is in it.
    samples, table = np.zeros((1 << 15, 3), np.uint8), np.zeros(1 << 15, np.uint8)
    samples[:] = (np.arange(1 << 15)[:, None] >> np.array([10, 5, 0]) & 31) * 8 + 4
    samples[_bins(colours)] = colours
    used = np.flatnonzero(np.bincount(bins.ravel(), minlength=1 << 15))
    table[used] = _weighted_distances(samples[used], colours).argmin(axis=1)
    return table[bins]


def dither(picture: Grid, colours: Colours) -> Grid:
    """For each pixel, the index of one of some colours, by Floyd–Steinberg dithering."""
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
