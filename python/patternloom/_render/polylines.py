"""Many polylines in one array, and an order to draw them in."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .. import _kernels
from .._shared import arrays
from .._shared.arrays import Floats
from .._shared.sorting import Indices

#: Up to so many lines are reordered further, in a time that grows with their square.
_FEW = 400


class Lines(NamedTuple):
    """The points of every line, end to end, and the place after each line's last."""

    points: Floats
    ends: Indices

    @classmethod
    def of(cls, lines: Iterable[Floats]) -> "Lines":
        """Gather some lines."""
        given = list(lines)
        ends = np.cumsum([len(line) for line in given], dtype=np.int64)
        return cls(np.concatenate([np.empty((0, 2)), *given]), ends)

    @property
    def starts(self) -> Indices:
        """The place of each line's first point."""
        return np.append(0, self.ends)[:-1]

    def each(self) -> Iterator[Floats]:
        """The lines, one by one."""
        return (self.points[a:b] for a, b in pairwise([0, *self.ends.tolist()]))

    def segments(self) -> Floats:
        """Each step of each line, as a row of x0, y0, x1, y1."""
        return np.delete(np.hstack([self.points[:-1], self.points[1:]]), self.ends[:-1] - 1, axis=0)

    def lengths(self) -> tuple[float, float]:
        """How far a pen draws, and how far it moves from each line to the next."""
        steps = np.hypot(*np.diff(self.points, axis=0).T)
        travel = float(steps[self.ends[:-1] - 1].sum())
        return float(steps.sum()) - travel, travel


def _order(segments: Floats) -> tuple[Indices, Indices]:
    """The number of each segment in turn, and 1 for those that are drawn backward."""
    ways = arrays.allocate("the lines", (len(segments),), np.int64)
    _kernels.route(np.ascontiguousarray(segments, np.float64), ways)
    return ways >> 1, ways & 1


def routed(segments: Floats) -> Lines:
    """Lines that draw each segment once, with little travel between them."""
    if not len(segments):
        return Lines.of([])
    numbers, backward = _order(segments)
    pairs = segments.reshape(-1, 2, 2).astype(np.float64, copy=False)
    tails, heads = pairs[numbers, backward], pairs[numbers, 1 - backward]
    is_first = np.append(True, (tails[1:] != heads[:-1]).any(axis=1))
    # A point in the middle of a straight run along an axis adds nothing.
    signs = np.sign(heads - tails)
    is_idle = ~is_first[1:] & (signs[1:] == signs[:-1]).all(axis=1) & ~signs[1:].all(axis=1)
    is_kept = np.column_stack([is_first, np.append(~is_idle, True)])
    points = np.stack([tails, heads], axis=1)[is_kept]
    ends = np.cumsum(is_kept.sum(axis=1))[np.append(is_first[1:], True)]
    return _untangled(Lines(points, ends), turns=True)


def in_turn(loops: Lines, ranks: Indices) -> Lines:
    """Closed lines by their ranks, lowest first, and within each rank with little travel."""
    each, firsts, done = list(loops.each()), loops.points[loops.starts], list[Floats]()
    for rank in np.unique(ranks):
        some = np.flatnonzero(ranks == rank)
        turn = Lines.of(each[k] for k in some[_order(np.tile(firsts[some], 2))[0]].tolist())
        done += _untangled(turn, turns=False).each()
    return Lines.of(done)


def _untangled(lines: Lines, *, turns: bool) -> Lines:
    """Turn runs of lines about, or move one line, for as long as that shortens the travel.

    Closed lines need no `turns` of their own, and keep their direction without them.
    """
    if not 2 < len(lines.ends) <= _FEW:
        return lines
    places = lines.points[np.column_stack([lines.starts, lines.ends - 1]).ravel()]
    gaps = places[:, None] - places
    # Way 2k enters line k at its start. One more way stands before and after all, at no distance.
    far = np.pad(np.sqrt(gaps[..., 0] ** 2 + gaps[..., 1] ** 2), (0, 2))
    ways = np.array([len(places), *range(0, len(places), 2), len(places)])
    least = 1e-9 * far.max()
    for _ in range(len(ways)):
        leaving, entering = ways[:-1] ^ 1, ways[1:]
        hops = far[leaving, entering]
        turned = far[leaving[:, None], leaving] + far[entering[:, None], entering]
        gains = np.triu(hops[:, None] + hops - turned, 1)
        saved = hops[:-1] + hops[1:] - far[leaving[:-1], entering[1:]]
        costs = [far[w[:, None], leaving] + far[w[:, None] ^ 1, entering] for w in _both(ways)]
        moves = saved[:, None] + hops - np.array(costs)
        own = np.arange(len(saved))
        moves[:, own, own] = moves[:, own, own + 1] = 0
        if max(gains.max(), moves.max()) <= least:
            break
        if gains.max() >= moves.max():
            a, b = np.unravel_index(gains.argmax(), gains.shape)
            ways[a + 1 : b + 1] = ways[b:a:-1] ^ 1
        else:
            flip, line, hop = map(int, np.unravel_index(moves.argmax(), moves.shape))
            way = ways[line + 1] ^ flip
            ways = np.insert(np.delete(ways, line + 1), hop + (hop <= line), way)
    parts = list(lines.each())
    return Lines.of(
        parts[way // 2][:: -1 if turns and way % 2 else 1] for way in ways[1:-1].tolist()
    )


def _both(ways: Indices) -> tuple[Indices, Indices]:
    """The ways into the lines themselves, as they are and turned about."""
    return ways[1:-1], ways[1:-1] ^ 1
