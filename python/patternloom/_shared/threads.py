"""A thread pool for Python tasks that spend their time in kernels and in writing files."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from . import settings

_T = TypeVar("_T")
_R = TypeVar("_R")


def thread_map(work: Callable[[_T], _R], tasks: Sequence[_T]) -> list[_R]:
    """Map a function over some tasks, in order, on as many threads as `using` allows.

    After a failure or Ctrl-C no task is begun, and those in hand stop at their next report of
    progress. No thread outlives the call.
    """
    backend, threads, progress = settings.current()
    workers, stopping = min(threads, len(tasks)), threading.Event()

    def check(_: float) -> None:
        if stopping.is_set():
            raise _StoppedError

    def run(task: _T) -> Any:
        try:
            check(0)
            with settings.using(backend=backend, threads=threads // workers, progress=check):
                return work(task)
        except _StoppedError:
            return None
        except BaseException:
            stopping.set()
            raise

    results = list[_R]()
    with ThreadPoolExecutor(workers) as pool:
        try:
            for result in pool.map(run, tasks):
                results.append(result)
                if progress:
                    progress(len(results) / len(tasks))
        finally:
            stopping.set()
    return results


class _StoppedError(Exception):
    """Raised in a task to cancel it, because another task has failed."""
