"""Building blocks for immutable objects that pickle, and a type check that imports nothing."""

import sys
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, TypeVar

import numpy as np

from .arrays import read_only_copy

_T = TypeVar("_T")


def refrozen(values: dict[str, Any]) -> dict[str, Any]:
    """Copy a dictionary of attributes, making each array in it read-only."""
    return {n: read_only_copy(v) if isinstance(v, np.ndarray) else v for n, v in values.items()}


class Immutable:
    """A base class that keeps arrays read-only after unpickling or a deep copy."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(refrozen(state))


class cached_property(Generic[_T]):
    """A property that is computed once, without a lock.

    In Python 3.11, `functools.cached_property` holds one lock for all instances while it works. So
    threads would take turns, and a child forked at that moment would wait for ever.
    """

    def __init__(self, compute: Callable[[Any], _T]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: object, _: type | None = None) -> _T:
        if instance is None:
            return self  # type: ignore[return-value]
        value: _T = vars(instance).setdefault(self._compute.__name__, self._compute(instance))
        return value


def is_instance(thing: object, kind: str) -> bool:
    """`isinstance` by class name, importing nothing: an unimported class has no instances."""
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
