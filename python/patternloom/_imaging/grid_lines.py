"""Finding the cells of a chart from its grid lines."""

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats, Grid
from . import resample

#: The levels by which a grid line differs from what is on both sides of it.
_CONTRAST = 12
#: The fewest pixels from line to line, and the fewest cells, of a chart that nobody has declared.
_MIN_PITCH, _MIN_CELLS = 7, 5


def _ridges(picture: Grid, reach: int) -> tuple[Floats, Floats]:
    """The share of each column that is a ridge under ``2 * reach`` thick, and that is any edge."""
    tones = picture[:: -(-len(picture) // 256)].sum(axis=2, dtype=np.int16)
    # Beyond an edge is its mirror image, so that a line along the edge is one too.
    padded = np.pad(tones, ((0, 0), (reach, reach)), "reflect")
    left, right = tones - padded[:, : -2 * reach], tones - padded[:, 2 * reach :]
    is_line = (np.minimum(left, right) > 3 * _CONTRAST) | (np.maximum(left, right) < -3 * _CONTRAST)
    return is_line.mean(axis=0), (np.minimum(abs(left), abs(right)) > 3 * _CONTRAST).mean(axis=0)


def _find_lines(picture: Grid, reach: int) -> Floats | None:
    """The x of evenly spaced vertical lines. Some may be hidden in cells of their colour."""
    shares, edges = _ridges(picture, reach)
    # The lower bar lets in lines that are mostly hidden, but also symbols and numbers.
    found = (_fit_even_spacing(shares > max(0.04, bar * shares.max())) for bar in (0.5, 0.1))
    lines = max((each for each in found if each is not None), key=len, default=None)
    if lines is None or shares.max() < 0.3:
        return None
    pitch, width, places = float(np.diff(lines).mean()), picture.shape[1], lines.tolist()
    for end, step in ((0, -pitch), (-1, pitch)):
        # A line between a lighter and a darker cell is only an edge. And a chart may be cropped
        # just inside its frame.
        while -(slack := max(2, 0.15 * pitch)) <= (at := places[end] + step) <= width + slack:
            near = edges[max(round(at) - 2, 0) : round(at) + 2]
            if slack < at < width - slack and near.max() < 0.6 * shares.max():
                break
            places.insert(len(places) * -end, min(max(at, 0), width))
    return np.array(places)


def _fit_even_spacing(is_line: NDArray[np.bool_]) -> Floats | None:
    """The middles of the runs of columns that are lines, with missing lines interpolated."""
    starts, stops = np.flatnonzero(np.diff(is_line, prepend=False, append=False)).reshape(-1, 2).T
    seen = (starts + stops) / 2
    if len(seen) < 3:
        return None
    usual = np.median(gaps := np.diff(seen))
    pitch = gaps[abs(gaps - usual) <= 1.5].mean() if (abs(gaps - usual) <= 1.5).any() else usual
    # Numbers in a margin make false lines, so only the longest evenly spaced stretch counts.
    steps = np.rint(gaps / pitch)
    is_even = (steps > 0) & (abs(gaps - steps * pitch) <= max(1.5, 0.12 * pitch))
    runs = np.flatnonzero(np.diff(is_even, prepend=False, append=False)).reshape(-1, 2)
    if not len(runs):
        return None
    first, last = runs[np.diff(runs).argmax()]
    counted = np.cumsum([0, *steps[first:last]])
    if len(counted) < max(3, 0.7 * len(seen), 0.5 * counted[-1]):
        return None
    lines: Floats = np.interp(np.arange(counted[-1] + 1), counted, seen[first : last + 1])
    return lines if pitch >= 4 else None


def read_chart(picture: Grid, *, is_declared: bool) -> Grid | None:
    """The mean colour in each cell of a chart with grid lines; None if the picture has no chart."""
    found = _sample_cells(picture, is_declared)
    if found is None and (box := _largest_block(picture)) is not None:
        return _sample_cells(picture[box], is_declared)
    return found


def _largest_block(picture: Grid) -> tuple[slice, slice] | None:
    """On a page, the largest block of print that no blank row or column divides."""
    paper = np.median(resample.border(picture), axis=0)
    if (abs(resample.border(picture) - paper).max(axis=1) < _CONTRAST).mean() < 0.9:
        return None
    is_print = abs(picture[..., 1].astype(np.int16) - int(paper[1])) > 2 * _CONTRAST
    box = [slice(None), slice(None)]
    for axis in (0, 1, 0):
        is_used = is_print[*box].sum(axis=1 - axis) > 2
        runs = np.flatnonzero(np.diff(is_used, prepend=False, append=False)).reshape(-1, 2)
        if not len(runs):
            return None
        box[axis] = slice(*(runs[np.diff(runs).argmax()] + (box[axis].start or 0)).tolist())
    down, across = (slice(max(each.start - 3, 0), each.stop + 3) for each in box)
    return down, across


def _sample_cells(picture: Grid, is_declared: bool) -> Grid | None:
    for reach in (2, 3, 5, 9):
        if min(picture.shape[:2]) <= 4 * reach:
            break
        across = _find_lines(picture, reach)
        down = None if across is None else _find_lines(picture.swapaxes(0, 1), reach)
        if across is None or down is None:
            continue
        # Each cell is looked at in 6×6 places of its middle half.
        spots = [
            (lines[:-1, None] + np.diff(lines)[:, None] * np.linspace(0.27, 0.73, 6)).astype(int)
            for lines in (down, across)
        ]
        seen = picture[spots[0][:, None, :, None], spots[1][None, :, None, :]]
        colours = seen.mean(axis=(2, 3))
        is_flat = seen.std(axis=(2, 3)).max(axis=2) < 16
        is_large = all(
            len(x) > _MIN_CELLS and np.diff(x).mean() >= _MIN_PITCH for x in (down, across)
        )
        if is_declared or (is_large and is_flat.mean() > 0.97 and _is_a_design(colours)):
            cells: Grid = np.rint(colours).astype(np.uint8)
            return cells
    return None


def _is_a_design(colours: Floats) -> bool:
    """Whether a chart's cells vary more than the panes of a windowpane check or a gingham."""
    changes = (colours[2:] - colours[:-2], colours[:, 2:] - colours[:, :-2])
    return any(abs(change).max() > 40 for change in changes)
