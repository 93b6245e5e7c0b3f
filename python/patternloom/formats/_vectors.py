"""SVG drawings and lines of text, as pictures."""

import re
import warnings
from html import escape
from importlib.resources import files

import numpy as np

from .. import _arrays, _core, _scalars, _settings
from .._arrays import Grid
from .._errors import Argument, BadValueError, FileFormatError, quote
from .._records import DrawnSvg
from . import _disk, _svg, _text
from ._decoded import Decoded
from ._disk import FilePath

#: The pixels along a drawing's longer side, and for each letter of a long line.
_SIDE, _PER_LETTER = 2000, 100
MOST_LETTERS = 200
_ROOT = re.compile(
    r"\s*(<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^\[>]*(\[.*?\])?\s*>\s*)*+<(\w+:)?svg\b", re.S
)


def text_of(data: bytes) -> str | None:
    """The text of an SVG file, or None for a file of any other kind."""
    if b"<" not in data[:256]:
        return None
    declared = re.match(rb"<\?xml[^>]*encoding=.([-\w]+)", data)
    is_marked = data[:2] in (b"\xff\xfe", b"\xfe\xff")
    wide = "utf-16" if is_marked else {0: "utf-16-be", 1: "utf-16-le"}.get(data[:2].find(0))
    for encoding in filter(None, [wide, "utf-8-sig", declared and declared[1].decode(), "latin-1"]):
        try:
            text = data[: _text.MOST_BYTES].decode(encoding)
        except (UnicodeError, LookupError):
            continue
        return text.lstrip() if _ROOT.match(text[: 1 << 16]) else None
    return None


def _own_font() -> bytes:
    """Bitstream Vera Sans Bold, which comes with ReportLab."""
    return (files("reportlab") / "fonts" / "VeraBd.ttf").read_bytes()


def _drawn(text: str, font: bytes, side: int, *, smooth: bool, crop: bool) -> tuple[Grid, DrawnSvg]:
    drawn = _core.draw_svg(_settings.compiled(), text, font, side, smooth, crop)
    if isinstance(drawn, str):
        raise FileFormatError(f"the SVG drawing is damaged ({drawn})")
    return np.frombuffer(drawn["pixels"], np.uint8).reshape(-1, drawn["cols"], 4), drawn


def _straight(pixels: Grid) -> Grid:
    """A copy whose colours are no longer multiplied by alpha."""
    out = pixels.copy()
    is_blend = (out[..., 3] - np.uint8(1)) < 254
    some = out[is_blend].astype(np.uint16)
    some[:, :3] = some[:, :3] * 255 // some[:, 3:]
    out[is_blend] = some
    return out


def picture(text: str, side: int) -> Grid:
    """One of our own files, with smooth edges, in RGBA."""
    return _straight(_drawn(text, b"", side, smooth=True, crop=False)[0])


def decode(text: str) -> Decoded:
    """A drawing in flat colours. White is the paper, and so is clear, unless all of it is white."""
    pixels, drawn = _drawn(text, _own_font(), _SIDE, smooth=False, crop=False)
    if not pixels[..., 3].any():
        what = "only an embedded picture; give that instead" * drawn["has_picture"]
        raise FileFormatError(f"the SVG drawing has {what or 'nothing on its page'}")
    if drawn["has_picture"]:
        warnings.warn("the pictures within an SVG drawing are left out", stacklevel=2)
    if drawn["has_text"]:
        problem = "an SVG drawing's text is set in Vera Bold; convert it to paths to keep its font"
        warnings.warn(problem, stacklevel=2)
    pixels = _straight(pixels)
    is_white = np.minimum(np.minimum(pixels[..., 0], pixels[..., 1]), pixels[..., 2]) >= 250
    if (~is_white & (pixels[..., 3] > 0)).any():
        pixels[is_white] = 0
    return Decoded(pixels)


def lettering(text: str, *, font: FilePath | None = None, margin: float = 0.0) -> Grid:
    """A line of text as a motif, to grow in or around.

    Parameters
    ----------
    text : str
        Up to 200 characters.
    font : str or Path, optional
        A TrueType or OpenType file. The default is Bitstream Vera Sans Bold, which has the letters
        of Western languages.
    margin : float
        The blank all round it, as a share of its longer side, up to 1.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        1 for the letters. They are at least 2,000 cells along their longer side.

    Examples
    --------
    >>> pl.save("word.png", pl.growth.grow(None, mask=pl.lettering("fern"), rng=1))
    """
    words = " ".join(_svg.printable(_scalars.instance("text", text, str)).split())
    if not 1 <= len(words) <= MOST_LETTERS:
        raise BadValueError("text", f"must have 1 to {MOST_LETTERS} characters, not {len(words)}")
    margin = _scalars.real("margin", margin, 0, 1)
    data = _own_font() if font is None else _disk.read(_disk.as_path(font, "font"))
    element = f'<text y="100" font-size="100">{escape(words)}</text>'
    source = _svg.document([element], (100, 100), 100, None, None).decode()
    side = max(_SIDE, min(_PER_LETTER * len(words), 3 * _SIDE))
    pixels, drawn = _drawn(source, data, side, smooth=True, crop=True)
    if drawn["missing"] is not None:
        problem = f"has {quote(drawn['missing'])}, which needs another "
        raise BadValueError("text", problem, Argument("font"))
    cells = (pixels[..., 3] >= 128).view(np.uint8)
    if not cells.any():
        name, what = ("text", "has no letters") if font is None else ("font", "is not a font")
        raise BadValueError(name, f"{what} that can be drawn")
    rows, cols = (np.flatnonzero(cells.any(axis=axis)) for axis in (1, 0))
    cells = cells[rows[0] : rows[-1] + 1, cols[0] : cols[-1] + 1]
    blank = round(margin * max(cells.shape))
    _arrays.afford("margin", (len(cells) + 2 * blank) * (cells.shape[1] + 2 * blank))
    return np.pad(cells, blank)
