"""The array code against plain definitions, one number at a time."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from patternloom import radix
from patternloom._render import tracing
from patternloom._shared import sorting
from patternloom.radix import PRESETS, Gaussian, NumberSystem, _stamp
from strategies import few
from systems import gaussians, systems

TWINDRAGON = PRESETS["twindragon"]
seeds = st.integers(0, 2**32)
sides, lengths, widths = st.integers(1, 24), st.integers(130, 300), st.integers(1, 2)
boxes = st.tuples(sides, sides) | st.tuples(widths, lengths) | st.tuples(lengths, widths)
windows = st.tuples(systems(spread=0) | systems() | systems(spread=6), boxes) | st.tuples(
    systems("integers", 30), st.tuples(st.just(1), sides | lengths)
)


def numbers_in(shape, center=0):
    rows, cols = shape
    return [Gaussian(c - cols // 2, rows // 2 - r) + center for r, c in np.ndindex(shape)]


def divisions(system, shape):
    """For each level up to the greatest depth, every cell's quotient and next digit."""
    numbers, levels = numbers_in(shape), []
    for _ in range(int(system.depth(shape).max()) + 1):
        quotients, digits = zip(*map(system.divide, numbers), strict=True)
        levels.append((numbers, [system.digits.index(digit) for digit in digits]))
        numbers = quotients
    return levels


@few
@given(windows)
@example((TWINDRAGON, (37, 45)))
@example((NumberSystem(2, [0, 1001]), (1, 1)))
def test_the_scan_sorts_by_quotient_and_then_by_digits(window):
    system, shape = window
    *lower, (tops, _) = divisions(system, shape)

    def key(cell):
        return -tops[cell].imag, tops[cell].real, [digits[cell] for _, digits in reversed(lower)]

    expected = [list(divmod(cell, shape[1])) for cell in sorted(range(len(tops)), key=key)]
    assert radix.scan_order(shape, system).tolist() == expected


@few
@given(windows, st.integers(1, 4), st.sampled_from([1, 257]), st.floats(0, 100), seeds)
@example((TWINDRAGON, (37, 45)), 1, 1, 30, 0)
def test_a_pixel_takes_the_mean_of_its_largest_tile_that_fits(window, depth, scale, bound, seed):
    system, shape = window
    noise = np.random.default_rng(seed).integers(0, 50, (math.prod(shape), depth))
    pixels = (noise + np.linspace(0, 200, len(noise), dtype=int)[:, None]) * scale
    means, found = np.empty_like(pixels), {}
    for level, (quotients, _) in enumerate(divisions(system, shape)):
        tiles = {}
        for cell, quotient in enumerate(quotients):
            tiles.setdefault(quotient, []).append(cell)
        for quotient, cells in tiles.items():
            mean = (2 * pixels[cells].sum(axis=0) + len(cells)) // (2 * len(cells))
            if abs(pixels[cells] - mean).max() <= bound * scale:
                means[cells] = mean
                found.update(dict.fromkeys(cells, (level, quotient)))

    picture = pixels.astype(np.uint8 if scale == 1 else np.uint16).reshape(*shape, depth)
    made = radix.adaptive_mosaic(picture, system, bound * scale)
    assert made.picture.dtype == picture.dtype
    assert np.array_equal(made.picture, means.reshape(picture.shape))
    assert made.levels.ravel().tolist() == [found[cell][0] for cell in range(len(pixels))]
    assert made.tiles == len(set(found.values()))


@few
@given(windows, st.integers(0, 9), gaussians(9) | gaussians(2**51))
def test_tiles_are_numbered_in_the_reading_order_of_their_quotients(window, level, center):
    system, shape = window
    center = center if system.ring == "gaussian" else center.real
    numbers = numbers_in(shape, center)
    for _ in range(level):
        numbers = [system.divide(z)[0] for z in numbers]
    labels = {z: n for n, z in enumerate(sorted(set(numbers), key=lambda z: (-z.imag, z.real)))}
    assert system.tiles(shape, level, center=center).ravel().tolist() == [*map(labels.get, numbers)]


