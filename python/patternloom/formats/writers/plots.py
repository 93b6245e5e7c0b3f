"""Matplotlib's figures, with nothing in the file that changes from run to run."""

import io
from typing import Any

from matplotlib import rc_context

from ..._shared.errors import BadValueError


def encode(ax: Any, *, suffix: str, scale: int = 1) -> bytes:
    """Encode the Matplotlib figure that some axes are in."""
    if scale > 20:
        raise BadValueError("scale", f"must be at most 20 for a plot, not {scale}")
    file, kind = io.BytesIO(), suffix[1:]
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with rc_context({"svg.hashsalt": "patternloom"}):
        ax.figure.savefig(file, format=kind, dpi=130 * scale, metadata=undated, bbox_inches="tight")
    return file.getvalue()
