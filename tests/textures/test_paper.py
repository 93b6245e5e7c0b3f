"""Nagai and Maddess's mini-textures, tilings and rule dynamics."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom import textures
from patternloom.textures import GLIDERS, Rule
from strategies import few, grids, seeds
from support import assert_same, assert_threads_agree, assert_twins_agree, soup

THREE = ("top-left", "top", "left")
FIVE = ("top-left", "top", "top-right", "left", "right")
TABLE = {
    "box": (32, 128, THREE),
    "oblong": (128, 1024, THREE),
    "el": (128, 1024, THREE),
    "wye": (256, 4096, THREE),
    "corner": (256, 4096, THREE),
    "zigzag": (128, 1024, ("top", "top-right", "left", "right")),
    "cross": (256, 4096, FIVE),
    "wolfram": (128, 1024, FIVE),
    "foot": (128, 1024, THREE),
}
names = st.sampled_from(list(GLIDERS))


def rules(levels, gliders=names):
    return gliders.flatmap(lambda name: st.sampled_from(textures.all_rules(name, levels=levels)))


any_rule = st.sampled_from([2, 3, 5]).flatmap(rules)


@pytest.mark.parametrize("name", GLIDERS)
def test_each_gliders_patches_and_neighbours(name):
    texture = textures.glider(100, name, constant=1, count=20, rng=1)
    for patch, size in zip((3, 4), TABLE[name], strict=False):
        allowed = textures.allowed_patches(name, patch, constant=1)
        assert len(allowed) == size
        assert np.array_equal(np.flatnonzero(textures.census(texture, patch)), allowed)
    assert textures.tile_neighbours(name) == TABLE[name][2]


def test_ternary_patches():
    rule = Rule("zigzag", levels=3, weights=(1, -1, 1), constant=2)
    seen = textures.census(textures.glider(300, rule, rng=1), levels=3)
    assert np.array_equal(np.flatnonzero(seen), textures.allowed_patches(rule))
    assert np.count_nonzero(seen) == 3**7


@pytest.mark.parametrize(
    ("levels", "expected"),
    [(2, [512, 256, 256, 64, 32, 8, 102, 51]), (3, [19683, 6561, 9842, 729, 243, 27, 2862, 1444])],
)
def test_table_one_corrected(levels, expected):
    assert list(textures.symmetry_table(levels=levels).values()) == expected


@pytest.mark.parametrize("levels", [2, 3])
@pytest.mark.parametrize("name", GLIDERS)
def test_any_three_cells_are_independent_and_uniform(name, levels):
    """Exactly: the ensemble of a patch is uniform over the allowed ones."""
    for rule in textures.all_rules(name, levels=levels)[:: 1 if levels == 2 else 11]:
        patch = (4, 4) if levels == 2 else (3, 3)
        numbers = textures.allowed_patches(rule, patch)
        cells = textures.from_tiles(numbers[:, None], patch, levels=levels)
        columns = cells.reshape(len(numbers), -1).T.astype(int)
        for a, b, c in combinations(columns, 3):
            counts = np.bincount((a * levels + b) * levels + c, minlength=levels**3)
            assert counts.min() == counts.max()


@pytest.mark.parametrize("name", GLIDERS)
def test_the_generated_ensemble_has_no_third_order_structure(name):
    signs = 2.0 * textures.glider(6, name, count=4000, rng=1).reshape(4000, -1) - 1
    with_one = np.column_stack([signs, np.ones(4000)])
    moments = np.einsum("ni,nj,nk->ijk", signs, with_one, with_one, optimize=True) / 4000
    i, j, k = np.indices(moments.shape)
    assert abs(moments[(i < j) & ((j < k) | (j == 36) & (k == 36))]).max() < 5 / 4000**0.5


@given(st.integers(2, 7), st.tuples(st.integers(1, 4), st.integers(1, 4)), seeds)
def test_tiles_round_trip(levels, patch, seed):
    grid = soup((3 * patch[0], 2 * patch[1]), levels, seed)
    tiles, first = textures.to_tiles(grid, patch, levels=levels), grid[: patch[0], : patch[1]]
    assert_same(textures.from_tiles(tiles, patch, levels=levels), grid)
    number = sum(int(state) * levels**k for k, state in enumerate(first.ravel()))
    assert tiles[0, 0] == textures.patch_number(first, levels=levels) == number
    assert_same(textures.patch_from_number(number, patch, levels=levels), first)


@given(grids(3), st.integers(1, 3), st.integers(1, 3))
def test_census_twins_agree(grid, rows, cols):
    patch = (min(rows, len(grid)), min(cols, grid.shape[1]))
    counts = assert_twins_agree(lambda: textures.census([grid, grid[::-1]], patch, levels=3))
    assert counts.sum() == 2 * (len(grid) - patch[0] + 1) * (grid.shape[1] - patch[1] + 1)


@pytest.mark.parametrize("patch", [3, (4, 5)])
def test_census_on_threads(patch):
    assert_threads_agree(lambda: textures.census(soup((3, 900, 1100)), patch))


@given(any_rule, st.sampled_from([3, (2, 4), 4]), seeds)
def test_tiling_is_the_pixel_recurrence(rule, patch, seed):
    tiles = textures.tiling((12, 24), rule, patch, rng=seed)
    texture = textures.from_tiles(tiles, patch, levels=rule.levels)
    assert_same(texture, textures.glider((12, 24), rule, rng=seed))


@given(any_rule, seeds)
def test_a_tile_follows_from_its_neighbours_alone(rule, seed):
    tiles = textures.to_tiles(textures.glider(12, rule, rng=seed), levels=rule.levels)
    around = dict(zip(FIVE, (*tiles[1, :3], tiles[2, 0], tiles[2, 2]), strict=True))
    needed = {name: around[name] for name in textures.tile_neighbours(rule)}
    assert textures.next_tile(rule, needed) == tiles[2, 1]


def test_the_outer_product_recovers_box_and_its_variants_do_not():
    box = textures.glider((30, 36), "box", rng=1)
    start = box.copy()
    start[3:, 3:] = 0
    assert_same(textures.outer_product(box.shape, border=start), box)
    for row, col in [(1, 1), (1, 2), (2, 1), (0, 0)]:
        variant = textures.outer_product(90, row=row, col=col, rng=1)[3:, 3:]
        assert np.isin(textures.to_tiles(variant), textures.allowed_patches("box")).all()
        assert 0.3 < textures.statistics(variant).alpha < 0.95


def test_the_matrix_product():
    signs = 2 * textures.matrix_product((9, 12), rng=1).astype(int) - 1
    tiles = signs.reshape(3, 3, 4, 3).swapaxes(1, 2)
    for i, j in np.ndindex(2, 3):
        product = tiles[i, j] @ (tiles[i, j + 1] @ tiles[i + 1, j])
        assert np.array_equal(tiles[i + 1, j + 1], np.sign(product))


@given(grids(3, st.tuples(st.integers(1, 5), st.integers(1, 9))), st.data(), seeds)
def test_a_rule_map_is_followed_and_explained(choices, data, seed):
    three = data.draw(st.lists(rules(data.draw(st.sampled_from([2, 3]))), min_size=3, max_size=3))
    texture = assert_twins_agree(lambda: textures.from_rule_map(choices, three, (2, 3), rng=seed))
    explained = textures.explain(texture, three, (2, 3))
    assert np.take_along_axis(explained, choices[None].astype(int), 0).all()


def test_a_hidden_shape_is_found_again():
    almond, pair = pl.automata.MOTIFS["almond"], ["wye", "box"]
    explained = textures.explain(textures.from_rule_map(almond, pair, 8, rng=1), pair, 8)
    assert np.array_equal(explained[1] & ~explained[0], almond)


@pytest.mark.parametrize(("third", "offset"), [("left", (0, -1)), ("top-right", (-1, 1))])
def test_a_switch_sees_the_right_tiles(third, offset):
    three = ["box", Rule("el", constant=1), "corner"]
    texture = textures.from_rule_switch(
        24, three, lambda a, b, c: (a + 2 * b + c) % 3, third=third, rng=1
    )
    tiles, explained = textures.to_tiles(texture), textures.explain(texture, three)
    for i, j in np.argwhere(np.ones((6, 6))) + 1:
        choice = tiles[i - 1, j - 1] + 2 * tiles[i - 1, j] + tiles[i + offset[0], j + offset[1]]
        assert explained[choice % 3, i, j]


@few
@given(st.sampled_from([2, 3, 4, 7]).flatmap(rules), st.sampled_from([1, 0.7, 0.3]), seeds)
def test_identify_finds_the_rule_and_its_strength(rule, strength, seed):
    texture = textures.glider(200, rule, strength=strength, rng=seed)
    best = textures.identify(texture, levels=rule.levels)[0]
    assert best[:3] == (rule.glider, rule.weights, rule.constant)
    assert best.strength == pytest.approx(strength, abs=0.03)


def test_noise_follows_nothing():
    assert textures.identify(soup((200, 200)))[0].strength < 0.03


@given(st.sampled_from([2, 3]), st.tuples(st.integers(4, 9), st.integers(4, 70)), seeds)
def test_each_match_has_the_strength_that_counting_gives(levels, shape, seed):
    grid = soup(shape, levels, seed).astype(int)
    for match in textures.identify(grid, levels=levels):
        offsets = textures.Rule(match.glider).offsets
        obeys = [
            (grid[r, c] - match.constant - np.dot(match.weights, inputs)) % levels == 0
            for r, c in np.ndindex(shape)
            if all(r + i >= 0 and 0 <= c + j < shape[1] for i, j in offsets)
            for inputs in [[grid[r + i, c + j] for i, j in offsets]]
        ]
        assert match.strength == pytest.approx((levels * np.mean(obeys) - 1) / (levels - 1))


@given(st.tuples(st.integers(1, 6), st.integers(1, 6)), st.integers(0, 2), st.integers(0, 2), seeds)
def test_each_outer_product_is_that_of_its_neighbours(size, row, col, seed):
    grid = textures.outer_product((3 * size[0], 3 * size[1]), row=row, col=col, rng=seed)
    tiles = (2 * grid.astype(int) - 1).reshape(size[0], 3, size[1], 3).swapaxes(1, 2)
    corner, top, left = tiles[:-1, :-1], tiles[:-1, 1:], tiles[1:, :-1]
    products = corner[..., 2:, 2:] * left[..., col, None] * top[..., None, row, :]
    np.testing.assert_array_equal(tiles[1:, 1:], products)
