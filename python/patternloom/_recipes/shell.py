"""A command as a line that can be pasted into this platform's shell."""

import os
import re
import shlex
import sys
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path


def path_argument(path: Path) -> str:
    """Spell a path so that no command will take it for an option."""
    return os.path.join(os.curdir, path) if str(path).startswith("-") else str(path)  # noqa: PTH118


def join(words: Iterable[str]) -> str:
    """Quote and join words for the Command Prompt on Windows, and elsewhere for a POSIX shell."""
    is_windows = os.name == "nt" or sys.platform.startswith("win")
    return " ".join(map(_quote_windows if is_windows else _quote_posix, words))


@lru_cache(256)  # Most words are the same on every line of a manifest.
def _quote_posix(word: str) -> str:
    if word.isascii():
        return shlex.quote(word)
    # A file's name may have bytes that are not UTF-8, and so cannot be written in a manifest.
    pieces = re.split("([\udc80-\udcff]+)", word)
    for odd, piece in enumerate(pieces):
        if odd % 2:
            escapes = "".join(f"\\{ord(byte) & 255:o}" for byte in piece)
            pieces[odd] = f"\"$(printf '{escapes}')\""
        elif piece:
            pieces[odd] = shlex.quote(piece)
    return "".join(pieces)


@lru_cache(256)
def _quote_windows(word: str) -> str:
    if re.fullmatch(r"[\w\-./\\:=+]+", word):
        return word
    # Even within quotes %NAME% is expanded, so each % goes outside them, behind a caret.
    return "^%".join(map(_double_quote, word.split("%")))


def _double_quote(text: str) -> str:
    """Quote text for Windows, doubling each quote, and backslashes only before a quote."""
    return '"' + re.sub(r'(\\*)("|\Z)', r"\1\1\2\2", text) + '"'
