"""Run-length encoded patterns, as Golly writes them and as they are found."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .. import _arrays, _kernels
from .._arrays import Grid
from .._drawing.images import MOST_PIXELS
from .._errors import quote
from ..automata import Pattern, Rule
from ._text import Span, error_at, lines_from, one_line

_HEADER = re.compile(
    r"x *+= *+(?P<cols>[0-9]++)[ ,;]*+y *+= *+(?P<rows>[0-9]++)[ ,;]*+(?:rule *+= *+(?P<rule>.*))?",
    re.IGNORECASE,
)
_HEADER_LINE = r"[ \t]*([xX] *=.*)"


class Parsed(NamedTuple):
    """What a file holds. Its world is read only by `pattern`, since we may lack that kind."""

    text: str
    cells: Grid
    rule: Rule | None = None
    title: str | None = None
    world: tuple[int, str] | None = None  #: Golly's suffix to the rule, after its offset.
    corner: tuple[int, int] | None = None  #: Of the cells, from the middle of the world.
    palette: Grid | None = None  #: The colours of a chart that is drawn in fills.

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
    return _first(r"[ \t]*[xX] *= *[0-9]", text, lines_from("xX", text)) is not None


def has_runs(text: str) -> bool:
    """Whether text begins with runs that no grid of symbols could be taken for."""
    runs = r"[0-9bo.A\s]*?[bo.A]\s*+[0-9]*+(\$|!\s*\Z)|[0-9o\s]*+b[0-9bo\s]*+\Z"
    is_possible = any(mark in text for mark in "$!b")
    return is_possible and re.match(runs, _blanked(text, lines_from("#", text))) is not None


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
    comments = list(lines_from("#", text))
    body, start, declared = _blanked(text, comments), 0, (1, 1)
    spelled = _first(r"#r ++(?P<rule>[^\s/]*+/\S*)", text, comments)
    line = _first(_HEADER_LINE, body, lines_from("xX", body))
    # If runs come first, the pattern has no header, and the line is in the text after it.
    if line and not re.match(r"[0-9boBO.A\s]*+[$!]", body[: line.start(1)]):
        header = _HEADER.fullmatch(body[: line.end()].replace("\t", " "), line.start(1))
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
    end = body.find("!", start) % (len(body) + 1)
    title = _first("#N ++(.+)", text, (span for span in comments if span[0] < end))
    where = _first(r"#CXRLE.*Pos *+= *+(-?[0-9]{1,30}), *(-?[0-9]{1,30})", text, comments)
    corner = (int(where[2]), int(where[1])) if where else None
    cells = _cells(text, start, body[start:end], declared)
    return Parsed(text, cells, rule, title[1].rstrip() if title else None, world, corner)


def _first(pattern: str, text: str, spans: Iterable[Span]) -> re.Match[str] | None:
    """The match in the first of some lines that begins with a pattern."""
    matches = (re.compile(pattern).match(text, *span) for span in spans)
    return next(filter(None, matches), None)


def _blanked(text: str, comments: Iterable[Span]) -> str:
    """The text with spaces for its comments, so that offsets stay true."""
    pieces, done = [], 0
    for start, stop in comments:
        pieces += [text[done:start], " " * (stop - start)]
        done = stop
    return "".join([*pieces, text[done:]])


def _cells(text: str, start: int, runs: str, declared: tuple[int, int]) -> Grid:
    # "B" is a dead cell only where the whole file is in capitals. Elsewhere it is state 2.
    is_capitals = "O" in runs and not any(symbol in runs for symbol in ".Abo")
    shape, codes = (max(declared[0], 1), max(declared[1], 1)), runs.encode("ascii", "replace")
    while True:  # It goes round again only if the runs are larger than was declared.
        _arrays.afford("the pattern", shape[0] * shape[1])
        cells = np.zeros(shape, np.uint8)
        found = _kernels.decode_rle(codes, is_capitals, MOST_PIXELS, cells)
        if found["fault"] is not None:
            kind, at = found["fault"]
            require_fit(text, start + at, found["rows"], found["cols"])
            raise error_at(text, start + at, _problem(kind, runs[at]))
        if shape == (shape := (found["rows"], found["cols"])):
            return cells


def _problem(fault: str, symbol: str) -> str:
    if fault == "character":
        kind = "is a state of a multi-state rule" if re.match("[B-Xp-y]", symbol) else "is no cell"
        return f"{symbol!r} {kind}; expected b, o, $ or !"
    if fault == "count":
        return f"a count must be from 1 to the limit of {MOST_PIXELS:,}"
    return "a count has no cell after it"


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
    return b"\n".join(["\n".join(head).encode(), _kernels.encode_rle(pattern.cells), b""])
