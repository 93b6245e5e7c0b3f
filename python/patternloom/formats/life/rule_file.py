"""Golly's ``.rule`` files: a name, a table of transitions or a decision tree, and colours."""

import re
from collections.abc import Iterator

import numpy as np

from ..._render.palettes import as_hex
from ..._shared.errors import FileFormatError, quote
from ..._shared.records import DecisionTree
from ..._shared.text import error_at, lines
from ...automata import Rule
from ...automata._rules.rule import TableRule
from ...automata._rules.trees import TreeBuilder
from . import rule_table

#: The offset and the text of a line, without any comment.
Line = tuple[int, str]

#: The cell that each level of a tree looks at, as a place in the block of nine in reading order.
_TREE_PLACES = {4: (1, 3, 5, 7, 4), 8: (0, 2, 6, 8, 1, 3, 5, 7, 4)}
_NUMBER = "[0-9]{1,9}"


def decode(text: str, stem: str) -> Rule:
    """Read a rule. One that does not state its name has its file's."""
    sections: dict[str, list[Line]] = {"": []}
    section = sections[""]
    for at, line in lines(text):
        if heading := re.match("@[A-Z]+", line):
            section = []
            sections.setdefault(heading[0], section)  # Of two with one name, the first counts.
        elif content := line.partition("#")[0].strip():
            section.append((at, content))
    kind = next((name for name in sections if name in ("@TABLE", "@TREE")), "")
    first = "".join(line for _, line in sections[kind][:1])
    if kind == "@TREE" or (not kind and first.startswith("num_")):
        levels, tree = _read_tree(text, sections[kind])
    elif kind or re.match("n_states|neighbou?rhood|symmetries", first):
        levels, tree = rule_table.decode(text, sections[kind])
    else:
        raise FileFormatError("it is no rule file, since it has neither a @TABLE nor a @TREE")
    named = re.search(r"(?m)^[ \t]*@RULE[ \t]+([^\s:]+)", text)
    name = named[1] if named else re.sub(r"[\s:]", "-", stem) or "rule"
    plain = TableRule(name, levels, tree, None)
    return TableRule(name, levels, tree, _read_colours(sections.get("@COLORS", []), plain))


def _read_tree(text: str, section: list[Line]) -> tuple[int, DecisionTree]:
    stated, body = dict[str, int](), list[Line]()
    for at, line in section:
        if found := re.fullmatch(rf"num_(states|neighbors|nodes)\s*=\s*({_NUMBER})", line):
            stated[found[1]] = int(found[2])
        else:
            body.append((at, line))
    levels, places = stated.get("states", 0), _TREE_PLACES.get(stated.get("neighbors", 0))
    if not 2 <= levels <= 256 or places is None:
        raise FileFormatError(
            "its tree needs num_states from 2 to 256, and num_neighbors of 4 or 8"
        )
    if not body or stated.get("nodes") != len(body):
        raise FileFormatError(f"its tree has {len(body):,} nodes, and num_nodes must say so")
    tree, nodes = TreeBuilder(places, levels), list[tuple[int, int]]()
    for at, line in body:
        if not re.fullmatch(rf"{_NUMBER}(?:\s+{_NUMBER}){{{levels}}}", line):
            raise error_at(text, at, f"expected a level and {levels} numbers, not {quote(line)}")
        height, *entries = map(int, line.split())
        if height == 1 and max(entries) >= levels:
            raise error_at(text, at, f"a state must be under {levels}")
        if height != 1:
            if any(entry >= len(nodes) or nodes[entry][0] != height - 1 for entry in entries):
                raise error_at(text, at, "each child must be an earlier node, of one level less")
            entries = [nodes[entry][1] for entry in entries]
        nodes.append((height, tree.add(len(places) - height, entries)))
    if nodes[-1][0] != len(places):
        raise error_at(
            text, body[-1][0], f"the last node is the root, and must have level {len(places)}"
        )
    return levels, tree.finish(nodes[-1][1])


def _read_colours(section: list[Line], rule: Rule) -> tuple[str, ...] | None:
    """The palette, from lines of a state and its colour, or of the ends of a gradient."""
    colours = list(rule.palette or ("#ffffff", "#000000"))
    found = dict(pair for _, line in section for pair in _parse_colours(line, rule.levels))
    if not found:
        return None
    # Golly's own ground is dark, and a file's colours are chosen to show on that.
    return tuple(({0: "#303030"} | found).get(state, own) for state, own in enumerate(colours))


def _parse_colours(line: str, levels: int) -> Iterator[tuple[int, str]]:
    leading = re.match(r"(?:[0-9]{1,3}(?:\s+|\Z))*", line)
    numbers = [min(int(word), 255) for word in leading[0].split()] if leading else []
    if len(numbers) >= 6:
        ramp = np.linspace(numbers[:3], numbers[3:6], levels - 1).astype(np.uint8)
        yield from enumerate(map(as_hex, ramp), 1)
    elif len(numbers) >= 4:
        yield numbers[0], as_hex(np.array(numbers[1:4], np.uint8))
