"""A page of lines in millimetres, ready for a printer, a plotter or a cutter."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from .._arrays import Floats
from .._plotting.lines import Lines


class Layer(NamedTuple):
    """Lines of one colour. They are stroked at a width, or else filled by the even-odd rule."""

    lines: Lines
    colour: str
    width: float | None
    #: What a cutter does with them. Any other layer is called by the number of its pen.
    name: str | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Layout:
    """A pattern on a page, as `lay_out` returns it. `save` writes it as SVG, PDF, DXF or PNG.

    Attributes
    ----------
    size_mm : (width, height)
        The size of the page.
    kind : {"drawing", "plot", "cut"}
        Whether it is for a printer, a pen or a cutter.
    """

    size_mm: tuple[float, float]
    kind: Literal["drawing", "plot", "cut"]
    _layers: tuple[Layer, ...]
    #: The colour of the page, if it has one.
    _ground: str | None = None
    #: What a cut leaves, as a picture of it shows it.
    _pieces: tuple[Layer, ...] = ()

    def __repr__(self) -> str:
        return f"<Layout of a {self.kind} on {self.size_mm[0]:.4g}×{self.size_mm[1]:.4g} mm>"

    def _repr_png_(self) -> bytes:
        from ._layout_files import picture

        return bytes(picture(self, 600))

    @property
    def layers(self) -> list[list[Floats]]:
        """For each pen, its lines in order: rows of (x, y) in millimetres from the top left."""
        return [[line.copy() for line in layer.lines.each()] for layer in self._layers]

    @property
    def drawn_mm(self) -> float:
        """The length of all the lines."""
        return sum(layer.lines.lengths()[0] for layer in self._layers)

    @property
    def travel_mm(self) -> float:
        """How far the pens move from one line to the next, while they are lifted."""
        return sum(layer.lines.lengths()[1] for layer in self._layers)
