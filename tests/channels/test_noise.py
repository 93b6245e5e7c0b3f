import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom.channels import bsc, bursts, gaussian, gaussian_float, mae, mse
from strategies import grids, seeds
from support import assert_threads_agree, assert_twins_agree, soup

pictures = st.integers(1, 16).flatmap(lambda bits: st.tuples(grids(1 << bits), st.just(bits)))
chances = st.sampled_from([0, 1, 0.5, 0.25, 1e-9, 1 / 64]) | st.floats(0, 0.02) | st.floats(0, 1)
CHANNELS = [
    lambda picture, **k: bsc(picture, 0.01, **k),
    lambda picture, **k: bsc(picture, 0.2, **k),
    lambda picture, **k: gaussian(picture, 9, **k),
]


@given(pictures, st.data(), st.sampled_from(["natural", "gray", "folded"]), seeds)
def test_bsc_equals_the_reference(picture, data, code, seed):
    sent, bits = picture
    p = data.draw(chances | st.lists(chances, min_size=bits, max_size=bits))
    assert (
        assert_twins_agree(lambda: bsc(sent, p, bits=bits, code=code, rng=seed)).max() < 1 << bits
    )


@given(pictures, st.floats(0, 30) | st.floats(0, 1e5), seeds)
def test_gaussian_equals_the_reference(picture, sigma, seed):
    sent, bits = picture
    assert assert_twins_agree(lambda: gaussian(sent, sigma, bits=bits, rng=seed)).max() < 1 << bits


@pytest.mark.parametrize("levels", [256, 65536])
@pytest.mark.parametrize("channel", CHANNELS)
def test_threads_and_the_length_change_nothing(channel, levels):
    sent = soup(3_000_001, levels)
    received = assert_threads_agree(lambda: channel(sent, rng=1))
    assert np.array_equal(
        received[:17_000], assert_twins_agree(lambda: channel(sent[:17_000], rng=1))
    )


@pytest.mark.parametrize("channel", CHANNELS)
def test_the_noise_does_not_depend_on_the_type(channel):
    sent = soup((20, 20), 128)
    wide = channel(sent.astype(np.uint16), bits=7, rng=1)
    assert wide.dtype == np.uint16
    assert np.array_equal(wide, channel(sent, bits=7, rng=1))


@pytest.mark.parametrize("channel", CHANNELS)
def test_alpha_can_be_spared(channel):
    sent = soup((3, 20, 20, 4), 256)
    received = channel(sent, alpha=True, rng=1)
    assert np.array_equal(received[..., 3], sent[..., 3])
    assert np.array_equal(received[..., :3], channel(sent[..., :3], rng=1))
    assert not np.array_equal(channel(sent, rng=1)[..., 3], sent[..., 3])
    with pytest.raises(ValueError, match="alpha=True needs"):
        channel(sent[..., :3], alpha=True)


@pytest.mark.parametrize("channel", CHANNELS)
def test_a_value_past_the_depth_is_refused(channel):
    with pytest.raises(ValueError, match="holds 128; bits is 7"):
        channel([0, 128], bits=7)


@given(pictures, seeds, st.sampled_from([0, 2, 4]))
def test_errors_equal_the_reference_and_their_definitions(picture, seed, channels):
    sent = np.dstack([picture[0]] * channels) if channels else picture[0]
    received = soup(sent.shape, 1 << picture[1], seed)
    gaps = (sent.astype(float) - received)[..., : -1 if channels else None]
    squared = assert_twins_agree(lambda: mse(sent, received, alpha=channels > 0))
    absolute = assert_twins_agree(lambda: mae(sent, received, alpha=channels > 0))
    assert (squared, absolute) == pytest.approx((np.mean(gaps**2), np.mean(abs(gaps))))


@pytest.mark.parametrize("peak", [255, 65535])
def test_the_largest_errors_do_not_overflow(peak):
    black = np.zeros((3000, 3001), np.min_scalar_type(peak))
    assert assert_threads_agree(lambda: mse(black, black + peak)) == peak**2


@pytest.mark.parametrize("channels", [2, 4])
@pytest.mark.parametrize(
    "channel", [*CHANNELS, bursts, lambda picture, **k: gaussian_float(picture, 9, **k)]
)
def test_sparing_alpha_is_sending_the_other_channels_alone(channel, channels):
    small, large = soup((3, 50, channels), 256), soup((700, 701, channels), 256)
    assert_twins_agree(lambda: channel(small, alpha=True, rng=1))
    received = assert_threads_agree(lambda: channel(large, alpha=True, rng=1))
    np.testing.assert_array_equal(received[..., :-1], channel(large[..., :-1], rng=1))
    np.testing.assert_array_equal(received[..., -1], large[..., -1])
