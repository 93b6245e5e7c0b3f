"""Drafts as WIF, as a picture, and as a jacquard loom's bitmap."""

from collections.abc import Callable
from functools import partial

from .._drawing import drafts, images
from .._drawing.palettes import colours
from ..weaving import Draft
from . import _grid_images, _wif


def _picture(draft: Draft, *, scale: int = 1, width_mm: float | None = None) -> bytes:
    return images.png(drafts.picture(draft._parts(), scale), width_mm)


def _bitmap(draft: Draft, *, suffix: str) -> bytes:
    """One bit for each crossing, and black for a raised warp."""
    return _grid_images.encode(draft.drawdown(), colours("ink", 2), suffix, 1, None)


WRITERS: dict[str, Callable[..., bytes]] = {
    ".wif": _wif.encode,
    ".png": _picture,
    ".bmp": partial(_bitmap, suffix=".bmp"),
    ".tif": partial(_bitmap, suffix=".tif"),
}
