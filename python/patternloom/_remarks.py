"""Words on how a file was read, for whoever listens. The command line prints them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from ._errors import Part

Listener = Callable[[Sequence[Part]], None]

_LISTENER: ContextVar[Listener | None] = ContextVar("patternloom.listener", default=None)


def remark(*parts: Part) -> None:
    """Tell of something that is as it should be. What may not be is a warning."""
    if listener := _LISTENER.get():
        listener(parts)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Every remark in this block goes to `listener`."""
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)
