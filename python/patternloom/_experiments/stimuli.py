"""From the description of a texture to stimuli for a screen, singly or as a set of files."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from .._shared import scalars, seeds
from .._shared.arrays import Picture, Shape
from .._shared.errors import Argument, ArgumentWarning, BadValueError
from .._shared.seeds import Rng
from ..formats._disk import FilePath
from ..stimuli import Display
from ..stimuli._screen import SIDES
from ..textures import Texture
from . import series, sets
from .series import FileGroup, Stimuli, as_texture

_MAX_ITEM = 2**60


def stimulus(
    texture: str | Texture,
    *,
    ground: str | Texture | None = None,
    where: str | None = None,
    shape: Shape = 64,
    scale: int = 8,
    contrast: float = 1.0,
    mean: float = 0.5,
    bits: int = 8,
    display: Display | None = None,
    dither: bool = False,
    item: int = 0,
    rng: Rng = None,
) -> Picture:
    """A texture as it is shown on a screen, alone or as a strip in another.

    Parameters
    ----------
    texture : str or textures.Texture
        Its description, such as ``"zigzag"`` or ``"alpha=0.6"``.
    ground : str or textures.Texture, optional
        The texture around the strip, which must have as many levels. A plain ``"random"``, on
        either side, takes those of the other.
    where : {"top", "bottom", "left", "right"}, optional
        The side of the strip; by default the top.
    shape : int or (rows, cols)
        The size in checks.
    scale, contrast, mean, bits, display, dither
        As in `stimuli.render`. A contrast that would be out by over 5% is refused.
    item : int
        Its number in the set of this seed.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    ndarray
        A grey picture for `save_picture`: ``uint8``, or ``uint16`` for over 8 bits.

    Examples
    --------
    >>> pl.stimulus("alpha=0.6", ground="random", where="left", rng=1).shape
    (512, 512)
    """
    if ground is not None:
        where = scalars.choice("where", SIDES[0] if where is None else where, SIDES)
    elif where is not None:
        raise BadValueError("where", "needs a ", Argument("ground"))
    screen: dict[str, Any] = {"scale": scale, "contrast": contrast, "mean": mean, "bits": bits}
    screen |= {"shape": shape, "display": display, "dither": dither}
    made = Stimuli(as_texture("texture", texture), ground=ground, seed=seeds.seed(rng), **screen)
    item = scalars.integer("item", item, 0, _MAX_ITEM)
    picture: Picture = made.pictures(item, [where or ""], made.scale)[0]
    return picture


def save_stimulus_set(
    folder: FilePath,
    textures: str | Texture | Sequence[str | Texture],
    *,
    count: int = 8,
    ground: str | Texture | None = None,
    shape: Shape = 64,
    scale: int = 8,
    contrast: float = 1.0,
    mean: float = 0.5,
    bits: int = 8,
    display: Display | None = None,
    dither: bool = False,
    rng: Rng = None,
) -> list[dict[str, object]]:
    """Write numbered stimuli as PNG files, and ``manifest.csv``, as ``stimuli set`` does.

    Parameters
    ----------
    folder : str or Path
        It is made if need be, and must not hold a set already.
    textures : str, textures.Texture, or a sequence of them
        The description of each texture.
    count : int
        The items for each texture. With a `ground`, the strip takes the four sides in turn, through
        the whole set; there is a warning unless this is a multiple of four.
    ground, shape, scale, contrast, mean, display, dither
        As in `stimulus`.
    bits : {8, 16}
        The depth of the files.
    rng : None, int or numpy.random.Generator
        The seed. The manifest has it, or the whole number that was drawn to stand for it.

    Returns
    -------
    list of dict
        The rows of the manifest. Each has a file's name, its settings, and the command that makes
        it again.

    Examples
    --------
    >>> rows = pl.save_stimulus_set("set", ["zigzag", "alpha=0.6"], ground="random", rng=1)
    >>> len(rows), rows[9]["file"], rows[9]["texture"], rows[9]["where"]
    (16, '000009.png', 'alpha=0.6', 'bottom')
    """
    screen = {"scale": scale, "contrast": contrast, "mean": mean, "bits": bits}
    settings = {"ground": ground, "seed": seeds.seed(rng), "shape": shape, **screen}
    return write_set(folder, textures, count, settings | {"display": display, "dither": dither})


def write_set(
    folder: FilePath, textures: object, count: int, settings: Mapping[str, Any]
) -> list[sets.Row]:
    """Write a set as `save_stimulus_set` does, with manifest columns in the order of `settings`."""
    is_one = isinstance(textures, str | Texture)
    given = scalars.items("textures", [textures] if is_one else textures, 1, sets.MAX_FILES)
    parsed = [as_texture("textures", texture) for texture in given]
    count = scalars.integer("count", count, 1)
    if count * len(parsed) > sets.MAX_FILES:
        raise BadValueError("count", f"makes over {sets.MAX_FILES:,} files, which is the limit")
    checked = [Stimuli(texture, **settings) for texture in parsed]
    sides = [""] if settings["ground"] is None else list(SIDES)
    if count % len(sides):
        problem = f" is {count}, so no texture has its strip equally often on the four sides"
        warnings.warn(ArgumentWarning(Argument("count"), problem), stacklevel=3)
    runs = (range(start, start + count) for start in range(0, count * len(parsed), count))
    files = [
        FileGroup(stimuli, [f"{n:06}.png" for n in run], [sides[n % len(sides)] for n in run])
        for stimuli, run in zip(checked, runs, strict=True)
    ]
    return series.write(folder, files, list(settings), {})
