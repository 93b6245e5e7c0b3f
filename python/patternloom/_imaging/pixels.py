"""The colours and tones of a picture's pixels."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._render.lut import apply_lut
from .._render.palettes import Palette, brightness, colours
from .._shared.arrays import Grid, Picture
from .._shared.errors import Argument, FileFormatError

#: The pixels that are worked on at once, so that wider copies of them stay in the cache.
_BAND = 1 << 16


def _bands(pixels: NDArray[Any]) -> Iterator[slice]:
    step = max(_BAND // pixels.shape[1], 1)
    return (slice(top, top + step) for top in range(0, len(pixels), step))


def unique_colours(pixels: Picture) -> tuple[Picture, Grid]:
    """The colours of a picture, as sorted rows of channels, and the row of each pixel."""
    channels = np.atleast_3d(pixels)
    shifts = 16 * np.arange(channels.shape[2], dtype=np.uint64)[::-1]
    found, runs = np.empty(0, np.uint64), []
    for band in _bands(channels):
        # Flat colours come in runs, and only one pixel of each run needs to be looked at.
        firsts, lengths = _run_lengths(channels[band])
        packed = np.zeros(len(firsts), np.uint64)
        for channel, shift in zip(firsts.T, shifts, strict=True):
            packed |= channel.astype(np.uint64) << shift
        found = np.union1d(found, packed)
        if len(found) > 256:
            raise FileFormatError(
                "it has over 256 colours, which is the most states of a grid; "
                "a drawing with soft edges can be read as a motif"
            )
        runs.append((band, packed, lengths))
    places = np.empty(channels.shape[:2], np.uint8)
    for band, packed, lengths in runs:
        places[band].ravel()[:] = found.searchsorted(packed).astype(np.uint8).repeat(lengths)
    return (found[:, None] >> shifts).astype(channels.dtype), places


def _run_lengths(channels: Picture) -> tuple[Picture, NDArray[np.intp]]:
    """The colour and length of each run of equal pixels, in reading order."""
    depth, values = channels.shape[2], channels.ravel()
    begins = np.zeros(len(values) // depth, bool)
    begins[0] = True
    begins[1:][np.flatnonzero(values[depth:] != values[:-depth]) // depth] = True
    starts = np.flatnonzero(begins)
    return values.reshape(-1, depth).take(starts, axis=0), np.diff(starts, append=len(begins))


def composite_on_white(channels: Picture) -> NDArray[np.float32]:
    """Composite pixels on white, as red, green and blue from 0 to 1 along the last axis."""
    values = channels.astype(np.float32) / np.iinfo(channels.dtype).max
    if values.shape[-1] in (2, 4):
        values = 1 - (1 - values[..., :-1]) * values[..., -1:]
    return np.broadcast_to(values, (*values.shape[:-1], 3))


def to_rgb8(pixels: Picture) -> Grid:
    """Convert a picture to 8-bit RGB, composited on white."""
    channels = np.atleast_3d(pixels)
    if channels.dtype == np.uint8 and channels.shape[2] in (1, 3):
        return channels if channels.shape[2] == 3 else channels.repeat(3, axis=2)
    out = np.empty((*channels.shape[:2], 3), np.uint8)
    for band in _bands(channels):
        out[band] = np.rint(255 * composite_on_white(channels[band]))
    return out


def to_luma(channels: Picture) -> NDArray[np.float32]:
    """The luma of each pixel, from 0 to 1, composited on white."""
    if channels.shape[2] == 1:
        greys = np.arange(np.iinfo(channels.dtype).max + 1, dtype=channels.dtype)
        table = brightness(composite_on_white(greys[:, None]))
        return apply_lut("the picture", channels[..., 0], table)
    tones = np.empty(channels.shape[:2], np.float32)
    for band in _bands(channels):
        tones[band] = brightness(composite_on_white(channels[band]))
    return tones


def rank_colours(pixels: Picture) -> Grid:
    """Give each colour of a picture a state, numbered from the darkest."""
    found, which = unique_colours(pixels)
    seen, merged = np.unique(composite_on_white(found), axis=0, return_inverse=True)
    light = brightness(seen)
    ranks = np.argsort(np.argsort(light, kind="stable")) if len(seen) > 1 else light >= 0.5
    return apply_lut("the picture", which, ranks.astype(np.uint8)[merged.ravel()])


def match_palette(pixels: Picture, palette: Palette, levels: int) -> Grid:
    """The index in a palette of each pixel's colour, which must be there exactly."""
    found, which = unique_colours(pixels)
    seen = np.rint(composite_on_white(found) * 255).astype(np.uint8)
    # A named palette has any number of steps: the file's own number, or else the fewest that fit.
    for size in [max(levels, 2), *range(2, 257)] if isinstance(palette, str) else [len(palette)]:
        matches = (seen[:, None] == colours(palette, size)).all(axis=2)
        if (known := matches.any(axis=1)).all():
            break
    else:
        raise FileFormatError(
            f"it has the colour #{seen[known.argmin()].tobytes().hex()}, which ",
            Argument("palette"),
            " lacks",
        )
    return apply_lut("the picture", which, matches.argmax(axis=1).astype(np.uint8))


def as_channels(picture: Picture) -> Picture:
    """Check that an array is one picture, and give it a last axis of channels."""
    channels = np.atleast_3d(picture)
    if channels.ndim != 3 or channels.shape[2] > 4:
        raise FileFormatError(f"an array of shape {picture.shape} is not one picture")
    return channels
