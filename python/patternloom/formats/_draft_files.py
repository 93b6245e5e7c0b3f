"""Drafts as WIF, as a picture, and as a jacquard loom's bitmap."""

from collections.abc import Callable
from functools import partial

from .._drawing import drafts, png
from .._drawing.palettes import colours
from ..weaving import Draft
from . import _grid_images, _wif
from ._disk import Data


def _picture(draft: Draft, *, scale: int = 1, width_mm: float | None = None) -> Data:
    return png.of_image(drafts.picture(draft._parts(), scale), width_mm)


def _bitmap(draft: Draft, *, suffix: str) -> Data:
    """One bit for each crossing, and black for a raised warp."""
    return _grid_images.encode(draft.drawdown(), colours("ink", 2), suffix, 1, None)


WRITERS: dict[str, Callable[..., Data]] = {
    ".wif": _wif.encode,
    ".png": _picture,
    ".bmp": partial(_bitmap, suffix=".bmp"),
    ".tif": partial(_bitmap, suffix=".tif"),
}
