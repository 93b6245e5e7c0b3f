"""Which backend runs the kernels, and on how many threads."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from .. import _core
from . import scalars
from .errors import BadValueError

MAX_THREADS = 1024


class Settings(NamedTuple):
    """How kernels run. Nothing here can change a result."""

    backend: str
    threads: int
    progress: Callable[[float], object] | None


_OVERRIDES: ContextVar[tuple[str | None, int | None, Callable[[float], object] | None]] = (
    ContextVar("patternloom.using", default=(None, None, None))
)
_BACKENDS = ("reference", *_core.backends())


def backends() -> tuple[str, ...]:
    """The backends that this machine can run.

    Returns
    -------
    tuple of str
        Their names, slowest first. ``"reference"`` is pure Python, and the last is the default.

    Examples
    --------
    >>> pl.backends()[:2]
    ('reference', 'portable')
    """
    return _BACKENDS


@contextmanager
def using(
    *,
    backend: str | None = None,
    threads: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> Iterator[None]:
    """Choose how kernels run inside a ``with`` block. Results never depend on the choice.

    A new thread does not inherit the choice. The environment variables ``PATTERNLOOM_BACKEND``
    and ``PATTERNLOOM_THREADS`` set the defaults for all threads.

    Parameters
    ----------
    backend : str, optional
        One of `backends`.
    threads : int, optional
        The most threads for one call. The default is one for each processor.
    progress : callable, optional
        Called about 40 times a second during long calls, with the share that is done.

    Examples
    --------
    >>> with pl.using(backend="reference"):
    ...     slow = pl.textures.glider(8, rng=1)
    >>> np.array_equal(slow, pl.textures.glider(8, rng=1))
    True
    """
    if backend is not None:
        scalars.choice("backend", backend, _BACKENDS)
    if threads is not None:
        threads = scalars.integer("threads", threads, 1, MAX_THREADS)
    if progress is not None:
        scalars.function("progress", progress)
    outer = _OVERRIDES.get()
    token = _OVERRIDES.set(
        (backend or outer[0], threads or outer[1], outer[2] if progress is None else progress)
    )
    try:
        yield
    finally:
        _OVERRIDES.reset(token)


def chosen() -> tuple[str | None, int | None]:
    """The backend and threads that `using` has set, if any."""
    return _OVERRIDES.get()[:2]


def current() -> Settings:
    """The settings in force: those of `using`, or else the defaults."""
    backend, threads, progress = _OVERRIDES.get()
    return Settings(backend or _default_backend(), threads or _default_threads(), progress)


def compiled() -> Settings:
    """The settings in force, for Rust code with no reference twin: "reference" is "portable"."""
    settings = current()
    return settings._replace(backend="portable") if settings.backend == "reference" else settings


def _default_backend() -> str:
    name = os.environ.get("PATTERNLOOM_BACKEND") or _BACKENDS[-1]
    return scalars.choice("PATTERNLOOM_BACKEND", name, _BACKENDS)


def _default_threads() -> int:
    if text := os.environ.get("PATTERNLOOM_THREADS"):
        if not (text.isdecimal() and len(text) < 9):
            raise BadValueError("PATTERNLOOM_THREADS", f"must be a whole number, not {text!r}")
        return scalars.integer("PATTERNLOOM_THREADS", int(text), 1, MAX_THREADS)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
