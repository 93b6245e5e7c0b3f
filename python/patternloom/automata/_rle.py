"""Run-length encoded patterns, as Golly writes them and as they are found."""

import operator
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import cast

import numpy as np

from .. import _kernels
from .._render.images import MAX_PIXELS
from .._shared import arrays
from .._shared.arrays import Grid
from .._shared.errors import BadValueError, FileFormatError
from .._shared.records import Tiles
from .._shared.text import Span, error_at, lines_starting_with, require_one_line, warn_unreadable
from . import _sparse_rle, _state_rle
from ._parsed import (
    MAX_LIVE,
    Notes,
    Parsed,
    parse_rule,
    require_within_reach,
    size_error,
    to_tiles,
    warn_of_boundary_cells,
)
from ._rules.rule import Rule, TableRule
from ._tiles import Places, is_within_reach, runs_as_words
from ._world import World

_HEADER = re.compile(
    r"x *+= *+(?P<cols>[0-9]++)[ ,;]*+y *+= *+(?P<rows>[0-9]++)[ ,;]*+(?:rule *+= *+(?P<rule>.*))?",
    re.IGNORECASE,
)
_PARITIES = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWX", "A." * 12)
#: The cells for each character above which it is quicker to list the live ones.
_SPARSE_RATIO = 300
#: What a comment may have that could not be written again on one line.
_BREAKS = "[\0-\x08\n-\x1f\x85\u2028\u2029]"
_HEADER_LINE = r"[ \t]*([xX] *=.*)"


def has_header(text: str) -> bool:
    """Whether text has the line that gives the size."""
    return _first_match(r"[ \t]*[xX] *= *[0-9]", text, lines_starting_with("xX", text)) is not None


def has_runs(text: str) -> bool:
    """Whether text begins with runs that no grid of symbols could be taken for."""
    runs = r"[0-9bo.A\s]*?[bo.A]\s*+[0-9]*+(\$|!\s*\Z)|[0-9o\s]*+b[0-9bo\s]*+\Z"
    if not any(mark in text for mark in "$!b"):
        return False
    return re.match(runs, _blank_comments(text, lines_starting_with("#", text))) is not None


def decode(text: str) -> Parsed:
    """Read an RLE file, with its rule, title, position and world."""
    comments = list(lines_starting_with("#", text))
    body, start, declared = _blank_comments(text, comments), 0, (1, 1)
    named = _first_match(r"#r ++(?P<rule>[^\s/]*+/\S*)", text, comments)
    line = _first_match(_HEADER_LINE, body, lines_starting_with("xX", body))
    # If runs come first, the pattern has no header, and the line is in the text after it.
    if line and not re.match(r"[0-9boBO.A\s]*+[$!]", body[: line.start(1)]):
        header = _HEADER.fullmatch(body[: line.end()].replace("\t", " "), line.start(1))
        if header is None or max(len(header["rows"]), len(header["cols"])) > 30:
            raise error_at(text, line.start(1), "the header must be like 'x = 3, y = 2'")
        start, declared = line.end(), (int(header["rows"]), int(header["cols"]))
        named = header if (header["rule"] or "").strip() else named

    rule, world, has_marks = None, None, False
    if named:
        at, (name, colon, suffix) = named.start("rule"), named["rule"].strip().partition(":")
        rule, has_marks = parse_rule(text, at, name)
        world = (at + len(name) + 1, suffix.strip()) if colon else None
    end = body.find("!", start) % (len(body) + 1)
    title = _first_match("#N ++(.+)", text, (span for span in comments if span[0] < end))
    where = _first_match(r"#CXRLE.*Pos *+= *+(-?[0-9]{1,4000}), *(-?[0-9]{1,4000})", text, comments)
    corner = (int(where[2]), int(where[1])) if where else None
    about = Parsed(text, declared, rule, title and title[1].rstrip(), world, corner)
    about = about._replace(notes=read_notes(text, [span for span in comments if span[0] < end]))
    has_states = isinstance(rule, FileFormatError) or (rule is not None and rule.levels > 2)
    has_states |= rule is None and not re.search("[bo]", body[start:end])
    if has_states and not has_marks and _has_states(body[start:end], rule):
        return about._replace(grid=_state_rle.decode(text, start, body[start:end], declared))
    runs = _to_two_states(body[start:end], has_marks)
    refusal = size_error(text, line.start(1) if line else 0, *declared)
    if not refusal and declared[0] * declared[1] > _SPARSE_RATIO * len(runs) + (1 << 24):
        with suppress(FileFormatError):  # The usual reader has the last word on anything odd.
            listed = _sparse_rle.decode(text, start, runs, MAX_LIVE)
            if all(map(operator.lt, _last_place(listed), declared)):
                return about._replace(live=_to_tiles(listed, corner))
    cells = refusal or _to_grid(text, start, runs, declared)
    is_wide = isinstance(cells, FileFormatError)
    spread = _to_tiles(_sparse_rle.decode(text, start, runs, MAX_LIVE), corner) if is_wide else None
    return about._replace(grid=cells, live=spread)


