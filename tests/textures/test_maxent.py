"""The ten coordinates, measured and made."""

import re
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.textures import Statistics, maxent, maxent_statistics, statistics
from strategies import grids, seeds, shapes
from support import assert_same, assert_threads_agree, assert_twins_agree, soup

NAMES = dict(zip("gbcdetuvwa", Statistics._fields, strict=True))
INDIRECT = ["tu", "tw", "uv", "vw", "dt", "dv", "eu", "ew"]
DIRECT = [pair for pair in map("".join, combinations(NAMES, 2)) if pair not in INDIRECT]
METEX = {
    **{"gamma": "g", "beta1": "b", "beta2": "c", "beta3": "d", "beta4": "e", "alpha": "a"},
    **{"theta1": "t", "theta2": "v", "theta3": "w", "theta4": "u"},
}


def named(letters, *values):
    return dict(zip(map(NAMES.get, letters), values, strict=False))


@given(grids().filter(lambda grid: min(grid.shape) > 1))
def test_statistics_are_the_mean_products(grid):
    s = 2 * grid.astype(int) - 1
    a, b, c, d = s[:-1, :-1], s[:-1, 1:], s[1:, :-1], s[1:, 1:]
    pairs = [s[:, :-1] * s[:, 1:], s[:-1] * s[1:], a * d, b * c]
    products = [s, *pairs, b * c * d, a * c * d, a * b * c, a * b * d, a * b * c * d]
    assert assert_twins_agree(lambda: statistics(grid)) == tuple(p.mean() for p in products)


def test_a_batch_is_measured_item_by_item_on_threads():
    batch = soup((7, 700, 1025))
    found = assert_threads_agree(lambda: np.array(statistics(batch)))
    assert found.T.tolist() == [list(statistics(item)) for item in batch]


@given(shapes, st.sampled_from([*NAMES, *DIRECT]), st.sampled_from([0.3, -0.25, 0]), seeds)
def test_twins_agree(shape, letters, value, seed):
    assert_twins_agree(lambda: maxent(shape, count=2, rng=seed, **named(letters, value, 0.2)))


@pytest.mark.parametrize("letters", ["a", "be", "de"])
def test_threads_and_batches_change_nothing(letters):
    coordinates = named(letters, 0.3, 0.2)
    alone = assert_threads_agree(lambda: maxent((1500, 2100), first=2, rng=1, **coordinates))
    assert_same(maxent((1500, 2100), count=3, rng=1, **coordinates)[2], alone)


@pytest.mark.parametrize("letters", [*NAMES, *DIRECT])
def test_all_ten_targets_are_met_everywhere(letters):
    assert len(DIRECT) == 37
    for values in [(0.3, 0.2), (-0.35, -0.15)]:
        coordinates = named(letters, *values)
        target = maxent_statistics(**coordinates)
        assert target._asdict().items() >= coordinates.items()
        assert statistics(maxent((1000, 1100), rng=1, **coordinates)) == pytest.approx(
            target, abs=0.008
        )
        corners = np.array(statistics(maxent(2, count=30_000, rng=1, **coordinates)))
        assert corners.mean(axis=1) == pytest.approx(target, abs=0.028)


@pytest.mark.parametrize("letter", NAMES)
@pytest.mark.parametrize("value", [1, -1])
def test_the_ends_of_each_axis_are_exact(letter, value):
    assert getattr(statistics(maxent(70, rng=1, **named(letter, value))), NAMES[letter]) == value


@pytest.mark.parametrize(
    ("letters", "filled"),
    [
        ("g", {"bcde": 0.09, "tuvw": 0.027, "a": 0.0081}),
        ("c", {"a": 0.09}),
        ("d", {}),
        ("ga", {"bcde": 0.09, "tuvw": 0.027}),
        ("gb", {"cde": 0.09, "tuvw": 0.06, "a": 0.04}),
        ("gd", {"bce": 0.09, "uw": 0.06, "tv": 0.027, "a": 0.018}),
        ("gt", {"bcde": 0.09, "uvw": 0.027, "a": 0.06}),
        ("bc", {"de": 0.06, "a": 0.13347}),
        ("bd", {"a": 0.09912}),
        ("ct", {"a": 0.09912}),
        ("de", {"a": 0.06}),
        ("tv", {}),
    ],
)
def test_the_filled_in_coordinates(letters, filled):
    given = named(letters, 0.3, 0.2)
    expected = dict.fromkeys(NAMES.values(), 0) | given
    expected |= {NAMES[letter]: value for some, value in filled.items() for letter in some}
    assert maxent_statistics(**given)._asdict() == pytest.approx(expected, abs=5e-6)


@given(st.sampled_from(DIRECT), st.floats(-1, 1), st.sampled_from([-1, 1]))
def test_an_infeasible_value_is_told_the_range(letters, held, extreme):
    try:
        maxent_statistics(**named(letters, held, extreme))
    except ValueError as error:
        low, high = map(float, re.search(r"from (\S+) to (\S+) when", str(error)).groups())
    else:
        return
    for end in (low, high) if low <= high else ():
        assert maxent(4, **named(letters, held, end)).shape == (4, 4)
    with pytest.raises(ValueError, match="must be from"):
        maxent(
            4,
            **named(letters, held, np.clip((high if extreme > 0 else low) + extreme * 2e-4, -1, 1)),
        )


@pytest.mark.filterwarnings("ignore:invalid escape sequence")
@pytest.mark.parametrize("theirs", METEX)
def test_metex_has_the_same_signs_and_statistics(theirs):
    metex = pytest.importorskip("metex")
    np.random.seed(1)  # noqa: NPY002 - it has no other way to be seeded.
    sample = np.asarray(metex.Texture(300, **{theirs: -0.5}).sample())
    assert statistics(sample) == pytest.approx(
        maxent_statistics(**named(METEX[theirs], -0.5)), abs=0.025
    )


@pytest.mark.parametrize("backend", pl.backends())
@pytest.mark.parametrize("place", [(0, 0), (2, 69)])
def test_a_third_state_is_refused(backend, place):
    grid = soup((3, 70))
    grid[place] = 2
    with pl.using(backend=backend), pytest.raises(ValueError, match="from 0 to 1, but holds 2"):
        statistics(grid)


def test_a_tall_grid_has_the_statistics_of_its_halves():
    half = np.random.default_rng(0).random((700, 9)) < np.linspace(0.1, 0.7, 9)
    whole = np.vstack([half, half])
    assert statistics(whole) == pytest.approx(statistics(half), abs=0.003)
