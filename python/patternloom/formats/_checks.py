"""Finding the checks of a texture in a picture that was enlarged, resized or compressed."""

import numpy as np
from numpy.typing import NDArray

from .._arrays import Grid
from .._errors import FileFormatError
from . import _grid_images, _motifs, _npy, _recipe
from ._colours import tones_of
from ._source import Source

#: Edges that would lie on a lattice by chance more often than this are no sign of one.
_CHANCE = 1e-4
#: Blurred checks are found if there are so many, if they are this wide, and if enlarging them
#: again leaves no more than this share of the variance.
_FEWEST, _PITCH, _UNEXPLAINED = 8, 2, 0.06
_MOST_GREYS = 11

Places = NDArray[np.intp]


def read(source: Source, scale: int | None) -> Grid:
    """See `load_texture`."""
    if not source.is_picture:
        return source.parsed.cells
    if source.stored is not None:
        return source.stored.cells
    if source.is_array and source.array.min() == -1 and (abs(source.array) == 1).all():
        return _sharp(_npy.as_grid(source.array > 0), scale)
    if (dithered := _dithered(source)) is not None:
        return dithered
    try:
        cells = (
            _npy.as_grid(source.array)
            if source.is_array
            else _grid_images.states(source.image, None, None)
        )
    except FileFormatError:
        if source.is_array:
            raise
        cells = None
    if cells is not None:
        checks = _sharp(cells, scale)
        if source.is_array or checks.max() < 2 or (scale is None and checks.size < cells.size):
            return checks
    tones = tones_of(_motifs.channels_of(source.pixels()))
    if (states := _blurred(tones, scale)) is not None:
        return states
    # Greys that are near each other are merged only if there are so many that they must be noise.
    states = _in_few_tones(tones)
    if states is not None and (cells is None or cells.max() > 4 * (int(states.max()) + 1)):
        return _sharp(states, scale)
    if cells is None:
        remedy = "measure a photograph with 'textures photographs' or patch_statistics"
        raise FileFormatError(f"it has over 256 colours, and no checks can be found; {remedy}")
    return checks


def _dithered(source: Source) -> Grid | None:
    """The checks of a stimulus whose recipe says that it was dithered, by their mean tones."""
    try:
        given = _recipe.read(source.data).parameters
        scale = int(given["--scale"]) if given["--dither"] is True else 0
    except (FileFormatError, KeyError, ValueError, TypeError):
        return None
    pixels = source.pixels()
    if scale < 1 or pixels.ndim != 2 or len(pixels) % scale or pixels.shape[1] % scale:
        return None
    sums = pixels.reshape(len(pixels) // scale, scale, -1, scale).sum(axis=(1, 3), dtype=float)
    if (states := _in_few_tones(sums)) is None or (scale < 3 and np.ptp(pixels) < 8):
        raise FileFormatError("it is dithered so faintly that its checks cannot be told apart")
    return states


def _middles(size: int, count: int, shift: float = 0) -> Places:
    return ((np.arange(count) + 0.5) * size / count + shift).astype(np.intp).clip(max=size - 1)


def _sharp(cells: Grid, scale: int | None) -> Grid:
    """A cell for each check, where checks may differ in size by a pixel."""
    cells = _motifs.shrink(cells, scale)[0]
    if scale is None and (down := _lattice(cells)) is not None:
        across = _lattice(cells.T)
        return cells if across is None else cells[np.ix_(down, across)]
    return cells


def _lattice(lines: Grid) -> Places | None:
    """A line for each check, of the fewest equal checks on whose borders every edge lies."""
    edges, size = np.flatnonzero((lines[1:] != lines[:-1]).any(axis=1)) + 1, len(lines)
    counts = np.arange(len(edges) + 1, size)
    # A border in the very middle of a pixel may go to either side of it.
    chances = np.minimum((counts + np.gcd(counts, size)) / size, 1)
    counts = counts[size * chances ** len(edges) < _CHANCE]
    for shift in (0, 0.5, -0.5):  # Programs round the borders in different ways.
        fitting = counts
        for edge in edges - shift:
            gaps = abs(edge - np.rint(edge * fitting / size) * size / fitting)
            if not len(fitting := fitting[gaps < 0.5 + 1e-9]):
                break
        if len(fitting):
            return _middles(size, fitting[0], shift)
    return None


def _period(tones: NDArray[np.float32]) -> int | None:
    """The fewest checks along the rows that give them back, with hard edges or smooth ones."""
    some, size = tones[:: -(-len(tones) // 128)].astype(float), tones.shape[1]
    likely, at = set[int](), np.arange(size)
    for order in (1, 2) if size >= _FEWEST * _PITCH else ():
        waves = abs(np.fft.rfft((np.diff(some, order) ** 2).sum(axis=0), size))
        likely.update(np.argsort(waves[_FEWEST : size // _PITCH + 1])[-6:] + _FEWEST)
    errors = {}
    for count in map(int, sorted(likely)):
        checks, places = some[:, _middles(size, count)], (at + 0.5) * count / size
        smooth = np.array([np.interp(places - 0.5, np.arange(count), line) for line in checks])
        errors[count] = min(np.var(x - some) for x in (checks[:, places.astype(int)], smooth))
    fitting = {count: x for count, x in errors.items() if x < _UNEXPLAINED * some.var()}
    # Any multiple of the true number fits about as well as it does.
    best = min(fitting, key=fitting.__getitem__, default=None)
    return best and next(count for count in fitting if best % count == 0)


def _blurred(tones: NDArray[np.float32], scale: int | None) -> Grid | None:
    """The checks, if their middles fall into a few tones."""
    rows, cols = (x.shape[1] // scale if scale else _period(x) for x in (tones.T, tones))
    if not (rows and cols):
        return None
    down, across = _middles(len(tones), rows), _middles(tones.shape[1], cols)
    reach = min(len(tones) // rows // 5, tones.shape[1] // cols // 5, 2)
    near = range(-reach, reach + 1)
    return _in_few_tones(
        np.mean([tones[np.ix_(down + y, across + x)] for y in near for x in near], 0)
    )


def _in_few_tones(tones: NDArray[np.floating]) -> Grid | None:
    """The states, if the tones lie in narrow bunches with wide gaps between them."""
    ordered = np.unique(tones)
    gaps = np.diff(ordered)
    breaks = np.flatnonzero(gaps > 0.4 * gaps.max(initial=0))
    if not 0 < len(breaks) < _MOST_GREYS:
        return None
    widths = ordered[[*breaks, -1]] - ordered[[0, *(breaks + 1)]]
    if widths.max() > 2 * gaps[breaks].min():
        return None
    return ordered[breaks].searchsorted(tones).astype(np.uint8)
