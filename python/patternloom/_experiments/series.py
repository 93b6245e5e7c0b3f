"""Numbered stimuli, and writing them as the members of a set."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import count, groupby
from typing import Any, NamedTuple

import numpy as np

from .._shared import scalars, seeds
from .._shared.arrays import Grid, Picture, Shape
from .._shared.errors import BadValueError, quote, rename_arguments
from ..formats import _recipe
from ..formats._disk import Data, FilePath
from ..formats.images import png_writer
from ..stimuli import Display, embed
from ..stimuli._luminance import grey_table
from ..textures import Texture
from . import sets

#: The pixels of work in a batch, which take some milliseconds, and the overhead of a file in
#: pixels.
_BATCH_PIXELS, _FILE_PIXELS = 1 << 24, 1 << 17
#: What is added to the number of an item that would share its randomness with another.
_COLLISION_OFFSET = 10**9


def as_texture(name: str, value: str | Texture) -> Texture:
    """Parse the argument `name` as a `Texture`, unless it is one already."""
    with rename_arguments(text=name):
        return value if isinstance(value, Texture) else Texture(value)


class Stimuli:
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
        display: Display | None,
        dither: bool,
    ) -> None:
        self.texture, self.grounds = texture, None
        if ground is not None:
            texture, behind = _match_levels(texture, as_texture("ground", ground))
            self.grounds = behind._series(shape, seed)
        self.figures, self.levels = texture._series(shape, seed), texture.levels
        bits = scalars.integer("bits", bits)
        self.greys = grey_table(texture.levels, contrast, mean, bits, display, dither)
        if self.greys.warning:
            raise self.greys.warning
        self.scale, self._key = scalars.integer("scale", scale, 1), seeds.key(seed)
        #: The grey of the mean luminance, from -1 to 1 as PsychoPy takes it.
        self.background = round(2 * float((display or Display())._to_grey(np.array(mean))) - 1, 4)
        #: The options of ``stimuli item`` that make them, by the names of the arguments.
        self.settings = {
            "ground": ground and str(ground),
            "seed": seed,
            "shape": "x".join(map(str, self.figures.shape)),
            "scale": self.scale,
            "contrast": float(contrast),
            "mean": float(mean),
            "bits": bits,
            **({} if display is None else display._curve_options()),
            **({"dither": True} if dither else {}),
        }

    def cells(self, first: int, sides: Sequence[str]) -> Grid:
        """The states of the items from `first` on, one for each side.

        Figures and grounds take turns in one series, so that they share no randomness.
        """
        with rename_arguments(count="shape"):
            cells = self.figures.every_other(len(sides), 2 * first)
            if self.grounds is not None:
                grounds = self.grounds.every_other(len(sides), 2 * first + 1)
                for side in set(sides):
                    some = [own == side for own in sides]
                    cells[some] = embed(grounds[some], cells[some], side)
        return cells

    def streams(self, item: int) -> list[int]:
        """The random streams that an item's one-pass textures use. No other kind can collide."""
        behind = self.grounds.streams(2 * item + 1) if self.grounds else ()
        return [*self.figures.streams(2 * item), *behind]

    def pictures(self, first: int, sides: Sequence[str], scale: int) -> Picture:
        """The pictures of the items from `first` on, one for each side."""
        cells = self.cells(first, sides)
        made: Picture = self.greys.render("`shape` × `scale`", cells, scale, self._key, first)
        return made

    def files(self, first: int, sides: Sequence[str]) -> Sequence[Data]:
        """The PNG files of the items from `first` on. Plain checks are enlarged as encoded."""
        # The encoder enlarges more quickly, but dithering needs every pixel first.
        early = 1 if self.greys.chances is None else self.scale
        pictures = self.pictures(first, sides, early)
        return png_writer.encode_pictures(pictures, scale=self.scale // early)


def _match_levels(figure: Texture, ground: Texture) -> tuple[Texture, Texture]:
    """Give a figure and a ground the same levels: a plain ``random`` takes those of the other."""
    if str(ground) == "random":
        return figure, Texture(f"random levels={figure.levels}")
    if str(figure) == "random":
        return Texture(f"random levels={ground.levels}"), ground
    if figure.levels != ground.levels:
        problem = f"has {ground.levels} levels, and {quote(str(figure))} has {figure.levels}"
        raise BadValueError("ground", problem)
    return figure, ground


class FileGroup(NamedTuple):
    """The files of a set that are alike but for their numbers and sides."""

    stimuli: Stimuli
    files: Sequence[str]
    sides: Sequence[str]


def _item_numbers(groups: Sequence[FileGroup]) -> Iterator[list[int]]:
    """The item numbers of each group's files, which count from 0 through the whole set.

    A texture of both diagonal betas takes two streams, and so may meet those of other textures.
    """
    series = (each for group in groups for each in (group.stimuli.figures, group.stimuli.grounds))
    may_collide = {len(each.streams(0)) for each in series if each} >= {1, 2}
    numbers, used = count(), set[int]()
    for group in groups:
        items = [next(numbers) for _ in group.files]
        for place, item in enumerate(items if may_collide else ()):
            own = group.stimuli.streams(item)
            if len(set(own) - used) < len(own):
                items[place] += _COLLISION_OFFSET
            else:
                used.update(own)
        yield items


def write(
    folder: FilePath, groups: Sequence[FileGroup], order: Sequence[str], tables: Mapping[str, bytes]
) -> list[sets.Row]:
    """Write a set's files, some `tables`, and a manifest with its settings in the given order."""
    if (bits := groups[0].stimuli.settings["bits"]) not in (8, 16):
        raise BadValueError("bits", f"must be 8 or 16, not {quote(bits)}")
    batches = []
    for group, items in zip(groups, _item_numbers(groups), strict=True):
        (rows, cols), scale = group.stimuli.figures.shape, group.stimuli.scale
        size = max(_BATCH_PIXELS // (rows * cols * scale**2 + _FILE_PIXELS), 1)
        for _, run in groupby(range(len(items)), lambda at: (at // size, items[at] - at)):  # noqa: B023
            places = list(run)
            part = slice(places[0], places[-1] + 1)
            some = FileGroup(group.stimuli, group.files[part], group.sides[part])
            batches.append(partial(_members, some, items[places[0]], order))
    return sets.write(folder, batches, tables)


def _members(group: FileGroup, first: int, order: Sequence[str]) -> Iterator[sets.Member]:
    settings, texture = group.stimuli.settings, str(group.stimuli.texture)
    columns: dict[str, Any] = {name: settings[name] for name in order if name in settings}
    columns |= settings
    options: dict[str, str | bool] = {
        f"--{name}": value is True or str(value)
        for name, value in columns.items()
        if value is not None
    }
    shared = [name if value is True else f"{name}={value}" for name, value in options.items()]
    options = {"--dither": False} | options | {"--shape": columns["shape"].replace("x", ",")}
    files = group.stimuli.files(first, group.sides)
    for item, name, where, data in zip(count(first), group.files, group.sides, files):
        own = {"--item": str(item)} | ({"--where": where} if where else {})
        yield sets.Member(
            {"file": name, "item": item, "texture": texture, "where": where} | columns,
            [texture, *(f"{option}={value}" for option, value in own.items()), *shared],
            _recipe.Recipe(("stimuli", "item"), {"TEXTURE": texture, **own, **options}),
            data,
        )
