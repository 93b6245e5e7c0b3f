from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, PngImagePlugin

import patternloom as pl
from patternloom.weaving import knitted_floats, stitches
from strategies import grids
from support import cli
from textiles import HEART, heart, lit_unevenly


@given(grids(levels=3), st.integers(0, 6), st.booleans())
def test_floats_are_the_gaps_between_a_yarns_stitches(grid, max_float, wrap):
    expected, width = set(), grid.shape[1]
    for row, line in enumerate(grid.tolist()):
        for col, yarn in enumerate(line):
            rest = line[col + 1 :] + line * wrap
            if yarn in rest and rest.index(yarn) > max_float:
                expected.add((row, (col + 1) % width, rest.index(yarn)))
    found = knitted_floats(grid, max_float=max_float, wrap=wrap)
    assert sorted(each[2:] for each in found) == sorted(expected)
    assert [each.length for each in found] == sorted((each[2] for each in expected), reverse=True)


def test_a_repeat_is_tiled_or_centred_about_the_middle_of_the_bed():
    assert stitches([[1, 2]], needles=6, across="centre").tolist() == [[0, 0, 1, 2, 0, 0]]
    assert stitches([[1, 2, 2, 1]], needles=6, across="tile").tolist() == [[1, 1, 2, 2, 1, 1]]
    with pytest.raises(ValueError, match="across needs the number of needles"):
        stitches([[1]], across="tile")


@pytest.mark.parametrize(
    ("source", "rows"),
    [("heart.png", 15), ("photo.png --stitches 60 --gauge 28,40", 64), ("star", 11)],
)
def test_to_a_machine_of_200_needles_in_one_command(source, rows):
    pl.save_picture("heart.png", 255 - 255 * HEART)
    pl.save_picture("photo.png", lit_unevenly(heart(300, 400)))
    told = cli(f"weaving stitches {source} --across tile -o knit.png").stderr
    with Image.open("knit.png") as image:
        assert (image.mode, image.size) == ("1", (200, rows))
    assert ("Floats of over 5 stitches" in told) == bool(knitted_floats(pl.load_grid("knit.png")))


def test_long_floats_are_told_by_their_rows_from_the_bottom():
    Path("a.txt").write_text("#.......#\n#.#.#.#.#\n.........\n")
    told = cli("weaving stitches a.txt -o b.txt").stderr
    assert "Floats of over 5 stitches: 1, up to 7 long, in row 3 from the bottom" in told
    assert np.array_equal(pl.load_grid("b.txt"), pl.load_grid("a.txt"))
    assert not cli("weaving stitches a.txt --max-float 7 -o b.txt").stderr


@pytest.mark.parametrize(("scale", "side"), [(2, 8), (3, 12), (4, 4), (60, 4)])
def test_doubled_stitches_are_not_an_enlargement(scale, side):
    checks = (np.indices((4, 4)).sum(axis=0) % 2).repeat(scale, 0).repeat(scale, 1)
    pl.save_picture("a.png", 255 * checks)
    cli("weaving stitches a.png -o b.txt")
    assert pl.load_grid("b.txt").shape == (side, side)
    cli("weaving stitches a.png --needles 7 -o b.txt")
    assert pl.load_grid("b.txt").shape == (4, 4)


def test_ayabs_memos_are_kept_with_their_rows():
    def memos(options):
        told = cli(f"weaving stitches a.png {options} -o b.png").stderr
        with Image.open("b.png") as image:
            return image.info["Comment"], told

    comment = PngImagePlugin.PngInfo()
    comment.add_text("Comment", "AYAB:0102")
    Image.fromarray(255 - 255 * HEART).save("a.png", pnginfo=comment)
    assert memos("--mirror --across centre")[0] == "AYAB:0102"
    assert memos("--bottom-up")[0] == "AYAB:" + "0" * 11 + "2010"
    assert np.array_equal(pl.load_drawing("b.png", figure="ink").cells, HEART[::-1])
    comment, told = memos("--stitches 30")
    assert not comment.startswith("AYAB")
    assert "memos for them are left out" in told
    assert "holds AYAB's memos" in cli("weaving stitches a.png -o b.bmp").stderr
