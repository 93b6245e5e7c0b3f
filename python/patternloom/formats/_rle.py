"""Run-length encoded patterns, as Golly writes them and as they are found."""

import re
import warnings
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from .. import _arrays, _kernels
from .._arrays import Grid
from .._drawing.images import MOST_PIXELS
from .._errors import Argument, FileFormatError, quote
from ..automata import Pattern, Rule, _tiles
from ..automata._tiles import FARTHEST, Places
from . import _sparse_runs
from ._text import Span, error_at, lines_from, one_line

_HEADER = re.compile(
    r"x *+= *+(?P<cols>[0-9]++)[ ,;]*+y *+= *+(?P<rows>[0-9]++)[ ,;]*+(?:rule *+= *+(?P<rule>.*))?",
    re.IGNORECASE,
)
_PARITIES = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWX", "A." * 12)
#: With more cells than this for each character, it is quicker to list the live ones.
_SPARSE = 300
#: In a pattern that fits no grid.
MOST_LIVE = 1 << 26
_HEADER_LINE = r"[ \t]*([xX] *=.*)"


class Parsed(NamedTuple):
    """What a file holds. A part that cannot be used is an error only when it is asked for."""

    text: str
    #: The states; or only their shape, if `live` lists them; or why they fit no grid.
    grid: Grid | tuple[int, int] | FileFormatError
    rule: Rule | FileFormatError | None = None
    title: str | None = None
    world: tuple[int, str] | None = None  #: Golly's suffix to the rule, after its offset.
    corner: tuple[int, int] | None = None  #: Of the cells, from the middle of the world.
    palette: Grid | None = None  #: The colours of a chart that is drawn in fills.
    live: Places | None = None  #: The live cells from that corner, if they are widely spread.

    @property
    def cells(self) -> Grid:
        """The states."""
        if isinstance(self.grid, FileFormatError):
            raise self.grid
        if not isinstance(self.grid, tuple):
            return self.grid
        _arrays.afford("the pattern", self.grid[0] * self.grid[1])
        cells = np.zeros(self.grid, np.uint8)
        cells[*np.transpose(() if self.live is None else self.live)] = 1
        return cells

    def pattern(self, rule: Rule | None) -> Pattern:
        """The cells in their world, under another rule if one is given."""
        if isinstance(own := rule or self.rule, FileFormatError):
            raise own
        if self.corner and max(map(abs, self.corner)) > FARTHEST // 2:
            raise FileFormatError("its position is past the limit of 2^61")
        if self.world is None and self.live is not None:
            blank = Pattern([[0]], rule=own, origin=self.corner, title=self.title)
            tiles = _tiles.of_places(self.live + (self.corner or 0))
            return (
                blank._spread_over(tiles, self.grid)
                if isinstance(self.grid, tuple)
                else blank._holding(tiles)
            )
        if self.cells.max() > 1:
            raise FileFormatError("it has more than the two states of a pattern")
        if self.world is None:
            return Pattern(self.cells, rule=own, origin=self.corner, title=self.title)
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
            rule=own,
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


def _too_wide(text: str, at: int, rows: int, cols: int) -> FileFormatError | None:
    if max(rows, 1) * max(cols, 1) <= MOST_PIXELS:
        return None
    problem = f"the pattern spans {cols:,}×{rows:,} cells, and the limit is {MOST_PIXELS:,}"
    return error_at(text, at, f"{problem} for a grid or a bounded world")


def require_fit(text: str, at: int, rows: int, cols: int) -> None:
    """Refuse a grid past the limit, before it is allocated."""
    if refusal := _too_wide(text, at, rows, cols):
        raise refusal


def of_places(text: str, live: Places, rule: Rule | FileFormatError | None, at: int = 0) -> Parsed:
    """Live cells that are listed as (row, col), in the least box about them."""
    if not len(live):
        return Parsed(text, np.zeros((1, 1), np.uint8), rule)
    top, left = live.min(axis=0).tolist()
    live = live - (top, left)
    rows, cols = (live.max(axis=0) + 1).tolist()
    grid = _too_wide(text, at, rows, cols) or (rows, cols)
    return Parsed(text, grid, rule, corner=(top, left), live=live)


def rule_at(text: str, at: int, spelling: str) -> tuple[Rule | FileFormatError, bool]:
    """The rule that a file spells at an offset, and whether it adds states that only mark cells."""
    plain = re.sub("(?i)(history|super)$", "", spelling)
    try:
        return Rule.parse(plain), plain != spelling
    except ValueError:
        problem = f"the rule {quote(spelling)} is not a two-state Life-like rule such as B3/S23"
        remedy = "; run it in Golly, or give another ", Argument("rule")
        return FileFormatError(str(error_at(text, at, problem)), *remedy), False


