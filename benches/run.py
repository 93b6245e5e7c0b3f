"""Time each row beside its peer, and print the results as Markdown tables."""

import argparse
import platform
import shutil
import statistics
import sys
import time
from functools import partial
from pathlib import Path

import numpy as np

import patternloom as pl
import sizes
from harness import ms, seconds, table, under
from rows import ROWS

BACKENDS = pl.backends()[1:]
#: The peer and we take turns this often, since a shared machine's speed changes by the second.
ROUNDS = 5


def memory_limit(source, result):
    """The time to fill, copy or read as many bytes as the job must, on one thread."""
    if not isinstance(result, np.ndarray):
        return None if source is None else seconds(source.max)[0]
    fill = partial(np.full, result.shape, 1, result.dtype)
    return seconds(fill if source is None else source.copy)[0]


def against_peer(row):
    job = row.job(row.size)
    ours, start = job.ours(), time.perf_counter()
    theirs = job.peer()
    first = time.perf_counter() - start
    if not job.same(ours, theirs):
        sys.exit(f"{row.name}: the peer did not do the same job")
    variants = {"one thread": partial(under, job.ours, threads=1)}
    variants |= {backend: partial(under, job.ours, backend=backend) for backend in BACKENDS}
    rounds = []
    for _ in range(ROUNDS):
        peer = first if first > 20 else seconds(job.peer, budget=0.2, least=1)[0]
        peer -= seconds(job.overhead, budget=0.1)[0] if job.overhead else 0
        time.sleep(0.3)  # Numba's idle threads spin for a moment.
        times = {name: seconds(call, budget=0.15)[0] for name, call in variants.items()}
        rounds.append(times | {"peer": peer, "ours": times[BACKENDS[-1]]})
    found = {name: statistics.median(each[name] for each in rounds) for name in rounds[0]}
    ratios = [each["peer"] / each["ours"] for each in rounds]
    return found | {"ratios": ratios, "limit": memory_limit(job.source, ours)}


def times(ratio):
    return f"{ratio:.1f}×" if ratio < 20 else f"{ratio:,.0f}×"


def ratio_line(row, found):
    ratio, spread = found["peer"] / found["ours"], found["ratios"]
    goals = f"{row.reach:g}×" + (f" / {row.aim:g}×" if row.aim else "")
    verdict = (
        "**missed**" if ratio < row.reach else "aim" if ratio >= (row.aim or np.inf) else "reach"
    )
    measured = [ms(found["peer"]), ms(found["ours"]), times(ratio)]
    extremes = f"{times(min(spread))} to {times(max(spread))}"
    return [row.name, row.work, row.peer, *measured, extremes, goals, verdict]


def backend_line(name, found):
    limit = times(found["ours"] / found["limit"]) if found["limit"] else ""
    return [name, *(ms(found[key]) for key in (*BACKENDS, "one thread")), limit]


def chart(rows, found, path):
    from matplotlib.figure import Figure

    ax = Figure(figsize=(7, 4.2), layout="constrained").add_subplot()
    names = [row.name for row in rows]
    ratios = [found[name]["peer"] / found[name]["ours"] for name in names]
    ax.bar_label(ax.barh(names, ratios, color="#7d9cc0"), map(times, ratios), padding=3, size=8)
    ax.plot([row.reach for row in rows], names, "|", color="black", ms=12, label="reach")
    ax.set(xscale="log", xlim=(1, 4 * max(ratios)), xlabel="times as fast as the peer")
    ax.invert_yaxis()
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False)
    ax.figure.savefig(path, dpi=100)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="leave out the other sizes")
    parser.add_argument("--chart", type=Path, help="also draw the ratios in this file")
    options = parser.parse_args()
    if unknown := set(options.rows) - ROWS.keys():
        parser.error(f"no such row: {', '.join(unknown)}")
    rows = [ROWS[name] for name in options.rows or ROWS]
    if ROWS["life"] in rows and not shutil.which("bgolly"):
        print("The life row is left out: its peer, bgolly, comes with Golly.")
        rows.remove(ROWS["life"])

    print(f"{platform.machine()}, Python {platform.python_version()}, NumPy {np.__version__}")
    found = {}
    table(
        [
            "Row",
            "Work",
            "Peer",
            "Peer ms",
            "Our ms",
            "Ratio",
            "Over rounds",
            "Reach / aim",
            "Meets",
        ],
        (ratio_line(row, found.setdefault(row.name, against_peer(row))) for row in rows),
    )
    table(
        ["Row", *(f"{name} ms" for name in BACKENDS), "One thread ms", "Over the memory limit"],
        (backend_line(*item) for item in found.items()),
    )
    if options.chart:
        chart(rows, found, options.chart)
    if not options.quick and sys.platform == "linux":
        sizes.report(rows)
        if not options.rows:
            sizes.report_start_and_dask()


if __name__ == "__main__":
    main()
