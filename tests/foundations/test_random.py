from itertools import islice

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import patternloom as pl
from patternloom._kernels.uniform import uniform_below
from patternloom._shared.seeds import key as key_of
from patternloom.reference import random
from strategies import BLOCK, WORD, few, item_numbers, keys, many, seeds
from support import assert_twins_agree, filled, kernels, records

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


@few
@given(seeds, st.sampled_from([8, 256, 1000]))
def test_the_words_that_the_facade_draws(seed, count):
    def draw():
        below = uniform_below(key_of(seed), records.Purpose.CODES, 3)
        return [below(2**64) for _ in range(count)]

    stream = random.Source(key_of(seed), records.Purpose.CODES, 3).stream(0)
    assert assert_twins_agree(draw) == list(islice(stream, count))


def random_words(key, purpose, item, count):
    return filled(kernels.random_words, key, purpose, item, shape=count, dtype=np.uint64)


@pytest.mark.kernel("random_words")
@many
@given(keys, st.sampled_from(records.Purpose), item_numbers, st.integers(1, 40))
def test_random_words(key, purpose, item, eights):
    assert_twins_agree(lambda: random_words(key, purpose, item, 8 * eights))


def drawn_number(key, head):
    """A key, an early position and the number there, whose top 16 bits are `head` if given."""
    while True:
        heads = (
            random_words(key, records.Purpose.GAUSSIAN, 0, BLOCK // 16).astype("<u8").view("<u2")
        )
        if len(found := [70] if head is None else np.flatnonzero(heads == head)):
            position = int(found[0])
            tail = random.Source(key, records.Purpose.GAUSSIAN).at(position)[0] >> 16
            return key, position, int(heads[position]) << 48 | tail
        key = (key[0] + 1) % WORD, key[1]


#: From a number to a threshold: within its last digit, its low half, its head, or a guide's entry.
misses = st.builds(
    lambda times, bits: times << bits, st.integers(-3, 3), st.sampled_from([0, 16, 32, 47, 50])
)


# A table is searched in registers, by a guide from 127 thresholds, and by a fine one from 4,096.
@pytest.mark.parametrize("others", [0, 120, 1000, 4090, 30_000])
@given(keys, st.sampled_from([None, None, 0, 0xFFFF]), st.lists(misses, min_size=2, max_size=12))
@example((0, 0), None, [-k << 32 for k in range(1, 11)])  # More than are compared at once.
def test_a_sample_is_exact_beside_a_threshold(others, key, head, misses):
    """By chance, a number and a threshold would hardly ever agree in more than their heads."""
    key, position, number = drawn_number(key, head)
    near = np.array([min(max(number + miss, 0), WORD - 1) for miss in misses], np.uint64)
    spread = np.arange(1, others + 1, dtype=np.uint64) * np.uint64(WORD // (others + 2))
    thresholds = np.sort(np.concatenate([near[len(near) % 2 :], spread]))
    sent = np.full(200, len(thresholds) // 2, np.uint16)

    def samples():
        received = np.empty_like(sent)
        kernels.gaussian(records.Transfer(sent, received, key, position), thresholds, 65535)
        return received

    assert assert_twins_agree(samples)[0] == np.count_nonzero(thresholds <= np.uint64(number))
