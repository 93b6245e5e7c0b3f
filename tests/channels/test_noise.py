import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from patternloom.channels import bsc, gaussian
from support import assert_threads_agree, assert_twins_agree, grids, seeds, soup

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
