"""Shift repeats for textiles.

After Sakamoto and Takagi, "Pattern Generation Using a 1-D, 1-Neighbor Cellular Automaton".
"""

from ._repeat import Repeat

__all__ = ["Repeat"]
