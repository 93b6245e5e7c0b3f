"""A file that is being read. Whatever is decoded from it is decoded once.

The readers of text bring their families with them, so they are imported only when text is read.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from numpy.typing import NDArray

from .. import _scalars
from .._arrays import Picture
from .._errors import FileFormatError, retold
from .._objects import Cached
from . import _disk, _grid_images, _npy, _pictures, _text
from ._decoded import Decoded, require_frame
from ._disk import FilePath

if TYPE_CHECKING:
    from ..weaving import Draft
    from ._parsed import Parsed
    from ._workbooks import Sheet

LABELS = ("auto", "none", "rows", "columns", "both")
_KEPT: ContextVar[dict[Path, "Source"] | None] = ContextVar("patternloom.kept", default=None)


class Choices(NamedTuple):
    """What the user has said about how a file is to be read."""

    frame: int | None = None
    encoding: str | None = None
    sheet: str | None = None
    labels: str = "auto"


def choices(
    frame: int | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> Choices:
    """The same, checked."""
    _text.require_encoding(encoding)
    if not (sheet is None or isinstance(sheet, str)):
        sheet = str(_scalars.integer("sheet", sheet, 1, 1 << 20))
    frame = None if frame is None else _scalars.integer("frame", frame, 0)
    return Choices(frame, encoding, sheet, _scalars.choice("labels", labels, LABELS))


class Source:
    """The contents of a file, as whichever kind of thing is asked for."""

    def __init__(self, name: str, raw: bytes, chosen: Choices) -> None:
        self.name, self.raw, self.choices = name, raw, chosen
        self.data = _disk.unzipped(raw)
        self.is_array = _npy.recognises(self.data)
        self.is_picture = self.is_array or _pictures.recognises(self.data)
        self.is_workbook = self.data.startswith(b"PK\3\4") and b"xl/workbook.xml" in self.data

    @Cached
    def array(self) -> NDArray[Any]:
        """What a ``.npy`` file holds."""
        require_frame(self.choices.frame, 1)
        return self._whole_array

    @Cached
    def _whole_array(self) -> NDArray[Any]:
        return _npy.decode(self.data)

    @Cached
    def image(self) -> Decoded:
        """The chosen frame of a picture."""
        if self.is_array:
            return Decoded(_npy.as_picture(self.array))
        return _pictures.decode(self.data, self.choices.frame)

    def frames(self) -> Iterator[tuple[int | None, "Source"]]:
        """Each frame of a stack as a file of its own, with its number; or else this file."""
        if self.is_array:
            array = self._whole_array
            if array.ndim == 4 or (array.ndim == 3 and array.shape[2] > 4):
                require_frame(self.choices.frame or 0, len(array))
                numbers = range(len(array)) if self.choices.frame is None else [self.choices.frame]
                yield from ((n, self._having(array=array[n])) for n in numbers)
                return
        try:
            _ = self.is_picture and not self.is_array and self.image
        except FileFormatError as error:
            if self.choices.frame is not None or not (found := vars(error).get("_frames")):
                raise
            images = zip(found, _pictures.frames(self.data, found), strict=True)
            yield from ((n, self._having(image=image)) for n, image in images)
        else:
            yield None, self

    def _having(self, **decoded: object) -> "Source":
        frame = copy(self)
        vars(frame).update(decoded)
        return frame

    @Cached
    def as_drawing(self) -> "Source":
        """The same file, but that an SVG drawing counts as a picture."""
        from . import _vectors

        if self.is_picture or (text := _vectors.text_of(self.data)) is None:
            return self
        require_frame(self.choices.frame, 1)
        return self._having(is_picture=True, image=_vectors.decode(text), stored=None)

    def pixels(self) -> Picture:
        """Its values."""
        return self.image.pixels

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
        if self.is_workbook:
            raise FileFormatError("it is a spreadsheet, and text was expected")
        require_frame(self.choices.frame, 1)
        return _text.decode(self.data, self.choices.encoding)

    @Cached
    def sheet(self) -> "Sheet":
        """The chosen sheet of a workbook."""
        from . import _workbooks

        require_frame(self.choices.frame, 1)
        return _workbooks.decode(self.data, self.choices.sheet)

    @Cached
    def draft(self) -> "Draft":
        """What a WIF file holds."""
        from . import _wif

        return _wif.decode(self.text, _text.encoding_to_write(self.data, self.choices.encoding))

    @Cached
    def parsed(self) -> "Parsed":
        """Any text or sheet of cells. The name only settles what the content leaves open."""
        from . import _life, _macrocell, _rle, _text_grids, _wif
        from ._parsed import Parsed

        if self.is_workbook:
            from . import _charts

            cells, palette = _charts.read(self.sheet, self.choices.labels)
            return Parsed("", cells, palette=palette)
        text, name = self.text, self.name.lower().removesuffix(".gz")
        if text.startswith("#MCell"):
            raise FileFormatError(
                "it is an MCell file, which cannot be read; save it from Golly as RLE"
            )
        if text.startswith("[M2]"):
            return _macrocell.decode(text)
        if _wif.recognises(text):
            if not len(self.draft.treadling):
                raise FileFormatError("it is a threading with no picks, so it has no cloth")
            return Parsed(text, self.draft.drawdown())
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
        is_csv, labels = name.endswith((".csv", ".tsv")), self.choices.labels
        return Parsed(text, _text_grids.decode(text, is_csv, labels, self.data))


@contextmanager
def reading(path: FilePath, chosen: Choices | None = None) -> Iterator[Source]:
    """Open a file. Errors in the block get its name."""
    file, kept, chosen = _disk.as_path(path), _KEPT.get(), chosen or Choices()
    kept = {} if kept is None else kept
    with retold(f"{os.fspath(path)}: ", only=FileFormatError):
        if file not in kept or kept[file].choices != chosen:
            kept[file] = Source(
                file.name, kept[file].raw if file in kept else _disk.read(file), chosen
            )
        yield kept[file]


@contextmanager
def keeping() -> Iterator[dict[Path, Source]]:
    """In this block each file is opened once, and kept, since a pipe cannot be read again."""
    kept: dict[Path, Source] = {}
    token = _KEPT.set(kept)
    try:
        yield kept
    finally:
        _KEPT.reset(token)
