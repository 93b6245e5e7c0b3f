"""From one or two coordinates to the maximum-entropy distribution of a 2×2 block.

Only +, -, × and ÷ are used, in a fixed order, since the result decides what a seed means.
"""

import math
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache

from .._shared import scalars
from .._shared.errors import Argument, BadValueError
from ._statistics import Statistics

#: Victor's letter for each coordinate.
LETTERS = dict(zip(Statistics._fields, "gbcdetuvwa", strict=True))
#: The coordinate of each set of a block's cells, by A + 2B + 4C + 8D.
_LETTER_OF_CELLS = "1ggbgcevgdcwbuta"
_SIGNS = [[(-1) ** (cells & ~block).bit_count() for cells in range(16)] for block in range(16)]
#: The pairs of coordinates that no single pass can make; they need mixing.
MIXED_PAIRS = ("tu", "tw", "uv", "vw", "dt", "dv", "eu", "ew")
_OPPOSITE = dict(zip("tuvw", "vwtu", strict=True))
#: With a diagonal beta past this, diagonals last so long that a theta never settles among them.
_MAX_DIAGONAL_BETA = 0.95
#: Rounding may take a chance this far below zero.
_TOLERANCE = 1e-12

Coordinates = Mapping[str, float]


def block_chances(known: Coordinates) -> tuple[float, ...]:
    """The chance of each block, by A + 2B + 4C + 8D."""
    return _walsh_hadamard(
        tuple(1 if letter == "1" else known[letter] for letter in _LETTER_OF_CELLS)
    )


@lru_cache(maxsize=256)
def _walsh_hadamard(means: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(math.fsum(map(operator.mul, signs, means)) / 16 for signs in _SIGNS)


def complete(given: Mapping[str, float | None]) -> Coordinates:
    """All ten coordinates by letter, from the arguments by name."""
    named = {n: scalars.real(n, v, -1, 1) for n, v in given.items() if v is not None}
    # Alpha is last, so that it is the one to be blamed if a third is out of range.
    named = dict(sorted(named.items(), key=lambda each: len(named) > 2 and each[0] == "alpha"))
    chosen, names = {LETTERS[name]: value for name, value in named.items()}, list(named)
    if len(named) > 2:
        all_set = ", ".join(f"`{name}`" for name in named)
        if len(chosen.keys() - {"a"}) > 2:
            raise BadValueError(all_set, "are all set, but at most two can be, and then alpha")
        if letter_pair(chosen) in (*MIXED_PAIRS, "de"):
            problem = (
                "are all set, but alpha cannot join the two diagonal betas, two neighbouring "
                "thetas, or a diagonal beta and a theta that lacks that diagonal"
            )
            raise BadValueError(all_set, problem)
        complete({name: named[name] for name in names[:2]})
    if not _is_feasible(chosen):
        *held, name = names
        others = {LETTERS[each]: named[each] for each in held}
        inside = _fill_implied(others)[LETTERS[name]]
        low, high = _feasible_range(lambda v: _is_feasible(others | {LETTERS[name]: v}), inside)
        when = [part for n in held for part in (" and ", Argument(n), f" is {named[n]:g}")][1:]
        raise BadValueError(
            name, f"must be from {low:g} to {high:g} when ", *when, f", not {named[name]:g}"
        )
    return _fill_implied(chosen)


def letter_pair(chosen: Coordinates) -> str:
    """The letters of the chosen coordinates other than alpha, in order."""
    return "".join(sorted(chosen.keys() - {"a"}))


def _fill_implied(chosen: dict[str, float]) -> dict[str, float]:
    known, pair = dict.fromkeys(LETTERS.values(), 0.0), letter_pair(chosen)
    g, other = chosen.get("g", 0.0), pair.replace("g", "")
    if "g" in chosen or len(pair) < 2:
        x = chosen.get(other, 0.0)
        known |= dict.fromkeys("bcde", g * g) | dict.fromkeys("tuvw", g * g * g)
        if other in ("b", "c"):
            known |= dict.fromkeys("tuvw", g * x) | {"a": x * x}
        elif other in ("d", "e"):
            known |= dict.fromkeys("uw" if other == "d" else "tv", g * x) | {"a": x * g * g}
        else:
            known["a"] = g * x if other else g * g * g * g
    elif pair == "de":
        known["a"] = chosen["d"] * chosen["e"]
    elif pair in MIXED_PAIRS and pair[0] in "de":
        known[_OPPOSITE[pair[1]]] = chosen[pair[0]] * chosen[pair[1]]
    elif pair[0] in "bc":
        known |= dict.fromkeys("de" * (pair == "bc"), chosen[pair[0]] * chosen[pair[1]])
        known["a"] = _maxent_alpha(known | chosen)
    return known | chosen


def _maxent_alpha(known: Coordinates) -> float:
    """The alpha of most entropy: the even and the odd blocks' chances then have one product."""
    chances = block_chances({**known, "a": 0})
    even, odd = ([16 * p for p, s in zip(chances, _SIGNS, strict=True) if s[15] == sign]
                 for sign in (1, -1))  # fmt: skip

    def is_too_low(alpha: float) -> bool:
        return math.prod(p + alpha for p in even) < math.prod(p - alpha for p in odd)

    return round(_bisect(is_too_low, -min(even), min(odd)), 15) + 0.0


def feasibility_margin(d: float, v: float) -> float:
    """How far inside the feasible region a diagonal beta and a theta are.

    It is 16 times the least chance of a cell and the three above.
    """
    return min(1 + d * x + v * y + d * d * v * x * y for x in (1, -1) for y in (1, -1))


def _is_feasible(chosen: dict[str, float]) -> bool:
    if (pair := letter_pair(chosen)) in MIXED_PAIRS and pair[0] in "de":
        d, v = (chosen[letter] for letter in pair)
        return feasibility_margin(d, v) >= -_TOLERANCE and (d <= _MAX_DIAGONAL_BETA or v == 0)
    return min(block_chances(_fill_implied(chosen))) >= -_TOLERANCE


def _bisect(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    """Where a condition stops holding, by bisection."""
    for _ in range(60):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside


def _feasible_range(is_feasible: Callable[[float], bool], implied: float) -> tuple[float, float]:
    """The feasible values, rounded inward. The one that the held coordinates imply always is."""
    inside = 0 if is_feasible(0) else implied
    low, high = (_bisect(is_feasible, inside, end) for end in (-1, 1))
    return math.ceil(low * 1e4 - 1e-7) / 1e4, math.floor(high * 1e4 + 1e-7) / 1e4
