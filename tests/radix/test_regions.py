"""Rasters, tiles, and the division of pictures."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

from patternloom import radix
from patternloom.radix import PRESETS, Gaussian, NumberSystem
from strategies import shapes
from support import assert_same, assert_threads_agree, assert_twins_agree, photograph, soup
from systems import gaussians, systems

TWINDRAGON = PRESETS["twindragon"]
FIGURE_5 = [
    ([0], 1.523627),
    ([0, 1j], 1.523627),
    ([0, -1], 1.232267),
    ([0], 1.365212),
    ([0], 1),
    ([0, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j], 1.771244),
    ([0], 1.683811),
]
centres = gaussians(20) | gaussians(2**51) | gaussians(2**64) | gaussians(10**25)


@pytest.mark.parametrize(("name", "known"), list(zip(PRESETS, FIGURE_5, strict=False)))
def test_figure_5(name, known):
    assert PRESETS[name].cycles() == tuple((point,) for point in known[0])
    assert PRESETS[name].boundary_dimension() == pytest.approx(known[1], abs=1e-6)


def test_neighbours():
    wide = NumberSystem("-2+i", range(5))
    assert (len(TWINDRAGON.neighbours()), len(wide.neighbours())) == (6, 10)
    assert wide.boundary_dimension() == pytest.approx(1.608726, abs=1e-6)
    assert len(PRESETS["square"].neighbours()) == 8
    assert (NumberSystem(10).neighbours(), NumberSystem(10).boundary_dimension()) == ((1, -1), 0)


@given(st.sampled_from(list(PRESETS.values())[:7]), st.sampled_from([7, 4 + 1j, 11j]), gaussians(9))
def test_a_scaled_and_moved_tile_is_reduced_to_its_true_lattice(system, factor, move):
    scaled = NumberSystem(system.base, [digit * factor + move for digit in system.digits])
    assert scaled.boundary_dimension() == pytest.approx(system.boundary_dimension())
    assert set(scaled.neighbours()) == {z * factor for z in system.neighbours()}


def test_a_stretched_tile_is_refused():
    digits = [(x + (y == 2), y) for y in range(3) for x in (0, 4, 8)]
    with pytest.raises(ValueError, match="stretched"):
        NumberSystem(3, digits).boundary_dimension()


def test_a_large_graph_gives_the_same_dimension_as_its_power():
    system = NumberSystem("-1+i", [0, 1]).compose(NumberSystem("-1+i", [0, 7]))
    assert len(system.neighbours()) > 6
    assert 1 < system.boundary_dimension() == pytest.approx(system.power(2).boundary_dimension())


@given(
    systems(),
    shapes,
    centres,
    st.integers(0, 9),
    st.sampled_from(["depth", "basins", "digit", "tiles"]),
)
def test_twins_agree(system, shape, center, level, name):
    extra = [level] if name in ("digit", "tiles") else []
    shape = (min(shape[0], 12), shape[1])
    assert_twins_agree(lambda: getattr(system, name)(shape, *extra, center=center))


@given(systems(), centres, st.integers(0, 4))
def test_rasters_hold_what_exact_division_gives(system, center, level):
    depth, basins = system.depth((4, 5), center=center), system.basins((4, 5), center=center)
    digit, tiles = (f((4, 5), level, center=center) for f in (system.digit, system.tiles))
    labelled = set()
    for r, c in np.ndindex(4, 5):
        prefix, cycle = system.orbit(center + Gaussian(c - 2, 2 - r))
        quotient = (prefix + cycle * 5)[level]
        assert depth[r, c] == len(prefix)
        assert cycle[0] in system.cycles()[basins[r, c]]
        assert system.digits[digit[r, c]] == system.divide(quotient)[1]
        labelled.add((tiles[r, c], quotient))
    assert len(labelled) == tiles.max() + 1 == len({quotient for _, quotient in labelled})


@pytest.mark.parametrize("name", ["twindragon", "pebble", "snowflake"])
def test_large_rasters_on_threads_are_their_parts(name):
    system = PRESETS[name]
    for draw in (system.depth, system.basins, lambda shape, **at: system.digit(shape, 7, **at)):
        whole = assert_threads_agree(lambda draw=draw: draw((1500, 2049), center="40-9i"))
        with_twin = assert_twins_agree(lambda draw=draw: draw((30, 41), center="-964+726i"))
        assert np.array_equal(whole[:30, :41], with_twin)


@given(systems(), st.integers(1, 3))
def test_a_region_splits_into_translates_of_the_last(system, length):
    region, smaller = system.region(length), system.region(length - 1) > 0
    parts = [region[box] == k for k, box in enumerate(ndimage.find_objects(region), 1)]
    assert len(parts) == len(system.digits)
    assert all(np.array_equal(part, smaller) for part in parts)


@pytest.mark.parametrize("shape", [(300, 200), 1500])
def test_the_limit_set_of_the_square_is_solid_and_turned_by_a_half(shape):
    cells = PRESETS["square"].limit_set(shape, by_digit=True)
    (box,) = ndimage.find_objects((cells > 0).astype(int))
    side = min(cells.shape) / 1.04
    assert cells[box].all()
    assert cells[box].shape == pytest.approx((side, side), abs=2)
    # The digit 1 adds -1/3i, which is upward.
    assert cells[box][int(side / 6), int(side / 2)] == 1 + PRESETS["square"].digits.index(1)


@pytest.mark.parametrize("digits", [[0, 1], [0, 3], [10**6, 10**6 + 7]])
def test_the_twindragon_has_its_area_at_any_scale(digits):
    """Its area is 1 in a box of 5/3 × 4/3, and cells on its edge count whole."""
    cells = NumberSystem("-1+i", digits).limit_set(1200)
    (box,) = ndimage.find_objects(cells)
    assert 1 < cells[box].mean() * 5 / 3 * 4 / 3 < 1.1


def area(loop):
    x, y = loop.T
    return (x[:-1] * y[1:] - x[1:] * y[:-1]).sum() / 2


@pytest.mark.parametrize("name", PRESETS)
def test_an_outline_encloses_one_cell_of_the_lattice_and_grows_at_the_dimension(name):
    system = PRESETS[name]
    level = int(math.log(70_000, len(system.digits)))
    coarse, fine = system.outline(level - 1), system.outline(level)
    assert all(np.array_equal(loop[0], loop[-1]) for loop in fine.loops)
    cell = {"gaussian": 1, "eisenstein": 3**0.5 / 2, "w^2=w-2": 7**0.5 / 2, "w^2=-4": 2}
    assert sum(map(area, fine.loops)) == pytest.approx(cell[system.ring])
    growth = 1 + math.log(fine.length / coarse.length, abs(system.base))
    assert growth == pytest.approx(system.boundary_dimension(), abs=0.06)


def test_a_scaled_tile_has_one_scaled_outline():
    (loop,) = NumberSystem("-1+i", [0, 3]).outline(10).loops
    assert area(loop) == pytest.approx(9)


def test_random_systems_differ_and_end_when_there_are_no_more():
    found = radix.random_systems("2+i", 20, rng=1)
    assert len(set(found)) == 20
    assert all(0 in system.digits for system in found)
    assert len(radix.random_systems("1+i", 20, rng=1)) == 4


def test_the_plot_shows_the_orbit_and_disc():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    ax = radix.plot_orbit(NumberSystem(2, [0, 9]), 30, ax=figure.add_subplot())
    lines = {line.get_label(): line.get_xdata().tolist() for line in ax.lines}
    assert (lines["orbit"], max(lines["bounding disc"])) == ([30, 15, 3, -3], 9)


@pytest.mark.parametrize("name", ["twindragon", "twindragon-pair", "snowflake"])
def test_mosaics(name):
    system, picture = (
        PRESETS[name],
        np.dstack([photograph(), soup((96, 128), 9), photograph()[::-1]]),
    )
    made, tiles = radix.mosaic(picture, system, 3), system.tiles((96, 128), 3)
    for tile in (0, made.tiles // 2):
        assert abs(made.picture[tiles == tile] - picture[tiles == tile].mean(axis=0)).max() <= 0.5
    assert_same(radix.adaptive_mosaic(picture, system, 0).picture, picture)
    loose, looser = (radix.adaptive_mosaic(picture, system, bound) for bound in (20, 60))
    assert abs(loose.picture.astype(int) - picture).max() <= 20
    assert looser.tiles < loose.tiles < 96 * 128
    assert (looser.levels >= loose.levels).all()


@given(systems(), st.tuples(st.integers(1, 20), st.integers(1, 20)))
def test_the_scan_visits_each_pixel_once_and_each_tile_in_one_go(system, shape):
    rows, cols = radix.scan_order(shape, system).T
    assert sorted(rows * shape[1] + cols) == list(range(shape[0] * shape[1]))
    for level in range(int(system.depth(shape).max()) + 1):
        tiles = system.tiles(shape, level)[rows, cols].astype(int)
        assert np.count_nonzero(np.diff(tiles)) == tiles.max()


@pytest.mark.parametrize("name", ["twindragon", "pebble", "snowflake"])
@pytest.mark.parametrize("shape", [(1, 3001), (3001, 1), (5, 901)])
def test_a_thin_window_is_part_of_a_square_one(name, shape):
    system, side = PRESETS[name], max(shape)
    part = tuple(slice(side // 2 - n // 2, side // 2 + n // 2 + 1) for n in shape)
    for raster in (system.depth, system.basins, lambda shape: system.digit(shape, 7)):
        np.testing.assert_array_equal(raster(shape), raster(side)[part])


@pytest.mark.parametrize("name", ["twindragon", "pebble"])
@pytest.mark.parametrize("level", [0, 1, 4])
def test_the_lowest_digits_of_a_large_window_are_those_of_division(name, level):
    system, (row, col) = PRESETS[name], np.indices((150, 131))
    digits = system.expand_array(col - 65 + 7, 75 - row - 2, length=level + 1).digits
    np.testing.assert_array_equal(
        system.digit((150, 131), level, center=7 - 2j), digits[..., level]
    )
