"""A page of lines in millimetres, ready for a printer, a plotter or a cutter."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from .._render import notebook, resvg, svg
from .._render.polylines import Lines
from .._shared.arrays import Floats, Grid


class Layer(NamedTuple):
    """Lines of one colour. They are stroked at a width, or else filled by the even-odd rule."""

    lines: Lines
    colour: str
    width: float | None
    #: The cutter's task for the layer. Any other layer is called by the number of its pen.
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

    __module__ = "patternloom"

    size_mm: tuple[float, float]
    kind: Literal["drawing", "plot", "cut"]
    _layers: tuple[Layer, ...]
    #: The colour of the page, if it has one.
    _ground: str | None = None
    #: The pieces that a cut leaves, as filled layers for its preview.
    _pieces: tuple[Layer, ...] = ()
    #: The resolved values of those arguments of `lay_out` whose defaults depend on the rest.
    _settled: tuple[tuple[str, object], ...] = ()

    def __repr__(self) -> str:
        return f"<Layout of a {self.kind} on {self.size_mm[0]:.4g}×{self.size_mm[1]:.4g} mm>"

    def _repr_png_(self) -> bytes:
        return notebook.picture_png(self._preview(600))

    def _preview(self, side: int) -> Grid:
        """Rasterise the page as it will look, or for a cut, the pieces that it leaves."""
        ground = self._ground or ("#ffffff" if self.kind == "plot" else None)
        body = svg_elements(self._pieces or self._layers, ground)
        markup = svg.document(body, self.size_mm, 1000, None, None).decode()
        drawn, _ = resvg.rasterise(markup, b"", side, smooth=True, crop=False, is_ours=True)
        pixels = resvg.unpremultiply(drawn)
        return pixels[..., :3] if ground else pixels

    @property
    def layers(self) -> list[list[Floats]]:
        """For each pen, its lines in order: rows of (x, y) in millimetres from the top left."""
        return [[line.copy() for line in layer.lines.unpack()] for layer in self._layers]

    @property
    def drawn_mm(self) -> float:
        """The length of all the lines."""
        return sum(layer.lines.lengths()[0] for layer in self._layers)

    @property
    def travel_mm(self) -> float:
        """How far the pens move from one line to the next, while they are lifted."""
        return sum(layer.lines.lengths()[1] for layer in self._layers)


def svg_elements(layers: Sequence[Layer], ground: str | None) -> Iterator[str]:
    """The SVG elements that paint some layers on a ground."""
    if ground is not None:
        yield f'<rect width="100%" height="100%" fill="{ground}"/>'
    yield '<g fill="none" fill-rule="evenodd" stroke-linecap="round" stroke-linejoin="round">'
    for lines, colour, width, _ in layers:
        if width is None:
            yield from svg.fills(f' fill="{colour}"', lines.unpack())
        else:
            style = f' stroke="{colour}" stroke-width="{svg.number(width)}"'
            yield from svg.strokes(style, lines.unpack())
    yield "</g>"
