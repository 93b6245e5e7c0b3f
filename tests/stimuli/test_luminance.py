"""Greys that give the luminances which were asked for."""

from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from patternloom.stimuli import Display, achieved, for_psychopy, render
from support import ENCODINGS, assert_same, assert_twins_agree, cli

TEXTURE = pl.textures.maxent(64, rng=1)
GREYS = np.r_[0:255:32, 255]


def screen(greys):
    """One whose curve is no pure power, in candelas a square metre."""
    values = np.asarray(greys) / 255
    return 0.4 + 110 * np.where(values > 0.04, ((values + 0.055) / 1.055) ** 2.4, values / 12.92)


MEASURED = Display(luminances=np.column_stack([GREYS, screen(GREYS)]))


def michelson(light, states=TEXTURE):
    dark, bright = (light[states == state].mean() for state in (0, 1))
    return (bright - dark) / (bright + dark)


def test_an_uncorrected_half_is_really_far_more():
    assert michelson(render(TEXTURE, contrast=0.5) ** 2.2) == pytest.approx(0.83, abs=0.005)
    options = {"contrast": 0.5, "display": Display(gamma=2.2)}
    seen = michelson(render(TEXTURE, **options) ** 2.2)
    assert seen == pytest.approx(0.5, abs=0.003)
    assert achieved(TEXTURE, **options).contrast == pytest.approx(seen)


@pytest.mark.parametrize("contrast", [0.003, 0.2, 0.9])
def test_a_few_readings_are_enough_for_floats(contrast):
    picture = render(TEXTURE, contrast=contrast, display=MEASURED, floats=True)
    assert picture.dtype == np.float32
    assert michelson(screen(255 * picture)) == pytest.approx(contrast, rel=0.01)
    flipped = for_psychopy(TEXTURE, contrast=contrast, display=MEASURED)
    assert (flipped[::-1] + 1) / 2 == pytest.approx(picture)


def test_black_and_white_with_a_gamma():
    display = Display(gamma=2, luminances=[(255, 100), (0, 10)])
    values = render([[0, 1]], contrast=0.5, display=display, floats=True)
    assert 10 + 90 * values[0] ** 2 == pytest.approx([25, 75])
    with pytest.warns(UserWarning, match=r"only 0\.82, since the display's black is 0\.1 "):
        render([[0, 1]], display=display)


def test_dithering_gives_a_contrast_below_one_grey():
    options = {"contrast": 0.002, "display": Display(gamma=2.2), "scale": 16}
    with pytest.raises(ValueError, match="only 1 grey once it is rounded to 8 bits; see dither"):
        render(TEXTURE, **options)
    picture = render(TEXTURE, **options, dither=True, rng=1)
    large = TEXTURE.repeat(16, 0).repeat(16, 1)
    assert michelson(picture**2.2, large) == pytest.approx(0.002, rel=0.01)
    assert achieved(TEXTURE, **options, dither=True).contrast == pytest.approx(0.002, rel=0.001)
    assert_twins_agree(lambda: render(TEXTURE[:3, :5], scale=3, contrast=0.1, dither=True, rng=1))


def test_levels_that_would_merge_are_refused_or_dithered():
    line = ["stimuli item --contrast 0.02 -o a.png", "box levels=11"]
    assert "only 6 greys" in cli(*line, status=2).stderr
    assert "contrast is 0.02 " in cli(*line, "--dither").stderr


def test_the_size_is_reported():
    seen = achieved(TEXTURE[:32], scale=8, display=Display(distance_mm=1140))
    assert seen.degrees == pytest.approx((3.55, 7.09), abs=0.01)
    assert "6.7 arcmin" in cli("stimuli item box --distance-mm 1140 -o a.png").stderr


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(
    "text",
    ["grey,cd/m²\n0,0.5\n255,90\n", "0;0,5\n255;90;", "0 .5\n255  90", ",0,.5,dim\n,255,90"],
)
def test_a_table_of_readings(text, encoding):
    Path("a.csv").write_bytes(ENCODINGS[encoding](text))
    assert pl.load_luminances("a.csv").tolist() == [[0, 0.5], [255, 90]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1\n128,x\n255,9", "line 2, column 2"),
        ("grey,cd\n0,n/a\n1,1\n255,9", "line 2, column 2: 'n/a'"),
        ("0,1,1\n255,9,9", "expected two numbers"),
        ("0,1\n200,9", "greys 0 and 255"),
        ("0,1\n100,50\n128,30\n255,90", "do not at 128"),
    ],
)
def test_a_bad_table_is_refused(text, message):
    Path("a.csv").write_text(text)
    assert message in cli("stimuli item box --luminances a.csv -o a.png", status=2).stderr


def test_a_set_carries_its_readings():
    settings = {"contrast": 0.01, "dither": True, "shape": 8, "display": MEASURED, "rng": 1}
    row = pl.save_stimulus_set("a", "box", count=2, **settings)[1]
    cli(row["command"].removeprefix("patternloom"))
    assert Path("000001.png").read_bytes() == Path("a/000001.png").read_bytes()
    assert_same(pl.load_picture("000001.png"), pl.stimulus("box", item=1, **settings))


@pytest.mark.parametrize("heading", ["cd/m2,grey", "Luminance (cd/m²),Level"])
def test_headings_may_put_the_luminances_first(heading):
    Path("a.csv").write_text(f"{heading}\n0.5,0\n90,255\n", "utf-8")
    assert pl.load_luminances("a.csv").tolist() == [[0, 0.5], [255, 90]]
    Path("a.csv").write_text("Luminance of the screen,\ngrey,cd/m2\n0,0.5\n255,90\n")
    assert pl.load_luminances("a.csv").tolist() == [[0, 0.5], [255, 90]]
