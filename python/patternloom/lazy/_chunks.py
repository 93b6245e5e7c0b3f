"""Chunks, and running a function on each with the settings of `using`."""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._shared import arrays, scalars, settings
from .._shared.errors import BadTypeError, BadValueError, MissingExtraError, quote

try:
    import dask.array as da
    from dask.utils import parse_bytes
except ImportError as error:
    raise MissingExtraError("patternloom.lazy needs Dask", "dask") from error

__all__ = ["BlockFunction", "Chunks", "as_dask", "da", "generate", "map_blocks", "normalise_chunks"]

Chunks: TypeAlias = int | str | tuple[Any, ...] | list[Any] | Mapping[int, Any]
#: Computes a block from its start and stop along each axis, and any input block.
BlockFunction: TypeAlias = Callable[..., NDArray[Any]]

MAX_CHUNKS = 10_000_000


def _run_task(
    make: BlockFunction, overrides: tuple[Any, Any], *blocks: Any, block_info: Any
) -> NDArray[Any]:
    with settings.using(backend=overrides[0], threads=overrides[1]):
        return make(block_info[None]["array-location"], *blocks)


def map_blocks(make: BlockFunction, dtype: Any, chunks: Any, *source: da.Array) -> da.Array:
    """An array whose every block is made from its place, and from that block of any sources."""
    # Only what was chosen is carried, since a worker may have other processors.
    task = partial(_run_task, make, settings.chosen())
    meta = np.empty((0,) * len(chunks), dtype)
    array: da.Array = da.map_blocks(task, *source, chunks=chunks, dtype=dtype, meta=meta)
    return array


def _axis_chunks(chunks: Any, length: int) -> Any:
    """The chunks along one axis: "auto", bytes as in "1MiB", a size, -1 for all, or each size."""
    if isinstance(chunks, str):
        try:
            if chunks == "auto" or parse_bytes(chunks) > 0:
                return chunks
        except (ValueError, OverflowError):
            pass
        raise BadValueError("chunks", f"must be 'auto' or bytes, as in '1MiB', not {quote(chunks)}")
    if not isinstance(chunks, tuple | list):
        size = scalars.integer("chunks", -1 if chunks is None else chunks, -1)
        return length if size == -1 else min(scalars.integer("chunks", size, 1), length)
    if sum(sizes := [scalars.integer("chunks", size, 1) for size in chunks]) != length:
        raise BadValueError("chunks", f"must add up to {length}, not {sum(sizes)}")
    return tuple(sizes)


def normalise_chunks(chunks: Any, shape: tuple[int, ...], dtype: Any, shape_name: str) -> Any:
    """The size of every chunk along every axis, unless there would be too many."""
    if isinstance(chunks, Mapping):
        axes = {
            scalars.integer("chunks", k, -len(shape), len(shape) - 1) % len(shape): each
            for k, each in chunks.items()
        }
        chunks = [axes.get(axis, -1) for axis in range(len(shape))]
    if chunks is None:
        raise BadTypeError("chunks", "must be a size, 'auto', or one of those for each axis")
    given = chunks if isinstance(chunks, tuple | list) else (chunks,) * len(shape)
    sizes = tuple(map(_axis_chunks, scalars.items("chunks", given, len(shape), len(shape)), shape))
    counts = (-(-n // each) for n, each in zip(shape, sizes, strict=True) if isinstance(each, int))
    limits = {parse_bytes(each) for each in sizes if isinstance(each, str) and each != "auto"}
    if len(limits) > 1:
        raise BadValueError("chunks", f"must give one number of bytes, not {quote(chunks)}")
    if math.prod(counts) > MAX_CHUNKS or math.prod(shape) > MAX_CHUNKS * min(limits | {1 << 26}):
        raise BadValueError(
            f"{shape_name} and `chunks`", f"make over {MAX_CHUNKS:,} chunks, which is the limit"
        )
    return da.core.normalize_chunks(sizes, shape, dtype=dtype)


def generate(make: BlockFunction, dtype: Any, shape: tuple[int, ...], chunks: Any) -> da.Array:
    """An array whose every block is made from its place alone."""
    return map_blocks(make, dtype, normalise_chunks(chunks, shape, dtype, "`shape`"))


def as_dask(name: str, value: Any) -> da.Array:
    """Check a non-empty array of integers, and make it a Dask array if it is not one."""
    if not hasattr(value, "chunks"):
        value = arrays.reals(name, value)
    array: da.Array = da.asarray(value)
    if array.dtype.kind not in "biu":
        raise BadTypeError(name, f"must hold integers or booleans, not {array.dtype}")
    if not array.ndim or not array.size > 0:
        raise BadValueError(name, f"must be a non-empty array of known shape, not {array.shape}")
    return array
