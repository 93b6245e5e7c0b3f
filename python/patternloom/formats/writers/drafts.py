"""Drafts in print, as a picture, and as a jacquard loom's bitmap."""

from ..._render import drafts, pages, printed_drafts
from ..._render.palettes import colours
from ..._shared import scalars
from ..._shared.errors import BadValueError
from ...weaving import Draft, Fit
from .._disk import Data
from ..images import grid_comment, png_writer
from . import printed_pages


def encode_png(draft: Draft, *, scale: int = 1, width_mm: float | None = None) -> Data:
    """Encode a draft as a PNG of its usual four parts."""
    return png_writer.encode_image(drafts.draw(draft._parts(), scale), width_mm)


def encode_bitmap(draft: Draft, *, suffix: str) -> Data:
    """Encode a jacquard bitmap: one bit for each crossing, and black for a raised warp."""
    if not len(draft.treadling):
        raise BadValueError("thing", f"is a draft with no picks, so it makes no {suffix} file")
    return grid_comment.encode(draft.drawdown(), colours("ink", 2), suffix, 1, None)


def encode_fit(fit: Fit, *, scale: int = 1, width_mm: float | None = None) -> Data:
    """Encode a PNG of a fitted design beside a picture of its cloth."""
    return png_writer.encode_picture(fit.picture(scale=scale), width_mm=width_mm)


def encode_pages(
    draft: Draft,
    *,
    suffix: str,
    page: str = pages.DEFAULT_PAPER,
    first_end: str = printed_drafts.DEFAULT_FIRST_END,
    scale: int = 1,
    title: str | None = None,
) -> Data:
    """Encode a draft on as many pages as it takes, with its notes and a key."""
    paper = pages.parse_paper(page)
    side = scalars.choice("first_end", first_end, ("left", "right"))
    title = (draft.title if title is None else title) or "Weaving draft"
    lifting = "liftplan" if draft.tieup is None else "tie-up"
    shed = f"A mark in the {lifting} {'raises' if draft.rising else 'lowers'} its shaft."
    details = draft.details
    remarks = [line.replace("=", ": ", 1) for line in details.get("TEXT", ()) if line[-1] != "="]
    remarks += [line.partition("=")[2] for line in details.get("NOTES", ())]
    notes = [f"{repr(draft)[1:-1]}. End 1 is at the {side}. {shed}", *remarks]
    made = printed_drafts.draw_pages(draft._parts(), title, notes, paper, scale, side == "right")
    return printed_pages.ENCODERS[suffix](made, title)
