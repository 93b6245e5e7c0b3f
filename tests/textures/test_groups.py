"""The texture space of a prime number of levels."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.textures import from_groups, group_statistics
from strategies import grids
from support import assert_same, assert_twins_agree, soup

GROUPS = list(group_statistics(soup((3, 3), 3)))
PLACES = {"A": "A B C D", "AB": "AB CD", "AC": "AC BD"}


def test_the_order_is_that_of_the_labs():
    triples = ["1_1_1", "1_2_2", "1_2_1", "1_1_2"]
    fours = ["1111", "1222", "1211", "1122", "1121", "1212", "1221", "1112"]
    assert [
        "A_1",
        *(f"{cells}_1_{w}" for cells in ("AB", "AC", "BC", "AD") for w in (1, 2)),
        *(f"{cells}_{w}" for cells in ("ABC", "ABD", "ACD", "BCD") for w in triples),
        *(f"ABCD_{'_'.join(w)}" for w in fours),
    ] == GROUPS


@given(st.data(), st.sampled_from([2, 3, 5]))
def test_the_chances_are_those_of_the_weighted_sums(data, levels):
    grid = data.draw(grids(levels).filter(lambda grid: min(grid.shape) > 1)).astype(int)
    at = {"A": grid[:-1, :-1], "B": grid[:-1, 1:], "C": grid[1:, :-1], "D": grid[1:, 1:]}
    for name, chances in group_statistics(grid, levels=levels).items():
        cells, *weights = name.split("_")
        sums = [
            sum(int(w) * at[cell] for w, cell in zip(weights, place, strict=True)) % levels
            for place in PLACES.get(cells, cells).split()
        ]
        assert chances == pytest.approx([np.mean(np.equal(sums, h)) for h in range(levels)])


@pytest.mark.parametrize("name", GROUPS)
def test_any_axis(name):
    found = group_statistics(from_groups(500, {name: (0.2, 0.7, 0.1)}, rng=1))
    assert found[name] == pytest.approx((0.2, 0.7, 0.1), abs=0.005)


def test_five_levels():
    chances = (0.1, 0.4, 0.2, 0, 0.3)
    found = group_statistics(from_groups(500, {"ABD_1_3_2": chances}, levels=5, rng=1), levels=5)
    assert found["ABD_1_3_2"] == pytest.approx(chances, abs=0.005)


SAME = [(f"{cells}_1_1", f"{cells}_1_2") for cells in ("AB", "AC", "BC", "AD")]


@pytest.mark.parametrize(
    ("names", "second"),
    [
        *((names, (0.25, 0.45, 0.3)) for names in [*SAME, ("AB_1_2", "AC_1_2")]),
        (("AB_1_1", "AC_1_1"), (0.2, 0.5, 0.3)),
        (("AB_1_1", "AC_1_2"), (0.6, 0.2, 0.2)),
    ],
)
def test_any_plane(names, second):
    groups = dict(zip(names, [(0.2, 0.5, 0.3), second], strict=True))
    found = group_statistics(from_groups(700, groups, rng=1))
    assert all(found[name] == pytest.approx(groups[name], abs=0.005) for name in names)
    batch = assert_twins_agree(lambda: from_groups((5, 37), groups, count=3, rng=1))
    assert_same(batch[2], from_groups((5, 37), groups, first=2, rng=1))


@pytest.mark.parametrize("weight", [1, 2])
def test_the_known_diagonal_of_two_chains(weight):
    groups = dict.fromkeys([f"AB_1_{weight}", f"AC_1_{weight}"], (0.5, 0.25, 0.25))
    found = group_statistics(from_groups(1500, groups, rng=1))
    assert found["AD_1_2"] == pytest.approx((0.375, 0.3125, 0.3125), abs=0.002)


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ({"AB_1_1": (0.5, 0.3, 0.2), "AD_1_2": (0.4, 0.3, 0.3)}, "AB_1_1 and AD_1_2, a plane"),
        ({"AB_1_1": (0.6, 0.3, 0.1), "AC_1_1": (0.1, 0.2, 0.7)}, "do not commute"),
        ({"AB_1_1": (1, 0, 0), "AB_1_2": (1, 0, 0)}, "no texture has"),
        ({"AB_2_1": (1, 0, 0)}, "no group of 3 levels"),
        ({"AB_1_1": (0.5, 0.2, 0.2)}, "add up to 1"),
    ],
)
def test_other_planes_are_refused_by_name(groups, message):
    with pytest.raises(ValueError, match=message):
        from_groups(8, groups)


def test_a_plane_shows_each_texture_in_its_place():
    picture = pl.textures.plane("beta_h", "alpha", steps=3, patch=60, scale=1, rng=1)
    samples = picture[38:218, 76:256].reshape(3, 60, 3, 60, 3).swapaxes(1, 2)
    is_made = (samples[..., 0] == samples[..., 2]).all(axis=(2, 3))
    assert is_made.astype(int).tolist() == [[1, 1, 1], [0, 1, 0], [0, 1, 0]]
    found = pl.textures.statistics(samples[is_made][..., 0] // 255)
    assert found.alpha == pytest.approx([1, 1, 1, 0, -1], abs=0.06)
    assert found.beta_h[[0, 2]].tolist() == [-1, 1]
