"""Naming the kind of a file that cannot be read, from its first bytes, with what to do about it."""

import re

from .._shared.errors import FileFormatError

_AS_PICTURE = "export it as PNG or TIFF"
_AS_TABLE = "save it as .xlsx or CSV"
_UNPACK = "unpack it, and give the file inside"
_NO_USE = "give a picture, a table or a pattern"
RAW = "a camera raw file", "develop it in a raw converter, and export it as TIFF or PNG"
HEIC = "a HEIC picture", "install the pillow-heif package, or export it as PNG or JPEG"
MCELL = "an MCell file, which cannot be read", "save it from Golly as RLE"
AVIF = "an AVIF picture", "install Pillow 11.3 or later, or export it as PNG"

#: The signatures of formats that are read if Pillow can, and otherwise named in the refusal.
AVIF_SIGNATURE = rb"\0...ftyp(avi[fs]|m[is]f1.{4,40}?avi[fs])"
HEIC_SIGNATURE = rb"\0...ftyp(he[iv][cxms]|m[is]f1)"
JPEG_2000_SIGNATURE = rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51"

#: How a file begins, what it then is, and what to do. The first that matches is meant. Any mark
#: that could begin a line of text goes on to a byte that no text has.
_KINDS = {
    AVIF_SIGNATURE: AVIF,
    HEIC_SIGNATURE: HEIC,
    rb"\0...ftypcrx |FUJIFILMCCD-RAW|II(RO|RS|U\0).\0|MMOR\0|II\x1a\0\0\0HEAP": RAW,
    rb"\0...(ftyp|moov)|\x1aE\xdf\xa3|RIFF....AVI ": ("a video", "export a frame as PNG"),
    rb"RIFF....WAVE|ID3[\x02-\x04]|OggS\0|fLaC[\0\x80]": ("a sound file", _NO_USE),
    rb"\xff\x0a|\0\0\0\x0cJXL ": ("a JPEG XL picture", f"import pillow_jxl, or {_AS_PICTURE}"),
    JPEG_2000_SIGNATURE: ("a JPEG 2000 picture", _AS_PICTURE),
    rb"8BPS\0": ("a Photoshop file", _AS_PICTURE),
    rb"gimp xcf .{4}\0": ("a GIMP file", _AS_PICTURE),
    rb"\0\0[\x01\x02]\0[^\0]\0|icns\0": ("an icon", _AS_PICTURE),
    rb"v/1\x01|#\?R(ADIANCE|GBE)\n|P[Ff]\s\d+ \d+\s-?\d+\.": (
        "a floating-point picture",
        _AS_PICTURE,
    ),
    rb"P7\n(#.*\n)?WIDTH": ("a PAM picture", _AS_PICTURE),
    rb".{128}DICM\x02\0": ("a DICOM scan", _AS_PICTURE),
    rb"SIMPLE  = {20}T": ("a FITS picture", _AS_PICTURE),
    rb"ZISRAWFILE\0|\xda\xce\xbe\x0a": ("a microscope's own file", _AS_PICTURE),
    rb"%PDF-[12]\.": ("a PDF document", _AS_PICTURE),
    rb"%!PS|\xc5\xd0\xd3\xc6": ("a PostScript drawing", _AS_PICTURE),
    rb"(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<svg[\s>]": ("an SVG drawing", _AS_PICTURE),
    rb"MATLAB [57]\.[03] MAT": ("a MATLAB file", "write the array with imwrite or writematrix"),
    rb"\x89HDF": ("an HDF5 file", "save the array as .npy"),
    rb"\x80[\x02-\x05]": ("a Python pickle", "save the array as .npy"),
    rb"{\\rtf": ("rich text", "save it as plain text"),
    rb"\xd0\xcf\x11\xe0": ("an old or encrypted Office file, such as .xls", _AS_TABLE),
    rb"PK\x03\x04.{26}mimetype.{0,60}spreadsheet": ("an OpenDocument spreadsheet", _AS_TABLE),
    rb"PK\x03\x04.{26}Index/": ("a Numbers or Pages document", _AS_TABLE),
    rb"PK\x03\x04.{26}\w+\.npy": ("a NumPy archive", "save one array as .npy"),
    rb"PK\x03\x04.*word/": ("a Word document", "save it as plain text"),
    rb"PK\x03\x04.*xl/": ("a binary or damaged Excel workbook", _AS_TABLE),
    rb"PK(\x03\x04|\x05\x06)": ("a ZIP archive", _UNPACK),
    rb"7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh[1-9]1AY&SY|\(\xb5/\xfd|\x1f\x8b|.{257}ustar[ \0]": (
        "an archive",
        _UNPACK,
    ),
    rb"SQLite format 3\0": ("an SQLite database", "export the table as CSV"),
    rb"\x7fELF|MZ.{0,60}\0\0": ("a program", _NO_USE),
}
UNKNOWN = (
    "a binary file of no kind that can be read",
    "export a picture as PNG or TIFF, or a table as .xlsx or CSV",
)


def identify(data: bytes) -> tuple[str, str] | None:
    """Name a file's kind and the remedy, by its signature, if it is one that may not be read."""
    head = data[:4096]
    return next((kind for mark, kind in _KINDS.items() if re.match(mark, head, re.DOTALL)), None)


def refusal(kind: tuple[str, str]) -> FileFormatError:
    """The error for an unsupported file, given its kind and the remedy."""
    return FileFormatError(f"it is {kind[0]}; {kind[1]}")
