"""Matplotlib's figures, with nothing in the file that changes from run to run."""

import io
from collections.abc import Callable
from functools import partial
from typing import Any

from .._errors import BadValueError


def is_axes(thing: object) -> bool:
    """Whether it is what a ``plot_*`` function returns. Matplotlib need not be installed."""
    return type(thing).__module__.startswith("matplotlib.axes")


def _figure(ax: Any, *, kind: str, scale: int = 1) -> bytes:
    from matplotlib import rc_context

    if scale > 20:
        raise BadValueError("scale", f"must be at most 20 for a plot, not {scale}")
    file = io.BytesIO()
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with rc_context({"svg.hashsalt": "patternloom"}):
        ax.figure.savefig(file, format=kind, dpi=130 * scale, metadata=undated, bbox_inches="tight")
    return file.getvalue()


WRITERS: dict[str, Callable[..., bytes]] = {
    f".{kind}": partial(_figure, kind=kind) for kind in ("png", "svg", "pdf")
}
