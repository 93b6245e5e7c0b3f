"""Make and analyse rule-generated patterns.

Each family of patterns is a submodule. The functions here load and save them, make whole stimuli
and sets, and choose how the kernels run.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._core import VERSION as _VERSION
from ._errors import ArgumentError, FileFormatError
from ._settings import backends, using

if _TYPE_CHECKING:
    from . import automata, channels, growth, lazy, radix, repeats, stimuli, textures, weaving
    from ._drawing.sheets import contact_sheet
    from ._experiments.noise import save_noise_set
    from ._experiments.stimuli import save_stimulus_set, stimulus
    from ._experiments.trials import save_trials
    from ._verify import verify
    from .formats import (
        Drawing,
        Layout,
        Photograph,
        Recipe,
        lay_out,
        lettering,
        load_draft,
        load_drawing,
        load_grid,
        load_luminances,
        load_motif,
        load_motif_colours,
        load_pattern,
        load_photograph,
        load_picture,
        load_pictures,
        load_recipe,
        load_results,
        load_texture,
        load_textures,
        prepare_drawing,
        save,
        save_animation,
        save_picture,
    )

__version__ = _VERSION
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
    "load_texture",
    "load_textures",
    "prepare_drawing",
    "radix",
    "repeats",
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

#: Any other name is in `formats` if it loads or saves, and is otherwise a submodule.
_HOMES = {
    **dict.fromkeys(["Drawing", "Layout", "Photograph", "Recipe"], "formats"),
    **dict.fromkeys(["lay_out", "lettering", "prepare_drawing"], "formats"),
    "contact_sheet": "_drawing.sheets",
    "save_noise_set": "_experiments.noise",
    "save_stimulus_set": "_experiments.stimuli",
    "save_trials": "_experiments.trials",
    "stimulus": "_experiments.stimuli",
    "verify": "_verify",
}

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Importing on first use keeps `import patternloom` and `--help` quick.
        if name not in __all__:
            raise AttributeError(f"module 'patternloom' has no attribute {name!r}")
        if name in _HOMES or name.startswith(("load_", "save")):
            return getattr(_import_module(f".{_HOMES.get(name, 'formats')}", __name__), name)
        return _import_module(f".{name}", __name__)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
