"""The syntax of a WIF file: its sections, their keys, and numbers that a comment may follow."""

import re
import warnings
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ..._shared.errors import FileFormatError, quote
from ..._shared.log import log
from ..._shared.text import lines
from ...weaving._cloth import MAX_THREADS

START = re.compile(r"^[ \t]*\[ *wif *\]", re.IGNORECASE | re.MULTILINE)
_HEADING = re.compile(r"\[([^\]]*)\]")
#: Numbers before a comment that has no semicolon. A comma would make it one more number.
_NUMBERS = re.compile(r"([0-9]+(?:[ \t,]+[0-9]+(?![^\s,]))*+)\s+[^\s,]")
_BOOLEANS = {"true": True, "on": True, "yes": True, "1": True}
_BOOLEANS |= {"false": False, "off": False, "no": False, "0": False}
#: The sections that say how the loom is worked.
LOOM_SECTIONS = ("THREADING", "TIEUP", "TREADLING", "LIFTPLAN")


class Entry(NamedTuple):
    """One ``key=value`` line of a WIF file."""

    line: int
    key: str
    value: str

    def error(self, problem: str) -> FileFormatError:
        """An error that gives the entry's line."""
        return FileFormatError(f"line {self.line}: {problem}")

    def word(self) -> str:
        """The first word of the value, without any comment."""
        return next(iter(self.value.partition(";")[0].split()), "")

    def boolean(self) -> bool | None:
        """The value as a boolean, or None if it is not one."""
        return _BOOLEANS.get(self.word().lower())

    def numbers(self) -> list[int]:
        """The whole numbers with which the value begins."""
        listed = self.value.partition(";")[0]
        with suppress(ValueError):
            return list(map(_number, listed.replace(",", " ").split()))
        with suppress(ValueError):
            if found := _NUMBERS.match(listed):
                return list(map(_number, found[1].replace(",", " ").split()))
        raise self.error(f"expected whole numbers up to {MAX_THREADS:,}, not {quote(self.value)}")


@lru_cache(maxsize=1 << 14)  # A large draft names the same shafts over and over.
def _number(word: str) -> int:
    if not (len(word) <= 9 and word.isascii() and word.isdigit() and int(word) <= MAX_THREADS):
        raise ValueError(word)
    return int(word)


class Sections:
    """A WIF file's sections. Names and keys are in capitals, and of equal keys the last wins."""

    def __init__(self, text: str) -> None:
        if not START.search(text):
            raise FileFormatError("it is not a WIF file: there is no [WIF] section")
        self._found: dict[str, dict[str, Entry]] = {}
        #: The lines of all but the loom's sections, and how each name was spelled.
        self.lines: dict[str, list[str]] = {}
        self.spellings: dict[str, str] = {}
        name = ""
        for number, (_, line) in enumerate(lines(text), 1):
            if heading := _HEADING.match(line):
                name = " ".join(heading[1].upper().split())
                self.spellings.setdefault(name, heading[1].strip())
                continue
            if line and name and name not in LOOM_SECTIONS:
                self.lines.setdefault(name, []).append(line)
            key, equals, value = line.partition("=")
            if not line or line.startswith(";"):
                continue
            if equals or line.isdecimal():
                key = " ".join(key.upper().split())
                self._found.setdefault(name, {})[key] = Entry(number, key, value.strip())
            elif name in LOOM_SECTIONS:
                raise FileFormatError(f"line {number}: expected number=numbers, not {quote(line)}")

    def is_listed(self, section: str) -> bool | None:
        """What ``[CONTENTS]`` says of a section, if anything."""
        return self.entry("CONTENTS", section).boolean()

    def drop(self, section: str) -> None:
        """Leave out a section that ``[CONTENTS]`` disowns."""
        self.lines.pop(section, None)
        if self._found.pop(section, None):
            log.info(
                "[%s] is left out, since the file's [CONTENTS] does not have it as true.", section
            )

    def has(self, section: str) -> bool:
        """Whether a section has any entry."""
        return section in self._found

    def entry(self, section: str, key: str) -> Entry:
        """The entry with a key in a section, or one with an empty value if there is none."""
        return self._found.get(section, {}).get(key, Entry(0, key, ""))

    def number(self, section: str, key: str) -> int:
        """The first of an entry's numbers, or 0."""
        return next(iter(self.entry(section, key).numbers()), 0)

    def numbered(self, section: str) -> dict[int, Entry]:
        """The entries of a section whose keys are numbers."""
        found = {}
        for entry in self._found.get(section, {}).values():
            try:
                found[_number(entry.key)] = entry
            except ValueError:
                raise entry.error(f"expected a number up to {MAX_THREADS:,} before '='") from None
        return found

    def marks(self, section: str) -> dict[int, list[int]]:
        """The numbers that each numbered entry lists. A 0 on either side stands for nothing."""
        entries = self.numbered(section)
        marks = {key: list(filter(None, entry.numbers())) for key, entry in entries.items()}
        if marks.pop(0, None):
            found = f"line {entries[0].line}: entry 0 of [{section}] is left out"
            reason = "WIF counts from 1, so if this file counts from 0 it is misread"
            warnings.warn(f"{found}; {reason}", stacklevel=2)
        return marks