def read_notes(text: str, comments: list[Span]) -> Notes:
    """The author, remarks and generation in a text's comments."""
    author = _first_match("#O ++(.+)", text, comments)
    generation = _first_match(r"#CXRLE.*Gen *+= *+([0-9]{1,4000})", text, comments)
    remarks = (
        re.fullmatch("#[CcD](?: (.*))?", " ".join(re.split(_BREAKS, text[a:b])))
        for a, b in comments
    )
    return Notes(
        author and " ".join(re.split(_BREAKS, author[1])).rstrip(),
        tuple((remark[1] or "").rstrip() for remark in remarks if remark),
        int(generation[1]) if generation else None,
    )


def _has_states(runs: str, rule: object) -> bool:
    """Whether runs have a state above 1. Under an unknown rule, B and O may be b and o."""
    is_capitals = "O" in runs and not isinstance(rule, Rule) and not re.search("[.AC-NP-X]", runs)
    return not is_capitals and re.search("[B-X]|[p-y]A", runs) is not None


def _last_place(runs: Places) -> tuple[int, int]:
    """The last row and the last column that any of some runs is in."""
    return int(runs[:, 0].max(initial=0)), int((runs[:, 1] + runs[:, 2] - 1).max(initial=0))


def _to_tiles(runs: Places, corner: tuple[int, int] | None) -> Tiles:
    require_within_reach(corner or (0, 0), _last_place(runs))
    places, words = runs_as_words(runs)
    return to_tiles(places + (corner or 0), words)


def _to_two_states(runs: str, has_marks: bool) -> str:
    """Rewrite runs, letter for letter, with only two kinds of cell."""
    if has_marks:  # Odd states are alive. A small letter before a capital adds an even number.
        warn_of_boundary_cells(re.search("(?<![p-y])F", runs) is not None)
        return re.sub("[p-y](?=[A-X])", " ", runs).translate(_PARITIES)
    if any(letter in runs for letter in "xyz"):  # Some authors mark live cells with these.
        return re.sub("[xyz](?![A-X])", "o", runs)
    return runs


def _first_match(pattern: str, text: str, spans: Iterable[Span]) -> re.Match[str] | None:
    """The match in the first of some lines that begins with a pattern."""
    matches = (re.compile(pattern).match(text, *span) for span in spans)
    return next(filter(None, matches), None)


def _blank_comments(text: str, comments: Iterable[Span]) -> str:
    """Replace a text's comments with spaces, so that offsets stay true."""
    pieces, done = [], 0
    for start, stop in comments:
        pieces += [text[done:start], " " * (stop - start)]
        done = stop
    return "".join([*pieces, text[done:]])


