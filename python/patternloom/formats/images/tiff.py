"""The pages of a TIFF file, and the layouts that Pillow lacks, through tifffile."""

import io
import warnings
from collections.abc import Container, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._shared.arrays import Picture
from ..._shared.errors import Argument, FileFormatError, summarise
from .. import _unsupported
from .decoded import (
    Decoded,
    ImageMetadata,
    SeveralFramesError,
    apply_orientation,
    as_dpi,
    require_frame,
    require_size,
    stretch,
)

SUBFILE, PHOTOMETRIC, ORIENTATION = 254, 262, 274
_SUBDIRECTORIES, _PROFILE, _DNG_VERSION = 330, 34675, 50706
#: The bits of `SUBFILE` for a page that is a small copy of another, or a mask for it.
_NOT_A_FRAME = 0b101
#: Values of `PHOTOMETRIC`.
_WHITE_IS_ZERO, _GREY, _RGB, _FROM_SENSOR = 0, 1, 2, (32803, 34892)
_PREMULTIPLIED, _STRAIGHT = 1, 2
#: How many samples may follow the colours, and what the file calls them. Any other is not alpha.
_EXTRA_SAMPLES = ((0, ()), (1, (_PREMULTIPLIED,)), (1, (_STRAIGHT,)))
_AS_INTEGERS = "export it with 8 or 16 bits"


def refuse_camera_raw(data: bytes, tags: Container[int], subfile: int, photometric: int) -> None:
    """Refuse a camera's raw file, going by its first page, which is only a preview."""
    has_hidden_page = subfile & _NOT_A_FRAME and _SUBDIRECTORIES in tags
    is_marked = _DNG_VERSION in tags or photometric in _FROM_SENSOR or data[8:11] == b"CR\2"
    if is_marked or has_hidden_page:
        what, remedy = _unsupported.RAW
        raise _unsupported.refusal((f"{what}, of which only a thumbnail could be read", remedy))


def select_page(frame: int | None, subfiles: Sequence[int]) -> int:
    """The TIFF page to read for a frame. Thumbnails are passed over, but keep their numbers."""
    full = [page for page, kind in enumerate(subfiles) if not kind & _NOT_A_FRAME]
    if not full:
        raise FileFormatError("it has only a thumbnail; export the full picture as TIFF or PNG")
    if len(full) == 1 and not frame:
        return full[0]
    if len(full) < len(subfiles) and not frame and (frame is None or full[0]):
        listed = ", ".join(map(str, full[:9])) + ", ..." * (len(full) > 9)
        problem = f"it has {len(full)} frames besides its thumbnails; choose one of {listed} with "
        raise SeveralFramesError(full, problem, Argument("frame"))
    require_frame(frame, len(subfiles))
    return frame or 0


def decode(data: bytes, frame: int | None) -> Decoded:
    """Decode one TIFF page of grey or RGB, perhaps with alpha, in samples of any type."""
    import tifffile

    try:
        with tifffile.TiffFile(io.BytesIO(data)) as file:
            first, pages = file.pages.first, list[Any](file.pages)
            refuse_camera_raw(data, first.tags, first.subfiletype, first.photometric)
            number = select_page(frame, [page.subfiletype for page in pages])
            return _decode_page(pages[number], len(data))
    except (FileFormatError, MemoryError, Warning):
        raise
    except Exception as error:  # A damaged file can fail in any way.
        if "imagecodecs" in str(error):
            remedy = "install the imagecodecs package, or export it as an uncompressed 16-bit TIFF"
            raise _unsupported.refusal(
                ("a TIFF with unusual packing or compression", remedy)
            ) from None
        raise FileFormatError(f"the TIFF data is damaged ({summarise(error)})") from error


def _decode_page(page: Any, size: int) -> Decoded:
    require_size(page.imagewidth, page.imagelength)
    colours = 3 if page.photometric == _RGB else 1
    extras = tuple(page.extrasamples)
    is_known = page.photometric in (_WHITE_IS_ZERO, _GREY, _RGB) and page.imagedepth == 1
    if not is_known or (page.samplesperpixel - colours, extras) not in _EXTRA_SAMPLES:
        kind = getattr(page.photometric, "name", "unknown").lower()
        layout = f"a TIFF of {page.samplesperpixel} channels, in the {kind} model"
        raise _unsupported.refusal((layout, "export it as grey or RGB, with a channel to a file"))
    # The library would fill a missing strip with zeros.
    strips = zip(page.dataoffsets, page.databytecounts, strict=True)
    if not all(0 < start < start + length <= size for start, length in strips):
        raise FileFormatError("the TIFF data is cut short")

    samples = page.asarray(squeeze=False, maxworkers=1)[:, 0]
    samples = samples[0] if len(samples) == 1 else np.moveaxis(samples[..., 0], 0, 2)
    pixels, bits = _as_picture(samples, page.bitspersample)
    peak = np.iinfo(pixels.dtype).max
    if extras == (_PREMULTIPLIED,):
        straight = pixels[..., :-1] * float(peak) / np.maximum(pixels[..., -1:], 1)
        pixels[..., :-1] = np.minimum(np.rint(straight), peak)
    if page.photometric == _WHITE_IS_ZERO:
        pixels[..., 0] = peak - pixels[..., 0]
    inches = {2: 1, 3: 1 / 2.54}.get(page.resolutionunit, 0) * ("XResolution" in page.tags)
    orientation = page.tags.valueof(ORIENTATION)
    metadata = ImageMetadata(page.tags.valueof(_PROFILE), as_dpi(page.resolution, inches)).oriented(
        orientation
    )
    pixels = apply_orientation(pixels[..., 0] if pixels.shape[2] == 1 else pixels, orientation)
    return Decoded(pixels, comment=page.description, bits=bits, metadata=metadata)


def _as_picture(samples: NDArray[Any], bits: int) -> tuple[Picture, int | None]:
    """Samples of any type as 8 or 16 bits, and the depth that they had if that says anything."""
    if samples.dtype.kind in "bu" and bits <= 16:
        values: Picture = samples.astype(np.min_scalar_type((1 << bits) - 1))
        return (values if bits in (8, 16) else stretch(values, (1 << bits) - 1)), bits
    if samples.dtype.kind == "c" or not np.isfinite(samples).all():
        raise _unsupported.refusal(
            ("a TIFF with complex, infinite or missing values", _AS_INTEGERS)
        )
    least, most, is_float = samples.min(), samples.max(), samples.dtype.kind == "f"
    if is_float and 0 <= least <= most <= 1:
        warnings.warn("floating-point values from 0 to 1 are rounded to 16 bits", stacklevel=2)
        return np.rint(65535 * samples.astype(np.float64)).astype(np.uint16), None
    if 0 <= least <= most < 65536 and not (samples % 1).any():
        return samples.astype(np.uint8 if most < 256 else np.uint16), None
    kind = "floating-point" if is_float else "signed" if samples.dtype.kind == "i" else "32-bit"
    found = f"a TIFF of {kind} values from {least:g} to {most:g}"
    raise _unsupported.refusal((found, f"choose which are black and white, and {_AS_INTEGERS}"))
