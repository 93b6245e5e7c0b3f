"""Pictures as the PNG bytes that a notebook shows. Files are written by `formats`."""

from .._shared.arrays import Grid, Picture
from . import images
from .lut import rescale_values
from .palettes import Colours


def picture_png(picture: Picture, bits: int = 8) -> bytes:
    """Encode a picture of any depth as an 8-bit PNG."""
    values = rescale_values("picture", picture, (1 << bits) - 1, 255)
    values = values[..., 0] if values.shape[2:] == (1,) else values
    return images.encode(images.from_array(values), "PNG")


def grid_png(cells: Grid, colours: Colours, scale: int = 1) -> bytes:
    """Encode a grid as a PNG, with each cell as a square of its colour."""
    return images.encode(images.from_grid(images.enlarge(cells, scale), colours), "PNG")
