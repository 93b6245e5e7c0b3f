"""Decision trees: building one with its equal branches shared, and from a function."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..._shared import scalars
from ..._shared.arrays import Grid
from ..._shared.errors import Argument, BadValueError, prefix_errors
from ..._shared.records import DecisionTree

#: The most neighbourhoods for which a function is called.
MAX_CALLS = 1 << 21


class TreeBuilder:
    """The nodes of a decision tree, which are added from the leaves up."""

    def __init__(self, places: Sequence[int], levels: int) -> None:
        #: The cell that each level looks at, as a place in the block of nine in reading order.
        self.places, self.levels = places, levels
        self._starts = dict[tuple[int, ...], int]()

    def add(self, depth: int, entries: Sequence[int]) -> int:
        """Where a node begins. Its entries are states on the last level, and else other nodes."""
        return self._starts.setdefault((depth, *entries), len(self._starts) * self.levels)

    def finish(self, root: int) -> DecisionTree:
        """The tree under a node."""
        offsets = np.array([(place // 3 - 1, place % 3 - 1) for place in self.places], np.int64)
        nodes = np.array([node[1:] for node in self._starts], np.uint32).ravel()
        return DecisionTree(offsets, nodes, root)


def tabulate(function: Callable[[Grid], Any], places: Sequence[int], levels: int) -> DecisionTree:
    """The tree of a function of a 3×3 block, of which only some places are ever other than 0."""
    if (count := levels ** len(places)) > MAX_CALLS:
        problem = f"gives {count:,} neighbourhoods, and the limit is {MAX_CALLS:,}; take a smaller "
        raise BadValueError("levels", problem, Argument("neighbourhood"), ", or write a .rule file")
    blocks = np.zeros((count, 9), np.uint8)
    blocks[:, places] = np.indices((levels,) * len(places), np.uint8).reshape(len(places), -1).T
    results = [function(block) for block in blocks.reshape(-1, 3, 3).astype(int)]
    values: NDArray[Any] = np.empty(count, np.int64)
    for number, result in enumerate(results):
        if not (isinstance(result, int | np.integer | np.bool_) and 0 <= result < levels):
            with prefix_errors(f"for the block {blocks[number].reshape(3, 3).tolist()}, "):
                scalars.integer("the result of `function`", result, 0, levels - 1)
        values[number] = result
    tree = TreeBuilder(places, levels)
    for depth in reversed(range(len(places))):
        rows = np.ascontiguousarray(values.reshape(-1, levels)).view(f"V{8 * levels}").ravel()
        nodes, which = np.unique(rows, return_inverse=True)
        entries = nodes.view(np.int64).reshape(-1, levels).tolist()
        values = np.array([tree.add(depth, node) for node in entries], np.int64)[which]
    return tree.finish(int(values[0]))


def outcomes(tree: DecisionTree, blocks: NDArray[Any]) -> NDArray[np.uint32]:
    """The next state for each of some blocks of nine, which are rows in reading order."""
    reached = np.full(len(blocks), tree.root, np.uint32)
    for down, right in tree.offsets.tolist():
        reached = tree.nodes[reached + blocks[:, 4 + 3 * down + right]]
    return reached


def wireworld() -> DecisionTree:
    """Brian Silverman's rule: 1 is an electron's head, 2 its tail, and 3 wire."""
    tree = TreeBuilder((0, 1, 2, 3, 5, 6, 7, 8, 4), 4)
    # There is a node for each number of heads so far, in which three stands for any more.
    nodes = [tree.add(8, (0, 2, 3, 1 if heads in (1, 2) else 3)) for heads in range(4)]
    for depth in reversed(range(8)):
        pairs = zip(nodes, [*nodes[1:], nodes[3]], strict=True)
        nodes = [tree.add(depth, (same, more, same, same)) for same, more in pairs]
    return tree.finish(nodes[0])
