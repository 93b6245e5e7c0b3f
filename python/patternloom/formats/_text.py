"""Text as editors and spreadsheets save it."""

import codecs
import re
import warnings

from .._shared import scalars
from .._shared.errors import Argument, ArgumentWarning, BadValueError, FileFormatError, quote
from . import _unsupported

MAX_BYTES = 1 << 28
#: Each byte-order mark's encoding. UTF-32 is first, because its little-endian mark begins as that
#: of UTF-16 does.
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = "[\1-\10\16-\31\34-\37]"
#: A word that is not all ASCII.
_NON_ASCII = r'(?a)(?<![^\s,;"=])[!#-+\--:<>-~]*+[^\0-\x7f][^\s,;"=]*+'


def require_encoding(encoding: str | None) -> None:
    """Refuse a name that is not that of an encoding."""
    try:
        b"a".decode(
            "ascii" if encoding is None else scalars.instance("encoding", encoding, str), "ignore"
        )
    except (LookupError, ValueError):
        known = "such as cp1251, cp932, cp949 or gbk"
        raise BadValueError("encoding", f"must name one, {known}, not {quote(encoding)}") from None


def _is_binary(text: str) -> bool:
    head = text[:4096]
    return "\0" in text or len(re.findall(_CONTROL, head)) > max(1, len(head) / 50)


def _decode_bytes(data: bytes, encoding: str | None) -> str:
    """Decode bytes by their byte-order mark, or else by `encoding`, or else by a guess."""
    marked = next((name for mark, name in _BOMS.items() if data.startswith(mark)), None)
    known = marked or ("utf-8" if data.startswith(codecs.BOM_UTF8) and encoding else encoding)
    wide = ("utf-16-be" if data[0] == 0 else "utf-16-le") if b"\0" in data[:2] else None
    try:
        text, fault = data.decode(known or wide or "utf-8"), None
    except UnicodeError as error:
        fault = getattr(error, "start", 0)
        text = data.removeprefix(codecs.BOM_UTF8).decode(known or wide or "cp1252", "replace")
    # Any bytes at all make some letters in UTF-16, but text in it has its share of plain ones.
    is_wide = "16" in (known or wide or "") and len(text) > 8
    is_noise = is_wide and 10 * len(re.findall("[\t-~]", text[:4096])) < len(text[:4096])
    if _is_binary(text) or is_noise or (fault is not None and wide and not known):
        raise _unsupported.refusal(_unsupported.UNKNOWN)
    if fault is not None and marked:
        raise FileFormatError(f"it begins as {marked.upper()} text, but is damaged")
    if fault is not None and known:
        line = data.count(b"\n", 0, fault) + 1
        raise FileFormatError(f"line {line} is not in ", Argument("encoding", known))
    if fault is not None and (odd := next(filter(_is_garbled, re.findall(_NON_ASCII, text)), None)):
        guess = f"the text is not UTF-8, and as Western cp1252 it has {quote(odd)}; give its "
        warning = ArgumentWarning(
            guess, Argument("encoding"), ", such as cp1251, cp932, cp949 or gbk"
        )
        warnings.warn(warning, stacklevel=2)
    return text


def _is_garbled(word: str) -> bool:
    """Whether a word is unlike those of Western languages, where accents are few and scattered."""
    foreign, plain = re.sub("[\0-\x7f]", "", word), re.sub("[^A-Za-z]", "", word)
    if "\ufffd" in foreign:
        return True
    if len(foreign) < 2 or re.fullmatch("[“‘«„¿¡]?[°µ×–—’…]?[”’»“]?", foreign):
        return False
    is_accented = plain and re.fullmatch("[À-Þ]?[ß-ÿœ’]*|[À-Þ]*", foreign.strip("“”‘«»„¿¡…"))
    return 3 * len(foreign) > 2 * len(word) or not (is_accented or len(plain) > 2 * len(foreign))


def decode(data: bytes, encoding: str | None = None) -> str:
    """Decode a text file, leaving no byte-order mark, and LF at the end of every line.

    Unless its `encoding` is given, it is UTF-8, UTF-16, UTF-32 or else cp1252.
    """
    if kind := _unsupported.identify(data):
        raise _unsupported.refusal(kind)
    if len(data) > MAX_BYTES:
        raise FileFormatError(f"a text file may have at most {MAX_BYTES:,} bytes")
    text = _decode_bytes(data, encoding)
    text = text.replace("\ufeff", "").removesuffix("\x1a").replace("\xa0", " ")
    if not text.strip():
        raise FileFormatError("the file is empty")
    # CR CR LF is what Windows makes of text that had CR LF already.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def encoding_to_write(data: bytes, encoding: str | None) -> str:
    """The code page of a text, in which its own program expects it back; or else UTF-8."""
    if b"\0" in data[:4096] or data.startswith(codecs.BOM_UTF8):
        return "utf-8"
    try:
        data.decode(encoding or "utf-8")
    except UnicodeError:
        return "cp1252"
    return encoding or "utf-8"


def require_aligned(rows: list[tuple[int, str]]) -> None:
    """Refuse numbered lines of cells whose indents differ, since a space might be a cell."""
    indents = [(number, len(line) - len(line.lstrip())) for number, line in rows if line.strip()]
    for number, indent in indents:
        if indent != indents[0][1]:
            raise FileFormatError(
                f"line {number}, column 1: it is indented unlike line {indents[0][0]}; "
                "write the ground as '.'"
            )
