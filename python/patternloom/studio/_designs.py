"""The state of the page: a recipe whose inputs are files in memory, or the pictures of recipes.

In JSON an input is the name of something built in, or has a ``name`` and one of these: ``text``,
for what was drawn on the page; ``sha256``, for an upload; or ``design``, for one that was sent on.
"""

import hashlib
import re
from collections import OrderedDict
from contextlib import suppress
from typing import Any, NamedTuple

from .._core import VERSION
from .._recipes.inputs import parse_input
from .._shared.errors import FileFormatError, quote
from ..formats import _recipe
from ._definitions import commands

#: The bytes of one upload, and of all that are kept; and of a text that the page holds itself.
MAX_UPLOAD, MAX_KEPT, _MAX_TEXT = 64 << 20, 512 << 20, 32 << 10
#: What the page calls the files that it makes.
SENT_NAME, _DRAWN_NAMES = "design.png", ("motif.txt", "shape.svg")
_MAX_DEPTH = 2


class RefusalError(Exception):
    """Why there is no result, and the control at fault: its label, and how deep its design is."""

    def __init__(self, message: str, label: str | None = None, depth: int = 0) -> None:
        super().__init__(message, label, depth)
        self.answer = {"error": message, "label": label, "depth": depth}


class File(NamedTuple):
    """An input file of a design."""

    name: str
    content: "bytes | Design"


class Design(NamedTuple):
    """A recipe that is ready to run."""

    command: str
    parameters: dict[str, Any]
    #: The file that it came from, if another release wrote that. It is then run by replaying it.
    older: File | None = None


def safe_filename(name: str) -> str:
    """A file's name, made unable to lead out of a folder, or to be taken for anything else."""
    stem, dot, suffix = re.sub(r"[^\w. -]", "_", name)[-60:].strip(". -").rpartition(".")
    stem, suffix = (stem, suffix) if dot else (suffix or "input", "bin")
    is_device = re.match(r"(?i)(con|prn|aux|nul|com.|lpt.) *(\.|$)", stem)  # On Windows.
    return f"{'_' * bool(is_device)}{stem}.{suffix}"


class Uploads:
    """The files that were dropped on the page. Those unused for longest are forgotten first."""

    def __init__(self, max_bytes: int = MAX_KEPT) -> None:
        self._files, self._max_bytes = OrderedDict[str, bytes](), max_bytes

    def add(self, name: str, data: bytes) -> dict[str, str]:
        """Keep a file, and give the input that stands for it."""
        digest = hashlib.sha256(data).hexdigest()
        self._files[digest] = data
        self._files.move_to_end(digest)
        while sum(map(len, self._files.values())) > self._max_bytes:
            self._files.popitem(last=False)
        return {"name": safe_filename(name), "sha256": digest}

    def design(self, state: Any, depth: int = 0) -> Design:
        """What the page posted, checked, and with the bytes of its inputs."""
        if not (isinstance(state, dict) and isinstance(given := state.get("parameters"), dict)):
            raise RefusalError("That is not a design.")
        if not isinstance(command := state.get("command"), str) or command not in commands():
            raise RefusalError(f"The studio has no command {quote(command)}.")
        if depth > _MAX_DEPTH:
            raise RefusalError("That design has been sent on too many times.")
        parameters = {
            label: self._file(value, label, depth) if isinstance(value, dict) else value
            for label, value in given.items()
        }
        older = state.get("older")
        return Design(command, parameters, self._file(older, None, depth) if older else None)

    def _file(self, given: Any, label: str | None, depth: int) -> File:
        name = given.get("name") if isinstance(given, dict) else None
        if not isinstance(name, str) or name != safe_filename(name):
            raise RefusalError(f"{quote(name)} is not a plain file name.", label, depth)
        if "design" in given:
            return File(name, self.design(given["design"], depth + 1))
        if isinstance(text := given.get("text"), str):
            return File(name, text.encode(errors="replace"))
        if (digest := str(given.get("sha256"))) not in self._files:
            problem = f"This design was made from {name}, which the studio does not have."
            raise RefusalError(f"{problem} Choose that file here.", label, depth)
        self._files.move_to_end(digest)
        return File(name, self._files[digest])

    def design_from_file(self, name: str, data: bytes, depth: int = 0) -> dict[str, Any] | None:
        """The design that made a file, or None if it holds no recipe."""
        if _recipe.extract_json(data) is None:
            return None
        recipe = _recipe.read(data)
        if (command := " ".join(recipe.command)) not in commands():
            raise FileFormatError(f"its recipe's command {quote(command)} makes no picture")
        parameters = {
            label: self._input(label, value, depth) if isinstance(value, dict) else value
            for label, value in recipe.parameters.items()
            if label not in recipe.chosen
        }
        is_ours = (recipe.format, recipe.version) == (_recipe.FORMAT, VERSION)
        older = {} if is_ours else {"older": self.add(name, data)}
        return {"command": command, "parameters": parameters, **older}

    def _input(self, label: str, stored: dict[str, Any], depth: int) -> dict[str, Any]:
        name, digest, data = parse_input(label, stored)
        if (data := self._files.get(digest) if data is None else data) is None:
            return {"name": safe_filename(name), "sha256": digest}
        if name in _DRAWN_NAMES and len(data) <= _MAX_TEXT and data.isascii():
            return {"name": name, "text": data.decode()}
        with suppress(FileFormatError):
            source = (
                self.design_from_file(name, data, depth + 1)
                if (name, depth) == (SENT_NAME, 0)
                else None
            )
            if source and "older" not in source:
                return {"name": name, "design": source}
        return self.add(name, data)
