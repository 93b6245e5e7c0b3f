"""A block of trials in which the observer says on which side a strip of texture is."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from .._kernels.uniform import uniform_below
from .._shared import scalars, seeds
from .._shared.arrays import Shape
from .._shared.errors import BadValueError, prefix_errors, quote, rename_arguments
from .._shared.records import Purpose
from .._shared.seeds import Rng
from ..formats._disk import FilePath
from ..formats.tables import csv_writer
from ..stimuli import Display
from ..stimuli._screen import SIDES
from ..textures import Statistics, Texture
from . import series, sets
from .series import FileGroup, Stimuli

CONDITIONS = "trials.csv"
#: How far a ray goes if only its coordinate is named, by the start of the name. Each is well past
#: the strength at which people just see it.
_ENDS = {"gamma": 0.25, "beta_h": 0.45, "beta_v": 0.45, "beta": 0.75, "theta": 1.0, "alpha": 0.85}
_ANSWER_KEYS = dict(zip(SIDES, ("up", "down", "left", "right"), strict=True))


def save_trials(
    folder: FilePath,
    rays: str | Texture | Sequence[str | Texture],
    *,
    steps: int = 5,
    repeats: int = 2,
    shape: Shape = 64,
    scale: int = 8,
    contrast: float = 1.0,
    mean: float = 0.5,
    bits: int = 8,
    display: Display | None = None,
    dither: bool = False,
    rng: Rng = None,
) -> list[dict[str, object]]:
    """Write a shuffled block of trials, their masks, and ``trials.csv`` for PsychoPy.

    Every ray is shown equally often at each strength, on each side, and as a structured strip on a
    random ground or the reverse. No two pictures share any randomness.

    Parameters
    ----------
    folder : str or Path
        It is made if need be, and must not hold a set already.
    rays : str, textures.Texture, or a sequence of them
        The strongest texture of each ray, such as ``"alpha=-0.8"`` or ``"zigzag"``. A coordinate
        alone runs to 0.25 for gamma, 0.45 for the upright betas, 0.75 for the diagonal ones, 1 for
        the thetas and 0.85 for alpha.
    steps : int
        The equal steps of strength along a ray.
    repeats : int
        How often each condition is shown.
    shape, scale, contrast, mean, bits, display, dither, rng
        As in `save_stimulus_set`.

    Returns
    -------
    list of dict
        The rows of ``trials.csv``: ``8 * steps * repeats`` for each ray, in the order of showing.

    Examples
    --------
    >>> rows = pl.save_trials("block", ["alpha", "beta_h"], steps=2, repeats=1, rng=1)
    >>> len(rows), rows[0]["file"], rows[0]["mask"], sorted({row["alpha"] for row in rows})
    (32, '000001.png', '000001-mask.png', [0.0, 0.425, 0.85])
    """
    is_one = isinstance(rays, str | Texture)
    given = scalars.items("rays", [rays] if is_one else rays, 1, sets.MAX_FILES)
    steps = scalars.integer("steps", steps, 1, 1000)
    each = len(SIDES) * scalars.integer("repeats", repeats, 1)
    if 2 * (total := len(given) * steps * 2 * each) > sets.MAX_FILES:
        problem = f"make over {sets.MAX_FILES:,} files, which is the limit"
        raise BadValueError("`repeats`, `steps` and `rays`", problem)
    ends = list(map(_ray_end, given))
    screen = {"scale": scale, "contrast": contrast, "mean": mean, "bits": bits, "dither": dither}
    settings: dict[str, Any] = {"seed": seeds.seed(rng), "shape": shape, **screen}
    settings["display"] = display

    numbers, sides = iter(_permutation(total, settings["seed"])), SIDES * repeats
    groups, masks, rows = list[FileGroup](), list[FileGroup](), list[dict[str, object]]()
    for (ray, end), step, structured in product(
        zip(given, ends, strict=True), range(1, steps + 1), ("figure", "ground")
    ):
        with (
            prefix_errors(f"at step {step} of {steps} toward {quote(str(end))}, "),
            rename_arguments(text="rays"),
        ):
            texture = end._scale_strength(step / steps)
        noise = Texture("random" + f" levels={end.levels}" * (end.levels > 2))
        figure, ground = (texture, noise) if structured == "figure" else (noise, texture)
        trials = [next(numbers) for _ in sides]
        shown = Stimuli(figure, ground=ground, **settings)
        groups.append(FileGroup(shown, [f"{n:06}.png" for n in trials], sides))
        mask = Stimuli(noise, ground=None, **settings)
        masks.append(FileGroup(mask, [f"{n:06}-mask.png" for n in trials], [""] * each))
        condition = {"ray": str(ray), "strength": step / steps, "structured": structured}
        values = dict.fromkeys(Statistics._fields, 0.0) | texture._parameters()
        rows += (
            {"trial": trial, "file": file, "mask": after, **condition}
            | {"side": side, "answer": _ANSWER_KEYS[side], **values, "background": shown.background}
            for trial, file, after, side in zip(
                trials, groups[-1].files, masks[-1].files, sides, strict=True
            )
        )
    rows.sort(key=lambda row: str(row["file"]))
    # PsychoPy reads a blank as None, with which nothing can be computed.
    blanks = {name: _chance_value(name, rows) for row in rows for name in row}
    rows = [blanks | row for row in rows]
    tables = {CONDITIONS: csv_writer.encode_rows(rows)}
    series.write(folder, groups + masks, ["ground", *settings], tables)
    return rows


def _ray_end(ray: Any) -> Texture:
    if isinstance(ray, str) and (name := ray.replace("-", "_")) in Statistics._fields:
        ray = f"{name}={next(end for start, end in _ENDS.items() if name.startswith(start))}"
    if isinstance(ray, str) and (
        near := [n for n in Statistics._fields if n.startswith(f"{ray}_")]
    ):
        raise BadValueError("rays", f"has {quote(ray)}, which could be any of {', '.join(near)}")
    end = series.as_texture("rays", ray)
    if str(end).split()[0] == "random":
        raise BadValueError("rays", f"has {quote(str(end))}, in which no strip could be seen")
    return end


def _chance_value(name: str, rows: list[dict[str, object]]) -> float:
    """The value that a column has in a random texture."""
    group, _, chance = name.rpartition("_p")
    if not chance.isdigit():
        return 0.0
    own = next(row for row in rows if name in row)
    return 1 / sum(other.startswith(f"{group}_p") for other in own)


def _permutation(count: int, seed: int) -> list[int]:
    """The numbers from 1 to `count`, in a Fisher–Yates shuffle that no release changes."""
    below, order = uniform_below(seeds.key(seed), Purpose.TRIALS), list(range(1, count + 1))
    for place in range(1, count):
        other = below(place + 1)
        order[place], order[other] = order[other], order[place]
    return order
