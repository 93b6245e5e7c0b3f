"""Numerals, against published ones and against Python's own."""

import json
import math
import operator
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom.radix import PRESETS, NumberSystem, Quadratic
from support import cli
from systems import of_any_ring, systems

DRAGON, KNUTH, TEN = PRESETS["twindragon"], PRESETS["quater-imaginary"], NumberSystem(10)
fractions = st.fractions(-50, 50, max_denominator=12)


@pytest.mark.parametrize(
    ("system", "number", "numeral"),
    [
        *((DRAGON, *pair) for pair in [(0, "0"), (2, "1100"), (-1, "11101"), (1 + 3j, "1010")]),
        *((KNUTH, *pair) for pair in [(4, "10300"), (-1, "103"), (1j, "10.2"), (0.25, "1.03")]),
        (DRAGON, Fraction(1, 2), "1.11"),
        (NumberSystem(-2), Fraction(1, 3), "0.(01)"),
        (TEN, Fraction(-1, 6), "-0.1(6)"),
        (TEN, Fraction(22, 7), "3.(142857)"),
        (NumberSystem(16), 255.5, "FF.8"),
        (NumberSystem(60), 3725, "125"),
        (NumberSystem(60), 59, "[59]"),
        (NumberSystem(3, [-1, 0, 1]), 5, "1[-1][-1]"),
        (NumberSystem(2, [1, 2]), 6, "22"),
        (NumberSystem(2, [0, 9]), 30, "99.(09)"),
        (PRESETS["twindragon-pair"], -1j, "0.(1)"),
        (PRESETS["fudgeflake"], Quadratic(1, -1, "eisenstein"), "0.(1)"),
    ],
)
def test_published_numerals(system, number, numeral):
    assert system.numeral(number) == numeral
    assert system.parse_numeral(numeral) == number


@given(st.integers(-(10**40), 10**40), st.integers(2, 36))
def test_whole_numbers_are_written_as_numpy_writes_them(number, base):
    assert NumberSystem(base).numeral(number) == np.base_repr(number, base)


@given(systems() | systems("integers", 3) | of_any_ring(), fractions, fractions)
def test_every_rational_number_comes_back(system, x, y):
    z = x if system.ring == "integers" else Quadratic(x, y, system.ring)
    assert system.parse_numeral(system.numeral(z)) == z


@given(st.sampled_from(["twindragon", "cross", "tame-twindragon"]), fractions, fractions)
def test_the_digits_add_up_to_the_number_in_floating_point(name, x, y):
    system = PRESETS[name]
    z, marks = Quadratic(x, y, system.ring), "abcde"[: len(system.digits)]
    whole, _, rest = system.numeral(z, symbols=marks).partition(".")
    once, _, again = rest.rstrip(")").partition("(")
    digits = [complex(system.digits[marks.index(mark)]) for mark in whole + once + again * 120]
    powers = complex(system.base) ** (len(whole) - 1 - np.arange(min(len(digits), 150)))
    assert powers @ digits[:150] == pytest.approx(complex(z), abs=1e-9)


@pytest.mark.parametrize(
    "tenth", [0.1, np.float32(0.1), "0.1", ".1", "1e-1", "1/10", "0.0(9)", Decimal("0.1"), 0.1 + 0j]
)
def test_a_decimal_means_what_it_says(tenth):
    assert NumberSystem(2).numeral(tenth) == "0.0(0011)"


@pytest.mark.parametrize(
    "text", ["1/2+3i/4", "(2+3i)/4", "0.5 + 0.75j", "3/4*i + 1/2", "i(3-2i)/4"]
)
def test_the_spellings_of_a_fraction(text):
    assert DRAGON.parse_numeral(DRAGON.numeral(text)) == 0.5 + 0.75j


def test_other_numerals_of_one_number_are_read():
    assert TEN.parse_numeral("0.(9)") == TEN.parse_numeral("+001.") == 1
    assert TEN.parse_numeral("(9)") == -1
    assert NumberSystem(2, [0, 9]).parse_numeral("(09)990") == 30
    assert TEN.parse_numeral("1 000_000") == 10**6
    assert NumberSystem(16).parse_numeral("ff") == 255
    assert NumberSystem(-2).parse_numeral("1.(10)") == Fraction(1, 3)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("value 102", "has '2', and the digits are 0, 1"),
        ("value 1.0.1", "must be written like"),
        ("value 0.(1)1", "must be written like"),
        ("value 1[", "has '['"),
        ("numeral 1/0", "must be written like"),
        ("numeral 1,5", "must be written like"),
        ("numeral 1e999999999", "must be written like"),
        ("numeral i --base 10", "the ring is 'integers'"),
        ("numeral 1/1000000007 --base 10", "more digits than can be searched"),
        ("numeral 1 --symbols aa", "a different character"),
    ],
)
def test_what_is_no_number_or_numeral_is_refused(line, message):
    assert message in cli(f"radix {line}", status=2).stderr


def test_the_commands():
    assert cli("radix numeral -1").stdout == "11101\n"
    assert cli("radix value 1T --base 3 --digits=-1,0,1 --symbols T01").stdout == "2\n"
    assert cli("radix value 0.1").stdout == "-1/2-i/2\n"


