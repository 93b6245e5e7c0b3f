"""From any picture to a few colours in a few cells."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import patternloom as pl
from commands import every_command
from patternloom._imaging import resample
from support import cli, grids, photograph, soup
from textiles import HEART, STRIPED, YARNS, heart, lit_unevenly, ruled

prepared = pl.prepare_drawing


def as_jpeg(picture, quality=75):
    Image.fromarray(picture).save("a.jpg", quality=quality)
    return "a.jpg"


@given(
    grids(256, st.tuples(st.integers(1, 9), st.integers(1, 9))),
    st.integers(1, 12),
    st.integers(1, 12),
)
def test_means_are_those_of_the_areas(plane, rows, cols):
    fine = plane.repeat(rows, 0).repeat(cols, 1).reshape(rows, len(plane), cols, -1)
    assert np.allclose(resample.area_means(plane, (rows, cols)), fine.mean(axis=(1, 3)))


@given(st.integers(1, 70))
def test_a_symmetric_design_stays_so_at_any_width(cells):
    made = prepared(pl.Drawing(STRIPED), cells=cells).cells
    assert made.shape == (cells, cells)
    assert np.array_equal(made, made[:, ::-1])


def test_the_gauge_keeps_a_picture_in_proportion():
    assert prepared(pl.Drawing(HEART), cells=28, gauge=(28, 40)).shape == (40, 28)
    assert np.array_equal(prepared(pl.Drawing(HEART), gauge=(1, 2)).cells, HEART.repeat(2, 0))


def test_a_thin_outline_survives():
    from scipy import ndimage

    outline = heart(600) - ndimage.binary_erosion(heart(600), iterations=3)
    cells = prepared(255 - 255 * outline, cells=40).cells
    assert ndimage.label(cells, np.ones((3, 3)))[1] == 1
    assert ndimage.label(1 - cells)[1] == 2
    assert cells.mean() < 0.15


@pytest.mark.parametrize("dimmest", [0.3, 0.55])
@pytest.mark.parametrize("cells", [20, 60])
def test_a_photographed_drawing_under_uneven_light(dimmest, cells):
    drawing = pl.load_drawing(as_jpeg(lit_unevenly(heart(450, 600), dimmest)), cells=cells)
    truth = prepared(pl.Drawing(heart(450, 600)), cells=cells).cells
    assert (drawing.medium, drawing.palette) == ("photo", None)
    assert np.count_nonzero(drawing.cells != truth) <= cells / 10


def test_the_shadow_of_a_hand_is_not_ink():
    picture, (y, x) = lit_unevenly(truth := heart(300, 400, 0.6), 0.8), np.indices((300, 400))
    shadow = 1 - 0.25 / (1 + np.exp((np.hypot(y - 280, x - 30) - 90) / 8))
    found = prepared((picture * shadow[..., None]).astype(np.uint8), medium="photo", colours=2)
    assert np.mean(found.cells != truth) < 0.002


def test_light_that_misleads_is_evened_out_unasked_and_other_light_is_left():
    truth = heart(300, 400)
    found = prepared(lit_unevenly(truth, 0.25), figure="ink")
    assert found.medium == "photo"
    assert np.mean(found.cells != truth) < 0.002
    assert prepared(lit_unevenly(truth, 0.75), figure="ink").medium == "pixels"
    assert prepared(photograph(), cells=30, colours=4).medium == "pixels"


def test_cropping_leaves_a_margin_of_one_cell():
    cells = prepared(lit_unevenly(heart(300, 400, 0.5)), cells=30, crop=True).cells
    assert np.flatnonzero(cells.any(axis=0))[[0, -1]].tolist() == [1, 28]


@pytest.mark.parametrize(
    "lines",
    [
        {"pitch": 20},
        {"pitch": 8, "line": 200},
        {"pitch": 13.6, "line": 0},
        {"pitch": 24, "thickness": 3, "margin": 37},
    ],
    ids=str,
)
def test_a_chart_with_grid_lines(lines):
    found = prepared(ruled(255 - 255 * HEART, **lines))
    assert (found.medium, found.cells.tolist()) == ("chart", HEART.tolist())
    found = pl.load_drawing(as_jpeg(ruled(YARNS[STRIPED], **lines), 92), figure="ink")
    assert np.array_equal(found.cells, STRIPED)


def test_a_chart_of_symbols_with_no_frame_must_be_declared():
    picture = ruled(np.full((15, 15), 255), 20)
    for row, col in np.argwhere(HEART):
        np.fill_diagonal(box := picture[20 * row + 4 :, 20 * col + 4 :][:13, :13], 0)
        np.fill_diagonal(box[1:], 0)
        box[:] = np.minimum(box, box[::-1])
    assert np.array_equal(prepared(picture[1:-1, 1:-1], medium="chart").cells, HEART)
    with pytest.raises(pl.FileFormatError, match="medium='chart' needs evenly spaced lines"):
        prepared(photograph(), medium="chart")


@pytest.mark.parametrize("panes", [np.zeros((8, 8), int), np.indices((8, 8)).sum(axis=0) % 2])
def test_a_plaid_is_no_chart(panes):
    assert prepared(ruled(255 - 255 * panes, 10), figure="ink").shape == (81, 81)


@pytest.mark.parametrize("quality", [60, 90])
@pytest.mark.parametrize("scale", [11, 20])
def test_flat_colours_are_found_in_a_jpeg_file(quality, scale):
    found = pl.load_drawing(
        as_jpeg(YARNS[STRIPED].repeat(scale, 0).repeat(scale, 1), quality), figure="ink"
    )
    assert (found.medium, found.scale, found.cells.tolist()) == ("flat", scale, STRIPED.tolist())
    assert abs(found.palette.astype(int) - YARNS).max() < 25


@pytest.mark.parametrize(
    "shades",
    [
        [0, 85, 170, 255],
        [(245, 235, 215), (155, 125, 95), (65, 35, 15)],
        [(255,) * 3, (255, 128, 128), (255, 0, 0)],
    ],
)
def test_shades_with_no_soft_edge_are_colours_for_textiles(shades):
    pl.save_picture("a.png", np.array([shades * 2] * 3, np.uint8))
    cli("weaving stitches a.png -o b.png")
    assert np.array_equal(
        np.atleast_3d(pl.load_picture("b.png")), np.atleast_3d(pl.load_picture("a.png"))
    )
    assert pl.load_drawing("a.png", figure="dark").cells.max() == 1


@pytest.mark.parametrize(("side", "factor"), [(40, 2), (16, 3), (100, 3)])
def test_a_soft_edge_is_not(side, factor):
    soft = np.asarray(Image.fromarray(255 - 255 * heart(side * factor)).reduce(factor))
    assert prepared(soft, figure="ink").cells.max() == 1


def test_colours_are_reduced_to_the_commonest_kinds():
    picture = (YARNS[STRIPED].repeat(8, 0).repeat(8, 1) * 0.9 + soup((120, 120, 3), 20)).astype(
        "u1"
    )
    assert np.array_equal(prepared(picture, colours=4, cells=15).cells, STRIPED)
    assert len(np.unique(prepared(picture, colours=3, cells=15).cells)) == 3
    assert prepared(pl.Drawing(STRIPED, YARNS), colours=2).cells.tolist() == (STRIPED > 0).tolist()


def test_each_cell_gets_the_nearest_yarn():
    found = prepared(YARNS[STRIPED], yarns=["navy", "ivory", "crimson", "darkgreen"])
    assert np.array_equal(found.cells, np.array([1, 3, 2, 0])[STRIPED])
    assert found.palette[0].tolist() == [0, 0, 128]
    with pytest.warns(UserWarning, match="nearest to one of the yarns"):
        prepared(
            YARNS[STRIPED][:1, :1].repeat(2, 1) + np.uint8([[[0], [45]]]), yarns=["navy", "yellow"]
        )


def test_dithering_keeps_the_tones():
    ramp = np.tile(np.arange(256, dtype=np.uint8), (128, 1))
    for options in ({"figure": "dark"}, {"yarns": ["white", "black"]}):
        cells = prepared(ramp, cells=64, dither=True, **options).cells
        assert cells.reshape(32, 8, 8).mean(axis=(0, 2)) == pytest.approx(
            1 - (np.arange(8) + 0.5) / 8, abs=0.04
        )


def test_every_command_that_takes_a_drawing_can_prepare_it():
    takers = [{p.name for p in command.params} for _, command in every_command()]
    takers = [names for names in takers if "figure" in names]
    assert len(takers) > 15
    assert all(
        names >= {"cells", "gauge", "colours", "yarns", "dither", "medium"} for names in takers
    )
    pl.save_picture("photo.png", lit_unevenly(heart(300)))
    cli("automata evolve photo.png --cells 15 --steps 0 -o a.txt")
    assert np.count_nonzero(pl.load_grid("a.txt") != HEART) <= 6
    cli("automata run hook --cells 18 --steps 0 -o a.rle")
    assert pl.load_grid("a.rle").shape[1] == 18


@pytest.mark.parametrize(
    "options",
    ["", "--stitches 20", "--colours 3 --dither --stitches 30", "--yarns navy,white --crop"],
)
@pytest.mark.parametrize("kind", ["chart", "flat", "photo"])
def test_what_was_detected_is_in_the_recipe(kind, options):
    pictures = {
        "chart": ruled(YARNS[STRIPED], 12),
        "flat": YARNS[STRIPED].repeat(12, 0).repeat(12, 1),
        "photo": lit_unevenly(heart(150), 0.25),
    }
    cli(f"weaving stitches {as_jpeg(pictures[kind], 90)} {options} -o a.png")
    assert pl.load_recipe("a.png").parameters["--medium"] == kind
    cli("replay a.png -o b.png")
    assert np.array_equal(pl.load_picture("b.png"), pl.load_picture("a.png"))
    assert pl.load_recipe("b.png") == pl.load_recipe("a.png")


@pytest.mark.parametrize("pair", ["ivory,red", "white,blue", "white,yellow", "white,pink,red"])
def test_no_pair_of_yarns_erases_a_design(pair):
    found = prepared(255 - 255 * HEART, yarns=pair.split(","))
    assert np.array_equal(found.cells, HEART * pair.count(","))


def test_fewer_colours_are_some_of_the_flat_ones_and_the_figure_stays_whole():
    found = prepared(YARNS[STRIPED], colours=3)
    assert {tuple(colour) for colour in found.palette} < set(map(tuple, YARNS))
    assert np.array_equal(found.cells > 0, STRIPED > 0)


def test_a_chart_is_found_on_a_page():
    page = np.full((1754, 1240), 255, np.uint8)
    page[300:601, 200:501], page[100:120, 200:900] = ruled(255 - 255 * HEART, 20), 0
    assert np.array_equal(prepared(page).cells, HEART)


@pytest.mark.parametrize("ink", [0, 255])
def test_a_thin_line_survives_beside_a_solid_shape_and_a_speck_does_not(ink):
    from scipy import ndimage

    figure = np.pad(heart(300), ((0, 0), (0, 300)))
    figure[61:244, 361:544], figure[64:241, 364:541], figure[20:23, 580:583] = 1, 0, 1
    cells = prepared(np.where(figure, ink, 255 - ink).astype("u1"), cells=40).cells
    assert ndimage.label(cells, np.ones((3, 3)))[1] == 2
    assert ndimage.label(1 - cells)[1] == 2


@pytest.mark.parametrize("options", [{"colours": 2}, {"yarns": ["navy", "white"]}], ids=str)
def test_a_white_figure_on_a_transparent_ground_is_kept(options):
    logo = np.dstack([np.full((60, 60, 3), 255), 255 * heart(60)]).astype(np.uint8)
    assert np.array_equal(prepared(logo, **options).cells, heart(60))


def test_a_dark_ground_is_cropped_and_fills_the_needles():
    cells = prepared(255 * heart(90, 90, 0.5), figure="ink", crop=True, cells=20).cells
    assert np.flatnonzero(1 - cells.min(axis=0))[[0, -1]].tolist() == [1, 18]
    assert pl.weaving.stitches(cells, needles=30, across="centre")[:, :5].all()
