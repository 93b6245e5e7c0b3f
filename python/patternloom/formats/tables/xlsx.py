"""Spreadsheets in the ``.xlsx`` format, through openpyxl."""

import colorsys
import io
import re
import zipfile
from typing import Any, NamedTuple

from ..._shared.errors import Argument, FileFormatError, quote, summarise
from .._text import MAX_BYTES
from .delimited import Row

#: The most cells in a sheet, counting the blank ones, which a stray cell in a far corner would
#: multiply.
MAX_CELLS = 1 << 24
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
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).filelist) > MAX_BYTES:
            raise FileFormatError(f"it unzips to over {MAX_BYTES:,} bytes, which is the limit")
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=is_values)
            for is_values in (True, False)
        )
        sheet = _select_sheet(values.worksheets, name)
        return _read_sheet(sheet, formulas[sheet.title], _theme_colours(values.loaded_theme))
    except (FileFormatError, MemoryError, Warning):
        raise
    except Exception as error:  # A damaged file can fail in any way.
        raise FileFormatError(f"the workbook is damaged ({summarise(error)})") from error


def _select_sheet(sheets: list[Any], name: str | None) -> Any:
    for sheet in sheets:
        sheet.reset_dimensions()  # Programs often state them wrongly.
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


def _has_content(sheet: Any) -> bool:
    cells = (cell for row in sheet.iter_rows() for cell in row)
    return any(cell.value is not None or (cell.fill and cell.fill.fill_type) for cell in cells)


def _read_sheet(sheet: Any, formulas: Any, theme: list[str]) -> Sheet:
    rows, marked, unknown, width = [], {}, [], 0
    for line, cells in enumerate(sheet.iter_rows()):
        width = max(width, len(cells))
        if (line + 1) * width > MAX_CELLS:
            raise FileFormatError(f"the sheet spans over {MAX_CELLS:,} cells, which is the limit")
        rows.append(Row(line + 1, [_format_value(cell.value) for cell in cells]))
        for col, cell in enumerate(cells):
            if cell.fill is None:  # The file has no such cell.
                continue
            if cell.value is None:
                unknown += [(line, col)] * (cell.data_type == "n")
            colour, edges = _fill_colour(cell, theme), (cell.border.left, cell.border.top)
            if colour or all(edge and edge.style for edge in edges):
                marked[line, col] = colour
    if unknown:
        _require_results(formulas, set(unknown))

    while rows and not any(rows[-1].fields):
        rows.pop()
    width = max((k for row in rows for k, field in enumerate(row.fields, 1) if field), default=0)
    return Sheet([Row(row.line, (row.fields + [""] * width)[:width]) for row in rows], marked)


def _require_results(formulas: Any, blank: set[tuple[int, int]]) -> None:
    """Refuse a formula whose result was never stored, since it would be read as blank."""
    formulas.reset_dimensions()
    for line, cells in enumerate(formulas.iter_rows()):
        for col, cell in enumerate(cells):
            if cell.data_type == "f" and (line, col) in blank:
                raise FileFormatError(
                    f"the formula in {cell.coordinate} has no result; "
                    "open the file in a spreadsheet program, and save it again"
                )


def _format_value(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def _theme_colours(source: bytes | None) -> list[str]:
    text = (source or b"").decode("latin-1")
    found = (re.search(rf':{name}>.*?="([0-9A-Fa-f]{{6}})"', text, re.DOTALL) for name in _THEME)
    return [colour[1] for colour in found if colour]


def _fill_colour(cell: Any, theme: list[str]) -> Colour | None:
    """A cell's colour, whether it is given outright, by the theme, or by the old palette."""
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
        text = (*COLOR_INDEX[:64], "000000", "FFFFFF")[
            colour.indexed if colour.type == "indexed" else 64
        ]
    hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(text[-6:])))
    light += colour.tint * (light if colour.tint < 0 else 1 - light)
    red, green, blue = (round(255 * part) for part in colorsys.hls_to_rgb(hue, light, saturation))
    return red, green, blue
