"""Golly's tables of transitions, with their variables and symmetries, as decision trees.

Each transition is spelled out for every value of its bound variables and for every symmetry. A node
of the tree then stands for the set of those that still match the cells which it has looked at.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

import numpy as np

from ..._shared.errors import FileFormatError, quote
from ..._shared.records import DecisionTree
from ..._shared.text import error_at
from ...automata._rules.trees import TreeBuilder

MAX_TRANSITIONS = 1 << 19
#: The most work in making a tree, in words of 64 transitions that are looked at.
MAX_WORK = 1 << 30

#: The inputs of a transition, as places in the block of nine in reading order.
_PLACES = {
    "vonneumann": (4, 1, 5, 7, 3),
    "moore": (4, 1, 2, 5, 8, 7, 6, 3, 0),
    "hexagonal": (4, 1, 5, 8, 7, 3, 0),
    "onedimensional": (4, 3, 5),
}
_SYMMETRY = re.compile("none|permute|reflect(?:_horizontal)?|rotate([2-8])(reflect)?")
_SETTING = re.compile(r"(n_states|num_states|neighbou?rhood|symmetries)\s*:\s*(\w+)")
_VARIABLE = re.compile(r"var\s+([^\s=,{}]+)\s*=\s*\{?([^{}]*)\}?")

#: The states that an input may have, as bits.
States = int
Transition = tuple[tuple[States, ...], int]


def decode(text: str, section: Sequence[tuple[int, str]]) -> tuple[int, DecisionTree]:
    """The number of states and the tree of a table, given its lines and their offsets."""
    settings, variables, transitions = dict[str, str](), dict[str, States](), list[Transition]()
    symmetries = set[str]()
    for at, line in section:
        try:
            if setting := _SETTING.fullmatch(line):
                if (transitions or variables) and setting[1] != "symmetries":
                    raise FileFormatError(f"{setting[1]} must come before the transitions")
                settings[setting[1][:2].replace("nu", "n_")] = setting[2].lower()
                continue
            levels, places, symmetry = _check_settings(settings)
            if variable := _VARIABLE.fullmatch(line):
                words = re.findall(r"[^\s,]+", variable[2]) or [""]
                variables[variable[1]] = sum(
                    {
                        1 << state
                        for word in words
                        for state in _members(_parse_word(word, variables, levels))
                    }
                )
                continue
            symmetries.add(symmetry)
            for inputs, output in _bind(line, variables, levels, len(places)):
                for ring in _arrangements(inputs[1:], symmetry):
                    transitions.append(((inputs[0], *ring), output))
                    if len(transitions) > MAX_TRANSITIONS:
                        raise FileFormatError(_TOO_MANY)
        except FileFormatError as error:
            raise error_at(text, at, str(error)) from None
    levels, places, _ = _check_settings(settings)
    # A cell that no transition matches stays as it is.
    anything = ((1 << levels) - 1,) * (len(places) - 1)
    transitions += (((1 << state, *anything), state) for state in range(levels))
    return levels, _compile(transitions, places, levels, symmetries == {"permute"})


_TOO_MANY = f"the table comes to over {MAX_TRANSITIONS:,} transitions, which is the limit"


def _check_settings(settings: dict[str, str]) -> tuple[int, tuple[int, ...], str]:
    states, shape, symmetry = (settings.get(key, "") for key in ("n_", "ne", "sy"))
    if not (re.fullmatch("[0-9]{1,3}", states) and 2 <= int(states) <= 256):
        raise FileFormatError("a table must first give n_states, from 2 to 256")
    if shape not in _PLACES:
        kinds = "vonNeumann, Moore, hexagonal or oneDimensional"
        raise FileFormatError(f"a table must first give its neighborhood as {kinds}")
    found = _SYMMETRY.fullmatch(symmetry)
    if not found or (len(_PLACES[shape]) - 1) % int(found[1] or 1):
        raise FileFormatError(
            f"a table must first give symmetries that it can have, not {quote(symmetry)}"
        )
    return int(states), _PLACES[shape], symmetry


def _members(states: States) -> list[int]:
    return [state for state in range(states.bit_length()) if states >> state & 1]


def _parse_word(word: str, variables: dict[str, States], levels: int) -> States:
    if word in variables:
        return variables[word]
    if not (re.fullmatch("[0-9]{1,3}", word) and int(word) < levels):
        raise FileFormatError(f"{quote(word)} is no variable, nor a state from 0 to {levels - 1}")
    return 1 << int(word)


def _bind(line: str, variables: dict[str, States], levels: int, count: int) -> Iterator[Transition]:
    """A transition for each value of the variables that a line has more than once."""
    words = re.findall(r"[^\s,]+", line)
    words = list(words[0]) if len(words) == 1 and levels <= 10 else words
    if len(words) != count + 1:
        raise FileFormatError(f"expected a transition of {count + 1} states, not {quote(line)}")
    free = {word: _parse_word(word, variables, levels) for word in words}
    bound = {
        w: _members(free[w]) for w, uses in Counter(words).items() if uses > 1 and w in variables
    }
    if words[-1] not in bound and free[words[-1]].bit_count() > 1:
        raise FileFormatError(f"the output {quote(words[-1])} must be one of the inputs too")
    if prod(map(len, bound.values())) > MAX_TRANSITIONS:
        raise FileFormatError(_TOO_MANY)
    for values in product(*bound.values()):
        known = free | {word: 1 << value for word, value in zip(bound, values, strict=True)}
        yield tuple(known[word] for word in words[:-1]), known[words[-1]].bit_length() - 1


def _arrangements(ring: tuple[States, ...], symmetry: str) -> Iterator[tuple[States, ...]]:
    """The orders that a symmetry allows the neighbours, which go clockwise from the north."""
    if symmetry == "permute" or (len(ring) == 2 and symmetry != "none"):
        yield from _permutations(ring)
        return
    turns = int(symmetry[6]) if symmetry.startswith("rotate") else 1
    rings = [ring, (ring[0], *ring[:0:-1])] if "reflect" in symmetry else [ring]
    starts = range(0, len(ring), len(ring) // turns)
    yield from dict.fromkeys(each[start:] + each[:start] for each in rings for start in starts)


def _permutations(items: tuple[States, ...]) -> Iterator[tuple[States, ...]]:
    """The orders of some items, of which equal ones are not told apart."""
    if len(set(items)) == 1:
        yield items
        return
    for first in dict.fromkeys(items):
        at = items.index(first)
        yield from ((first, *rest) for rest in _permutations(items[:at] + items[at + 1 :]))


def _compile(
    transitions: list[Transition], places: Sequence[int], levels: int, is_unordered: bool
) -> DecisionTree:
    """The tree in which the first transition that matches decides."""
    everything, depths = (1 << levels) - 1, range(len(places))
    # Sets of transitions are the bits of a number: those that accept each state of each input, and
    # those that accept anything from each input on.
    accepting, certain = [[0] * levels for _ in depths], [-1] * (len(places) + 1)
    for depth in reversed(depths):
        users = defaultdict[States, list[int]](list)
        for number, (inputs, _) in enumerate(transitions):
            users[inputs[depth]].append(number)
        masks = {states: _as_bits(numbers) for states, numbers in users.items()}
        for states, mask in masks.items():
            for state in _members(states):
                accepting[depth][state] |= mask
        certain[depth] = certain[depth + 1] & masks.get(everything, 0)

    tree, known, work = TreeBuilder(places, levels), dict[object, int](), 0

    def build(seen: tuple[int, ...], matching: int) -> int:
        nonlocal work
        depth = len(seen)
        if sure := matching & certain[depth]:  # No transition after the first of these can decide.
            matching &= sure ^ sure - 1
        if depth == len(places):
            return transitions[matching.bit_length() - 1][1]
        key = (*seen[:1], *sorted(seen[1:])) if is_unordered else (depth, matching)
        if key not in known:
            if (work := work + levels * (300 + matching.bit_length() // 16)) > MAX_WORK:
                raise FileFormatError("the table is past the limit on the work of making its tree")
            children = [
                build((*seen, s), matching & mask) for s, mask in enumerate(accepting[depth])
            ]
            known[key] = tree.add(depth, children)
        return known[key]

    return tree.finish(build((), (1 << len(transitions)) - 1))


def _as_bits(numbers: list[int]) -> int:
    bits = np.zeros(numbers[-1] + 1, np.uint8)
    bits[numbers] = 1
    return int.from_bytes(np.packbits(bits, bitorder="little").tobytes(), "little")
