"""Pictures as the PNG bytes that a notebook shows. Files are written by `formats`."""

from .._shared.arrays import Grid, Picture
from . import images
from .lut import rescale_values
from .palettes import Colours


def picture_png(picture: Picture, bits: int = 8) -> bytes:
    """A picture of any depth, shown at 8 bits."""
    values = rescale_values("picture", picture, (1 << bits) - 1, 255)
    return images.encode(images.of(values[..., 0] if values.shape[2:] == (1,) else values), "PNG")


def grid_png(cells: Grid, colours: Colours, scale: int = 1) -> bytes:
    """A grid with each cell as a square of its colour."""
    return images.encode(images.indexed(images.enlarge(cells, scale), colours), "PNG")
