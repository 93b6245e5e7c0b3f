"""A grown pattern, and what can be measured on it."""

from dataclasses import dataclass, fields
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._render import branches, images
from .._shared import arrays, scalars
from .._shared.arrays import Floats
from .._shared.objects import Immutable

#: The width at which a frame is drawn.
_FRAME_WIDTH = 0.6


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
    frame : tuple of ndarray
        The edge of its room as closed lines, if it was grown `framed`.
    """

    points: Floats
    parents: NDArray[np.int64]
    births: NDArray[np.int32]
    orders: NDArray[np.int32]
    finished: NDArray[np.bool_]
    frame: tuple[Floats, ...] = ()
    #: The nodes that are linked, and the place to which each goes.
    _linked: NDArray[np.int64] | None = None
    _targets: Floats | None = None
    #: The lowest and the highest corner of the tree's room.
    _room: Floats | None = None
    #: The width of each node, if the branches do not taper.
    _strokes: Floats | None = None

    @classmethod
    def _from_arrays(cls, *columns: NDArray[Any], **extras: Any) -> "Tree":
        points, parents, births, orders, alive = columns
        segments = _segment_heads(parents)
        finished = np.bincount(segments, alive)[segments] == 0
        own: list[Any] = list(
            map(arrays.read_only_copy, (points, parents, births, orders, finished))
        )
        return cls(*own, **extras)

    def __len__(self) -> int:
        return len(self.parents)

    def __repr__(self) -> str:
        return f"<Tree of {len(self):,} nodes and length {self.length:,.1f}>"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        a, b = (
            [getattr(t, f.name) for f in fields(t)[:5]] + [t.links, *t.frame] for t in (self, other)
        )
        return len(a) == len(b) and all(map(np.array_equal, a, b))

    def _repr_png_(self) -> bytes:
        return images.encode(branches.draw(self._branches(), 600, None), "PNG")

    def _widths(self) -> Floats:
        """The width at which each node is drawn."""
        if self._strokes is not None:
            return self._strokes[: len(self)]
        room = 0 if self._room is None else float(np.ptp(self._room, axis=0).max())
        return branches.taper_widths(self._subtree_sums(self._step_lengths() + 1e-9), room)

    def _branches(self) -> branches.Branches:
        """The nodes to draw: the tree's, then one for each link, and then those of the frame."""
        widths, linked = self._widths(), self._linked_nodes()
        points = np.vstack([self.points, self.links[:, 1], *self.frame])
        parents = np.concatenate(
            [self.parents, linked, np.arange(len(self) + len(linked), len(points)) - 1]
        )
        parents[[line[0] for line in self._frame_nodes()]] = -1
        rim = np.full(len(points) - len(self) - len(linked), _FRAME_WIDTH)
        thin = np.minimum(widths[linked], 2 * widths.min())
        return branches.Branches(points, parents, np.concatenate([widths, thin, rim]))

    def _linked_nodes(self) -> NDArray[np.int64]:
        return np.empty(0, np.int64) if self._linked is None else self._linked

    def _frame_nodes(self) -> list[NDArray[np.int64]]:
        ends = np.cumsum([len(self) + len(self._linked_nodes()), *map(len, self.frame)])
        return [np.arange(start, stop) for start, stop in pairwise(ends)]

    def _drawn_axes(self) -> list[NDArray[np.int64]]:
        """The nodes of each line to draw, as indices into `_branches`."""
        links = np.column_stack(
            [self._linked_nodes(), len(self) + np.arange(len(self._linked_nodes()))]
        )
        return [*self._axes(), *links, *self._frame_nodes()]

    def _drawn_orders(self) -> NDArray[np.int32]:
        """The branch order of each node of `_branches`. A link has its tip's, and the frame 0."""
        rim = np.zeros(sum(map(len, self.frame)), np.int32)
        return np.concatenate([self.orders, self.orders[self._linked_nodes()], rim])

    def _step_lengths(self) -> Floats:
        """The length of the step that made each node."""
        offsets = self.points - self.points[self.parents]
        return np.where(self.parents < 0, 0, np.hypot(*offsets.T))

    def _subtree_sums(self, own: Floats) -> Floats:
        """For each node, the sum of `own` over it and all that grew from it."""
        totals = np.append(own, 0)  # Roots add into the extra entry.
        starts = np.flatnonzero(np.diff(self.births, prepend=-1, append=-1)).tolist()
        for start, stop in zip(starts[-2::-1], starts[:0:-1], strict=True):
            np.add.at(totals, self.parents[start:stop], totals[start:stop])
        return totals[:-1]

    @property
    def links(self) -> Floats:
        """The two ends of each line that closes a loop or joins the frame, in shape (k, 2, 2)."""
        if self._targets is None:
            return np.empty((0, 2, 2))
        return np.stack([self.points[self._linked_nodes()], self._targets], axis=1)

    @property
    def length(self) -> float:
        """The total length of all branches, without links or frame."""
        return float(self._step_lengths().sum())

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
        exponent = scalars.real("exponent", exponent, 0.5, 100)
        is_tip = np.bincount(self.parents + 1, minlength=len(self) + 1)[1:] == 0
        widths: Floats = self._subtree_sums(is_tip.astype(np.float64)) ** (1 / exponent)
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
        heads = _nearest_heads(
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
            added later, and which had finished by the end. It has no links until it is whole.
        """
        last = scalars.integer("iteration", iteration, 0)
        if last >= int(self.births[-1]):
            return self
        size = int(np.searchsorted(self.births, last, "right"))
        alive = ~self.finished[:size]
        later = self.parents[size:]
        alive[later[later < size]] = True
        arrays = (self.points, self.parents, self.births, self.orders, alive)
        kept = {"frame": self.frame, "_room": self._room, "_strokes": self._strokes}
        return Tree._from_arrays(*(array[:size] for array in arrays), **kept)


def _nearest_heads(parents: NDArray[np.int64], is_head: NDArray[np.bool_]) -> NDArray[np.int64]:
    """For each node, the nearest head among itself and its ancestors, by pointer doubling."""
    heads = np.where(is_head, np.arange(len(parents)), parents)
    while not np.array_equal(further := heads[heads], heads):
        heads = further
    return heads


def _segment_heads(parents: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each node, the first node of its segment."""
    children = np.bincount(parents + 1, minlength=len(parents) + 1)
    return _nearest_heads(parents, (parents < 0) | (children[parents + 1] > 1))
