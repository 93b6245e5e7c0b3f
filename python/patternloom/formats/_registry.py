"""The one table of file formats: their suffixes, their readers and their writers.

Loading, saving, the commands' help and the studio all read it. Code is named as in an entry point,
and imported when it is used, since all of it would add a quarter to a short command's time.
"""

import re
from collections.abc import Callable, Mapping, Set
from enum import StrEnum
from inspect import signature
from pkgutil import resolve_name
from typing import Any, Literal, NamedTuple

from .._shared.errors import BadValueError, quote
from . import _unsupported
from ._disk import Data, FilePath, as_path


class Kind(StrEnum):
    """A kind of thing that can be saved. Its value is how a message calls it."""

    GRID = "a grid"
    PICTURE = "a picture"
    ANIMATION = "an animation"
    PATTERN = "a pattern"
    TREE = "a tree"
    OUTLINE = "an outline"
    LAYOUT = "a layout"
    DRAFT = "a draft"
    FIT = "a fitted design"
    CHART = "a chart"
    PLOT = "a plot"
    TABLE = "a table"
    RESULTS = "results"


#: The kind that each kind is converted to, for a format that has no writer for it.
CONVERSIONS = {Kind.FIT: Kind.DRAFT} | dict.fromkeys(
    [Kind.GRID, Kind.TREE, Kind.OUTLINE], Kind.LAYOUT
)

#: What a format's reader gives. All but the first three are read from text.
Content = Literal["picture", "array", "workbook", "drawing", "pattern", "draft", "table"]


class Format(NamedTuple):
    """One file format: how it is recognised, read and written."""

    name: str
    #: The format's file suffixes, of which the first is the usual one.
    suffixes: tuple[str, ...]
    content: Content | None = None
    #: The module whose ``decode`` reads the format.
    reader: str | None = None
    #: How a file begins, as a regular expression. Without one, the reader has a ``recognises``.
    signature: bytes | None = None
    #: For each kind, the function that gives its bytes. Its keywords are the options that apply.
    writers: Mapping[Kind, str] = {}
    #: The name of Pillow's plug-in for the format.
    pillow: str | None = None
    #: Whether the format keeps a drawing's colours.
    has_colour: bool = False
    #: Whether the format is for the eye, and so gets colour and size from a command.
    is_for_viewing: bool = False
    #: The most pixels along a side.
    max_side: int = 1 << 30

    def load_reader(self) -> Any:
        """Import the module that reads this format."""
        return resolve_name(f"{__package__}.{self.reader}")

    def writer_options(self, kind: Kind) -> Set[str]:
        """The keywords of the writer that a kind of thing gets, perhaps after its conversion."""
        kind = kind if kind in self.writers else CONVERSIONS.get(kind, kind)
        return (
            signature(self.load_writer(kind)).parameters.keys() if kind in self.writers else set()
        )

    def load_writer(self, kind: Kind) -> Callable[..., Data]:
        """Import the function that writes a kind of thing in this format."""
        writer: Callable[..., Data] = resolve_name(f"{__package__}.{self.writers[kind]}")
        return writer


_PICTURE = {Kind.PICTURE: "writers.pictures:encode"}
_RASTER = {Kind.GRID: "writers.grids:encode_image", **_PICTURE}
_ANIMATION = {Kind.ANIMATION: "writers.animations:encode"}
_JACQUARD = {Kind.DRAFT: "writers.drafts:encode_bitmap"}
_PRINTED = {Kind.CHART: "writers.charts:encode_pages", Kind.PLOT: "writers.plots:encode"}
_PILLOW: tuple[Content, str] = "picture", "images.pillow"
_NETPBM: tuple[Content, str] = "picture", "images.netpbm"

