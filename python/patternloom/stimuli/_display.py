"""Degrees of visual angle on a flat screen."""

import math
from dataclasses import dataclass

from .. import _scalars


@dataclass(frozen=True, kw_only=True)
class Display:
    """A screen with square pixels, seen from straight in front.

    Attributes
    ----------
    pixels : int
        How many pixels it has across.
    width_mm, distance_mm : float
        Its width, and its distance from the eye.

    Examples
    --------
    >>> round(pl.stimuli.Display(pixels=1920, width_mm=530, distance_mm=570).pixels_per_degree, 2)
    36.04
    """

    pixels: int = 1920
    width_mm: float = 530.0
    distance_mm: float = 570.0

    def __post_init__(self) -> None:
        vars(self).update(
            pixels=_scalars.integer("pixels", self.pixels, 1, 10**6),
            width_mm=_scalars.positive("width_mm", self.width_mm),
            distance_mm=_scalars.positive("distance_mm", self.distance_mm),
        )

    @property
    def pixels_per_degree(self) -> float:
        """The size of the degree in the middle of the screen."""
        return self.to_pixels(1)

    def to_pixels(self, degrees: float) -> float:
        """The size of an object that is centred on the line of sight.

        Parameters
        ----------
        degrees : float
            The visual angle that the object spans, from 0 to 179.

        Returns
        -------
        float
            Its size on the screen in pixels, not rounded.
        """
        half = math.radians(_scalars.real("degrees", degrees, 0, 179)) / 2
        return 2 * self.distance_mm * math.tan(half) * self.pixels / self.width_mm

    def to_degrees(self, pixels: float) -> float:
        """The inverse of `to_pixels`.

        Parameters
        ----------
        pixels : float
            The size on the screen of an object that is centred on the line of sight, from 0.

        Returns
        -------
        float
            The visual angle that it spans, in degrees.
        """
        half = _scalars.real("pixels", pixels, 0) * self.width_mm / self.pixels / 2
        return 2 * math.degrees(math.atan2(half, self.distance_mm))
