"""Checks of array arguments, and the allocation of results."""

import math
import os
from collections.abc import Container, Sequence
from functools import cache
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from . import scalars, settings
from .errors import Argument, ArgumentError, BadTypeError, BadValueError, Part, TooLargeError, quote

Grid = NDArray[np.uint8]
Picture = NDArray[np.unsignedinteger[Any]]
Floats = NDArray[np.float64]
Shape = int | tuple[int, int]

MAX_CELLS = 1 << 36
_UINT8 = np.dtype(np.uint8)

_T = TypeVar("_T", bound=np.generic)


@cache
def _physical_memory() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):
        return math.inf  # Windows does not overcommit, so the allocation itself fails at once.


def check_size(name: str, cells: int, bytes_each: float = 1, most: int = MAX_CELLS) -> None:
    """Refuse a job that is past its limit, or larger than this machine's memory.

    Linux would grant the memory, and kill the process when it was used.
    """
    if cells > most:
        asked = f"{cells:,}" if cells < 10**30 else "over 10^30"
        raise BadValueError(name, f"asks for {asked} cells, and the limit is {most:,}")
    if cells * bytes_each > _physical_memory():
        raise TooLargeError(
            name,
            f"needs {cells * bytes_each / 2**30:.1f} GiB, "
            f"and this machine has {_physical_memory() / 2**30:.1f} GiB",
        )


def allocate(name: str, shape: tuple[int, ...], dtype: type[_T]) -> NDArray[_T]:
    """Allocate an uninitialised array, blaming the argument `name` if it is too large."""
    if (cells := math.prod(shape)) >> 20:
        check_size(name, cells, np.dtype(dtype).itemsize)
    try:
        return np.empty(shape, dtype)
    except MemoryError:
        raise TooLargeError(name, f"asks for an array of {shape}: not enough memory") from None


def _as_array(name: str, value: ArrayLike, ranks: Container[int], what: str) -> NDArray[Any]:
    try:
        array = np.asarray(value)
    except ArgumentError:  # One of our own values has said why it is no array.
        raise
    except ValueError:
        raise BadValueError(name, f"must be {what}, but its rows differ in length") from None
    if array.ndim == 0:
        raise BadTypeError(name, f"must be {what}, not {quote(value)}")
    if array.ndim not in ranks or array.size == 0:
        raise BadValueError(name, f"must be {what}, but its shape is {array.shape}")
    if type(value).__name__ == "MaskedArray" and np.ma.is_masked(value):
        raise BadValueError(name, "has masked elements; fill them first")
    check_size(name, array.size)
    return array


def integers(name: str, value: ArrayLike, ranks: Container[int], what: str) -> NDArray[Any]:
    """Check a non-empty array of any integer type. Booleans become 0 and 1."""
    array = _as_array(name, value, ranks, what)
    if array.dtype == np.bool_:
        array = (array.view(np.uint8) != 0).view(np.uint8)  # A NumPy bool can hold any byte.
    if array.dtype.kind not in "iu":
        raise BadTypeError(name, f"must hold integers or booleans, not {array.dtype}")
    return array


def reals(
    name: str,
    value: ArrayLike,
    ranks: Container[int] = range(1, 65),
    what: str = "a non-empty array",
) -> NDArray[Any]:
    """Check a non-empty array of finite numbers, of any real type."""
    array = _as_array(name, value, ranks, what)
    if array.dtype.kind not in "biuf":
        raise BadTypeError(name, f"must hold real numbers, not {array.dtype}")
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        raise BadValueError(name, "must be finite, but holds NaN or infinity")
    return array


def floats(name: str, value: ArrayLike, ranks: Container[int], what: str) -> Floats:
    """Check a non-empty array of finite numbers, and return it as C-contiguous doubles."""
    array = reals(name, value, ranks, what)
    check_size(name, array.size, 16)
    return np.require(array, np.float64, ["C", "A", "E"])


def require_below(name: str, array: NDArray[Any], levels: int, hint: Sequence[Part] = ()) -> None:
    """Refuse an integer array that has a value outside ``0..levels-1``."""
    # Read as unsigned, a negative number is too large, so one pass finds either fault.
    is_signed = array.dtype.kind == "i" and levels <= 1 << 8 * array.itemsize - 1
    if is_signed and array.view(array.dtype.str.replace("i", "u")).max() < levels:
        return
    if array.dtype.kind == "i" and (least := int(array.min())) < 0:
        raise BadValueError(name, f"must hold values from 0 to {levels - 1:,}, but holds {least}")
    if levels < 1 << 8 * array.itemsize and (most := int(array.max())) >= levels:
        raise BadValueError(
            name, f"must hold values from 0 to {levels - 1:,}, but holds {most}", *hint
        )


