"""The frames of a turning spiral, sample by sample."""

import math

from .._shared.arrays import Grid
from .._shared.records import SpiralRecord


def spiral(record: SpiralRecord, turns: list[float], out: Grid) -> None:
    """Fill each row of `out` with one frame. A pixel is the mean of four samples."""
    phase, blur, inside = record.phase.tolist(), record.blur.tolist(), record.inside.tolist()

    def ink_up_to(at: float) -> float:
        return math.floor(at) * record.duty + min(at - math.floor(at), record.duty)

    def grey(r: int, c: int, turn: float) -> float:
        now, half = phase[r][c] + turn, blur[r][c] / 2
        black = (ink_up_to(now + half) - ink_up_to(now - half)) / blur[r][c]
        return float(255 * (1 - black) * inside[r][c] + record.background * (1 - inside[r][c]))

    def pixel(r: int, c: int, turn: float) -> int:
        upper, lower = (grey(row, c, turn) + grey(row, c + 1, turn) for row in (r, r + 1))
        return round((upper + lower) / 4)

    rows, cols = range(0, len(phase), 2), range(0, len(phase[0]), 2)
    out[:] = [[pixel(r, c, turn) for r in rows for c in cols] for turn in turns]
