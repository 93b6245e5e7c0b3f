"""Putting any design on a loom of few shafts."""

import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._render import cloth, notebook
from .._render.palettes import Palette, yarn_colours
from .._shared import arrays, scalars
from .._shared.arrays import Grid, Shape
from .._shared.errors import Argument, ArgumentWarning, BadValueError, pluralise
from .._shared.log import log
from .._shared.objects import Immutable
from .._shared.spellings import either_spelling
from . import _block_weaves, _profiles, _treadles
from ._block_weaves import TIE_SHAFTS, BlockWeave
from ._details import Details
from ._draft import Draft

#: The structures that `fit` can use, each with the note that goes in its WIF file.
STRUCTURES = {
    "summer-winter": "Summer and winter. Weave the tabby in a yarn like the warp's.",
    "taquete": "Taquete. Sett the warp widely, and beat until the wefts cover it.",
    "turned-twill": "Turned twill, with one shuttle.",
}
MAX_SIDE, MAX_SHAFTS, MAX_YARNS = 1024, 64, 16
#: The side of a cell in centimetres, which sets the spacing in a WIF file: 10 ends to one.
_CELL_CM = 0.4
#: With more of its cells changed than this, a design may be hard to know again.
_WARN_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Fit(Immutable):
    """A design on a loom. `save` writes its draft, or its `picture` to a PNG file.

    Attributes
    ----------
    draft : Draft
        How to weave it.
    structure : {"summer-winter", "taquete", "turned-twill"}
        The weave.
    design, profile : ndarray
        The cells that were asked for, and those that are woven.
    palette : ndarray
        Red, green and blue for each of their states.
    """

    draft: Draft
    structure: str
    design: Grid
    profile: Grid
    palette: Grid
    _cloth: cloth.Cloth | None = field(default=None, init=False, repr=False)

    def __repr__(self) -> str:
        changes = f"{self.changed:,} of {self.design.size:,} cells changed"
        return f"<Fit in {self.structure}, with {changes}: {repr(self.draft)[1:]}"

    def _repr_png_(self) -> bytes:
        return notebook.picture_png(self.picture())

    @property
    def changed(self) -> int:
        """How many cells of the design are not woven as they were drawn."""
        return int(np.count_nonzero(self.design != self.profile))

    def picture(self, *, scale: int = 1) -> Grid:
        """The design, and beside it the cloth as it would look woven.

        Parameters
        ----------
        scale : int
            A factor on the usual size, up to 8.

        Returns
        -------
        ndarray of uint8, shape (height, width, 3)
            An RGB picture for `save_picture`.
        """
        cells, lifting = self.draft.drawdown(), f"{self.draft.treadles} treadles"
        loom = f"{self.draft.shafts} shafts, {lifting if self.draft.treadles else 'liftplan'}"
        labels = "Design", f"Woven in {self.structure}: {loom}, {self.changed:,} cells changed"
        threads = self._cloth or cloth.Cloth(np.ones(cells.shape[1]), np.ones(len(cells)))
        scale = scalars.integer("scale", scale, 1, 8)
        woven = cloth.draw_cloth(cells, self.draft.warp, self.draft.weft, threads, scale)
        return cloth.side_by_side(self.palette[self.design], woven, labels, scale)


class _Candidate(NamedTuple):
    """A weave, and how many blocks a loom has room for in it."""

    structure: str
    blocks: int
    weave: Callable[..., BlockWeave]
    #: Whether the warp has both yarns, which doubles the blocks.
    is_striped: bool = False


class _Plan(NamedTuple):
    candidate: _Candidate
    #: The design once its columns are merged, and once its rows are too.
    blocks: Grid
    profile: Grid
    woven: BlockWeave
    treadling: Grid
    tieup: Grid | None


