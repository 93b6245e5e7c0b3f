"""Number systems over the integers and the Gaussian integers.

After Agui, Nagae and Nakajima, "Fractal Regions Derived from Complex Quotient Dynamical Systems".
"""

from ._gaussian import Gaussian
from ._system import Expansion, NumberSystem

__all__ = ["Expansion", "Gaussian", "NumberSystem"]
