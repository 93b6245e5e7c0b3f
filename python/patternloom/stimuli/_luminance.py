"""The greys that give some luminances on a display, and what they achieve."""

from typing import Any, NamedTuple

import numpy as np

from .. import _kernels
from .._render.lut import apply_lut
from .._shared import arrays, scalars
from .._shared.arrays import Floats, Grid, Picture
from .._shared.errors import Argument, BadValueError
from .._shared.records import Key, Purpose
from ._display import Display

#: The share by which rounding, or the display's black, may change a contrast.
_TOLERANCE = 0.05
#: More states than a texture can have are the tones of a picture, which may merge.
_MAX_DISTINCT_LEVELS = 128
#: A pixel's chance of the lighter of two greys is in these units.
_DITHER_STEPS = 1 << 16


class GreyTable(NamedTuple):
    """The grey that shows each state on a display, and the luminance that it achieves."""

    #: Each state's grey level, or its float. With dithering, the darker of its two greys.
    values: np.ndarray[Any, Any]
    #: With dithering, the chance that a pixel is one level lighter.
    chances: Picture | None
    #: Each state's mean luminance, as a share of white.
    light: Floats
    #: Why the contrast is not the one that was asked for, if it is not.
    warning: BadValueError | None

    @property
    def contrast(self) -> float:
        """The Michelson contrast between the first state and the last."""
        return float((self.light[-1] - self.light[0]) / ((self.light[-1] + self.light[0]) or 1))

    def render(self, name: str, cells: Grid, scale: int, key: Key, first: int = 0) -> Any:
        """Draw each cell as a square of pixels. Each item of a batch has a dither of its own."""
        pictures = apply_lut(name, cells, self.values, scale)
        if self.chances is not None:
            items = cells.reshape(-1, *cells.shape[-2:])
            words = arrays.allocate(name, (8 * -(-items[0].size * scale**2 // 32),), np.uint64)
            for item, picture in enumerate(pictures.reshape(len(items), -1)):
                _kernels.random_words(key, Purpose.DITHER, first + item, words)
                draws = words.astype("<u8", copy=False).view("<u2")[: picture.size]
                picture += draws < apply_lut(name, items[item], self.chances, scale).ravel()
        return pictures


def luminances(levels: int, contrast: float, mean: float) -> Floats:
    """The luminance of each state, from 0 to 1, at a Michelson contrast and a mean."""
    mean, contrast = scalars.real("mean", mean, 0, 1), scalars.real("contrast", contrast, 0, 1)
    if mean * (1 + contrast) > 1 + 1e-12:
        limit = f"must be at most {1 / mean - 1:.4g} when "
        raise BadValueError("contrast", limit, Argument("mean"), f" is {mean:g}")
    light: Floats = np.minimum(mean * (1 + contrast * np.linspace(-1, 1, levels)), 1)
    return light


def grey_table(
    levels: int, contrast: float, mean: float, bits: int | None, display: Any, dither: bool
) -> GreyTable:
    """Choose the grey for each state. With `bits` of None they are floats, and are not rounded."""
    display = Display() if display is None else scalars.instance("display", display, Display)
    wanted, chances = luminances(levels, contrast, mean), None
    exact = display._to_grey(wanted)
    if bits is None:
        if scalars.flag("dither", dither):
            raise BadValueError("dither", "must be left out with ", Argument("floats"))
        values, light, cause = exact, display._to_luminance(exact), "on this display"
    else:
        peak = (1 << scalars.integer("bits", bits, 1, 16)) - 1
        dtype: type[Any] = np.uint16 if bits > 8 else np.uint8
        values = np.floor(exact * peak + (0 if scalars.flag("dither", dither) else 0.5))
        light, cause = display._to_luminance(values / peak), f"once it is rounded to {bits} bits"
        if dither:
            step = display._to_luminance(np.minimum(values + 1, peak) / peak) - light
            shares = np.divide(wanted - light, step, np.zeros(levels), where=step > 0)
            chances = np.rint(shares * _DITHER_STEPS).clip(0, _DITHER_STEPS - 1).astype(np.uint16)
            light = light + step * chances / _DITHER_STEPS
        values = values.astype(dtype)

    table = GreyTable(values, chances, light, None)
    black = float(display._to_luminance(np.zeros(1))[0])
    remedy = "; see ", Argument("dither"), " and ", Argument("mean")
    if wanted[0] < black and abs(table.contrast - contrast) > _TOLERANCE * table.contrast:
        problem = f"is only {table.contrast:.2g}, since the display's black is {black:.2g} of white"
        return table._replace(warning=BadValueError("contrast", problem))
    if levels <= _MAX_DISTINCT_LEVELS and (left := len(set(light))) < len(set(wanted)):
        problem = f"leaves the {levels} levels only {left} grey{'s' * (left > 1)} {cause}"
        raise BadValueError("contrast", problem, *remedy)
    if abs(table.contrast - contrast) > _TOLERANCE * table.contrast:
        problem = f"of {contrast:g} would become {table.contrast:.2g} {cause}"
        return table._replace(warning=BadValueError("contrast", problem, *remedy))
    return table
