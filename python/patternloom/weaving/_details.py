"""What a WIF file says beyond a draft's threading and lifts, kept as the lines that say it."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

#: The sections on colour. If a draft's details have the first, they give its threads' colours.
COLOURS = ("COLOR TABLE", "COLOR PALETTE", "WARP COLORS", "WEFT COLORS")


def line_key(line: str) -> str:
    """The key of a WIF line: what stands before the equals sign, in capitals."""
    return " ".join(line.partition("=")[0].upper().split())


class Details(NamedTuple):
    """A WIF file's other sections, each with its lines, and the file's encoding and title."""

    sections: tuple[tuple[str, tuple[str, ...]], ...] = ()
    encoding: str = "utf-8"
    title: str = ""

    def with_sections(self, sections: Mapping[str, Sequence[str]]) -> Self:
        """A copy of these details with other sections."""
        return self._replace(sections=tuple((name, tuple(x)) for name, x in sections.items()))

    def take_threads(self, ends: NDArray[np.intp], picks: NDArray[np.intp]) -> Self:
        """The details renumbered for these ends and picks. Private sections stay as they are."""
        sections = dict(self.sections)
        for name, lines in self.sections:
            side, _, what = name.partition(" ")
            if side in ("WARP", "WEFT") and what and not what.endswith(("PALETTE", "TABLE")):
                values = {line_key(line).lstrip("0"): line.partition("=")[2] for line in lines}
                olds = map(str, ((ends if side == "WARP" else picks) + 1).tolist())
                found = ((new, values.get(old)) for new, old in enumerate(olds, 1))
                sections[name] = tuple(f"{new}={value}" for new, value in found if value)
        return self.with_sections(sections)

    def without_colours(self) -> Self:
        """The details without any colours, for a draft in other yarns."""
        sections = {name: lines for name, lines in self.sections if name not in COLOURS}
        for side in sections.keys() & {"WARP", "WEFT"}:
            sections[side] = tuple(line for line in sections[side] if line_key(line) != "COLOR")
        return self.with_sections(sections)
