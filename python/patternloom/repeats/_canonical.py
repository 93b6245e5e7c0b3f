"""Canonical forms: one description for all repeats that make the same pattern."""

import math

import numpy as np

from .._shared.arrays import Grid

#: A row, a shift, and whether odd lines are inverted.
Form = tuple[Grid, int, bool]


def period(row: Grid) -> int:
    """The least rotation that leaves a row as it is."""
    states = row.tobytes()
    return (states + states).find(states, 1)


def swap_rotation(row: Grid) -> int | None:
    """The least rotation that swaps 0 and 1, if there is one."""
    found = (2 * row.tobytes()).find((row ^ np.uint8(1)).tobytes())
    return found if found >= 0 and row.max() < 2 else None


def _least_rotation(states: bytes) -> bytes:
    """The lexicographically least rotation, by the two-pointer method in linear time.

    Two starts race; the loser skips all that it has compared.
    """
    doubled, size = states + states, len(states)
    a, b, matched = 0, 1, 0
    while b < size and matched < size:
        if doubled[a + matched] == doubled[b + matched]:
            matched += 1
        elif doubled[a + matched] < doubled[b + matched]:
            b, matched = b + matched + 1, 0
        else:
            a, b, matched = b, max(a + matched, b) + 1, 0
    return doubled[a : a + size]


def _translation_key(row: Grid, shift: int, invert: bool) -> tuple[bool, int, int, bytes]:
    """The least form among those that differ by a translation, as a key to sort by."""
    row = row[: period(row)]
    if invert and (turn := swap_rotation(row)) is not None:
        shift, invert = shift + turn, False
    lines = (row, row ^ np.uint8(invert))
    return invert, len(row), shift % len(row), min(_least_rotation(x.tobytes()) for x in lines)


def _transposed_forms(row: Grid, shift: int, invert: bool) -> list[Form]:
    """The pattern with rows and columns exchanged, if that is a shift repeat too."""
    row = row[: period(row)]
    if invert and len(row) % 2:
        row, shift = np.tile(row, 2), shift + len(row) * (1 - shift % 2)
    width = len(row)
    if math.gcd(shift, width) != 1:
        return []
    # Width is even and shift odd if it inverts, so a column's parity is its line's + place's.
    column = row[np.arange(width) * -shift % width] ^ (np.arange(width) % 2 * invert)
    return [(column.astype(np.uint8), pow(shift, -1, width), invert)]


def canonical(form: Form, congruent: bool) -> Form:
    """The least form under translation, and if `congruent` also under mirrors and turns."""
    forms = [form]
    if congruent:
        invert, _, shift, states = _translation_key(*form)
        forms += _transposed_forms(np.frombuffer(states, np.uint8), shift, invert)
        forms = [
            (r[::way], d * sign, f) for r, d, f in forms for way in (1, -1) for sign in (1, -1)
        ]
    invert, _, shift, states = min(_translation_key(*each) for each in forms)
    return np.frombuffer(states, np.uint8), shift, invert
