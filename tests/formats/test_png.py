"""Our PNG files against two other codecs: the same pixels, in not many more bytes."""

import io
from pathlib import Path

import numpy as np
import png
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import patternloom as pl
from patternloom._shared import arrays
from support import assert_same, photograph, seeds, shapes, soup


def by_pypng(path):
    return np.array([list(row) for row in png.Reader(bytes=Path(path).read_bytes()).read()[2]])


@given(
    shapes, st.sampled_from([2, 3, 4, 5, 16, 17, 256]), st.sampled_from([1, 2, 3, 16, 17]), seeds
)
def test_grids_of_every_depth_and_scale(shape, levels, scale, seed):
    cells = soup((min(shape[0], 6), shape[1]), levels, seed)
    pl.save("a.png", cells, levels=levels, scale=scale)
    np.testing.assert_array_equal(by_pypng("a.png"), cells.repeat(scale, 0).repeat(scale, 1))
    assert_same(pl.load_grid("a.png"), cells)


@given(shapes, st.integers(1, 4), st.sampled_from([3, 256, 65536]), seeds)
def test_pictures_of_every_kind(shape, channels, levels, seed):
    picture = soup((*shape, channels), levels, seed)
    pl.save_picture("a.png", picture)
    np.testing.assert_array_equal(by_pypng("a.png"), picture.reshape(len(picture), -1))
    assert_same(pl.load_picture("a.png").reshape(picture.shape), picture)


@pytest.mark.parametrize("levels", [2, 256])
def test_a_picture_of_many_blocks(levels):
    picture = soup((300, 400, 3), levels)
    pl.save_picture("a.png", picture)
    with Image.open("a.png") as image:
        assert_same(np.array(image), picture)


def against_pillow(path):
    """Our size over that of the same pixels at Pillow's usual compression."""
    with Image.open(path) as image:
        image.save(file := io.BytesIO(), "png")
    return Path(path).stat().st_size / file.tell()


GRIDS = {
    "blank": lambda: np.zeros((512, 512), np.uint8),
    "soup": lambda: soup((256, 256)),
    "ornament": lambda: pl.automata.ornament(pl.automata.MOTIFS["tulip"], 111),
    "repeat": lambda: pl.repeats.Repeat("00111010011", 3).render(500),
    "box": lambda: pl.textures.glider(256, "box", rng=1),
    "ternary": lambda: pl.textures.glider(256, "zigzag", levels=3, rng=1),
    "tile": lambda: pl.radix.PRESETS["twindragon"].limit_set(512),
}


@pytest.mark.parametrize("scale", [1, 2, 8])
@pytest.mark.parametrize("name", GRIDS)
def test_grids_stay_small(name, scale):
    pl.save("a.png", GRIDS[name](), scale=scale)
    assert against_pillow("a.png") < 3


@pytest.mark.parametrize("bits", [8, 16])
@pytest.mark.parametrize("texture", ["random", "box", "gamma=1", "beta_v=1", "zigzag levels=3"])
def test_stimuli_stay_small(texture, bits):
    pl.save_picture("a.png", pl.stimulus(texture, bits=bits, rng=1))
    assert against_pillow("a.png") < 3


def test_a_noisy_photograph_is_not_much_larger():
    pl.save_picture("a.png", pl.channels.gaussian(photograph((300, 400)), 10, rng=1))
    assert against_pillow("a.png") < 1.4


SLOPE = np.add.outer(np.arange(1000), np.arange(1000))
PATTERNED = {
    "grating": (127.5 + 127 * np.sin(SLOPE * np.pi / 32)).astype(np.uint8),
    "ramp": SLOPE.astype(np.uint8),
    "deep ramp": (30 * SLOPE).astype(np.uint16),
    "tiles": np.tile(soup((32, 32, 3), 256), (20, 30, 1)),
}


@pytest.mark.parametrize("name", PATTERNED)
def test_a_pattern_of_many_greys_is_not_taken_for_a_photograph(name):
    pl.save_picture("a.png", PATTERNED[name])
    assert against_pillow("a.png") < 4


@pytest.mark.parametrize("depth", [1, 2, 4])
def test_an_interlaced_file_is_read_whatever_was_in_memory(monkeypatch, depth):
    values = soup((16, 61), 1 << depth)
    with Path("a.png").open("wb") as file:
        png.Writer(61, 16, bitdepth=depth, greyscale=True, interlace=True).write(file, values)
    monkeypatch.setattr(arrays, "allocate", lambda _, shape, kind: np.full(shape, 255, kind))
    assert_same(pl.load_picture("a.png"), values * np.uint8(255 // (2**depth - 1)))
