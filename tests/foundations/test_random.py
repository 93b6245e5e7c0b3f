from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import patternloom as pl
from patternloom._kernels.uniform import uniform_below
from patternloom._shared.records import Purpose
from patternloom._shared.seeds import key as key_of
from patternloom.reference import random
from support import assert_twins_agree, seeds

words = st.integers(0, 2**64 - 1)


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        ("0 0 0 0 0 0", "16554d9eca36314c db20fe9d672d0fdc d7e772cee186176b 7e68b68aec7ba23b"),
        (
            "ffffffffffffffff " * 6,
            "87b092c3013fe90b 438c3c67be8d0224 9cc7d7c69cd777b6 a09caebf594f0ba0",
        ),
        (
            "243f6a8885a308d3 13198a2e03707344 a4093822299f31d0 082efa98ec4e6c89 "
            "452821e638d01377 be5466cf34e90c6c",
            "a528f45403e61d95 38c72dbd566e9788 a5a1610e72fd18b5 57bd43b5e52b7fe6",
        ),
    ],
)
def test_philox_gives_the_known_answers_of_random123(inputs, expected):
    numbers = [int(word, 16) for word in inputs.split()]
    assert random.philox(numbers[:4], numbers[4:]) == [int(word, 16) for word in expected.split()]


@given(st.integers(1, 2**256 - 1), words, words)
def test_philox_is_numpys(counter, first, second):
    theirs = np.random.Philox(counter=counter - 1, key=first | second << 64)  # It counts first.
    ours = random.philox([counter >> 64 * k & 2**64 - 1 for k in range(4)], (first, second))
    assert ours == theirs.random_raw(4).tolist()


def test_xoshiro_gives_the_output_of_its_authors_program():
    assert list(islice(random.xoshiro([1, 2, 3, 4]), 6)) == [
        41943041,
        58720359,
        3588806011781223,
        3591011842654386,
        9228616714210784205,
        9973669472204895162,
    ]


def texture(rng):
    return pl.textures.glider(16, strength=0.5, rng=rng).tobytes()


def test_an_int_means_the_generator_of_that_seed():
    assert texture(7) == texture(np.int64(7)) == texture(np.random.default_rng(7)) != texture(8)


@pytest.mark.parametrize("kind", [np.random.PCG64, np.random.MT19937, np.random.SFC64])
def test_a_generator_advances(kind):
    rng = np.random.Generator(kind(1))
    assert texture(np.random.Generator(kind(1))) == texture(rng) != texture(rng)


def test_no_seed_means_a_fresh_one():
    assert texture(None) != texture(None)


@pytest.mark.parametrize("rng", [-1, 1.5, "1", True, [1]])
def test_a_bad_seed_is_named(rng):
    with pytest.raises((TypeError, ValueError), match="rng must be"):
        texture(rng)


def test_one_integer_seed_can_give_two_calls_the_same_noise_and_a_generator_does_not():
    """The manual warns of the first, and advises the second."""
    grey = np.full((300, 300), 128, np.uint8)

    def correlation(rng):
        pair = (f(grey, 10, rng=rng) for f in (pl.channels.gaussian, pl.channels.gaussian_float))
        return np.corrcoef([picture.ravel() for picture in pair])[0, 1]

    assert correlation(1) > 0.999
    assert abs(correlation(np.random.default_rng(1))) < 0.02


@given(seeds, st.sampled_from([8, 256, 1000]))
def test_the_words_that_the_facade_draws(seed, count):
    def draw():
        below = uniform_below(key_of(seed), Purpose.CODES, 3)
        return [below(2**64) for _ in range(count)]

    stream = random.Source(key_of(seed), Purpose.CODES, 3).stream(0)
    assert assert_twins_agree(draw) == list(islice(stream, count))
