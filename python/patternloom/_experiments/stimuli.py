"""From the description of a texture to stimuli for a screen, singly or as a set of files."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from .. import _random, _scalars
from .._arrays import Grid, Picture, Shape
from .._choices import chosen
from .._drawing import png
from .._errors import Argument, BadValueError, quote, retold
from .._painting import painted
from .._random import Rng
from ..formats import _recipe, _sets
from ..formats._disk import FilePath
from ..stimuli import embed
from ..stimuli._screen import PLACES, greys
from ..textures import Texture

_MOST_ITEM = 2**60
#: A batch is this many pixels of work, which takes some milliseconds. A file counts as some more.
_BATCH_PIXELS, _FILE_PIXELS = 1 << 24, 1 << 17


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

    def cells(self, first: int, sides: Sequence[str]) -> Grid:
        """The states of the items from `first` on, one for each side.

        Figures and grounds take turns in one series, so that they share no randomness.
        """
        count = 2 * len(sides) - 1
        with retold(names={"count": "shape"}):
            cells = self.figures.batch(count, 2 * first)[::2]
            if self.grounds is not None:
                grounds = self.grounds.batch(count, 2 * first + 1)[::2]
                for side in set(sides):
                    some = [own == side for own in sides]
                    cells[some] = embed(grounds[some], cells[some], side)
        return cells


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
    (cells,) = made.cells(_scalars.integer("item", item, 0, _MOST_ITEM), [where or ""])
    return painted("`shape` × `scale`", cells, made.greys, made.scale)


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
    folder: FilePath, textures: object, count: int, settings: Mapping[str, Any]
) -> list[_sets.Row]:
    """The work of `save_stimulus_set`. The manifest's columns are in the order of `settings`."""
    is_one = isinstance(textures, str | Texture)
    given = _scalars.items("textures", [textures] if is_one else textures, 1, _sets.MOST_FILES)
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

    def members(kind: int, numbers: range) -> Iterator[_sets.Member]:
        texture, stimuli, first = str(kinds[kind]), series[kind], kind * count + numbers.start
        sides = [PLACES[n % len(PLACES)] if stimuli.grounds else "" for n in numbers]
        pictures = painted("shape", stimuli.cells(first, sides), stimuli.greys)
        files = png.of_pictures(pictures, scale=stimuli.scale)
        for item, (where, data) in enumerate(zip(sides, files, strict=True), first):
            own = {"--item": str(item)} | ({"--where": where} if where else {})
            row = {"file": f"{item:06}.png", "item": item, "texture": texture, "where": where}
            yield _sets.Member(
                row | columns,
                [texture, *(f"{option}={value}" for option, value in own.items()), *shared],
                _recipe.Recipe(("stimuli", "item"), {"TEXTURE": texture, **own, **options}),
                data,
            )

    size = max(_BATCH_PIXELS // (rows * cols * series[0].scale ** 2 + _FILE_PIXELS), 1)
    runs = [range(count)[start : start + size] for start in range(0, count, size)]
    return _sets.write(
        folder, [partial(members, k, run) for k in range(len(kinds)) for run in runs]
    )
