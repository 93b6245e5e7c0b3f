"""Questions that the page's tools ask of the library, about a design of ``radix``."""

from collections.abc import Callable
from typing import Any

from ..cli._framework.arguments import Arguments
from ..cli.radix import system_of
from ..radix._coverage import center_at
from ..radix._gallery import digit_choices
from ._definitions import commands
from ._designs import Design
from ._jobs import Result, command_words


def _draw_arguments(design: Design) -> Arguments:
    """The arguments that ``radix draw`` would get."""
    words = command_words("radix draw", design.parameters, {})
    return Arguments(commands()["radix draw"].make_context("draw", ["-o", "a.png", *words[2:]]))


def lattice(design: Design, _: object) -> Result:
    """The system's digits, and the numbers near them, each with the digit that it could replace."""
    system = system_of(_draw_arguments(design), drawn=True)
    points = [
        {"number": str(number), "x": place.real, "y": place.imag, "digit": digit}
        for number, place, digit in digit_choices(system)
    ]
    own = {"base": str(system.base), "digits": list(map(str, system.digits)), "ring": system.ring}
    return {**own, "points": points}, b""


def place(design: Design, shares: Any) -> Result:
    """The number at a place in the picture, which is given as shares of its width and height."""
    args = _draw_arguments(design)
    view = {"zoom": args.zoom or 1, "center": args.center, "to_edge": args.to_edge or None}
    number = center_at(system_of(args, drawn=True), args.shape, shares, **view)
    return {"number": number}, b""


QUERIES: dict[str, Callable[[Design, Any], Result]] = {"lattice": lattice, "place": place}
