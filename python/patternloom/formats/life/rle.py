"""Run-length encoded patterns. The notation itself is in `automata`, since a `Pattern` has it."""

from ...automata import Pattern
from ...automata._rle import decode, has_header, has_runs
from . import lif

__all__ = ["decode", "encode", "recognises"]


def recognises(text: str) -> bool:
    """Whether text has the header of an RLE file, or else begins with runs."""
    return has_header(text) or (has_runs(text) and not lif.recognises(text))


def encode(pattern: Pattern) -> bytes:
    """Encode a pattern as conventional RLE."""
    return pattern.to_rle().encode()
