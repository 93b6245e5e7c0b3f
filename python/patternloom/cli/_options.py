"""Kinds of value, and the options that many commands share."""

import os
import re
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import click

from .._drawing import palettes
from . import _controls as controls

_F = TypeVar("_F", bound=Callable[..., Any])
Decorator = Callable[[_F], _F]


class Failure(click.ClickException):
    """Bad usage or a bad file, told in one line."""

    exit_code = 2


class Parsed(click.ParamType):  # type: ignore[type-arg]  # Older clicks take no argument.
    """A value that a function reads from text, raising `ValueError` if it cannot."""

    def __init__(self, name: str, parse: Callable[[str], Any], example: str) -> None:
        self.name, self._parse, self._example = name, parse, example

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """Read text, and let a value that was read already pass."""
        try:
            return self._parse(value.strip()) if isinstance(value, str) else value
        except ValueError:
            self.fail(f"{value[:60]!r} is not written like {self._example}", param, ctx)


def _big(text: str) -> int:
    if power := re.fullmatch(r"(-?)([0-9]{1,9})(e|\^|\*\*)([0-9]{1,4})", text):
        base, exponent = int(power[2]), int(power[4])
        number: int = base * 10**exponent if power[3] == "e" else base**exponent
        return int(f"{power[1]}{number}")  # Refuses what could not be printed again.
    return int(text)


def _pair(parse: Callable[[str], Any], separator: str, square: bool) -> Callable[[str], Any]:
    def pair(text: str) -> tuple[Any, Any]:
        first, second = re.split(separator, text) * (2 if square and text.isdigit() else 1)
        return parse(first.strip()), parse(second.strip())

    return pair


def _list(parse: Callable[[str], Any]) -> Callable[[str], tuple[Any, ...]]:
    # A comma inside brackets, as in rgb(1,2,3), parts nothing.
    return lambda text: tuple(parse(part.strip()) for part in re.split(r",(?![^(]*\))", text))


BIG = Parsed("integer", _big, "28, 1e18 or 2^64")
SHAPE = Parsed("ROWSxCOLS", _pair(int, "[x×X,]", True), "64 or 48x64")
POSITION = Parsed("ROW,COL", _pair(_big, ",", False), "10,-20")
GAUGE = Parsed("ACROSS,DOWN", _pair(float, "[x×X,]", False), "28,40")
INTEGERS = Parsed("N,N,...", _list(int), "1,-1,1")
NUMBERS = Parsed("X,X,...", _list(float), "12,16.5,20")
WORDS = Parsed("A,B,...", _list(str), "a,b,c")
PALETTE = Parsed("PALETTE", lambda text: _list(str)(text) if "," in text else text, "white,navy")


class Input(click.Path):
    """A file to read, as a `Path`, or the name or notation of something built in, as text."""

    def __init__(self, *built_in: str, notation: str = "(?!)") -> None:
        super().__init__(exists=True, dir_okay=False, path_type=Path)
        self.built_in, self._notation = built_in, notation

    def is_built_in(self, value: object) -> bool:
        """Whether a value stands for no file."""
        is_text = isinstance(value, str)
        return is_text and (value in self.built_in or bool(re.match(self._notation, str(value))))

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        """A built-in name wins over a file's, so that a recipe means the same in any folder."""
        if self.is_built_in(value):
            return value
        if self.built_in and not os.path.lexists(value):
            self.fail(f"{value!r} is no file, nor one of {', '.join(self.built_in)}", param, ctx)
        return super().convert(value, param, ctx)


INPUT = Input()
MOTIF = Input(
    "almond", "paisley", "star", "lozenge", "hook", "tulip", notation=r"\s*[0-9]+:\(.*\)\s*\|"
)
OUTPUT = click.Path(dir_okay=False, readable=False, path_type=Path)
#: Files and folders to read; and a file to write that holds no recipe, since it has many inputs.
INPUTS = click.Path(exists=True, path_type=Path)
RESULT = click.Path(dir_okay=False, readable=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)


#: Arguments of the library whose options have other names.
_ALIASES = {
    **{"path": "output", "folder": "output", "rng": "seed", "first": "item"},
    **{"roots": "root", "rules": "rule", "to_bits": "bits", "obstacle_mask": "obstacle"},
}


def label(param: click.Parameter) -> str:
    """An option's longest spelling, or an argument's name in capitals."""
    is_option = isinstance(param, click.Option)
    return max(param.opts, key=len) if is_option else param.human_readable_name


def for_argument(command: click.Command, name: str) -> click.Option | None:
    """The option of a command that stands for an argument of the library."""
    own = {param.name: param for param in command.params if isinstance(param, click.Option)}
    return own.get(name) or own.get(_ALIASES.get(name, name))


