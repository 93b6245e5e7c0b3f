"""A block of trials, and the balance and independence of a set."""

import csv
import shlex
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from support import cli

STRIPS = {
    "top": np.s_[8:24],
    "bottom": np.s_[40:56],
    "left": np.s_[:, 8:24],
    "right": np.s_[:, 40:56],
}


def table(path):
    return list(csv.DictReader(Path(path).read_text().splitlines()))


def test_a_block_is_balanced_shuffled_and_true_to_its_table():
    cli("stimuli trials alpha beta_h=-0.8 --steps 2 --repeats 2 --seed 1 -o block")
    rows = table("block/trials.csv")
    conditions = Counter((r["ray"], r["strength"], r["side"], r["structured"]) for r in rows)
    assert (len(conditions), set(conditions.values())) == (32, {2})
    assert [int(row["trial"]) for row in rows] == list(range(1, 65))
    assert 8 < sum(row["ray"] == "alpha" for row in rows[:32]) < 24
    for row in rows:
        name, cells = row["ray"].partition("=")[0], pl.load_texture(f"block/{row['file']}")
        other = {"top": "bottom", "bottom": "top", "left": "right", "right": "left"}[row["side"]]
        found = [pl.textures.statistics(cells[STRIPS[s]])._asdict() for s in (row["side"], other)]
        wanted = [float(row[name]), 0][:: 1 if row["structured"] == "figure" else -1]
        assert [each[name] for each in found] == pytest.approx(wanted, abs=0.13)
        assert row["answer"] == {"top": "up", "bottom": "down"}.get(row["side"], row["side"])
        assert np.abs(pl.textures.statistics(pl.load_texture(f"block/{row['mask']}"))).max() < 0.08
    assert len({cells.tobytes() for _, cells in pl.load_textures("block")}) == 128


def test_the_seed_decides_the_block_and_each_file_has_its_command():
    options = {"steps": 1, "repeats": 1, "shape": 8}
    rays = ["AB_1_1=0.6,0.2,0.2", "zigzag"]
    a, b, c = (pl.save_trials(f, rays, **options, rng=int(f == "c")) for f in "abc")
    assert a == b != c
    assert {row["AB_1_1_p1"] for row in a} == {0.2, 1 / 3}
    for row in table("a/manifest.csv"):
        cli("", *shlex.split(row["command"])[1:])
        assert Path(row["file"]).read_bytes() == Path("b", row["file"]).read_bytes()


def test_the_sides_of_a_set_are_as_even_as_its_count_allows():
    said = cli("stimuli set alpha=0.2 alpha=0.4 alpha=0.6 --ground random --count 1 -o a").stderr
    assert "Warning: --count is 1" in said
    assert [row["where"] for row in table("a/manifest.csv")] == ["top", "bottom", "left"]


def test_random_takes_the_levels_of_the_ground():
    picture = pl.stimulus("random", ground="box levels=3", scale=1, rng=1)
    assert np.unique(picture[8:24]).tolist() == [0, 128, 255]


def test_no_two_items_of_a_set_share_a_stream():
    def is_turned_copy(turned, upright):
        r, c = np.indices((64, 64))
        even = (r + c) % 2 == 0
        return np.array_equal(turned[even], upright[(r + c) // 2, (r - c + 65) // 2 % 64][even])

    kinds = ["beta_diag=0.3 beta_anti=0.3", "beta_h=0.3 beta_v=0.3"]
    plain = [pl.stimulus(kinds[k], item=k + 1, scale=1, rng=1) for k in (0, 1)]
    assert is_turned_copy(*plain)
    rows = pl.save_stimulus_set("a", kinds, count=2, scale=1, rng=1)
    assert [row["item"] for row in rows] == [0, 1, 10**9 + 2, 3]
    assert not is_turned_copy(pl.load_picture("a/000001.png"), pl.load_picture("a/000002.png"))
