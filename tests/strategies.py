"""Hypothesis strategies that the tests share.

A failure shrinks toward the first choice of each: a small, nearly blank grid. Hypothesis also
makes about a fifth of its choices that way while it searches, so the first must not be vacuous.
"""

import math

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st

#: For a kernel against its twin. Most cases are variations of the one before, so it takes many.
many = settings(max_examples=3 * settings().max_examples)
#: For a property whose cases are costly.
few = settings(max_examples=settings().max_examples // 4)

#: On and beside the width of a word and of each vector.
EDGE_WIDTHS = (1, 63, 64, 65, 255, 256, 257, 511, 512, 513)
#: The cells in one task of a kernel that works in bands of rows.
TASK_CELLS = 1 << 18
#: The samples that come from one random stream.
BLOCK = 1 << 14
#: Certainty, in the units of a chance.
WORD = 1 << 64
#: The most cells that are drawn one by one. It is prime, so that their repeats do not line up.
_MAX_DRAWN = 251

LAYOUTS = {
    "plain": lambda a: a,
    "transposed": lambda a: a.T.copy().T,
    "strided": lambda a: a.repeat(2, axis=-1)[..., ::2],
    "reversed": lambda a: a[::-1].copy()[::-1],
    "wide": lambda a: a.astype(">i8"),
    "read-only": lambda a: np.broadcast_to(a, a.shape),
}


def around(*boundaries):
    """A number on or beside one of some boundaries."""
    return st.sampled_from(sorted({edge + step for edge in boundaries for step in (-1, 0, 1)}))


def sizes(first, last):
    """A number from 1 to `last`, which shrinks to `first`."""
    return st.sampled_from([*range(first, last + 1), *range(1, first)])


def shapes_within(max_cells, heights, widths):
    """A shape whose height is cut down, if need be, to keep a twin quick."""
    return st.tuples(heights, widths).map(
        lambda shape: (max(1, min(shape[0], max_cells // shape[1])), shape[1])
    )


@st.composite
def banded_shapes(draw, widths, tasks=(1, 2, 3), task_cells=TASK_CELLS):
    """A shape that ends just before, with or a little after one of so many bands of rows."""
    cols = draw(widths)
    band = -(-task_cells // cols)
    extra = draw(st.sampled_from([1, 2, 0, -1, band // 2]))
    return max(1, draw(st.sampled_from(tasks)) * band + extra), cols


seeds = st.integers(0, 2**64)
#: Hypothesis favours small integers, whose high bits would never be set.
words = st.binary(min_size=8, max_size=8).map(int.from_bytes)
keys = st.tuples(words, words)
#: The number of the first item of a batch.
item_numbers = st.integers(0, 9) | around(2**32, 2**62)
#: In units of 2⁻⁶⁴, and under 1: with all its digits, with a few, or nearly 0 or 1.
chances = (
    words.map(lambda word: word ^ WORD // 3)
    | st.integers(0, 31).map(lambda digits: (digits ^ 9) << 59)
    | st.sampled_from([1, WORD // 1000, WORD - WORD // 1000, WORD - 1])
)
widths = sizes(3, 40) | around(64, 128, 192, 256, 512)
shapes = st.tuples(sizes(2, 40), sizes(2, 40)) | st.tuples(
    sizes(2, 6), st.sampled_from(EDGE_WIDTHS)
)

_styles = st.sampled_from(["plain", "drawn", "striped", "noise", "sparse"])
_periods = st.tuples(st.integers(1, 4), st.integers(1, 4))
#: Taken modulo a side, so -1 is the last row or column.
_indices = st.sampled_from([0, -1, 1, -2, 7, 8, 63, 64]) | st.integers(0, 600)
_marks = st.tuples(_indices, _indices, st.integers(0, 255))
_some_marks = st.lists(_marks, min_size=1, max_size=6)
_any_marks = st.lists(_marks, max_size=2)


def _drawn(draw, count, levels):
    """So many states, as one choice: a choice for each would take longer than the test."""
    width = 1 if levels <= 256 else 2
    raw = draw(st.binary(min_size=count * width, max_size=count * width))
    return np.frombuffer(raw, f">u{width}").astype(int) % levels


@st.composite
def cells(draw, shape, levels=2):
    """A C-contiguous array of states, of any rank.

    It is blank or full, drawn cell by cell, striped or chequered, uniform noise, or nearly blank
    or full noise. A few cells are then changed, most of them beside an edge or the end of a word.
    """
    shape = draw(shape) if isinstance(shape, st.SearchStrategy) else shape
    dtype, style = np.uint8 if levels <= 256 else np.uint16, draw(_styles)
    rows, cols = math.prod(shape[:-1]), shape[-1]
    if style == "drawn":
        run = _drawn(draw, min(rows * cols, _MAX_DRAWN), levels).astype(dtype)
        states = np.tile(run, -(-rows * cols // len(run)))[: rows * cols].reshape(rows, cols)
    elif style == "striped":
        down, across = draw(_periods)
        unit = _drawn(draw, down * across, levels).astype(dtype).reshape(down, across)
        states = np.tile(unit, (-(-rows // down), -(-cols // across)))[:rows, :cols].copy()
    elif style == "plain":
        states = np.full((rows, cols), (levels - 1) * draw(st.booleans()), dtype)
    else:
        rng = np.random.default_rng(draw(st.integers(0, 2**16)))
        states = rng.integers(0, levels, (rows, cols), dtype)
        if style == "sparse":
            states *= rng.integers(0, 8, (rows, cols), np.uint8) == 0
            states = levels - 1 - states if draw(st.booleans()) else states
    for row, col, change in draw(_any_marks if states.any() else _some_marks):
        at = row % rows, col % cols
        states[at] = (int(states[at]) + 1 + change % max(levels - 1, 1)) % levels
    return states.reshape(shape)


def grids(levels=2, shapes=shapes):
    """The same, in any memory layout."""
    return st.builds(
        lambda states, layout: LAYOUTS[layout](states),
        cells(shapes, levels),
        st.sampled_from(list(LAYOUTS)),
    )
