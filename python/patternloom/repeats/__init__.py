"""Shift repeats for textiles.

After Sakamoto and Takagi, "Pattern Generation Using a 1-D, 1-Neighbor Cellular Automaton".
"""

from .._shared.pickles import claim_classes as _claim_classes
from ._lattice import Vector
from ._repeat import Repeat, Score
from ._search import contact_sheet, search

__all__ = ["Repeat", "Score", "Vector", "contact_sheet", "search"]

_claim_classes(__name__)
