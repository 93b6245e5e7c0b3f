"""Shapes as SVG markup, and SVG as pixels through resvg."""

import re
from collections.abc import Iterable, Iterator
from html import escape
from itertools import chain

from .._shared.arrays import Floats
from .._shared.errors import BadValueError

#: libxml2, on which most programs rely, refuses to hold 10 MB at once. So a path ends after so many
#: bytes, and a line is cut after so many points. librsvg refuses a million elements, of which each
#: of 12 pens may have a share.
_PATH_BYTES, _MAX_POINTS, _MAX_PATHS = 1 << 20, 200_000, 80_000
#: Whitespace between elements. Some versions of libxml2 are sure to release their input buffer only
#: in text as long as this.
_FLUSH_PADDING = " " * 9000
#: The characters that XML cannot hold at all, even escaped.
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def number(value: float) -> str:
    """Format a number to three decimal places, with no trailing zeros."""
    return f"{value:.3f}".rstrip("0").rstrip(".")


def sanitise(text: str) -> str:
    """Replace each character that XML cannot hold with a space."""
    return _FORBIDDEN.sub(" ", text)


def polyline(line: Floats) -> str:
    """Format points as a subpath for the ``d`` attribute of a path."""
    return "M" + " ".join(map(number, line.ravel().tolist()))


def paths(attributes: str, pieces: Iterable[str], min_bytes: int = _PATH_BYTES) -> Iterator[str]:
    """Join subpaths into ``<path>`` elements, each ended as soon as it has `min_bytes`."""
    gathered, size = [], 0
    for piece in chain(pieces, [""]):
        gathered.append(piece)
        size += len(piece)
        if size >= min_bytes or (size and not piece):
            yield f'<path{attributes} d="{"".join(gathered)}"/>'
            gathered, size = [], 0


def _split_line(line: Floats) -> Iterator[Floats]:
    """Split a polyline into parts that each fit a path, and begin where the last ended."""
    return (line[k : k + _MAX_POINTS + 1] for k in range(0, max(len(line) - 1, 1), _MAX_POINTS))


def strokes(attributes: str, lines: Iterable[Floats]) -> Iterator[str]:
    """The ``<path>`` elements that stroke some polylines."""
    return paths(attributes, (polyline(part) for line in lines for part in _split_line(line)))


def fills(attributes: str, loops: Iterable[Floats]) -> Iterator[str]:
    """One path that fills some closed lines, since a hole must be in the path about it."""
    return paths(attributes, (polyline(loop[:-1]) + "z" for loop in loops), 1 << 62)


def document(
    body: Iterable[str],
    box: tuple[float, float],
    pixels: float,
    width_mm: float | None,
    title: str | None,
) -> bytes:
    """An SVG file whose coordinates span `box`, and which is `width_mm` wide, or else `pixels`."""
    width, unit = (pixels, "") if width_mm is None else (width_mm, "mm")
    head = (
        '<svg xmlns="http://www.w3.org/2000/svg" '
        'xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" '
        f'width="{number(width)}{unit}" height="{number(width * box[1] / box[0])}{unit}" '
        f'viewBox="0 0 {number(box[0])} {number(box[1])}">'
    )
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', head]
    if title is not None:
        if forbidden := _FORBIDDEN.search(title):
            raise BadValueError(
                "title", f"has the character {forbidden[0]!r}, which SVG cannot hold"
            )
        lines.append(f"<title>{escape(title).replace(chr(13), '&#13;')}</title>")
    unflushed = 0
    for element in body:
        if unflushed > _PATH_BYTES:
            lines.append(_FLUSH_PADDING)
            unflushed = 0
        lines.append(element)
        unflushed += len(element)
    return "\n".join([*lines, "</svg>\n"]).encode()


def pen_layer(
    index: int, colour: str, lines: Iterable[Floats], width: float, task: str | None
) -> list[str]:
    """A top-level group for one pen, with a path for each line unless there are too many.

    A cutter's layer is named for its `task`, and a line that ends where it began is closed.
    """
    group = (
        f'<g id="{task or f"pen{index}"}" inkscape:groupmode="layer" '
        f'inkscape:label="{task or index}" fill="none" '
        f'stroke="{colour}" stroke-width="{number(width)}" stroke-linecap="round" '
        'stroke-linejoin="round">'
    )
    parts = [part for line in lines for part in _split_line(line)]
    pieces = (
        polyline(part[:-1]) + "z" if task and (part[0] == part[-1]).all() else polyline(part)
        for part in parts
    )
    return [group, *paths("", pieces, 1 if len(parts) <= _MAX_PATHS else _PATH_BYTES), "</g>"]
