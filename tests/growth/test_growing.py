import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom.growth import Bias, Change, Fan, Rules, StalledWarning, grow
from strategies import few, seeds
from support import assert_threads_agree, assert_twins_agree, soup

pytestmark = pytest.mark.filterwarnings("ignore::patternloom.growth.StalledWarning")

places = st.tuples(st.floats(-9, 9), st.floats(-9, 9))
strengths = st.floats(-1, 1)
biases = (
    st.none()
    | st.builds(Bias, strengths, direction=st.floats(-360, 360))
    | st.builds(Bias, strengths, toward=st.lists(places, min_size=1, max_size=3))
)
PARAMETERS = {
    "density_limit": st.floats(2, 9),
    "branch_density_limit": st.floats(2, 9),
    "persistence": st.sampled_from([0, 5, 1e9]),
    "branch_persistence": st.sampled_from([0, 20]),
    "branch_angle": st.floats(0, 180),
    "base_gap": st.floats(0, 3),
    "apex_gap": st.floats(0, 3),
    "wander": st.sampled_from([0, 10, 180]),
    "max_order": st.sampled_from([None, None, 0, 1]),
    "open_only": st.booleans(),
    "growth_bias": biases,
    "branch_bias": biases,
}
changes = st.builds(Change, after=st.integers(0, 100), **PARAMETERS) | st.builds(
    Change, near=places, within=st.floats(1, 9), **PARAMETERS
)
rules = st.builds(
    Rules,
    changes=st.lists(changes, max_size=2),
    fan=st.none() | st.builds(Fan, after=st.integers(1, 20), pairs=st.integers(1, 4)),
    **PARAMETERS,
)
settings_ = st.sampled_from(
    [
        {},
        {"roots": [(0, 0, 10), (3, 1, 170)]},
        {"outline": [(-6, -2), (6, -2), (0, 9)], "obstacles": [[(-1, 2), (1, 2), (0, 3)]]},
        {"spacing": soup((4, 5), 256), "width": 12},
    ]
)


@few
@given(rules, settings_, seeds)
def test_backends_equal_the_reference_under_wild_rules(rules, setting, seed):
    """Many of these trees stall. `test_kernels` has those that grow."""
    assert_twins_agree(lambda: grow(130, rules=rules, rng=seed, **setting))


def test_threads_change_nothing():
    assert len(assert_threads_agree(lambda: grow(60_000, rng=1))) == 60_000


def test_a_smaller_tree_is_the_start_of_a_larger():
    assert np.array_equal(grow(700, rng=1).points, grow(2000, rng=1).points[:700])


def test_ending_early_says_so():
    with pytest.warns(StalledWarning, match="ended at 2 of 100 nodes"):
        assert len(grow(100, rules=Rules(density_limit=1))) == 2
