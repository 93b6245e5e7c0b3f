"""Stimuli for a vision lab: sizes in degrees, the spiral illusion, and textures for a screen.

The spiral is after Kolers, "An Illusion That Dissociates Motion, Object, and Meaning", in Quarterly
Progress Report 82.
"""

from .._shared.pickles import claim_classes as _claim_classes
from ._display import Display
from ._screen import Achieved, achieved, embed, for_psychopy, render
from ._spiral import Spiral, line_grid

__all__ = [
    "Achieved",
    "Display",
    "Spiral",
    "achieved",
    "embed",
    "for_psychopy",
    "line_grid",
    "render",
]

_claim_classes(__name__)
