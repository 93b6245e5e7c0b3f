"""Systems to look at: the paper's, and random ones."""

from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._kernels.uniform import uniform_below
from .._render import sheets
from .._render.palettes import Palette
from .._shared import scalars, seeds
from .._shared.arrays import Shape
from .._shared.errors import BadValueError
from .._shared.objects import Constants
from .._shared.records import Purpose
from .._shared.seeds import Rng
from ._division import Element, Number, check_integral
from ._ring import check_ring
from ._system import NumberSystem

MAX_SYSTEMS, _MAX_REACH = 10_000, 16

#: Fig. 5 of the paper, (a) to (g), under names of our own; and then four of other rings.
PRESETS: Mapping[str, NumberSystem] = Constants(
    {
        name: NumberSystem(base, digits.split(), ring=ring[0] if ring else "gaussian")
        for name, base, digits, *ring in [
            ("twindragon", "-1+i", "0 1"),
            ("twindragon-pair", "1+i", "0 1"),
            ("pebble", "2+i", "-i 0 1 1+i i"),
            ("cross", "2+i", "0 1 -1 i -i"),
            ("square", "3i", "0 1 -1 i -i 1+i 1-i -1+i -1-i"),
            ("snowflake", "3", "0 1 -1 i -i 2+2i 2-2i -2+2i -2-2i"),
            ("spindle", "3i", "-1+i i 1+i -2 0 2 -1-i -i 1-i"),
            ("fudgeflake", "1+w", "0 1 w", "eisenstein"),
            ("gosper", "2+w", "0 1 w -1+w -1 -w 1-w", "eisenstein"),
            ("tame-twindragon", "w", "0 1", "w^2=w-2"),
            ("quater-imaginary", "2i", "0 1 2 3", "w^2=-4"),
        ]
    }
)


def digit_choices(system: NumberSystem) -> list[tuple[Element, complex, int]]:
    """The numbers about the digits, each with its place and the index of the digit of its class."""
    divider = system._divider
    reach = max(
        1.7 * abs(divider.m), *(abs(divider.ring.to_complex(d)) + 1 for d in divider.digits)
    )
    if reach > _MAX_REACH:
        raise BadValueError("the base and digits", "are too large to be chosen on a lattice")
    return [
        (divider.element(z), complex(divider.ring.to_complex(z)), divider.divide_to_index(z)[1])
        for z in divider.ring.points_near(reach)
        if abs(divider.ring.to_complex(z)) <= reach
    ]


def random_systems(
    base: Number, count: int = 12, *, reach: float = 1.0, ring: str = "gaussian", rng: Rng = None
) -> list[NumberSystem]:
    """Different systems of one base, each with the digit 0.

    Parameters
    ----------
    base : number
        As in `NumberSystem`, with a norm of at most 10,000.
    count : int
        How many, from 1 to 10,000.
    reach : float
        From 0.75 to 10. Each other digit is drawn from the members of its class up to
        ``reach * abs(base)`` in size.
    ring : str
        As in `NumberSystem`.
    rng : None, int or numpy.random.Generator
        The seed.

    Returns
    -------
    list of NumberSystem
        `count` systems, or fewer if `reach` allows no more.

    Examples
    --------
    >>> len(pl.radix.random_systems("2+i", 5, rng=1))
    5
    """
    own, count = check_ring(ring), scalars.integer("count", count, 1, MAX_SYSTEMS)
    if (norm := own.norm(check_integral("base", base, own))) > 10_000:
        raise BadValueError("base", "must have a norm of at most 10,000")
    divider = NumberSystem(base, ring=ring)._divider
    reach = scalars.real("reach", reach, 0.75, 10)
    classes: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for z in (
        z for z in own.points_near(reach * norm**0.5 + 1) if own.norm(z) <= reach * reach * norm
    ):
        classes.setdefault(divider.residue(z), []).append(z)
    if len(classes) < divider.classes:
        raise BadValueError("reach", f"is {reach:g}, which leaves some class without a digit")
    del classes[0, 0]

    below, possible = uniform_below(seeds.key(rng), Purpose.DIGITS), 1
    found: dict[tuple[tuple[int, int], ...], None] = {}
    for members in classes.values():
        possible = min(possible * len(members), count)
    while len(found) < possible:
        found[((0, 0), *(members[below(len(members))] for members in classes.values()))] = None
    return [NumberSystem(base, digits, ring=ring) for digits in found]


def contact_sheet(
    systems: Iterable[NumberSystem],
    *,
    shape: Shape = 240,
    columns: int | None = None,
    scale: int | None = None,
    palette: Palette | None = "sea",
) -> NDArray[np.uint8]:
    """The limit set of each system, labelled with its number, base and digits.

    Parameters
    ----------
    systems : iterable of NumberSystem
        From 1 to 10,000 systems, which are numbered from 0.
    shape : int or (rows, cols)
        The size of each limit set, in cells.
    columns, scale, palette
        As in `patternloom.contact_sheet`.

    Returns
    -------
    ndarray of uint8, shape (height, width, 3)
        An RGB picture for `save_picture`.

    Examples
    --------
    >>> pl.save_picture("figure-5.png", pl.radix.contact_sheet(pl.radix.PRESETS.values()))
    """
    return sheets.compose(*sheet_items(systems, shape), columns, None, scale, palette).picture


def sheet_items(
    systems: Iterable[NumberSystem], shape: Shape
) -> tuple[Iterable[ArrayLike], list[str]]:
    """The grids and the labels of a contact sheet of systems."""
    given = scalars.items("systems", systems, 1, MAX_SYSTEMS)
    shown = [scalars.instance("each of `systems`", system, NumberSystem) for system in given]
    labels = [
        f"{n}:  base {s.base}\n{','.join(map(str, s.digits[:10]))}{',...' * (len(s.digits) > 10)}"
        for n, s in enumerate(shown)
    ]
    by_digit = all(len(system.digits) < 256 for system in shown)
    grids = [system.limit_set(shape, by_digit=by_digit) for system in shown]
    if by_digit:  # Each uses the whole palette, however many digits it has.
        top = max(len(system.digits) for system in shown)
        grids = [g.astype(int) * top // len(s.digits) for g, s in zip(grids, shown, strict=True)]
    return grids, labels
