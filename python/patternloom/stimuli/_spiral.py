"""Kolers' adapting spiral and test grid."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from .. import _kernels
from .._render import notebook
from .._shared import arrays, scalars
from .._shared.errors import BadValueError
from .._shared.records import SpiralRecord
from ._display import Display

MAX_SIDE = 8192
MAX_FRAMES = 10_000
#: Samples along the side of a pixel. Each is itself an average over its share of the pixel.
_SAMPLES = 2


@dataclass(frozen=True, kw_only=True)
class Spiral:
    """A turning spiral of Archimedes, black on a white disc.

    Attributes
    ----------
    display : Display
        The screen.
    diameter : float
        In degrees.
    rate : float
        Turns a second.
    direction : {"inward", "outward"}
        How the rings seem to move. After inward motion, what is seen next seems to expand.
    handedness : {"anticlockwise", "clockwise"}
        The way that the line winds, from the centre out.
    turns : float
        How often the line goes round. Kolers does not say.
    duty : float
        The share of the disc that is black. Nor does he say this.
    background : int
        The grey level outside the disc.

    Examples
    --------
    >>> pl.stimuli.Spiral().frames(60).shape
    (24, 146, 146)
    """

    display: Display = field(default_factory=Display)
    diameter: float = 4.0
    rate: float = 2.5
    direction: str = "inward"
    handedness: str = "anticlockwise"
    turns: float = 4.0
    duty: float = 0.5
    background: int = 255

    def __post_init__(self) -> None:
        scalars.instance("display", self.display, Display)
        scalars.choice("direction", self.direction, ("inward", "outward"))
        scalars.choice("handedness", self.handedness, ("anticlockwise", "clockwise"))
        vars(self).update(
            diameter=scalars.real("diameter", self.diameter, 0, 179),
            rate=scalars.real("rate", self.rate, 0, 1000),
            turns=scalars.real("turns", self.turns, 0.1, 1000),
            duty=scalars.real("duty", self.duty, 0, 1),
            background=scalars.integer("background", self.background, 0, 255),
        )
        if not 4 <= (across := self.display.to_pixels(self.diameter)) <= MAX_SIDE:
            raise BadValueError(
                "diameter", f"makes {across:.4g} pixels, and must make 4 to {MAX_SIDE}"
            )

    def _repr_png_(self) -> bytes:
        return notebook.picture_png(self.frame(), 8)

    def frame(self, time: float = 0.0) -> NDArray[np.uint8]:
        """The grey picture at one moment.

        Parameters
        ----------
        time : float
            The time in seconds.

        Returns
        -------
        ndarray of uint8, shape (side, side)
            Grey levels from 0 (black) to 255 (white). The side is the diameter in pixels, rounded
            up to an even number.
        """
        turned = Fraction(self.rate) * Fraction(scalars.real("time", time)) % 1
        picture: NDArray[np.uint8] = self._draw([float(turned)])[0]
        return picture

    def frames(self, fps: float = 60.0) -> NDArray[np.uint8]:
        """The shortest run of frames that loops without a jump.

        Parameters
        ----------
        fps : float
            Frames a second, from 0.01 to 1000. It must be over twice the `rate`, and the loop must
            close within 10,000 frames.

        Returns
        -------
        ndarray of uint8, shape (frames, side, side)
            Pictures like that of `frame`, from time 0 and ``1 / fps`` seconds apart.
        """
        per_frame = self.rate / scalars.real("fps", fps, 0.01, 1000)
        if per_frame >= 0.5:
            raise BadValueError("fps", f"must be over twice the rate of {self.rate:g}, not {fps:g}")
        step = Fraction(per_frame).limit_denominator(MAX_FRAMES)
        is_too_slow = 0 < per_frame * MAX_FRAMES < 1 - 1e-9
        if is_too_slow or not math.isclose(step, per_frame, rel_tol=1e-4):
            raise BadValueError(
                "fps", f"is {fps:g}, at which no loop of {MAX_FRAMES:,} frames closes"
            )
        return self._draw([float(step * n % 1) for n in range(step.denominator)])

    def _draw(self, turned: list[float]) -> NDArray[np.uint8]:
        radius = self.display.to_pixels(self.diameter) / 2
        side = 2 * math.ceil(radius)
        out = arrays.allocate("diameter", (len(turned), side, side), np.uint8)
        arrays.check_size("diameter", (side * _SAMPLES) ** 2, 80)
        axis = (np.arange(side * _SAMPLES) + 0.5) / _SAMPLES - side / 2
        distance, angle = np.hypot(axis, axis[:, None]), np.arctan2(-axis[:, None], axis)
        winding = 1 if self.handedness == "anticlockwise" else -1
        phase = distance * self.turns / radius - winding * angle / math.tau
        # How much the phase changes across one sample. It is large at the centre, which is then
        # averaged to grey, and does not flicker.
        blur = np.hypot(self.turns / radius, 1 / (math.tau * distance)) / _SAMPLES
        inside = np.clip((radius - distance) * _SAMPLES + 0.5, 0, 1)
        sign = 1 if self.direction == "inward" else -1
        record = SpiralRecord(phase, blur, inside, self.duty, self.background)
        _kernels.spiral(
            record, [round(turn, 9) % 1 * sign for turn in turned], out.reshape(len(out), -1)
        )
        return out


def line_grid(
    *, display: Display | None = None, size: float = 20.0, spacing: float = 0.5, line: int = 2
) -> NDArray[np.uint8]:
    """Kolers' test picture: a square of black lines on white.

    Parameters
    ----------
    display : Display, optional
        The screen; by default ``Display()``.
    size, spacing : float
        The side of the square and of a cell, in degrees. A cell is rounded to whole pixels, so
        that all are exactly alike.
    line : int
        The width of a line, in pixels. It must be less than that of a cell.

    Returns
    -------
    ndarray of uint8, shape (side, side)
        0 on the lines and 255 between them. It has ``round(size / spacing)`` cells each way, and a
        line along every edge.

    Examples
    --------
    >>> pl.stimuli.line_grid().shape
    (722, 722)
    """
    screen = Display() if display is None else scalars.instance("display", display, Display)
    spacing = scalars.positive("spacing", spacing, 179)
    cells = round(scalars.real("size", size, spacing, 179) / spacing)
    pitch, line = round(screen.to_pixels(spacing)), scalars.integer("line", line, 1, MAX_SIDE)
    if line >= pitch:
        raise BadValueError("line", f"is {line} pixels, but spacing makes a cell only {pitch}")
    if (side := cells * pitch + line) > 4 * MAX_SIDE:
        raise BadValueError(
            "size", f"makes over {4 * MAX_SIDE:,} pixels a side, which is the limit"
        )
    paper = np.where(np.arange(side) % pitch < line, 0, 255).astype(np.uint8)
    picture: NDArray[np.uint8] = paper & paper[:, None]
    return picture
