"""What release 0.1 wrote, which every later release must make again and replay.

The folder released-0.1 has that release's own output for each line of its commands.txt. Nothing in
it is ever edited.
"""

import json
import re
import shlex
import shutil
from pathlib import Path

import click
import numpy as np
import pytest
from PIL import Image, ImageSequence

import patternloom as pl
from commands import every_command
from support import assert_same, cli, drawn

RELEASED = Path(__file__).with_name("released-0.1")
LINES = {
    words[-1]: words
    for words in map(shlex.split, (RELEASED / "commands.txt").read_text("utf-8").splitlines())
}
PRINTED = json.loads((RELEASED / "printed.json").read_text())
WITH_RECIPES = sorted(p for p in RELEASED.glob("outputs/**/*") if p.suffix in (".png", ".svg"))
#: Their labels and smoothed edges are drawn by Pillow or by the platform's trigonometry.
INEXACT = re.compile(r"(sheet|structure|search|shifts|systems|spiral|grow.*)\.png")
#: What was corrected since, with the option that gives the result of that release.
CORRECTED = {"stitches.png": ["--motif-scale=3"]}
PLOTS = ("population.svg", "results.svg", "orbit.svg")


def frames(path):
    with Image.open(path) as image:
        deep = image.mode.startswith("I")
        return np.array([f if deep else f.convert("RGB") for f in ImageSequence.Iterator(image)])


def timing_and_size(path):
    with Image.open(path) as image:
        return [image.info.get(key) for key in ("duration", "loop", "dpi")]


def text(path):
    written = path.read_text("utf-8")
    if path.name in PLOTS:  # Matplotlib repeats each label in a comment.
        return re.findall(r"<!-- (.*[a-z].*) -->", written)
    return re.sub(r"<metadata.*</metadata>|Source Version=.*", "", written)


def assert_same_content(new, old):
    if old.is_dir():
        assert {p.name for p in new.iterdir()} == {p.name for p in old.iterdir()}
        for part in old.iterdir():
            assert_same_content(new / part.name, part)
    elif old.suffix in (".png", ".gif", ".tif", ".bmp"):
        assert timing_and_size(new) == timing_and_size(old)
        if INEXACT.fullmatch(old.name):
            assert np.abs(frames(new).astype(int) - frames(old)).mean() < 1
        else:
            assert_same(frames(new), frames(old))
        if b"patternloom grid" in old.read_bytes():
            assert_same(pl.load_grid(new), pl.load_grid(old))
    elif old.suffix in (".npy", ".pgm"):
        assert_same(pl.load_grid(new), pl.load_grid(old))
    elif old.suffix == ".svg" and old.name not in PLOTS:
        assert drawn(new) == drawn(old)
    else:
        assert text(new) == text(old)


def test_every_released_command_that_writes_a_file_is_here():
    writers = {
        names
        for names, command in every_command()
        if len(names) == 2 and any(isinstance(p.type, click.Path) and p.name == "output"
                                   for p in command.params)
    }  # fmt: skip
    released = Path(__file__).parents[1].joinpath("foundations/public_api-0.1.txt").read_text()
    writers = {n for n in writers if re.search(f"patternloom {' '.join(n)} .*--output", released)}
    assert {tuple(words[:2]) for words in LINES.values()} == writers


def test_a_set_is_what_it_was_until_its_sides_go_on_in_turn():
    cli("", *LINES["stimuli"])
    new, old = (folder / "stimuli" for folder in (Path(), RELEASED / "outputs"))
    for name in ("000000.png", "000001.png"):
        assert_same_content(new / name, old / name)
    turned = text(new / "manifest.csv").replace("left", "top").replace("right", "bottom")
    assert turned == text(old / "manifest.csv")


@pytest.mark.parametrize("name", [name for name in LINES if name != "stimuli"])
def test_a_command_gives_what_it_gave(name):
    shutil.copytree(RELEASED / "inputs", ".", dirs_exist_ok=True)
    assert cli("", *LINES[name], *CORRECTED.get(name, ())).stdout == PRINTED.get(name, "")
    assert_same_content(Path(name), RELEASED / "outputs" / name)


@pytest.mark.parametrize("old", WITH_RECIPES, ids=lambda path: path.name)
def test_a_recipe_replays(old):
    cli("replay", old, "-o", old.name)
    assert_same_content(Path(old.name), old)
