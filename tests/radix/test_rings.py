"""Other rings than the Gaussian: published tiles, the kernels, and true geometry."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom.radix import PRESETS, Gaussian, NumberSystem, Quadratic
from strategies import few
from support import assert_same, assert_threads_agree, assert_twins_agree, cli, soup
from systems import RINGS, numbers, of_any_ring

PUBLISHED = {
    "fudgeflake": (6, np.log(4) / np.log(3)),
    "gosper": (6, 2 * np.log(3) / np.log(7)),
    "tame-twindragon": (6, 1.2108),
    "quater-imaginary": (8, 1),
}
fractions = st.fractions(-9, 9, max_denominator=9)


@pytest.mark.parametrize("name", PUBLISHED)
def test_neighbours_and_dimensions(name):
    found = len(PRESETS[name].neighbours()), PRESETS[name].boundary_dimension()
    assert found == pytest.approx(PUBLISHED[name], abs=1e-4)
    assert eval(repr(PRESETS[name])) == PRESETS[name] == pickle.loads(pickle.dumps(PRESETS[name]))


@given(st.sampled_from(RINGS), *[fractions] * 4)
def test_arithmetic_is_that_of_complex_numbers(ring, a, b, c, d):
    y, z = Quadratic(a, b, ring), Quadratic(c, d, ring)
    for exact, rough in [(y * z - 2, complex(y) * complex(z) - 2), (1 - y**3, 1 - complex(y) ** 3)]:
        assert complex(exact) == pytest.approx(rough)
    assert not z or y / z * z == y
    assert y * y.conjugate() == y.norm == pytest.approx(abs(y) ** 2)
    assert NumberSystem(3, ring=ring).numeral(str(y)) == NumberSystem(3, ring=ring).numeral(y)


def test_equal_numbers_are_equal_in_any_form():
    w = Quadratic(0, 1, "w^2=-4")
    assert len({w, 2j, Gaussian(0, 2), Quadratic(0, 2, "gaussian")}) == 1
    assert {w * w / 8} == {Fraction(-1, 2)}
    assert Quadratic(0, 1, "eisenstein") == Quadratic(1, 1, "w^2=-w-1") != 0.5 + 0.866j


@given(of_any_ring(), st.data())
def test_division_is_exact_at_any_size(system, data):
    z = data.draw(numbers(system.ring, data.draw(st.sampled_from([9, 2**55, 2**59, 10**30]))))
    quotient, digit = system.divide(z)
    assert quotient * system.base + digit == z
    assert system.evaluate(*system.expand(z)) == z
    assert system.orbit(z).cycle[0] in {each for cycle in system.cycles() for each in cycle}
    assert_twins_agree(lambda: system.expand_array([z.x], [z.y], length=70).digits)
    x, y = system.evaluate_array(*system.expand_array([z.x], [z.y], length=70))
    assert (x[0], y[0]) == (z.x, z.y)


@few
@given(of_any_ring(), st.sampled_from([(9, 40), (1, 150), (140, 2)]), st.sampled_from([3, 10**20]))
def test_rasters_equal_the_twins(system, shape, far):
    def fresh():
        return NumberSystem(system.base, system.digits, ring=system.ring)

    assert_twins_agree(lambda: fresh().depth(shape, center=(far, -far)))
    assert_twins_agree(lambda: system.digit(shape, 2, center=(far, 1)))
    tiles = assert_twins_agree(lambda: system.tiles(shape, 1, center=(far, 1))).ravel()
    places = [(far + c - shape[1] // 2, 1 + shape[0] // 2 - r) for r, c in np.ndindex(shape)]
    quotients = [system.divide(place)[0] for place in places]
    assert len(set(zip(tiles, quotients, strict=True))) == len(set(tiles)) == len(set(quotients))


@pytest.mark.parametrize("name", PUBLISHED)
def test_large_rasters_agree_on_every_backend(name):
    depths = assert_threads_agree(lambda: PRESETS[name].depth((700, 901)))
    assert depths[0, 0] == len(PRESETS[name].orbit((-450, 350)).prefix)


@given(of_any_ring(0), st.integers(0, 2))
def test_an_outline_has_the_area_of_its_lattices_cell(system, level):
    area = sum(np.cross(*(np.pad(p, ((0, 0), (0, 1))) for p in (a[:-1], a[1:])))[:, 2].sum() / 2
               for a in system.outline(level).loops)  # fmt: skip
    cells = area / complex(Quadratic(0, 1, system.ring)).imag
    assert cells == pytest.approx(max(round(cells), 1))


@pytest.mark.parametrize("level", range(4))
def test_the_gosper_island_is_hexagons(level):
    (loop,) = PRESETS["gosper"].outline(level).loops
    sides = np.hypot(*np.diff(loop, axis=0).T)
    assert sides == pytest.approx(np.full(6 * 3**level, (3 * 7**level) ** -0.5))
    points = loop[:-1] @ [1, 1j]
    assert abs(points[:, None] * np.exp(1j * np.pi / 3) - points).min(axis=1).max() < 1e-9


def roundness(is_in):
    """A shape with a sixfold turn has one spread in every direction."""
    low, high = np.linalg.eigvalsh(np.cov(np.nonzero(is_in)))
    return low / high


def test_pictures_are_in_true_geometry():
    gosper = PRESETS["gosper"]
    tiles = pl.radix.draw(gosper, 200, show="tiles", level=3)
    means = pl.radix.mosaic(soup((99, 99), 65536), gosper, 4).picture
    for shape in (tiles == tiles[100, 100], means == means[49, 49], gosper.limit_set(200)):
        assert roundness(shape) > 0.95
    assert roundness(pl.radix.draw(gosper, show="region")) > 0.98
    assert roundness(gosper.region(4)) < 0.4


@few
@given(of_any_ring(0), st.integers(1, 30), st.integers(1, 30))
def test_an_adaptive_mosaic_keeps_its_bound(system, rows, cols):
    picture = (soup((rows, cols), 9) + 8 * np.arange(cols)).astype(np.uint8)
    assert_same(pl.radix.adaptive_mosaic(picture, system, 0).picture, picture)
    made = pl.radix.adaptive_mosaic(picture, system, 30)
    assert abs(made.picture.astype(int) - picture).max() <= 30
    for level in np.unique(made.levels).tolist():
        is_of_level = made.levels == level
        assert_same(
            made.picture[is_of_level], pl.radix.mosaic(picture, system, level).picture[is_of_level]
        )
    assert len(np.unique(pl.radix.scan_order((rows, cols), system), axis=0)) == rows * cols


def test_knuths_base_is_pointed_to_its_ring():
    line = "radix info --base 2i --digits 0,1,2,3"
    remedy = cli(line, status=2).stderr.rpartition(": ")[2]
    assert remedy == "--ring w^2=-4\n"
    assert cli(f"{line} {remedy}").stdout == cli("radix info --preset quater-imaginary").stdout


@pytest.mark.parametrize(
    ("base", "ring", "message"),
    [
        ("2", "w^2=w+1", "is real"),
        ("2", "w^2=2w-5", "with w-1 as w, it is 'w\\^2=-4'"),
        ("2", "w^2=-5000", "at most 1,000"),
        ("2", "hexagons", "an equation such as"),
        ("2+w", None, "needs another ring"),
        ("2+i", "eisenstein", "has i, which"),
        ("3i", "w^2=-4", "not in the ring"),
    ],
)
def test_what_is_no_system_is_refused(base, ring, message):
    with pytest.raises(ValueError, match=message):
        NumberSystem(base, ring=ring)
