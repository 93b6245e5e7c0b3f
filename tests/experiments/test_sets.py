"""Whole stimuli and sets, from Python."""

import csv
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from support import assert_same, cli, photograph


def test_a_stimulus_is_its_two_textures_embedded_and_rendered():
    figure = pl.textures.glider(32, "el", levels=3, first=6, rng=5)
    ground = pl.textures.glider(32, levels=3, strength=0, first=7, rng=5)
    expected = pl.stimuli.render(pl.stimuli.embed(ground, figure, "left"), scale=3, contrast=0.4)
    settings = {"shape": 32, "scale": 3, "contrast": 0.4, "item": 3, "rng": 5}
    assert_same(pl.stimulus("el levels=3", ground="random", where="left", **settings), expected)


def test_a_contrast_that_rounding_spoils_is_refused_in_a_stimulus_and_warned_of_in_a_picture():
    with pytest.raises(ValueError, match=r"would become 0\.0039 once it is rounded to 8 bits"):
        pl.stimulus("box", contrast=0.003)
    with pytest.warns(UserWarning, match=r"would become 0\.0039"):
        assert pl.stimuli.render([[0, 1]], contrast=0.003).tolist() == [[127, 128]]
    assert len(np.unique(pl.stimulus("box", contrast=0.003, bits=16))) == 2


@pytest.mark.parametrize("rng", [None, np.random.default_rng(1)])
def test_the_rows_are_the_manifest_and_their_seed_makes_each_file_again(rng):
    rows = pl.save_stimulus_set("a", [pl.textures.Texture("wye")], count=3, shape=(4, 9), rng=rng)
    with Path("a/manifest.csv").open() as file:
        written = list(csv.DictReader(file))
    assert written == [{n: "" if v is None else str(v) for n, v in row.items()} for row in rows]
    for row in rows:
        again = pl.stimulus("wye", shape=(4, 9), item=row["item"], rng=row["seed"])
        assert_same(pl.load_picture(f"a/{row['file']}"), again)


def test_a_noise_set_is_what_the_command_writes():
    pl.save_picture("photo.png", np.dstack([photograph(), photograph()]))
    pl.save_noise_set("a", "photo.png", snr=[12, 20], match="achieved", bits=7, rng=3)
    cli("channels set photo.png --snr 12,20 --match achieved --bits 7 --seed 3 -o b")
    files = [{path.name: path.read_bytes() for path in Path(f).iterdir()} for f in "ab"]
    assert files[0] == files[1]
    assert len(files[0]) == 5


@pytest.mark.parametrize(
    "call",
    [
        lambda: pl.save_stimulus_set("a", ["box", "nonsense"]),
        lambda: pl.save_stimulus_set("a", ["box levels=3", "box"], ground="el levels=3"),
        lambda: pl.save_stimulus_set("a", ["box"], scale=10**6),
        lambda: pl.save_noise_set("a", "photo.png", snr=[20, -50]),
    ],
)
def test_a_refused_set_leaves_nothing_behind(call):
    pl.save_picture("photo.png", photograph())
    with pytest.raises(pl.ArgumentError):
        call()
    assert not Path("a").exists()
