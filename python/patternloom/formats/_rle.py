"""Run-length encoded patterns, as Golly writes them and as they are found."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _arrays
from .._arrays import Grid
from .._drawing.images import MOST_PIXELS
from .._errors import quote
from ..automata import Pattern, Rule
from ._text import error_at, one_line

_HEADER = re.compile(
    r"x *+= *+(?P<cols>[0-9]++)[ ,;]*+y *+= *+(?P<rows>[0-9]++)[ ,;]*+(?:rule *+= *+(?P<rule>.*))?",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"^[ \t]*#.*", re.MULTILINE)
_LONGEST_COUNT = len(str(MOST_PIXELS))
_LINE = 70


class Parsed(NamedTuple):
    """What a file holds. Its world is read only by `pattern`, since we may lack that kind."""

    text: str
    cells: Grid
    rule: Rule | None = None
    title: str | None = None
    world: tuple[int, str] | None = None  #: Golly's suffix to the rule, after its offset.
    corner: tuple[int, int] | None = None  #: Of the cells, from the middle of the world.

    def pattern(self) -> Pattern:
        """The cells in their world."""
        if self.world is None:
            return Pattern(self.cells, rule=self.rule, title=self.title)
        at, suffix = self.world
        match = re.fullmatch(r"([PT])([1-9][0-9]{0,9})(?:, *([1-9][0-9]{0,9}))?", suffix.upper())
        if match is None:
            kinds = {"K": "a Klein bottle", "C": "a cross-surface", "S": "a sphere"}
            kind = kinds.get(suffix[:1].upper(), "shifted, endless one way, or misspelled")
            problem = f"its world {quote(suffix)} is {kind}; only a plane or a torus can be run"
            raise error_at(self.text, at, problem)
        bounds, cells = (int(match[3] or match[2]), int(match[2])), self.cells
        require_fit(self.text, at, *bounds)
        top, left = _arrays.centred(cells.shape, bounds)
        if self.corner is not None:
            top, left = self.corner[0] + bounds[0] // 2, self.corner[1] + bounds[1] // 2
        if min(top, left, bounds[0] - top - len(cells), bounds[1] - left - cells.shape[1]) < 0:
            cells, top, left = _arrays.excerpt(cells, bounds, (-top, -left)), 0, 0
            if np.count_nonzero(cells) < np.count_nonzero(self.cells):
                raise error_at(self.text, at, f"live cells lie outside the bounds {suffix}")
        boundary = "fixed" if match[1] == "P" else "wrap"
        return Pattern(
            cells,
            rule=self.rule,
            boundary=boundary,
            bounds=bounds,
            origin=(top, left),
            title=self.title,
        )


def has_header(text: str) -> bool:
    """Whether text has the line that gives the size."""
    return re.search(r"^[ \t]*x *= *[0-9]", text, re.IGNORECASE | re.MULTILINE) is not None


def has_runs(text: str) -> bool:
    """Whether text begins with runs that no grid of symbols could be taken for."""
    runs = r"[0-9bo.A\s]*?[bo.A]\s*+[0-9]*+(\$|!\s*\Z)|[0-9o\s]*+b[0-9bo\s]*+\Z"
    return re.match(runs, _COMMENT.sub("", text)) is not None


def require_fit(text: str, at: int, rows: int, cols: int) -> None:
    """Refuse a pattern past the limit, before it is allocated."""
    if max(rows, 1) * max(cols, 1) > MOST_PIXELS:
        problem = f"the pattern spans {cols:,}×{rows:,} cells, and the limit is {MOST_PIXELS:,}"
        raise error_at(text, at, problem)


def rule_at(text: str, at: int, spelling: str) -> Rule:
    """The rule that a file spells at an offset."""
    try:
        return Rule.parse(spelling)
    except ValueError:
        problem = f"the rule {quote(spelling)} is not a two-state Life-like rule such as B3/S23"
        raise error_at(text, at, problem) from None


def decode(text: str) -> Parsed:
    """Read a whole file."""
    # Comments become spaces, so that offsets stay true.
    body = _COMMENT.sub(lambda comment: " " * len(comment[0]), text)
    start, declared = 0, (1, 1)
    spelled = re.search(r"^#r ++(?P<rule>[^\s/]*+/\S*)", text, re.MULTILINE)
    line = re.search(r"^[ \t]*(x *=.*)", body, re.IGNORECASE | re.MULTILINE)
    # If runs come first, the pattern has no header, and the line is in the text after it.
    if line and not re.match(r"[0-9boBO.A\s]*+[$!]", body[: line.start()]):
        header = _HEADER.fullmatch(body.replace("\t", " "), *line.span(1))
        if header is None or max(len(header["rows"]), len(header["cols"])) > 30:
            raise error_at(text, line.start(1), "the header must be like 'x = 3, y = 2'")
        start, declared = line.end(), (int(header["rows"]), int(header["cols"]))
        require_fit(text, line.start(1), *declared)
        spelled = header if (header["rule"] or "").strip() else spelled

    rule = world = None
    if spelled:
        at, (name, colon, suffix) = spelled.start("rule"), spelled["rule"].strip().partition(":")
        rule = rule_at(text, at, name)
        world = (at + len(name) + 1, suffix.strip()) if colon else None
    end = body.find("!", start) if "!" in body[start:] else len(body)
    title = re.search(r"^#N ++(.+)", text[:end], re.MULTILINE)
    where = re.search(r"^#CXRLE.*Pos *+= *+(-?[0-9]{1,30}), *(-?[0-9]{1,30})", text, re.MULTILINE)
    corner = (int(where[2]), int(where[1])) if where else None
    cells = _cells(text, start, body[start:end], declared)
    return Parsed(text, cells, rule, title[1].rstrip() if title else None, world, corner)


def _cells(text: str, start: int, runs: str, declared: tuple[int, int]) -> Grid:
    # "B" is a dead cell only where the whole file is in capitals. Elsewhere it is state 2.
    is_capitals = "O" in runs and not re.search("[.Abo]", runs)
    if bad := re.search(r"[^0-9BO$ \t\n]" if is_capitals else r"[^0-9bo.A$ \t\n]", runs):
        kind = "is a state of a multi-state rule" if re.match("[B-Xp-y]", bad[0]) else "is no cell"
        raise error_at(text, start + bad.start(), f"{bad[0]!r} {kind}; expected b, o, $ or !")
    _arrays.afford("the pattern", len(runs), 100)
    codes = np.frombuffer(runs.encode(), np.uint8)
    places = np.flatnonzero(codes > ord(" "))
    codes = codes[places]
    tags = np.flatnonzero((codes < ord("0")) | (codes > ord("9")))
    digits = np.diff(tags, prepend=-1) - 1
    if len(codes) > (after := tags[-1] + 1 if len(tags) else 0):
        raise error_at(text, start + places[after], "a count has no cell after it")
    offsets = start + places[tags - digits]

    counts = (digits == 0).astype(np.int64)
    for power in range(min(digits.max(initial=0), _LONGEST_COUNT)):
        has = digits > power
        counts[has] += (codes[tags[has] - 1 - power].astype(np.int64) - ord("0")) * 10**power
    if (wrong := (digits > _LONGEST_COUNT) | (counts > MOST_PIXELS) | (counts == 0)).any():
        problem = f"a count must be from 1 to the limit of {MOST_PIXELS:,}"
        raise error_at(text, offsets[wrong.argmax()], problem)

    is_break = codes[tags] == ord("$")
    row, along = np.cumsum(counts * is_break), np.cumsum(counts * ~is_break)
    end = along - np.maximum.accumulate(along * is_break)
    heights = np.maximum.accumulate(np.maximum((row + 1) * ~is_break, max(declared[0], 1)))
    widths = np.maximum.accumulate(np.maximum(end, max(declared[1], 1)))
    if (over := heights > MOST_PIXELS // widths).any():
        first = over.argmax()
        require_fit(text, offsets[first], int(heights[first]), int(widths[first]))
    rows, cols = heights.max(initial=max(declared[0], 1)), widths.max(initial=max(declared[1], 1))
    live = np.isin(codes[tags], list(b"oOA"))
    return _paint((int(rows), int(cols)), (row * cols + end - counts)[live], counts[live])


def _paint(shape: tuple[int, int], starts: NDArray[np.int64], lengths: NDArray[np.int64]) -> Grid:
    """A grid that is 1 on the given runs, which are in order."""
    _arrays.afford("the pattern", shape[0] * shape[1], 2)
    edges = np.append(np.column_stack([starts, starts + lengths]), shape[0] * shape[1])
    states = (np.arange(len(edges)) % 2).astype(np.uint8)
    return states.repeat(np.diff(edges, prepend=0)).reshape(shape)


def encode(pattern: Pattern) -> bytes:
    """The conventional form, in lines of at most 70 characters."""
    (rows, cols), head = pattern.cells.shape, []
    rule = "" if pattern.rule is None else f", rule = {pattern.rule}"
    if pattern.bounds and pattern.origin:
        (height, width), (top, left) = pattern.bounds, pattern.origin
        head.append(f"#CXRLE Pos={left - width // 2},{top - height // 2}")
        world = "P" if pattern.boundary == "fixed" else "T"
        rule = f"{rule or ', rule = B3/S23'}:{world}{width},{height}"
    if pattern.title:
        head.append(f"#N {one_line('title', pattern.title)}")
    head.append(f"x = {cols}, y = {rows}{rule}")

    def run(count: int, tag: str) -> str:
        return f"{count}{tag}" if count > 1 else tag * count

    runs, last = [], 0
    for row in np.flatnonzero(pattern.cells.any(axis=1)).tolist():
        edges = np.flatnonzero(np.diff(pattern.cells[row], prepend=0, append=0))
        lengths = np.diff(edges, prepend=0).tolist()
        runs += [run(row - last, "$"), *(run(n, "bo"[k % 2]) for k, n in enumerate(lengths))]
        last = row
    body = re.findall(f".{{0,{_LINE - 1}}}[bo$!]", "".join(runs) + "!")
    return "\n".join([*head, *body, ""]).encode()
