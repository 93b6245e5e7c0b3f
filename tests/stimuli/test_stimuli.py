import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.stimuli import Display, Spiral, embed, for_psychopy, line_grid, render
from strategies import grids
from support import assert_same, assert_threads_agree, assert_twins_agree, soup


def test_degrees_and_pixels():
    display = Display(pixels=1000, width_mm=500, distance_mm=250)
    assert display.to_pixels(90) == pytest.approx(1000)
    assert display.to_degrees(display.to_pixels(7)) == pytest.approx(7)


def ring_phase(frame):
    """Where the rings lie along the ray to the right, in periods, outward positive."""
    side = len(frame)
    ray = frame[side // 2 - 1 : side // 2 + 1, side // 2 :].mean(axis=0)
    return -np.angle(np.fft.rfft(ray)[4]) / (2 * np.pi)


@pytest.mark.parametrize("handedness", ["clockwise", "anticlockwise"])
@pytest.mark.parametrize(("direction", "sign"), [("inward", -1), ("outward", 1)])
def test_the_rings_move_as_told_whichever_way_the_line_winds(direction, sign, handedness):
    spiral = Spiral(direction=direction, handedness=handedness)
    moved = ring_phase(spiral.frame(0.04)) - ring_phase(spiral.frame(0))
    assert (moved + 0.5) % 1 - 0.5 == pytest.approx(sign * 0.1, abs=0.02)


def test_a_quarter_of_a_turn_is_a_rotation():
    """An anticlockwise line that turns anticlockwise seems to move inward."""
    spiral = Spiral()
    assert abs(np.rot90(spiral.frame()).astype(int) - spiral.frame(0.1)).max() <= 1
    assert abs(Spiral(handedness="clockwise").frame().astype(int) - spiral.frame()[::-1]).max() <= 1


def test_frames_are_a_function_of_time_and_loop():
    spiral = Spiral()
    frames = spiral.frames(60)
    assert len(frames) == 24
    for number in (0, 7, 24, 3607):
        assert_same(spiral.frame(number / 60), frames[number % 24])
    assert len(Spiral(rate=2.2).frames(60)) == 300


def test_the_spiral_is_smooth_and_steady_at_its_centre():
    frames = Spiral(duty=0.3, background=0).frames(60)
    assert len(np.unique(frames[0])) > 100
    assert frames[0].sum() / 255 / (np.pi * 72.11**2) == pytest.approx(0.7, abs=0.01)
    assert np.ptp(frames[:, 71:75, 71:75].mean(axis=(1, 2))) < 10


def test_the_grid_has_forty_equal_cells_a_side():
    edges = np.flatnonzero(np.diff(line_grid()[9].astype(int)) > 0)
    assert np.diff(edges).tolist() == [18] * 39


@pytest.mark.parametrize(
    ("where", "strip"),
    [
        ("top", np.s_[8:24]),
        ("bottom", np.s_[40:56]),
        ("left", np.s_[:, 8:24]),
        ("right", np.s_[:, 40:56]),
    ],
)
def test_the_usual_strips(where, strip):
    mask = np.zeros((64, 64), np.uint8)
    mask[strip] = 1
    ground, target = np.full((3, 64, 64), 2), np.full((3, 64, 64), 5)
    assert_same(embed(ground, target, where), embed(ground, target, mask))
    assert_same(embed(ground, target, where)[2], 2 + 3 * mask)


def test_checks_contrast_and_mean():
    picture = render([[0, 1]], scale=2, contrast=0.5, mean=0.4, bits=16)
    assert_same(picture, np.array([[13107, 13107, 39321, 39321]] * 2, np.uint16))
    with pytest.raises(ValueError, match=r"contrast must be at most 0\.25"):
        render([[0, 1]], mean=0.8)


def test_psychopy_gets_row_zero_at_the_bottom():
    texture = pl.textures.maxent(64, beta_diag=1, rng=1)
    array = for_psychopy(texture)
    assert_same(array, np.ascontiguousarray(2.0 * texture[::-1] - 1))
    assert pl.textures.statistics(array > 0).beta_anti == 1


@given(st.floats(0.15, 0.5), st.floats(0.05, 0.95), st.integers(0, 255), st.floats(-9, 9))
def test_a_spiral_equals_the_reference(diameter, duty, background, time):
    spiral = Spiral(diameter=diameter, duty=duty, background=background, turns=1)
    assert_twins_agree(lambda: spiral.frame(time))


@given(grids(5), st.integers(1, 3), st.sampled_from([8, 16]))
def test_rendering_equals_the_reference(grid, scale, bits):
    picture = assert_twins_agree(lambda: render(grid, levels=5, scale=scale, bits=bits))
    checks = render(grid, levels=5, bits=bits)
    assert_same(picture, checks.repeat(scale, 0).repeat(scale, 1))
    assert_twins_agree(lambda: for_psychopy(grid, levels=5, scale=scale))


def test_threads_change_no_frame_or_picture():
    assert_threads_agree(lambda: Spiral(diameter=9).frames(20))
    assert_threads_agree(lambda: render(soup((900, 901), 3), scale=3))


def test_a_turn_of_over_ten_thousand_frames_is_refused():
    assert len(Spiral(diameter=0.15, rate=0.006).frames(60)) == 10_000
    with pytest.raises(ValueError, match="no loop of 10,000 frames"):
        Spiral(diameter=0.15, rate=60 / 10_001).frames(60)
