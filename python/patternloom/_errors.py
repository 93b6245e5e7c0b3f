"""The errors of our own, and how values are quoted in messages."""

import reprlib


class FileFormatError(ValueError):
    """A file is damaged, ambiguous or of a kind that cannot be used. The message says which."""

    __module__ = "patternloom"


def quote(value: object) -> str:
    """A short, one-line form of any value."""
    if isinstance(value, int) and value.bit_length() > 200:
        return f"a {'negative ' * (value < 0)}number of {value.bit_length()} bits"
    if shape := getattr(value, "shape", None):
        return f"an array of shape {shape}"
    if getattr(value, "shape", None) == () and hasattr(value, "item"):
        value = value.item()
    brief = reprlib.Repr()
    brief.maxstring = brief.maxother = 60
    try:
        return " ".join(brief.repr(value).split())
    except ValueError:  # It holds an int too long for Python to print.
        return f"a {type(value).__name__} of huge numbers"
