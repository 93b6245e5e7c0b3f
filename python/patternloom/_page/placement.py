"""Where a figure goes on a page, and at what size."""

from typing import NamedTuple

import numpy as np

from .._render.polylines import Lines
from .._shared.arrays import Floats
from .._shared.errors import Argument, BadValueError, Part
from .figures import Figure

#: In millimetres: the usual margin on a page, and the least width that holds when it is cut.
DEFAULT_MARGIN_MM, DEFAULT_LEAST_MM = 15.0, 0.8


class Placement(NamedTuple):
    """A page's size, its millimetres for each unit, and the origin from its bottom left."""

    size: tuple[float, float]
    zoom: float
    origin: Floats
    #: The margin in millimetres, or None if the figure has a page of its own.
    margin: float | None = None

    def transform(self, lines: Lines, zoom: float | None = None) -> Lines:
        """Map lines from the figure's units, or at another `zoom`, to the page's, with y down."""
        points = lines.points * (self.zoom if zoom is None else zoom) + self.origin
        return Lines(points * (1, -1) + (0, self.size[1]), lines.ends)


class PageOptions(NamedTuple):
    """The page size, margin and pattern width that were asked for, in millimetres."""

    size: tuple[float, float] | None
    margin: float | None
    width: float | None
    #: The longer side, if nothing else decides the size.
    side: float

    def place(self, figure: Figure, overhang: float, spare: float = 0.0) -> Placement:
        """Centre a figure on the page, with an `overhang` in its own units."""
        if figure.own_page and self.size is None and self.margin is None:
            page, measured = (np.ptp(box, axis=0) for box in figure.own_page)
            zoom = self.side / page.max() if self.width is None else self.width / measured[0]
            return Placement(tuple((page * zoom).tolist()), zoom, -figure.own_page[0][0] * zoom)
        return self.fit_box(
            figure.box + np.array([[-1], [1]]) * overhang, 0, spare + 1e-12 * overhang
        )

    def fit_box(self, box: Floats, rim: float, spare: float = 0.0) -> Placement:
        """Fit a box to the page. `rim` counts toward the pattern's width; `spare` lies beyond."""
        extent = np.maximum(np.ptp(box, axis=0), 1e-3)
        usual = DEFAULT_MARGIN_MM if self.size else 5.0 if rim or spare else 0.0
        margin = (blank := usual if self.margin is None else self.margin) + spare
        room = np.subtract(self.size, 2 * margin) if self.size else np.full(2, self.side)
        if room.min() <= 0 and self.size:
            raise BadValueError("margin_mm", f"of {blank:g} leaves no room on the page")
        if self.width is not None and self.width <= 2 * rim:
            raise BadValueError("width_mm", f"must be over {2 * rim:g}, which its edges take")
        if room.min() <= 2 * rim and (self.size or self.width is None):
            problem = f"makes edges of {2 * rim:g} mm in all, which leave no room; reduce it, or "
            remedy: list[Part] = (
                ["take a larger ", Argument("page")]
                if self.size
                else ["give ", Argument("width_mm")]
            )
            raise BadValueError("least_mm", problem, *remedy)
        zoom = float(((room - 2 * rim) / extent).min())
        if self.width is not None:
            most, zoom = zoom * extent[0] + 2 * rim, (self.width - 2 * rim) / extent[0]
            if self.size and self.width > most + 1e-6:
                problem = f"is {self.width:g}, and at most {int(most * 10) / 10:g} fits on this "
                raise BadValueError("width_mm", problem, Argument("page"))
        size = np.array(self.size or extent * zoom + 2 * (rim + margin), float)
        return Placement(tuple(size.tolist()), zoom, size / 2 - box.mean(axis=0) * zoom, blank)
