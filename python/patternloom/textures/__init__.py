"""Glider textures, mini-textures, and the texture space of Victor and Conte.

After Nagai and Maddess, "Mini-texture Tiling".
"""

from .._shared.pickles import claim_classes as _claim_classes
from ._dynamics import explain, from_rule_map, from_rule_switch
from ._glider import glider
from ._groups import from_groups, group_statistics
from ._identify import Match, identify
from ._maxent import maxent, maxent_statistics
from ._mixing import mix
from ._patches import allowed_patches, census, from_tiles, patch_from_number, patch_number, to_tiles
from ._photographs import PatchStatistics, patch_statistics
from ._plot import plane, plot_statistics
from ._products import matrix_product, outer_product
from ._rule import GLIDERS, Rule, all_rules
from ._statistics import Statistics, statistics
from ._symmetry import symmetric_patches, symmetry_classes, symmetry_table
from ._texture import Texture
from ._tiling import next_tile, tile_neighbours, tiling

__all__ = [
    "GLIDERS",
    "Match",
    "PatchStatistics",
    "Rule",
    "Statistics",
    "Texture",
    "all_rules",
    "allowed_patches",
    "census",
    "explain",
    "from_groups",
    "from_rule_map",
    "from_rule_switch",
    "from_tiles",
    "glider",
    "group_statistics",
    "identify",
    "matrix_product",
    "maxent",
    "maxent_statistics",
    "mix",
    "next_tile",
    "outer_product",
    "patch_from_number",
    "patch_number",
    "patch_statistics",
    "plane",
    "plot_statistics",
    "statistics",
    "symmetric_patches",
    "symmetry_classes",
    "symmetry_table",
    "tile_neighbours",
    "tiling",
    "to_tiles",
]

_claim_classes(__name__)
