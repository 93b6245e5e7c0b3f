"""A file that is being read. Whatever is decoded from it is decoded once.

The readers of text bring their families with them, so they are imported only when text is read.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from .._arrays import Picture
from .._errors import FileFormatError, retold
from .._objects import Cached
from . import _disk, _grid_images, _npy, _pictures, _text
from ._decoded import Decoded, require_frame
from ._disk import FilePath

if TYPE_CHECKING:
    from ..weaving import Draft
    from ._rle import Parsed

_KEPT: ContextVar[dict[Path, "Source"] | None] = ContextVar("patternloom.kept", default=None)


class Source:
    """The contents of a file, as whichever kind of thing is asked for."""

    def __init__(self, path: Path) -> None:
        self.name = path.name
        self.raw = _disk.read(path)
        self.data = _disk.unzipped(self.raw)
        self.is_array = _npy.recognises(self.data)
        self.is_picture = self.is_array or _pictures.recognises(self.data)

    @Cached
    def array(self) -> NDArray[Any]:
        """What a ``.npy`` file holds."""
        return _npy.decode(self.data)

    @Cached
    def image(self) -> Decoded:
        """The only frame of a picture in any other format."""
        return _pictures.decode(self.data, None)

    def pixels(self, frame: int | None = None) -> Picture:
        """The values of a picture."""
        if not self.is_array:
            return (self.image if frame is None else _pictures.decode(self.data, frame)).pixels
        require_frame(frame, 1)
        return _npy.as_picture(self.array)

    @Cached
    def stored(self) -> _grid_images.Stored | None:
        """The grid in a picture that `save` wrote, or None for any other picture."""
        if not self.is_array:
            return _grid_images.stored(self.image)
        is_binary = self.array.ndim == 2 and 0 <= self.array.min() <= self.array.max() < 2
        return _grid_images.Stored(_npy.as_grid(self.array), 1) if is_binary else None

    @Cached
    def text(self) -> str:
        """The text of a file that is not a picture."""
        if self.is_picture:
            raise FileFormatError("it is a picture, and text was expected")
        return _text.decode(self.data)

    @Cached
    def draft(self) -> "Draft":
        """What a WIF file holds."""
        from . import _wif

        return _wif.decode(self.text)

    @Cached
    def parsed(self) -> "Parsed":
        """Any text that holds cells. The name only settles what the content leaves open."""
        from . import _life, _rle, _text_grids, _wif

        text, name = self.text, self.name.lower().removesuffix(".gz")
        if text.startswith(("[M2]", "#MCell")):
            raise FileFormatError("it is a macrocell or MCell file, which cannot be read; use RLE")
        if _wif.recognises(text):
            return _rle.Parsed(text, self.draft.drawdown())
        if _rle.has_header(text):
            return _rle.decode(text)
        if _life.is_life(text):
            return _life.decode_life(text)
        if _rle.has_runs(text):
            return _rle.decode(text)
        if _life.is_plaintext(text) or name.endswith(".cells"):
            return _life.decode_plaintext(text)
        if name.endswith((".lif", ".life")):
            return _life.decode_life(text)
        if name.endswith(".rle"):
            return _rle.decode(text)
        return _rle.Parsed(text, _text_grids.decode(text, name.endswith((".csv", ".tsv"))))


@contextmanager
def reading(path: FilePath) -> Iterator[Source]:
    """Open a file. Errors in the block get its name."""
    file, kept = _disk.as_path(path), _KEPT.get()
    with retold(f"{os.fspath(path)}: ", only=FileFormatError):
        if kept is None:
            yield Source(file)
        else:
            yield kept[file] if file in kept else kept.setdefault(file, Source(file))


@contextmanager
def keeping() -> Iterator[dict[Path, Source]]:
    """In this block each file is opened once, and kept, since a pipe cannot be read again."""
    kept: dict[Path, Source] = {}
    token = _KEPT.set(kept)
    try:
        yield kept
    finally:
        _KEPT.reset(token)
