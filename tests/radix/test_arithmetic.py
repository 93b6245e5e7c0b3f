"""Agui, Nagae and Nakajima's theorems, and known values."""

import pickle
import subprocess

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom.radix import PRESETS, Gaussian, NumberSystem
from support import assert_threads_agree, assert_twins_agree, program
from systems import gaussians, systems, with_numbers


@pytest.mark.parametrize(
    ("text", "value"),
    [("-1+i", -1 + 1j), ("3i", 3j), ("2 + J", 2 + 1j), ("-i", -1j), ("(i−4)", -4 + 1j), ("7", 7)],
)
def test_numbers_as_people_write_them(text, value):
    z = Gaussian.parse(text)
    assert (z, hash(z), Gaussian.parse(str(z))) == (value, hash(value), z)


@pytest.mark.parametrize(
    ("base", "digits", "message"),
    [
        ("2i", range(4), "digits 0 and 2 are congruent modulo 2i"),
        (3, [0, 1], "nothing congruent to -1"),
        ("i", None, "absolute value above 1"),
        ("1.5", None, "base must be written like"),
    ],
)
def test_an_invalid_system_is_refused_with_the_cause(base, digits, message):
    with pytest.raises(ValueError, match=message):
        NumberSystem(base, digits)


def test_figure_2():
    system = NumberSystem(2, [0, 9])
    assert system.orbit(30) == ((30, 15, 3), (-3, -6))
    assert system.expand(30) == ((0, 9, 9), (9, 0))
    assert set(map(frozenset, system.cycles())) == set(
        map(frozenset, [{0}, {-9}, {-3, -6}, {-1, -5, -7, -8, -4, -2}])
    )
    assert NumberSystem(10).fixed_points() == (0, -1)
    assert NumberSystem(3).compose(NumberSystem(2)) == NumberSystem(6)
    assert NumberSystem(10).power(2) == NumberSystem(100)


def test_oeis_a066321():
    expansions = (PRESETS["twindragon"].expand(n).prefix for n in range(8))
    found = [sum(int(digit) << k for k, digit in enumerate(digits)) for digits in expansions]
    assert found == [0, 1, 12, 13, 464, 465, 476, 477]


def test_katai_and_szabo():
    for x, y in np.ndindex(9, 9):
        base = Gaussian(x - 4, y - 4)
        if base.norm > 1 and np.gcd(base.real, base.imag) == 1:
            finite = NumberSystem(base, range(base.norm)).is_finite()
            assert finite == (base.real < 0 and abs(base.imag) == 1), base


@pytest.mark.parametrize("n", [1, 2, 3])
def test_math_planepath_counts_the_same_way(n):
    script = f"$p = Math::PlanePath::ComplexMinus->new(realpart => {n});"
    script += 'print join(" ", $p->n_to_xy($_)), "\\n" for 0..999'
    command = [program("perl"), "-MMath::PlanePath::ComplexMinus", "-e", script]
    done = subprocess.run(command, capture_output=True, text=True)
    if "Can't locate" in done.stderr:
        pytest.skip("Math::PlanePath is not installed")
    ours = np.column_stack(NumberSystem((-n, 1)).numbers({1: 10, 2: 5, 3: 3}[n]))[:1000]
    assert np.array_equal(ours, np.array(done.stdout.split(), int).reshape(-1, 2))


@given(systems(), systems(), gaussians(10**30))
def test_theorems_1_and_2_composition(first, second, z):
    (y, r), both = first.divide(z), first.compose(second)
    x, s = second.divide(y)
    assert z == y * first.base + r
    assert both.divide(z) == (x, r + first.base * s)
    assert pickle.loads(pickle.dumps(both)) == both


@given(systems(), gaussians(100), st.data())
def test_theorem_3_any_start_approaches_the_limit_set(system, start, data):
    digits = data.draw(st.lists(st.sampled_from(system.digits), min_size=60, max_size=60))
    x, m = complex(start), complex(system.base)
    for digit in reversed(digits):
        x = (x - complex(digit)) / m
    assert x == pytest.approx(
        -sum(complex(d) / m ** (j + 1) for j, d in enumerate(digits)), abs=1e-6
    )
    assert abs(x) <= system.radius + 1e-6


@given(with_numbers())
def test_theorems_4_and_5_every_orbit_ends_in_a_known_cycle_in_the_limit_set(pair):
    system, z = pair
    cycle = system.orbit(z).cycle
    assert set(cycle) in map(set, system.cycles())
    backwards, m = [system.divide(c)[1] for c in reversed(cycle)] * 100, complex(system.base)
    total = -sum(complex(digit) / m ** (j + 1) for j, digit in enumerate(backwards[:100]))
    assert total == pytest.approx(complex(cycle[0]), abs=1e-9)
    assert system.fixed_points() == tuple(c[0] for c in system.cycles() if len(c) == 1)


@given(with_numbers(), st.data())
def test_theorem_6_numbers_are_the_digit_strings_that_end_in_a_cycle(pair, data):
    system, z = pair
    prefix, cycle = system.expand(z)
    assert system.evaluate(prefix, cycle) == z
    other = data.draw(st.lists(st.sampled_from(system.digits), max_size=9))
    prefix, ending = system.expand(system.evaluate(other, cycle))
    assert list((*prefix, *(ending or [0]) * 9)[: len(other)]) == other


def test_a_cycle_that_is_a_fraction_is_refused():
    with pytest.raises(ValueError, match="stands for a fraction"):
        NumberSystem(10).evaluate([], [3])


EDGES = [0, 2**60 - 1, 2**60, 2**60 + 1, 2**62, 2**63 - 1, 2**63, 10**40]


@given(
    systems() | systems(spread=2**57) | systems(spread=2**70),
    st.lists(st.sampled_from(EDGES + [-edge for edge in EDGES]), min_size=2, max_size=2),
    st.integers(1, 140),
)
def test_arrays_are_exact_at_the_limits_of_64_bits(system, parts, length):
    real, imag = [parts[0], 5, -1], [parts[1], -7, parts[0]]
    assert_twins_agree(lambda: system.expand_array(real, imag, length=length).digits)
    digits, quotients = system.expand_array(real, imag, length=length)
    z = Gaussian(*parts)
    for place in digits[0]:
        z, digit = system.divide(z)
        assert system.digits[place] == digit
    assert z == Gaussian(quotients.real[0], quotients.imag[0])
    assert [part.tolist() for part in system.evaluate_array(digits, quotients)] == [real, imag]


def test_arrays_on_threads_and_of_any_shape():
    y, x = np.ogrid[-300:300, -300:300]
    digits = assert_threads_agree(lambda: PRESETS["cross"].expand_array(x, y, length=10).digits)
    assert np.array_equal(PRESETS["cross"].evaluate_array(digits), np.broadcast_arrays(x, y))
    alone = NumberSystem(10).expand_array(np.uint64(2**64 - 1), length=20)
    assert NumberSystem(10).evaluate_array(*alone).real == 2**64 - 1
