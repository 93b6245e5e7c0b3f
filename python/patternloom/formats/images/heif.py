"""The HEIC pictures of phones, through pillow-heif if it is installed."""

import io
from importlib import import_module

import numpy as np

from ..._shared.errors import FileFormatError, summarise
from .. import _unsupported
from .decoded import Decoded, ImageMetadata, require_frame, require_size, stretch


def decode(data: bytes, frame: int | None) -> Decoded:
    """Decode one HEIC picture, at its full depth. The library turns it upright."""
    try:
        library = import_module("pillow_heif")
    except ImportError:
        raise _unsupported.refusal(_unsupported.HEIC) from None
    try:
        file = library.open_heif(io.BytesIO(data), convert_hdr_to_8bit=False, hdr_to_16bit=False)
        require_frame(frame, len(file))
        image = file[frame or 0]
        require_size(*image.size)
        # Its rows may be padded, and the array then shows the padding as pixels.
        values, bits = np.asarray(image)[:, : image.size[0]].copy(), image.info["bit_depth"]
    except (FileFormatError, MemoryError):
        raise
    except Exception as error:  # A damaged file can fail in any way.
        raise FileFormatError(f"the HEIC data is damaged ({summarise(error)})") from error
    pixels = values if bits in (8, 16) else stretch(values, (1 << bits) - 1)
    return Decoded(pixels, bits=bits, metadata=ImageMetadata(image.info.get("icc_profile") or None))
