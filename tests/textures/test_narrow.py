"""Rows of one word or less, and products of tiles, which have paths of their own."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom import textures
from strategies import seeds
from support import assert_same, assert_threads_agree, assert_twins_agree, soup

WIDTHS = [2, 3, 9, 24, 25, 62, 63, 64, 65]


@pytest.mark.parametrize("cols", WIDTHS)
@pytest.mark.parametrize("levels", [2, 3, 5])
def test_every_glider_on_short_rows(cols, levels):
    for name in [*textures.GLIDERS, [(-1, -32), (0, -1)], [(-2, 31), (-1, -3)]]:
        for strength in (1, 0.8):
            rule = {"levels": levels, "constant": 1, "strength": strength}
            assert_twins_agree(lambda: textures.glider((12, cols), name, **rule, rng=1))  # noqa: B023


@pytest.mark.parametrize("cols", WIDTHS)
@pytest.mark.parametrize("given", [{"alpha": 0.6}, {"theta_br": 0.4}, {"theta_bl": 0.4}])
def test_maxent_on_short_rows(cols, given):
    assert_twins_agree(lambda: textures.maxent((12, cols), **given, rng=1))


@pytest.mark.parametrize("tiles", [1, 2, 10, 11])
def test_rule_maps_on_short_rows(tiles):
    choices = soup((6, tiles), 3)
    assert_twins_agree(lambda: textures.from_rule_map(choices, ["cross", "foot", "wye"], rng=1))


@given(st.integers(1, 6), st.integers(1, 6), seeds)
def test_matrix_products_equal_the_reference(down, across, seed):
    assert_twins_agree(lambda: textures.matrix_product((3 * down, 3 * across), rng=seed))


@given(
    st.sampled_from([*textures.GLIDERS, [(0, -3), (-4, 2)], [(-1, -32), (0, -1)]]),
    st.sampled_from([2, 3, 5, 16, 17, 127]),
    st.tuples(st.integers(1, 150), st.integers(1, 34)),
    st.sampled_from([1, 0.7]),
    st.booleans(),
    seeds,
)
def test_tall_gliders_are_made_in_blocks_of_rows(name, levels, shape, strength, has_border, seed):
    border = soup(shape, levels, seed) if has_border else None
    rule = {"levels": levels, "constant": seed % levels, "strength": strength, "border": border}
    count = (600 + 200 * levels) // shape[0]  # A smaller batch is made a row at a time.
    last = assert_twins_agree(lambda: textures.glider(shape, name, **rule, first=count, rng=seed))
    batch = assert_threads_agree(
        lambda: textures.glider(shape, name, **rule, count=count + 1, rng=seed)
    )
    assert_same(batch[-1], last)


@pytest.mark.slow
@pytest.mark.parametrize(("levels", "cols"), [(2, 5), (2, 10), (5, 21), (5, 32)])
@pytest.mark.parametrize("strength", [1, 0.9])
def test_blocks_go_on_from_one_task_to_the_next(levels, cols, strength):
    shape, rule = (64 // cols * 4200, cols), {"levels": levels, "strength": strength}
    assert_twins_agree(lambda: textures.glider(shape, "zigzag", **rule, rng=1))
