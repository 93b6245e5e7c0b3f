"""Number systems over the integers, the Gaussian integers and other lattices.

After Agui, Nagae and Nakajima, "Fractal Regions Derived from Complex Quotient Dynamical Systems".
"""

from .._shared.pickles import claim_classes as _claim_classes
from ._bulk import Expansions, Parts
from ._coverage import draw_smooth
from ._draw import draw
from ._gallery import PRESETS, contact_sheet, random_systems
from ._gaussian import Gaussian
from ._mosaic import Mosaic, adaptive_mosaic, mosaic, scan_order
from ._outline import Outline
from ._plot import plot_orbit
from ._quadratic import Quadratic
from ._system import Expansion, NumberSystem, Orbit

__all__ = [
    "PRESETS",
    "Expansion",
    "Expansions",
    "Gaussian",
    "Mosaic",
    "NumberSystem",
    "Orbit",
    "Outline",
    "Parts",
    "Quadratic",
    "adaptive_mosaic",
    "contact_sheet",
    "draw",
    "draw_smooth",
    "mosaic",
    "plot_orbit",
    "random_systems",
    "scan_order",
]

_claim_classes(__name__)
