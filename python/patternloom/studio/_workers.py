"""The processes that run jobs. One can be killed at any moment, so any job can be cancelled."""

import multiprocessing
import os
import pkgutil
import signal
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable
from contextlib import chdir, suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from typing import Any

import click

import patternloom as pl

from .._shared.errors import ExplainedError
from ._designs import RefusalError
from ._jobs import Result

#: The seconds that one job may take, the bytes of memory, and how many jobs run at once.
MAX_SECONDS, MAX_MEMORY, _MAX_JOBS = 120.0, 4 << 30, 3
_TOO_LARGE = "give a smaller size, or run the command in a terminal."


@dataclass
class Job:
    """A call to make in a worker, and how it is going."""

    call: Callable[[], Result]
    share: float | None = None
    cancelled: threading.Event = field(default_factory=threading.Event)


class Workers:
    """Runs jobs, from any thread."""

    def __init__(self, max_seconds: float = MAX_SECONDS) -> None:
        self._context: Any = multiprocessing.get_context("spawn")
        if sys.platform != "win32":
            # A worker is forked from a process that has imported everything, so it starts at once.
            self._context = multiprocessing.get_context("forkserver")
            # Unless told, glibc gives large arrays back, and each job then pays for fresh pages.
            for setting in ("MALLOC_MMAP_THRESHOLD_", "MALLOC_TRIM_THRESHOLD_"):
                os.environ.setdefault(setting, str(32 << 20))
            own = (each.name for each in pkgutil.walk_packages(pl.__path__, "patternloom."))
            wanted = [name for name in own if name.split(".")[1] not in ("lazy", "reference")]
            self._context.set_forkserver_preload([*wanted, "PIL.PngImagePlugin", "PIL.ImageDraw"])
        self._idle, self._slots = [self._spawn()], threading.Semaphore(_MAX_JOBS)
        self._max_seconds, self._is_closed = max_seconds, False

    def _spawn(self) -> tuple[Any, Connection]:
        ours, theirs = self._context.Pipe()
        process = self._context.Process(target=_worker_main, args=(theirs,), daemon=True)
        process.start()
        theirs.close()
        return process, ours

    def run(self, job: Job) -> Result:
        """The result of a job, or the reason that it has none."""
        with self._slots, tempfile.TemporaryDirectory(prefix="patternloom-") as folder:
            if job.cancelled.is_set():
                return RefusalError("It was cancelled.").answer, b""
            process, pipe = worker = self._take_worker()
            try:
                pipe.send((job.call, folder))
                result = self._wait_for(job, pipe)
            except (EOFError, OSError):
                result = RefusalError(f"The job ran out of memory; {_TOO_LARGE}")
            if isinstance(result, RefusalError):
                _stop(process, pipe)
                return result.answer, b""
            self._idle.append(worker)
            return result

    def _take_worker(self) -> tuple[Any, Connection]:
        """An idle worker that still answers, or else a new one."""
        while True:
            try:
                process, pipe = self._idle.pop()
            except IndexError:
                return self._spawn()
            try:
                pipe.send(None)
                pipe.recv()
            except (EOFError, OSError):
                _stop(process, pipe)
            else:
                return process, pipe

    def _wait_for(self, job: Job, pipe: Connection) -> Result | RefusalError:
        deadline = time.monotonic() + self._max_seconds
        while not (job.cancelled.is_set() or self._is_closed):
            if time.monotonic() > deadline:
                return RefusalError(f"The job took over {self._max_seconds:g} s; {_TOO_LARGE}")
            if pipe.poll(0.02):
                message: Result | float = pipe.recv()
                if isinstance(message, tuple):
                    return message
                job.share = message
        return RefusalError("It was cancelled.")

    def close(self) -> None:
        """Stop every worker."""
        self._is_closed = True
        while self._idle:
            _stop(*self._idle.pop())


def _stop(process: Any, pipe: Connection) -> None:
    process.kill()
    process.join()
    pipe.close()


def _worker_main(pipe: Connection) -> None:
    """Run jobs from a pipe until the server closes it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":  # Others do not enforce it.
        import resource

        with suppress(ValueError):  # A lower limit is in force.
            resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
    os.chdir(tempfile.gettempdir())  # The folder that it began in may be removed meanwhile.
    lock = threading.Lock()

    def send(message: Result | float) -> None:
        with lock:
            pipe.send(message)

    with suppress(EOFError, OSError):
        while True:
            if (request := pipe.recv()) is None:  # The server asks whether it is alive.
                pipe.send(None)
                continue
            call, folder = request
            with chdir(folder), pl.using(progress=send):
                result = _catch_errors(call)
            send(result)


def _catch_errors(call: Callable[[], Result]) -> Result:
    try:
        return call()
    except RefusalError as error:
        return error.answer, b""
    except (click.ClickException, ExplainedError) as error:
        return RefusalError(str(error)).answer, b""
    except Exception as error:
        traceback.print_exc()
        return RefusalError(f"This is a fault in patternloom: {error!r}").answer, b""
