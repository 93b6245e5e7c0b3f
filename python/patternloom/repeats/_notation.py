"""The paper's notation: ``w:(row)|d;F``, or ``w|d;F`` where the row is given apart."""

import re

import numpy as np
from numpy.typing import ArrayLike

from .._shared import arrays, scalars
from .._shared.arrays import Grid
from .._shared.errors import Argument, BadValueError, quote

MAX_WIDTH = 1 << 24
_FORM = re.compile(
    r"(?P<width>[0-9]{1,9})(?::\((?P<row>[^()]*)\))?\|(?P<shift>[+-]?[0-9]{1,18})(?:;(?P<f>[01]{2}))?"
)


def parse_row(row: ArrayLike) -> Grid:
    """Check a row of states, or parse one from text: a digit for each, or numbers with commas."""
    if isinstance(row, str):
        text = "".join(row.split())
        if not re.fullmatch("[0-9]+|(?:[0-9]{1,3},)++[0-9]{0,3}", text):
            raise BadValueError(
                "row", f"must be digits, such as '0110' or '0,12,3', not {quote(row)}"
            )
        row = [int(state) for state in (text.rstrip(",").split(",") if "," in text else text)]
    states = arrays.grid("row", row, ranks=(1,))
    arrays.check_size("row", len(states), most=MAX_WIDTH)
    return states


def parse(notation: str, row: ArrayLike | None) -> tuple[Grid, int, bool]:
    """Parse the paper's notation into the row, the shift, and whether the repeat inverts."""
    text = "".join(scalars.instance("notation", notation, str).replace("−", "-").split())
    if not (match := _FORM.fullmatch(text)):
        raise BadValueError("notation", f"must be like '6:(011010)|2;01', not {quote(notation)}")
    width = scalars.integer("the width in `notation`", int(match["width"]), 1, MAX_WIDTH)
    if match["row"] is not None and row is not None:
        raise BadValueError("notation", "has a row, so ", Argument("row"), " must be left out")
    given = match["row"] if row is None else row
    states = None if given is None else parse_row(given)
    if states is not None and len(states) != width:
        raise BadValueError(
            "notation", f"has the width {width}, but the row has {len(states)} cells"
        )
    if match["f"] in ("00", "11"):
        states = np.full(width, int(match["f"][0]), np.uint8)
    if states is None:
        raise BadValueError(
            "notation", f"has no row; write it as in '{width}:(0110...)|{match['shift']}'"
        )
    return states, int(match["shift"]), match["f"] == "10"


def format_repeat(row: Grid, shift: int, invert: bool) -> str:
    """Write a repeat in the paper's full notation, ``w:(row)|d;F``."""
    states = ("," if row.max() > 9 else "").join(map(str, row.tolist()))
    lone = "," * (len(row) == 1 and len(states) > 1)
    return f"{len(row)}:({states}{lone})|{shift};{'10' if invert else '01'}"
