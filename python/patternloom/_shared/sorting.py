"""Sorting rows of integers, which NumPy does many times faster when each row is one word."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.int64]


def order_by(*columns: NDArray[Any]) -> Indices:
    """A stable argsort of rows, given as columns with the most significant first."""
    count, lows = len(columns[0]), [int(column.min()) for column in columns]
    spans = [int(column.max()) - low + 1 for column, low in zip(columns, lows, strict=True)]
    bits = count.bit_length()
    if math.prod(spans) << bits >= 1 << 63:
        return np.lexsort(columns[::-1]).astype(np.int64, copy=False)
    # With its index in the low bits of each word, a plain sort does the work of argsort.
    words: Indices = np.subtract(columns[0], lows[0], dtype=np.int64)
    for column, low, span in zip(columns[1:], lows[1:], spans[1:], strict=True):
        words *= span
        words -= low
        words += column
    words <<= bits
    words |= np.arange(count, dtype=np.min_scalar_type(-count))
    words.sort()
    words &= (1 << bits) - 1
    return words


def argsort_unique(keys: NDArray[Any], bound: int) -> NDArray[Any]:
    """Argsort keys that all differ and are from 0 to below `bound`, by a pigeonhole sort."""
    if bound > 4 * len(keys):
        return order_by(keys)
    # With few gaps between them, each can go straight to its own slot.
    slots: NDArray[Any] = np.full(bound, -1, np.int32 if len(keys) < 1 << 31 else np.int64)
    slots[keys] = np.arange(len(keys), dtype=slots.dtype)
    return slots[slots >= 0]


def unique_rows(*columns: NDArray[Any]) -> tuple[Indices, Indices]:
    """The index and the inverse that `numpy.unique` would give for rows, given as columns."""
    order = order_by(*columns)
    is_new = np.zeros(len(order), bool)
    is_new[0] = True
    for column in columns:
        values = column[order]
        is_new[1:] |= values[1:] != values[:-1]
    ranks = np.empty_like(order)
    ranks[order] = np.cumsum(is_new) - 1
    return order[is_new], ranks
