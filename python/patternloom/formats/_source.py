"""A file that is being read. Whatever is decoded from it is decoded once."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple
from warnings import catch_warnings

from numpy.typing import NDArray

from .._shared import scalars
from .._shared.errors import FileFormatError, prefix_errors
from .._shared.objects import cached_property
from . import _disk, _registry, _text, _unsupported
from ._disk import FilePath
from .images import grid_comment, npy, pillow
from .images.decoded import Decoded, SeveralFramesError, require_frame

if TYPE_CHECKING:
    from ..automata._parsed import Parsed
    from ..weaving import Draft
    from .tables.xlsx import Sheet

LABELS = ("auto", "none", "rows", "columns", "both")


class ReadOptions(NamedTuple):
    """The options that say how a file is to be read: its frame, encoding, sheet and labels."""

    frame: int | None = None
    encoding: str | None = None
    sheet: str | None = None
    labels: str = "auto"


def read_options(
    frame: int | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> ReadOptions:
    """Check the arguments that the ``load_*`` functions share."""
    _text.require_encoding(encoding)
    if not (sheet is None or isinstance(sheet, str)):
        sheet = str(scalars.integer("sheet", sheet, 1, 1 << 20))
    frame = None if frame is None else scalars.integer("frame", frame, 0)
    return ReadOptions(frame, encoding, sheet, scalars.choice("labels", labels, LABELS))


class InputFile(os.PathLike[str]):
    """A path that is read once however often it is loaded, since a pipe cannot be read again."""

    def __init__(self, path: FilePath, argument: str = "path") -> None:
        self.path, self._spelling = _disk.as_path(path, argument), os.fspath(path)
        #: The names of the arguments that have had a say in reading it.
        self.options_used = set[str]()
        self._sources = dict[ReadOptions, "Source"]()

    def __fspath__(self) -> str:
        return self._spelling

    __str__ = __fspath__

    @cached_property
    def raw(self) -> bytes:
        """The file's bytes."""
        with prefix_errors(f"{self}: ", only=FileFormatError):
            return _disk.read(self.path)

    def members(self) -> Iterator[Path]:
        """The files that are not hidden, in this folder and in the folders within it."""
        for path in self.path.rglob("*"):
            if path.is_file() and not any(p[0] == "." for p in path.relative_to(self.path).parts):
                yield path

    def includes(self, path: Path) -> bool:
        """Whether an existing file is this one, or a picture or grid in this folder."""
        if not self.path.is_dir():
            return self.path.samefile(path)
        return any(map(path.samefile, self.members())) and _holds_cells(path)

    @contextmanager
    def reading(self, options: ReadOptions) -> Iterator["Source"]:
        """Open the file. Errors in the block get its name."""
        raw = self.raw
        with prefix_errors(f"{self}: ", only=FileFormatError):
            if options not in self._sources:
                self._sources[options] = Source(self.path.name, raw, options, self.options_used)
            yield self._sources[options]


def _holds_cells(path: Path) -> bool:
    """Whether a file is a picture or a grid. A table of measurements may only look like a grid."""
    try:
        with InputFile(path).reading(ReadOptions()) as source, catch_warnings(action="ignore"):
            return source.is_picture or (
                not source.text.startswith("file,") and bool(source.parsed)
            )
    except FileFormatError:
        return False


def as_input(path: FilePath, argument: str = "path") -> InputFile:
    """Check an argument that names a file to read."""
    return path if isinstance(path, InputFile) else InputFile(path, argument)


