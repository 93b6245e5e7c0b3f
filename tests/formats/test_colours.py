"""Colours and tones, found band by band, against their definitions on the whole picture."""

import numpy as np
import pytest

import patternloom as pl
from patternloom._imaging import pixels, segment
from patternloom._render.palettes import brightness
from support import assert_same


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("depth", [1, 2, 3, 4])
@pytest.mark.parametrize("shape", [(1, 1), (3, 70), (16, 4), (17, 4), (130, 1)])
def test_bands_leave_no_seams(monkeypatch, shape, depth, dtype):
    monkeypatch.setattr(pixels, "_BAND", 64)
    values = np.array([0, 77, np.iinfo(dtype).max], dtype)
    picture = np.random.default_rng(1).choice(values, (*shape, depth), p=[0.8, 0.1, 0.1])
    found, which = pixels.unique_colours(picture)
    assert_same(found, np.unique(picture.reshape(-1, depth), axis=0))
    assert_same(found[which], picture)
    whole = brightness(pixels.composite_on_white(picture))
    np.testing.assert_allclose(pixels.to_luma(picture), whole, atol=1e-6)


def test_colours_are_counted_over_all_bands(monkeypatch):
    monkeypatch.setattr(pixels, "_BAND", 64)
    column = np.arange(257, dtype=np.uint16)[:, None]
    assert len(pixels.unique_colours(column[:256])[0]) == 256
    with pytest.raises(pl.FileFormatError, match="over 256 colours"):
        pixels.unique_colours(column)


@pytest.mark.parametrize("size", [2, 3, 4, 5, 50, 1001])
def test_the_middle_tone_is_that_of_numpys_histogram_and_quantiles(size):
    tones = np.random.default_rng(size).random(size, np.float32)
    counts, edges = np.histogram(tones.astype(float), 256)
    darker, moments = counts.cumsum()[:-1], (counts * edges[1:]).cumsum()
    spread = (moments[-1] * darker - moments[:-1] * size) ** 2 / (darker * (size - darker))
    is_dark = tones < edges[1 + spread.argmax()]
    dark, light = np.quantile(tones[is_dark], 0.25), np.quantile(tones[~is_dark], 0.75)
    assert segment._threshold(np.sort(tones)) == (float(dark) + float(light)) / 2
