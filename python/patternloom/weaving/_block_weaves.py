"""Block weaves, which put a unit of a few ends and picks in each cell of a profile."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats, Grid
from ._treadles import number_rows

#: The shafts that tie the pattern weft down in every block of summer and winter, or of taqueté.
TIE_SHAFTS = 2


class BlockWeave(NamedTuple):
    """A profile in some weave. Yarns are states of the profile, and sizes are shares of a cell."""

    shafts: NDArray[np.intp]  #: The shaft of each end.
    lifts: Grid
    warp: NDArray[np.intp]
    weft: NDArray[np.intp]
    widths: Floats
    heights: Floats
    #: The lifts of plain weave, if the structure has them, and the shafts that all blocks share.
    tabby: Grid
    shared: int = 0
    #: So many picks in turn slide behind one another, and show as one.
    layers: int = 1


def _blocks(profile: Grid) -> tuple[NDArray[np.intp], Grid]:
    """The block of each column, and the column of each block."""
    block_of, firsts = number_rows(profile.T)
    return block_of, profile[:, firsts]


def _tied_threading(block_of: NDArray[np.intp]) -> NDArray[np.intp]:
    """The shaft of each end: tie 1, the block's shaft, tie 2, and the block's shaft again."""
    own = TIE_SHAFTS + block_of
    return np.column_stack([np.zeros_like(own), own, np.ones_like(own), own]).ravel()


def summer_and_winter(profile: Grid, warp: NDArray[np.bool_] | None = None) -> BlockWeave:
    """Summer and winter: a thick weft, over three and under one or the reverse, on plain weave.

    `warp` marks columns whose ends on the block's shaft are in the figure's yarn. A row's pattern
    weft is then of whichever yarn the warp lacks there. It decides the cells of only the other
    yarn's columns, so one shaft can serve a block of each.
    """
    stripes = np.zeros(profile.shape[1], bool) if warp is None else warp
    weft = np.ones(len(profile), bool) if warp is None else profile[:, ~warp].any(axis=1)
    block_of, ups = np.zeros(len(stripes), np.intp), []
    for yarn in (False, True):
        if (stripes == yarn).any():
            block_of[stripes == yarn], columns = _blocks(profile[:, stripes == yarn])
            ups.append((weft != yarn, columns == yarn))
    lifts = np.zeros((len(profile), 8, TIE_SHAFTS + block_of.max() + 1), np.uint8)
    lifts[:, 0::4, :TIE_SHAFTS] = lifts[:, 2::4, TIE_SHAFTS:] = 1
    lifts[:, 1::4, 0] = lifts[:, 3::4, 1] = 1
    for rows, is_up in ups:
        lifts[rows, 1::2, TIE_SHAFTS : TIE_SHAFTS + is_up.shape[1]] = is_up[rows, None]
    is_pattern, is_own = (
        np.arange(threads) % 2 for threads in (8 * len(profile), 4 * len(stripes))
    )
    return BlockWeave(
        _tied_threading(block_of),
        lifts.reshape(8 * len(profile), -1),
        is_own * stripes.repeat(4),
        is_pattern * weft.repeat(8),
        np.full(len(is_own), 0.25) if warp is None else np.where(is_own, 0.375, 0.125),
        np.where(is_pattern, 0.21875, 0.03125),
        lifts[0, [0, 2]],
        TIE_SHAFTS,
    )


def taquete(profile: Grid) -> BlockWeave:
    """Taqueté: a pick of each colour in turn. One comes to the face, and the others go behind."""
    block_of, columns = _blocks(profile)
    yarns = np.union1d(profile, [0, 1][: 2 * (np.ptp(profile) == 0)]).astype(np.intp)
    lifts = np.zeros((len(profile), 4, len(yarns), TIE_SHAFTS + columns.shape[1]), np.uint8)
    lifts[:, 0::2, :, 0] = lifts[:, 1::2, :, 1] = 1
    lifts[..., TIE_SHAFTS:] = columns[:, None, None] != yarns[:, None]
    picks, ends = lifts[..., 0].size, 4 * len(block_of)
    return BlockWeave(
        _tied_threading(block_of),
        lifts.reshape(picks, -1),
        np.zeros(ends, np.intp),
        np.resize(yarns, picks),
        np.full(ends, 0.25),
        np.full(picks, 0.25 / len(yarns)),
        lifts[0, 0, :0],
        TIE_SHAFTS,
        len(yarns),
    )


def turned_twill(profile: Grid, *, side: int) -> BlockWeave:
    """Turned twill, in which the figure shows the warp, and the ground the weft.

    Their twills run opposite ways, so that every thread changes face where two blocks meet.
    """
    block_of, columns = _blocks(profile)
    ground = np.eye(side, dtype=np.uint8)
    lifts = np.stack([ground, 1 - ground[::-1]])[columns].swapaxes(1, 2)
    picks, ends = side * len(profile), side * len(block_of)
    return BlockWeave(
        (side * block_of[:, None] + np.arange(side)).ravel(),
        lifts.reshape(picks, -1),
        np.ones(ends, np.intp),
        np.zeros(picks, np.intp),
        np.full(ends, 1 / side),
        np.full(picks, 1 / side),
        lifts.reshape(picks, -1)[:0],
    )
