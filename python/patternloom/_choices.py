"""Values that are chosen for an argument which was left out.

Such a default may depend on the input, or improve in a later release. So while a recipe is being
recorded it hears of each choice, and while one is replayed its stored choices stand.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

_T = TypeVar("_T")

#: From an argument's name and its usual value, to the value to use.
Chooser = Callable[[str, Any], Any]

_CHOOSER: ContextVar[Chooser | None] = ContextVar("patternloom.chooser", default=None)


def chosen(name: str, given: _T | None, usual: _T) -> _T:
    """The argument `name` as it was given, or else its `usual` value."""
    if given is not None:
        return given
    chooser = _CHOOSER.get()
    value: _T = usual if chooser is None else chooser(name, usual)
    return value


def note(**values: object) -> None:
    """Tell of values that were detected while the work was done."""
    for name, value in values.items():
        chosen(name, None, value)


@contextmanager
def choosing(chooser: Chooser) -> Iterator[None]:
    """Every choice in this block is put to `chooser`."""
    token = _CHOOSER.set(chooser)
    try:
        yield
    finally:
        _CHOOSER.reset(token)
