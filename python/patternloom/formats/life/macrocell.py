"""Golly's macrocell files: a quadtree whose nodes are numbered from 1, with the root last."""

import re
from typing import NamedTuple

import numpy as np

from ..._shared.errors import BadValueError, FileFormatError, TooLargeError
from ..._shared.records import Quadtree
from ..._shared.text import error_at, lines, lines_starting_with
from ...automata import Pattern, _live, _quadtree_move, _rle
from ...automata._live import MAX_LEVEL, Live
from ...automata._parsed import (
    Notes,
    Parsed,
    from_live,
    parse_rule,
    to_tiles,
    warn_of_boundary_cells,
)
from ...automata._rules.rule import TableRule

#: The level of a file's leaves, and that of a `Quadtree`'s.
_TEXT_LEVEL, _LEAF_LEVEL = 3, 5
_LEAF = re.compile(r"(?:[.*]{0,8}\$){0,8}[.*]{0,8}")
_NODE = re.compile(r"([0-9]{1,4})((?: +[0-9]{1,10}){4})")
_ROWS = [f"{byte:08b}"[::-1].rstrip("0").translate({48: ".", 49: "*"}) + "$" for byte in range(256)]


class _Node(NamedTuple):
    """A square of 2**level cells a side."""

    level: int
    #: Its row in the tree's table for its level. That is 0 if it is blank, or smaller than a leaf.
    row: int
    #: The bits of each row, with the leftmost cell lowest, if it is no larger than a tile.
    words: list[int]


def recognises(text: str) -> bool:
    """Whether text begins as a macrocell file does."""
    return text.startswith("[M2]")


def decode(text: str) -> Parsed:
    """Read a macrocell file. Only one with the extra states of LifeHistory may have over two."""
    named = re.search(r"^#R +(\S+)", text, re.MULTILINE)
    name, colon, suffix = named[1].partition(":") if named else ("B3/S23", "", "")
    rule, has_marks = parse_rule(text, named.start(1) if named else 0, name)
    nodes, tables = [_Node(0, 0, [])], {_LEAF_LEVEL: [[0] * 32]}
    for at, line in lines(text)[1:]:
        if not line or line[0] == "#":
            continue
        level, cells, parts = 3, [], []
        if found := _NODE.fullmatch(line):
            level, parts = int(found[1]), list(map(int, found[2].split()))
        elif _LEAF.fullmatch(line):
            rows = enumerate(line.split("$"))
            cells = [(r, c) for r, row in rows for c, symbol in enumerate(row) if symbol == "*"]
        else:
            raise error_at(text, at, "expected a leaf such as .*$**$, or five numbers")
        if level == 1:
            if max(parts) > 1 and not has_marks:
                raise error_at(text, at, f"it has the state {max(parts)} of a multi-state rule")
            warn_of_boundary_cells(6 in parts)
            cells, parts = [divmod(k, 2) for k, state in enumerate(parts) if state % 2], []
        if not 1 <= level <= MAX_LEVEL:
            raise error_at(text, at, f"a level must be from 1 to the limit of {MAX_LEVEL}")
        if any(part and (part >= len(nodes) or nodes[part].level != level - 1) for part in parts):
            raise error_at(text, at, "each quarter must be an earlier node, of one level less")
        nodes.append(_make_node(level, cells, [nodes[part] for part in parts], tables))
    title = re.search(r"^#N +(.*\S)", text, re.MULTILINE)
    generation = re.search(r"^#G +([0-9]{1,4000})", text, re.MULTILINE)
    notes = _rle.read_notes(text, list(lines_starting_with("#", text)))
    return from_live(text, _cells(nodes[-1], tables), rule)._replace(
        world=(named.start(1), suffix) if named and colon else None,
        title=title and title[1],
        notes=notes._replace(generation=int(generation[1]) if generation else None),
    )


def _make_node(
    level: int, cells: list[tuple[int, int]], parts: list[_Node], tables: dict[int, list[list[int]]]
) -> _Node:
    """Make a node of some cells or four parts, and add it to its level's table."""
    words, half = [0] * (1 << level if level <= _LEAF_LEVEL + 1 else 0), 1 << level - 1
    for row, col in cells:
        words[row] |= 1 << col
    for k, part in enumerate(parts if words else []):
        for row, bits in enumerate(part.words, k // 2 * half):
            words[row] |= bits << k % 2 * half
    entry = words if level == _LEAF_LEVEL else [part.row for part in parts]
    if not any(entry):
        return _Node(level, 0, words)
    tables.setdefault(level, [[0] * 4]).append(entry)
    return _Node(level, len(tables[level]) - 1, words)


def _cells(root: _Node, tables: dict[int, list[list[int]]]) -> Live:
    """The cells of the root. Golly has the origin one row above its centre."""
    half = (1 << root.level) // 2
    if root.words or not root.row:
        places = np.array([(1 - half + row, -half) for row in range(len(root.words))], np.int64)
        return to_tiles(places.reshape(-1, 2), np.array(root.words, np.uint64))
    leaves, *levels = (np.array(tables[k], np.uint32) for k in range(_LEAF_LEVEL, root.level + 1))
    tree = Quadtree(leaves, levels)
    try:
        return _live.move(tree, _live.bounding_box(tree) or (0, 0, 1, 1), 1, 0)
    except TooLargeError as error:
        raise FileFormatError(str(error)) from None


def encode(pattern: Pattern) -> bytes:
    """Encode a pattern of two states, with each distinct square once."""
    rule, (rows, cols) = pattern._rule(), pattern.bounds or (0, 0)
    if rule.levels > 2:
        raise BadValueError("the pattern", "has more than two states; save it as .rle")
    if pattern.boundary == "reflect":
        raise BadValueError("the pattern", "has a reflecting boundary, which macrocell cannot hold")
    if isinstance(rule, TableRule):
        rule._warn_unless_built_in()
    head = ["[M2] (patternloom)", f"#R {rule}{_rle.format_bounds(pattern._world())}"]
    head += [] if pattern.generation is None else [f"#G {pattern.generation}"]
    head += _rle.format_notes(pattern.title, Notes(pattern.author, pattern.comments))
    tree = _live.as_tree(pattern._live())
    tree = _quadtree_move.move(tree, pattern._box(), -1 - rows // 2, -(cols // 2))
    return "\n".join([*head, *_node_lines(tree), ""]).encode()


def _node_lines(tree: Quadtree) -> list[str]:
    """The line of each distinct square that is not blank, after those of its quarters."""
    numbers: dict[str, int] = {}

    def number(line: str) -> int:
        return numbers.setdefault(line, len(numbers) + 1)

    def join(level: int, quarters: list[int]) -> int:
        return number(" ".join(map(str, [level, *quarters]))) if any(quarters) else 0

    def leaf(eight: list[int]) -> int:
        return number("".join(_ROWS[byte] for byte in eight).rstrip("$") + "$") if any(eight) else 0

    # The axes become: leaf, its quarter's row and column, those of that one's quarter, and row.
    cut = tree.leaves.astype("<u4").view(np.uint8).reshape(-1, 2, 2, 8, 2, 2)
    below = [
        join(_LEAF_LEVEL, [join(_TEXT_LEVEL + 1, list(map(leaf, four))) for four in sixteen])
        for sixteen in cut.transpose(0, 1, 4, 2, 5, 3).reshape(-1, 4, 4, 8).tolist()
    ]
    for level, table in enumerate(tree.levels, _LEAF_LEVEL + 1):
        below = [join(level, [below[row] for row in quarters]) for quarters in table.tolist()]
    return list(numbers)
