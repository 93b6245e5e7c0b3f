"""Public names that are defined in lower layers, and that `patternloom.formats` has too."""

from .._imaging.drawing import Drawing
from .._imaging.prepare import prepare_drawing
from .._page.lay_out import lay_out
from .._page.layout import Layout

__all__ = ["Drawing", "Layout", "lay_out", "prepare_drawing"]
