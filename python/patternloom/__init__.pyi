from . import automata, channels, growth, lazy, radix, repeats, stimuli, textures, weaving
from ._experiments.noise import save_noise_set
from ._experiments.stimuli import save_stimulus_set, stimulus
from ._experiments.trials import save_trials
from ._imaging.drawing import Drawing
from ._imaging.prepare import prepare_drawing
from ._page.lay_out import lay_out
from ._page.layout import Layout
from ._render.sheets import contact_sheet
from ._shared.errors import ArgumentError, FileFormatError
from ._shared.settings import backends, using
from ._verify import verify
from .cli.replay import replay
from .formats._recipe import Recipe, load_recipe
from .formats._save import save, save_animation, save_picture
from .formats.images.photograph import Photograph
from .formats.loaders.cells import load_draft, load_grid, load_pattern, load_rule
from .formats.loaders.drawings import load_drawing, load_motif, load_motif_colours
from .formats.loaders.folders import load_pictures, load_textures
from .formats.loaders.pictures import load_photograph, load_picture
from .formats.loaders.tables import load_luminances, load_results
from .formats.loaders.textures import load_texture
from .formats.vector.fonts import lettering

__version__: str

__all__ = [
    "ArgumentError",
    "Drawing",
    "FileFormatError",
    "Layout",
    "Photograph",
    "Recipe",
    "automata",
    "backends",
    "channels",
    "contact_sheet",
    "growth",
    "lay_out",
    "lazy",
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
    "radix",
    "repeats",
    "replay",
    "save",
    "save_animation",
    "save_noise_set",
    "save_picture",
    "save_stimulus_set",
    "save_trials",
    "stimuli",
    "stimulus",
    "textures",
    "using",
    "verify",
    "weaving",
]
