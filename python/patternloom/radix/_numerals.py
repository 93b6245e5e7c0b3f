"""Numerals as people write them: the most significant digit first, a point, and repeating parts."""

import math
import re
import string
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, cycle, islice
from typing import NamedTuple

from .._shared import scalars
from .._shared.errors import Argument, BadValueError, quote
from .._shared.records import Point
from . import _quadratic
from ._division import Divider, Element, Exact, check_integral
from ._orbits import MAX_BITS, trace_orbit
from ._quadratic import Quadratic

#: The most digits that are tried in the search for a fraction's, and the most after its point.
MAX_TRIES, MAX_LENGTH = 2_000_000, 100_000
#: The most places that can be asked for, and the most beyond them that are tried, to be sure.
MAX_PLACES, _MAX_LOOKAHEAD = 10_000, 10_000
#: The most digits in a numeral that is read, and the most bits that they may stand for.
MAX_DIGITS, MAX_VALUE_BITS = 400_000, 1 << 21
_MARK = re.compile(r"\[[^][]*\]|.")
_LETTERS = string.digits + string.ascii_uppercase
_RESERVED = "()[]. _"
_FORM = re.compile(r"(?:\(([^().]+)\))?([^().]*)(?:\.([^().]*)(?:\(([^().]+)\))?)?")

Digits = Sequence[Point]


class _Numeral(NamedTuple):
    """A numeral's digits: those that repeat leftward, before and after the point, and recur."""

    left: Digits
    whole: Digits
    fraction: Digits = ()
    right: Digits = ()


def _symbols(divider: Divider, given: Iterable[str] | None) -> dict[Point, str]:
    """A character for each digit that has one."""
    if given is None:
        count = 36 if all(not y and 0 <= x < 36 for x, y in divider.digits) else 10
        return {(x, y): _LETTERS[x] for x, y in divider.digits if not y and 0 <= x < count}
    count = len(divider.digits)
    marks = scalars.items("symbols", list(given) if isinstance(given, str) else given, count, count)
    are_plain = all(isinstance(mark, str) and len(mark.strip()) == len(mark) == 1 for mark in marks)
    if not are_plain or len(set(marks) - set(_RESERVED)) < count:
        problem = f"must be a different character for each digit, and none of {_RESERVED!r}"
        raise BadValueError("symbols", problem)
    return dict(zip(divider.digits, marks, strict=True))


def format_numeral(
    divider: Divider, z: Exact, symbols: Iterable[str] | None, places: int | None
) -> str:
    """Write a number as a numeral, for `NumberSystem.numeral`."""
    if places is not None:
        places = scalars.integer("places", places, 0, MAX_PLACES)
    marks, (x, y) = _symbols(divider, symbols), _quadratic.check_exact("z", z, divider.ring)
    if y:
        divider.require_plane("z", f"is {quote(z)}")
    denom = math.lcm(x.denominator, y.denominator)
    top_x, top_y = int(x * denom), int(y * denom)
    if max(abs(top_x), abs(top_y), denom).bit_length() > MAX_BITS:
        raise BadValueError("z", f"may have parts of up to {MAX_BITS:,} bits")

    # One that ends is better than one that recurs, and either than one with no first digit.
    endless = list[_Numeral]()
    for find in (_terminating, partial(_recurring, places=places)):
        for sign in (1,) if "-" in marks.values() else (1, -1):
            try:
                found = list(find(divider, (sign * top_x, sign * top_y), denom))
            except BadValueError:
                if not endless:
                    raise
                continue
            if proper := [numeral for numeral in found if not numeral.left]:
                best = min(proper, key=lambda numeral: sum(map(len, numeral)))
                return "-" * (sign < 0) + _format(divider, best, marks, places)
            endless += found * (sign > 0)
    return _format(divider, endless[0], marks, places)


