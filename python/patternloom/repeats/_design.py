"""Designing backwards: the row and shift that make a wanted picture."""

import math
from itertools import combinations, count

import numpy as np
from numpy.typing import NDArray

from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadValueError, quote
from ._lattice import from_basis
from ._notation import MAX_WIDTH

#: The side of a square as large as the corner of a picture in which its translations are sought.
_WINDOW = 1024
#: How many of a picture's translations are tried in pairs.
_MAX_TRANSLATIONS = 12


def _positions(shape: tuple[int, ...], width: int, shift: int) -> NDArray[np.int64]:
    """The position in the row that each cell shows."""
    arrays.check_size("grid", shape[0] * shape[1], 18)
    return (np.arange(shape[1]) - np.arange(shape[0])[:, None] % width * shift) % width


def from_motif(motif: Grid, drop: int, name: str = "motif") -> tuple[Grid, int]:
    """The row and shift for columns of a motif, each `drop` lines lower than the last."""
    (height, across), drop = motif.shape, scalars.integer("drop", drop, -MAX_WIDTH, MAX_WIDTH)
    arrays.check_size(name, motif.size, most=MAX_WIDTH)
    if math.gcd(drop, height) != 1:
        near = min((d for d in range(drop - 64, drop + 65) if math.gcd(d, height) == 1),
                   key=lambda d: (abs(d - drop), -d))  # fmt: skip
        padding = ""
        if drop and name == "motif":
            more = next(n for n in count(1) if math.gcd(drop, height + n) == 1)
            padding = f"pad it with {more} blank row{'s' * (more > 1)} to {height + more}, or "
        problem = f"is {drop}, which shares a factor with the motif's height {height}"
        raise BadValueError("drop", f"{problem}; {padding}use ", Argument("drop", near))
    shift = pow(drop, -1, height) * across
    row = np.empty(motif.size, np.uint8)
    row[_positions(motif.shape, motif.size, shift)] = motif
    return row, shift


def from_vectors(first: tuple[int, int], second: tuple[int, int], unit: Grid) -> tuple[Grid, int]:
    """The row and shift for a unit stamped on every point of the lattice of two vectors."""
    first, second = scalars.position("first", first), scalars.position("second", second)
    if (found := from_basis(first, second)) is None:
        is_parallel = first[0] * second[1] == first[1] * second[0]
        why = "are parallel" if is_parallel else "go down by numbers that share a factor"
        problem = f"are {quote(first)} and {quote(second)}, which {why}, so no shift fits"
        raise BadValueError("the vectors `first` and `second`", f"{problem}; move one by a line")
    width, shift = found
    arrays.check_size("the lattice of `first` and `second`", width, most=MAX_WIDTH)
    row, at, drawn = np.zeros(width, np.uint8), _positions(unit.shape, width, shift), unit > 0
    row[at[drawn]] = unit[drawn]
    if (clashes := np.argwhere(drawn & (row[at] != unit))).size:
        cell = tuple(clashes[0].tolist())
        raise BadValueError("unit", f"has a cell at {cell} that a copy covers in another colour")
    return row, shift


def recover(cells: Grid) -> tuple[Grid, int] | None:
    """The narrowest row, and its shift, that the picture shows twice over or as one line."""
    rows, cols = cells.shape
    # A picture of just one panel shows its edges only as translations with no overlap.
    corner = cells[: _WINDOW**2 // min(cols, _WINDOW), : _WINDOW**2 // min(rows, _WINDOW)]
    vectors = [*_translations(corner), (cols, 0), (0, rows)]
    lattices = {found for pair in combinations(vectors, 2) if (found := from_basis(*pair))}
    for width, shift in sorted(lattices):
        if width <= min(max(cells.size // 2, cols), MAX_WIDTH):
            at, row = _positions(cells.shape, width, shift), np.full(width, -1, np.int16)
            row[at] = cells
            if row.min() >= 0 and np.array_equal(row[at], cells):
                return row.astype(np.uint8), shift
    return None


def _translations(cells: Grid) -> list[tuple[int, int]]:
    """The translations that match a picture to itself, by FFT autocorrelation.

    In each direction, only that of most overlap is kept.
    """
    (rows, cols), size = cells.shape, [2 * side for side in cells.shape]
    values = cells.astype(np.float64)
    plain, squares, ones = (np.fft.rfft2(a, size) for a in (values, values**2, values**0))
    # Σ(a - b)² = Σa² + Σb² - 2Σab over the overlap, for every move at once.
    mismatch = np.fft.irfft2(2 * (squares * ones.conj()).real - 2 * abs(plain) ** 2, size)
    down, right = np.nonzero(mismatch[:rows] < 0.5)
    right = (right + cols) % (2 * cols) - cols
    overlap = (rows - down) * (cols - abs(right))
    found: dict[tuple[int, int], tuple[int, int]] = {}
    for at in np.argsort(-overlap, kind="stable"):
        x, y = int(right[at]), int(down[at])
        if len(found) == _MAX_TRANSLATIONS or overlap[at] == 0:
            break
        if (y, x) > (0, 0):
            found.setdefault((x // math.gcd(x, y), y // math.gcd(x, y)), (x, y))
    return list(found.values())
