"""Pictures of the texture space: a plane of it, and how far photographs spread along its axes."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._render import plots
from .._render.images import check_pixels
from .._render.lut import apply_lut
from .._shared import scalars, seeds
from .._shared.arrays import Grid
from .._shared.errors import Argument, ArgumentError, BadValueError, quote, rename_arguments
from .._shared.seeds import Rng
from ._batch import Series
from ._groups import check_prime, group_series, is_group
from ._maxent import maxent_series
from ._photographs import PatchStatistics
from ._statistics import Statistics

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: The strengths at which people just see each kind of coordinate, by the start of its name.
_THRESHOLDS = {"beta_h": 0.27, "beta_v": 0.27, "beta_": 0.39, "alpha": 0.67, "theta": 0.80}
#: The colour of places where there is no texture, and the room about a plane, in pixels.
_INFEASIBLE_COLOUR, MARGIN = (214, 224, 236), 76


class _Plane(NamedTuple):
    """The texture at each place from (0, 0) to (1, 1), and labels at such places."""

    levels: int
    at: Callable[[float, float], Series]
    labels: list[tuple[float, float, str]]


def plane(
    across: str,
    up: str | None = None,
    *,
    levels: int = 3,
    steps: int = 21,
    patch: int = 16,
    scale: int = 2,
    rng: Rng = None,
) -> Grid:
    """A picture of a plane of the texture space, with a sample of the texture at each place.

    Places that no texture can have, or that no known method makes, are pale blue.

    Parameters
    ----------
    across, up : str
        Two coordinates, such as ``"alpha"`` and ``"beta_h"``. Or two axes of groups, such as
        ``"AB_1_1:0"``, which runs from randomness at 0 to a sum that is always 0. Or one ternary
        group alone, whose chances make a triangle.
    levels : int
        The number of states, if groups are given.
    steps : int
        The samples along each side, from 2 to 101.
    patch : int
        The checks along the side of one sample.
    scale : int
        The pixels along the side of one check.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    ndarray of uint8, shape (height, width, 3)
        An RGB picture for `save_picture`.

    Examples
    --------
    >>> pl.save_picture("plane.png", pl.textures.plane("beta_h", "alpha", rng=1))
    """
    from PIL import Image, ImageDraw, ImageFont

    steps = scalars.integer("steps", steps, 2, 101)
    side = scalars.integer("patch", patch, 1, 1024)
    scale, seed = scalars.integer("scale", scale, 1), seeds.seed(rng)
    check_pixels("`steps` × `patch` × `scale`", 3 * (steps * side * scale) ** 2)
    found = _plane(across, up, check_prime(levels), side, seed)
    cells = np.full((steps, side, steps, side), found.levels, np.uint8)
    for item, (row, col) in enumerate(np.ndindex(steps, steps)):
        try:
            series = found.at(col / (steps - 1), 1 - row / (steps - 1))
        except ArgumentError:
            continue
        cells[row, :, col] = series.batch(None, item)
    if (cells == found.levels).all():
        problem = "span a plane in which no known method makes any texture off the axes"
        raise BadValueError("`across` and `up`", problem)
    greys = np.rint(np.linspace([0] * 3, [255] * 3, found.levels))
    colours = np.vstack([greys, _INFEASIBLE_COLOUR]).astype(np.uint8)
    samples = apply_lut("scale", cells.reshape(steps * side, -1), colours, scale)

    image = Image.fromarray(
        np.pad(samples, [(MARGIN // 2, MARGIN), (MARGIN, MARGIN), (0, 0)], constant_values=255)
    )
    font, size, half = ImageFont.load_default(16), len(samples), side * scale / 2
    left, top = MARGIN - 1, MARGIN // 2 - 1
    ImageDraw.Draw(image).rectangle((left, top, left + size + 1, top + size + 1), outline="#888888")
    for x, y, words in found.labels:
        at = [_label_position(share, size, half) for share in (x, 1 - y)]
        label = Image.new("L", (int(font.getlength(words)) + 2, 22))
        ImageDraw.Draw(label).text((1, 1), words, 255, font)
        label = label.rotate(90, expand=True) if x < -1 else label
        corner = MARGIN + at[0] - label.width / 2, MARGIN // 2 + at[1] - label.height / 2
        image.paste("#222222", (int(corner[0]), int(corner[1])), label)
    return np.array(image)


def _label_position(share: float, size: int, half: float) -> float:
    """Convert a label's place along a side to pixels.

    From 0 to 1 are the samples' middles; past those, lines of text from the edge.
    """
    if 0 <= share <= 1:
        return half + share * (size - 2 * half)
    return 22 * share if share < 0 else size + 22 * (share - 1) - 6


def _plane(across: str, up: str | None, levels: int, side: int, seed: int) -> _Plane:
    across = scalars.instance("across", across, str)
    if up is None:
        return _triangle(across, levels, side, seed)
    axes = {"across": across, "up": scalars.instance("up", up, str)}
    if across in Statistics._fields:
        scalars.choice("up", up, [name for name in Statistics._fields if name != across])
        least, levels = -1.0, 2

        def at(x: float, y: float) -> Series:
            return maxent_series(side, {across: 2 * x - 1, up: 2 * y - 1}, seed)
    else:
        least, ends = -1 / (levels - 1), [_parse_axis(*axis, levels) for axis in axes.items()]

        def at(x: float, y: float) -> Series:
            groups: dict[str, np.ndarray] = {}
            for (name, end), share in zip(ends, (x, y), strict=True):
                step = (least + share * (1 - least)) * (np.eye(levels)[end] - 1 / levels)
                groups[name] = groups.get(name, 1 / levels) + step
            return group_series(side, groups, levels, seed)

        with rename_arguments(groups="up"):
            at(*[-least / (1 - least)] * 2)
    ticks = [((value - least) / (1 - least), f"{value:.2g}") for value in (least, 0, 1)]
    labels = [label for at_, text in ticks for label in ((at_, -1, text), (-1, at_, text))]
    return _Plane(levels, at, [*labels, (0.5, -2.2, across), (-2.4, 0.5, up)])


def _parse_axis(name: str, given: str, levels: int) -> tuple[str, int]:
    found = re.fullmatch(r"(\w+):([0-9]{1,2})", given)
    if not (found and is_group(found[1]) and int(found[2]) < levels):
        kinds = "a coordinate such as 'alpha', or the axis of a group such as 'AB_1_1:0'"
        raise BadValueError(name, f"must be, like the other axis, {kinds}; it is {quote(given)}")
    return found[1], int(found[2])


def _triangle(group: str, levels: int, side: int, seed: int) -> _Plane:
    if not is_group(group) or levels != 3:
        problem = f"is {quote(group)}, which is no ternary group, so it needs a second axis: "
        raise BadValueError("across", problem, Argument("up"))

    def at(x: float, y: float) -> Series:
        return group_series(side, {group: (y, 1 - x - y / 2, x - y / 2)}, 3, seed)

    with rename_arguments(groups="across"):
        at(0.5, 0.5)
    corners = [(0.5, 1.8, "[1, 0, 0]"), (0, -1, "[0, 1, 0]"), (1, -1, "[0, 0, 1]")]
    return _Plane(3, at, [*corners, (0.5, -2.2, group)])


def plot_statistics(found: PatchStatistics, *, ax: "Axes | None" = None) -> "Axes":
    """Plot how much each statistic varies among patches, beside how sensitive people are to it.

    Parameters
    ----------
    found : PatchStatistics
        What `patch_statistics` gave. For three levels, each group has one bar, and there are no
        human data.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default a new figure is made.

    Returns
    -------
    matplotlib.axes.Axes
        The plot. Sensitivities are scaled to the bars by one factor.
    """
    spreads, ax = scalars.instance("found", found, PatchStatistics).deviations(), plots.axes(ax)
    if isinstance(found.statistics, Statistics):
        limits = {
            n: next(t for start, t in _THRESHOLDS.items() if n.startswith(start)) for n in spreads
        }
        names = sorted(spreads, key=limits.__getitem__)
        heights, human = np.array([(spreads[name], 1 / limits[name]) for name in names]).T
        ax.plot(
            names,
            human * (human @ heights) / (human @ human),
            "o",
            color=plots.INKS[1],
            label="human sensitivity, scaled",
        )
    else:
        names = list(found.statistics)[1:]
        heights = np.array(
            [np.hypot.reduce([spreads[f"{n}_p{h}"] for h in range(3)]) for n in names]
        )
    kept = "patches" if found.in_focus.all() else "patches in focus"
    ax.bar(names, heights, color=plots.INKS[0], label=f"{found.in_focus.sum():,} {kept}")
    ax.set(ylabel="standard deviation among patches")
    ax.tick_params("x", labelrotation=30 if len(names) < 10 else 90, labelsize=9)
    ax.legend(frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    return ax
