"""Rules for the figures of Cohen's report, and shapes to grow in."""

from collections.abc import Mapping

import numpy as np

from .._shared.arrays import Floats, read_only_copy
from .._shared.objects import Constants
from ._rules import Bias, Change, Fan, Rules


def _stop_below(height: float, after: int) -> Change:
    """A change that stops growth in a large disc up to a height, which keeps a stem clear."""
    return Change(after=after, near=(0, height - 150), within=150, density_limit=0.01, max_order=0)


_TREE = Rules(
    growth_bias=Bias(0.14),
    branch_bias=Bias(0.2),
    apex_gap=2,
    branch_angle=38,
    changes=[
        Change(near=(0, 0), within=22, max_order=0, growth_bias=Bias(0.5), wander=4),
        _stop_below(19, after=200),
    ],
)
# The stalk and five main veins grow first, straight and bare; then the blade fills in.
_LEAF = Rules(
    fan=Fan(after=20, pairs=2, angle=33),
    max_order=0,
    growth_bias=Bias(0.1),
    persistence=120,
    wander=0,
    branch_persistence=200,
    branch_angle=44,
    apex_gap=1,
    changes=[
        Change(
            after=270,
            max_order=None,
            density_limit=7.5,
            branch_density_limit=9.5,
            growth_bias=Bias(0.04),
            persistence=100,
            wander=3,
        ),
        _stop_below(13, after=270),
        Change(after=270, near=(0, 8), within=10, density_limit=0.01, max_order=0),
    ],
)
_VEINS = Rules(
    max_order=1,
    base_gap=4,
    growth_bias=Bias(0.25),
    persistence=30,
    wander=2,
    branch_persistence=200,
    branch_angle=55,
    changes=[
        Change(
            after=1100,
            max_order=None,
            base_gap=1,
            growth_bias=None,
            persistence=12,
            wander=8,
            density_limit=7,
            branch_density_limit=8,
        )
    ],
)

#: Rules for Figs. XX-8 to XX-11, XX-12 (a-c) and XX-12 (d-e), in order; then veins for an outline.
PRESETS: Mapping[str, Rules] = Constants(
    {
        "even": Rules(persistence=0, branch_persistence=0, base_gap=3, apex_gap=3),
        "dense": Rules(persistence=0, branch_persistence=0, base_gap=1, apex_gap=1),
        "bare": Rules(
            apex_gap=10,
            persistence=40,
            wander=5,
            branch_angle=35,
            density_limit=4,
            branch_density_limit=5,
        ),
        "tree": _TREE,
        "hierarchy": Rules(apex_gap=1, changes=[Change(after=60, base_gap=14), Change(after=900)]),
        "leaf": _LEAF,
        "veins": _VEINS,
    }
)


def _symmetric_outline(half_width: Floats, height: Floats) -> Floats:
    side = np.column_stack([half_width, height])
    return read_only_copy(np.vstack([side, side[-2:0:-1] * (-1, 1)]))


# Polynomials and ratios only, since a sine's last bit could change a whole seeded pattern.
_T = np.arange(81) / 80
_RIM = _T * _T + (1 - _T) * (1 - _T)

#: Polygons for `outline`, with their lowest point at the origin.
OUTLINES: Mapping[str, Floats] = Constants(
    {
        "leaf": _symmetric_outline(195 * _T * (1 - _T) * (1 - 0.66 * _T), 120 * _T),
        "circle": _symmetric_outline(100 * _T * (1 - _T) / _RIM, 100 * _T * _T / _RIM),
    }
)
