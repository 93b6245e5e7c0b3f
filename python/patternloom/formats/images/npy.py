"""NumPy's ``.npy`` format, without pickles."""

import io
import math
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from ..._shared import arrays
from ..._shared.arrays import Grid, Picture
from ..._shared.errors import BadValueError, FileFormatError
from .decoded import stretch


def decode(data: bytes) -> NDArray[Any]:
    """Decode an array of integers or booleans. Its size is checked before it is allocated."""
    file = io.BytesIO(data)
    try:
        is_first = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first else npy.read_array_header_2_0
        shape, is_fortran, dtype = read_header(file)
    except Exception as error:  # The header is Python source, and can fail in as many ways.
        raise FileFormatError("the .npy header is damaged") from error
    if dtype.kind not in "biu":
        raise FileFormatError(f"the array holds {dtype}, and must hold integers or booleans")
    size = len(data) - file.tell()
    if not 2 <= len(shape) <= 4 or min(shape) < 1 or math.prod(shape) * dtype.itemsize != size:
        raise FileFormatError(f"cannot read an array of shape {shape} from {size:,} bytes")
    flat = np.frombuffer(data, dtype, offset=file.tell())
    return flat.reshape(shape, order="F" if is_fortran else "C").copy()


def as_grid(array: NDArray[Any]) -> Grid:
    """A file's array as states."""
    try:
        return arrays.grid("the array", array)
    except BadValueError as error:
        raise FileFormatError(str(error)) from None


def as_picture(array: NDArray[Any]) -> Picture:
    """A file's array as a picture of 8 bits, or of 16 if its type or values say so."""
    if array.dtype == np.bool_:
        return stretch(arrays.picture("the array", array, 1)[0], 1)
    try:
        is_wide = array.dtype.itemsize > 1 and array.max() > 255
        return arrays.picture("the array", array, 16 if is_wide else None)[0]
    except BadValueError as error:
        raise FileFormatError(str(error)) from None


def encode(array: NDArray[Any]) -> bytes:
    """Encode an array as a ``.npy`` file, with its values and type unchanged."""
    file = io.BytesIO()
    np.save(file, array, allow_pickle=False)
    return file.getvalue()
