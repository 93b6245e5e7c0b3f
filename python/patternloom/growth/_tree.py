"""A grown pattern, and what can be measured on it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _arrays, _scalars
from .._arrays import Floats
from .._drawing import branches, png
from .._objects import Immutable


@dataclass(frozen=True, eq=False, repr=False)
class Tree(Immutable):
    """A branching pattern, as `grow` returns it. A node always comes after its parent.

    Attributes
    ----------
    points : ndarray of shape (n, 2)
        The place (x, y) of each node, with y upward.
    parents : ndarray
        The node from which each grew, or -1 for a root.
    births : ndarray
        The iteration in which each grew; 0 for a root.
    orders : ndarray
        The branch order of each: 0 on a main axis, 1 on its side branches, and so on.
    finished : ndarray of bool
        Whether each node's segment can no longer grow or branch: "old", in the paper.
    """

    points: Floats
    parents: NDArray[np.int64]
    births: NDArray[np.int32]
    orders: NDArray[np.int32]
    finished: NDArray[np.bool_]

    @classmethod
    def _from_arrays(cls, *arrays: NDArray[Any]) -> "Tree":
        points, parents, births, orders, alive = arrays
        segments = _segments(parents)
        finished = np.bincount(segments, alive)[segments] == 0
        return cls(*map(_arrays.frozen, (points, parents, births, orders, finished)))

    def __len__(self) -> int:
        return len(self.parents)

    def __repr__(self) -> str:
        return f"<Tree of {len(self):,} nodes and length {self.length:,.1f}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        return all(map(np.array_equal, vars(self).values(), vars(other).values()))

    def _repr_png_(self) -> bytes:
        return bytes(png.of_image(branches.picture(self._branches(), 600, None)))

    def _branches(self) -> branches.Branches:
        """What a drawing needs. Widths follow the length that a node bears, to taper smoothly."""
        borne = self._accumulate(self._steps() + 1e-9)
        return branches.Branches(self.points, self.parents, borne**0.42)

    def _steps(self) -> Floats:
        """The length of the step that made each node."""
        offsets = self.points - self.points[self.parents]
        return np.where(self.parents < 0, 0, np.hypot(*offsets.T))

    def _accumulate(self, own: Floats) -> Floats:
        """For each node, the sum of `own` over it and all that grew from it."""
        totals = np.append(own, 0)  # Roots add into the extra entry.
        starts = np.flatnonzero(np.diff(self.births, prepend=-1, append=-1)).tolist()
        for start, stop in zip(starts[-2::-1], starts[:0:-1], strict=True):
            np.add.at(totals, self.parents[start:stop], totals[start:stop])
        return totals[:-1]

    @property
    def length(self) -> float:
        """The total length of all branches."""
        return float(self._steps().sum())

    def widths(self, *, exponent: float = 2.0) -> Floats:
        """The width of each node by the pipe model.

        Parameters
        ----------
        exponent : float
            From 0.5 to 100. A node's ``width**exponent`` is the sum of its children's.

        Returns
        -------
        ndarray of float64, shape (n,)
            The width of each node. A tip has width 1.
        """
        exponent = _scalars.real("exponent", exponent, 0.5, 100)
        is_tip = np.bincount(self.parents + 1, minlength=len(self) + 1)[1:] == 0
        widths: Floats = self._accumulate(is_tip.astype(np.float64)) ** (1 / exponent)
        return widths

    def strahler(self) -> NDArray[np.int32]:
        """The Strahler order of each node.

        Returns
        -------
        ndarray of int32, shape (n,)
            1 at a tip. Elsewhere it is the highest order among the node's children, and one more
            where two of that order meet.
        """
        parents = self.parents.tolist()
        orders, highest = [1] * (len(self) + 1), [0] * (len(self) + 1)
        for node in reversed(range(len(self))):
            parent, order = parents[node], orders[node]
            if order > highest[parent]:
                highest[parent] = orders[parent] = order
            elif order == highest[parent]:
                orders[parent] = order + 1
        return np.array(orders[:-1], np.int32)

    def polylines(self) -> list[Floats]:
        """The pattern as one line for each axis and branch.

        Returns
        -------
        list of ndarray of float64
            Each has rows of (x, y), from its root or fork to its tip. A root that never grew has no
            line.
        """
        return [self.points[nodes] for nodes in self._axes()]

    def _axes(self) -> list[NDArray[np.int64]]:
        """The nodes of each polyline."""
        heads = _heads(
            self.parents, (self.parents < 0) | (self.orders != self.orders[self.parents])
        )
        nodes = np.argsort(heads, kind="stable")
        lines = np.split(nodes, np.flatnonzero(np.diff(heads[nodes])) + 1)
        lines = [
            line if (fork := self.parents[line[0]]) < 0 else np.r_[fork, line] for line in lines
        ]
        return [line for line in lines if len(line) > 1]

    def at(self, iteration: int) -> "Tree":
        """The tree as it stood after an iteration.

        Parameters
        ----------
        iteration : int
            As in `births`. With 0 only the roots are left, and from the last on the tree is whole.

        Returns
        -------
        Tree
            The nodes that had grown by then. Its `finished` marks the segments to which nothing was
            added later, and which had finished by the end.
        """
        last = _scalars.integer("iteration", iteration, 0)
        if last >= int(self.births[-1]):
            return self
        size = int(np.searchsorted(self.births, last, "right"))
        alive = ~self.finished[:size]
        later = self.parents[size:]
        alive[later[later < size]] = True
        arrays = (self.points, self.parents, self.births, self.orders, alive)
        return Tree._from_arrays(*(array[:size] for array in arrays))


def _heads(parents: NDArray[np.int64], is_head: NDArray[np.bool_]) -> NDArray[np.int64]:
    """For each node, the nearest head among itself and its ancestors, by pointer doubling."""
    heads = np.where(is_head, np.arange(len(parents)), parents)
    while not np.array_equal(further := heads[heads], heads):
        heads = further
    return heads


def _segments(parents: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each node, the first node of its segment."""
    children = np.bincount(parents + 1, minlength=len(parents) + 1)
    return _heads(parents, (parents < 0) | (children[parents + 1] > 1))
