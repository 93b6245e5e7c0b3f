"""Looking up and enlarging, cell by cell."""

from .._shared.arrays import Grid, Picture


def paint(cells: Picture, table: Grid, scale: int, out: Grid) -> None:
    """Give each cell a square of side `scale`, of the row of bytes that it names in `table`."""
    values = table.tolist()
    out[:] = [
        [byte for cell in row for byte in values[min(cell, len(values) - 1)] * scale]
        for row in cells.tolist()
        for _ in range(scale)
    ]
