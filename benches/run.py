"""Time each row beside its peer, and print the results as Markdown tables."""

import argparse
import json
import platform
import re
import shutil
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np

import patternloom as pl
from harness import seconds
from rows import ROWS

BACKENDS = pl.backends()[1:]


def under(call, **settings):
    with pl.using(**settings):
        return call()


def memory_limit(source, result):
    """The time to fill or copy as many bytes as the job must, on one thread."""
    if not isinstance(result, np.ndarray) or result.ndim != 2:
        return None if source is None else seconds(source.max)[0]
    return seconds(
        partial(np.full, result.shape, 1, result.dtype) if source is None else source.copy
    )[0]


def against_peer(row):
    job = row.job(row.size)
    ours, start = job.ours(), time.perf_counter()
    theirs = job.peer()
    once = time.perf_counter() - start
    if not job.same(ours, theirs):
        sys.exit(f"{row.name}: the peer did not do the same job")
    peer = once if once > 20 else seconds(job.peer)[0]
    time.sleep(0.3)  # Numba's idle threads spin for a moment.
    variants = [partial(under, job.ours, threads=1)]
    variants += [partial(under, job.ours, backend=backend) for backend in BACKENDS]
    one_thread, *backends = seconds(*variants)
    return {
        "ours": backends[-1],
        "peer": peer - (seconds(job.overhead)[0] if job.overhead else 0),
        "limit": memory_limit(job.source, ours),
        "one thread": one_thread,
        **dict(zip(BACKENDS, backends, strict=True)),
    }


def in_fresh_process(name, size):
    """The time, and the peak memory over the input and output, at one size."""
    done = subprocess.run(
        [sys.executable, __file__, name, "--alone", str(size)], capture_output=True, check=True
    )
    return json.loads(done.stdout)


def alone(row, size):
    def resident(field):
        return 1024 * int(re.search(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[1])

    row.job(64).ours()
    job = row.job(size)
    Path("/proc/self/clear_refs").write_text("5")  # Forget the peak so far.
    before, result = resident("VmRSS"), job.ours()
    held = 0 if job.source is None else job.source.nbytes
    peak, data = resident("VmHWM") - before + held, held + getattr(result, "nbytes", 0)
    del result
    print(json.dumps({"time": seconds(job.ours)[0], "peak": peak, "data": data}))


def scaling(row):
    """Ten times the work, and a hundred times: the second step is wholly out of cache."""
    sizes = [
        row.size * 10**k if row.name in ("growth", "search") else round(row.size * 10 ** (k / 2))
        for k in (1, 2)
    ]
    tenfold, hundredfold = (in_fresh_process(row.name, size) for size in sizes)
    small, baseline = seconds(
        row.job(64).ours, lambda: np.random.default_rng(1).integers(0, 2, (64, 64)), budget=0.1
    )
    return {"tenfold": tenfold, "hundredfold": hundredfold, "small": small, "baseline": baseline}


def table(header, lines):
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for line in lines:
        print("| " + " | ".join(line) + " |", flush=True)


def ms(time):
    return f"{1000 * time:.3g}" if time < 0.1 else f"{1000 * time:.0f}"


def ratio_line(row, found):
    ratio = found["peer"] / found["ours"]
    verdict = "aim" if ratio >= row.aim else "reach" if ratio >= row.reach else "**missed**"
    return [
        *(row.name, row.work, row.peer, ms(found["peer"]), ms(found["ours"])),
        *(
            f"{ratio:.1f}×" if ratio < 20 else f"{ratio:.0f}×",
            f"{row.reach:g}× / {row.aim:g}×",
            verdict,
        ),
    ]


def backend_line(name, found):
    limit = f"{found['ours'] / found['limit']:.1f}×" if found["limit"] else ""
    return [name, *(ms(found[key]) for key in (*BACKENDS, "one thread")), limit]


def scaling_line(name, found):
    tenfold, hundredfold = found["tenfold"], found["hundredfold"]
    memory = f"{tenfold['peak'] / 1e6:.0f}, {hundredfold['peak'] / 1e6:.0f}"
    share = f"{tenfold['peak'] / tenfold['data']:.2f}×" if tenfold["data"] else ""
    return [
        *(
            name,
            ms(tenfold["time"]),
            ms(hundredfold["time"]),
            f"{hundredfold['time'] / tenfold['time']:.1f}×",
        ),
        *(
            memory,
            share,
            f"{1e6 * found['small']:.0f}",
            f"{found['small'] / found['baseline']:.1f}×",
        ),
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="leave out the other sizes")
    parser.add_argument("--json", type=Path, help="also write the measurements here")
    parser.add_argument("--alone", type=int, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if unknown := set(options.rows) - ROWS.keys():
        parser.error(f"no such row: {', '.join(unknown)}")
    rows = [ROWS[name] for name in options.rows or ROWS]
    if options.alone:
        return alone(rows[0], options.alone)
    if ROWS["life"] in rows and not shutil.which("bgolly"):
        print("The life row is left out: its peer, bgolly, comes with Golly.")
        rows.remove(ROWS["life"])

    print(f"{platform.machine()}, Python {platform.python_version()}, NumPy {np.__version__}")
    found = {}
    table(
        ["Row", "Work", "Peer", "Peer ms", "Our ms", "Ratio", "Reach / aim", "Meets"],
        (ratio_line(row, found.setdefault(row.name, against_peer(row))) for row in rows),
    )
    table(
        ["Row", *(f"{name} ms" for name in BACKENDS), "One thread ms", "Over the memory limit"],
        (backend_line(*item) for item in found.items()),
    )
    if not options.quick and sys.platform == "linux":
        table(
            [
                "Row",
                "10× ms",
                "100× ms",
                "Step",
                "Peak MB",
                "Peak / data",
                "Small call µs",
                "Over NumPy's",
            ],
            (scaling_line(row.name, scaling(row)) for row in rows),
        )
    if options.json:
        ratios = {
            row.name: [found[row.name]["peer"] / found[row.name]["ours"], row.reach, row.aim]
            for row in rows
        }
        options.json.write_text(json.dumps(ratios))
    return None


if __name__ == "__main__":
    main()
