"""Pictures, motifs and grids as people really have them."""

import io
import struct
from pathlib import Path

import numpy as np
import png
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageFilter, ImageOps

import patternloom as pl
from support import assert_same, corpus, grids, photograph, soup

ALMOND = np.pad(pl.automata.MOTIFS["almond"], 2)


def test_pngsuite_gives_the_values_that_pypng_gives():
    for path in corpus("pngsuite", "*.png"):
        reader = png.Reader(bytes=path.read_bytes())
        reader.preamble()
        reader.sbit = None  # It is advice, which pypng would apply by shifting the values.
        cols, rows, lines, info = reader.asDirect()
        values = np.array([list(line) for line in lines]).reshape(rows, cols, -1)
        depth = info["bitdepth"]
        expected = (
            values.astype(np.uint16)
            if depth == 16
            else (values * 255 // (2**depth - 1)).astype(np.uint8)
        )
        assert np.array_equal(np.atleast_3d(found := pl.load_picture(path)), expected), path
        assert found.dtype == expected.dtype


HOLDS = {
    "png": [(bits, n) for bits in (8, 16) for n in (1, 2, 3, 4)],
    "npy": [(bits, n) for bits in (8, 16) for n in (1, 2, 3, 4)],
    "tif": [(8, 1), (8, 2), (8, 3), (8, 4), (16, 1)],
    "bmp": [(8, 1), (8, 3)],
    "gif": [(8, 1)],
    "webp": [(8, 3), (8, 4)],
    "pgm": [(8, 1), (16, 1)],
    "ppm": [(8, 3), (16, 3)],
}


@pytest.mark.parametrize("suffix", HOLDS)
@pytest.mark.parametrize("bits", [8, 16])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_a_picture_comes_back_whole_or_is_refused(suffix, bits, channels):
    picture = soup((9, 13, channels), 2**bits).squeeze()
    if (bits, channels) in HOLDS[suffix]:
        pl.save_picture(f"a.{suffix}", picture)
        assert_same(pl.load_picture(f"a.{suffix}"), picture)
    elif (suffix, bits) == ("webp", 8):  # It holds grey as three equal channels.
        pl.save_picture("a.webp", picture)
        assert_same(pl.load_picture("a.webp")[..., 2:].squeeze().copy(), picture)
    else:
        with pytest.raises(ValueError, match=r"would lose|holds only"):
            pl.save_picture(f"a.{suffix}", picture)


@pytest.mark.parametrize("suffix", ["png", "pgm"])
@pytest.mark.parametrize("bits", range(1, 17))
def test_any_depth_can_be_had_back(suffix, bits):
    picture = soup((9, 13), 2**bits)
    pl.save_picture(f"a.{suffix}", picture, bits=bits)
    assert_same(pl.channels.requantise(pl.load_picture(f"a.{suffix}"), bits), picture)


@pytest.mark.parametrize("order", "<>")
def test_sixteen_bit_colour_tiff_keeps_its_low_bytes(order):
    picture = soup((3, 4, 3), 65536)
    tags = [
        (256, 1, 4),
        (257, 1, 3),
        (258, 3, 8),
        (259, 1, 1),
        (262, 1, 2),
        (273, 1, 14),
        (277, 1, 3),
        (279, 1, 72),
    ]
    entries = (
        struct.pack(f"{order}HHI", t, 3 if n > 1 else 4, n) + struct.pack(f"{order}I", v)
        for t, n, v in tags
    )
    head = (b"II" if order == "<" else b"MM") + struct.pack(f"{order}HI3H", 42, 86, 16, 16, 16)
    body = picture.astype(f"{order}u2").tobytes() + struct.pack(f"{order}H", len(tags))
    Path("a.tif").write_bytes(head + body + b"".join(entries) + bytes(4))
    assert_same(pl.load_picture("a.tif"), picture)


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif", "webp"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_every_orientation_is_turned_upright(suffix, orientation):
    image, exif = Image.fromarray(photograph((20, 50))).convert("RGB"), Image.Exif()
    exif[274] = orientation
    image.save(f"a.{suffix}", exif=exif)
    with Image.open(f"a.{suffix}") as stored:
        assert_same(pl.load_picture(f"a.{suffix}"), np.array(ImageOps.exif_transpose(stored)))
    assert pl.load_picture(f"a.{suffix}").shape[:2] == ((20, 50) if orientation < 5 else (50, 20))


def test_cmyk_jpeg_is_not_a_negative():
    Image.new("CMYK", (8, 8), (0, 255, 255, 0)).save("a.jpg", quality=100)
    assert pl.load_picture("a.jpg")[4, 4] == pytest.approx((255, 0, 0), abs=2)


def test_plain_netpbm():
    Path("a.pbm").write_bytes(b"P1 # two by two\n2 2\n10\n0 1\n")
    Path("a.pgm").write_bytes(b"P2\r\n3 1\r\n# peak\r\n15\r\n0 5 15")
    assert pl.load_picture("a.pbm").tolist() == [[0, 255], [255, 0]]
    assert pl.load_picture("a.pgm").tolist() == [[0, 85, 255]]


def test_several_frames_need_a_choice():
    pl.save_animation("a.gif", [[[0]], [[1]]])
    with pytest.raises(pl.FileFormatError, match="2 frames; choose one with frame=0 to 1"):
        pl.load_picture("a.gif")
    assert pl.load_picture("a.gif", frame=1).ravel()[0] == 255


def test_lossy_formats_say_so():
    with pytest.warns(UserWarning, match="JPEG changes the pixels"):
        pl.save_picture("a.jpg", photograph())
    with pytest.raises(ValueError, match="would lose information"):
        pl.save("a.jpg", ALMOND)


@given(
    st.sampled_from([2, 3, 7, 256]).flatmap(lambda n: st.tuples(st.just(n), grids(n))),
    st.sampled_from(["png", "tif", "gif", "pgm"]),
    st.sampled_from([None, "ink", "sea", "tiles"]),
    st.integers(1, 3),
)
def test_a_grid_comes_back_whatever_its_colours_and_scale(pair, suffix, palette, scale):
    (levels, grid), palette = pair, None if suffix == "pgm" else palette
    pl.save(f"a.{suffix}", grid, levels=levels, palette=palette, scale=scale)
    assert_same(pl.load_grid(f"a.{suffix}"), grid.astype(np.uint8))


@given(st.sampled_from([2, 3, 7]).flatmap(lambda n: st.tuples(st.just(n), grids(n))))
def test_a_grey_grid_comes_back_from_bmp(pair):
    pl.save("a.bmp", pair[1], levels=pair[0])
    assert_same(pl.load_grid("a.bmp"), pair[1].astype(np.uint8))


@pytest.mark.parametrize(("levels", "depth", "mode"), [(2, 1, "1"), (3, 2, "P"), (16, 4, "P")])
def test_grids_are_stored_compactly(levels, depth, mode):
    pl.save("a.png", soup((9, 9), levels))
    with Image.open("a.png") as image:
        assert (Path("a.png").read_bytes()[24], image.mode) == (depth, mode)


def drawn(figure, ground, factor=1):
    pixels = np.where(ALMOND[..., None], figure, ground).astype(np.uint8).squeeze()
    return Image.fromarray(pixels.repeat(factor, 0).repeat(factor, 1))


@pytest.mark.parametrize("factor", [1, 7])
@pytest.mark.parametrize(
    ("figure", "ground"),
    [
        (0, 255),
        (255, 0),
        (90, 140),
        ((200, 0, 0), (255, 250, 200)),
        ((255,) * 4, (0,) * 4),
        ((0, 255), (0, 0)),
    ],
)
def test_the_figure_is_one_whatever_its_colour(figure, ground, factor):
    drawn(figure, ground, factor).save("a.png")
    assert_same(pl.load_motif("a.png"), ALMOND)


def test_soft_and_jpeg_edges():
    drawn(0, 255, 8).filter(ImageFilter.GaussianBlur(1)).save("a.png")
    drawn(0, 255, 6).save("a.jpg", quality=60)
    assert_same(pl.load_motif("a.png", scale=8), ALMOND)
    assert_same(pl.load_motif("a.jpg"), ALMOND)
    assert (pl.load_motif("a.png") != ALMOND.repeat(8, 0).repeat(8, 1)).mean() < 0.01


def test_an_ambiguous_figure_names_the_option():
    pl.save_picture("a.png", np.array([[0, 255]] * 4, np.uint8))
    with pytest.raises(pl.FileFormatError, match="figure='dark' or figure='light'"):
        pl.load_motif("a.png")
    assert pl.load_motif("a.png", figure="dark").tolist() == [[1, 0]] * 4


def test_black_and_white_on_a_transparent_ground_is_ambiguous():
    pl.save_picture("a.png", np.array([[(0, 0), (0, 255), (255, 255)]], np.uint8))
    with pytest.raises(pl.FileFormatError, match="figure='opaque'"):
        pl.load_motif("a.png")
    assert pl.load_motif("a.png", figure="dark").tolist() == [[0, 1, 0]]


def test_a_drawing_in_flat_colours_keeps_them():
    tulip, colours = (
        np.pad(pl.automata.MOTIFS["tulip"], 1),
        [(9, 9, 60), (250, 250, 0), (0, 200, 0), (200, 0, 0)],
    )
    pl.save_picture("a.png", np.array(colours, np.uint8)[tulip.repeat(3, 0).repeat(3, 1)])
    cells, palette = pl.load_motif_colours("a.png")
    assert_same(cells, tulip)
    assert list(map(tuple, palette)) == colours


@pytest.mark.parametrize("suffix", ["png", "tif", "bmp", "gif", "jpg"])
def test_pillows_own_limit_on_size_is_neither_applied_nor_changed(monkeypatch, suffix):
    Image.fromarray(photograph()).save(f"a.{suffix}")
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10)
    assert pl.load_picture(f"a.{suffix}").shape == (96, 128)
    assert Image.MAX_IMAGE_PIXELS == 10


