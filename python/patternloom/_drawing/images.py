"""Grids as Pillow images, and images as bytes."""

import io
from typing import TYPE_CHECKING, Any

import numpy as np

from .. import _scalars
from .._arrays import Grid, Picture, enlarged, rescaling
from .._errors import BadValueError
from .palettes import Colours

if TYPE_CHECKING:
    from PIL.Image import Image

#: The most pixels in a picture that is read or written.
MOST_PIXELS = 1 << 30


def afford_pixels(name: str, pixels: int) -> None:
    """Refuse a picture past the limit."""
    if pixels > MOST_PIXELS:
        raise BadValueError(
            name, f"makes a picture of over {MOST_PIXELS:,} pixels, which is the limit"
        )


def enlarge(cells: Grid, scale: int) -> Grid:
    """Each cell as a square of pixels."""
    scale = _scalars.integer("scale", scale, 1)
    afford_pixels("scale" if scale > 1 else "the grid", cells.size * scale * scale)
    return enlarged(cells, scale)


def resolution(pixels: int, width_mm: float) -> tuple[float, float]:
    """The dots per inch, across and down, that make a picture so wide."""
    dpi = pixels * 25.4 / width_mm
    if not 0.1 <= dpi <= 1e6:
        raise BadValueError(
            "width_mm", f"makes {dpi:.3g} pixels an inch, and a file holds 0.1 to 10^6"
        )
    return dpi, dpi


def of(picture: Picture) -> "Image":
    """A picture's values as an image."""
    from PIL import Image

    return Image.fromarray(picture)


def indexed(cells: Grid, colours: Colours, *, one_bit: bool = True) -> "Image":
    """An image whose palette indices are the states. Black and white may be a 1-bit image."""
    from PIL import Image

    if one_bit and colours.tolist() == [[0, 0, 0], [255, 255, 255]]:
        return Image.fromarray(cells.astype(np.bool_))
    image = Image.fromarray(cells)
    image.putpalette(colours.tobytes())
    return image


def encode(image: "Image", kind: str, **options: Any) -> bytes:
    """The bytes of a file in one of Pillow's formats."""
    buffer = io.BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()


def png(image: "Image", width_mm: float | None = None) -> bytes:
    """A PNG file, which may state its physical width."""
    options = {} if width_mm is None else {"dpi": resolution(image.width, width_mm)}
    return encode(image, "PNG", **options)


def preview(picture: Picture, bits: int) -> bytes:
    """A picture of any depth as an 8-bit PNG file, for a notebook."""
    from PIL import Image

    values = rescaling((1 << bits) - 1, 255)[picture]
    return png(Image.fromarray(values[..., 0] if values.shape[2:] == (1,) else values))
