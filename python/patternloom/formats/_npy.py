"""NumPy's own format, without pickles."""

import io
import math
import warnings
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from .._errors import FileFormatError


def recognises(data: bytes) -> bool:
    """Whether a file begins as this kind does."""
    return data.startswith(npy.MAGIC_PREFIX)


def decode(data: bytes) -> NDArray[Any]:
    """An array of integers or booleans. Its size is checked before it is allocated."""
    file = io.BytesIO(data)
    try:
        with warnings.catch_warnings(action="ignore"):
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


def encode(array: NDArray[Any]) -> bytes:
    """The array as it is."""
    file = io.BytesIO()
    np.save(file, array, allow_pickle=False)
    return file.getvalue()
