"""What a WIF file says beyond a draft's threading and lifts, kept as the lines that say it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

#: If a draft's details have the first of these, they say what its threads' colours are.
COLOURS = ("COLOR TABLE", "COLOR PALETTE", "WARP COLORS", "WEFT COLORS")


def key_of(line: str) -> str:
    """What stands before the equals sign, in capitals."""
    return " ".join(line.partition("=")[0].upper().split())


class Details(NamedTuple):
    """Sections, each with its lines; and the encoding and the title of the file they came from."""

    sections: tuple[tuple[str, tuple[str, ...]], ...] = ()
    encoding: str = "utf-8"
    title: str = ""

    def having(self, sections: Mapping[str, Sequence[str]]) -> Self:
        """The same with other sections."""
        return self._replace(sections=tuple((name, tuple(x)) for name, x in sections.items()))

    def of_threads(self, ends: NDArray[np.intp], picks: NDArray[np.intp]) -> Self:
        """For a draft whose threads are these of the old one. Private sections stay as they are."""
        sections = dict(self.sections)
        for name, lines in self.sections:
            side, _, what = name.partition(" ")
            if side in ("WARP", "WEFT") and what and not what.endswith(("PALETTE", "TABLE")):
                values = {key_of(line).lstrip("0"): line.partition("=")[2] for line in lines}
                olds = map(str, ((ends if side == "WARP" else picks) + 1).tolist())
                found = ((new, values.get(old)) for new, old in enumerate(olds, 1))
                sections[name] = tuple(f"{new}={value}" for new, value in found if value)
        return self.having(sections)

    def without_colours(self) -> Self:
        """For a draft in other yarns."""
        sections = {name: lines for name, lines in self.sections if name not in COLOURS}
        for side in sections.keys() & {"WARP", "WEFT"}:
            sections[side] = tuple(line for line in sections[side] if key_of(line) != "COLOR")
        return self.having(sections)