@either_spelling
def fit(
    grid: ArrayLike,
    shafts: int,
    *,
    treadles: int | None = None,
    at_once: int = 2,
    liftplan: bool = False,
    structure: str | None = None,
    repeat: Shape = 1,
    palette: Palette | None = None,
    title: str = "",
) -> Fit:
    """The draft that a loom can weave, and that looks most like a design.

    Each cell becomes a unit of a block weave, so the cloth holds together and its floats are short.
    Columns that are alike share a block. If there are more kinds of column than blocks, or of row
    than the treadles allow, the most alike are merged.

    Parameters
    ----------
    grid : array_like
        The design, of up to 1,024 cells a side in up to 16 states; or what `load_drawing` gives.
    shafts : int
        The loom's shafts, from 3 to 64.
    treadles : int, optional
        The loom's treadles. The default is two more than the shafts.
    at_once : int
        The most treadles that are pressed together. A countermarch loom takes only 1.
    liftplan : bool
        Make a liftplan, for a table or dobby loom. No row then has to change.
    structure : {"summer-winter", "taquete", "turned-twill"}, optional
        By default, taqueté for over two colours, and else the weave that changes least.
    repeat : int or (down, across)
        How many times to repeat the design.
    palette : str or sequence of colours, optional
        The yarn for each state. The default is a drawing's own colours, or else ``"indigo"``.
    title : str
        The draft's name.

    Returns
    -------
    Fit
        The draft, and the cells that it weaves. There is a warning if over a fifth have changed,
        or over a tenth for want of treadles.

    Examples
    --------
    >>> made = pl.weaving.fit(pl.automata.MOTIFS["star"], 8)
    >>> made.structure, made.draft.shafts <= 8, made.draft.report(max_float=3).floats
    ('summer-winter', True, ())
    """
    cells = arrays.grid("grid", grid, MAX_YARNS, hint=["; see ", Argument("colours")])
    times = scalars.shape(repeat, "repeat")
    if (side := max(len(cells) * times[0], cells.shape[1] * times[1])) > MAX_SIDE:
        problem = f"makes {side:,} cells along a side, and the limit is {MAX_SIDE:,}; see "
        raise BadValueError("grid" if times == (1, 1) else "repeat", problem, Argument("cells"))
    design = arrays.read_only_copy(np.tile(cells, times))
    shafts = scalars.integer("shafts", shafts, TIE_SHAFTS + 1, MAX_SHAFTS)
    at_once = scalars.integer("at_once", at_once, 1, MAX_SHAFTS)
    if not scalars.flag("liftplan", liftplan):
        treadles = scalars.integer(
            "treadles", default_treadles(shafts) if treadles is None else treadles, 1, 128
        )
    elif treadles is not None:
        raise BadValueError("treadles", "must be left out with ", Argument("liftplan"))
    yarns = yarn_colours(grid, int(design.max()), palette)

    # With very few blocks, the least change would be to lose what a shape is known by.
    weights = _profiles.cell_weights(design) if shafts - TIE_SHAFTS < 4 else np.ones(design.shape)
    plans = [
        plan
        for candidate in _candidates(design, shafts, structure)
        if (plan := _plan(design, weights, candidate, treadles, at_once)) is not None
    ]
    if not plans:
        problem = (
            f"is {treadles}, which is too few for {structure or 'any of the weaves'}; give more, "
        )
        raise BadValueError(
            "treadles", problem, "raise ", Argument("at_once"), ", or use ", Argument("liftplan")
        )
    best = min(plans, key=partial(_cost, design, weights))

    draft = _build_draft(best, yarns, scalars.instance("title", title, str))
    result = Fit(
        draft,
        best.candidate.structure,
        design,
        arrays.read_only_copy(best.profile),
        arrays.read_only_copy(yarns),
    )
    # The floats on either side of a tie-down end bulge, and hide much of it.
    widths = np.resize([0.15, 0.35], len(draft.warp)) if best.woven.shared else best.woven.widths
    threads = cloth.Cloth(widths, best.woven.heights, best.woven.layers)
    vars(result).update(_cloth=threads)
    _report_changes(design, int(np.count_nonzero(design != best.blocks)), result.changed)
    return result


def default_treadles(shafts: int) -> int:
    """The treadles that a floor loom usually has."""
    return shafts + 2


def _report_changes(design: Grid, by_shafts: int, changed: int) -> None:
    """Say what would change fewer cells. `by_shafts` is how many the shafts alone change."""
    feet = Argument("treadles"), ", a higher ", Argument("at_once"), " or ", Argument("liftplan")
    left = f"only {pluralise(by_shafts, 'cell')}" if by_shafts else "no cell"
    # Rows that are merged lose a shape sooner than columns that were chosen to keep it.
    if max(changed, 2 * (changed - by_shafts)) > _WARN_SHARE * design.size:
        problem = f"{changed / design.size:.0%} of the cells had to change, so the design may be "
        shafts = "it needs more ", Argument("shafts"), " or fewer ", Argument("cells")
        treadles = "with more ", *feet, f", {left} would"
        remedy = shafts if 2 * by_shafts > changed else treadles
        warnings.warn(ArgumentWarning(problem, "hard to know; ", *remedy), stacklevel=4)
    elif by_shafts < changed:
        log.info("With more %s, a higher %s or %s, %s would change.", *feet[::2], left)


