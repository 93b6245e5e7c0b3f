"""From the description of a texture to stimuli for a screen, singly or as a set of files."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .. import _random, _scalars
from .._arrays import Picture, Shape
from .._choices import chosen
from .._errors import Argument, BadValueError, quote, retold
from .._random import Rng
from ..formats import _pictures, _recipe, _sets
from ..formats._disk import FilePath
from ..stimuli import embed
from ..stimuli._screen import PLACES, greys, painted
from ..textures import Texture

_MOST_ITEM = 2**60


def _texture(name: str, value: str | Texture) -> Texture:
    with retold(names={"text": name}):
        return value if isinstance(value, Texture) else Texture(value)


class _Stimuli:
    """The endless, numbered stimuli of one texture under one seed, with every setting checked."""

    def __init__(
        self,
        texture: Texture,
        *,
        ground: str | Texture | None,
        seed: int,
        shape: Shape,
        scale: int,
        contrast: float,
        mean: float,
        bits: int,
    ) -> None:
        self.figures, self.grounds = texture._series(shape, seed), None
        if ground is not None:
            is_plain = isinstance(ground, str | Texture) and str(ground) == "random"
            behind = _texture("ground", f"random levels={texture.levels}" if is_plain else ground)
            if behind.levels != texture.levels:
                problem = f"has {behind.levels} levels, and {quote(str(texture))} has"
                raise BadValueError("ground", f"{problem} {texture.levels}")
            self.grounds = behind._series(shape, seed)
        self.greys, rounding = greys(texture.levels, contrast, mean, bits)
        if rounding:
            raise rounding
        self.scale = _scalars.integer("scale", scale, 1)

    def picture(self, item: int, where: str) -> Picture:
        """The figure and the ground take turns in one series, so that they share no randomness."""
        cells = self.figures.batch(None, 2 * item)
        if self.grounds is not None:
            cells = embed(self.grounds.batch(None, 2 * item + 1), cells, where)
        with retold(names={"grid": "shape"}):
            return painted(cells, self.greys, self.scale)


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
    item: int = 0,
    rng: Rng = None,
) -> Picture:
    """A texture as it is shown on a screen, alone or as a strip in another.

    Parameters
    ----------
    texture : str or textures.Texture
        Its description, such as ``"zigzag"`` or ``"alpha=0.6"``.
    ground : str or textures.Texture, optional
        The texture around the strip, which must have as many levels. ``"random"`` always has.
    where : {"top", "bottom", "left", "right"}, optional
        The side of the strip; by default the top.
    shape : int or (rows, cols)
        The size in checks.
    scale, contrast, mean, bits
        As in `stimuli.render`. A contrast that rounding would change by over 5% is refused.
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
        where = _scalars.choice("where", chosen("where", where, PLACES[0]), PLACES)
    elif where is not None:
        raise BadValueError("where", "needs a ", Argument("ground"))
    screen: dict[str, Any] = {"scale": scale, "contrast": contrast, "mean": mean, "bits": bits}
    made = _Stimuli(
        _texture("texture", texture), ground=ground, seed=_random.seed(rng), shape=shape, **screen
    )
    return made.picture(_scalars.integer("item", item, 0, _MOST_ITEM), where or "")


def save_stimulus_set(
    folder: FilePath,
    textures: Sequence[str | Texture],
    *,
    count: int = 8,
    ground: str | Texture | None = None,
    shape: Shape = 64,
    scale: int = 8,
    contrast: float = 1.0,
    mean: float = 0.5,
    bits: int = 8,
    rng: Rng = None,
) -> list[dict[str, object]]:
    """Write numbered stimuli as PNG files, and ``manifest.csv``, as ``stimuli set`` does.

    Parameters
    ----------
    folder : str or Path
        It is made if need be, and must not hold a set already.
    textures : sequence of str or textures.Texture
        Their descriptions.
    count : int
        The items for each texture. With a `ground`, the strip takes the four sides in turn.
    ground, shape, scale, contrast, mean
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
    settings = {"ground": ground, "seed": _random.seed(rng), "shape": shape, **screen}
    return write_set(folder, textures, count, settings)


def write_set(
    folder: FilePath, textures: Sequence[str | Texture], count: int, settings: Mapping[str, Any]
) -> list[_sets.Row]:
    """The work of `save_stimulus_set`. The manifest's columns are in the order of `settings`."""
    given = _scalars.items("textures", textures, 1, _sets.MOST_FILES)
    kinds = [_texture("textures", texture) for texture in given]
    count = _scalars.integer("count", count, 1)
    if count * len(kinds) > _sets.MOST_FILES:
        raise BadValueError("count", f"makes over {_sets.MOST_FILES:,} files, which is the limit")
    if (bits := _scalars.integer("bits", settings["bits"])) not in (8, 16):
        raise BadValueError("bits", f"must be 8 or 16, not {quote(bits)}")
    # All are checked now, since a slip in the last must not leave half a set.
    series = [_Stimuli(texture, **settings) for texture in kinds]

    rows, cols = _scalars.shape(settings["shape"])
    columns = {**settings, "shape": f"{rows}x{cols}"}
    columns |= {name: float(settings[name]) for name in ("contrast", "mean")}
    columns["ground"] = settings["ground"] and str(settings["ground"])
    options = {f"--{name}": str(value) for name, value in columns.items() if value is not None}
    shared = [f"{option}={value}" for option, value in options.items()]
    options["--shape"] = f"{rows},{cols}"

    def members() -> Iterator[_sets.Member]:
        for item in range(count * len(kinds)):
            texture, stimuli = str(kinds[item // count]), series[item // count]
            where = "" if stimuli.grounds is None else PLACES[item % count % len(PLACES)]
            own = {"--item": str(item)} | ({"--where": where} if where else {})
            row = {"file": f"{item:06}.png", "item": item, "texture": texture, "where": where}
            yield _sets.Member(
                row | columns,
                [texture, *(f"{option}={value}" for option, value in own.items()), *shared],
                _recipe.Recipe(("stimuli", "item"), {"TEXTURE": texture, **own, **options}),
                _pictures.encode_picture(stimuli.picture(item, where), bits, ".png"),
            )

    return _sets.write(folder, members(), count * len(kinds))
