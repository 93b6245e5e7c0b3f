"""Parity, additive, Life-like and elementary cellular automata.

After Zhao, Che and Xu, "Evolution Model Based on Moore Parity Cellular Automata".
"""

from .._shared.pickles import claim_classes as _claim_classes
from ._additive import additive
from ._elementary import elementary
from ._history import generations, population
from ._motifs import MOTIFS
from ._ornament import ornament, place
from ._pattern import Pattern
from ._plot import plot_population
from ._rules.rule import Rule
from ._run import Cycle, Film, cycle, film
from ._step import evolve
from ._structure import Decomposition, decompose, frame, primitives, stages
from ._window import window

__all__ = [
    "MOTIFS",
    "Cycle",
    "Decomposition",
    "Film",
    "Pattern",
    "Rule",
    "additive",
    "cycle",
    "decompose",
    "elementary",
    "evolve",
    "film",
    "frame",
    "generations",
    "ornament",
    "place",
    "plot_population",
    "population",
    "primitives",
    "stages",
    "window",
]

_claim_classes(__name__)
