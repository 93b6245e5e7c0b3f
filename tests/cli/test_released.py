"""What each release wrote, which every later release must make again and replay.

A folder released-* has that release's own output for each line of its commands.txt. Nothing in one
is ever edited.
"""

import json
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence

import patternloom as pl
from support import assert_same, cli, drawn

FIRST, SECOND = RELEASES = sorted(Path(__file__).parent.glob("released-*"))
LINES = {
    (release, words[-1]): words
    for release in RELEASES
    for words in map(shlex.split, (release / "commands.txt").read_text("utf-8").splitlines())
}
OUTPUTS = sorted(path for release in RELEASES for path in release.glob("outputs/**/*.*"))
#: Their labels and smoothed edges are drawn by Pillow or by the platform's trigonometry.
INEXACT = re.compile(
    r"(sheet|structure|search|shifts|systems|spiral|grow.*|outline|plane|.*-circles|.*-smooth)\.png"
)
#: What was corrected since, with the option that gives the result of that release.
CORRECTED = {(FIRST, "stitches.png"): ["--motif-scale=3"]}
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
    if path.suffix == ".dxf":  # Its other sections have dates and random identifiers.
        return re.search(r"(?s)\nENTITIES\n.*?ENDSEC", written)[0]
    return re.sub(r"<metadata.*</metadata>|Source Version=.*", "", written)


def printed(path):
    with pytest.importorskip("pypdfium2").PdfDocument(path) as document:
        return document[0].render().to_numpy().copy()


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
    elif old.suffix == ".svg" and old.name not in PLOTS and b'id="cut"' not in old.read_bytes():
        assert drawn(new) == drawn(old)
    elif old.suffix == ".pdf":
        assert_same(printed(new), printed(old))
    else:
        assert text(new) == text(old)


def label(value):
    return str(value).removeprefix(str(FIRST.parent))[1:] if isinstance(value, Path) else value


@pytest.mark.parametrize("release", RELEASES, ids=label)
def test_every_released_command_that_writes_a_file_is_here(release):
    names = release.parents[1] / f"foundations/public_api-{release.name.partition('-')[2]}.txt"
    writers = re.findall(r"^patternloom (\w+) (\w+) .*--output", names.read_text(), re.MULTILINE)
    used = {tuple(words[:2]) for (own, _), words in LINES.items() if own == release}
    assert used == {names for names in writers if names[0] != "replay"}


def test_a_set_is_what_it_was_until_its_sides_go_on_in_turn():
    cli("", *LINES[FIRST, "stimuli"])
    new, old = (folder / "stimuli" for folder in (Path(), FIRST / "outputs"))
    for name in ("000000.png", "000001.png"):
        assert_same_content(new / name, old / name)
    turned = text(new / "manifest.csv").replace("left", "top").replace("right", "bottom")
    assert turned == text(old / "manifest.csv")


@pytest.mark.parametrize(
    ("release", "name"), [key for key in LINES if key != (FIRST, "stimuli")], ids=label
)
def test_a_command_gives_what_it_gave(release, name):
    shutil.copytree(release / "inputs", ".", dirs_exist_ok=True)
    result = cli("", *LINES[release, name], *CORRECTED.get((release, name), ()))
    assert result.stdout == json.loads((release / "printed.json").read_text()).get(name, "")
    assert_same_content(Path(name), release / "outputs" / name)
    if release == SECOND and name.endswith((".png", ".svg")):
        assert_same_recipe(pl.load_recipe(name), pl.load_recipe(release / "outputs" / name))


def assert_same_recipe(new, old):
    """A later release stores every value that an earlier one did."""
    assert {label: new.parameters.get(label) for label in old.parameters} == old.parameters
    assert set(new.chosen) >= set(old.chosen)


@pytest.mark.parametrize("old", [p for p in OUTPUTS if p.suffix in (".png", ".svg")], ids=label)
def test_a_recipe_replays(old):
    assert "no effect" not in cli("replay", old, "-o", old.name).stderr
    assert_same_content(Path(old.name), old)
