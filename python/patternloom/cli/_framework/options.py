"""The options that many commands share, under the headings of the help."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import click

from ..._render import palettes
from ...formats._registry import Kind, suffixes
from . import controls, types
from .parameters import Option

_F = TypeVar("_F", bound=Callable[..., Any])
Decorator = Callable[[_F], _F]


def together(*options: Decorator[Any]) -> Callable[[_F], _F]:
    """Several options as one decorator, in the order given."""

    def decorate(function: _F) -> _F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def under(heading: str) -> Callable[..., Decorator[Any]]:
    """`click.option`, for options that the help lists under a heading."""
    return partial(click.option, cls=Option, heading=heading)


_reading, _preparing = under("Reading files"), under("Making a drawing of a picture")
_appearance, _output = under("Appearance"), under("Output")
_page, _pens, _cutting = under("Page"), under("Plotting"), under("Cutting")

seed = click.option(
    "--seed",
    type=click.IntRange(0),
    help="The same seed gives the same result.  [default: random, and reported]",
)
as_json = _output("--json", "as_json", is_flag=True, help="Print JSON, for programs.")
width_mm = _appearance("--width-mm", type=float, help="The physical width, for printing.")


def output(
    *kinds: Kind,
    text: str = "The file to write.",
    first: str | None = None,
    required: bool = True,
) -> Decorator[Any]:
    """``-o``, for some kinds of thing. The usual suffix is that of the first format, or `first`."""
    allowed = (*filter(None, [first]), *suffixes(*kinds))
    return _output(
        "-o", "--output", type=types.OUTPUT, suffixes=allowed, required=required, help=text
    )


def extra_output(*names: str, kind: Kind, text: str) -> Decorator[Any]:
    """An option for a file that holds no recipe, since it has many inputs."""
    return _output(*names, type=types.RESULT, suffixes=suffixes(kind), help=text)


def shape(default: str | None, text: str = "The size in cells.") -> Callable[[_F], _F]:
    """``--shape``."""
    return click.option("--shape", type=types.SHAPE, default=default, help=text)


def folder(default: str | None = None) -> Callable[[_F], _F]:
    """``-o``, for a command that writes several files."""
    settings: dict[str, Any] = {"default": default} if default else {"required": True}
    return _output("-o", "--output", type=types.FOLDER, help="The folder to write to.", **settings)


palette = _appearance(
    "--palette",
    type=types.PALETTE,
    shell_complete=controls.among(palettes.NAMES),
    help="One of grey, ink, indigo, madder, moss, gold, ember, sea, tiles; or a colour for each "
    "state, as in white,#1d3461.",
)
scale = _appearance("--scale", type=int, help="Pixels for each cell.  [default: enough to see]")
zoom = _appearance("--scale", default=1, help="A factor on the usual size.")
levels = click.option(
    "--levels", default=2, type=controls.whole(2, 7), help="The number of states."
)
title = _output("--title", help="A name to store in the file.")
columns = _appearance("--columns", type=int, help="How many go in a row of the sheet.")
_PAPERS = controls.among(["a4", "a4-landscape", "a3", "a3-landscape", "a5", "letter", "tabloid"])
#: How a draft or a chart is printed.
printing = together(
    _page(
        "--page",
        shell_complete=_PAPERS,
        help="The paper: a4, letter, a3-landscape, or mm across and down: 200x300.  [default: a4]",
    ),
    _page(
        "--first-end",
        type=click.Choice(["right", "left"]),
        help="Where end 1 of a printed draft is.  [default: right]",
    ),
)


#: How a pattern is laid on a page, by the name of the library's argument.
PAGE = {
    "page": _page(
        "--page",
        shell_complete=_PAPERS,
        help="The paper: a4, letter, a3-landscape, or mm across and down: 200x300.",
    ),
    "margin_mm": _page(
        "--margin-mm", type=float, help="What is left blank all round.  [default: 15 on a page]"
    ),
    "ground": _page("--ground/--no-ground", default=True, help="Paint the ground of a drawing."),
    "pens": _pens("--pens", type=int, help="Write lines for a plotter with so many pens."),
    "pens_by": _pens(
        "--pens-by",
        type=click.Choice(["order", "thickness"]),
        help="What decides a branch's pen.  [default: order]",
    ),
    "pen_mm": _pens(
        "--pen-mm", type=types.NUMBERS, help="The width of every pen, or of each.  [default: 0.3]"
    ),
    "cut": _cutting("--cut", is_flag=True, help="Write closed contours for a cutter."),
    "stencil": _cutting("--stencil", is_flag=True, help="Cut the figure out of a sheet instead."),
    "kerf_mm": _cutting("--kerf-mm", type=float, help="The width that the cutter removes."),
    "least_mm": _cutting("--least-mm", type=float, help="The least width to cut.  [default: 0.8]"),
}
tree_on_a_page = together(*PAGE.values())
on_a_page = together(*(option for name, option in PAGE.items() if name != "pens_by"))
#: How a grid is drawn: what `writing.save_grid` reads.
look = together(
    palette,
    scale,
    _appearance(
        "--cell",
        type=click.Choice(["square", "circle", "triangle", "star"]),
        help="The shape of each cell.",
    ),
    width_mm,
    on_a_page,
)
#: Where an automaton runs.
world = together(
    click.option(
        "--boundary",
        type=click.Choice(["fixed", "wrap", "grow", "reflect"]),
        help="What lies past the edge: dead cells, the opposite edge, more room, or a mirror.  "
        "[default: the file's, or fixed with --shape, or else grow]",
    ),
    shape(None, "Put the motif in the middle of a canvas of this size."),
)


#: What settles how a file is read, by the name of the library's argument.
_READING = {
    "frame": _reading("--frame", type=int, help="Which frame or page to read, from 0."),
    "depth": _reading(
        "--depth", type=int, help="The bits that the values use, such as 12 in a 16-bit file."
    ),
    "encoding": _reading(
        "--encoding",
        help="The encoding of a text file, such as cp1251, cp932 or gbk.  [default: detected]",
    ),
    "sheet": _reading("--sheet", help="The name of a workbook's sheet, or its number from 1."),
    "labels": _reading(
        "--labels",
        type=click.Choice(["none", "rows", "columns", "both"]),
        help="What is labelled in a table.  [default: detected]",
    ),
    "medium": _preparing(
        "--medium",
        type=click.Choice(["auto", "pixels", "flat", "chart", "photo"]),
        default="auto",
        help="What a picture is: exact pixels, flat colours with soft edges, a chart with grid "
        "lines, or a photo of a drawing under uneven light.",
    ),
    "cells": _preparing(
        "--cells", type=controls.whole(8, 100), help="Resample the drawing to so many cells across."
    ),
    "gauge": _preparing(
        "--gauge", type=types.GAUGE, help="Cells across and down in 10 cm, to keep its proportions."
    ),
    "colours": _preparing(
        "--colours", type=controls.whole(2, 8), help="Reduce the drawing to so many colours."
    ),
    "yarns": _preparing(
        "--yarns", type=types.WORDS, help="Reduce it to these colours, as in ivory,#8c1c13."
    ),
    "dither": _preparing("--dither", is_flag=True, help="Mix the colours, to show shades."),
    "crop": _preparing("--crop", is_flag=True, help="Leave out the ground about the figure."),
}
#: The options for reading a picture, and for reading anything that holds cells.
PICTURE_FILE, CELL_FILE = ("frame", "depth"), ("frame", "encoding", "sheet", "labels")
#: The options that make a drawing of a picture.
PREPARING = ("medium", "cells", "gauge", "colours", "yarns", "dither", "crop")


def reading(*names: str) -> Callable[[_F], _F]:
    """Options that say how to read the inputs, by the names of the library's arguments."""
    return together(*(_READING[name] for name in names))