#: The ranks of a grid and of a row that may have leading axes.
GRIDS, ROWS = tuple(range(2, 31)), tuple(range(1, 31))
_GRID_DESCRIPTIONS = {
    GRIDS: "a non-empty 2-D array, or a batch of them",
    ROWS: "a non-empty row of cells, or a batch of them",
    (1,): "a non-empty row of cells",
    (2,): "a non-empty 2-D array",
    (2, 3): "a non-empty 2-D array, or a batch of them",
}


def grid(
    name: str,
    value: ArrayLike,
    levels: int = 256,
    ranks: tuple[int, ...] = (2,),
    hint: Sequence[Part] = (),
) -> Grid:
    """Check an array of states, as C-contiguous bytes. It may be the caller's: never change it."""
    # The usual case takes a microsecond.
    is_ready = type(value) is np.ndarray and value.dtype is _UINT8 and value.flags.c_contiguous
    given: Any = value
    is_ready = is_ready and given.ndim in ranks and given.size
    if is_ready and (levels > 255 or np.maximum.reduce(given, None) < levels):
        return cast(Grid, value)
    array = _as_array(name, value, ranks, _GRID_DESCRIPTIONS[ranks])
    if array.dtype.kind == "f":  # As np.zeros and np.eye make them.
        if not (abs(array) < 1 << 15).all() or ((whole := array.astype(np.int16)) != array).any():
            raise BadTypeError(name, "must hold whole numbers that are states; round it first")
        array = whole
    array = integers(name, array, ranks, _GRID_DESCRIPTIONS[ranks])
    require_below(name, array, levels, hint)
    return as_contiguous(array, np.uint8)


def as_contiguous(array: NDArray[Any], kind: type[np.uint8] | type[np.uint16]) -> NDArray[Any]:
    """Convert to an aligned, C-contiguous array of a type, copying only if need be.

    NumPy is slow to transpose a large grid, so the core does that, except on the reference backend.
    """
    is_transposed = array.ndim == 2 and abs(array.strides[1]) > abs(array.strides[0])
    is_slow = is_transposed and array.size >= 1 << 12 and min(array.shape) > 1
    if not is_slow or (current := settings.current()).backend == "reference":
        return np.require(array, kind, ["C", "A", "E"])
    out: NDArray[Any] = np.empty(array.shape, kind)
    _core.transpose(current, np.require(array.T, kind, ["C", "A", "E"]), out)
    return out


def depth(dtype: np.dtype[Any], bits: int | None) -> int:
    """A picture's bit depth: as given, or 1 for booleans, 16 for ``uint16`` and else 8."""
    if bits is not None:
        return scalars.integer("bits", bits, 1, 16)
    return 1 if dtype == np.bool_ else 16 if (dtype.kind, dtype.itemsize) == ("u", 2) else 8


def container(dtype: np.dtype[Any], bits: int) -> type[np.uint8] | type[np.uint16]:
    """The unsigned type that holds a picture of `bits` bits, made from one of type `dtype`."""
    return np.uint16 if bits > 8 or (dtype.kind, dtype.itemsize) == ("u", 2) else np.uint8


def picture(
    name: str, value: ArrayLike, bits: int | None, *, ordered: bool = True
) -> tuple[Picture, int]:
    """Check a picture or a stack. Return it, C-contiguous if `ordered`, with its bit depth."""
    given = _as_array(name, value, range(1, 65), "a non-empty array")
    bits = depth(given.dtype, bits)
    array = integers(name, given, range(1, 65), "a non-empty array")
    require_below(name, array, 1 << bits, ["; ", Argument("bits"), f" is {bits}"])
    kind = container(given.dtype, bits)
    return as_contiguous(array, kind) if ordered else array.astype(kind, copy=False), bits


def has_alpha(picture: Picture) -> bool:
    """Whether a picture from a file has an alpha channel, which is then its last."""
    return picture.ndim == 3 and picture.shape[2] in (2, 4)


def colours_in(cells: Grid) -> list[int]:
    """The states other than 0 that a grid holds, lowest first."""
    return [state for state in range(1, int(cells.max()) + 1) if (cells == state).any()]


def crop_or_pad(cells: Grid, shape: tuple[int, int], origin: tuple[int, int]) -> Grid:
    """A window of the plane that holds `cells` amid zeros, with its top left cell at `origin`."""
    out = allocate("shape", shape, np.uint8)
    out.fill(0)
    (top, left), (rows, cols) = origin, shape
    seen = cells[max(top, 0) : max(top + rows, 0), max(left, 0) : max(left + cols, 0)]
    out[max(-top, 0) :, max(-left, 0) :][: len(seen), : seen.shape[1]] = seen if seen.size else 0
    return out


def centred_origin(shape: tuple[int, ...], within: tuple[int, ...]) -> tuple[int, int]:
    """The origin that puts the middle cell of `shape` on that of `within`; halves round down."""
    return within[0] // 2 - shape[0] // 2, within[1] // 2 - shape[1] // 2


def read_only_copy(array: NDArray[_T]) -> NDArray[_T]:
    """A read-only copy of an array, for an immutable object to keep."""
    copy = array.copy()
    copy.flags.writeable = False
    return copy
