"""Reading an SVG drawing as a picture."""

import re
import warnings

import numpy as np

from ..._render.resvg import default_font, rasterise, unpremultiply
from ..._shared.errors import FileFormatError
from .. import _text
from ..images.decoded import Decoded

#: The pixels along a drawing's longer side.
_SIDE = 2000
_ROOT = re.compile(
    r"\s*(<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^\[>]*(\[.*?\])?\s*>\s*)*+<(\w+:)?svg\b", re.S
)


def svg_text(data: bytes) -> str | None:
    """The text of an SVG file, or None for a file of any other kind."""
    if b"<" not in data[:256]:
        return None
    declared = re.match(rb"<\?xml[^>]*encoding=.([-\w]+)", data)
    is_marked = data[:2] in (b"\xff\xfe", b"\xfe\xff")
    wide = "utf-16" if is_marked else {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(0))
    for encoding in filter(None, [wide, "utf-8-sig", declared and declared[1].decode(), "latin-1"]):
        try:
            text = data[: _text.MAX_BYTES].decode(encoding)
        except (UnicodeError, LookupError):
            continue
        return text.lstrip() if _ROOT.match(text[: 1 << 16]) else None
    return None


def decode(text: str) -> Decoded:
    """Rasterise an SVG in flat colours. White is transparent, unless the drawing is all white."""
    pixels, drawn = rasterise(text, default_font(), _SIDE, smooth=False, crop=False, is_ours=False)
    if not pixels[..., 3].any():
        what = "only an embedded picture; give that instead" * drawn["has_picture"]
        raise FileFormatError(f"the SVG drawing has {what or 'nothing on its page'}")
    if drawn["has_picture"]:
        warnings.warn("the pictures within an SVG drawing are left out", stacklevel=2)
    if drawn["has_text"]:
        problem = "an SVG drawing's text is set in Vera Bold; convert it to paths to keep its font"
        warnings.warn(problem, stacklevel=2)
    pixels = unpremultiply(pixels)
    is_white = np.minimum(np.minimum(pixels[..., 0], pixels[..., 1]), pixels[..., 2]) >= 250
    if (~is_white & (pixels[..., 3] > 0)).any():
        pixels[is_white] = 0
    return Decoded(pixels)
