"""Sharing out Python tasks that spend their time in kernels and in writing files."""

import threading
from collections.abc import Callable, Sequence
from typing import TypeVar

from . import _settings

_T = TypeVar("_T")
_R = TypeVar("_R")


def side_by_side(work: Callable[[_T], _R], tasks: Sequence[_T]) -> list[_R]:
    """The result for each task, from as many threads as `using` allows.

    The caller's thread takes its share, so it hears of Ctrl-C and reports progress. After a failure
    no task is begun, and those in hand are finished. No thread outlives the call.
    """
    backend, threads, progress = _settings.current()
    workers = min(threads, len(tasks))
    pending = enumerate(tasks)  # One thread at a time takes from it, under the lock.
    lock, results, failures = threading.Lock(), dict[int, _R](), list[BaseException]()

    def drain(report: Callable[[float], object] | None) -> None:
        try:
            with _settings.using(backend=backend, threads=threads // workers, progress=_ignore):
                while not failures:
                    with lock:
                        numbered = next(pending, None)
                    if numbered is None:
                        return
                    results[numbered[0]] = work(numbered[1])
                    (report or _ignore)(len(results) / len(tasks))
        except BaseException as failure:
            failures.append(failure)

    others = [threading.Thread(target=drain, args=[None]) for _ in range(workers - 1)]
    for thread in others:
        thread.start()
    drain(progress)
    for thread in others:
        thread.join()
    if failures:
        raise failures[0]
    return [results[number] for number in range(len(tasks))]


def _ignore(_: float) -> None:
    """The progress of one task says nothing of the whole."""
