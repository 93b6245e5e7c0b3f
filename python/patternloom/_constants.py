"""Tables of named constants."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from ._objects import refrozen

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
