"""Rules of one dimension, beside cellpylib."""

import warnings

import numpy as np
import pytest

import patternloom as pl
from patternloom.automata import elementary
from support import assert_same, cli, soup


@pytest.fixture(scope="module")
def cpl():
    with warnings.catch_warnings(action="ignore"):
        return pytest.importorskip("cellpylib")


def by_cellpylib(cpl, row, steps, radius, fate):
    return cpl.evolve(row[None].astype(int), steps + 1, lambda near, *_: fate(near), r=radius)


@pytest.mark.parametrize(
    ("radius", "rule"), [(1, 110), (2, 3**20), (3, 3**80), (5, 3**1200)], ids=lambda n: n % 9999
)
def test_wolframs_numbers_on_two_colours(cpl, radius, rule):
    expected = by_cellpylib(cpl, soup(41), 12, radius, lambda near: cpl.nks_rule(near, rule))
    assert np.array_equal(elementary(soup(41), 12, rule=rule, radius=radius), expected)


@pytest.mark.parametrize(
    ("radius", "levels", "rule"),
    [(1, 3, 777), (2, 2, 20), (2, 4, 7**11), (9, 3, 2**55 + 9), (6, 2, 9876)],
)
def test_totalistic_codes(cpl, radius, levels, rule):
    row = soup(41, levels)
    expected = by_cellpylib(cpl, row, 12, radius, lambda n: cpl.totalistic_rule(n, levels, rule))
    found = elementary(row, 12, rule=rule, radius=radius, levels=levels, totalistic=True)
    assert np.array_equal(found, expected)


@pytest.mark.parametrize(
    ("radius", "levels", "rule"),
    [(1, 3, 7**15), (2, 3, 7**130), (9, 3, 5**9)],
    ids=lambda n: n % 9999,
)
def test_a_digit_of_the_number_for_each_neighbourhood_of_several_colours(cpl, radius, levels, rule):
    def fate(near):
        place = int("".join(map(str, near)), levels)
        return rule // levels**place % levels if place < 999 else 0

    row = soup(41, levels) * (soup(41, 9, 1) < 9 // radius)
    found = elementary(row, 9, rule=rule, radius=radius, levels=levels)
    assert np.array_equal(found, by_cellpylib(cpl, row, 9, radius, fate))


@pytest.mark.parametrize("rule", [30, 1, 73, 255])
def test_a_growing_row_is_the_middle_of_a_far_wider_one(rule):
    wide = elementary(np.pad([1, 0, 1], 50), 9, rule=rule)
    assert np.array_equal(elementary([1, 0, 1], 9, rule=rule, boundary="grow"), wide[:, 41:-41])


def test_a_mirror_repeats_the_end_cell():
    assert elementary([1, 0, 0, 0], 1, rule=240, boundary="reflect")[1].tolist() == [1, 1, 0, 0]


def test_rules_broadcast_with_rows():
    rows, rules = soup((5, 33)), np.arange(256)[:, None]
    found = elementary(rows, 7, rule=rules)
    assert found.shape == (256, 5, 8, 33)
    assert_same(found[110, 3], elementary(rows[3], 7, rule=110))
    assert np.array_equal(elementary(rows, 7, rule=rules, history=False), found[:, :, -1])
    assert np.array_equal(elementary(rows[0], 7, rule=range(256)), found[:, 0])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rule": 256}, "from 0 to 255"),
        ({"rule": [3, -1]}, "from 0 to 255"),
        ({"rule": 3**7, "levels": 3, "totalistic": True}, "from 0 to 2,186"),
        ({"rule": 2**128, "radius": 3}, r"2\^128 - 1"),
        ({"radius": 16}, "totalistic"),
        ({"rule": [1, 2, 3]}, "broadcast"),
    ],
)
def test_a_rule_that_does_not_exist_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        elementary(soup((2, 9)), 1, **options)


def test_the_command_draws_several_colours_on_a_growing_row():
    cli("automata elementary --rule 777 --levels 3 --totalistic --boundary grow --steps 9 -o a.png")
    expected = elementary([1], 9, rule=777, levels=3, totalistic=True, boundary="grow")
    assert_same(pl.load_grid("a.png"), expected)
