"""Additive and elementary rules."""

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import ndimage

from patternloom.automata import additive, elementary, evolve
from strategies import grids, seeds
from support import assert_same, assert_threads_agree, assert_twins_agree, soup

primes = st.sampled_from([2, 3, 5, 7, 251])
shapes = st.tuples(st.integers(1, 6), st.integers(1, 9) | st.sampled_from([31, 65]))
weights = st.sampled_from(
    [None, [[1, 0, 1]], [[2, -1, 2], [3, 1, 3], [2, -1, 2]], [[0]]]
) | st.builds(
    lambda shape, seed: soup(shape, 9, seed).astype(int) - 4,
    st.tuples(*[st.sampled_from([1, 3, 5])] * 2),
    seeds,
)
boundaries = st.sampled_from(["fixed", "wrap", "grow"])


@given(shapes, primes, weights, boundaries, st.integers(1, 4), seeds)
@example((3, 9), 3, None, "grow", 0, 0)
def test_backends_equal_the_reference(shape, levels, weights, boundary, steps, seed):
    cells = soup(shape, levels, seed)
    assert_twins_agree(
        lambda: additive(cells, steps, levels=levels, weights=weights, boundary=boundary)
    )


@pytest.mark.parametrize("boundary", ["fixed", "wrap", "grow"])
@given(shapes, primes, weights, st.integers(0, 60), seeds)
def test_jumping_is_repeated_correlation(boundary, shape, levels, weights, steps, seed):
    cells = soup(shape, levels, seed)
    table = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]] if weights is None else weights)
    margins = [(steps * (side // 2) * (boundary == "grow"),) * 2 for side in table.shape]
    expected, mode = (
        np.pad(cells.astype(int), margins),
        "wrap" if boundary == "wrap" else "constant",
    )
    for _ in range(steps):
        expected = ndimage.correlate(expected, table, mode=mode) % levels
    found = additive(cells, steps, levels=levels, weights=weights, boundary=boundary)
    assert_same(found, expected.astype(np.uint8))


@given(grids(), st.integers(0, 10**30), st.sampled_from(["fixed", "wrap"]))
def test_two_levels_are_moore_parity(cells, steps, boundary):
    found = additive(cells, steps, levels=2, boundary=boundary)
    assert_same(found, evolve(cells, steps, boundary=boundary))


def test_a_tall_grid():
    cells, table = soup((200, 5), 3), [[1, 2, 0], [0, 1, 1], [2, 0, 0]]
    expected = ndimage.correlate(cells, table, mode="constant") % 3
    assert_same(additive(cells, 1, weights=table), expected)


def test_the_largest_sums_on_threads():
    cells, table = np.full((700, 701), 250), np.full((15, 15), 250)
    found = assert_threads_agree(
        lambda: additive(cells, 1, levels=251, weights=table, boundary="wrap")
    )
    assert (found == 225).all()


def test_one_cell_makes_sierpinskis_carpet():
    holed = np.array([[1, 1, 1], [1, 0, 1], [1, 1, 1]])
    carpet = np.kron(np.kron(holed, holed), np.kron(holed, holed))
    np.testing.assert_array_equal(additive([[1]], 40, boundary="grow"), carpet)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"levels": 4}, "prime"),
        ({"weights": [[1, 1]]}, "odd sides"),
        ({"weights": [[1, 0, 2]], "steps": 10**11}, "steps"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ValueError, match=message):
        additive([[1]], **{"steps": 1} | options)


@given(grids(), st.integers(0, 255), st.integers(1, 9), st.sampled_from(["wrap", "fixed"]))
def test_an_elementary_rule_equals_the_reference(cells, rule, steps, boundary):
    assert_twins_agree(lambda: elementary(cells[0], steps, rule=rule, boundary=boundary))


@pytest.mark.parametrize("boundary", ["wrap", "fixed"])
def test_every_elementary_rule_is_its_number(boundary):
    mode = "wrap" if boundary == "wrap" else "constant"
    for rule in range(256):
        history = elementary(soup(128), 3, rule=rule, boundary=boundary).astype(int)
        blocks = ndimage.correlate1d(history[:-1], [4, 2, 1], mode=mode)
        np.testing.assert_array_equal(history[1:], rule >> blocks & 1)


def test_the_middle_column_of_rule_30():
    column = elementary(np.arange(41) == 20, 19)[:, 20]
    assert "".join(map(str, column)) == "11011100110001011001"  # A051023 in the OEIS.
