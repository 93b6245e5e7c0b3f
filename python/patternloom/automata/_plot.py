"""Plots of population against generation, as in the paper's Figs. 3 and 5."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .._render.plots import axes
from .._shared import arrays, scalars
from ._history import population
from ._rules.rule import Rule

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_population(
    grid: ArrayLike,
    steps: int,
    *,
    rules: Sequence[str | Rule] = ("parity", "moore-parity"),
    boundary: str = "fixed",
    ax: "Axes | None" = None,
) -> "Axes":
    """Plot the `population` under each of several rules. It needs the ``plot`` extra.

    Parameters
    ----------
    grid : array_like, shape (rows, cols)
        Cells that are 0 (dead) or 1 (alive).
    steps : int
        The last generation to plot.
    rules : sequence of str or Rule
        From 1 to 32 rules. By default, the paper's two.
    boundary : {"fixed", "wrap", "grow"}
        As in `evolve`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes, with a labelled line of live cells against generation for each rule.
    """
    rules = scalars.items("rules", rules, 1, 32)
    scalars.each("rules", rules, Rule.parse, 32)
    arrays.grid("grid", grid)
    counts = [(rule, population(grid, steps, rule=rule, boundary=boundary)) for rule in rules]
    return plot_counts(counts, ax)


def plot_counts(counts: Iterable[tuple[str | Rule, ArrayLike]], ax: "Axes | None") -> "Axes":
    """Plot populations that are already counted, with a line for each rule."""
    ax = axes(ax)
    for rule, alive in counts:
        ax.plot(alive, label=str(rule), linewidth=1.2)
    ax.set(xlabel="generation", ylabel="live cells", ylim=(0, None))
    ax.legend(frameon=False)
    return ax
