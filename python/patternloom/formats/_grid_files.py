"""Grids in each format that can hold one."""

from collections.abc import Callable
from functools import partial

from .. import _arrays, _scalars
from .._arrays import Grid
from .._drawing.palettes import Colours, Palette, colours
from . import _grid_images, _npy


def _colours(cells: Grid, levels: int | None, palette: Palette | None) -> Colours:
    if levels is None:
        listed = (
            0
            if palette is None or isinstance(palette, str)
            else len(_scalars.items("palette", palette, 1, 256))
        )
        levels = max(int(cells.max()) + 1, listed, 2)
    _arrays.require_below(
        "thing", cells, _scalars.integer("levels", levels, 2, 256), f"; levels is {levels}"
    )
    return colours(palette, levels)


def _image(
    cells: Grid,
    *,
    suffix: str,
    levels: int | None = None,
    scale: int = 1,
    palette: Palette | None = None,
    width_mm: float | None = None,
) -> bytes:
    return _grid_images.encode(cells, _colours(cells, levels, palette), suffix, scale, width_mm)


WRITERS: dict[str, Callable[..., bytes]] = {
    **{suffix: partial(_image, suffix=suffix) for suffix in _grid_images.SUFFIXES},
    ".npy": _npy.encode,
}
