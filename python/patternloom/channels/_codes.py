"""Codes: which word is sent for each value."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._kernels.uniform import uniform_below
from .._shared import arrays, scalars, seeds
from .._shared.errors import BadValueError
from .._shared.records import CodeTables, Purpose
from .._shared.seeds import Rng

Code = str | ArrayLike
NAMES = ("natural", "gray", "folded")


def code_words(code: Code, *, bits: int | None = None) -> NDArray[np.uint16]:
    """The word that is sent for each value.

    Parameters
    ----------
    code : str or array_like
        ``"natural"``; ``"gray"``; ``"folded"``, which is a sign bit and then the distance from
        the middle; or a permutation, which is checked.
    bits : int, optional
        The depth, from 1 to 16. It is needed with a name; a permutation's length gives it.

    Returns
    -------
    ndarray of uint16, shape (2**bits,)
        The word for each value, from 0 up.

    Examples
    --------
    >>> pl.channels.code_words("gray", bits=3).tolist()
    [0, 1, 3, 2, 6, 7, 5, 4]
    """
    if isinstance(code, str):
        name = scalars.choice("code", code, NAMES)
        values = np.arange(1 << scalars.integer("bits", bits, 1, 16), dtype=np.uint16)
        if name == "gray":
            return values ^ values >> np.uint16(1)
        if name == "folded":
            values[: len(values) // 2] ^= len(values) // 2 - 1
        return values
    words = arrays.integers("code", code, (1,), "a name, or a list of a word for each value")
    if bits is None:
        bits = min(max(len(words) - 1, 1).bit_length(), 16)
    size = 1 << scalars.integer("bits", bits, 1, 16)
    if len(words) != size:
        raise BadValueError("code", f"must have {size} words for {bits} bits, not {len(words)}")
    arrays.require_below("code", words, size)
    words = words.astype(np.uint16)
    if (uses := np.bincount(words)).max() > 1:
        raise BadValueError("code", f"must be a permutation, but repeats the word {uses.argmax()}")
    return words


def code_tables(code: Code, bits: int) -> CodeTables | None:
    """The tables of a code and its inverse, or None for the natural code, which needs none."""
    if isinstance(code, str) and code == "natural":
        return None
    words = code_words(code, bits=bits)
    values = np.empty_like(words)
    values[words] = np.arange(len(words), dtype=np.uint16)
    return CodeTables(words, values)


class _Hypercube:
    """The corners of a cube, as Harper's scheme numbers them one after another."""

    def __init__(self, bits: int) -> None:
        self._bits, self._counts = bits, [0] * (1 << bits)
        self._free: list[set[int]] = [set(range(1 << bits)), *(set() for _ in range(bits))]

    def best(self) -> set[int]:
        """The free corners that have the most numbered neighbours."""
        return next(corners for corners in reversed(self._free) if corners)

    def take(self, corner: int) -> None:
        self._free[self._counts[corner]].remove(corner)
        for near in (corner ^ 1 << bit for bit in range(self._bits)):
            if near in self._free[self._counts[near]]:
                self._free[self._counts[near]].remove(near)
                self._counts[near] += 1
                self._free[self._counts[near]].add(near)


def harper_code(bits: int, *, rng: Rng = None) -> NDArray[np.uint16]:
    """A random Harper code: each value gets a free corner with the most numbered neighbours.

    All such codes have the natural code's absolute error, `harper_mae`.

    Parameters
    ----------
    bits : int
        The depth, from 1 to 16.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    ndarray of uint16, shape (2**bits,)
        The word for each value, which may be given as a `code`.

    Examples
    --------
    >>> pl.channels.is_harper(pl.channels.harper_code(8, rng=1))
    True
    """
    bits = scalars.integer("bits", bits, 1, 16)
    below = uniform_below(seeds.key(rng), Purpose.CODES)

    def fill(corner: int, axes: list[int]) -> list[int]:
        # The scheme fills one face of a cube, and then the opposite face from any of its corners.
        # The first face is itself filled so, which makes the order of the axes the only choice.
        words, axes = [corner], axes.copy()
        done: list[int] = []
        while axes:
            axis = axes.pop(below(len(axes)))
            words += fill(words[below(len(words))] ^ 1 << axis, done)
            done.append(axis)
        return words

    return np.array(fill(below(1 << bits), list(range(bits))), np.uint16)


def is_harper(code: Code, *, bits: int | None = None) -> bool:
    """Whether `harper_code` could have made a code.

    Parameters
    ----------
    code : str or array_like
        A name, or the word for each value, as in `code_words`.
    bits : int, optional
        The depth, from 1 to 16. It is needed with a name.

    Returns
    -------
    bool
        True if each word in turn is a free corner with the most numbered neighbours.
    """
    words = code_words(code, bits=bits).tolist()
    cube = _Hypercube(len(words).bit_length() - 1)
    for word in words:
        if word not in cube.best():
            return False
        cube.take(word)
    return True
