"""Reading and writing files. The functions here are also at the top of the package."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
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

#: Any other name is in `_load`.
_HOMES = {
    **dict.fromkeys(["load_pictures", "load_textures"], "_collections"),
    **dict.fromkeys(["load_photograph", "load_picture"], "_load_pictures"),
    **dict.fromkeys(["save", "save_animation", "save_picture"], "_save"),
    "Drawing": "_drawings",
    "Layout": "_layout",
    "Photograph": "_photographs",
    "Recipe": "_recipe",
    "lay_out": "_lay_out",
    "lettering": "_vectors",
    "prepare_drawing": "_prepared",
}

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # A command needs few of the formats, and importing them all takes longer than most do.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(f".{_HOMES.get(name, '_load')}", __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
