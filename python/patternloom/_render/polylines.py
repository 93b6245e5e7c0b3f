"""Many polylines in one array, and an order to draw them in."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .. import _kernels
from .._shared import arrays
from .._shared.arrays import Floats
from .._shared.sorting import Indices

#: The most lines that 2-opt reorders, since each of its steps takes quadratic time.
_MAX_OPTIMISED = 400


class Lines(NamedTuple):
    """Polylines in one array: all their points, and the index after each line's last."""

    points: Floats
    ends: Indices

    @classmethod
    def pack(cls, lines: Iterable[Floats]) -> "Lines":
        """Pack some polylines into one array."""
        given = list(lines)
        ends = np.cumsum([len(line) for line in given], dtype=np.int64)
        return cls(np.concatenate([np.empty((0, 2)), *given]), ends)

    @property
    def starts(self) -> Indices:
        """The index of each line's first point."""
        return np.append(0, self.ends)[:-1]

    def unpack(self) -> Iterator[Floats]:
        """Each polyline, as a view of its points."""
        return (self.points[a:b] for a, b in pairwise([0, *self.ends.tolist()]))

    def segments(self) -> Floats:
        """Every segment of every line, as a row of x0, y0, x1, y1."""
        return np.delete(np.hstack([self.points[:-1], self.points[1:]]), self.ends[:-1] - 1, axis=0)

    def lengths(self) -> tuple[float, float]:
        """How far a pen draws, and how far it moves from each line to the next."""
        steps = np.hypot(*np.diff(self.points, axis=0).T)
        travel = float(steps[self.ends[:-1] - 1].sum())
        return float(steps.sum()) - travel, travel


def _route_order(segments: Floats) -> tuple[Indices, Indices]:
    """The index of each segment in drawing order, and 1 for each that is drawn backward."""
    ways = arrays.allocate("the lines", (len(segments),), np.int64)
    _kernels.route(np.ascontiguousarray(segments, np.float64), ways)
    return ways >> 1, ways & 1


def route_segments(segments: Floats) -> Lines:
    """Join segments into polylines that draw each once, with little pen travel between them."""
    if not len(segments):
        return Lines.pack([])
    numbers, backward = _route_order(segments)
    pairs = segments.reshape(-1, 2, 2).astype(np.float64, copy=False)
    tails, heads = pairs[numbers, backward], pairs[numbers, 1 - backward]
    is_first = np.append(True, (tails[1:] != heads[:-1]).any(axis=1))
    # A point in the middle of a straight run along an axis adds nothing.
    signs = np.sign(heads - tails)
    is_collinear = ~is_first[1:] & (signs[1:] == signs[:-1]).all(axis=1) & ~signs[1:].all(axis=1)
    is_kept = np.column_stack([is_first, np.append(~is_collinear, True)])
    points = np.stack([tails, heads], axis=1)[is_kept]
    ends = np.cumsum(is_kept.sum(axis=1))[np.append(is_first[1:], True)]
    return _two_opt(Lines(points, ends), reversible=True)


def route_loops(loops: Lines, ranks: Indices) -> Lines:
    """Order closed lines by rank, lowest first, and within each rank for little pen travel."""
    each, firsts, done = list(loops.unpack()), loops.points[loops.starts], list[Floats]()
    for rank in np.unique(ranks):
        some = np.flatnonzero(ranks == rank)
        turn = Lines.pack(each[k] for k in some[_route_order(np.tile(firsts[some], 2))[0]].tolist())
        done += _two_opt(turn, reversible=False).unpack()
    return Lines.pack(done)


def _two_opt(lines: Lines, *, reversible: bool) -> Lines:
    """Shorten the pen's travel by 2-opt and by moving single lines (Or-opt), while either helps.

    Unless they are `reversible`, lines keep their direction, which costs closed ones nothing.
    """
    if not 2 < len(lines.ends) <= _MAX_OPTIMISED:
        return lines
    places = lines.points[np.column_stack([lines.starts, lines.ends - 1]).ravel()]
    gaps = places[:, None] - places
    # Way 2k enters line k at its start. One more way stands before and after all, at no distance.
    distance = np.pad(np.sqrt(gaps[..., 0] ** 2 + gaps[..., 1] ** 2), (0, 2))
    ways = np.array([len(places), *range(0, len(places), 2), len(places)])
    least = 1e-9 * distance.max()
    for _ in range(len(ways)):
        leaving, entering = ways[:-1] ^ 1, ways[1:]
        hops = distance[leaving, entering]
        turned = distance[leaving[:, None], leaving] + distance[entering[:, None], entering]
        gains = np.triu(hops[:, None] + hops - turned, 1)
        saved = hops[:-1] + hops[1:] - distance[leaving[:-1], entering[1:]]
        both = ways[1:-1, None], ways[1:-1, None] ^ 1  # Each line as it is, and reversed.
        costs = [distance[w, leaving] + distance[w ^ 1, entering] for w in both]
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
    parts = list(lines.unpack())
    return Lines.pack(
        parts[way // 2][:: -1 if reversible and way % 2 else 1] for way in ways[1:-1].tolist()
    )
