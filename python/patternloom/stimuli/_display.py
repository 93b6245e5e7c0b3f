"""A screen: its degrees of visual angle, and the luminance of its greys."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .._shared import arrays, scalars
from .._shared.arrays import Floats
from .._shared.errors import BadValueError

#: A reading may be below that of a darker grey by this share of white, and be taken for noise.
_NOISE_TOLERANCE = 0.01


@dataclass(frozen=True, kw_only=True)
class Display:
    """A screen with square pixels, seen from straight in front.

    Attributes
    ----------
    pixels : int
        How many pixels it has across.
    width_mm, distance_mm : float
        Its width, and its distance from the eye.
    gamma : float, optional
        Luminance goes as the grey level to this power, from 0.1 to 10. Most screens have about 2.2.
        By default it is fitted to the `luminances`; without those it is 1, for a screen that is
        corrected already.
    luminances : sequence of (grey, luminance), optional
        A photometer's readings, as `load_luminances` gives them. The greys run from 0 to 255, or to
        1. Between two readings, the curve has the shape that `gamma` gives it, so black and white
        alone are enough.

    Examples
    --------
    >>> round(pl.stimuli.Display(pixels=1920, width_mm=530, distance_mm=570).pixels_per_degree, 2)
    36.04
    """

    pixels: int = 1920
    width_mm: float = 530.0
    distance_mm: float = 570.0
    gamma: float | None = None
    luminances: ArrayLike | None = None

    def __post_init__(self) -> None:
        vars(self).update(
            pixels=scalars.integer("pixels", self.pixels, 1, 10**6),
            width_mm=scalars.positive("width_mm", self.width_mm),
            distance_mm=scalars.positive("distance_mm", self.distance_mm),
            gamma=None if self.gamma is None else scalars.real("gamma", self.gamma, 0.1, 10),
            luminances=None if self.luminances is None else _check_readings(self.luminances),
        )

    def _curve(self) -> tuple[Floats, Floats, float, float]:
        """The transfer curve: measured greys and their roots, from 0 to 1; the power; and black."""
        table = np.array([(0, 0), (1, 1)] if self.luminances is None else self.luminances, float)
        greys, light = (table / table.max(axis=0)).T
        above = (np.maximum.accumulate(light) - light[0]) / (1 - light[0])
        # The darkest readings are mostly noise, once black is taken from them.
        x, y = np.log([each[(above > _NOISE_TOLERANCE) & (greys < 1)] for each in (greys, above)])
        power = self.gamma or (float(np.clip(x @ y / (x @ x), 0.1, 10)) if len(x) else 1.0)
        return greys, above ** (1 / power), power, float(light[0])

    def _to_luminance(self, values: Floats) -> Floats:
        """The luminance of some greys. Both are shares of white."""
        greys, roots, power, black = self._curve()
        light: Floats = black + (1 - black) * np.interp(values, greys, roots) ** power
        return light

    def _to_grey(self, light: Floats) -> Floats:
        """The greys that give some luminances. What is darker than black gets black."""
        greys, roots, power, black = self._curve()
        above = np.maximum(light - black, 0) / (1 - black)
        values: Floats = np.interp(above ** (1 / power), roots, greys)
        return values

    def _curve_options(self) -> dict[str, object]:
        """The gamma and luminances that were given, as the commands take them."""
        options: dict[str, object] = {} if self.gamma is None else {"gamma": self.gamma}
        if self.luminances is not None:
            pairs = np.array(self.luminances).tolist()
            options["luminances"] = ",".join(f"{grey:.17g}:{light!r}" for grey, light in pairs)
        return options

    @property
    def pixels_per_degree(self) -> float:
        """The pixels in one degree of visual angle, in the middle of the screen."""
        return self.to_pixels(1)

    def to_pixels(self, degrees: float) -> float:
        """Convert degrees to pixels, for an object that is centred on the line of sight.

        Parameters
        ----------
        degrees : float
            The visual angle that the object spans, from 0 to 179.

        Returns
        -------
        float
            Its size on the screen in pixels, not rounded.
        """
        half = math.radians(scalars.real("degrees", degrees, 0, 179)) / 2
        return 2 * self.distance_mm * math.tan(half) * self.pixels / self.width_mm

    def to_degrees(self, pixels: float) -> float:
        """Convert pixels to degrees of visual angle: the inverse of `to_pixels`.

        Parameters
        ----------
        pixels : float
            The size on the screen of an object that is centred on the line of sight, from 0.

        Returns
        -------
        float
            The visual angle that it spans, in degrees.
        """
        half = scalars.real("pixels", pixels, 0) * self.width_mm / self.pixels / 2
        return 2 * math.degrees(math.atan2(half, self.distance_mm))


def _check_readings(given: ArrayLike) -> tuple[tuple[float, float], ...]:
    """Check a photometer's readings, sort them by grey, and average those of one grey."""
    table = arrays.floats("luminances", given, (2,), "pairs of a grey level and its luminance")
    if table.shape[1] != 2 or table.min() < 0:
        raise BadValueError("luminances", "must be pairs of a grey level and its luminance, from 0")
    greys, which = np.unique(table[:, 0], return_inverse=True)
    light = np.bincount(which, table[:, 1]) / np.bincount(which)
    if greys[0] != 0 or greys[-1] not in (1, 255, 1023, 65535):
        problem = f"must have the greys 0 and 255, but its own are {greys[0]:g} to {greys[-1]:g}"
        raise BadValueError("luminances", problem)
    falls = np.maximum.accumulate(light) - light > _NOISE_TOLERANCE * light.max()
    if falls.any() or light[-1] <= light[0]:
        at = greys[falls.argmax() or -1]
        raise BadValueError("luminances", f"must rise with the grey level, and do not at {at:g}")
    return tuple(zip(greys.tolist(), light.tolist(), strict=True))
