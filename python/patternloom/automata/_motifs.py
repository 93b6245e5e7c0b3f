"""Sample motifs, drawn for this project."""

from collections.abc import Mapping

import numpy as np

from .._shared.arrays import Grid, read_only_copy
from .._shared.objects import Constants

_DRAWINGS = {
    "almond": """
        ....1....
        ...111...
        ..11.11..
        .11...11.
        .1..1..1.
        11.111.11
        1..1.1..1
        1.11.11.1
        1..111..1
        11.....11
        .111.111.
        ...111...
    """,
    "paisley": """
        ......111..
        .....11..1.
        ....111....
        ...11.1....
        ..11..11...
        .11....11..
        .1...1..11.
        11..111..11
        1..11.11..1
        1..1...1..1
        1..11.11..1
        11..111..11
        .11.....11.
        ..111.111..
        ....111....
    """,
    "star": """
        ...1...1...
        ...11.11...
        ...11.11...
        111.1.1.111
        .111...111.
        .....1.....
        .111...111.
        111.1.1.111
        ...11.11...
        ...11.11...
        ...1...1...
    """,
    "lozenge": """
        ...1...
        ..111..
        .11.11.
        11...11
        .11.11.
        ..111..
        ...1...
    """,
    "hook": """
        1111111
        1.....1
        1.111.1
        1.1...1
        1.11111
        1......
        1111111
    """,
    "tulip": """
        ..2..2..2..
        ..22.2.22..
        ..2223222..
        ..2233322..
        ..2223222..
        ...22222...
        1....1....1
        11...1...11
        .11..1..11.
        .111.1.111.
        ..1111111..
        ....111....
    """,
}


def _parse_motif(drawing: str) -> Grid:
    rows = drawing.replace(".", "0").split()
    return read_only_copy(np.array([list(map(int, row)) for row in rows], np.uint8))


#: Sample motifs, as read-only grids.
#: The almond is after the badam of the paper; the tulip has three colours.
MOTIFS: Mapping[str, Grid] = Constants({n: _parse_motif(d) for n, d in _DRAWINGS.items()})
