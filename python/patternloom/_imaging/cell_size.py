"""Finding the size of the cells in a picture that was enlarged, resized or compressed."""

import math

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Grid
from .._shared.errors import Argument, FileFormatError

#: Edges that would lie on a lattice by chance more often than this are no sign of one.
_SIGNIFICANCE = 1e-4
#: To find blurred checks: the fewest along a side, their least width in pixels, and the largest
#: share of the variance that enlarging them again may leave unexplained.
_MIN_CHECKS, _MIN_PITCH, _MAX_RESIDUAL = 8, 2, 0.06
_MAX_GREYS = 11
#: The fewest edges whose common divisor is taken for a scale, and not for chance.
_MIN_EDGES = 6

_Indices = NDArray[np.intp]


def _cell_centres(size: int, count: int, shift: float = 0) -> _Indices:
    return ((np.arange(count) + 0.5) * size / count + shift).astype(np.intp).clip(max=size - 1)


def sample_sharp_checks(cells: Grid, scale: int | None) -> Grid:
    """Sample one cell for each hard-edged check, where checks may differ in size by a pixel."""
    cells = shrink(cells, scale)[0]
    if scale is None and (down := _fit_lattice(cells)) is not None:
        across = _fit_lattice(cells.T)
        return cells if across is None else cells[np.ix_(down, across)]
    return cells


def _fit_lattice(lines: Grid) -> _Indices | None:
    """The middle row of each of the fewest equal checks on whose borders every edge lies."""
    edges, size = np.flatnonzero((lines[1:] != lines[:-1]).any(axis=1)) + 1, len(lines)
    counts = np.arange(len(edges) + 1, size)
    # A border in the very middle of a pixel may go to either side of it.
    chances = np.minimum((counts + np.gcd(counts, size)) / size, 1)
    counts = counts[size * chances ** len(edges) < _SIGNIFICANCE]
    for shift in (0, 0.5, -0.5):  # Programs round the borders in different ways.
        fitting = counts
        for edge in edges - shift:
            gaps = abs(edge - np.rint(edge * fitting / size) * size / fitting)
            if not len(fitting := fitting[gaps < 0.5 + 1e-9]):
                break
        if len(fitting):
            return _cell_centres(size, fitting[0], shift)
    return None


def _count_checks(tones: NDArray[np.float32]) -> int | None:
    """The fewest checks along a row that explain it, among the peaks of its edges' spectrum."""
    some, size = tones[:: -(-len(tones) // 128)].astype(float), tones.shape[1]
    likely, at = set[int](), np.arange(size)
    for order in (1, 2) if size >= _MIN_CHECKS * _MIN_PITCH else ():
        waves = abs(np.fft.rfft((np.diff(some, order) ** 2).sum(axis=0), size))
        likely.update(np.argsort(waves[_MIN_CHECKS : size // _MIN_PITCH + 1])[-6:] + _MIN_CHECKS)
    errors = {}
    for count in map(int, sorted(likely)):
        checks, places = some[:, _cell_centres(size, count)], (at + 0.5) * count / size
        smooth = np.array([np.interp(places - 0.5, np.arange(count), line) for line in checks])
        errors[count] = min(np.var(x - some) for x in (checks[:, places.astype(int)], smooth))
    fitting = {count: x for count, x in errors.items() if x < _MAX_RESIDUAL * some.var()}
    # Any multiple of the true number fits about as well as it does.
    best = min(fitting, key=fitting.__getitem__, default=None)
    return best and next(count for count in fitting if best % count == 0)


def sample_blurred_checks(tones: NDArray[np.float32], scale: int | None) -> Grid | None:
    """The states of blurred checks, or None unless their middles fall into a few tones."""
    rows, cols = (x.shape[1] // scale if scale else _count_checks(x) for x in (tones.T, tones))
    if not (rows and cols):
        return None
    down, across = _cell_centres(len(tones), rows), _cell_centres(tones.shape[1], cols)
    reach = min(len(tones) // rows // 5, tones.shape[1] // cols // 5, 2)
    near = range(-reach, reach + 1)
    return cluster_tones(
        np.mean([tones[np.ix_(down + y, across + x)] for y in near for x in near], 0)
    )


def cluster_tones(tones: NDArray[np.floating]) -> Grid | None:
    """Cluster tones into states, or None unless they lie in narrow bunches with wide gaps."""
    ordered = np.unique(tones)
    gaps = np.diff(ordered)
    breaks = np.flatnonzero(gaps > 0.4 * gaps.max(initial=0))
    if not 0 < len(breaks) < _MAX_GREYS:
        return None
    widths = ordered[[*breaks, -1]] - ordered[[0, *(breaks + 1)]]
    if widths.max() > 2 * gaps[breaks].min():
        return None
    return ordered[breaks].searchsorted(tones).astype(np.uint8)


def shrink(cells: Grid, scale: int | None) -> tuple[Grid, int]:
    """Undo a whole-number enlargement. Return the cells and the factor: `scale`, or as detected."""
    rows, cols = cells.shape
    if scale is None:
        across = np.flatnonzero((cells[1:] != cells[:-1]).any(axis=1)) + 1
        down = np.flatnonzero((cells[:, 1:] != cells[:, :-1]).any(axis=0)) + 1
        edges = [*across.tolist(), *down.tolist()]
        scale = math.gcd(rows, cols, *edges) if len(edges) >= _MIN_EDGES else 1
    if rows % scale or cols % scale:
        raise FileFormatError(
            f"it is {cols}×{rows} pixels, which ",
            Argument("scale", scale),
            " does not divide; crop or resize it",
        )
    return np.ascontiguousarray(cells[scale // 2 :: scale, scale // 2 :: scale]), scale


def detect_blurred_scale(states: Grid) -> int:
    """Detect the factor of an enlargement whose edges may be out by a pixel; 1 if there is none."""
    rows, cols = states.shape
    edges = [
        np.flatnonzero((lines[:, 1:] != lines[:, :-1]).ravel()) % max(lines.shape[1] - 1, 1) + 1
        for lines in (states[:: -(-rows // 256)], states.T[:: -(-cols // 256)])
    ]
    common = math.gcd(rows, cols)
    for scale in (side for side in range(common, 5, -1) if common % side == 0):
        places = sum(len(np.unique((at + 1) // scale)) for at in edges)
        if places >= 6 and ((np.concatenate(edges) + 1) % scale <= 2).mean() > 0.97:
            return scale
    return 1
