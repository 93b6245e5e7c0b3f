"""What our immutable objects share."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import numpy as np

from ._arrays import frozen

_T = TypeVar("_T")


def refrozen(values: dict[str, Any]) -> dict[str, Any]:
    """The same values, with each array read-only."""
    return {n: frozen(v) if isinstance(v, np.ndarray) else v for n, v in values.items()}


class Immutable:
    """An object whose arrays stay read-only in a pickle or a deep copy, where NumPy frees them."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(refrozen(state))


class Cached(Generic[_T]):
    """A property that is worked out once.

    In Python 3.11, `functools.cached_property` holds one lock for all instances while it works. So
    threads would take turns, and a child forked at that moment would wait for ever.
    """

    def __init__(self, work_out: Callable[[Any], _T]) -> None:
        self._work_out, self.__doc__ = work_out, work_out.__doc__

    def __get__(self, owner: object, _: type | None = None) -> _T:
        if owner is None:
            return self  # type: ignore[return-value]
        value: _T = vars(owner).setdefault(self._work_out.__name__, self._work_out(owner))
        return value
