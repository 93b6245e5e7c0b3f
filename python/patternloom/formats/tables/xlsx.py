"""Spreadsheets in the ``.xlsx`` format, through openpyxl."""

import colorsys
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple, cast

from ..._shared.errors import Argument, FileFormatError, quote, summarise
from .._text import MAX_BYTES
from .delimited import Row

#: The most cells in a sheet, counting the blank ones, which a stray cell in a far corner would
#: multiply.
MAX_CELLS = 1 << 24
#: Where a sheet ends, in every program.
_MAX_ROW, _MAX_COLUMN = 1 << 20, 1 << 14
#: A workbook may unzip to so many times its size, or else to so many bytes.
_MAX_RATIO, _ALWAYS_UNZIPPED = 200, 1 << 22
#: The colours of a theme, in the order in which a cell numbers them.
_THEME = ("lt1", "dk1", "lt2", "dk2", *(f"accent{n}" for n in range(1, 7)), "hlink", "folHlink")

Colour = tuple[int, int, int]


class Sheet(NamedTuple):
    """One sheet of a workbook."""

    #: The values, as the sheet's CSV file would have them.
    rows: list[Row]
    #: For each cell with a fill or a border, at (row, col) from 0, its colour or None.
    marked: dict[tuple[int, int], Colour | None]


def decode(data: bytes, name: str | None) -> Sheet:
    """Read the sheet of this name or number from 1, or else the only one that shows anything."""
    import openpyxl

    try:
        _require_modest(zipfile.ZipFile(io.BytesIO(data)).filelist, len(data))
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False)
        return _read_sheet(_select_sheet(book.worksheets, name))
    except (FileFormatError, MemoryError, Warning):
        raise
    except Exception as error:  # A damaged file can fail in any way.
        raise FileFormatError(f"the workbook is damaged ({summarise(error)})") from error


def _require_modest(parts: list[zipfile.ZipInfo], zipped: int) -> None:
    """Refuse a workbook that unzips to far more than its size. Only its sheets may well do so."""
    others = [part for part in parts if "/worksheets/" not in part.filename]
    for some, least in ((parts, 8 * _ALWAYS_UNZIPPED), (others, _ALWAYS_UNZIPPED)):
        limit = min(MAX_BYTES, max(least, _MAX_RATIO * zipped))
        if sum(part.file_size for part in some) > limit:
            raise FileFormatError(f"it unzips to over {limit:,} bytes, the limit for its size")


def _select_sheet(sheets: list[Any], name: str | None) -> Any:
    if name is not None:
        numbered = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        if found := (numbered | {sheet.title: sheet for sheet in sheets}).get(name):
            return found
        titles = quote([sheet.title for sheet in sheets])
        raise FileFormatError(f"its sheets are {titles}, and ", Argument("sheet"), f" is {name!r}")
    used = [sheet for sheet in sheets if sheet.sheet_state == "visible" and _has_content(sheet)]
    if not used:
        raise FileFormatError("the workbook is empty")
    if len(used) > 1:
        titles = quote([sheet.title for sheet in used])
        raise FileFormatError(
            f"it has the sheets {titles}; choose one, as with ", Argument("sheet", used[0].title)
        )
    return used[0]


def _cells(sheet: Any) -> Iterator[Any]:
    """The cells that the file lists. A formula whose result was never stored has the type "f".

    openpyxl's own rows have every blank between the cells too, and omit any that is out of order.
    """
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    class Parser(WorkSheetParser):
        def parse_cell(self, element: Any) -> Any:
            cell = super().parse_cell(element)
            is_blank = cell["value"] is None and cell["data_type"] == "n"
            if is_blank and element.find(FORMULA_TAG) is not None:
                cell["data_type"] = "f"
            if not (0 < cell["row"] <= _MAX_ROW and 0 < cell["column"] <= _MAX_COLUMN):
                problem = f"past row {_MAX_ROW:,} or column XFD, where every sheet ends"
                raise FileFormatError(f"it has a cell {problem}")
            return ReadOnlyCell(sheet, **cell)

    book = sheet.parent
    with sheet._get_source() as source:
        dates = book.epoch, book._date_formats, book._timedelta_formats
        for _, cells in Parser(source, sheet._shared_strings, True, *dates).parse():
            yield from cast(list[Any], cells)


def _has_content(sheet: Any) -> bool:
    return any(cell.value is not None or cell.fill.fill_type for cell in _cells(sheet))


def _read_sheet(sheet: Any) -> Sheet:
    """Read a sheet by its cells, since programs often state its dimensions wrongly."""
    theme = _theme_colours(sheet.parent.loaded_theme)
    values, marked, height, width = {}, {}, 0, 0
    styles = dict[int, tuple[Colour | None, bool]]()
    for cell in _cells(sheet):
        height, width = max(height, cell.row), max(width, cell.column)
        if height * width > MAX_CELLS:
            raise FileFormatError(f"the sheet spans over {MAX_CELLS:,} cells, which is the limit")
        if cell.data_type == "f":
            raise FileFormatError(
                f"the formula in {cell.coordinate} has no result; "
                "open the file in a spreadsheet program, and save it again"
            )
        if cell._style_id not in styles:
            is_boxed = all(edge and edge.style for edge in (cell.border.left, cell.border.top))
            styles[cell._style_id] = _fill_colour(cell, theme), is_boxed
        place, (colour, is_boxed) = (cell.row - 1, cell.column - 1), styles[cell._style_id]
        if colour or is_boxed:
            marked[place] = colour
        if text := _format_value(cell.value):
            values[place] = text

    height, width = (max((place[axis] + 1 for place in values), default=0) for axis in (0, 1))
    rows = [Row(line + 1, [""] * width) for line in range(height)]
    for (line, col), text in values.items():
        rows[line].fields[col] = text
    return Sheet(rows, marked)


def _format_value(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def _theme_colours(source: bytes | None) -> list[str]:
    text = (source or b"").decode("latin-1")
    found = (re.search(rf':{name}>.*?="([0-9A-Fa-f]{{6}})"', text, re.DOTALL) for name in _THEME)
    return [colour[1] for colour in found if colour]


def _fill_colour(cell: Any, theme: list[str]) -> Colour | None:
    """A cell's colour, whether it is given outright, by the theme, or by the workbook's palette."""
    from openpyxl.styles.colors import COLOR_INDEX

    fill = cell.fill
    if not fill.fill_type:
        return None
    colour = fill.stop[0].color if hasattr(fill, "stop") else fill.fgColor
    if colour.type == "rgb":
        text = colour.rgb
    elif colour.type == "theme":
        text = theme[colour.theme]
    else:  # After the palette come the system's black and white. An automatic colour is black.
        own = list(cell.parent.parent._colors)[:64]
        palette = (*own, *COLOR_INDEX[len(own) : 64], "000000", "FFFFFF")
        text = palette[colour.indexed if colour.type == "indexed" else 64]
    hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(text[-6:])))
    light += colour.tint * (light if colour.tint < 0 else 1 - light)
    red, green, blue = (round(255 * part) for part in colorsys.hls_to_rgb(hue, light, saturation))
    return red, green, blue