def together(*options: Decorator[Any]) -> Callable[[_F], _F]:
    """Several options as one decorator, in the order given."""

    def decorate(function: _F) -> _F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def _choose_seed(ctx: click.Context, _: click.Parameter, seed: int | None) -> int:
    if seed is None:
        ctx.meta["seed was chosen"] = ctx
    return int.from_bytes(os.urandom(8)) % 10**9 if seed is None else seed


seed = click.option(
    "--seed",
    type=click.IntRange(0),
    callback=_choose_seed,
    help="The same seed gives the same result.  [default: random, and reported]",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, for programs.")
width_mm = click.option("--width-mm", type=float, help="The physical width, for printing.")


def output(
    suffixes: Iterable[str],
    text: str = "The file to write; its suffix picks the format.",
    required: bool = True,
) -> Callable[[_F], _F]:
    """``-o``."""
    settings: dict[str, Any] = {"cls": controls.Output, "suffixes": suffixes, "type": OUTPUT}
    return click.option("-o", "--output", required=required, help=text, **settings)


def shape(default: str | None, text: str = "The size in cells.") -> Callable[[_F], _F]:
    """``--shape``."""
    return click.option("--shape", type=SHAPE, default=default, help=text)


def folder(default: str | None = None) -> Callable[[_F], _F]:
    """``-o``, for a command that writes several files."""
    settings: dict[str, Any] = {"default": default} if default else {"required": True}
    return click.option("-o", "--output", type=FOLDER, help="The folder to write to.", **settings)


palette = click.option(
    "--palette",
    type=PALETTE,
    shell_complete=controls.among(palettes.NAMES),
    help="One of grey, ink, indigo, madder, moss, gold, ember, sea, tiles; or a colour for each "
    "state, as in white,#1d3461.",
)
scale = click.option("--scale", type=int, help="Pixels for each cell.  [default: enough to see]")
zoom = click.option("--scale", default=1, help="A factor on the usual size.")
levels = click.option(
    "--levels", default=2, type=controls.whole(2, 7), help="The number of states."
)
title = click.option("--title", help="A name to store in the file.")
columns = click.option("--columns", type=int, help="How many go in a row of the sheet.")
_PAPERS = controls.among(["a4", "a4-landscape", "a3", "a3-landscape", "a5", "letter", "tabloid"])
#: How a draft or a chart is printed.
printing = together(
    click.option(
        "--page",
        shell_complete=_PAPERS,
        help="The paper: a4, letter, a3-landscape, or mm across and down: 200x300.  [default: a4]",
    ),
    click.option(
        "--first-end",
        type=click.Choice(["right", "left"]),
        help="Where end 1 of a printed draft is.  [default: right]",
    ),
)


class _Aside(click.Option):
    """An option that a command does not get as an argument, but asks for."""


_aside = partial(click.option, cls=_Aside)
#: How a pattern is laid on a page, by the name of the library's argument.
_LAYING = {
    "page": _aside(
        "--page",
        shell_complete=_PAPERS,
        help="The paper: a4, letter, a3-landscape, or mm across and down: 200x300.",
    ),
    "margin_mm": _aside(
        "--margin-mm", type=float, help="What is left blank all round.  [default: 15 on a page]"
    ),
    "ground": _aside("--ground/--no-ground", default=True, help="Paint the ground of a drawing."),
    "pens": _aside("--pens", type=int, help="Write lines for a plotter with so many pens."),
    "pens_by": _aside(
        "--pens-by",
        type=click.Choice(["order", "thickness"]),
        help="What decides a branch's pen.  [default: order]",
    ),
    "pen_mm": _aside(
        "--pen-mm", type=NUMBERS, help="The width of every pen, or of each.  [default: 0.3]"
    ),
    "cut": _aside("--cut", is_flag=True, help="Write closed contours for a cutter."),
    "stencil": _aside("--stencil", is_flag=True, help="Cut the figure out of a sheet instead."),
    "kerf_mm": _aside("--kerf-mm", type=float, help="The width that the cutter removes."),
    "least_mm": _aside("--least-mm", type=float, help="The least width to cut.  [default: 0.8]"),
}
#: A command gets the values of these from `how_to_lay`.
tree_on_a_page = together(*_LAYING.values())
on_a_page = together(*(option for name, option in _LAYING.items() if name != "pens_by"))
#: How a grid is drawn: the arguments of `_files.save_grid`.
look = together(
    palette,
    scale,
    click.option(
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
        type=click.Choice(["fixed", "wrap", "grow"]),
        help="What lies past the edge: dead cells, the opposite edge, or more room.  [default: the "
        "file's, or fixed with --shape, or else grow]",
    ),
    shape(None, "Put the motif in the middle of a canvas of this size."),
)


#: What settles how a file is read, by the name of the library's argument.
_READING = {
    "frame": _aside("--frame", type=int, help="Which frame or page to read, from 0."),
    "depth": _aside(
        "--depth", type=int, help="The bits that the values use, such as 12 in a 16-bit file."
    ),
    "encoding": _aside(
        "--encoding",
        help="The encoding of a text file, such as cp1251, cp932 or gbk.  [default: detected]",
    ),
    "sheet": _aside("--sheet", help="The name of a workbook's sheet, or its number from 1."),
    "labels": _aside(
        "--labels",
        type=click.Choice(["none", "rows", "columns", "both"]),
        help="What is labelled in a table.  [default: detected]",
    ),
    "medium": _aside(
        "--medium",
        type=click.Choice(["auto", "pixels", "flat", "chart", "photo"]),
        default="auto",
        help="What a picture is: exact pixels, flat colours with soft edges, a chart with grid "
        "lines, or a photo of a drawing under uneven light.",
    ),
    "cells": _aside(
        "--cells", type=controls.whole(8, 100), help="Resample the drawing to so many cells across."
    ),
    "gauge": _aside(
        "--gauge", type=GAUGE, help="Cells across and down in 10 cm, to keep its proportions."
    ),
    "colours": _aside(
        "--colours", type=controls.whole(2, 8), help="Reduce the drawing to so many colours."
    ),
    "yarns": _aside("--yarns", type=WORDS, help="Reduce it to these colours, as in ivory,#8c1c13."),
    "dither": _aside("--dither", is_flag=True, help="Mix the colours, to show shades."),
    "crop": _aside("--crop", is_flag=True, help="Leave out the ground about the figure."),
}
#: Those that apply to a picture, and to anything that holds cells.
OF_PICTURES, OF_CELLS = ("frame", "depth"), ("frame", "encoding", "sheet", "labels")
#: Those that make a drawing of a picture.
PREPARING = ("medium", "cells", "gauge", "colours", "yarns", "dither", "crop")


def reading(*names: str) -> Callable[[_F], _F]:
    """Options that say how to read the inputs. A command gets their values from `how_to_read`."""
    return together(*(_READING[name] for name in names))


def take_aside(ctx: click.Context) -> None:
    """Put some options aside, so that every command need not pass them along."""
    own = [p.name for p in ctx.command.params if isinstance(p, _Aside)]
    ctx.meta["aside"] = {name: ctx.params.pop(name or "") for name in own}


def how_to_read(*names: str) -> dict[str, Any]:
    """Those of them that were given, as arguments for a function that loads."""
    given = click.get_current_context().meta["aside"]
    return {name: given[name] for name in names if given.get(name) is not None}


def how_to_lay() -> dict[str, Any]:
    """Those options of the page that were given, as arguments for `lay_out`."""
    usual = {"ground": True, "cut": False, "stencil": False}
    return {n: v for n, v in how_to_read(*_LAYING).items() if v is not usual.get(n)}


_FIGURE = together(
    click.option(
        "--figure",
        type=click.Choice(["auto", "dark", "light", "opaque", "colours", "states"]),
        default="auto",
        help="Which part of a drawing is the figure; colours keeps each flat colour apart, and "
        "states takes those of a grid that patternloom saved.",
    ),
    click.option(
        "--motif-scale", type=int, help="Pixels for each cell of a drawing.  [default: detected]"
    ),
    reading(*OF_CELLS, "medium"),
)
#: How a drawing is read: the arguments of `_files.load_drawing`.
drawing = together(_FIGURE, reading(*PREPARING[1:]))
#: The same, for knitters, whose cells are stitches.
drawing_to_knit = together(
    _FIGURE,
    _aside(
        "--cells",
        "--stitches",
        "cells",
        type=controls.whole(8, 200),
        help="Resample the drawing to so many stitches across.",
    ),
    reading(*PREPARING[2:]),
)


def preparing() -> dict[str, Any]:
    """Those options of `drawing` that were given and that ask for it to be changed."""
    given = how_to_read(*PREPARING).items()
    return {name: value for name, value in given if value is not False and value != "auto"}


def steps(default: str, usual_most: int = 127) -> Callable[[_F], _F]:
    """``--steps``."""
    kind = controls.whole(0, usual_most, BIG)
    return click.option("--steps", type=kind, default=default, help="How many generations.")


def fps(default: float) -> Callable[[_F], _F]:
    """``--fps``."""
    return click.option(
        "--fps", default=default, type=controls.real(1, 50, 0.5), help="Frames a second."
    )


def take_look(given: dict[str, Any]) -> dict[str, Any]:
    """Remove the options of `look` from a command's arguments, and return them."""
    return {name: given.pop(name) for name in ("palette", "scale", "cell", "width_mm")}


def require_suffix(option: str, path: Path | None, *suffixes: str) -> None:
    """Refuse a name before the work is done, and before any other file is written."""
    if path is not None and path.suffix.lower() not in suffixes:
        raise Failure(f"{option} must end in {' or '.join(suffixes)}; it is {path}")
