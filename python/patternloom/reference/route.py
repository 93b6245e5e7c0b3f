"""An order for a pen to draw some segments in."""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from .._shared.arrays import Floats
from .._shared.records import Position


def route(segments: Floats, out: NDArray[np.int64]) -> None:
    """Order segments for a pen: give twice the index of each, plus 1 if it is drawn backward.

    The loose ends are joined by hops until two are left, and the whole is then drawn in one walk.
    """
    # Way 2k runs along segment or hop k from its tail, and way 2k + 1 runs back.
    tails: list[Position] = [(x, y) for x, y in segments.reshape(-1, 2).tolist()]
    components = {point: {point} for point in tails}
    for start, end in zip(tails[::2], tails[1::2], strict=True):
        _merge(components, start, end)
    ends = [point for point in components if tails.count(point) % 2]
    for point, component in components.items():
        ends += [point, point] * component.isdisjoint(ends)

    def squared_distance(pair: tuple[int, int]) -> float:
        (a, b), (c, d) = (ends[end] for end in pair)
        return (a - c) * (a - c) + (b - d) * (b - d)

    free = set(range(len(ends)))
    for one, other in sorted(combinations(range(len(ends)), 2), key=squared_distance):
        component = components[ends[one]]
        # A hop must not close a figure that has no other end.
        if {one, other} <= free and {e for e in free if ends[e] in component} != {one, other}:
            free -= {one, other}
            tails += [ends[one], ends[other]]
            _merge(components, ends[one], ends[other])
    if ends:
        out[:] = [way for way in _euler_trail(tails, ends[min(free)]) if way < 2 * len(segments)]


def _merge(components: dict[Position, set[Position]], one: Position, other: Position) -> None:
    both = components[one] | components[other]
    components.update(dict.fromkeys(both, both))


def _euler_trail(tails: list[Position], at: Position) -> list[int]:
    """An Euler trail by Hierholzer's method: go on while there is a way, then back up."""
    unused, trail, done = list(range(len(tails))), list[int](), list[int]()
    while True:
        if (way := next((way for way in unused if tails[way] == at), None)) is not None:
            unused = [other for other in unused if other // 2 != way // 2]
            trail.append(way)
            at = tails[way ^ 1]
        elif trail:
            done.append(trail.pop())
            at = tails[done[-1]]
        else:
            return done[::-1]
