"""Textures as they come back from other programs, singly and in numbers."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import patternloom as pl
from support import assert_same, cli, photograph

RANDOM = pl.textures.maxent(64, rng=1)
BATCH = pl.textures.maxent(24, count=3, alpha=0.5, rng=1)


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


@pytest.mark.parametrize("words", ["random", "box", "beta_h=0.6 beta_v=0.6", "wye levels=3"])
@pytest.mark.parametrize(
    ("size", "resampling", "suffix"),
    [
        ((600, 600), "NEAREST", "png"),
        ((147, 500), "NEAREST", "png"),
        ((64, 64), "NEAREST", "jpg"),
        ((320, 320), "NEAREST", "jpg"),
        ((600, 600), "NEAREST", "jpg"),
        ((600, 600), "BILINEAR", "png"),
    ],
)
def test_the_checks_are_found(words, size, resampling, suffix):
    texture = pl.textures.Texture(words).make(64, rng=1)
    image = Image.fromarray(pl.stimuli.render(texture))
    image.resize(size, Image.Resampling[resampling]).save(f"a.{suffix}", quality=80)
    assert_same(pl.load_texture(f"a.{suffix}"), texture)


@given(st.sampled_from(["box", "beta_h=0.8 beta_v=0.8"]), st.integers(30, 70), st.integers(0, 999))
def test_a_texture_at_its_own_size_is_left_alone(words, side, seed):
    texture = pl.textures.Texture(words).make(side, rng=seed)
    pl.save_picture("a.png", 255 * texture)
    assert_same(pl.load_texture("a.png"), texture)


def test_a_dithered_stimulus_gives_its_checks():
    pl.save_picture("a.png", pl.stimuli.render(RANDOM, scale=8, contrast=0.3, dither=True, rng=1))
    assert_same(pl.load_texture("a.png"), RANDOM)


@pytest.mark.parametrize("channels", [1, 3])
def test_a_photograph_is_pointed_to_its_command(channels):
    pl.save_picture("a.png", np.dstack([np.roll(photograph(), 9 * k) for k in range(channels)]))
    assert "textures photographs" in cli("textures statistics a.png", status=2).stderr


@pytest.mark.parametrize("name", ["a.npy", "a.tif", "a.gif", "a.png"])
def test_a_stack_gives_a_row_for_each_frame(name):
    first, *rest = (Image.fromarray(255 * each) for each in BATCH)
    np.save(name, BATCH) if name == "a.npy" else first.save(name, save_all=True, append_images=rest)
    rows = rows_of(cli(f"textures statistics {name}").stdout)
    assert [row["file"] for row in rows] == [f"{name}[{n}]" for n in range(3)]
    assert [float(row["alpha"]) for row in rows] == pl.textures.statistics(BATCH).alpha.tolist()
    ((_, one),) = pl.load_textures(name, frame=1)
    assert_same(one, BATCH[1])


def test_every_measuring_command_takes_a_folder_and_writes_a_table():
    pl.save_stimulus_set("set", ["zigzag", "box constant=1"], count=1, shape=16, rng=1)
    cli("textures identify set -o a.csv")
    best = {row["file"]: row for row in reversed(rows_of(Path("a.csv").read_text()))}
    assert [row["glider"] for _, row in sorted(best.items())] == ["zigzag", "box"]
    counts = rows_of(cli("textures census set --patch 2").stdout)
    assert sum(int(row["count"]) for row in counts) == 2 * 15 * 15
    found = json.loads(cli("textures statistics set --json").stdout)["textures"]
    assert found[1]["alpha"] == -1


def test_a_ternary_texture_gets_its_groups():
    cli("textures make AB_1_1=1,0,0 -o a.png")
    assert json.loads(cli("textures statistics a.png --json").stdout)["AB_1_1"] == [1, 0, 0]
    cli("textures statistics a.png -o a.csv")
    (row,) = rows_of(Path("a.csv").read_text())
    assert (len(row), row["AB_1_1_p0"]) == (100, "1.0")


def test_what_cannot_be_read_is_named():
    Path("folder").mkdir()
    Path("folder/a.psd").write_bytes(b"8BPS\0\1")
    assert "a.psd is a Photoshop file" in cli("textures census folder", status=2).stderr
    pl.save("folder/b.png", RANDOM)
    assert "left out 1 file" in cli("textures census folder").stderr
    Path("folder/c.png").write_bytes(Path("folder/b.png").read_bytes()[:99])
    assert "c.png: " in cli("textures census folder -o a.csv", status=2).stderr
    assert not Path("a.csv").exists()
    pl.save("a.csv", RANDOM)
    assert "an input" in cli("textures census a.csv -o a.csv", status=2).stderr


def test_a_dithered_stimulus_is_measured_or_refused():
    line = "stimuli item alpha=0.6 --seed 1 -o a.png"
    cli(line)
    checks = pl.load_texture("a.png")
    cli(f"{line} --contrast 0.01 --dither")
    assert np.array_equal(pl.load_texture("a.png"), checks)
    cli(f"{line} --contrast 0.001 --dither")
    with pytest.raises(pl.FileFormatError, match="dithered so faintly"):
        pl.load_texture("a.png")


def test_an_array_of_signs_is_a_texture():
    np.save("a.npy", [[-1, 1], [1, 1]])
    assert pl.load_texture("a.npy").tolist() == [[0, 1], [1, 1]]


def test_a_plane_with_no_textures_is_refused():
    assert "no known method" in cli("textures plane AB_1_1:0 AC_1_1:1 -o a.png", status=2).stderr
