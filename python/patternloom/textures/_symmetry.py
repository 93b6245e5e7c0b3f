"""Mini-textures that are alike but for a symmetry."""

from collections.abc import Callable, Sequence

import numpy as np

from .._shared import scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import BadValueError
from ._patches import Numbers, check_patch, decode_patches, encode_patches

MAX_PATCHES = 1 << 22
_MAPS: dict[str, Callable[[Grid, int], Grid]] = {
    "left-right": lambda cells, _: cells[:, :, ::-1],
    "up-down": lambda cells, _: cells[:, ::-1],
    "half-turn": lambda cells, _: cells[:, ::-1, ::-1],
    "quarter-turn": lambda cells, _: np.rot90(cells, axes=(1, 2)),
    "reversal": lambda cells, levels: np.uint8(levels - 1) - cells,
    "state-rotation": lambda cells, levels: (cells + np.uint8(1)) % np.uint8(levels),
}


def _images(symmetries: Sequence[str], patch: Shape, levels: int) -> list[Numbers]:
    """Every patch number, and then the image of each under each symmetry."""
    names = [symmetries] if isinstance(symmetries, str) else symmetries
    names = [
        scalars.choice("symmetries", n, _MAPS) for n in scalars.items("symmetries", names, 1, 6)
    ]
    patch, total = check_patch(patch, levels, MAX_PATCHES)
    if "quarter-turn" in names and patch[0] != patch[1]:
        raise BadValueError("patch", f"must be square for a quarter turn, not {patch}")
    numbers = np.arange(total, dtype=np.int64)
    cells = decode_patches(numbers, patch, levels)
    return [numbers, *(encode_patches(_MAPS[name](cells, levels), levels) for name in names)]


def symmetry_classes(
    symmetries: Sequence[str], patch: Shape = (3, 3), *, levels: int = 2
) -> Numbers:
    """Sort the mini-textures into classes that are alike but for some symmetries.

    Parameters
    ----------
    symmetries : str or sequence of str
        Any of ``"left-right"``, ``"up-down"``, ``"half-turn"``, ``"quarter-turn"``, ``"reversal"``
        of black and white, and ``"state-rotation"``. They may be applied again and again.
    patch : int or (rows, cols)
        The size of a mini-texture. It must be square for a quarter turn, and make at most ``2**22``
        mini-textures.
    levels : int
        The number of states, from 2 to 128.

    Returns
    -------
    ndarray of int64, shape (levels**(rows * cols),)
        For each mini-texture's `patch_number`, the least number that the symmetries can turn it
        into.

    Examples
    --------
    >>> len(np.unique(pl.textures.symmetry_classes(["quarter-turn", "left-right"])))
    102
    """
    least, *images = _images(symmetries, patch, levels)
    while True:
        lower = np.minimum.reduce([least, *(least[image] for image in images)])
        if np.array_equal(lower, least):
            return least
        least = lower


def symmetric_patches(
    symmetries: Sequence[str], patch: Shape = (3, 3), *, levels: int = 2
) -> Numbers:
    """The mini-textures that some symmetries leave as they are.

    Parameters
    ----------
    symmetries : str or sequence of str
        Names as in `symmetry_classes`. Every one must leave a mini-texture as it is.
    patch, levels
        As in `symmetry_classes`.

    Returns
    -------
    ndarray of int64, shape (n,)
        The `patch_number` of each, in rising order. There may be none.
    """
    numbers, *images = _images(symmetries, patch, levels)
    fixed: Numbers = numbers[(np.array(images) == numbers).all(axis=0)]
    return fixed


def symmetry_table(patch: Shape = (3, 3), *, levels: int = 2) -> dict[str, int]:
    """The paper's Table I for a square patch, computed, with two more rows.

    Parameters
    ----------
    patch : int or (rows, cols)
        The size of a mini-texture. It must be square, and make at most ``2**22`` mini-textures.
    levels : int
        The number of states, from 2 to 128.

    Returns
    -------
    dict of str to int
        The number of mini-textures or of classes in each row. The keys are ``"all"``,
        ``"classes under state rotation"``, ``"classes under reversal"``, ``"fixed by one mirror"``,
        ``"fixed by a half turn"``, ``"fixed by a quarter turn"``,
        ``"classes under turns and mirrors"`` and ``"the same with reversal"``.

    Examples
    --------
    >>> pl.textures.symmetry_table(levels=3)["classes under reversal"]
    9842
    """

    def classes(*symmetries: str) -> int:
        return len(np.unique(symmetry_classes(symmetries, patch, levels=levels)))

    def fixed(symmetry: str) -> int:
        return len(symmetric_patches(symmetry, patch, levels=levels))

    return {
        "all": check_patch(patch, levels, MAX_PATCHES)[1],
        "classes under state rotation": classes("state-rotation"),
        "classes under reversal": classes("reversal"),
        "fixed by one mirror": fixed("left-right"),
        "fixed by a half turn": fixed("half-turn"),
        "fixed by a quarter turn": fixed("quarter-turn"),
        "classes under turns and mirrors": classes("quarter-turn", "left-right"),
        "the same with reversal": classes("quarter-turn", "left-right", "reversal"),
    }