@given(st.sampled_from([1, 2**20, 2**62]), st.integers(1, 3), st.data())
def test_rows_are_sorted_whether_or_not_they_fit_a_word(size, width, data):
    rows = data.draw(st.lists(st.tuples(*[st.integers(-size, size)] * width), min_size=1))
    columns, different = np.array(rows).T, sorted(set(rows))
    assert sorting.order_by(*columns).tolist() == sorted(range(len(rows)), key=rows.__getitem__)
    firsts, ranks = sorting.unique_rows(*columns)
    assert firsts.tolist() == [rows.index(row) for row in different]
    assert ranks.tolist() == [different.index(row) for row in rows]


@few
@given(st.integers(1, 200), st.integers(1, 3), st.integers(1, 600), st.integers(1, 50), seeds)
def test_a_stamp_marks_the_cell_of_every_point(points, layers, each, pitch, seed):
    """Coordinates are fractions, so that many sums are within a rounding of a cell's edge."""
    rng = np.random.default_rng(seed)
    cloud = rng.integers(-2 * pitch, 2 * pitch, (points, 2)) @ [1, 1j] / pitch
    places = rng.integers(3 * pitch, 200 * pitch, (layers, each, 2)) @ [1, 1j] / pitch
    expected = np.zeros((203, 210), np.uint8)
    for state, layer in enumerate(places, 1):
        sums = layer[:, None] + cloud
        expected[sums.imag.astype(int), sums.real.astype(int)] = state
    assert np.array_equal(_stamp.stamp(expected.shape, cloud, places), expected)


def walked(cells):
    """Follow each open side, turning right where there is a choice."""
    steps = [(0, 1), (1, 1j), (1 + 1j, -1), (1j, -1j)]
    filled = [complex(*cell) for cell in sorted(cells)]
    edges = [(z + at, step) for z in filled for at, step in steps if z - 1j * step not in filled]
    loops, unused = [], set(edges)
    for z, step in edges:
        corners = []
        while (z, step) in unused:
            unused.remove((z, step))
            z += step
            turn = next(turn for turn in (-1j, 1, 1j) if (z, step * turn) in edges)
            step *= turn
            corners += [[z.real, z.imag]] * (turn != 1)
        if corners:
            loops.append([*corners, corners[0]])
    return loops


coordinates = st.integers(-2, 3) | st.sampled_from([-(2**33), 2**33])


@given(st.sets(st.tuples(coordinates, coordinates), min_size=1, max_size=40))
@example(set(itertools.product(range(3), repeat=2)) - {(1, 1)})
@example({(0, 1), (1, 0), (1, 2), (2, 1)})
def test_loops_are_those_of_a_walk_round_the_cells(cells):
    corners, ends = tracing.trace(*np.array(list(cells)).T)
    assert [loop.tolist() for loop in np.split(corners, ends[:-1])] == walked(cells)


@given(
    systems() | systems(spread=2**58) | systems(spread=2**70),
    st.integers(1, 300),
    gaussians(2) | gaussians(2**62),
    seeds,
)
def test_long_numerals_follow_horners_rule(system, length, value, seed):
    places = np.random.default_rng(seed).integers(0, len(system.digits), length)
    x, y = system.evaluate_array(places, (value.real, value.imag))
    for place in places[::-1]:
        value = value * system.base + system.digits[place]
    assert (x.item(), y.item()) == (value.real, value.imag)


@pytest.mark.parametrize("system", [PRESETS["pebble"], NumberSystem(-2, [2**70, 1])])
@pytest.mark.parametrize("level", range(4))
def test_numbers_are_in_the_order_of_counting(system, level):
    numerals = itertools.product(system.digits, repeat=level)
    expected = [system.evaluate(numeral[::-1]) for numeral in numerals]
    assert [*map(Gaussian, *system.numbers(level))] == expected
