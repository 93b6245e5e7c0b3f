"""The ``load_*`` functions for grids, patterns and drafts."""

from typing import TYPE_CHECKING

from ..._render.palettes import Palette
from ..._shared import scalars
from ..._shared.arrays import Grid
from ..._shared.errors import Argument, FileFormatError
from .._disk import FilePath
from .._source import Source, as_input, read_options
from ..images import grid_comment, npy

if TYPE_CHECKING:
    from ...automata import Pattern, Rule
    from ...weaving import Draft


def load_grid(
    path: FilePath,
    *,
    palette: Palette | None = None,
    frame: int | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> Grid:
    """The states of a grid.

    A picture that `save` wrote gives back its states, at one cell for each square of pixels. In any
    other picture, the colours are numbered from the darkest, unless they are indices into an even
    ramp from black to white, which are kept.

    Parameters
    ----------
    path : str or Path
        A picture; an RLE, plaintext or Life 1.05 or 1.06 pattern; rows of digits or of ``.`` and
        ``#``; a CSV file; an ``.xlsx`` sheet of values or of filled cells; or a WIF draft, which
        gives its drawdown.
    palette : str or sequence of colours, optional
        The colour of each state, if it is to be told from a picture's colours.
    frame : int, optional
        Which frame or page of a picture to read, from 0, if there are several.
    encoding : str, optional
        That of text which is neither Unicode nor Western, such as ``"cp1251"`` or ``"gbk"``.
    sheet : str or int, optional
        The name of a workbook's sheet, or its number from 1, if several are in use.
    labels : {"auto", "none", "rows", "columns", "both"}
        What is labelled in a table: its rows, by the first column, or its columns, by the first
        row. By default labels are detected, along any side.

    Returns
    -------
    ndarray of uint8, shape (rows, cols)
        The state of each cell.
    """
    if not (palette is None or isinstance(palette, str)):
        palette = scalars.items("palette", palette, 1, 256)
    with as_input(path).reading(read_options(frame, encoding, sheet, labels)) as source:
        return _read_grid(source, palette)


def _read_grid(source: Source, palette: Palette | None) -> Grid:
    if source.is_array:
        return npy.as_grid(source.array)
    if source.is_picture:
        return grid_comment.read_states(source.image, source.saved_grid, palette)
    if palette is not None:
        raise FileFormatError("it is not a picture, so ", Argument("palette"), " must be left out")
    return source.parsed.cells


def load_pattern(
    path: FilePath,
    *,
    rule: "str | Rule | None" = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
    b0: str | None = None,
) -> "Pattern":
    """The cells of a pattern file, with its rule and bounds.

    Parameters
    ----------
    path : str or Path
        An RLE, plaintext, macrocell, or Life 1.05 or 1.06 file; or a table of states.
        In LifeHistory and LifeSuper, the odd states are alive.
    rule : str or automata.Rule, optional
        One to use in place of the file's, which then need not be of a kind that can be run.
    encoding, sheet, labels
        As in `load_grid`.
    b0 : {"literal", "golly"}, optional
        As in `automata.Pattern`.

    Returns
    -------
    Pattern
        The cells, with the rule, boundary, position and notes that the file gives.

    Examples
    --------
    >>> pl.save("blinker.rle", pl.automata.Pattern([[1, 1, 1]], rule="life"))
    >>> pl.load_pattern("blinker.rle").rule
    Rule.parse('B3/S23')
    """
    from ...automata import Pattern, Rule

    rule = None if rule is None else Rule.parse(rule)
    with as_input(path).reading(read_options(None, encoding, sheet, labels)) as source:
        return Pattern._from_parsed(source.parsed, rule, b0)


def load_rule(path: FilePath, *, encoding: str | None = None) -> "Rule":
    """The rule in one of Golly's ``.rule`` files.

    Parameters
    ----------
    path : str or Path
        A file with a ``@TABLE`` or a ``@TREE``. A bare ``.table`` or ``.tree`` file will do.
    encoding : str, optional
        As in `load_grid`.

    Returns
    -------
    Rule
        It has the file's name, and the colours of its ``@COLORS`` as its `palette`.
    """
    from ..life import rule_file

    with as_input(path).reading(read_options(encoding=encoding)) as source:
        return rule_file.decode(source.text, source.name.partition(".")[0])


def load_draft(path: FilePath, *, encoding: str | None = None) -> "Draft":
    """The weaving draft in a file.

    Parameters
    ----------
    path : str or Path
        A WIF file.
    encoding : str, optional
        As in `load_grid`.

    Returns
    -------
    Draft
        Its threading, lifts, colours and title, with all else that the file has as its `details`.
    """
    with as_input(path).reading(read_options(encoding=encoding)) as source:
        return source.draft
