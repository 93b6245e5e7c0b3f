"""Matplotlib, which is optional and imported only when something is plotted."""

from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from .._shared import scalars
from .._shared.errors import MissingExtraError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The colours of a plot's lines, which can be told apart with any kind of colour vision.
INKS = ("#1d5fa8", "#d1603d", "#2a9d8f", "#6d597a", "#c9a227", "#444444")


def _import_matplotlib(module: str) -> ModuleType:
    try:
        return import_module(f"matplotlib.{module}")
    except ImportError as error:
        raise MissingExtraError("plots need Matplotlib", "plot") from error


def axes(ax: "Axes | None", *, on_screen: bool = True) -> "Axes":
    """The axes that the caller gave, or new ones. Only those on screen belong to pyplot."""
    if ax is not None:
        given: Axes = scalars.instance("ax", ax, _import_matplotlib("axes").Axes)
        return given
    make = _import_matplotlib("pyplot").figure if on_screen else _import_matplotlib("figure").Figure
    new: Axes = make(figsize=(7, 4.8), layout="constrained").add_subplot()
    new.spines[["top", "right"]].set_visible(False)
    new.set_prop_cycle(color=INKS)
    return new