_FIGURE = together(
    _preparing(
        "--figure",
        type=click.Choice(["auto", "ink", "dark", "light", "opaque", "colours", "states"]),
        default="auto",
        help="Which part of a drawing is the figure; ink takes the dark however much there is, "
        "colours keeps each flat colour apart, and states takes "
        "those of a grid that patternloom saved.",
    ),
    _preparing(
        "--motif-scale", type=int, help="Pixels for each cell of a drawing.  [default: detected]"
    ),
    reading(*CELL_FILE, "medium"),
)
#: How a drawing is read: what `reading.load_drawing` reads.
drawing = together(_FIGURE, reading(*PREPARING[1:]))
#: How a drawing is read for knitters, whose cells are stitches.
drawing_to_knit = together(
    _FIGURE,
    _preparing(
        "--cells",
        "--stitches",
        "cells",
        type=controls.whole(8, 200),
        help="Resample the drawing to so many stitches across.",
    ),
    reading(*PREPARING[2:]),
)


def steps(default: str, usual_most: int = 127) -> Callable[[_F], _F]:
    """``--steps``."""
    kind = controls.whole(0, usual_most, types.BIG)
    return click.option("--steps", type=kind, default=default, help="How many generations.")


def fps(default: float) -> Callable[[_F], _F]:
    """``--fps``."""
    return click.option(
        "--fps", default=default, type=controls.real(1, 50, 0.5), help="Frames a second."
    )
