"""The paper's Figs. 3 and 5, on one pair of axes."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from .. import _scalars
from .._drawing.plots import axes
from ._evolve import population
from ._rule import Rule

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
    grid, steps, boundary
        As in `evolve`.
    rules : sequence of str or Rule
        By default, the paper's two.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure.
    """
    rules = _scalars.items("rules", rules, 1, 32)
    _scalars.each("rules", rules, Rule.parse, 32)
    counts = [(rule, population(grid, steps, rule=rule, boundary=boundary)) for rule in rules]
    return plot_counts(counts, ax)


def plot_counts(counts: Iterable[tuple[str | Rule, ArrayLike]], ax: "Axes | None") -> "Axes":
    """The same plot, from each rule and its `population`."""
    ax = axes(ax)
    for rule, alive in counts:
        ax.plot(alive, label=str(rule), linewidth=1.2)
    ax.set(xlabel="generation", ylabel="live cells", ylim=(0, None))
    ax.legend(frameon=False)
    return ax
