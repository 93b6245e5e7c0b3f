"""The texture statistics of photographs, by the method of Hermundstad et al."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._render.lut import apply_lut
from .._shared import arrays, scalars
from .._shared.arrays import Floats, Grid
from .._shared.errors import Argument, BadTypeError, BadValueError, quote
from .._shared.objects import Immutable
from ._groups import group_statistics
from ._statistics import Statistics, statistics

Patches = NDArray[np.float32]

#: The darkest luminance that counts, as a share of white. The logarithm of less is mostly noise.
_MIN_LUMINANCE = 1e-3
#: A patch with fewer values than this is a blank, or is clipped.
_MIN_VALUES = 16
#: Patches that are transformed at a time.
_BATCH_SIZE = 512
_LUMINANCE_WEIGHTS = (0.2126, 0.7152, 0.0722)


@dataclass(frozen=True, eq=False)
class PatchStatistics(Immutable):
    """The texture statistics of photographs' patches. `save` writes them as CSV, a row for each.

    Attributes
    ----------
    statistics : Statistics, or dict of str to ndarray
        For two levels, an array for each coordinate; for three, the chances of each group.
    names : tuple of str
        The name of each picture, or its number.
    picture, row, col : ndarray of int
        For each patch, the number of its picture, and the pixel there at its top left.
    sharpness : ndarray
        The median size of its Laplacian, over its median luminance.
    in_focus : ndarray of bool
        False for the patches that were rejected as blurred. They count in no threshold.
    """

    statistics: Statistics[Floats] | dict[str, Floats]
    names: tuple[str, ...]
    picture: NDArray[np.int64]
    row: NDArray[np.int64]
    col: NDArray[np.int64]
    sharpness: Floats
    in_focus: NDArray[np.bool_]

    def __repr__(self) -> str:
        found = f"{len(self.row):,} patches of {len(self.names):,} pictures"
        return f"<Statistics of {found}, of which {self.in_focus.sum():,} are in focus>"

    def deviations(self) -> dict[str, float]:
        """How much each statistic varies among the patches that are in focus.

        Returns
        -------
        dict of str to float
            The standard deviation of each coordinate; or of each chance, named as in ``AB_1_1_p0``.
            Gamma and ``A_1`` are left out, since every patch has equal shares of the levels.
        """
        return {
            name: float(x[self.in_focus].std())
            for name, x in _varying_columns(self.statistics).items()
        }

    def threshold(self, direction: Mapping[str, float]) -> float:
        """The predicted threshold of human sight in a direction of the texture space.

        Efficient coding predicts that we are most sensitive to what varies most. With Σ as the
        covariance, the threshold along a unit vector v is proportional to ``1 / sqrt(v @ Σ @ v)``.
        Only ratios are predicted, so the lowest threshold along any axis is taken as 1.

        Parameters
        ----------
        direction : mapping of str to float
            The parts of a vector, by the names of `deviations`. Its length does not matter.

        Returns
        -------
        float
            The distance from randomness at which the texture should be just seen.
        """
        columns = _varying_columns(self.statistics)
        if not isinstance(direction, Mapping):
            raise BadTypeError("direction", f"must map names to numbers, not {quote(direction)}")
        parts = {
            scalars.choice("a name in `direction`", name, columns): scalars.real(
                "direction", part, -1e100, 1e100
            )
            for name, part in direction.items()
        }
        if not (length := np.hypot.reduce([0, *parts.values()])):
            raise BadValueError("direction", "must not be zero")
        spread = np.std(sum(part / length * columns[n][self.in_focus] for n, part in parts.items()))
        return max(self.deviations().values()) / float(spread) if spread else np.inf

    def _columns(self) -> dict[str, NDArray[Any]]:
        places = {
            "picture": np.array(self.names, object)[self.picture],
            "row": self.row,
            "col": self.col,
        }
        focus = {"sharpness": self.sharpness, "in_focus": self.in_focus.astype(int)}
        return places | focus | as_columns(self.statistics)


def as_columns(found: Statistics[Any] | Mapping[str, Floats]) -> dict[str, Any]:
    """Statistics as named columns: each coordinate, or else each chance of each group."""
    if isinstance(found, Statistics):
        return found._asdict()
    return {f"{name}_p{h}": p for name, chances in found.items() for h, p in enumerate(chances.T)}


def _varying_columns(found: Statistics[Any] | Mapping[str, Floats]) -> dict[str, Floats]:
    return {n: x for n, x in as_columns(found).items() if not n.startswith(("gamma", "A_1"))}


def patch_statistics(
    pictures: Iterable[ArrayLike] | Iterable[tuple[str, ArrayLike]] | Mapping[str, ArrayLike],
    *,
    block: int = 2,
    patch: int = 32,
    levels: int = 2,
    gamma: float = 2.2,
    whiten: bool = True,
    reject_blur: bool = True,
) -> PatchStatistics:
    """Cut photographs into patches, make each a texture, and measure those.

    The logarithm of the luminance is averaged in blocks and cut into patches. Each is whitened by
    the mean spectrum of all, and parted by rank into equal shares of the levels. A patch of under
    16 distinct values is dropped.

    Parameters
    ----------
    pictures : iterable, or mapping of str to array_like
        Grey or colour pictures of any sizes, perhaps with names, as `load_pictures` gives them.
        They are 8 or 16 bits, or floats from 0 to 1.
    block : int
        The pixels along the side of one check.
    patch : int
        The checks along the side of one patch, from 4 to 1,024.
    levels : {2, 3}
        Measure the ten coordinates, or the 33 ternary groups.
    gamma : float
        The power that makes the values luminances. Give 1 for linear pictures.
    whiten : bool
        Take out the correlations that all the patches share.
    reject_blur : bool
        Fit two Gaussians to the statistics, and take only the sharper cluster as in focus. It is
        done if there are ten patches or more for each free statistic.

    Returns
    -------
    PatchStatistics
        A row for each patch, in focus or not.

    Examples
    --------
    >>> noise = np.random.default_rng(1).integers(0, 256, (2, 640, 640))
    >>> found = pl.textures.patch_statistics(noise, reject_blur=False)
    >>> found.statistics.alpha.shape, round(found.deviations()["alpha"], 2)
    ((200,), 0.03)
    """
    block = scalars.integer("block", block, 1, 1024)
    side = scalars.integer("patch", patch, 4, 1024)
    levels, gamma = scalars.integer("levels", levels, 2, 3), scalars.real("gamma", gamma, 0.1, 10)
    whiten, reject_blur = scalars.flag("whiten", whiten), scalars.flag("reject_blur", reject_blur)
    names, runs, places, sharpness = [], list[Patches](), [], []
    for number, (name, picture) in enumerate(_named_pictures(pictures)):
        names.append(name)
        for run, corners, sharp in _cut_patches(_luminance(picture, gamma), block, side):
            runs.append(run)
            places.append(np.column_stack([np.full(len(run), number), corners]))
            sharpness.append(sharp)
    if not runs:
        problem = f"has no patch of {block * side} pixels a side with any detail; see "
        raise BadValueError("pictures", problem, Argument("block"), " and ", Argument("patch"))

    gains = None
    if whiten:
        power = sum((abs(np.fft.rfft2(run)) ** 2).sum(axis=0, dtype=float) for run in runs)
        gains = 1 / np.sqrt(np.maximum(power, 1e-12 * np.max(power)))
    textures = np.vstack([_quantise_by_rank(run, gains, levels) for run in runs])
    found: Any = statistics(textures) if levels == 2 else group_statistics(textures)
    sharp = np.concatenate(sharpness)
    free = [x for n, x in _varying_columns(found).items() if "_p2" not in n]
    is_judged = reject_blur and len(sharp) >= 10 * len(free)
    in_focus = _in_focus(np.column_stack(free), sharp) if is_judged else np.ones(len(sharp), bool)
    picture, row, col = map(arrays.read_only_copy, np.vstack(places).astype(np.int64).T)
    sharp, in_focus = arrays.read_only_copy(sharp), arrays.read_only_copy(in_focus)
    return PatchStatistics(found, tuple(names), picture, row, col, sharp, in_focus)


def _named_pictures(pictures: Any) -> Iterator[tuple[str, Any]]:
    shape: Sequence[int] = getattr(pictures, "shape", ())
    if len(shape) == 2 or (len(shape) == 3 and shape[2] <= 4):
        pictures = [pictures]
    given = (
        pictures.items()
        if isinstance(pictures, Mapping)
        else scalars.iterable("pictures", pictures)
    )
    for number, each in enumerate(given):
        is_named = isinstance(each, tuple) and len(each) == 2 and np.ndim(each[0]) == 0
        yield (str(each[0]), each[1]) if is_named else (str(number), each)


def _luminance(picture: Any, gamma: float) -> Patches:
    name = "each of `pictures`"
    values = arrays.reals(name, picture, (2, 3), "a grey or colour picture")
    if (channels := np.atleast_3d(values).shape[2]) > 4:
        raise BadValueError(
            name, f"must be a grey or colour picture, but its shape is {values.shape}"
        )
    arrays.check_size(name, values.size, 12)
    if values.dtype.kind == "f":
        if values.min() < 0 or values.max() > 1:
            raise BadValueError(name, "must be from 0 to 1 if it is of floats")
        linear = np.atleast_3d(values).astype(np.float32) ** np.float32(gamma)
        planes = (linear[..., k] for k in range(3))
    else:
        whole, bits = arrays.picture(name, np.atleast_3d(values), getattr(picture, "bits", None))
        table = (np.linspace(0, 1, 1 << bits) ** gamma).astype(np.float32)
        planes = (apply_lut(name, whole[..., k], table) for k in range(3))
    weights = _LUMINANCE_WEIGHTS if channels > 2 else (1,)
    light = sum(np.float32(weight) * plane for weight, plane in zip(weights, planes, strict=False))
    return np.maximum(light, _MIN_LUMINANCE, dtype=np.float32)


def _cut_patches(
    light: Patches, block: int, side: int
) -> Iterator[tuple[Patches, NDArray[np.intp], Floats]]:
    """Runs of the patches that have detail, with their corners and their sharpness."""
    down, across = (length // (block * side) for length in light.shape)
    logs = np.log(light[: down * side * block, : across * side * block])
    checks = np.zeros((down * side, across * side), np.float32)
    for row, col in np.ndindex(block, block) if logs.size else ():
        checks += logs[row::block, col::block] / block**2
    patches = checks.reshape(down, side, across, side).swapaxes(1, 2).reshape(-1, side, side)
    corners = np.argwhere(np.ones((down, across))) * block * side
    for start in range(0, len(patches), _BATCH_SIZE):
        run = patches[start : start + _BATCH_SIZE]
        # Sums of the same values in another order must not count as different.
        ordered = np.sort(run.reshape(len(run), -1))
        is_kept = (np.diff(ordered) > 1e-5).sum(axis=1) + 1 >= _MIN_VALUES
        if is_kept.any():
            raw = np.exp(run[is_kept])
            beside = raw[:, :-2, 1:-1] + raw[:, 2:, 1:-1] + raw[:, 1:-1, :-2] + raw[:, 1:-1, 2:]
            size = np.median(abs(beside - 4 * raw[:, 1:-1, 1:-1]), axis=(1, 2))
            middle = np.exp(ordered[is_kept, side * side // 2])
            yield (
                run[is_kept],
                corners[start : start + _BATCH_SIZE][is_kept],
                (size / middle).astype(float),
            )


def _quantise_by_rank(run: Patches, gains: Floats | None, levels: int) -> Grid:
    """Quantise each patch to equal shares of the levels, from its darkest checks up."""
    values = run if gains is None else np.fft.irfft2(np.fft.rfft2(run) * gains, run.shape[1:])
    flat = values.reshape(len(run), -1)
    states, ranks = np.empty(flat.shape, np.uint8), np.arange(flat.shape[1])
    # Equal values are taken in a scattered order, since reading order would draw stripes.
    scattered = np.argsort(ranks * 0.6180339887498949 % 1) if gains is None else ranks
    order = scattered[flat[:, scattered].argsort(axis=1, kind="stable" if gains is None else None)]
    np.put_along_axis(states, order, (ranks * levels // len(ranks)).astype(np.uint8), axis=1)
    return states.reshape(run.shape)


def _in_focus(points: Floats, sharpness: Floats) -> NDArray[np.bool_]:
    """Which patches are in the sharper of two Gaussian clusters, by expectation–maximisation."""
    shares = (sharpness >= np.median(sharpness)).astype(float)
    ridge = 1e-6 * np.eye(points.shape[1])
    for _ in range(200):
        if not points.shape[1] < shares.sum() < len(shares) - points.shape[1]:
            return np.ones(len(shares), bool)  # There is only one cluster.
        logs = []
        for own in (shares, 1 - shares):
            offsets = points - own @ points / own.sum()
            cholesky = np.linalg.cholesky((offsets.T * own) @ offsets / own.sum() + ridge)
            squares = ((offsets @ np.linalg.inv(cholesky).T) ** 2).sum(axis=1)
            logs.append(np.log(own.sum()) - np.log(cholesky.diagonal()).sum() - squares / 2)
        before, shares = shares, np.exp(logs[0] - np.logaddexp(*logs))
        if abs(shares - before).max() < 1e-4:
            break
    is_first = shares >= 0.5
    if is_first.all() or not is_first.any():
        return np.ones(len(shares), bool)
    return (
        is_first if np.median(sharpness[is_first]) >= np.median(sharpness[~is_first]) else ~is_first
    )
