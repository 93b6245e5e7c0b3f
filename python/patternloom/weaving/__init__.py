"""From any grid to a loom or a knitting machine.

A drawdown is a grid indexed by [pick, end], which is 1 where the warp is on top.
"""

from .._shared.pickles import claim_classes as _claim_classes
from ._cloth import Float, Report
from ._draft import Draft
from ._fit import Fit, fit
from ._knitting import Chart, knitted_floats, stitches
from ._weaves import bind, structure, weave

__all__ = [
    "Chart",
    "Draft",
    "Fit",
    "Float",
    "Report",
    "bind",
    "fit",
    "knitted_floats",
    "stitches",
    "structure",
    "weave",
]

_claim_classes(__name__)
