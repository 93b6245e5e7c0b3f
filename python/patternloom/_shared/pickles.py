"""What keeps pickles loading when code moves: a pickle names the module of each class in it."""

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
#: The private classes in those pickles that have had another name since.
_RENAMED = {"Look": "ImageMetadata", "Advice": "ArgumentWarning"}


class _Alias(ModuleType):
    """A module that has moved. Its new place is imported only when a pickle asks for a name."""

    def __init__(self, name: str, home: str) -> None:
        super().__init__(f"patternloom.{name}")
        self._home = f"patternloom.{home}".rstrip(".")

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):  # Tools that search every module ask for these.
            raise AttributeError(name)
        return getattr(import_module(self._home), _RENAMED.get(name, name))


def install_aliases() -> None:
    """Let the old modules be imported."""
    for name, home in _MOVED.items():
        sys.modules[f"patternloom.{name}"] = _Alias(name, home)


def claim_classes(family: str) -> None:
    """Make a family's public classes name it as their module, so that pickles name no file."""
    module = sys.modules[family]
    for name in module.__all__:
        if isinstance(value := getattr(module, name), type):
            value.__module__ = family
