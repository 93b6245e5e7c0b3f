"""Reading and writing files. The functions here are also at the top of the package."""

from ._collections import load_pictures, load_textures
from ._drawings import Drawing
from ._lay_out import lay_out
from ._layout import Layout
from ._load import (
    load_draft,
    load_drawing,
    load_grid,
    load_luminances,
    load_motif,
    load_motif_colours,
    load_pattern,
    load_recipe,
    load_results,
    load_texture,
)
from ._load_pictures import load_photograph, load_picture
from ._photographs import Photograph
from ._prepared import prepare_drawing
from ._recipe import Recipe
from ._save import save, save_animation, save_picture
from ._vectors import lettering

__all__ = [
    "Drawing",
    "Layout",
    "Photograph",
    "Recipe",
    "lay_out",
    "lettering",
    "load_draft",
    "load_drawing",
    "load_grid",
    "load_luminances",
    "load_motif",
    "load_motif_colours",
    "load_pattern",
    "load_photograph",
    "load_picture",
    "load_pictures",
    "load_recipe",
    "load_results",
    "load_texture",
    "load_textures",
    "prepare_drawing",
    "save",
    "save_animation",
    "save_picture",
]
