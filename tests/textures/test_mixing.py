"""Mixing, and the eight pairs of coordinates that need it."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.textures import Statistics, census, maxent, maxent_statistics, mix, statistics
from patternloom.textures._maxent import maxent_series
from patternloom.textures._mixing import _first_pass
from strategies import grids
from support import assert_same, assert_twins_agree, kernels

NAMES = dict(zip("gbcdetuvwa", Statistics._fields, strict=True))
MIXED = ["tu", "tw", "uv", "vw", "dt", "dv", "eu", "ew"]


def first_pass(is_thetas, one, other, side=512):
    field = np.empty((1, side + 16, side + 32), np.uint8)
    kernels.conditional(_first_pass(is_thetas, one, other), (1, 2), 0, field)
    return field[0, 16:, 16:-16]


def three_in_a_row(cells):
    signs = 2.0 * cells - 1
    return np.mean(signs[..., :-2] * signs[..., 1:-1] * signs[..., 2:])


@given(st.data(), st.sampled_from([2, 3, 7]), st.integers(0, 3))
def test_mixing_keeps_every_block_and_the_edge(data, levels, sweeps):
    grid = data.draw(grids(levels, st.tuples(st.integers(2, 20), st.integers(2, 70))))
    # With mostly zeros, rings are often equal.
    grid = grid.astype(np.uint8) * (np.random.default_rng(0).random(grid.shape) < 0.3)
    mixed = assert_twins_agree(lambda: mix(grid, sweeps=sweeps, levels=levels, rng=1))
    assert_same(census(mixed, 2, levels=levels), census(grid, 2, levels=levels))
    mixed[1:-1, 1:-1] = grid[1:-1, 1:-1]
    assert_same(mixed, grid)


@pytest.mark.parametrize("levels", [2, 3])
def test_a_shuffle_is_even(levels):
    grid = np.zeros((3000, 3, 9), np.uint8)
    grid[:, 1, 1] = 1
    seen = mix(grid, sweeps=20, levels=levels, rng=1)[:, 1, 1:-1].mean(axis=0)
    assert seen[::2] == pytest.approx([0.25] * 4, abs=0.03)


def test_the_known_course_of_mixing():
    thetas, diagonal = first_pass(True, 0.4, 0.4), first_pass(False, 0.4, 0.4)
    changed = [np.mean(mix(thetas, sweeps=n, rng=1) != thetas) for n in (1, 5, 20)]
    assert changed == pytest.approx([0.18, 0.39, 0.49], abs=0.01)
    rows = [three_in_a_row(mix(diagonal, sweeps=n, rng=1)) for n in (0, 1, 50)]
    assert rows == pytest.approx([0.064, 0.167, 0.19], abs=0.01)


@pytest.mark.parametrize("values", [(0.4, 0.4), (-0.3, 0.45), (0.2, -0.6)], ids=str)
@pytest.mark.parametrize("letters", MIXED)
def test_each_pair_has_its_statistics(letters, values):
    asked = dict(zip(map(NAMES.get, letters), values, strict=True))
    found = statistics(maxent((80, 90), count=20, rng=1, **asked))
    assert np.mean(found, axis=1) == pytest.approx(maxent_statistics(**asked), abs=0.015)


@pytest.mark.parametrize(("d", "v"), [(0.8, 0.5), (0.9, -0.5), (0.6, 0.55)])
def test_the_plain_first_pass_overshoots_and_the_texture_does_not(d, v):
    assert abs(statistics(first_pass(False, d, v, 2000)).theta_tl) > abs(v) + 0.009
    series = replace(maxent_series(2000, {"beta_diag": d, "theta_tl": v}, 1), sweeps=0)
    found = statistics(series.batch(None))
    assert (found.beta_diag, found.theta_tl) == pytest.approx((d, v), abs=0.008)


def moments(cells):
    """The mean product of each set of the cells of a 3×3 patch."""
    from scipy.linalg import hadamard

    counts = census(cells, 3)
    return hadamard(512) @ counts / counts.sum()


@pytest.mark.slow
@pytest.mark.parametrize(
    "asked",
    [
        {"theta_br": 0.5, "theta_bl": 0.5},
        {"beta_diag": 0.4, "theta_tl": 0.4},
        {"beta_diag": -0.4, "theta_tl": 0.45},
        {"beta_diag": 0.55, "theta_tl": 0.55},
    ],
    ids=str,
)
def test_four_times_the_default_sweeps_change_nothing_more(asked):
    series = maxent_series(64, asked, 1)
    none, usual, longer = (
        moments(replace(series, sweeps=series.sweeps * n).batch(150)) for n in (0, 1, 4)
    )
    assert abs(usual - longer).max() < 0.015
    assert "beta_diag" not in asked or abs(none - longer).max() > 0.05


def test_an_item_does_not_depend_on_its_batch():
    asked = {"beta_anti": 0.3, "theta_tr": 0.4, "rng": 4}
    assert_same(maxent(20, count=5, **asked)[3], maxent(20, first=3, **asked))
    batch = maxent(40, count=3, rng=1)
    assert_same(mix(batch, rng=2)[2], mix(batch[2], first=2, rng=2))


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"theta_br": 0.6, "theta_bl": 0.6}, "from -0.4 to 0.4"),
        ({"beta_diag": 1, "theta_tl": 0.5}, "theta_tl must be from"),
        ({"theta_br": 0.1, "theta_bl": 0.1, "alpha": 0.1}, "alpha cannot join"),
        ({"gamma": 0.1, "beta_h": 0.1, "beta_v": 0.1}, "at most two"),
    ],
)
def test_what_cannot_be_made_is_refused(asked, message):
    with pytest.raises(ValueError, match=message):
        maxent(8, **asked)


@pytest.mark.parametrize("letters", ["gb", "bc", "bd", "ce", "bt", "cw", "du", "tv", "uw", "gu"])
def test_alpha_as_a_third_coordinate(letters):
    asked = dict(zip(map(NAMES.get, letters), (0.2, -0.15), strict=True), alpha=0.3)
    found = statistics(maxent(1000, rng=1, **asked))
    assert found == pytest.approx(maxent_statistics(**asked), abs=0.01)
    assert [getattr(found, name) for name in asked] == pytest.approx([0.2, -0.15, 0.3], abs=0.01)


@pytest.mark.parametrize("measure", [statistics, pl.textures.identify, census, mix])
def test_a_colour_picture_is_no_batch(measure):
    with pytest.raises(ValueError, match="colour picture"):
        measure(np.dstack([maxent(64, rng=1)] * 3))