def test_a_header_past_the_limit_is_refused_at_once():
    file = io.BytesIO()
    Image.new("1", (1, 1)).save(file, "BMP")
    Path("a.bmp").write_bytes(
        file.getvalue()[:18] + struct.pack("<ii", 10**5, 10**5) + file.getvalue()[26:]
    )
    with pytest.raises(pl.FileFormatError, match="which is the limit"):
        pl.load_picture("a.bmp")


@pytest.mark.parametrize("suffix", ["png", "bmp", "tif", "gif"])
@pytest.mark.parametrize("grid", [[[0, 2, 0]], [[0, 1, 3]]])
def test_a_named_palette_is_matched_although_some_states_are_absent(suffix, grid):
    pl.save(f"a.{suffix}", grid, palette="sea")
    assert pl.load_grid(f"a.{suffix}", palette="sea").tolist() == grid


def test_raw_netpbm_is_never_shifted():
    Path("a.pgm").write_bytes(b"P5\r\n2 1\r\n255\r\n\x01\x02")
    assert pl.load_picture("a.pgm").tolist() == [[1, 2]]
    Path("a.pgm").write_bytes(b"P5\n2 1\n255\n\x01\x02\x03")
    with pytest.raises(pl.FileFormatError, match="promises 2 bytes, not 3"):
        pl.load_picture("a.pgm")


def test_signed_samples_are_refused():
    Image.new("L", (2, 2), 200).save("a.tif", tiffinfo={339: 2})
    with pytest.raises(pl.FileFormatError, match="signed"):
        pl.load_picture("a.tif")


@pytest.mark.parametrize("speck", [(0, 255), (235, 0)])
def test_one_stray_pixel_does_not_decide_the_figure(speck):
    picture = np.array(drawn((170, 255), (235, 255), 3))
    picture[0, 0] = speck
    pl.save_picture("a.png", picture)
    assert_same(pl.load_motif("a.png", scale=3), ALMOND)