def _to_grid(text: str, start: int, runs: str, declared: tuple[int, int]) -> Grid | FileFormatError:
    # "B" is a dead cell only where the whole file is in capitals. Elsewhere it is state 2.
    is_capitals = "O" in runs and not any(symbol in runs for symbol in ".Abo")
    shape, codes = (max(declared[0], 1), max(declared[1], 1)), runs.encode("ascii", "replace")
    while True:  # It goes round again only if the runs are larger than was declared.
        arrays.check_size("the pattern", shape[0] * shape[1])
        cells = np.zeros(shape, np.uint8)
        found = _kernels.decode_rle(codes, is_capitals, MAX_PIXELS, cells)
        if found["fault"] is not None:
            kind, at = found["fault"]
            if refusal := size_error(text, start + at, found["rows"], found["cols"]):
                return refusal
            if kind == "count" and not re.match(r"[0\s]*+[^0-9]", runs[at:]):
                return error_at(text, start + at, _describe_fault(kind, runs[at]))
            raise error_at(text, start + at, _describe_fault(kind, runs[at]))
        if shape == (shape := (found["rows"], found["cols"])):
            return cells


def _describe_fault(fault: str, symbol: str) -> str:
    if fault == "character":
        if re.match("[B-Xp-y]", symbol):
            return f"{symbol!r} is a state of a multi-state rule, and the file names no such rule"
        return f"{symbol!r} is no cell; expected b, o, $ or !"
    if fault == "count":
        return f"a count must be from 1 to the limit of {MAX_PIXELS:,}"
    return "a count has no cell after it"


def format_bounds(world: World) -> str:
    """Golly's suffix to a rule for a bounded world, such as ``:T30,20``. The plane has none."""
    if not world.bounds:
        return ""
    return f":{'PT'[world.boundary == 'wrap']}{world.bounds[1]},{world.bounds[0]}"


def format_notes(title: str | None, notes: Notes) -> list[str]:
    """The comment lines for a title, an author and remarks."""
    named = [("N", "title", title), ("O", "author", notes.author)]
    head = [f"#{mark} {require_one_line(name, line)}" for mark, name, line in named if line]
    return head + [f"#C {require_one_line('comments', line)}".rstrip() for line in notes.comments]


def encode(
    cells: Grid | Places,
    shape: tuple[int, int],
    rule: Rule | None,
    world: World,
    title: str | None,
    notes: Notes,
) -> str:
    """Encode a grid, or a list of its live cells, as RLE in lines of at most 70 characters."""
    if world.boundary == "reflect":
        raise BadValueError("the pattern", "has a reflecting boundary, which RLE cannot hold")
    if isinstance(rule, TableRule):
        rule._warn_unless_built_in()
    (rows, cols), corner = shape, world.origin
    named = "" if rule is None else f", rule = {rule}"
    is_readable = rows * cols <= MAX_PIXELS or (cells.dtype != np.uint8 and len(cells) <= MAX_LIVE)
    if world.bounds and corner:
        height, width = world.bounds
        corner, is_readable = (
            (corner[0] - height // 2, corner[1] - width // 2),
            height * width <= MAX_PIXELS,
        )
        named = f"{named or ', rule = B3/S23'}{format_bounds(world)}"
    if not (is_readable and is_within_reach((*(corner or (0, 0)), rows, cols))):
        warn_unreadable("the pattern's size, position or world")

    place = f" Pos={corner[1]},{corner[0]}" if corner else ""
    place += "" if notes.generation is None else f" Gen={notes.generation}"
    head = [f"#CXRLE{place}"] if place else []
    head += format_notes(title, notes)
    if cells.dtype != np.uint8:
        runs = _sparse_rle.encode(cast(Places, cells))
    else:
        has_states = rule is not None and rule.levels > 2
        runs = (_state_rle.encode if has_states else _kernels.encode_rle)(cast(Grid, cells))
    return "\n".join([*head, f"x = {cols}, y = {rows}{named}", runs.decode(), ""])
