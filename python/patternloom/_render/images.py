"""Grids as Pillow images, and images as bytes."""

import io
from typing import TYPE_CHECKING, Any

import numpy as np

from .._shared import scalars
from .._shared.arrays import Grid, Picture
from .._shared.errors import BadValueError
from .lut import apply_lut
from .palettes import Colours

if TYPE_CHECKING:
    from PIL.Image import Image

#: The most pixels in a picture that is read or written.
MAX_PIXELS = 1 << 30


def check_pixels(name: str, pixels: int) -> None:
    """Refuse a picture of more than `MAX_PIXELS`, blaming the argument `name`."""
    if pixels > MAX_PIXELS:
        raise BadValueError(
            name, f"makes a picture of over {MAX_PIXELS:,} pixels, which is the limit"
        )


def enlarge(cells: Grid, scale: int) -> Grid:
    """Enlarge each cell to a square of pixels. At scale 1 it returns `cells` itself."""
    scale = scalars.integer("scale", scale, 1)
    check_pixels("scale" if scale > 1 else "the grid", cells.size * scale * scale)
    identity = np.arange(256, dtype=np.uint8)
    return cells if scale == 1 else apply_lut("scale", cells, identity, scale)


def resolution(pixels: int, width_mm: float) -> tuple[float, float]:
    """The dots per inch, across and down, at which so many pixels are `width_mm` wide."""
    dpi = pixels * 25.4 / width_mm
    if not 0.1 <= dpi <= 1e6:
        raise BadValueError(
            "width_mm", f"makes {dpi:.3g} pixels an inch, and a file holds 0.1 to 10^6"
        )
    return dpi, dpi


def from_array(picture: Picture) -> "Image":
    """A picture's values as a Pillow image."""
    from PIL import Image

    return Image.fromarray(picture)


def is_black_and_white(colours: Colours) -> bool:
    """Whether a palette is that of a plain 1-bit file."""
    return bool(colours.tolist() == [[0, 0, 0], [255, 255, 255]])


def from_grid(cells: Grid, colours: Colours, *, one_bit: bool = True) -> "Image":
    """An image whose palette indices are the states. Black and white may be a 1-bit image."""
    from PIL import Image

    if one_bit and is_black_and_white(colours):
        return Image.fromarray(cells.astype(np.bool_))
    image = Image.fromarray(cells)
    image.putpalette(colours.tobytes())
    return image


def encode(image: "Image", kind: str, **options: Any) -> bytes:
    """The bytes of a file in one of Pillow's formats."""
    buffer = io.BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()
