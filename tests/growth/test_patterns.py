"""The paper's claims over several seeds, the room for growth, and what a tree can tell."""

import re

import numpy as np
import pytest
from scipy.spatial import KDTree

import patternloom as pl
from patternloom.growth import OUTLINES, PRESETS, Bias, Rules, StalledWarning, Tree, grow

SEEDS = range(5)


def over_seeds(measure, nodes=3000, **settings):
    return np.array([measure(grow(nodes, rng=seed, **settings)) for seed in SEEDS])


def offset(tree):
    """How far the centre of mass is from the root, over the pattern's radius."""
    return tree.points.mean(axis=0) / tree.points.std(axis=0).mean()


def test_unbiased_growth_becomes_round():
    def elongation(tree):
        low, high = np.linalg.eigvalsh(np.cov(tree.points.T))
        return (high / low) ** 0.5

    early, late = (over_seeds(elongation, nodes, rules="dense") for nodes in (30, 20_000))
    assert late.max() < 1.15 < early.min()
    assert abs(over_seeds(offset, 20_000, rules="dense")).max() < 0.25


@pytest.mark.parametrize(("direction", "axis", "sign"), [(90, 1, 1), (180, 0, -1)])
def test_a_bias_makes_it_directional(direction, axis, sign):
    bias = Bias(0.25, direction=direction)
    rules = Rules(growth_bias=bias, branch_bias=bias)
    assert (sign * over_seeds(offset, rules=rules)[:, axis]).min() > 1


def test_a_larger_apex_gap_lengthens_the_bare_ends():
    def bare_end(tree):
        is_fork, ends = np.bincount(tree.parents[1:], minlength=len(tree)) > 1, []
        for axis in tree._axes():
            forks = np.flatnonzero(is_fork[axis[1:]]) + 1
            ends += (
                [np.hypot(*np.diff(tree.points[axis[forks[-1] :]], axis=0).T).sum()]
                if len(forks)
                else []
            )
        return np.mean(ends)

    short, long = (over_seeds(bare_end, rules=Rules(apex_gap=gap)) for gap in (1, 10))
    assert long.min() > 10 > 2 * short.max()


def test_the_density_limit_sets_the_final_density():
    lengths = [
        over_seeds(
            lambda t: t.length,
            None,
            outline=OUTLINES["circle"] / 2,
            rules=Rules(density_limit=d, branch_density_limit=d),
        )
        for d in (3, 5, 8)
    ]
    assert lengths[0].max() * 1.3 < lengths[1].min()
    assert lengths[1].max() * 1.3 < lengths[2].min()


def crossings(starts, ends):
    pairs = KDTree((starts + ends) / 2).query_pairs(1.01, output_type="ndarray")
    a, b, c, d = (points[pairs[:, k]] for k in (0, 1) for points in (starts, ends))

    def side(p, q, r):
        return np.sign((q - p)[:, 0] * (r - p)[:, 1] - (q - p)[:, 1] * (r - p)[:, 0])

    return np.count_nonzero(
        (side(a, b, c) * side(a, b, d) < 0) & (side(c, d, a) * side(c, d, b) < 0)
    )


@pytest.mark.parametrize(
    "rules", [*PRESETS, Rules(wander=60, density_limit=30, branch_density_limit=30)]
)
def test_no_branch_crosses_another(rules):
    tree = grow(5000, rules=rules, roots=[(0, 0, 90), (9, 30, 200)], rng=1)
    assert crossings(tree.points[2:], tree.points[tree.parents[2:]]) == 0
    assert crossings(np.array([(0, 0), (0, 0.5)]), np.array([(0.5, 0.5), (0.5, 0)])) == 1


def along_branches(tree):
    shares = np.linspace(0, 1, 9)[:, None, None]
    return (tree.points[1:] * shares + tree.points[tree.parents[1:]] * (1 - shares)).reshape(-1, 2)


def test_growth_fills_a_mask_and_never_leaves_it():
    mask = pl.automata.MOTIFS["hook"]
    x, y = (along_branches(grow(None, mask=mask, width=70, rng=1)) // 10).astype(int).T
    visited = np.zeros_like(mask)
    visited[6 - y, x] = 1
    assert np.array_equal(visited, mask)


def test_growth_goes_round_an_obstacle_and_says_when_it_is_full():
    square = [(-10, 30), (10, 30), (10, 50), (-10, 50)]
    with pytest.warns(StalledWarning, match="of 99,999 nodes"):
        x, y = along_branches(grow(99_999, outline=OUTLINES["circle"], obstacles=[square], rng=1)).T
    assert np.hypot(x, y - 50).max() < 50
    assert not ((abs(x) < 10) & (abs(y - 40) < 10)).any()
    assert ((abs(x) < 5) & (abs(y - 55) < 4)).any()


def test_growth_is_denser_where_a_picture_is_dark():
    x = grow(None, spacing=np.array([[0, 255]], np.uint8), rng=1).points[:, 0]
    assert np.count_nonzero(x < 50) > 2 * np.count_nonzero(x > 50) > 0


SMALL = Tree(
    points=np.array([(0, 0), (9, 0), (0, 1), (-3, 5), (3, 5), (0, 9), (6, 9)], float),
    parents=np.array([-1, -1, 0, 2, 2, 4, 4]),
    births=np.array([0, 0, 1, 2, 2, 3, 3]),
    orders=np.array([0, 0, 0, 1, 0, 1, 0]),
    finished=np.zeros(7, bool),
)


def test_what_a_small_tree_measures():
    assert SMALL.length == 21
    assert SMALL.strahler().tolist() == [2, 1, 2, 1, 2, 1, 1]
    assert SMALL.widths() ** 2 == pytest.approx([3, 1, 3, 1, 2, 1, 1])
    assert [line.tolist() for line in SMALL.polylines()] == [
        [[0, 0], [0, 1], [3, 5], [6, 9]],
        [[0, 1], [-3, 5]],
        [[3, 5], [0, 9]],
    ]


def test_an_earlier_stage_is_the_smaller_tree():
    tree = grow(3000, rng=1)
    earlier = tree.at(30)
    assert earlier.births[-1] == 30 < tree.births[len(earlier)]
    assert np.array_equal(earlier.points, grow(len(earlier), rng=1).points)


def test_finished_segments_never_grow_again():
    tree, later = grow(2000, rng=1), grow(4000, rng=1).parents[2000:]
    assert 0.3 < tree.finished.mean() < 1
    assert not tree.finished[later[later < 2000]].any()


def test_a_part_out_of_reach_is_told_with_a_place_for_its_root():
    with pytest.warns(StalledWarning, match=r"did not reach 5\d% of the room") as caught:
        grow(None, mask=[[1, 0, 1]], roots=[(9, 9)], rng=1)
    root = eval(re.search(r"\(.*\)", str(caught[0].message))[0])
    assert (
        np.ptp(grow(None, mask=[[1, 0, 1]], roots=[root, (100 - root[0], 9)], rng=1).points[:, 0])
        > 95
    )


@pytest.mark.parametrize("root", [(0, 0), (15, 0), (30, 9)])
def test_a_root_on_a_wall_is_refused(root):
    with pytest.raises(ValueError, match=r"not inside the room.* between \(0, 0\) and \(30, 30\)"):
        grow(9, outline=[(0, 0), (30, 0), (30, 30), (0, 30)], roots=[root])
