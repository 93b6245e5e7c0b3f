"""The ``save`` functions, in which the suffix picks the format."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from .. import _arrays, _scalars
from .._drawing.palettes import Palette
from ..growth import Tree
from . import _grid_files, _pictures, _tree_files
from ._disk import FilePath, suffix_of, write

Writers = Mapping[str, Callable[..., bytes]]
_TREE_WRITERS: Writers = {".png": _tree_files.png, ".svg": _tree_files.svg, ".swc": _tree_files.swc}


def save(
    path: FilePath,
    thing: ArrayLike | Tree,
    *,
    levels: int | None = None,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
    title: str | None = None,
    pens: int | None = None,
) -> None:
    """Draw or store a grid or a tree. A failure leaves an existing file whole."""
    options: dict[str, Any] = {
        "levels": levels,
        "scale": None if _scalars.integer("scale", scale, 1, 1 << 15) == 1 else int(scale),
        "palette": palette,
        "width_mm": None if width_mm is None else _scalars.real("width_mm", width_mm, 0.1, 1e6),
        "title": None if title is None else _scalars.instance("title", title, str),
        "pens": pens,
    }
    if isinstance(thing, Tree):
        _write_with(_TREE_WRITERS, "a tree", path, thing, options)
    else:
        cells = _arrays.grid("thing", thing, hint="; for a picture, use save_picture")
        _write_with(_grid_files.WRITERS, "a grid", path, cells, options)


def _write_with(
    writers: Writers, what: str, path: FilePath, thing: object, options: dict[str, Any]
) -> None:
    """Call the writer for the path's suffix, refusing any option that it would ignore."""
    suffix = suffix_of(path, writers, what)
    given = {name: value for name, value in options.items() if value is not None}
    for name in given.keys() - inspect.signature(writers[suffix]).parameters.keys():
        raise ValueError(f"{name} does not apply to {what} saved as {suffix}")
    write(path, writers[suffix](thing, **given))


def save_picture(path: FilePath, picture: ArrayLike, *, bits: int | None = None) -> None:
    """Write a picture's values as they are. A format that would lose some is refused.

    Parameters
    ----------
    path : str or Path
        It ends in .png, .tif, .bmp, .gif, .webp, .pbm, .pgm, .ppm or .npy, or in .jpg, which warns
        that it is lossy.
    picture : array_like
        (rows, cols), or with a last axis of grey and alpha, RGB, or RGBA.
    bits : int, optional
        The depth, if it is not that of the type. ``2**bits - 1`` is then white: Netpbm and ``.npy``
        keep the values, and other formats get them stretched to 8 or 16 bits.
    """
    suffix = suffix_of(path, _pictures.SUFFIXES, "a picture")
    write(path, _pictures.encode_picture(*_arrays.picture("picture", picture, bits), suffix))
