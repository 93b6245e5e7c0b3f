"""What all our SVG files share."""

import re
from collections.abc import Iterable
from html import escape

from .._arrays import Floats
from .._errors import BadValueError

#: The longer side of a plot of no given width, in millimetres. It fits A4 and Letter.
PLOT_SIDE = 180
#: XML cannot hold these at all, even escaped.
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def number(value: float) -> str:
    """To a thousandth, with no idle zeros."""
    return f"{value:.3f}".rstrip("0").rstrip(".")


def path_data(lines: Iterable[Floats]) -> str:
    """Polylines as the ``d`` of a path."""
    return "".join("M" + " ".join(map(number, line.ravel().tolist())) for line in lines)


def document(
    body: Iterable[str],
    box: tuple[float, float],
    pixels: float,
    width_mm: float | None,
    title: str | None,
) -> bytes:
    """A file whose coordinates span `box`, and which is `width_mm` wide, or else `pixels`."""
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
    return "\n".join([*lines, *body, "</svg>\n"]).encode()


def pen_layer(index: int, colour: str, lines: Iterable[Floats], width: float = 0.3) -> list[str]:
    """A top-level group for one pen of a plotter, with a path for each line."""
    group = (
        f'<g id="pen{index}" inkscape:groupmode="layer" inkscape:label="{index}" fill="none" '
        f'stroke="{colour}" stroke-width="{number(width)}" stroke-linecap="round" '
        'stroke-linejoin="round">'
    )
    return [group, *(f'<path d="{path_data([line])}"/>' for line in lines), "</g>"]