def _format(
    divider: Divider, numeral: _Numeral, marks: dict[Point, str], places: int | None
) -> str:
    if places is not None:
        rest = cycle(numeral.right or {(0, 0)}.intersection(divider.digits))
        first = list(islice(chain(numeral.fraction, rest), places))
        numeral = numeral._replace(fraction=first, right=())
    left, before, after, right = (
        "".join(marks.get(digit) or f"[{divider.element(digit)}]" for digit in part)
        for part in numeral
    )
    if not (before or left):
        # Even where 0 is no digit, it may stand alone for nothing.
        before = marks.get((0, 0), "[0]" if "0" in marks.values() else "0")
    tail = after + f"({right})" * bool(right)
    return f"({left})" * bool(left) + before + f".{tail}" * bool(tail)


def _integral_numeral(divider: Divider, z: Point, places: int = 0) -> _Numeral:
    """The numeral of z, with its point moved so many places to the left."""
    after = []
    for _ in range(places):
        z, digit = divider.divide(z)
        after.append(digit)
    orbit, before = trace_orbit(divider, z)
    digits = list(orbit.values())
    if (0, 0) in orbit:
        return _Numeral((), digits[: list(orbit).index((0, 0))][::-1], after[::-1])
    return _Numeral(digits[before:][::-1], digits[:before][::-1], after[::-1])


