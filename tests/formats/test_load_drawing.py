"""A drawing is read with its colours, figure and scale detected."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageFilter

import patternloom as pl
from support import assert_same, photograph

ALMOND, TULIP = (np.pad(pl.automata.MOTIFS[name], 2) for name in ("almond", "tulip"))
COLOURS = np.array([(9, 9, 60), (250, 250, 0), (0, 200, 0), (200, 0, 0)], np.uint8)


def large(cells):
    return cells.repeat(3, 0).repeat(3, 1)


@pytest.mark.parametrize(
    ("picture", "cells", "figure"),
    [
        (255 - 255 * ALMOND, ALMOND, "dark"),
        (255 * ALMOND, ALMOND, "light"),
        (np.dstack([0 * ALMOND, 255 * ALMOND]), ALMOND, "opaque"),
        (COLOURS[TULIP], TULIP, "colours"),
    ],
)
def test_what_was_detected_reads_it_again(picture, cells, figure):
    pl.save_picture("a.png", large(picture))
    drawing = pl.load_drawing("a.png")
    assert (drawing.figure, drawing.scale) == (figure, 3)
    assert_same(drawing.cells, cells)
    assert_same(pl.load_drawing("a.png", figure=figure, scale=3).cells, cells)
    assert np.array_equal(drawing.palette, COLOURS if figure == "colours" else None)


def test_a_saved_grid_gives_its_own_states_and_colours():
    pl.save("a.png", 3 - TULIP, palette=COLOURS, scale=2)
    drawing = pl.load_drawing("a.png")
    assert_same(drawing.cells, 3 - TULIP)
    assert_same(drawing.palette, COLOURS)
    assert_same(pl.automata.ornament(drawing, 2), pl.automata.ornament(3 - TULIP, 2))
    pl.save_picture("b.png", photograph())
    with pytest.raises(pl.FileFormatError, match="needs a grid that patternloom saved"):
        pl.load_drawing("b.png", figure="states")


def test_the_blends_of_a_soft_edge_are_not_colours():
    blurred = Image.fromarray(COLOURS[large(ALMOND)]).filter(ImageFilter.BoxBlur(0.2))
    blurred.save("a.png")
    assert pl.load_drawing("a.png", scale=3).palette is None
    assert_same(pl.load_drawing("a.png", scale=3).cells, ALMOND)


def test_ink_is_the_figure_however_much_there_is():
    pl.save_picture("a.png", 255 * ALMOND)
    assert_same(pl.load_drawing("a.png", figure="ink").cells, 1 - ALMOND)


def test_text_has_no_figure_or_scale():
    Path("a.txt").write_text("012\n")
    drawing = pl.load_drawing("a.txt")
    assert (drawing.cells.tolist(), drawing.figure, drawing.scale) == ([[0, 1, 2]], None, None)
    with pytest.raises(pl.FileFormatError, match=r"a\.txt: it is text") as caught:
        pl.load_drawing("a.txt", scale=2)
    assert caught.value.argument == "scale"


def test_a_picture_can_be_read_as_grey_or_at_another_depth():
    pl.save_picture("a.png", [[(255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 0, 0), (0, 0, 0, 51)]])
    assert pl.load_picture("a.png", grey=True).tolist() == [[76, 150, 255, 204]]
    assert pl.load_picture("a.png", to_bits=2)[0, 3].tolist() == [0, 0, 0, 1]
    pl.save_picture("a.npy", [[0, 3]])
    assert [pl.load_picture("a.npy", to_bits=n).tolist() for n in (2, 1)] == [[[0, 3]], [[0, 0]]]


def test_a_drawing_is_saved_in_its_own_colours():
    pl.save("a.png", pl.Drawing(TULIP, COLOURS))
    assert_same(pl.load_picture("a.png"), COLOURS[TULIP])