def _candidates(design: Grid, shafts: int, wanted: str | None) -> Iterator[_Candidate]:
    """The weaves to try. Of two that are as good, the first is the easier to weave."""
    has_two = design.max() < 2
    if wanted is not None:
        scalars.choice("structure", wanted, STRUCTURES)
    if wanted == "taquete" or (wanted is None and not has_two):
        yield _Candidate("taquete", shafts - TIE_SHAFTS, _block_weaves.taquete)
        return
    argument = Argument("structure", wanted)
    if not has_two:
        problem = f" weaves two colours, and the design has {design.max() + 1}; use "
        raise BadValueError._of(argument, problem, Argument("structure", "taquete"))
    if wanted == "turned-twill" and shafts < 6:
        raise BadValueError("shafts", f"is {shafts}, and two blocks of ", argument, " need 6")
    for side in (4, 3) if wanted != "summer-winter" else ():
        if shafts >= 2 * side:
            yield _Candidate(
                "turned-twill", shafts // side, partial(_block_weaves.turned_twill, side=side)
            )
    for is_striped in (False, True) if wanted != "turned-twill" else ():
        yield _Candidate(
            "summer-winter", shafts - TIE_SHAFTS, _block_weaves.summer_and_winter, is_striped
        )


def _plan(
    design: Grid, weights: arrays.Floats, candidate: _Candidate, treadles: int | None, at_once: int
) -> _Plan | None:
    """Fit the design to one weave, with as many kinds of row as the treadles can make."""
    if candidate.is_striped:
        blocks, warp = _profiles.stripe_warp(design, weights, candidate.blocks)
    else:
        blocks = _profiles.merge_rows(design.T, weights.T, candidate.blocks).T
        if np.array_equal(design, design.T) and not np.array_equal(blocks, design):
            # An ornament is known by its symmetry, which is worth some more changes.
            square = _profiles.merge_symmetrically(design, weights, blocks)
            if _loss(design, weights, square) <= 1.45 * _loss(design, weights, blocks):
                blocks = square
    kinds = len(_treadles.number_rows(blocks)[1])
    for rows in (kinds, *range(min(kinds - 1, 2 * (treadles or 0)), 1, -1)):
        profile = _profiles.merge_rows(blocks, weights, rows)
        if candidate.is_striped:
            profile = _profiles.limit_to_one_weft(profile, weights, warp)
        woven = candidate.weave(profile, warp) if candidate.is_striped else candidate.weave(profile)
        if treadles is None:
            return _Plan(candidate, blocks, profile, woven, woven.lifts, None)
        if tied := _treadles.find_tieup(woven.lifts, woven.tabby, woven.shared, treadles, at_once):
            return _Plan(candidate, blocks, profile, woven, *tied)
    return None


def _loss(design: Grid, weights: arrays.Floats, profile: Grid) -> float:
    return float(weights[design != profile].sum() / weights.sum())


def _cost(design: Grid, weights: arrays.Floats, plan: _Plan) -> float:
    """A plan's loss, with a penalty on a striped warp, which is unusual and suits one design."""
    loss = _loss(design, weights, plan.profile)
    return 1.15 * loss + 0.02 if plan.candidate.is_striped else loss


def _build_draft(plan: _Plan, yarns: Grid, title: str) -> Draft:
    woven, sections = plan.woven, {"NOTES": [f"1={STRUCTURES[plan.candidate.structure]}"]}
    if plan.candidate.is_striped:
        sections["NOTES"].append(
            "2=Both yarns are in the warp too, as thick ends between thin ones."
        )
    for side, shares in (("WARP", woven.widths), ("WEFT", woven.heights)):
        sizes = [f"{_CELL_CM * share:.4g}" for share in shares.tolist()]
        sections[side] = ["Units=Centimeters", f"Spacing={sizes[0]}", f"Thickness={sizes[0]}"]
        if others := [f"{n}={size}" for n, size in enumerate(sizes, 1) if size != sizes[0]]:
            sections |= {f"{side} SPACING": others, f"{side} THICKNESS": others}
    threading = _treadles.one_hot(woven.shafts, woven.lifts.shape[1])
    warp, weft = yarns[woven.warp], yarns[woven.weft]
    draft = Draft(threading, plan.treadling, tieup=plan.tieup, warp=warp, weft=weft, title=title)
    return draft._replace(Details().with_sections(sections))
