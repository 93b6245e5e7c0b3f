"""Lines of text: finding them, and naming a place among them in a message."""

import heapq
import re
import warnings
from collections.abc import Iterator

from .errors import BadValueError, FileFormatError

#: The start and the stop of a line.
Span = tuple[int, int]


def warn_unreadable(what: str) -> None:
    """Warn that a file which is being written is past a limit of our own reader."""
    problem = f"{what} is past the limit for reading, so only other programs can open this file"
    warnings.warn(problem, stacklevel=3)


def error_at(text: str, offset: int, problem: str) -> FileFormatError:
    """An error that gives the line and column of a character, both counted from 1."""
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return FileFormatError(f"line {line}, column {column}: {problem}")


def lines(text: str) -> list[tuple[int, str]]:
    """The offset and the text of each line, without the spaces at its ends."""
    found, offset = [], 0
    for line in text.removesuffix("\n").split("\n"):
        found.append((offset + len(line) - len(line.lstrip()), line.strip()))
        offset += len(line) + 1
    return found


def lines_starting_with(marks: str, text: str) -> Iterator[Span]:
    """The span of each line that begins with one of some marks, perhaps after spaces or tabs.

    Searching for the marks is many times quicker than trying a pattern at every line.
    """

    def spans(mark: str) -> Iterator[Span]:
        stop = 0
        while (at := text.find(mark, stop)) >= 0:
            start, stop = text.rfind("\n", 0, at) + 1, text.find("\n", at) % (len(text) + 1)
            if not text[start:at].strip(" \t"):
                yield start, stop

    return heapq.merge(*map(spans, marks))


def require_one_line(name: str, text: str) -> str:
    """Check that a user's text has no line break or control character, and return it."""
    if found := re.search("[\0-\x08\n-\x1f\x85\u2028\u2029\ud800-\udfff]", text):
        raise BadValueError(name, f"has the character {found[0]!r}, which this format cannot hold")
    return text
