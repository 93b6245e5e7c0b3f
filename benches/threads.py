"""Where threads begin to pay: the time of one thread over that of all, by size of job.

A kernel takes a second thread at about 0.5 ms of work (NANOS_PER_THREAD in runtime/mod.rs). Below
that the ratio is 1 by construction; if it dips under 1 just above, the constant is too small.
"""

from functools import partial

from harness import seconds, table, under
from rows import ROWS

SIDES = (512, 724, 1024, 1448, 2048, 2896, 4096)


def gain(row, side):
    call = row.job(side).ours
    one, many = seconds(partial(under, call, threads=1), call, budget=0.15)
    return f"{one / many:.2f}"


if __name__ == "__main__":
    grids = [row for row in ROWS.values() if row.axes == 2]
    table(
        ["Row", *(f"{side}²" for side in SIDES)],
        ([row.name, *(gain(row, side) for side in SIDES)] for row in grids),
    )