def _terminating(divider: Divider, z: Point, denom: int) -> Iterator[_Numeral]:
    """Yield the terminating numeral of z / denom, if there is one."""
    x, y = z[0] % denom, z[1] % denom
    for places in range(2 * denom.bit_length() + 32):
        if not (x or y):
            x, y = divider.ring.times(z, divider.ring.power(divider.base, places))
            yield _integral_numeral(divider, (x // denom, y // denom), places)
            return
        x, y = (part % denom for part in divider.ring.times((x, y), divider.base))


def _recurring(divider: Divider, z: Point, denom: int, places: int | None) -> Iterator[_Numeral]:
    """Yield a numeral of z / denom for each whole part that leaves the rest in the tile."""
    ring = divider.ring
    across, up = ring.reach(radius := divider.radius + abs(ring.w) + 1)
    if not 4 * across * max(up, 0.5) < MAX_TRIES / 10:
        raise BadValueError("`z`, a fraction,", "needs a system whose digits are smaller")
    # A wrong digit leaves a remainder outside the tile, which each later step takes further out.
    lookahead = min(4 * denom.bit_length() + 64, _MAX_LOOKAHEAD)
    search = _LongDivision(divider, denom, None if places is None else places + lookahead)
    near = z[0] // denom, z[1] // denom
    wholes = [(near[0] + x, near[1] + y) for x, y in ring.points_near(radius)]
    for x, y in sorted(wholes, key=ring.sort_key):
        if found := search.run((z[0] - x * denom, z[1] - y * denom)):
            yield _integral_numeral(divider, (x, y))._replace(fraction=found[0], right=found[1])


class _LongDivision:
    """Long division with backtracking: a digit is undone if the remainder leaves the tile's disc.

    Remainders are multiples of 1 / `denom` within that disc, so one must come round again.
    The search also ends when it has `enough` digits.
    """

    def __init__(self, divider: Divider, denom: int, enough: int | None) -> None:
        self._divider, self._denominator, self._enough, self._tries = divider, denom, enough, 0
        self._bound = int(Fraction(divider.radius * (1 + 1e-9)) ** 2 * denom**2)
        self._dead_ends = set[Point]()

    def _steps(self, rest: Point) -> Iterator[tuple[Point, Point]]:
        """Each digit that may come next, with what it leaves."""
        ring, denom = self._divider.ring, self._denominator
        x, y = ring.times(rest, self._divider.base)
        self._tries += len(self._divider.digits) * (1 + denom.bit_length() // 256)
        for digit in self._divider.digits:
            if ring.norm(left := (x - digit[0] * denom, y - digit[1] * denom)) <= self._bound:
                yield digit, left

    def run(self, rest: Point) -> tuple[Digits, Digits] | None:
        """The digits that come once and those that recur, if the tile holds the remainder."""
        if self._divider.ring.norm(rest) > self._bound:
            return None
        trail, digits = {rest: self._steps(rest)}, list[Point]()
        while trail:
            if len(digits) == self._enough:
                return digits, ()
            if self._tries > MAX_TRIES or len(digits) > MAX_LENGTH:
                raise BadValueError(
                    "z",
                    f"recurs only after more digits than can be searched ({MAX_LENGTH:,}); "
                    "a decimal means just what it says, so write a third as the text '1/3', "
                    "or ask for a few ",
                    Argument("places"),
                )
            rest, steps = next(reversed(trail.items()))
            if (step := next((s for s in steps if s[1] not in self._dead_ends), None)) is None:
                self._dead_ends.add(trail.popitem()[0])
                del digits[-1:]
                continue
            digits.append(step[0])
            if step[1] in trail:
                first = list(trail).index(step[1])
                return digits[:first], digits[first:]
            trail[step[1]] = self._steps(step[1])
        return None


def parse_numeral(divider: Divider, text: str, symbols: Iterable[str] | None) -> Element | Fraction:
    """Read the number that a numeral stands for, for `NumberSystem.parse_numeral`."""
    known = {mark: digit for digit, mark in _symbols(divider, symbols).items()}
    if symbols is None:
        known |= {mark.lower(): digit for mark, digit in known.items()}
    tidy = re.sub(r"[\s_]", "", scalars.instance("numeral", text, str))
    tidy = tidy if "−" in known else tidy.replace("−", "-")
    sign = tidy[0] if tidy.startswith(tuple({"+", "-"} - set(known))) else ""
    form = _FORM.fullmatch(tidy.removeprefix(sign))
    if form is None or not any(form.groups()):
        kinds = "'1100', '1.11', '0.(01)' or '1[-1]0'"
        raise BadValueError("numeral", f"must be written like {kinds}, not {quote(text)}")
    parts = list(form.groups(""))
    if not parts[0] and parts[1] == ("[0]" if "0" in known else "0"):
        parts[1] = ""
    marks = [_MARK.findall(part) for part in parts]
    most = min(MAX_DIGITS, int(2 * MAX_VALUE_BITS / math.log2(divider.ring.norm(divider.base))))
    if (count := sum(map(len, marks))) > most:
        raise BadValueError("numeral", f"has {count:,} digits, and the limit is {most:,}")
    digits, used = set(divider.digits), dict.fromkeys(chain(*marks))
    known = {mark: _parse_digit(divider, digits, mark, known) for mark in used}
    left, before, after, right = ([known[mark] for mark in part] for part in marks)

    def number(digits: Digits) -> Quadratic:
        return _quadratic.from_parts(divider.evaluate((0, 0), digits), divider.ring)

    # Digits c that repeat to the left are worth c/(1 − mᵏ), and to the right, c/(mᵏ − 1).
    base = _quadratic.from_parts(divider.base, divider.ring)
    value = number([*before, *after])
    if left:
        value += number(left) / (1 - base ** len(left)) * base ** (len(before) + len(after))
    if right:
        value += number(right) / (base ** len(right) - 1)
    value = value / base ** len(after) * (-1 if sign == "-" else 1)
    x, y = value._point
    if isinstance(x, int) and isinstance(y, int):
        return divider.element((x, y))
    return value if y else Fraction(x)


def _parse_digit(divider: Divider, digits: set[Point], mark: str, known: dict[str, Point]) -> Point:
    if len(mark) == 1 and mark in known:
        return known[mark]
    digit = check_integral("numeral", mark[1:-1], divider.ring) if len(mark) > 1 else None
    if digit is None or digit not in digits:
        some = ", ".join(str(divider.element(each)) for each in divider.digits[:12])
        more = ", ..." * (len(divider.digits) > 12)
        raise BadValueError("numeral", f"has {quote(mark)}, and the digits are {some}{more}")
    return digit
