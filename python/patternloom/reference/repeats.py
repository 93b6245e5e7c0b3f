"""Shift repeats, cell by cell."""

from .._arrays import Grid


def render(even: bytes, odd: bytes, shift: int, out: Grid) -> None:
    """Set cell (t, i) to item ``i - t * shift``, cyclically, of the row for even or odd t."""
    rows, cols = out.shape
    out[:] = [
        [(odd if t % 2 else even)[(i - t * shift) % len(even)] for i in range(cols)]
        for t in range(rows)
    ]
