"""Golly's macrocell files: a quadtree whose nodes are numbered from 1, with the root last."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..._shared.errors import FileFormatError
from ..._shared.text import error_at, lines
from ...automata._parsed import (
    MAX_LIVE,
    Parsed,
    from_tiles,
    parse_rule,
    to_tiles,
    warn_of_boundary_cells,
)
from ...automata._tiles import MAX_TILES, Places, Words

MAX_LEVEL, _TILE_LEVEL = 62, 6
_LEAF = re.compile(r"(?:[.*]{0,8}\$){0,8}[.*]{0,8}")
_NODE = re.compile(r"([0-9]{1,3})((?: +[0-9]{1,10}){4})")


class _Node(NamedTuple):
    """A square of 2**level cells a side. Up to a tile's size it has `rows`, and else `quarters`."""

    level: int
    population: int
    #: How many squares of a tile's size have life.
    tiles: int
    quarters: list[int]
    #: The bits of each row, with the leftmost cell lowest.
    rows: list[int]


def recognises(text: str) -> bool:
    """Whether text begins as a macrocell file does."""
    return text.startswith("[M2]")


def decode(text: str) -> Parsed:
    """Read a macrocell file. Only one with the extra states of LifeHistory may have over two."""
    named = re.search(r"^#R +(\S+)", text, re.MULTILINE)
    name, colon, suffix = named[1].partition(":") if named else ("B3/S23", "", "")
    rule, has_marks = parse_rule(text, named.start(1) if named else 0, name)
    nodes = [_Node(0, 0, 0, [], [])]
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
        nodes.append(_make_node(level, cells, parts, nodes))
    if nodes[-1].population > MAX_LIVE or nodes[-1].tiles > MAX_TILES:
        limit = f"{MAX_LIVE:,} live cells in {MAX_TILES:,} squares of 64×64"
        raise FileFormatError(f"it is past the limit of {limit}; use Golly")
    world = (named.start(1), suffix) if named and colon else None
    return from_tiles(text, to_tiles(*_words(nodes)), rule)._replace(world=world)


def _make_node(
    level: int, cells: list[tuple[int, int]], parts: list[int], nodes: list[_Node]
) -> _Node:
    population = len(cells) + sum(nodes[part].population for part in parts)
    if level > _TILE_LEVEL:
        return _Node(level, population, sum(nodes[part].tiles for part in parts), parts, [])
    rows, half = [0] * (1 << level), 1 << level - 1
    for row, col in cells:
        rows[row] |= 1 << col
    for k, part in enumerate(parts):
        for row, bits in enumerate(nodes[part].rows, k // 2 * half):
            rows[row] |= bits << k % 2 * half
    return _Node(level, population, min(population, 1), [], rows)


def _words(nodes: list[_Node]) -> tuple[Places, Words]:
    """Each row with life. From the root down, a node hands its quarters its copies' corners."""
    half = (1 << nodes[-1].level) // 2
    corners: dict[int, list[Places]] = defaultdict(list)
    corners[len(nodes) - 1].append(np.array([[1 - half, -half]]))  # This is Golly's own middle.
    places, words = [np.empty((0, 2), np.int64)], [np.empty(0, np.uint64)]
    for number, node in reversed(list(enumerate(nodes))):
        if node.population and number in corners:
            own, rows = np.concatenate(corners.pop(number)), np.array(node.rows, np.uint64)
            places.append((own[:, None] + np.outer(np.flatnonzero(rows), (1, 0))).reshape(-1, 2))
            words.append(np.tile(rows[rows != 0], len(own)))
            for k, part in enumerate(node.quarters):
                if nodes[part].population:
                    corners[part].append(own + (np.array(divmod(k, 2)) << node.level - 1))
    return np.concatenate(places), np.concatenate(words)
