"""Reading a rule's text, as Golly and the Life community write it."""

import base64
import re
from math import isqrt
from typing import Any, NamedTuple

from ..._shared.errors import BadValueError, quote
from . import hensel

MAX_RADIUS = 500
#: The named rules, by their names in lower case with nothing but letters and digits.
_NAMED = {
    "parity": "B13/S13V",
    "mooreparity": "B1357/S1357",
    **dict.fromkeys(["life", "conwayslife"], "B3/S23"),
    "highlife": "B36/S23",
    "seeds": "B2/S",
    **dict.fromkeys(["daynight", "dayandnight"], "B3678/S34678"),
    "lifewithoutdeath": "B3/S012345678",
    "replicator": "B1357/S1357",
    "2x2": "B36/S125",
    "34life": "B34/S34",
    "diamoeba": "B35678/S5678",
    "maze": "B3/S12345",
    "coral": "B3/S45678",
    "morley": "B368/S245",
    "anneal": "B4678/S35678",
    "tlife": "B3/S2-i34q",
    "briansbrain": "/2/3",
    "starwars": "345/2/4",
    **dict.fromkeys(["bosco", "boscosrule", "bugs"], "R5,C0,M1,S34..58,B34..45,NM"),
    "wireworld": "WireWorld",
}
NAMES = ("moore-parity", *(name for name in _NAMED if name != "mooreparity"))

#: The cells of each neighbourhood, as places in the block of nine in reading order.
NEIGHBOURHOODS = {
    "moore": (0, 1, 2, 3, 4, 5, 6, 7, 8),
    "hexagonal": (0, 1, 3, 4, 5, 7, 8),
    "von-neumann": (1, 3, 4, 5, 7),
}
_TERM = "([0-9])(-?)([aceijknqrtwyz]*)"
_TERMS = "(?:[0-9](?:-?[aceijknqrtwyz]+)?)*+"
_BIRTH, _SURVIVAL = f"(?P<birth>{_TERMS})", f"(?P<survival>{_TERMS})"
_SHAPE = "(?P<shape>[vh]?)"
_ENDING = f"{_SHAPE}(?:[/_][cg]?(?P<levels>[0-9]{{1,9}})(?P<late_shape>[vh]?))?"
#: Where only one part has its letter, the other is the one that is left.
_COUNTS = [
    rf"b{_BIRTH}(?:(?:[/_]?s|[/_]){_SURVIVAL})?{_ENDING}",
    rf"s{_SURVIVAL}(?:(?:[/_]?b|[/_]){_BIRTH})?{_ENDING}",
    rf"{_SURVIVAL}[/_]b?{_BIRTH}{_ENDING}",
    rf"{_BIRTH}[/_]s{_SURVIVAL}{_ENDING}",
    rf"g(?P<levels>[0-9]{{1,9}})/?b{_BIRTH}/?s{_SURVIVAL}{_SHAPE}",
]
_MAP = r"(?i:map)([A-Za-z0-9+/]{86}|[A-Za-z0-9+/]{22}|[A-Za-z0-9+/]{6})(?:==)?(?:/([0-9]{1,9}))?"
_LARGER = r"r#,c#,m([01]),s#(?:\.\.|-)#,b#(?:\.\.|-)#,n([mnc])".replace("#", "([0-9]{1,9})")


class Spelling(NamedTuple):
    """A kind of rule, and the arguments of its class."""

    kind: str
    arguments: tuple[Any, ...]


def parse(rule: str) -> Spelling:
    """Read a rule's name or spelling."""
    given = "".join(rule.split())
    text = _NAMED.get(re.sub("[-_&'’]", "", given.lower()), given).lower()
    for spelling in _COUNTS:
        if match := re.fullmatch(spelling, text):
            return _parse_counts(rule, match.groupdict(""))
    if match := re.fullmatch(_MAP, given):
        return Spelling("map", (match[1], _levels(rule, match[2])))
    if evans := re.fullmatch(",".join(["([0-9]{1,9})"] * 5), text):
        text = "r{0},c0,m1,s{3}..{4},b{1}..{2},nm".format(*evans.groups())
    if match := re.fullmatch(_LARGER, text):
        return _parse_larger(rule, match)
    if text == "wireworld":
        return Spelling(text, ())
    remedy = "; a .rule file must be loaded first" * bool(re.fullmatch(r"[A-Za-z][-\w.]+", given))
    raise BadValueError(
        "rule",
        "must be a name such as 'parity', 'life' or 'wireworld', or be spelled as in Golly, such "
        f"as 'B3/S23', '345/2/4' or 'R5,C0,M1,S34..58,B34..45,NM', not {quote(rule)}{remedy}",
    )


