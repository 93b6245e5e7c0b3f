"""Branching growth in a density field.

After Cohen, "Computer Simulation of Biological Pattern Generation", in Quarterly Progress
Report 82.
"""

from .._shared.pickles import claim_classes as _claim_classes
from ._grow import StalledWarning, grow
from ._masks import room_width
from ._portrait import portrait
from ._presets import OUTLINES, PRESETS
from ._rules import Bias, Change, Fan, Rules
from ._tree import Tree

__all__ = [
    "OUTLINES",
    "PRESETS",
    "Bias",
    "Change",
    "Fan",
    "Rules",
    "StalledWarning",
    "Tree",
    "grow",
    "portrait",
    "room_width",
]

_claim_classes(__name__)
