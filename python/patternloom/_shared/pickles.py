"""Keeping old pickles loadable when code moves: a pickle names the module of each class in it."""

import sys
from importlib import import_module
from types import ModuleType

#: Each private module that a release's pickles may name, with where its contents are now. An empty
#: name is the top of the package.
_MOVED = {
    "_constants": "_shared.objects",
    "_drawing": "_render",
    "_drawing.cloth": "_render.cloth",
    "_drawing.sheets": "",
    "_errors": "_shared.errors",
    "_plotting": "_render",
    "_plotting.lines": "_render.polylines",
    "_records": "_shared.records",
    "_settings": "",
    "automata._evolve": "automata",
    "automata._rule": "automata",
    "formats._collections": "",
    "formats._decoded": "formats.images.decoded",
    "formats._drawings": "",
    "formats._lay_out": "",
    "formats._layout": "_page.layout",
    "formats._load": "",
    "formats._load_pictures": "",
    "formats._photographs": "formats.images.photograph",
    "formats._prepared": "",
    "formats._vectors": "",
    "textures._pictures": "textures",
    "weaving._structures": "weaving",
}
#: The old and new name of each private class that a release's pickles may name.
_RENAMED = {"Look": "ImageMetadata", "Advice": "ArgumentWarning"}


class _ModuleAlias(ModuleType):
    """A stand-in for a moved module. It imports the new one only when a name is asked for."""

    def __init__(self, name: str, home: str) -> None:
        super().__init__(f"patternloom.{name}")
        self._home = f"patternloom.{home}".rstrip(".")

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):  # Tools that search every module ask for these.
            raise AttributeError(name)
        return getattr(import_module(self._home), _RENAMED.get(name, name))


def install_aliases() -> None:
    """Register each old module path in `sys.modules`, so that it can be imported."""
    for name, home in _MOVED.items():
        sys.modules[f"patternloom.{name}"] = _ModuleAlias(name, home)


def claim_classes(family: str) -> None:
    """Make a family's public classes name it as their module, so that pickles name no file."""
    module = sys.modules[family]
    for name in module.__all__:
        if isinstance(value := getattr(module, name), type):
            value.__module__ = family