def test_digits_that_were_chosen_and_are_not_the_usual_are_named():
    said = cli("radix numeral 4 --base 2i").stderr
    assert "The digits are 0, 1, i, 1+i" in said
    assert "--preset quater-imaginary" in said
    assert cli("radix numeral 4 --base=-2").stderr == ""


@pytest.mark.parametrize("as_json", [False, True])
def test_a_value_of_any_length_is_printed(as_json):
    digits = "1234567890" * 2000
    for numeral, value in [(digits, digits), (f"0.{'0' * 4999}1", f"1/1{'0' * 5000}")]:
        printed = cli(f"radix value {numeral} --base 10" + " --json" * as_json).stdout
        assert (json.loads(printed)["value"] if as_json else printed.strip()) == value


def test_a_numeral_past_the_limit_is_refused_by_its_length():
    for base, digits in [(10, 400_001), (1000, 220_000)]:
        with pytest.raises(ValueError, match=f"has {digits:,} digits, and the limit is"):
            NumberSystem(base).parse_numeral("1" * digits)


def test_text_may_hold_any_number_within_the_limit_on_bits():
    assert NumberSystem(10).numeral("7" * 4200) == "7" * 4200
    assert len(NumberSystem(10).expand("7" * 4200).prefix) == 4200


@given(fractions, st.integers(0, 30))
def test_decimal_places_are_those_of_long_division(number, places):
    whole, part = divmod(int(abs(number) * 10**places), 10**places)
    expected = "-" * (number < 0) + str(whole) + f".{part:0{places}}" * (places > 0)
    assert TEN.numeral(number, places=places) == expected


@pytest.mark.parametrize(
    ("system", "numeral"),
    [
        (TEN, "3.141592653589"),
        (NumberSystem(16), "3.243F6A8885"),
        (NumberSystem(2), "11.001001000011111101101010"),
        (NumberSystem(60), "3.8[29][44]0[47]"),
    ],
)
def test_the_published_places_of_pi(system, numeral):
    places = len(re.findall(r"\[\d+\]|\w", numeral.partition(".")[2]))
    assert system.numeral(math.pi, places=places) == numeral


@pytest.mark.parametrize("system", [DRAGON, KNUTH, NumberSystem(-2), NumberSystem(3, [-1, 0, 1])])
def test_more_places_keep_the_first_and_come_nearer(system):
    short, long = (system.numeral(math.pi, places=places) for places in (20, 60))
    assert long.startswith(short)
    error = abs(system.parse_numeral(long) - Fraction(repr(math.pi)))
    assert error <= system.radius / abs(system.base) ** 60


def test_a_numeral_that_is_too_long_points_to_places():
    assert "--places" in cli("radix numeral 3.141592653589793 --base 3", status=2).stderr
    assert cli("radix numeral 3.141592653589793 --base 3 --places 6").stdout == "10.010211\n"


@given(fractions, st.sampled_from(["-0+", "−0+", "T0+"]))
def test_signs_may_be_digits(number, symbols):
    balanced = NumberSystem(3, [-1, 0, 1])
    written = balanced.numeral(number, symbols=symbols)
    assert written == balanced.numeral(number, symbols="T01").translate(
        str.maketrans("T01", symbols)
    )
    assert balanced.parse_numeral(written, symbols=symbols) == number


def test_a_minus_that_is_a_digit_is_never_written_as_a_sign():
    binary = NumberSystem(2)
    assert binary.numeral(-2, symbols="-+") == "(+)-"
    assert binary.parse_numeral("(+)-", symbols="-+") == -2
    assert cli("radix value -0+ --base 3 --digits=-1,0,1 --symbols=-0+").stdout == "-8\n"


def test_omega_is_a_cube_root_of_one():
    assert NumberSystem("3+ω", ring="eisenstein").base.norm == 7
    assert NumberSystem("3+ω", ring="w^2=-w-1").base.norm == 7
    assert NumberSystem("3+w", ring="eisenstein").base.norm == 13


@given(fractions, fractions.filter(bool), st.sampled_from(["gaussian", "eisenstein"]))
def test_real_values_act_as_fractions_do(one, other, ring):
    values = [TEN.parse_numeral(TEN.numeral(one)), Quadratic(one, 0, ring)]
    others = [TEN.parse_numeral(TEN.numeral(other)), Quadratic(other, 0, ring), other]
    for value in values:
        for name in ["add", "sub", "mul", "truediv", "floordiv", "mod", "lt", "le", "gt", "ge"]:
            apply = getattr(operator, name)
            assert all(apply(value, each) == apply(one, other) for each in others), name
            assert not one or apply(other, value) == apply(other, one), name
        for convert in (int, float, round, math.floor, math.ceil, math.trunc):
            assert convert(value) == convert(one)


def test_values_are_formatted_as_numbers_are():
    twelve, z = TEN.parse_numeral("12"), DRAGON.parse_numeral("1010")
    assert f"{twelve:04d} {twelve:.1f} {twelve:4} {twelve:x}" == "0012 12.0   12 c"
    assert f"{z} {z:<6}|{z:.1f}" == "1+3i 1+3i  |1.0+3.0i"
    assert z / 2 == z * 0.5 == DRAGON.parse_numeral(DRAGON.numeral("1/2+3i/2"))
    for refused in (float, lambda number: number < 1):
        with pytest.raises(TypeError, match="is not real"):
            refused(z)