def _levels(rule: str, digits: str | None) -> int:
    if not 2 <= (levels := int(digits or 2)) <= 256:
        raise BadValueError("rule", f"{quote(rule)} has {levels} states, and may have 2 to 256")
    return levels


def _parse_counts(rule: str, parts: dict[str, str]) -> Spelling:
    shape = parts.get("late_shape") or parts["shape"]
    neighbours = {"": 8, "h": 6, "v": 4}[shape]
    counts: dict[str, set[int]] = {"B": set(), "S": set()}
    cases: set[str] = set()
    for kind, terms in (("B", parts["birth"]), ("S", parts["survival"])):
        for digit, minus, given in re.findall(_TERM, terms):
            if (count := int(digit)) > neighbours:
                problem = f"counts {count} neighbours, but a cell has {neighbours}"
                raise BadValueError("rule", f"{quote(rule)} {problem}")
            if not given:
                counts[kind].add(count)
                continue
            known = set("" if shape else hensel.letters(count))
            if unknown := set(given) - known:
                problem = f"has {count}{min(unknown)}, which is no arrangement"
                raise BadValueError("rule", f"{quote(rule)} {problem}")
            cases |= {kind + digit + c for c in (known - set(given) if minus else given)}
    levels = _levels(rule, parts["levels"])
    return Spelling("counts", (counts["B"], counts["S"], shape != "v", cases, shape == "h", levels))


def column_heights(radius: int, shape: str) -> tuple[int, ...]:
    """How far each column of a square (M), diamond (N) or disc (C) extends above its middle."""
    columns = range(-radius, radius + 1)
    if shape == "C":  # The cells within r + ½, whose square is r² + r + ¼.
        return tuple(isqrt(radius * radius + radius - x * x) for x in columns)
    return tuple(radius - abs(x) * (shape == "N") for x in columns)


def _parse_larger(rule: str, match: re.Match[str]) -> Spelling:
    *numbers, shape = match.groups()
    radius, states, middle, *limits = map(int, numbers)
    if not 1 <= radius <= MAX_RADIUS:
        raise BadValueError("rule", f"{quote(rule)} must have a range from 1 to {MAX_RADIUS}")
    cells = sum(2 * height + 1 for height in column_heights(radius, shape.upper()))
    if max(limits) > cells:
        problem = f"counts {max(limits)} cells, but its neighbourhood has {cells}"
        raise BadValueError("rule", f"{quote(rule)} {problem}")
    survival, birth = range(limits[0], limits[1] + 1), range(limits[2], limits[3] + 1)
    if not (survival and birth):
        raise BadValueError("rule", f"{quote(rule)} has a range that ends before it begins")
    levels = _levels(rule, str(max(states, 2)))
    return Spelling("larger", (radius, birth, survival, bool(middle), shape.upper(), levels))


def map_fates(code: str) -> bytes:
    """The next state of each block of nine. A MAP rule has the first cell as the highest bit."""
    bits = "".join(f"{byte:08b}" for byte in base64.b64decode(code + "=="))
    cells = next(places for places in NEIGHBOURHOODS.values() if 1 << len(places) == len(bits))
    numbers = ("".join(str(block >> place & 1) for place in cells) for block in range(512))
    return bytes(int(bits[int(number, 2)]) for number in numbers)


def map_code(fates: bytes) -> str:
    """The letters of the MAP rule for the next state of each block of nine."""
    bits = "".join(str(fates[int(f"{number:09b}"[::-1], 2)]) for number in range(512))
    return base64.b64encode(int(bits, 2).to_bytes(64)).decode().rstrip("=")