class Source:
    """The contents of a file, as whichever kind of thing is asked for."""

    def __init__(self, name: str, raw: bytes, options: ReadOptions, used: set[str]) -> None:
        self.name, self.options, self.options_used = name, options, used
        self.data = _disk.gunzip(raw)
        self._format = _registry.binary_format(self.data)
        content = self._format and self._format.content
        self.is_array, self.is_workbook = content == "array", content == "workbook"
        self.is_picture = content in ("picture", "array")

    @cached_property
    def array(self) -> NDArray[Any]:
        """The array in a ``.npy`` file."""
        require_frame(self.options.frame, 1)
        return self._whole_array

    @cached_property
    def _whole_array(self) -> NDArray[Any]:
        return npy.decode(self.data)

    @cached_property
    def image(self) -> Decoded:
        """The chosen frame of the file's picture, decoded."""
        if self.is_array:
            return Decoded(npy.as_picture(self.array))
        image: Decoded = self._picture_reader().decode(self.data, self.options.frame)
        return image

    def _picture_reader(self) -> Any:
        if self._format is None or not self.is_picture:
            remedy = f"use {', '.join(_registry.suffixes(_registry.Kind.PICTURE))}"
            other = _unsupported.identify(self.data)
            raise _unsupported.refusal(other or ("not a picture that can be read", remedy))
        return self._format.load_reader()

    def frames(self) -> Iterator[tuple[int | None, "Source"]]:
        """Each frame of a stack as a source of its own, with its number; or else this source."""
        if self.is_array:
            array = self._whole_array
            if array.ndim == 4 or (array.ndim == 3 and array.shape[2] > 4):
                require_frame(self.options.frame or 0, len(array))
                numbers = range(len(array)) if self.options.frame is None else [self.options.frame]
                yield from ((n, self._replace(array=array[n])) for n in numbers)
                return
        try:
            _ = self.is_picture and not self.is_array and self.image
        except SeveralFramesError as error:
            if self.options.frame is not None:
                raise
            reader = self._picture_reader()
            images: Iterator[Decoded] = (reader.decode(self.data, n) for n in error.frames)
            if pillow.recognises(self.data):
                images = pillow.decode_frames(self.data, error.frames)
            pairs = zip(error.frames, images, strict=True)
            yield from ((n, self._replace(image=image)) for n, image in pairs)
        else:
            yield None, self

    def _replace(self, **decoded: object) -> "Source":
        frame = copy(self)
        for name, value in decoded.items():
            setattr(frame, name, value)
        return frame

    @cached_property
    def as_drawing(self) -> "Source":
        """The source with an SVG drawing rasterised, so that it counts as a picture."""
        from .vector import svg_reader

        if self.is_picture or (text := svg_reader.svg_text(self.data)) is None:
            return self
        require_frame(self.options.frame, 1)
        return self._replace(is_picture=True, image=svg_reader.decode(text), saved_grid=None)

    @cached_property
    def saved_grid(self) -> grid_comment.SavedGrid | None:
        """The grid in a picture that `save` wrote, or None for any other picture."""
        if not self.is_array:
            return grid_comment.read_saved_grid(self.image)
        is_binary = self.array.ndim == 2 and 0 <= self.array.min() <= self.array.max() < 2
        return grid_comment.SavedGrid(npy.as_grid(self.array), 1) if is_binary else None

    @cached_property
    def text(self) -> str:
        """The text of a file that is not a picture."""
        if self.is_picture:
            raise FileFormatError("it is a picture, and text was expected")
        if self.is_workbook:
            raise FileFormatError("it is a spreadsheet, and text was expected")
        require_frame(self.options.frame, 1)
        text = _text.decode(self.data, self.options.encoding)
        self.options_used.add("encoding")
        return text

    @cached_property
    def sheet(self) -> "Sheet":
        """The chosen sheet of a workbook."""
        from .tables import xlsx

        require_frame(self.options.frame, 1)
        self.options_used.add("sheet")
        return xlsx.decode(self.data, self.options.sheet)

    @cached_property
    def draft(self) -> "Draft":
        """The weaving draft in a WIF file."""
        from .wif import reader

        return reader.decode(self.text, _text.encoding_to_write(self.data, self.options.encoding))

    @cached_property
    def parsed(self) -> "Parsed":
        """The cells in any text or sheet, with what else the file says of them."""
        from ..automata._parsed import Parsed

        if self.is_workbook:
            from .tables import xlsx_grids

            self.options_used.add("labels")
            cells, palette = xlsx_grids.read_grid(self.sheet, self.options.labels)
            return Parsed("", cells, palette=palette)
        if (text := self.text).startswith("#MCell"):
            raise _unsupported.refusal(_unsupported.MCELL)
        found = _registry.text_format(text, self.name)
        if found.content == "draft":
            if not len(self.draft.treadling):
                raise FileFormatError("it is a threading with no picks, so it has no cloth")
            return Parsed(text, self.draft.drawdown())
        decode = found.load_reader().decode
        if found.content == "table":
            self.options_used.add("labels")
            is_delimited = found is not _registry.TEXT_GRID
            return Parsed(text, decode(text, is_delimited, self.options.labels, self.data))
        pattern: Parsed = decode(text)
        return pattern._replace(is_pattern=True)