def warn_of_walls(has_any: bool) -> None:
    """State 6 of LifeHistory and LifeSuper is the one that is more than a mark."""
    if has_any:
        problem = "cells of state 6 kill their neighbours in Golly, but are read as merely dead"
        warnings.warn(f"{problem}, so the pattern may run differently", stacklevel=2)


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
        spelled = header if (header["rule"] or "").strip() else spelled

    rule, world, has_marks = None, None, False
    if spelled:
        at, (name, colon, suffix) = spelled.start("rule"), spelled["rule"].strip().partition(":")
        rule, has_marks = rule_at(text, at, name)
        world = (at + len(name) + 1, suffix.strip()) if colon else None
    end = body.find("!", start) % (len(body) + 1)
    title = _first("#N ++(.+)", text, (span for span in comments if span[0] < end))
    where = _first(r"#CXRLE.*Pos *+= *+(-?[0-9]{1,30}), *(-?[0-9]{1,30})", text, comments)
    corner = (int(where[2]), int(where[1])) if where else None
    name, runs = title[1].rstrip() if title else None, _plain(body[start:end], has_marks)
    refusal = _too_wide(text, line.start(1) if line else 0, *declared)
    if not refusal and declared[0] * declared[1] > _SPARSE * len(runs) + (1 << 24):
        with suppress(FileFormatError):  # The usual reader has the last word on anything odd.
            listed = _sparse_runs.decode(text, start, runs, MOST_LIVE)
            if (listed < declared).all():
                return Parsed(text, declared, rule, name, world, corner, live=listed)
    cells = refusal or _cells(text, start, runs, declared)
    is_wide = isinstance(cells, FileFormatError)
    live = _sparse_runs.decode(text, start, runs, MOST_LIVE) if is_wide else None
    return Parsed(text, cells, rule, name, world, corner, live=live)


def _plain(runs: str, has_marks: bool) -> str:
    """The same runs, letter for letter, with only two kinds of cell."""
    if has_marks:  # Odd states are alive. A small letter before a capital adds an even number.
        warn_of_walls(re.search("(?<![p-y])F", runs) is not None)
        return re.sub("[p-y](?=[A-X])", " ", runs).translate(_PARITIES)
    if any(letter in runs for letter in "xyz"):  # Some authors mark live cells with these.
        return re.sub("[xyz](?![A-X])", "o", runs)
    return runs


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


def _cells(text: str, start: int, runs: str, declared: tuple[int, int]) -> Grid | FileFormatError:
    # "B" is a dead cell only where the whole file is in capitals. Elsewhere it is state 2.
    is_capitals = "O" in runs and not any(symbol in runs for symbol in ".Abo")
    shape, codes = (max(declared[0], 1), max(declared[1], 1)), runs.encode("ascii", "replace")
    while True:  # It goes round again only if the runs are larger than was declared.
        _arrays.afford("the pattern", shape[0] * shape[1])
        cells = np.zeros(shape, np.uint8)
        found = _kernels.decode_rle(codes, is_capitals, MOST_PIXELS, cells)
        if found["fault"] is not None:
            kind, at = found["fault"]
            if refusal := _too_wide(text, start + at, found["rows"], found["cols"]):
                return refusal
            if kind == "count" and not re.match(r"[0\s]*+[^0-9]", runs[at:]):
                return error_at(text, start + at, _problem(kind, runs[at]))
            raise error_at(text, start + at, _problem(kind, runs[at]))
        if shape == (shape := (found["rows"], found["cols"])):
            return cells


def _problem(fault: str, symbol: str) -> str:
    if fault == "character":
        if re.match("[B-Xp-y]", symbol):
            return f"{symbol!r} is a state of a multi-state rule; run it in Golly"
        return f"{symbol!r} is no cell; expected b, o, $ or !"
    if fault == "count":
        return f"a count must be from 1 to the limit of {MOST_PIXELS:,}"
    return "a count has no cell after it"


def encode(pattern: Pattern) -> bytes:
    """The conventional form, in lines of at most 70 characters."""
    (rows, cols), head = pattern.shape, []
    rule = "" if pattern.rule is None else f", rule = {pattern.rule}"
    if pattern.bounds and pattern.origin:
        (height, width), (top, left) = pattern.bounds, pattern.origin
        head.append(f"#CXRLE Pos={left - width // 2},{top - height // 2}")
        world = "P" if pattern.boundary == "fixed" else "T"
        rule = f"{rule or ', rule = B3/S23'}:{world}{width},{height}"
    elif pattern.origin:
        head.append(f"#CXRLE Pos={pattern.origin[1]},{pattern.origin[0]}")
    if pattern.title:
        head.append(f"#N {one_line('title', pattern.title)}")
    head.append(f"x = {cols}, y = {rows}{rule}")
    is_sparse = "cells" not in vars(pattern) and rows * cols > 1000 * pattern.population + 4096
    if is_sparse and pattern.population:
        runs = _sparse_runs.encode(pattern.live() - (pattern.origin or 0))
    else:
        runs = _kernels.encode_rle(pattern.cells)
    return b"\n".join(["\n".join(head).encode(), runs, b""])
