"""Plots of observers' results: the paper's Figs. XX-5 to XX-7, and its paired comparisons."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

import numpy as np

from .._render.plots import axes
from .._shared.errors import BadTypeError, quote
from ._experiment import Comparisons, Ranks

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_results(
    results: Mapping[str, Comparisons] | Mapping[str, Ranks], *, ax: "Axes | None" = None
) -> "Axes":
    """Plot isopreference lines, or the share who preferred BSC noise. It needs the ``plot`` extra.

    Parameters
    ----------
    results : mapping
        From each picture's name to its `Ranks`, or to its `Comparisons`.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.
    """
    kinds = {type(each) for each in results.values()} if isinstance(results, Mapping) else None
    if kinds not in ({Ranks}, {Comparisons}):
        raise BadTypeError(
            "results", f"must map names to Ranks or to Comparisons, not {quote(results)}"
        )
    ax, lines = axes(ax), []
    for result in results.values():
        snr = np.array(result.snr)
        if isinstance(result, Ranks):
            slope, intercept, _ = result.isopreference()
            lines += ax.plot(snr, slope * snr + intercept)
            ax.plot(snr, result.equivalent_snr(), "o", color=lines[-1].get_color())
        else:
            total = np.add(result.bsc, result.gaussian)
            lines += ax.plot(
                snr[total > 0], np.array(result.bsc)[total > 0] / total[total > 0], "o-"
            )
    if kinds == {Ranks}:
        ax.axline((snr[0], snr[0]), slope=1, color="grey", linestyle=":")
        ax.set(xlabel="S/N of the Gaussian picture (dB)", ylabel="S/N of an equal BSC picture (dB)")
    else:
        ax.axhline(0.5, color="grey", linestyle=":")
        ax.set(xlabel="S/N (dB)", ylabel="share who preferred BSC noise", ylim=(-0.03, 1.03))
    ax.legend(lines, [str(name).replace("$", r"\$") for name in results], frameon=False)
    return ax
