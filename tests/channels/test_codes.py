from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom import channels
from patternloom.channels import expected_error, search_code
from strategies import seeds
from support import assert_threads_agree, assert_twins_agree, photograph, soup

chances = st.fractions(0, 1, max_denominator=1000)
metrics = st.sampled_from(["mse", "mae"])


@given(st.integers(1, 10), chances, seeds)
def test_the_closed_formulas_are_exact(bits, p, seed):
    natural, gray = channels.natural_mse(p, bits=bits), channels.gray_mse(p, bits=bits)
    assert (natural, gray) == tuple(expected_error(c, p, bits=bits) for c in ("natural", "gray"))
    assert gray - natural == (bits > 1 and (1 - 2 * p) * channels.gray_mse(p, bits=bits - 1))
    for code in ("natural", "gray", "folded", channels.harper_code(bits, rng=seed)):
        assert channels.is_harper(code, bits=bits)
        assert expected_error(code, p, bits=bits, metric="mae") == channels.harper_mae(p, bits=bits)
        assert channels.error_polynomial(code, bits=bits, metric="mae")[1] == 2**bits - 1


def test_three_bits_at_one_tenth():
    found = [f(0.1, bits=3) for f in (channels.natural_mse, channels.gray_mse, channels.harper_mae)]
    assert found == pytest.approx([2.1, 2.564, 0.661])


@given(
    st.permutations(range(8)),
    st.lists(st.floats(0.01, 9), min_size=8, max_size=8),
    chances,
    metrics,
)
def test_any_code_histogram_and_palette_against_the_full_sum(code, histogram, p, metric):
    palette, total = soup((8, 3), 256).astype(int), 0
    for x, y in product(range(8), repeat=2):
        flips = (code[x] ^ code[y]).bit_count()
        cost = int((abs(palette[x] - palette[y]) ** (2 if metric == "mse" else 1)).sum())
        total += Fraction(histogram[x]) * cost * p**flips * (1 - p) ** (3 - flips)
    source = {"bits": 3, "metric": metric, "histogram": histogram, "palette": palette}
    found = assert_twins_agree(lambda: expected_error(code, p, **source))
    assert found == total / 3 / sum(map(Fraction, histogram))


def test_deep_codes_are_exact_too():
    found = assert_threads_agree(lambda: expected_error("gray", 1e-12, bits=13))
    assert found == channels.gray_mse(1e-12, bits=13)


def test_the_classes_of_three_bit_codes():
    square, absolute = (channels.classify_codes(metric=metric) for metric in ("mse", "mae"))
    assert [(len(found), found[0].size) for found in (square, absolute)] == [(211, 48), (32, 1536)]
    assert sum(each.size for each in square) == 40_320
    assert square[0].example == tuple(range(8))
    assert all(channels.error_polynomial(c.example, bits=3) == c.polynomial for c in square)


def test_the_harper_codes_are_the_best_class_and_all_can_be_drawn():
    harper = {code for code in permutations(range(8)) if channels.is_harper(code)}
    assert len(harper) == 1536
    assert {tuple(channels.harper_code(3, rng=seed).tolist()) for seed in range(16_000)} == harper


@pytest.mark.parametrize("code", ["natural", "gray", "folded", np.argsort(soup(256, 999))])
def test_simulation_agrees_with_prediction(code):
    picture = photograph((1000, 1000))
    received, histogram = (
        channels.bsc(picture, 0.05, code=code, rng=1),
        np.bincount(picture.ravel()),
    )
    for metric in (channels.mse, channels.mae):
        predicted = expected_error(code, 0.05, bits=8, metric=metric.__name__, histogram=histogram)
        assert metric(picture, received) == pytest.approx(predicted, rel=0.02)


@given(st.integers(1, 4), st.sampled_from([0, 1e-9, 0.02, 0.5, 1]), metrics, seeds)
def test_search_twins_agree(bits, p, metric, seed):
    source = {"bits": bits, "metric": metric, "histogram": soup(2**bits, 50, seed) + 1}
    code = assert_twins_agree(lambda: search_code(p, **source, tries=3, rng=seed))
    assert expected_error(code, p, **source) <= expected_error("natural", p, **source)


def test_search_finds_the_best_of_all_three_bit_codes():
    histogram, codes = np.array([50, 1, 1, 30, 40, 1, 1, 9]), np.array(list(permutations(range(8))))
    flips = np.unpackbits((codes[:, None] ^ codes[..., None]).astype(np.uint8)[..., None], -1).sum(
        -1
    )
    costs = histogram[:, None] * np.subtract.outer(range(8), range(8)) ** 2 / histogram.sum()
    least = (costs * 0.05**flips * 0.95 ** (3 - flips)).sum(axis=(1, 2)).min()
    code = search_code(0.05, bits=3, histogram=histogram, rng=1)
    assert expected_error(code, 0.05, bits=3, histogram=histogram) == pytest.approx(least)


def test_search_helps_a_palette_and_never_appears_to_beat_the_natural_code():
    source = {"bits": 6, "palette": soup((64, 3), 256)}
    code = assert_threads_agree(lambda: search_code(0.01, **source, tries=10, rng=1))
    assert expected_error(code, 0.01, **source) < 0.5 * expected_error("natural", 0.01, **source)
    assert search_code(0.01, bits=8, tries=8, rng=1).tolist() == list(range(256))
