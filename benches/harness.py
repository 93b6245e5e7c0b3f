"""What a benchmark row is, and how it is timed."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

import patternloom as pl

Call = Callable[[], Any]


@dataclass(frozen=True)
class Job:
    """One piece of work, done by us and, if there is one for the same job, by a peer."""

    ours: Call
    peer: Call | None = None
    #: Given our result and the peer's, whether both did the same job.
    same: Callable[[Any, Any], bool] = np.array_equal
    #: The array that goes in, if any.
    source: np.ndarray | None = None
    #: What the peer does that is no part of the job. Its time is taken off the peer's.
    overhead: Call | None = None


@dataclass(frozen=True)
class Row:
    """A job at any size, with the ratios to its peer that are wanted."""

    name: str
    work: str
    peer: str | None
    reach: float | None
    aim: float | None
    #: The side of the grid, or with one axis the number of nodes or rows.
    size: int
    job: Callable[[int], Job]
    axes: int = 2


def seconds(*calls: Call, budget: float = 0.6, least: int = 3) -> list[float]:
    """The median time of each call. They take turns, so that a busy spell falls on all alike."""
    times: list[list[float]] = [[] for _ in calls]
    deadline = time.perf_counter() + budget * len(calls)
    while len(times[0]) < least or time.perf_counter() < deadline:
        for call, spent in zip(calls, times, strict=True):
            start = time.perf_counter()
            call()
            spent.append(time.perf_counter() - start)
        if times[0][0] > 3:
            break
    return [statistics.median(spent) for spent in times]


def noise(side: int, levels: int) -> np.ndarray:
    """A square of uniform states, the same in every run."""
    return np.random.default_rng(0).integers(0, levels, (side, side), np.uint8)


def under(call: Call, **settings: Any) -> Any:
    """The result of a call, made with other settings."""
    with pl.using(**settings):
        return call()


def table(header, lines):
    """Print Markdown, each line as soon as it is measured."""
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header))
    for line in lines:
        print("| " + " | ".join(line) + " |", flush=True)


def ms(time: float) -> str:
    """Seconds as milliseconds, to three figures or more."""
    return f"{1000 * time:.3g}" if time < 0.1 else f"{1000 * time:,.0f}"
