"""Make and analyse rule-generated patterns.

Each family of patterns is a submodule. The functions here load and save them, and choose how the
kernels run.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from ._core import VERSION as _VERSION
from ._errors import FileFormatError
from ._settings import backends, using

if _TYPE_CHECKING:
    from . import automata, channels, growth, lazy, radix, repeats, stimuli, textures, weaving
    from ._drawing.sheets import contact_sheet
    from .formats import (
        load_draft,
        load_grid,
        load_motif,
        load_motif_colours,
        load_pattern,
        load_picture,
        load_results,
        save,
        save_animation,
        save_picture,
    )

__version__ = _VERSION
__all__ = [
    "FileFormatError",
    "automata",
    "backends",
    "channels",
    "contact_sheet",
    "growth",
    "lazy",
    "load_draft",
    "load_grid",
    "load_motif",
    "load_motif_colours",
    "load_pattern",
    "load_picture",
    "load_results",
    "radix",
    "repeats",
    "save",
    "save_animation",
    "save_picture",
    "stimuli",
    "textures",
    "using",
    "weaving",
]

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Importing on first use keeps `import patternloom` and `--help` quick.
        if name not in __all__:
            raise AttributeError(f"module 'patternloom' has no attribute {name!r}")
        if name.startswith(("load_", "save")):
            return getattr(_import_module(".formats", __name__), name)
        if name == "contact_sheet":
            return _import_module("._drawing.sheets", __name__).contact_sheet
        return _import_module(f".{name}", __name__)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
