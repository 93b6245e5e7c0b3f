"""The kernels of repeats against their twins, and against laws at sizes past the twins' reach."""

import numpy as np
import pytest
from hypothesis import event, example, given
from hypothesis import strategies as st

from strategies import around, banded_shapes, cells, few, keys, many, shapes_within, sizes, widths
from support import assert_same, assert_threads_agree, assert_twins_agree, filled, kernels, records

#: The rows for even and odd lines, and the shift.
lines = st.tuples(cells(st.tuples(st.just(2), widths), 256), st.integers(0, 600))


def render(rows, shift, shape):
    return filled(kernels.render, *map(bytes, rows), shift % rows.shape[1], shape=shape)


# Lines of up to 64 cells are copied once they come round again, and long ones in runs of 8,192.
@pytest.mark.kernel("render")
@many
@given(
    lines,
    st.tuples(st.integers(1, 90), st.integers(1, 9))
    | shapes_within(4000, st.integers(1, 70), around(64, 128, 192))
    | st.tuples(st.integers(1, 2), around(8192, 8800)),
)
def test_render(lines, shape):
    assert_twins_agree(lambda: render(*lines, shape))


@given(lines, banded_shapes(around(9, 64, 129, 20_000), tasks=(1, 2)))
def test_bands_of_a_render(lines, shape):
    (rows, shift), (t, i) = lines, np.ogrid[: shape[0], : shape[1]]
    found = assert_threads_agree(lambda: render(rows, shift, shape))
    assert_same(found, rows[t % 2, (i - t * shift) % rows.shape[1]])


@pytest.mark.kernel("kind")
@many
@given(cells(st.tuples(sizes(5, 16) | st.integers(9, 70))), st.integers(0, 69))
def test_kind(row, shift):
    def kinds():
        return [
            kernels.kind(bytes(row), shift % len(row), invert, corners)
            for invert in (False, True)
            for corners in (False, True)
        ]

    event("kind", records.KINDS[assert_twins_agree(kinds)[1]])


NO_FILTER = records.Filter(None, False, None, None)
filters = st.one_of(
    st.just(NO_FILTER),
    st.builds(NO_FILTER._replace, kind=st.sampled_from([2, 1, 3]), corners=st.booleans()),
    st.builds(NO_FILTER._replace, max_float=sizes(4, 9) | st.just(200)),
    st.builds(NO_FILTER._replace, max_shafts=sizes(4, 14)),
)


@st.composite
def searches(draw, extents):
    """Random rows, and a weight for each shift. The weights are few, so that merits often tie."""
    width, tries, shifts = draw(extents)
    figure = draw(st.just(width // 2) | st.integers(1, width - 1))
    weights = (draw(cells((min(shifts, width // 2 + 1),), 3)) + 2) / 2
    return records.RandomRows(
        width, figure, draw(st.booleans()), tries, draw(keys)
    ), weights.tolist()


# Rows are drawn 256 at a time, and each is some words of 64 cells.
@pytest.mark.kernel("search")
@many
@given(
    searches(
        st.tuples(st.integers(3, 14), st.integers(1, 12), st.just(8))
        | st.tuples(st.integers(4, 8), st.integers(1, 40), st.just(5))
        | st.tuples(around(64, 128), st.just(1), st.integers(1, 3))
        | st.tuples(st.integers(3, 6), around(256), st.just(2))
    ),
    filters,
    st.integers(1, 30),
)
@example(
    (records.RandomRows(8, 4, False, 60, (0, 0)), [1.0] * 5), NO_FILTER._replace(max_shafts=4), 99
)
def test_search(search, keep, most):
    found = assert_twins_agree(lambda: kernels.search(*search, keep, most))
    event("some repeat passes", bool(found))


def merit(row, shift, invert, weight):
    here = np.array([np.roll(np.array(list(row)), t * shift) ^ t * invert % 2 for t in range(3)])
    here, below = here[: 1 + invert], here[1 : 2 + invert]
    near = 4 * (np.roll(here, 1, 1) + below) + np.roll(below, 1, 1) + np.roll(below, -1, 1)
    return weight * (here * near).sum()


@given(
    searches(st.tuples(st.integers(6, 40) | around(64, 128), st.integers(20, 300), st.just(66))),
    st.integers(1, 20),
)
@example((records.RandomRows(192, 96, False, 2, (0, 0)), [1.0] * 97), 5)
def test_a_search_skips_only_what_cannot_be_among_the_best(search, most):
    """With room for every repeat, none is skipped."""
    (rows, weights), every = search, kernels.search(*search, NO_FILTER, 10**6)
    assert assert_threads_agree(lambda: kernels.search(*search, NO_FILTER, most)) == every[:most]
    some = every[:: len(every) // 20 + 1]
    merits = [merit(row, shift, rows.invert, weights[shift]) for row, shift in some]
    assert merits == sorted(merits, reverse=True)


@few
@given(around(512, 1024), around(256, 1024, 2048), keys)
@example(1024, 2049, (0, 0))
def test_every_try_is_made_once_across_tasks(width, tries, key):
    """A task has 4,096 / width blocks. Rows so long all differ."""
    rows = records.RandomRows(width, 9, False, tries, key)
    assert len(kernels.search(rows, [1.0], NO_FILTER, 10**6)) == tries
