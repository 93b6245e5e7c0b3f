from ._recipe import Recipe, load_recipe
from ._reexports import Drawing, Layout, lay_out, prepare_drawing
from ._save import save, save_animation, save_picture
from .images.photograph import Photograph
from .loaders.cells import load_draft, load_grid, load_pattern, load_rule
from .loaders.drawings import load_drawing, load_motif, load_motif_colours
from .loaders.folders import load_pictures, load_textures
from .loaders.pictures import load_photograph, load_picture
from .loaders.tables import load_luminances, load_results
from .loaders.textures import load_texture
from .vector.fonts import lettering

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
    "load_rule",
    "load_texture",
    "load_textures",
    "prepare_drawing",
    "save",
    "save_animation",
    "save_picture",
]
