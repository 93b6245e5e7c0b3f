"""The input files of a recipe, which it stores or names by their digests."""

import base64
import hashlib
import re
from collections.abc import Iterable
from pathlib import Path

from .._shared.errors import Argument, FileFormatError, quote
from ..formats._recipe import damage_error


def parse_input(label: str, value: object) -> tuple[str, str, bytes | None]:
    """Check a recipe's record of an input file, and return its name, digest and any bytes."""
    if not (isinstance(value, dict) and all(isinstance(part, str) for part in value.values())):
        raise damage_error(f"{label} is {quote(value)}")
    name, digest = value.get("name", ""), value.get("sha256", "")
    if not re.fullmatch(r"[^/\0]{1,255}", name) or name in (".", "..") or Path(name).name != name:
        raise damage_error(f"{quote(name)} is not a plain file name")
    try:
        data = base64.b64decode(value["base64"], validate=True) if "base64" in value else None
    except ValueError:
        data = b""
    if data is not None and hashlib.sha256(data).hexdigest() != digest:
        raise damage_error(f"the stored {name} does not match its digest")
    return name, digest, data


def find_input(name: str, digest: str, candidates: Iterable[Path]) -> Path:
    """The first of some files that has the SHA-256 digest of an input too large to store."""
    for path in candidates:
        if path.is_file():
            with path.open("rb") as file:
                if hashlib.file_digest(file, "sha256").hexdigest() == digest:
                    return path.absolute()
    raise FileFormatError(f"it was made from {name}; give that very file with ", Argument("inputs"))
