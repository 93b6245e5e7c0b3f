"""Time and memory at other sizes. Each large job has a process of its own. It needs Linux."""

import json
import re
import subprocess
import sys
import tempfile
import time
from functools import partial
from operator import itemgetter
from pathlib import Path

import numpy as np

import patternloom as pl
from harness import ms, seconds, table

#: The bytes of a large third-level cache.
CACHE = 1 << 25
#: The two sizes take turns and the best of each counts, so that no busy spell passes for growth.
TURNS = 2


def resident(field):
    return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def alone(name, size):
    """The time, the peak memory, and the bytes of input and output."""
    from rows import ROWS

    ROWS[name].job(64).ours()
    job = ROWS[name].job(int(size))
    Path("/proc/self/clear_refs").write_text("5")  # Forget the peak so far.
    before, result = resident("VmRSS"), job.ours()
    held = 0 if job.source is None else job.source.nbytes
    peak, data = resident("VmHWM") - before + held, held + getattr(result, "nbytes", 0)
    del result
    # The first run is not timed, since a virtual machine is slow to find memory for the first time.
    return {"time": seconds(job.ours, budget=0.5, least=1)[0], "peak": peak, "data": data}


def dask_set(count):
    """The time to write a set of textures from two worker processes, and their peak memory."""
    from distributed import Client, LocalCluster

    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        tempfile.TemporaryDirectory() as folder,
        LocalCluster(n_workers=2, **settings) as cluster,
        Client(cluster) as client,
        pl.using(threads=1),
    ):
        textures, start = (
            pl.lazy.glider(64, "wye", count=int(count), chunks=2000, rng=1),
            time.time(),
        )
        textures.to_zarr(f"{folder}/set.zarr")
        return {"time": time.time() - start, "peak": max(client.run(resident, "VmHWM").values())}


def in_fresh_process(*words):
    command = [sys.executable, __file__, *map(str, words)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def line(row):
    """Ten and a hundred times the work, or ten times both if the first grid fits in a cache."""

    def at(power):
        return in_fresh_process("alone", row.name, round(row.size * 10 ** (power / row.axes)))

    power = 2 if row.axes == 2 and at(1)["data"] < CACHE else 1
    turns = [(at(power), at(power + 1)) for _ in range(TURNS)]
    less, more = (min(runs, key=itemgetter("time")) for runs in zip(*turns, strict=True))
    growth = [f"{10**power:,}×; {10 * 10**power:,}×", f"{ms(less['time'])}; {ms(more['time'])}"]
    growth.append(f"{more['time'] / less['time']:.1f}×")
    memory = f"{less['peak'] / 1e6:,.0f}; {more['peak'] / 1e6:,.0f}"
    share = f"{less['peak'] / less['data']:.2f}×" if less["data"] else ""
    return [row.name, *growth, memory, share]


def report(rows):
    table(["Row", "Work", "ms", "Step", "Peak MB", "Peak / data"], map(line, rows))


def report_start_and_dask():
    def python(*words):
        return partial(subprocess.run, [sys.executable, *words], check=True, capture_output=True)

    timed = "import numpy, time; t = time.time(); import patternloom; print(time.time() - t)"
    added = np.median([float(python("-c", timed)().stdout) for _ in range(9)])
    table(
        ["Start", "ms"],
        [
            ["`import patternloom`, after NumPy", ms(added)],
            ["`patternloom --help`", ms(seconds(python("-m", "patternloom", "--help"))[0])],
        ],
    )
    sets = ((count, in_fresh_process("dask_set", count)) for count in (10**5, 10**6))
    table(
        ["Textures of 64×64", "Their MB", "Seconds to write", "A worker's peak MB"],
        (
            [f"{n:,}", f"{n * 4096 / 1e6:,.0f}", f"{s['time']:.1f}", f"{s['peak'] / 1e6:.0f}"]
            for n, s in sets
        ),
    )


if __name__ == "__main__":
    print(json.dumps({"alone": alone, "dask_set": dask_set}[sys.argv[1]](*sys.argv[2:])))