#: Every format. A file is of the first that recognises it, and text that none does goes by its
#: suffix.
FORMATS = (
    Format(
        "PNG",
        (".png",),
        "picture",
        "images.png_reader",
        rb"\x89PNG",
        {
            **_RASTER,
            **_ANIMATION,
            **_PRINTED,
            Kind.TREE: "writers.trees:encode_png",
            Kind.OUTLINE: "writers.outlines:encode_png",
            Kind.LAYOUT: "writers.layouts:encode_png",
            Kind.DRAFT: "writers.drafts:encode_png",
            Kind.FIT: "writers.drafts:encode_fit",
        },
        pillow="Png",
        has_colour=True,
        is_for_viewing=True,
    ),
    Format(
        "SVG",
        (".svg",),
        "drawing",
        "vector.svg_reader",
        writers={
            **_PRINTED,
            Kind.GRID: "writers.grids:encode_svg",
            Kind.TREE: "writers.trees:encode_svg",
            Kind.LAYOUT: "writers.layouts:encode_svg",
            Kind.DRAFT: "writers.drafts:encode_pages",
        },
        has_colour=True,
        is_for_viewing=True,
    ),
    Format(
        "PDF",
        (".pdf",),
        writers={
            **_PRINTED,
            Kind.LAYOUT: "vector.pdf:encode_layout",
            Kind.DRAFT: "writers.drafts:encode_pages",
        },
        has_colour=True,
    ),
    Format("DXF", (".dxf",), writers={Kind.LAYOUT: "vector.dxf:encode"}),
    Format("SWC", (".swc",), writers={Kind.TREE: "writers.trees:encode_swc"}),
    Format(
        "macrocell",
        (".mc",),
        "pattern",
        "life.macrocell",
        writers={Kind.GRID: "writers.grids:encode_pattern", Kind.PATTERN: "life.macrocell:encode"},
    ),
    Format(
        "WIF",
        (".wif",),
        "draft",
        "wif.reader",
        writers={Kind.GRID: "writers.grids:encode_wif", Kind.DRAFT: "wif.writer:encode"},
    ),
    Format(
        "RLE",
        (".rle",),
        "pattern",
        "life.rle",
        writers={Kind.GRID: "writers.grids:encode_pattern", Kind.PATTERN: "life.rle:encode"},
    ),
    Format("Life 1.05 and 1.06", (".lif", ".life"), "pattern", "life.lif"),
    Format(
        "plaintext",
        (".cells",),
        "pattern",
        "life.plaintext",
        writers={Kind.GRID: "writers.grids:encode_pattern", Kind.PATTERN: "life.plaintext:encode"},
    ),
    TEXT_GRID := Format(
        "text grid",
        (".txt",),
        "table",
        "tables.text_grids",
        writers={Kind.GRID: "tables.text_grids:encode_digits"},
    ),
    Format(
        "CSV",
        (".csv",),
        "table",
        "tables.text_grids",
        writers={
            Kind.GRID: "tables.text_grids:encode_csv",
            Kind.TABLE: "tables.csv_writer:encode_table",
            Kind.RESULTS: "tables.results:encode",
        },
    ),
    Format("TSV", (".tsv",), "table", "tables.text_grids"),
    Format(
        "Excel workbook", (".xlsx",), "workbook", "tables.xlsx", rb"PK\x03\x04.*?xl/workbook\.xml"
    ),
    Format("JPEG", (".jpg", ".jpeg"), *_PILLOW, rb"\xff\xd8", _PICTURE, "Jpeg", max_side=65_500),
    Format("WebP", (".webp",), *_PILLOW, rb"RIFF....WEBP", _PICTURE, "WebP", max_side=16_383),
    Format(
        "TIFF",
        (".tif", ".tiff"),
        *_PILLOW,
        rb"II[*+]\0|MM\0[*+]",
        _RASTER | _JACQUARD,
        "Tiff",
        has_colour=True,
    ),
    Format("BMP", (".bmp",), *_PILLOW, rb"BM.{0,17}\0", _RASTER | _JACQUARD, "Bmp", True),
    Format("GIF", (".gif",), *_PILLOW, rb"GIF8", _RASTER | _ANIMATION, "Gif", True, True, 65_535),
    Format("APNG", (".apng",), writers=_ANIMATION),
    Format("PBM", (".pbm",), *_NETPBM, rb"P[14][\s#]", _RASTER),
    Format("PGM", (".pgm",), *_NETPBM, rb"P[25][\s#]", _RASTER),
    Format("PPM", (".ppm",), *_NETPBM, rb"P[36][\s#]", _PICTURE),
    Format(
        "NumPy array",
        (".npy",),
        "array",
        "images.npy",
        rb"\x93NUMPY",
        {Kind.GRID: "images.npy:encode", **_PICTURE},
    ),
    Format("AVIF", (".avif",), *_PILLOW, _unsupported.AVIF_SIGNATURE, pillow="Avif"),
    Format("HEIC", (".heic",), "picture", "images.heif", _unsupported.HEIC_SIGNATURE),
    Format("JPEG 2000", (".jp2",), *_PILLOW, _unsupported.JPEG_2000_SIGNATURE, pillow="Jpeg2K"),
    Format("QOI", (".qoi",), *_PILLOW, rb"qoif\0", pillow="Qoi"),
    PLUG_IN := Format("any that a plug-in gives Pillow", (), *_PILLOW),
)
BY_SUFFIX = {suffix: each for each in FORMATS for suffix in each.suffixes}


def by_signature(data: bytes) -> Format | None:
    """The binary format whose signature a file begins with, if any."""
    found = (each for each in FORMATS if each.signature and re.match(each.signature, data, re.S))
    return next(found, None)


def binary_format(data: bytes) -> Format | None:
    """The format of a file that is not text, among ours and those that Pillow has been given."""
    return by_signature(data) or (PLUG_IN if PLUG_IN.load_reader().recognises(data) else None)


def text_format(text: str, name: str) -> Format:
    """Detect the format of cells in text. The file's name settles only what that leaves open."""
    for each in FORMATS:
        if each.content in ("pattern", "draft") and each.load_reader().recognises(text):
            return each
    named = by_suffix(name.lower().removesuffix(".gz"))
    return named if named and named.content in ("pattern", "table") else TEXT_GRID


def by_suffix(path: FilePath) -> Format | None:
    """The format that a file's name stands for, if any."""
    return BY_SUFFIX.get(as_path(path).suffix.lower())


def suffixes(*kinds: Kind) -> tuple[str, ...]:
    """The usual suffix of each format in which some kinds of thing can be saved."""
    found = (
        each.suffixes[0]
        for kind in kinds
        for each in FORMATS
        if kind in each.writers or CONVERSIONS.get(kind) in each.writers
    )
    return tuple(dict.fromkeys(found))


def format_to_write(path: FilePath, kind: Kind) -> Format:
    """The format that a path asks for, which must be able to hold a kind of thing."""
    found, allowed = by_suffix(path), suffixes(kind)
    if found is None or found.suffixes[0] not in allowed:
        lossy = ", which would lose information" if found and found.name in ("JPEG", "WebP") else ""
        problem = f"for {kind} must end in {', '.join(allowed)}; it is {quote(str(path))}{lossy}"
        raise BadValueError("path", problem)
    return found
