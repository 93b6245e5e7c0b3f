"""Reading observers' results and a photometer's readings."""

from typing import TYPE_CHECKING

from ..._shared import scalars
from ..._shared.arrays import Floats
from .._disk import FilePath
from .._source import as_input, read_options

if TYPE_CHECKING:
    from ..tables.results import Results


def load_results(
    path: FilePath,
    *,
    picture_column: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
) -> "Results":
    """Observers' results from a CSV or ``.xlsx`` file. Rows of one picture and S/N are pooled.

    Parameters
    ----------
    path : str or Path
        A file whose columns are ``snr``, perhaps ``picture``, and one of: ``rank``; ``preferred``,
        which says ``bsc`` or ``gaussian``; or the two counts ``bsc`` and ``gaussian``. Other
        columns are ignored, with a warning if one of them might name the pictures.
    picture_column : str, optional
        The heading of the column of pictures, if it is not one like ``picture`` or ``filename``.
    encoding, sheet
        As in `load_grid`.

    Returns
    -------
    dict
        From each picture's name to its `channels.Ranks`, if the file has ranks, or else to its
        `channels.Comparisons`. With no column of pictures, the one name is ``"picture"``.

    Examples
    --------
    >>> pl.save("ranks.csv", pl.channels.PAPER_RANKS)
    >>> pl.load_results("ranks.csv")["face"].crossover()
    (16.0, 16.5)
    """
    from ..tables import results

    if picture_column is not None:
        scalars.instance("picture_column", picture_column, str)
    with as_input(path).reading(read_options(None, encoding, sheet)) as source:
        readings = [source.sheet.rows] if source.is_workbook else results.split_rows(source.text)
        return results.decode(readings, picture_column)


def load_luminances(
    path: FilePath, *, encoding: str | None = None, sheet: str | int | None = None
) -> Floats:
    """A photometer's readings of a screen, for `stimuli.Display`.

    Parameters
    ----------
    path : str or Path
        A text, CSV or ``.xlsx`` table of two columns, perhaps with headings: a grey level, and its
        luminance in any unit.
    encoding, sheet
        As in `load_grid`.

    Returns
    -------
    ndarray of float64, shape (readings, 2)
        The two columns.
    """
    from ..tables import luminances

    with as_input(path).reading(read_options(None, encoding, sheet)) as source:
        rows = source.sheet.rows if source.is_workbook else luminances.read_rows(source.text)
        return luminances.decode(rows)
