"""Drafts as WIF, in print, as a picture, and as a jacquard loom's bitmap."""

from collections.abc import Callable
from functools import partial

from .. import _scalars
from .._choices import chosen
from .._drawing import drafts, pages, png, printed_drafts
from .._drawing.palettes import colours
from .._errors import BadValueError
from ..weaving import Draft
from . import _grid_images, _pages, _wif
from ._disk import Data


def _picture(draft: Draft, *, scale: int = 1, width_mm: float | None = None) -> Data:
    return png.of_image(drafts.picture(draft._parts(), scale), width_mm)


def _bitmap(draft: Draft, *, suffix: str) -> Data:
    """One bit for each crossing, and black for a raised warp."""
    if not len(draft.treadling):
        raise BadValueError("thing", f"is a draft with no picks, so it makes no {suffix} file")
    return _grid_images.encode(draft.drawdown(), colours("ink", 2), suffix, 1, None)


def _printed(
    suffix: str,
    draft: Draft,
    *,
    page: str | None = None,
    first_end: str | None = None,
    scale: int = 1,
    title: str | None = None,
) -> Data:
    paper = pages.paper(chosen("page", page, "a4"))
    side = _scalars.choice("first_end", chosen("first_end", first_end, "right"), ("left", "right"))
    title = (draft.title if title is None else title) or "Weaving draft"
    lifting = "liftplan" if draft.tieup is None else "tie-up"
    shed = f"A mark in the {lifting} {'raises' if draft.rising else 'lowers'} its shaft."
    details = draft.details
    told = [line.replace("=", ": ", 1) for line in details.get("TEXT", ()) if line[-1] != "="]
    told += [line.partition("=")[2] for line in details.get("NOTES", ())]
    notes = [f"{repr(draft)[1:-1]}. End 1 is at the {side}. {shed}", *told]
    made = printed_drafts.printed(draft._parts(), title, notes, paper, scale, side == "right")
    return _pages.ENCODERS[suffix](made, title)


WRITERS: dict[str, Callable[..., Data]] = {
    ".wif": _wif.encode,
    ".pdf": partial(_printed, ".pdf"),
    ".svg": partial(_printed, ".svg"),
    ".png": _picture,
    ".bmp": partial(_bitmap, suffix=".bmp"),
    ".tif": partial(_bitmap, suffix=".tif"),
}
