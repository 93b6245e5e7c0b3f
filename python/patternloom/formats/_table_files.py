"""Measurements as CSV."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from .. import _csv
from .._errors import BadValueError

if TYPE_CHECKING:
    from ..textures import PatchStatistics


def is_table(thing: object) -> bool:
    """Whether it is a list of rows, each of which maps headings to values."""
    return isinstance(thing, list | tuple) and bool(thing) and isinstance(thing[0], Mapping)


def encode(table: "Sequence[Mapping[str, Any]] | PatchStatistics") -> bytes:
    """Rows, or the columns of what was measured in photographs."""
    if not isinstance(table, Sequence):
        columns = table._columns()
        values = (column.tolist() for column in columns.values())
        return _csv.encode([columns, *zip(*values, strict=True)])
    if not all(isinstance(row, Mapping) for row in table):
        raise BadValueError("thing", "is a table, so every row must map headings to values")
    return _csv.of_rows(table)


WRITERS: dict[str, Callable[..., bytes]] = {".csv": encode}
