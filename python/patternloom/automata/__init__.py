"""Parity and Life-like cellular automata.

After Zhao, Che and Xu, "Evolution Model Based on Moore Parity Cellular Automata".
"""

from ._evolve import evolve
from ._rule import Rule

__all__ = ["Rule", "evolve"]
