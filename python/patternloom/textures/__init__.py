"""Glider textures.

After Nagai and Maddess, "Mini-texture Tiling".
"""

from ._glider import glider
from ._rule import GLIDERS, Rule

__all__ = ["GLIDERS", "Rule", "glider"]
