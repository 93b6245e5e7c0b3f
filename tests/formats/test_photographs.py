"""A picture keeps its depth, profile, resolution and alpha on its way through a command."""

import json
from pathlib import Path

import numpy as np
import png
import pytest
import tifffile
from PIL import Image, ImageCms, PngImagePlugin

import patternloom as pl
from support import assert_same, cli, photograph, soup

TWELVE = np.array([[0, 1000, 2000, 4095]], np.uint16)
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
NOISES = ["bsc -p 0.1", "gaussian --sigma 2", "bursts --gap 99", "pair"]


def test_twelve_bits_in_a_file_of_sixteen():
    pl.save_picture("a.png", TWELVE)
    pl.save_picture("b.png", np.array([[40, 1040, 2040, 4055]], np.uint16))
    found = json.loads(cli("channels compare a.png b.png --depth 12 --json").stdout)
    assert found["psnr"] == pytest.approx(20 * np.log10(4095 / 40))
    assert "give --depth 12" in cli("channels compare a.png b.png --bits 12").stderr
    assert "give --depth 12" in cli("channels bsc a.png -p 0 -o c.png").stderr
    assert "--depth 10" in cli("channels bsc a.png --depth 10 -p 0 -o c.png", status=2).stderr

    for name in ("c.png", "c.tif", "c.npy"):
        cli("channels bsc a.png --depth 12 -p 0 -o", name)
        assert_same(pl.load_picture(name), TWELVE)
    cli("channels bsc a.png --depth 12 -p 1 -o c.png")
    cli("replay c.png -o d.png")
    assert_same(pl.load_picture("d.png"), 4095 - TWELVE)


@pytest.mark.parametrize(
    ("name", "options", "output"),
    [("a.pgm", "", "b.npy"), ("a.pgm", "", "b.tif"), ("a.png", "--depth 12 --bits 8", "b.png")],
)
def test_a_picture_is_compared_with_what_a_command_made_of_it(name, options, output):
    pl.save_picture(name, TWELVE, bits=12 if name == "a.pgm" else 16)
    cli(f"channels bsc {name} {options} -p 0 -o {output}")
    assert json.loads(cli(f"channels compare {name} {output} {options} --json").stdout)["mse"] == 0


def test_a_declared_depth_is_reduced_without_crushing():
    pl.save_picture("a.png", TWELVE)
    assert pl.load_picture("a.png", depth=12, to_bits=8).tolist() == [[0, 62, 125, 255]]
    with pytest.warns(UserWarning, match="depth=12"):
        pl.load_picture("a.png", to_bits=8)


def test_alpha_that_fills_the_wider_sample_is_kept():
    picture = np.dstack([TWELVE, np.array([[65535, 0, 12345, 7]], np.uint16)])
    pl.save_picture("a.png", picture)
    cli("channels bsc a.png --depth 12 -p 1 -o b.png")
    assert_same(pl.load_picture("b.png"), np.dstack([4095 - TWELVE, picture[..., 1]]))


@pytest.mark.parametrize("noise", NOISES)
@pytest.mark.parametrize(("name", "bits"), [("a.pgm", 7), ("a.pgm", 4), ("a.ppm", 10)])
def test_netpbm_states_its_depth(name, bits, noise):
    pl.save_picture(name, soup((9, 9, 3 if "pp" in name else 1), 1 << bits), bits=bits)
    for output in ("b" + name[1:], "b.png"):
        cli(f"channels {noise} {name} --seed 1 -o {output}")
        assert pl.load_photograph(output).bits == bits
    assert_same(pl.load_photograph("b.png").values, pl.load_photograph("b" + name[1:]).values)


@pytest.mark.parametrize("bits", [1, 2, 4])
def test_a_shallow_png_stays_shallow(bits):
    values = soup((5, 9), 1 << bits)
    with Path("a.png").open("wb") as file:
        png.Writer(9, 5, bitdepth=bits, greyscale=True).write(file, values)
    cli("channels bsc a.png -p 0.2 --seed 1 -o b.png")
    _, _, rows, info = png.Reader(bytes=Path("b.png").read_bytes()).read()
    assert info["bitdepth"] == bits
    assert list(map(list, rows)) == pl.channels.bsc(values, 0.2, bits=bits, rng=1).tolist()


