"""The runs of a run-length encoded pattern, character by character."""

from itertools import groupby

from .._shared.arrays import Grid
from .._shared.records import Extent

MAX_LINE_LENGTH = 70


def decode_rle(runs: bytes, capitals: bool, most: int, out: Grid) -> Extent:
    """Mark the live cells in `out`, which is all dead, and find the size that holds every run.

    If that is larger than `out`, the marks mean nothing. Reading stops at the first fault.
    """
    dead, live = ("B", "O") if capitals else ("b.", "oA")
    (rows, cols), row, col = out.shape, 0, 0
    count, start = None, 0
    for at, symbol in enumerate(runs.decode("latin-1")):
        start = at if count is None else start
        if symbol in "0123456789":
            count = min(10 * (count or 0) + int(symbol), most + 1)
        elif symbol not in f"{dead}{live}$ \t\n":
            return Extent(rows=rows, cols=cols, fault=("character", at))
        elif symbol not in " \t\n":
            length, count = 1 if count is None else count, None
            if not 0 < length <= most:
                return Extent(rows=rows, cols=cols, fault=("count", start))
            if symbol == "$":
                row, col = row + length, 0
                continue
            out[row : row + 1, col : col + length] = symbol in live
            col += length
            rows, cols = max(rows, row + 1), max(cols, col)
            if rows * cols > most:
                return Extent(rows=rows, cols=cols, fault=("size", start))
    return Extent(rows=rows, cols=cols, fault=None if count is None else ("unfinished", start))


def encode_rle(grid: Grid) -> bytes:
    """The runs of a grid, without dead ends of rows, in lines of at most 70 characters."""
    runs, last = [], 0
    for row, cells in enumerate(grid.tolist()):
        if tags := "".join("bo"[cell] for cell in cells).rstrip("b"):
            runs += [(row - last, "$"), *((len(list(run)), tag) for tag, run in groupby(tags))]
            last = row
    lines = [""]
    for length, tag in [*runs, (1, "!")]:
        text = f"{length}{tag}" if length > 1 else tag * length
        if len(lines[-1] + text) > MAX_LINE_LENGTH:
            lines.append("")
        lines[-1] += text
    return "\n".join(lines).encode()
