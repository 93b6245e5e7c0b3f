"""From the values that a command used to its recipe."""

import base64
import hashlib

from ..formats._recipe import MAX_EMBEDDED_BYTES
from ..formats._source import InputFile


def serialise_value(value: object) -> str | bool | dict[str, str]:
    """Serialise an option's value for a recipe: as text, a flag, or an input file's record."""
    if isinstance(value, InputFile):
        record = {"name": value.path.name, "sha256": hashlib.sha256(value.raw).hexdigest()}
        if len(value.raw) <= MAX_EMBEDDED_BYTES:
            record["base64"] = base64.b64encode(value.raw).decode()
        return record
    if isinstance(value, tuple | list):
        return ",".join(map(str, value))
    return value if isinstance(value, bool) else str(value)
