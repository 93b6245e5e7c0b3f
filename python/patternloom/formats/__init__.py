"""Reading and writing files. The functions here are also at the top of the package."""

from ._load import (
    load_draft,
    load_grid,
    load_motif,
    load_motif_colours,
    load_pattern,
    load_picture,
    load_results,
)
from ._save import save, save_animation, save_picture

__all__ = [
    "load_draft",
    "load_grid",
    "load_motif",
    "load_motif_colours",
    "load_pattern",
    "load_picture",
    "load_results",
    "save",
    "save_animation",
    "save_picture",
]
