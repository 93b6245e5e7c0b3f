"""A saved grid keeps its states when another program rewrites the file."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, PngImagePlugin

import patternloom as pl
from support import assert_same, program, soup

LOOKS = [(2, "indigo"), (2, "ink"), (3, "madder"), (3, "grey"), (7, "tiles")]


def saved(levels, palette, suffix="png"):
    pl.save(f"a.{suffix}", grid := soup((12, 16), levels), palette=palette, scale=3)
    return grid


def convert(*words):
    subprocess.run([program("convert"), *words], check=True)


@pytest.mark.parametrize(
    "target", ["b.png", "PNG24:b.png", "PNG64:b.png", "b.gif", "b.tif", "b.ppm"]
)
@pytest.mark.parametrize(("levels", "palette"), LOOKS)
def test_imagemagick(levels, palette, target):
    grid = saved(levels, palette)
    convert("a.png", target)
    name = target.rpartition(":")[2]
    assert_same(pl.load_grid(name), grid)
    assert_same(pl.load_texture(name), grid)
    assert_same(pl.load_drawing(name).cells, grid)


@pytest.mark.parametrize(("levels", "palette"), LOOKS)
def test_pngquant(levels, palette):
    grid = saved(levels, palette)
    subprocess.run([program("pngquant"), "a.png", "-o", "b.png"], check=True)
    assert_same(pl.load_grid("b.png"), grid)


def test_a_tiff_whose_colours_come_back_one_level_out():
    grid = saved(2, "indigo", "tif")
    convert("a.tif", "b.png")
    assert_same(pl.load_grid("b.png"), grid)


@pytest.mark.parametrize("cell", ["circle", "triangle", "star"])
def test_shaped_cells_come_back(cell):
    pl.save("a.png", grid := soup((5, 7), 3), palette="indigo", cell=cell, scale=16)
    assert_same(pl.load_grid("a.png"), grid)
    assert pl.load_drawing("a.png").palette[2].tobytes().hex() == "1d3461"


def rewritten(change, comment=None):
    with Image.open("a.png") as image:
        text = PngImagePlugin.PngInfo()
        text.add_text("Comment", comment or image.info["Comment"])
        change(image).save("b.png", pnginfo=text)
        change(image).save("plain.png")
    return "b.png"


def test_a_palette_in_the_other_order():
    grid = saved(3, "indigo")
    assert_same(pl.load_grid(rewritten(lambda image: image.remap_palette([2, 0, 1]))), grid)


CHANGES = {
    "doubled": lambda image: image.resize((96, 72), Image.Resampling.NEAREST),
    "smoothed": lambda image: image.convert("L").resize((96, 72)),
    "cropped to whole cells": lambda image: image.crop((3, 3, 30, 30)),
    "recoloured": lambda image: image.convert("L"),
}


@pytest.mark.parametrize("change", CHANGES)
def test_the_comment_of_a_changed_picture_is_not_trusted(change):
    saved(2, "indigo")
    with pytest.warns(UserWarning, match="resized, cropped or recoloured"):
        cells = pl.load_grid(rewritten(CHANGES[change]))
    assert_same(cells, pl.load_grid("plain.png"))


@pytest.mark.parametrize("suffix", ["png", "gif", "tif"])
def test_states_of_one_colour_stay_apart_in_our_own_file(suffix):
    grid = saved(3, ["red", "blue", "red"], suffix)
    assert_same(pl.load_grid(f"a.{suffix}"), grid)


def test_states_that_were_merged_are_refused():
    saved(3, ["red", "blue", "red"])
    with pytest.raises(pl.FileFormatError, match="share a colour"):
        pl.load_grid(rewritten(lambda image: image.convert("RGB")))


def test_the_comment():
    pl.save("a.pgm", [[0, 1, 2]], scale=2)
    line = b"# patternloom grid 2 scale=2 cells=3x1 colours=000000,808080,ffffff"
    assert Path("a.pgm").read_bytes().splitlines()[1] == line


@pytest.mark.parametrize(("palette", "more"), [("indigo", ""), ("ink", " inverted")])
def test_version_one_goes_by_the_indices(palette, more):
    grid = saved(2, palette)
    name = rewritten(lambda image: image, f"patternloom grid 1 scale=3{more}")
    assert_same(pl.load_grid(name), grid)


def test_a_screenshot_of_a_window_is_not_all_figure():
    y, x = np.indices((80, 80)) - 40
    ring, shot = abs(np.hypot(x, y) - 12) < 1, np.zeros((80, 80, 4), np.uint8)
    shot[5:75, 5:75, 3], shot[10:70, 10:70] = 60, 255
    shot[ring, :3] = 0
    pl.save_picture("shot.png", shot)
    with pytest.raises(pl.FileFormatError, match=r"on a card.*figure='dark'"):
        pl.load_motif("shot.png")
    np.testing.assert_array_equal(pl.load_motif("shot.png", figure="dark"), ring)
