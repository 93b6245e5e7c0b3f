"""Limit sets by coverage, against their exact areas and against the other way to draw them."""

import numpy as np
import pytest

import patternloom as pl
from patternloom.radix import PRESETS, NumberSystem, _limit, draw_smooth
from support import assert_twins_agree, cli

SCALED = [NumberSystem("-1+i", [0, 3]), NumberSystem("2+i", [5, 6, 4, "5+i", "5-i"])]


def cover(system, shape, piece=None, **view):
    """The share of each pixel that is in the set, or in one piece of it."""
    inks = ["white" if piece in (None, k) else "black" for k in range(255)]
    return draw_smooth(system, shape, palette=["black", *inks], **view)[..., 0] / 255


@pytest.mark.parametrize("system", [*PRESETS.values(), *SCALED], ids=repr)
def test_the_ink_is_the_tiles_area_and_lies_on_the_limit_set(system):
    drawn, pixel = cover(system, (300, 340)), _limit.fit_view(system._divider, (300, 340))[1]
    cell = system._divider.ring.w.imag * (9 if system is SCALED[0] else 1)
    assert drawn.sum() * pixel**2 == pytest.approx(cell, rel=0.01)
    is_met = system.limit_set((300, 340)) > 0
    assert drawn[~is_met].sum() < 0.003 * drawn.sum()
    assert len(np.unique(drawn)) > 2


def test_congruent_pieces_get_equal_ink():
    areas = [cover(PRESETS["snowflake"], (600, 800), piece).sum() for piece in range(9)]
    assert np.ptp(areas) < 0.015 * np.mean(areas)


def test_zooming_enlarges_the_same_picture():
    whole = cover(PRESETS["gosper"], 600, center="0.5+0.1i")
    part = cover(PRESETS["gosper"], 200, center="0.5+0.1i", zoom=3, level=1)
    assert 0.2 < part.mean() < 0.8
    assert abs(whole[200:400, 200:400] - part).mean() < 0.002


def test_a_corner_is_exact_at_any_depth():
    """The square's corner is at (1 + i)/2."""
    drawn = cover(PRESETS["square"], 64, center="1/2+i/2", zoom=1e90)
    expected = np.zeros((64, 64))
    expected[32:, :32] = 1
    assert np.array_equal(drawn, expected)


@pytest.mark.parametrize("zoom", [2, 1e4, 1e40])
@pytest.mark.parametrize("name", PRESETS)
def test_a_zoom_stays_on_the_edge(name, zoom):
    assert 0.02 < cover(PRESETS[name], 64, zoom=zoom).mean() < 0.98


def test_every_backend_draws_the_same():
    assert_twins_agree(lambda: draw_smooth(PRESETS["fudgeflake"], (9, 12)))


def test_the_command_prints_at_a_size_and_says_when_it_is_coarse():
    assert "only 24 dpi" in cli("radix draw --width-mm 841 -o a.png").stderr
    assert not cli("radix draw --smooth --shape 300 --width-mm 25.4 -o a.png").stderr
    assert pl.load_photograph("a.png").dpi == pytest.approx((300, 300), abs=0.01)


def test_one_basin_is_explained():
    assert "one cycle" in cli("radix draw --show basins -o a.png").stderr
    assert not cli("radix draw --show basins --preset pebble -o a.png").stderr


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--smooth --show depth", "is for the limit set"),
        ("--smooth --level 60", "--level must be under 60 for its pieces to be seen"),
        ("--to-edge --center 50", "too far from the set"),
        ("--smooth --base 3 --ring integers", "needs the plane"),
    ],
)
def test_what_cannot_be_drawn_is_refused(options, message):
    assert message in cli(f"radix draw {options} -o a.png", status=2).stderr


def test_two_colours_give_a_silhouette_and_a_blank_picture_warns():
    gosper = PRESETS["gosper"]
    drawn = pl.radix.draw_smooth(gosper, 60, palette=["white", "black"])
    assert drawn[30, 30].tolist() == [0, 0, 0]
    assert drawn[0, 0].tolist() == [255, 255, 255]
    with pytest.warns(UserWarning, match="blank; the set lies within"):
        pl.radix.draw_smooth(gosper, 60, zoom=1e6, center=5)


@pytest.mark.parametrize("shape", [(50_000, 9), (9, 50_000)])
def test_a_long_strip_has_the_set_in_its_middle(shape):
    inked = np.argwhere(draw_smooth(PRESETS["twindragon"], shape, palette="ink").min(axis=2) < 255)
    assert abs(inked.mean(axis=0) - np.divide(shape, 2)).max() < 2


@pytest.mark.parametrize("shape", [(100, 2000), (2000, 100), (8, 3000), (1, 3000)])
def test_a_long_thin_picture_finds_the_edge_too(shape):
    picture = pl.radix.draw_smooth(pl.radix.PRESETS["twindragon"], shape, zoom=1000)
    assert len(np.unique(picture.reshape(-1, 3), axis=0)) > 2
