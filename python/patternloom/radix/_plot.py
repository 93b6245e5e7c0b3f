"""A plot of an orbit over the limit set, as in the paper's Figs. 3 and 4."""

from typing import TYPE_CHECKING

import numpy as np

from .._render.plots import INKS, axes
from .._shared import scalars
from .._shared.errors import BadValueError, quote
from ._division import Number
from ._limit import draw
from ._system import NumberSystem

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_orbit(system: NumberSystem, z: Number, *, ax: "Axes | None" = None) -> "Axes":
    """Plot an orbit over the limit set and the paper's discs. It needs the ``plot`` extra.

    No orbit leaves the large disc. Outside a digit's small disc, taking off that digit and
    dividing brings a number nearer to 0.

    Parameters
    ----------
    system : NumberSystem
        The system that divides.
    z : number
        Where the orbit begins.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    prefix, cycle = scalars.instance("system", system, NumberSystem).orbit(z)
    if (start := (*prefix, *cycle)[0])._max_part > 10**100:
        raise BadValueError("z", f"is too large to plot: {quote(start)}")
    cells, extent = draw(system._divider, (700, 700), by_digit=False)
    ax = axes(ax)
    ax.imshow(cells[..., None] * [[[0.6, 0.75, 0.88, 1]]], extent=extent)

    turn, norm = np.exp(np.linspace(0, 2j * np.pi, 200)), system._divider.norm
    digits = np.array([complex(digit) for digit in system.digits[:100]])
    small = (-digits + abs(digits) * abs(system.base) * turn[:, None]) / (norm - 1)
    ax.plot(small.real, small.imag, color="grey", linewidth=0.5)
    large = system.radius * turn
    ax.plot(large.real, large.imag, "--", color="black", linewidth=0.9, label="bounding disc")
    for label, numbers, style, ink in [
        ("orbit", [*prefix, cycle[0]], "o-", INKS[0]),
        ("its cycle", [*cycle, cycle[0]], "o-", INKS[1]),
        ("fixed points", system.fixed_points(), "x", "black"),
    ]:
        points = np.array([complex(number) for number in numbers], complex)
        ax.plot(points.real, points.imag, style, color=ink, markersize=5, label=label)
    ax.use_sticky_edges = False
    ax.autoscale()
    ax.set(xlabel="real", ylabel="imaginary", title=f"{start} in base {system.base}")
    ax.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return ax
