"""Floats and drawdowns, against their definitions."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from patternloom.weaving import Draft, _cloth

SEEDS = st.integers(0, 2**32)
SIDES = st.integers(1, 24)


@given(SIDES, SIDES, st.integers(1, 30), st.booleans(), SEEDS)
def test_the_cells_in_long_floats_are_those_of_the_report(picks, ends, max_float, wrap, seed):
    cells = (np.random.default_rng(seed).random((picks, ends)) < 0.15).view(np.uint8)
    warp, weft = np.zeros((2, picks, ends), bool)
    for each in Draft.from_grid(cells).report(max_float=max_float, wrap=wrap).floats:
        steps = np.arange(min(each.length, picks + ends))
        if each.thread == "warp":
            warp[(each.pick + steps) % picks, each.end] = True
        else:
            weft[each.pick, (each.end + steps) % ends] = True
    assert np.array_equal(_cloth.in_long_float(cells, max_float, wrap, 0), warp)
    assert np.array_equal(_cloth.in_long_float(cells, max_float, wrap, 1), weft)


@given(SIDES, SIDES, SEEDS)
def test_a_drawdown_is_a_product_whether_rows_have_no_mark_or_many(picks, ends, seed):
    rng = np.random.default_rng(seed)
    threading, tieup, treadling = (rng.random(s) < 0.3 for s in [(ends, 4), (5, 4), (picks, 5)])
    draft = Draft(threading, treadling, tieup=tieup)
    assert np.array_equal(draft.liftplan(), treadling @ tieup)
    assert np.array_equal(draft.drawdown(), treadling @ tieup @ threading.T)
