"""Matplotlib's figures, with nothing in the file that changes from run to run."""

import io
import re
from collections.abc import Callable
from functools import partial
from typing import Any

from .._errors import BadValueError


def is_axes(thing: object) -> bool:
    """Whether it is what a ``plot_*`` function returns. Matplotlib need not be installed."""
    return type(thing).__module__.startswith("matplotlib.axes")


def _figure(ax: Any, *, kind: str, scale: int = 1) -> bytes:
    if scale > 20:
        raise BadValueError("scale", f"must be at most 20 for a plot, not {scale}")
    file = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    ax.figure.savefig(file, format=kind, dpi=130 * scale, metadata=undated, bbox_inches="tight")
    return _numbered(file.getvalue()) if kind == "svg" else file.getvalue()


def _numbered(svg: bytes) -> bytes:
    """Number the random ids. Matplotlib's own way to fix them is a setting for all threads."""
    numbers: dict[bytes, int] = {}

    def number(found: re.Match[bytes]) -> bytes:
        return b"%s%d" % (found[1], numbers.setdefault(found[2], len(numbers)))

    return re.sub(
        rb'((?:id="|#)(?:[a-z]+|C[0-9a-f]+_[0-9a-f]+_))([0-9a-f]{10})(?=[")])', number, svg
    )


WRITERS: dict[str, Callable[..., bytes]] = {
    f".{kind}": partial(_figure, kind=kind) for kind in ("png", "svg", "pdf")
}
