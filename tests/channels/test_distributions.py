"""The noise has the right law, and none of the faults that other tools have had."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from patternloom import channels
from strategies import grids, seeds
from support import assert_same, assert_threads_agree, assert_twins_agree, soup

ZEROS = np.zeros((2000, 2000), np.uint8)
MIDDLE = np.full((2000, 2000), 32768, np.uint16)


def planes(flips):
    return np.unpackbits(flips.reshape(-1, 1), axis=1, bitorder="little")


def assert_rate(hits, p):
    assert stats.binomtest(int(hits.sum()), hits.size, p).pvalue > 1e-5


@pytest.mark.parametrize(
    "p", [0.003, 1 / 64, 0.1, 0.5, 0.93, [0, 1, 0.5, 0.001, 0.2, 0.3, 0.01, 0.7]]
)
def test_flips_have_their_rate_and_are_independent(p):
    bits, rates = planes(channels.bsc(ZEROS[:500], p, rng=1)), np.broadcast_to(p, 8)
    for plane, rate in enumerate(rates):
        assert_rate(bits[:, plane], rate)
        assert_rate(bits[:, plane] & bits[:, plane - 1], rate * rates[plane - 1])
    for lag in (1, 8, 64, 2000, 16384):
        pairs = bits[: len(bits) // (2 * lag) * 2 * lag, 7].reshape(-1, 2, lag)
        assert_rate(pairs[:, 0] & pairs[:, 1], rates[7] ** 2)


def test_the_extreme_chances():
    picture = soup((300, 300), 256)
    assert_same(channels.bsc(picture, 0, rng=1), picture)
    assert_same(channels.bsc(picture, 1, rng=1), ~picture)
    # 10¹⁰ bits. A threshold of 16 or 24 bits would give none, or hundreds.
    zeros = np.zeros(25_000_000, np.uint8)
    flips = sum(np.count_nonzero(channels.bsc(zeros, 1e-9, rng=seed)) for seed in range(50))
    assert 2 <= flips <= 24


@pytest.mark.parametrize("sigma", [0.3, 1, 2.5, 10, 70, 900, 5000])
def test_rounded_noise_passes_chi_square(sigma):
    noise = channels.gaussian(MIDDLE, sigma, rng=1).astype(int).ravel() - 32768
    edges = np.unique(np.floor(np.linspace(-4.2, 4.2, 200) * sigma + 0.5)) + 0.5
    edges = edges[abs(edges) < 4.3 * sigma]
    expected = np.diff([0, *stats.norm.cdf(edges / sigma), 1]) * noise.size
    observed = np.bincount(np.searchsorted(edges, noise), minlength=len(expected))
    assert stats.chisquare(observed, expected).pvalue > 1e-4
    assert (
        abs(noise.mean()) < 5 * max(sigma, 0.5) / 2000
    )  # Neither truncated nor half a level dark.
    assert abs(np.corrcoef(noise[1:], noise[:-1])[0, 1]) < 5 / 2000


@pytest.mark.parametrize(
    ("kind", "middle", "sigma"), [(np.uint8, 128, 10), (np.uint16, 32768, 3000)]
)
def test_the_tails_go_past_five_sigma(kind, middle, sigma):
    grey, low, high = np.full(20_000_000, middle, kind), 0, 0
    for seed in range(8):
        noisy = channels.gaussian(grey, sigma, rng=seed)
        low += np.count_nonzero(noisy < middle - 5 * sigma)
        high += np.count_nonzero(noisy > middle + 5 * sigma)
    for count in (low, high):
        assert (
            stats.binomtest(int(count), 160_000_000, stats.norm.sf(5 + 0.5 / sigma)).pvalue > 1e-4
        )


def test_unrounded_noise_is_normal_and_unclipped():
    noise = assert_threads_agree(lambda: channels.gaussian_float(ZEROS[:500], 2, rng=1)).ravel()
    assert stats.kstest(noise / 2, "norm").pvalue > 1e-3
    assert len(np.unique(noise)) > 0.999 * noise.size


@given(grids(256), st.floats(0, 100), seeds)
def test_unrounded_twins_agree(picture, sigma, seed):
    assert_twins_agree(lambda: channels.gaussian_float(picture, sigma, rng=seed))


@pytest.mark.parametrize(
    ("send", "amount"),
    [
        (channels.bsc, 0.5),
        (channels.gaussian, 50),
        (channels.gaussian_float, 50),
        (channels.bursts, 0.5),
    ],
)
def test_alpha_is_spared_in_a_stack(send, amount):
    stack = soup((3, 60, 70, 4), 256)
    received = send(stack, amount, alpha=True, rng=1)
    assert np.array_equal(received[..., 3], stack[..., 3])
    assert np.array_equal(received[..., :3], send(stack[..., :3], amount, rng=1))
    assert not np.array_equal(received, stack)


@given(
    st.sampled_from([1, 5, 8, 11]),
    st.sampled_from([1, 2.5, 40]),
    st.sampled_from([2, 7.5, 300]),
    st.sampled_from(["natural", "gray"]),
    seeds,
)
def test_burst_twins_agree(bits, length, gap, code, seed):
    picture, settings = soup((9, 65), 2**bits), {"length": length, "gap": gap, "p_gap": 0.05}
    assert_twins_agree(lambda: channels.bursts(picture, bits=bits, code=code, rng=seed, **settings))


@pytest.mark.parametrize("length", [50, 20_000])
def test_bursts_carry_across_blocks(length):
    def send(size):
        return channels.bursts(np.zeros(size, bool), 1, length=length, gap=length, rng=3)

    start = assert_twins_agree(lambda: send(70_000))
    assert_same(assert_threads_agree(lambda: send(3_000_000))[:70_000], start)


def test_bursts_and_gaps_are_geometric():
    states = planes(channels.bursts(ZEROS, 1, length=20, gap=300, rng=1)).ravel()
    runs = np.diff(np.flatnonzero(np.diff(states)))
    for lengths, mean in zip(
        (runs[states[0] :: 2], runs[1 - states[0] :: 2]), (20, 300), strict=True
    ):
        assert lengths.mean() == pytest.approx(mean, rel=0.015)
        assert_rate(lengths > mean, (1 - 1 / mean) ** mean)
    rate = planes(channels.bursts(ZEROS, 0.3, length=10, gap=90, p_gap=0.01, rng=1)).mean()
    assert rate == pytest.approx(0.039, rel=0.01)


def test_values_past_the_depth_are_refused_and_can_be_requantised():
    with pytest.raises(ValueError, match="0 to 127, but holds 255"):
        channels.bsc([255], 0.1, bits=7)
    seven = np.arange(128, dtype=np.uint8)
    assert_same(channels.requantise(channels.requantise(seven, 16, bits=7), 7), seven)


def test_measures():
    sent, received = np.array([0, 255], np.uint8), np.array([4, 253], np.uint8)
    assert (channels.mse(sent, received), channels.mae(sent, received)) == (10, 3)
    assert channels.psnr(sent, received) == pytest.approx(38.130803)
    assert channels.psnr(sent, sent) == np.inf
