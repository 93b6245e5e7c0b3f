"""A line of text in a font, as a motif."""

from html import escape

import numpy as np

from ..._render import svg
from ..._render.resvg import default_font, rasterise
from ..._shared import arrays, scalars
from ..._shared.arrays import Grid
from ..._shared.errors import Argument, BadValueError, quote
from .._disk import FilePath
from .._source import as_input

MAX_LETTERS = 200
#: The fewest pixels along the longer side, and those for each letter of a long line.
_SIDE, _PER_LETTER = 2000, 100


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
    words = " ".join(svg.sanitise(scalars.instance("text", text, str)).split())
    if not 1 <= len(words) <= MAX_LETTERS:
        raise BadValueError("text", f"must have 1 to {MAX_LETTERS} characters, not {len(words)}")
    margin = scalars.real("margin", margin, 0, 1)
    data = default_font() if font is None else as_input(font, "font").raw
    element = f'<text y="100" font-size="100">{escape(words)}</text>'
    source = svg.document([element], (100, 100), 100, None, None).decode()
    side = max(_SIDE, min(_PER_LETTER * len(words), 3 * _SIDE))
    pixels, drawn = rasterise(source, data, side, smooth=True, crop=True, is_ours=True)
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
    arrays.check_size("margin", (len(cells) + 2 * blank) * (cells.shape[1] + 2 * blank))
    return np.pad(cells, blank)
