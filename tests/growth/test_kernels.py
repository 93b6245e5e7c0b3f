"""The kernels of growth against their twins."""

import math

import numpy as np
import pytest
from hypothesis import event, example, given
from hypothesis import strategies as st

from strategies import keys, many
from support import assert_twins_agree, kernels, records

NO_PULL = records.BiasRecord(0, 0, [])
USUAL = records.Stage(0, (0, 0), math.inf, 5, 6, 12, 30, 45, 1, 1.5, 8, 99, False, NO_PULL, NO_PULL)
ROOMY = USUAL._replace(density_limit=20, branch_density_limit=20)

#: Whole numbers, so that distances and crossings tie. The index has cells of side 6.
places = st.tuples(st.integers(-7, 7), st.integers(-7, 7))
headings = st.sampled_from([90, 0, 180, -90]) | st.floats(-360, 360)
pulls = st.just(NO_PULL) | st.builds(
    records.BiasRecord, st.floats(-0.9, 0.9), headings, st.lists(places, max_size=3)
)
#: In these ranges a tree seldom stalls. The wilder ones are in `test_growing`.
PARAMETERS = {
    "density_limit": st.floats(4, 12),
    "branch_density_limit": st.floats(5, 12),
    "persistence": st.sampled_from([12, 0, 1e9]),
    "branch_persistence": st.sampled_from([30, 0]),
    "branch_angle": st.floats(20, 120),
    "base_gap": st.floats(0, 2),
    "apex_gap": st.floats(0, 2),
    "wander": st.sampled_from([0, 8, 40]),
    "max_order": st.sampled_from([99, 99, 1, 2]),
    "open_only": st.booleans(),
    "growth_bias": pulls,
    "branch_bias": pulls,
}
later_stages = st.builds(
    USUAL._replace,
    after=st.integers(0, 30),
    centre=places,
    within=st.sampled_from([math.inf, 3, 5]),
    **PARAMETERS,
)


@st.composite
def walls(draw):
    """Straight walls clear of the roots. One of many pieces overfills a cell of the index."""
    found = []
    for _ in range(draw(st.integers(0, 2))):
        across, start = draw(st.sampled_from([6, -2, 4, -6])), draw(st.integers(-4, 2))
        pieces = draw(st.sampled_from([4, 4, 8, 70]))
        ends = np.column_stack([start + np.linspace(0, 4, pieces + 1), [across] * (pieces + 1)])
        ends = ends[:, ::-1] if draw(st.booleans()) else ends
        weight = draw(st.sampled_from([2, 0])) / pieces
        found += np.column_stack([ends[:-1], ends[1:], [weight] * pieces]).tolist()
    return np.array(found, float).reshape(-1, 5)


plans = st.builds(
    records.Plan,
    st.builds(
        lambda first, later: [first, *later],
        st.builds(USUAL._replace, **PARAMETERS),
        st.lists(later_stages, max_size=2),
    ),
    st.lists(
        st.tuples(st.integers(0, 3), st.integers(0, 3), headings),
        min_size=1,
        max_size=3,
        unique_by=lambda root: root[:2],
    ).map(lambda roots: np.array(roots, float)),
    walls(),
    st.none()
    | st.builds(records.FanRecord, st.integers(1, 12), st.integers(1, 3), st.floats(20, 50)),
    st.none()
    | st.builds(
        records.Guide,
        st.lists(st.floats(0.8, 2), min_size=6, max_size=6).map(lambda f: np.reshape(f, (2, 3))),
        places,
        st.floats(1, 4),
    ),
)


def plan_of(*stages):
    return records.Plan(list(stages), np.array([[0.0, 0, 90]]), np.empty((0, 5)), None, None)


def grow(plan, nodes, key):
    out = records.NodeArrays(
        np.empty((nodes, 2)), *(np.empty(nodes, kind) for kind in ("i8", "i4", "i4", "u1"))
    )
    count = kernels.grow(plan, key, out)
    return tuple(part[:count] for part in out)


# The front is shared out 64 nodes at a time.
@pytest.mark.kernel("grow")
@given(plans, st.integers(30, 70), keys)
@example(plan_of(USUAL), 250, (0, 0))
# What was known of a crowded node's room is forgotten when a stage raises the limits.
@example(plan_of(USUAL._replace(branch_density_limit=3), ROOMY._replace(after=60)), 120, (0, 0))
def test_grow(plan, nodes, key):
    *_, orders, _ = assert_twins_agree(lambda: grow(plan, nodes, key))
    event("the tree stalls", len(orders) < nodes)
    event("the tree branches", orders.any())


#: Halves, so that a link's length, its angle and its crossings tie. Zero has both signs.
coordinates = st.sampled_from([0.0, -0.0, *(np.arange(-6, 15) / 2).tolist()])
STEPS = [(1, 0), (0, 1), (-1, 0), (0, -1), (0.5, 0.5), (-0.5, 0.5), (0.5, -0.5), (-0.5, -0.5)]
pieces = st.builds(
    lambda x, y, step, is_open: (x - step[0], y - step[1], x, y, is_open),
    coordinates,
    coordinates,
    st.sampled_from(STEPS),
    st.sampled_from([1, 1, 0]),
)


@pytest.mark.kernel("link")
@many
@given(st.lists(pieces, min_size=12, max_size=40), st.integers(4, 40))
def test_link(pieces, tips):
    pieces = np.array(pieces, float)
    tips = pieces[:tips, :4].copy()

    def link():
        out = np.empty_like(tips)
        return out[: kernels.link(pieces, tips, out)]

    event("some tip is linked", len(assert_twins_agree(link)) > 0)
