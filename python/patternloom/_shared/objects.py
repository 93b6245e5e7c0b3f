"""What our immutable objects share."""

import sys
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, TypeVar

import numpy as np

from .arrays import read_only_copy

_T = TypeVar("_T")


def refrozen(values: dict[str, Any]) -> dict[str, Any]:
    """The same values, with each array read-only."""
    return {n: read_only_copy(v) if isinstance(v, np.ndarray) else v for n, v in values.items()}


class Immutable:
    """An object whose arrays stay read-only in a pickle or a deep copy, where NumPy frees them."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(refrozen(state))


class cached_property(Generic[_T]):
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


def is_instance(thing: object, kind: str) -> bool:
    """`isinstance` by name. A family that has not been imported has made nothing."""
    family, _, name = kind.rpartition(".")
    return isinstance(thing, getattr(sys.modules.get(f"patternloom.{family}"), name, ()))


_V = TypeVar("_V")


class Constants(Mapping[str, _V]):
    """A read-only mapping that, unlike `types.MappingProxyType`, can be pickled."""

    def __init__(self, values: Mapping[str, _V]) -> None:
        self._values = dict(values)

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._values = refrozen(state["_values"])

    def __getitem__(self, name: str) -> _V:
        if name not in self._values:
            raise KeyError(f"{name!r} is not one of {', '.join(self._values)}")
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"<{', '.join(self._values)}>"
