"""Codes: which word is sent for each value."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _arrays, _scalars

Code = str | ArrayLike
NAMES = ("natural", "gray", "folded")


def words_of(code: Code, bits: int | None) -> NDArray[np.uint16]:
    """The word for each value. Without `bits`, the code must be a table, whose size gives them."""
    if isinstance(code, str):
        name = _scalars.choice("code", code, NAMES)
        values = np.arange(1 << _scalars.integer("bits", bits, 1, 16), dtype=np.uint16)
        if name == "gray":
            return values ^ values >> np.uint16(1)
        if name == "folded":  # A sign bit, and then the distance from the middle.
            values[: len(values) // 2] ^= len(values) // 2 - 1
        return values
    words = _arrays.integers("code", code, (1,), "a name, or a list of a word for each value")
    if bits is None:
        bits = min(max(len(words) - 1, 1).bit_length(), 16)
    size = 1 << _scalars.integer("bits", bits, 1, 16)
    if len(words) != size:
        raise ValueError(f"code must have {size} words for {bits} bits, not {len(words)}")
    _arrays.require_below("code", words, size)
    words = words.astype(np.uint16)
    if (uses := np.bincount(words)).max() > 1:
        raise ValueError(f"code must be a permutation, but repeats the word {uses.argmax()}")
    return words


def tables(code: Code, bits: int) -> tuple[NDArray[np.uint16], NDArray[np.uint16]] | None:
    """A code and its inverse, or None for the natural code, which needs no look-up."""
    if isinstance(code, str) and code == "natural":
        return None
    words = words_of(code, bits)
    values = np.empty_like(words)
    values[words] = np.arange(len(words), dtype=np.uint16)
    return words, values
