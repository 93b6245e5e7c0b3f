"""Golly's macrocell files: a quadtree whose nodes are numbered from 1, with the root last."""

import re
from collections import defaultdict

import numpy as np

from ..._shared.errors import FileFormatError
from ...automata._tiles import Places
from .._text import error_at, lines
from .parsed import MAX_LIVE, Parsed, from_cells, parse_rule, warn_of_boundary_cells

MAX_LEVEL = 62
_LEAF = re.compile(r"(?:[.*]{0,8}\$){0,8}[.*]{0,8}")
_NODE = re.compile(r"([0-9]{1,3})((?: +[0-9]{1,10}){4})")


def recognises(text: str) -> bool:
    """Whether text begins as a macrocell file does."""
    return text.startswith("[M2]")


def decode(text: str) -> Parsed:
    """Read a macrocell file. Only one with the extra states of LifeHistory may have over two."""
    named = re.search(r"^#R +(\S+)", text, re.MULTILINE)
    name, colon, suffix = named[1].partition(":") if named else ("B3/S23", "", "")
    rule, has_marks = parse_rule(text, named.start(1) if named else 0, name)
    levels, counts = [0], [0]
    # For each node, its live cells if it is a leaf, and else the numbers of its four quarters.
    nodes: list[Places | list[int]] = [[]]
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
        if any(part and (part >= len(nodes) or levels[part] != level - 1) for part in parts):
            raise error_at(text, at, "each quarter must be an earlier node, of one level less")
        levels.append(level)
        counts.append(len(cells) + sum(counts[part] for part in parts))
        nodes.append(parts or np.array(cells, np.int64).reshape(-1, 2))
    if counts[-1] > MAX_LIVE:
        raise FileFormatError(f"it has over {MAX_LIVE:,} live cells, which is the limit; use Golly")
    world = (named.start(1), suffix) if named and colon else None
    return from_cells(text, _live_cells(nodes, levels, counts), rule)._replace(world=world)


def _live_cells(nodes: list[Places | list[int]], levels: list[int], counts: list[int]) -> Places:
    """List the live cells. From the root down, a node hands its quarters its copies' corners."""
    half = (1 << levels[-1]) // 2
    corners: dict[int, list[Places]] = defaultdict(list)
    corners[len(nodes) - 1].append(np.array([[1 - half, -half]]))  # This is Golly's own middle.
    live = [np.empty((0, 2), np.int64)]
    for number in reversed(range(len(nodes))):
        if counts[number] and number in corners:
            node, own = nodes[number], np.concatenate(corners.pop(number))
            if isinstance(node, np.ndarray):
                live.append((own[:, None] + node).reshape(-1, 2))
                continue
            for k, part in enumerate(node):
                if counts[part]:
                    corners[part].append(own + (np.array(divmod(k, 2)) << levels[part]))
    return np.concatenate(live)