def test_black_and_white_gets_greys_for_gaussian_noise():
    pl.save("a.png", grid := soup((9, 9)))
    cli("channels gaussian a.png --sigma 30 --seed 1 -o b.png")
    assert_same(pl.load_picture("b.png"), pl.channels.gaussian(255 * grid, 30, rng=1))


@pytest.mark.parametrize("name", ["a.png", "a.gif", "a.tif", "a.bmp"])
def test_a_palette_of_greys_is_a_grey_picture(name):
    image = Image.fromarray(indices := soup((9, 9), 50))
    image.putpalette(np.repeat(255 - 5 * np.arange(50), 3).tolist())
    image.save(name)
    cli(f"channels bsc {name} -p 0.1 --seed 1 -o b.png")
    assert_same(pl.load_picture("b.png"), pl.channels.bsc(255 - 5 * indices, 0.1, rng=1))


def look_of(name):
    with Image.open(name) as image:
        return image.info.get("icc_profile"), tuple(map(round, image.info.get("dpi", ())))


def colour_photograph(name, **options):
    image = Image.fromarray(np.dstack([photograph()] * 2 + [255 - photograph()]))
    image.save(name, icc_profile=PROFILE, dpi=(300, 150), **options)


@pytest.mark.parametrize("line", [*(f"channels {n} --seed 1" for n in NOISES), "radix mosaic"])
@pytest.mark.parametrize(
    ("name", "output"), [("a.jpg", "b.png"), ("a.png", "b.tif"), ("a.tif", "b.jpg")]
)
def test_the_profile_and_resolution_are_kept(line, name, output):
    colour_photograph(name)
    cli(f"{line} {name} -o {output}")
    assert look_of(output) == (PROFILE, (300, 150))


def test_a_set_keeps_them_and_its_commands_make_the_same_files():
    colour_photograph("a.jpg")
    for row in pl.save_noise_set("set", "a.jpg", snr=20, rng=1):
        assert look_of(f"set/{row['file']}") == (PROFILE, (300, 150))
        cli(row["command"].removeprefix("patternloom "))
        assert Path(row["file"]).read_bytes() == Path("set", row["file"]).read_bytes()


def test_a_turned_picture_has_its_resolution_turned():
    exif = Image.Exif()
    exif[274] = 6
    colour_photograph("a.jpg", exif=exif)
    assert pl.load_photograph("a.jpg").dpi == (150, 300)


def test_what_cannot_be_kept_is_told():
    colour_photograph("a.png")
    told = cli("channels bsc a.png -p 0 -o b.ppm").stderr
    assert ".ppm cannot hold the colour profile or resolution" in told
    Image.new("CMYK", (4, 4)).save("c.jpg", icc_profile=PROFILE[:16] + b"CMYK" + PROFILE[20:])
    assert "profile is for 'CMYK'" in cli("channels bsc c.jpg -p 0 -o d.png").stderr
    assert look_of("d.png") == (None, ())


def test_gamma_is_kept_between_png_files():
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", (100_000).to_bytes(4))
    Image.fromarray(photograph()).save("a.png", pnginfo=chunks)
    cli("channels bsc a.png -p 0.1 -o b.png")
    with Image.open("b.png") as image:
        assert image.info["gamma"] == 1


def test_a_tiff_with_no_resolution_is_given_none():
    Image.fromarray(photograph()).save("a.tif")
    assert pl.load_photograph("a.tif").dpi is None


@pytest.mark.parametrize(
    "line",
    [
        "channels bsc a.tif -p 0 -o b.png",
        "channels set a.tif --snr 20 -o set",
        "channels error -p 0.1 --picture a.tif",
        "channels compare a.tif one.png",
        "radix mosaic a.tif -o b.png",
        "automata evolve a.tif --steps 1 -o b.png",
        "weaving stitches a.tif -o b.png",
        "textures mix a.tif -o b.png",
        "growth grow --spacing a.tif --nodes 30 -o b.png",
    ],
)
def test_every_command_can_choose_a_frame(line):
    stack = np.pad(255 * soup((2, 12, 12)), ((0, 0), (3, 3), (3, 3)))
    tifffile.imwrite("a.tif", stack, photometric="minisblack")
    pl.save_picture("one.png", stack[1])
    assert "choose one with --frame 0 to 1" in cli(line, status=2).stderr
    printed = cli(line, "--frame", 1).stdout
    if "bsc" in line:
        assert_same(pl.load_picture("b.png"), stack[1])
    if "compare" in line:
        assert "inf" in printed
