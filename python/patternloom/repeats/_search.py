"""Finding good repeats among random rows, and showing them."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _kernels
from .._render import sheets
from .._render.palettes import Palette
from .._shared import scalars, seeds
from .._shared.arrays import Shape
from .._shared.errors import BadValueError
from .._shared.records import KINDS, Filter, RandomRows
from .._shared.seeds import Rng
from .._shared.spellings import either_spelling
from ._lattice import regularity_squared
from ._repeat import Repeat, check_connectivity

MAX_WIDTH = 4096
MAX_TRIES = 10**12
MAX_RESULTS = 10_000
#: The kernel tells rows apart up to rotation, so one pattern can come in this many forms.
_MAX_EQUIVALENTS = 16


@either_spelling
def search(
    width: int,
    *,
    density: float = 0.3,
    tries: int = 100_000,
    count: int = 12,
    invert: bool = False,
    kind: str | None = None,
    connectivity: int = 4,
    max_float: int | None = None,
    max_shafts: int | None = None,
    rerank: Callable[[Repeat], float] | None = None,
    shortlist: int = 200,
    rng: Rng = None,
) -> list[Repeat]:
    """Score random rows under every shift, and return the best patterns.

    Parameters
    ----------
    width : int
        The length of a row, from 2 to 4096.
    density : float
        The share of figure cells. Every row has exactly ``round(density * width)``.
    tries : int
        How many rows to draw.
    count : int
        How many patterns to return, from 1 to 10,000.
    invert : bool
        As in `Repeat`.
    kind : {"spots", "stripes", "lattice"}, optional
        Keep only patterns of this `Repeat.kind`.
    connectivity : {4, 8}
        How cells connect when `kind` is judged.
    max_float, max_shafts : int, optional
        Keep only patterns that, woven as they are, have no longer float or need no more shafts.
    rerank : callable, optional
        A function that scores a `Repeat`, higher being better. It then decides the order.
    shortlist : int
        The number of the best by the paper's score among which `rerank` chooses. It is raised to
        `count` if it is less.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    list of Repeat
        The `count` best, best first, or fewer if too few pass the filters. No two are the same but
        for a translation, a mirror or a turn.

    Examples
    --------
    >>> best = pl.repeats.search(50, tries=1000, count=3, kind="spots", rng=1)
    >>> [repeat.kind() for repeat in best]
    ['spots', 'spots', 'spots']
    """
    width = scalars.integer("width", width, 2, MAX_WIDTH)
    figure = round(scalars.real("density", density, 0, 1) * width)
    if not 0 < figure < width:
        raise BadValueError("density", f"is {density}, which makes a row of {width} cells plain")
    count = scalars.integer("count", count, 1, MAX_RESULTS)
    wanted = max(count, scalars.integer("shortlist", shortlist, 1, MAX_RESULTS))
    if rerank is None:
        wanted = count
    else:
        scalars.function("rerank", rerank)
    tries, invert = scalars.integer("tries", tries, 1, MAX_TRIES), scalars.flag("invert", invert)
    keep = Filter(
        None if kind is None else KINDS.index(scalars.choice("kind", kind, KINDS[1:])),
        check_connectivity(connectivity),
        None if max_float is None else scalars.integer("max_float", max_float, 1, 2**31),
        None if max_shafts is None else scalars.integer("max_shafts", max_shafts, 1, 2**31),
    )
    weights = [regularity_squared(width, shift) for shift in range(width // 2 + 1)]
    rows = RandomRows(width, figure, invert, tries, seeds.key(rng))

    distinct: dict[Repeat, Repeat] = {}
    for row, shift in _kernels.search(rows, weights, keep, _MAX_EQUIVALENTS * wanted):
        repeat = Repeat(np.frombuffer(row, np.uint8), shift, invert=invert)
        distinct.setdefault(repeat.canonical(congruent=True), repeat)
        if len(distinct) == wanted:
            break
    best = list(distinct.values())
    if rerank is not None:
        best.sort(key=lambda repeat: -scalars.real("the result of `rerank`", rerank(repeat)))
    return best[:count]


def contact_sheet(
    repeats: Iterable[Repeat],
    *,
    shape: Shape = 54,
    columns: int | None = None,
    scale: int | None = None,
    palette: Palette | None = "indigo",
) -> NDArray[np.uint8]:
    """A window of each repeat, labelled with its number, notation, score and kind.

    Parameters
    ----------
    repeats : iterable of Repeat
        From 1 to 10,000 repeats, which are numbered from 0.
    shape : int or (rows, cols)
        The size of each window, in cells.
    columns, scale, palette
        As in `patternloom.contact_sheet`.

    Returns
    -------
    ndarray of uint8, shape (height, width, 3)
        An RGB picture for `save_picture`.

    Examples
    --------
    >>> repeat = pl.repeats.Repeat("0011110000011110011000011111000011", 21)
    >>> pl.save_picture("shifts.png", pl.repeats.contact_sheet(repeat.all_shifts()))
    """
    return sheets.compose(*sheet_items(repeats, shape), columns, None, scale, palette).picture


def sheet_items(repeats: Iterable[Repeat], shape: Shape) -> tuple[Iterable[ArrayLike], list[str]]:
    """The grids and the labels of a contact sheet of repeats."""
    given = scalars.items("repeats", repeats, 1, MAX_RESULTS)
    shown = [scalars.instance("each of `repeats`", repeat, Repeat) for repeat in given]
    labels = [
        f"{n}:  {r.width}|{r.shift};{'10' if r.invert else '01'}   V {r.score:.2f}   {r.kind()}"
        for n, r in enumerate(shown)
    ]
    grids = (repeat.render(shape) for repeat in shown)
    return grids, labels


def feasible_widths(*, width: int, **arguments: Any) -> list[int]:
    """The other widths from 8 to 64 at which a short `search` with these arguments finds any.

    A repeat has few distinct columns only if its width has a small factor.
    """
    arguments |= {"count": 1, "tries": min(arguments["tries"], 2000)}
    others = (n for n in range(8, 65) if n != width and 0 < round(arguments["density"] * n) < n)
    return [other for other in others if search(other, **arguments)]
