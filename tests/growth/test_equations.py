"""Each of Cohen's rules, on a case small enough to work out apart from the kernel."""

import numpy as np
import pytest
from scipy import stats

from patternloom.growth import Bias, Change, Fan, Rules, grow

STRAIGHT = Rules(wander=0, max_order=0)
RING = np.radians(np.arange(0, 360, 10))


def field(tree, node):
    """Σ length/distance² at the 36 places about a node."""
    lengths = np.hypot(*(tree.points - tree.points[tree.parents]).T) * (tree.parents >= 0)
    places = tree.points[node] + np.column_stack([np.cos(RING), np.sin(RING)])
    squares = ((places[:, None] - tree.points) ** 2).sum(axis=2)
    is_near = np.hypot(*(tree.points - tree.points[node]).T) <= 6
    return (lengths * is_near / np.maximum(squares, 1 / 16)).sum(axis=1)


def step(tree, node):
    x, y = tree.points[node] - tree.points[tree.parents[node]]
    return np.hypot(x, y), (np.degrees(np.arctan2(y, x)) + 90) % 360 - 90


def downhill(densities):
    """The direction GRA and the size GR of the gradient."""
    k = densities.argmin()
    a, b, _ = np.polyfit([-1, 0, 1], densities[[k - 1, k, (k + 1) % 36]], 2)
    return (10 * (k - b / (2 * a)) + 90) % 360 - 90, np.sort(densities)[18] - densities[k]


def test_the_step_is_the_share_of_the_limit_that_is_left():
    # The second step sees 1/1². The third sees 0.8/1² + 1/1.8².
    heights = grow(4, rules=STRAIGHT, rng=1).points[:, 1]
    assert heights == pytest.approx([0, 1, 1.8, 1.8 + (5 - 0.8 - 1 / 1.8**2) / 5], abs=1e-8)


@pytest.mark.parametrize("persistence", [0, 0.3, 12])
def test_a_tip_blends_its_direction_with_the_gradient(persistence):
    rules, roots = STRAIGHT.replace(persistence=persistence), [(0, 0, 90), (2, 1.5, 100)]
    tree = grow(5, rules=rules, roots=roots, rng=1)
    densities = field(tree.at(1), 2)
    direction, size = downhill(densities)
    angle = (90 * persistence + direction * size) / (persistence + size)
    assert step(tree, 4) == pytest.approx((1 - densities.min() / 5, angle), abs=1e-5)


@pytest.mark.parametrize(
    "bias", [Bias(0.4, direction=0), Bias(0.4, toward=(50, 1)), Bias(0.4, toward=[(7, -9), (7, 9)])]
)
def test_a_bias_lowers_the_density_on_one_side(bias):
    tree = grow(3, rules=STRAIGHT.replace(growth_bias=bias, persistence=1), rng=1)
    direction, size = downhill(1 - 0.4 * np.cos(RING))
    assert step(tree, 2) == pytest.approx(
        (1 - 0.6 / 5, (90 + direction * size) / (1 + size)), abs=1e-5
    )


def stem_then(**parameters):
    """Twelve nodes of straight stem, and then one iteration in which any may branch."""
    return STRAIGHT.replace(changes=[Change(after=12, max_order=None, **parameters)])


def test_the_chance_of_a_branch():
    """Only each tree's first branch is counted, since it shortens the segment for the next."""
    stem, rules = grow(12, rules=STRAIGHT, rng=1), stem_then(base_gap=1.5, apex_gap=2.5)
    trees = (grow(30, rules=rules, rng=seed).at(12) for seed in range(3000))
    counts = np.bincount(
        np.concatenate([t.parents[t.orders == 1][:1] for t in trees]), minlength=12
    )
    none_yet = 1
    for node, count in enumerate(counts):
        base, apex = stem.points[node, 1], stem.points[-1, 1] - stem.points[node, 1]
        gaps = (base - 1.5) / base * (apex - 2.5) / apex if base > 1.5 and apex > 2.5 else 0
        chance = (6 - field(stem, node).min()) / 6 * gaps
        assert stats.binomtest(int(count), 3000, none_yet * chance).pvalue > 1e-4
        none_yet *= 1 - chance


@pytest.mark.parametrize("side", [0, 180])
def test_a_branch_blends_its_standard_angle_with_the_gradient_on_the_emptier_side(side):
    rules = stem_then(branch_angle=30, branch_persistence=2, branch_bias=Bias(0.5, direction=side))
    stem, tree = grow(12, rules=STRAIGHT, rng=1), grow(30, rules=rules, rng=2).at(12)
    assert (tree.orders == 1).any()
    for node in np.flatnonzero(tree.orders == 1):
        biased = field(stem, tree.parents[node]) * (1 - 0.5 * np.cos(RING - np.radians(side)))
        direction, size = downhill(biased)
        standard = 120 if side else 60
        angle = (standard * 2 + direction * size) / (2 + size)
        assert step(tree, node)[1] == pytest.approx(angle, abs=1e-4)


def test_the_fan_is_symmetric_and_made_once():
    tree = grow(60, rules=STRAIGHT.replace(fan=Fan(after=5, pairs=2, angle=25)), rng=1)
    assert [step(tree, n)[1] for n in range(5, 10)] == pytest.approx([40, 65, 90, 115, 140])
    assert np.bincount(tree.parents[1:]).tolist().count(1) == 54


def test_branching_is_barred_by_order_and_on_finished_segments():
    assert grow(1500, rules=Rules(max_order=2), rng=1).orders.max() == 2
    tree = grow(1500, rules=Rules(open_only=True), rng=1)
    forks = np.flatnonzero(tree.orders > tree.orders[tree.parents])
    for branch in forks[forks > 0]:
        before, node = tree.at(tree.births[branch] - 1), tree.parents[branch]
        while len(children := np.flatnonzero(before.parents == node)) == 1:
            (node,) = children
        assert len(children) == 0


def test_parameters_change_with_place_and_with_size():
    tree = grow(1500, rules=Rules(changes=[Change(near=(0, 0), within=15, max_order=0)]), rng=1)
    forks = tree.parents[1:][(tree.orders > tree.orders[tree.parents])[1:]]
    assert 15 < np.hypot(*tree.points[forks].T).min() < 18
    sparse = Rules(density_limit=3, branch_density_limit=3)
    reopening = sparse.replace(changes=[Change(after=800, density_limit=8, branch_density_limit=8)])
    old = grow(800, rules=sparse, rng=1).finished
    later = [grow(1600, rules=rules, rng=1).parents[850:] for rules in (sparse, reopening)]
    assert [old[parents[parents < 800]].any() for parents in later] == [False, True]
