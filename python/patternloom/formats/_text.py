"""Text as editors and spreadsheets save it."""

import codecs
import heapq
import re
from collections.abc import Iterator

from .._errors import BadValueError, FileFormatError

#: The start and the stop of a line.
Span = tuple[int, int]

MOST_BYTES = 1 << 28
#: UTF-32 is first, because its little-endian mark begins as that of UTF-16 does.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def decode(data: bytes) -> str:
    """UTF-8, UTF-16, UTF-32 or cp1252, with no byte-order mark and every line ended by LF."""
    if len(data) > MOST_BYTES:
        raise FileFormatError(f"a text file may have at most {MOST_BYTES:,} bytes")
    wide = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if wide is None and b"\0" in data[:2]:
        wide = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        text = data.decode(wide or "utf-8")
    except UnicodeDecodeError:
        if wide:
            raise FileFormatError(f"it begins as {wide.upper()} text, but is damaged") from None
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    if "\0" in text:
        raise FileFormatError("it is neither text nor a picture that can be read")
    text = text.replace("\ufeff", "").removesuffix("\x1a").replace("\xa0", " ")
    if not text.strip():
        raise FileFormatError("the file is empty")
    # CR CR LF is what Windows makes of text that had CR LF already.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def error_at(text: str, offset: int, problem: str) -> FileFormatError:
    """An error that gives the line and column of a character, both counted from 1."""
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return FileFormatError(f"line {line}, column {column}: {problem}")


def lines(text: str) -> list[tuple[int, str]]:
    """Each line, without the spaces at its ends, after the offset at which that begins."""
    found, offset = [], 0
    for line in text.removesuffix("\n").split("\n"):
        found.append((offset + len(line) - len(line.lstrip()), line.strip()))
        offset += len(line) + 1
    return found


def lines_from(marks: str, text: str) -> Iterator[Span]:
    """Where each line is that begins with one of some marks, perhaps after spaces or tabs.

    Searching for the marks is many times quicker than trying a pattern at every line.
    """

    def spans(mark: str) -> Iterator[Span]:
        stop = 0
        while (at := text.find(mark, stop)) >= 0:
            start, stop = text.rfind("\n", 0, at) + 1, text.find("\n", at) % (len(text) + 1)
            if not text[start:at].strip(" \t"):
                yield start, stop

    return heapq.merge(*map(spans, marks))


def require_aligned(rows: list[tuple[int, str]]) -> None:
    """Refuse numbered lines of cells whose indents differ, since a space might be a cell."""
    indents = [(number, len(line) - len(line.lstrip())) for number, line in rows if line.strip()]
    for number, indent in indents:
        if indent != indents[0][1]:
            raise FileFormatError(
                f"line {number}, column 1: it is indented unlike line {indents[0][0]}; "
                "write the ground as '.'"
            )


def one_line(name: str, text: str) -> str:
    """A user's text, for a format in which a line break would end it."""
    if found := re.search("[\0-\x08\n-\x1f\x85\u2028\u2029\ud800-\udfff]", text):
        raise BadValueError(name, f"has the character {found[0]!r}, which this format cannot hold")
    return text
