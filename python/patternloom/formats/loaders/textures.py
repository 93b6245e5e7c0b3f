"""Reading the checks of a texture from any file."""

import numpy as np

from ..._imaging.cell_size import cluster_tones, sample_blurred_checks, sample_sharp_checks
from ..._imaging.pixels import as_channels, to_luma
from ..._shared import scalars
from ..._shared.arrays import Grid
from ..._shared.errors import FileFormatError
from .. import _recipe
from .._disk import FilePath
from .._source import Source, as_input, read_options
from ..images import grid_comment, npy


def read_checks(source: Source, scale: int | None) -> Grid:
    """The checks of the texture in a file; see `load_texture`."""
    if not source.is_picture:
        return source.parsed.cells
    if source.saved_grid is not None:
        return source.saved_grid.cells
    source.options_used.add("scale")
    if source.is_array and source.array.min() == -1 and (abs(source.array) == 1).all():
        return sample_sharp_checks(npy.as_grid(source.array > 0), scale)
    if (dithered := _read_dithered_checks(source)) is not None:
        return dithered
    try:
        if source.is_array:
            cells = npy.as_grid(source.array)
        else:
            cells = grid_comment.read_states(source.image, None, None)
    except FileFormatError:
        if source.is_array:
            raise
        cells = None
    if cells is not None:
        checks = sample_sharp_checks(cells, scale)
        if source.is_array or checks.max() < 2 or (scale is None and checks.size < cells.size):
            return checks
    tones = to_luma(as_channels(source.image.pixels))
    if (states := sample_blurred_checks(tones, scale)) is not None:
        return states
    # Greys that are near each other are merged only if there are so many that they must be noise.
    states = cluster_tones(tones)
    if states is not None and (cells is None or cells.max() > 4 * (int(states.max()) + 1)):
        return sample_sharp_checks(states, scale)
    if cells is None:
        remedy = "measure a photograph with 'textures photographs' or patch_statistics"
        raise FileFormatError(f"it has over 256 colours, and no checks can be found; {remedy}")
    return checks


def _read_dithered_checks(source: Source) -> Grid | None:
    """The checks of a stimulus whose recipe says that it was dithered, by their mean tones."""
    try:
        given = _recipe.read(source.data).parameters
        scale = int(given["--scale"]) if given["--dither"] is True else 0
    except (FileFormatError, KeyError, ValueError, TypeError):
        return None
    pixels = source.image.pixels
    if scale < 1 or pixels.ndim != 2 or len(pixels) % scale or pixels.shape[1] % scale:
        return None
    sums = pixels.reshape(len(pixels) // scale, scale, -1, scale).sum(axis=(1, 3), dtype=float)
    if (states := cluster_tones(sums)) is None or (scale < 3 and np.ptp(pixels) < 8):
        raise FileFormatError("it is dithered so faintly that its checks cannot be told apart")
    return states


def load_texture(
    path: FilePath,
    *,
    scale: int | None = None,
    frame: int | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    labels: str = "auto",
) -> Grid:
    """The checks of a texture, from a picture in which each may be a square of pixels.

    Parameters
    ----------
    path : str or Path
        Any file that `load_grid` reads. Text, and a grid that `save` wrote, give their own cells.
    scale : int, optional
        The pixels along the side of one check, in any other picture. By default it is detected,
        even if the picture was resized by a factor that is not whole, or saved as JPEG.
    frame, encoding, sheet, labels
        As in `load_grid`.

    Returns
    -------
    ndarray of uint8
        A state for each check, numbered from the darkest.

    Examples
    --------
    >>> pl.save_picture("trial.png", pl.stimulus("alpha=0.6", contrast=0.5, rng=1))
    >>> pl.load_texture("trial.png").shape
    (64, 64)
    """
    scale = scalars.optional_integer("scale", scale, 1)
    with as_input(path).reading(read_options(frame, encoding, sheet, labels)) as source:
        return read_checks(source, scale)
