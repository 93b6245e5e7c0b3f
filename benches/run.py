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

import jobs
import patternloom as pl
import sizes
import small_calls
import studio
import sweep
from harness import ms, seconds, table, under
from rows import ROWS

BACKENDS = pl.backends()[1:]
#: The peer and we take turns this often, since a shared machine's speed changes by the second.
ROUNDS = 11
ALL = {row.name: row for row in jobs.ROWS} | ROWS
HEADER = [
    "Row",
    "Work",
    "Peer",
    "Peer ms",
    "Our ms",
    "Ratio",
    "Over rounds",
    "Reach / aim",
    "Meets",
]
#: The ways in which a kernel's row is timed. The last backend is the default.
VARIANTS = {"ours": {}, "one thread": {"threads": 1}} | {b: {"backend": b} for b in BACKENDS[:-1]}


def memory_limit(source, result):
    """The time to fill, copy or read as many bytes as the job must, on one thread."""
    if not isinstance(result, np.ndarray):
        return None if source is None else seconds(source.max)[0]
    fill = partial(np.full, result.shape, 1, result.dtype)
    return seconds(fill if source is None else source.copy)[0]


def measured(row, variants):
    """The median times of a row, and its ratio in each round."""
    job = row.job(row.size)
    ours = job.ours()
    if job.peer and not job.same(ours, job.peer()):
        sys.exit(f"{row.name}: the peer did not do the same job")
    calls = {name: partial(under, job.ours, **settings) for name, settings in variants.items()}
    rounds = []
    for _ in range(ROUNDS):
        rounds.append({"peer": seconds(job.peer, budget=0.2, least=1)[0]} if job.peer else {})
        if job.overhead:
            rounds[-1]["peer"] -= seconds(job.overhead, budget=0.2, least=1)[0]
        time.sleep(0.3)  # Numba's idle threads spin for a moment.
        rounds[-1] |= {name: seconds(call, budget=0.15, least=1)[0] for name, call in calls.items()}
    found = {name: statistics.median(each[name] for each in rounds) for name in rounds[0]}
    ratios = [each["peer"] / each["ours"] for each in rounds if job.peer]
    return found | {"ratios": ratios, "limit": memory_limit(job.source, ours)}


def times(ratio):
    return f"{ratio:.1f}×" if ratio < 20 else f"{ratio:,.0f}×"


def ratio_line(row, found):
    if row.peer is None:
        return [row.name, row.work, "None", "", ms(found["ours"]), "", "", "", ""]
    ratio, spread = found["peer"] / found["ours"], found["ratios"]
    goals = " / ".join(f"{goal:g}×" for goal in (row.reach, row.aim) if goal)
    verdict = "aim" if ratio >= (row.aim or np.inf) else "reach" if row.reach else ""
    verdict = "**missed**" if ratio < (row.reach or 0) else verdict
    figures = [ms(found["peer"]), ms(found["ours"]), times(ratio)]
    extremes = f"{times(min(spread))} to {times(max(spread))}"
    return [row.name, row.work, row.peer, *figures, extremes, goals, verdict]


def backend_line(name, found):
    limit = times(found["ours"] / found["limit"]) if found["limit"] else ""
    return [name, *(ms(found[key]) for key in (*BACKENDS[:-1], "ours", "one thread")), limit]


def chart(rows, found, path):
    from matplotlib.figure import Figure

    ax = Figure(figsize=(7, 5.2), layout="constrained").add_subplot()
    rows = [row for row in rows if row.peer]
    names = [row.name for row in rows]
    ratios = [found[name]["peer"] / found[name]["ours"] for name in names]
    ax.barh(names, ratios, color="#7d9cc0")
    for row, ratio in zip(rows, ratios, strict=True):
        ax.text(1.05 * max(ratio, row.reach or 0), row.name, times(ratio), size=8, va="center")
    ax.plot([row.reach for row in rows], names, "|", color="black", ms=12, label="reach")
    ax.set(xscale="log", xlim=(0.25, 4 * max(ratios)), xlabel="times as fast as the peer")
    ax.axvline(1, color="grey", linewidth=0.8)
    ax.invert_yaxis()
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False)
    ax.figure.savefig(path, dpi=100)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ALL)} (default: all)")
    parser.add_argument(
        "--quick", action="store_true", help="leave out the other sizes and backends"
    )
    parser.add_argument("--chart", type=Path, help="also draw the ratios in this file")
    options = parser.parse_args()
    if unknown := set(options.rows) - ALL.keys():
        parser.error(f"no such row: {', '.join(unknown)}")
    rows = [ALL[name] for name in options.rows or ALL]
    if not shutil.which("bgolly"):
        print("Rows whose peer is bgolly are left out. It comes with Golly.")
        rows = [row for row in rows if "bgolly" not in (row.peer or "")]
    kernels = [row for row in rows if row.name in ROWS]

    print(f"{platform.machine()}, Python {platform.python_version()}, NumPy {np.__version__}")
    found = {}

    def line(row):
        is_varied = row in kernels and not options.quick
        found[row.name] = measured(row, VARIANTS if is_varied else {"ours": {}})
        return ratio_line(row, found[row.name])

    table(HEADER, (line(row) for row in rows if row not in kernels))
    table(HEADER, map(line, kernels))
    if options.chart:
        chart(rows, found, options.chart)
    if options.quick:
        return
    table(
        ["Row", *(f"{name} ms" for name in BACKENDS), "One thread ms", "Over the memory limit"],
        (backend_line(row.name, found[row.name]) for row in kernels),
    )
    if not options.rows:
        small_calls.report()
        studio.report()
        sweep.report()
    if sys.platform == "linux":
        sizes.report(kernels)
        if not options.rows:
            sizes.report_start_and_dask()


if __name__ == "__main__":
    main()
