"""SVG, SWC and animations, as other programs read them."""

import subprocess
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import png
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageSequence

import patternloom as pl
from support import program, soup

TREE = pl.growth.grow(1500, rules="tree", rng=1)
SVG = "{http://www.w3.org/2000/svg}"
MM = 96 / 25.4


def rasterised(path):
    subprocess.run([program("rsvg-convert"), path, "-o", "svg.png"], check=True)
    return pl.load_picture("svg.png")[..., :3].astype(int)


@pytest.mark.parametrize("cell", ["square", "circle", "triangle", "star"])
def test_a_tile_looks_the_same_as_svg_and_png(cell):
    repeat = pl.repeats.Repeat("0012203", 3)
    for path in ("a.svg", "a.png"):
        pl.save(path, repeat, cell=cell, scale=24, palette="madder")
    difference = abs(rasterised("a.svg") - pl.load_picture("a.png"))
    assert difference.mean() <= (0 if cell == "square" else 1.5)


def test_physical_size():
    for path in ("a.svg", "a.png"):
        pl.save(path, soup((10, 20)), scale=15, width_mm=25.4)
    root = ElementTree.parse("a.svg").getroot()
    assert (root.get("width"), root.get("height")) == ("25.4mm", "12.7mm")
    with Image.open("a.png") as image:
        assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)


@given(
    st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn"]), min_size=1)
    | st.just("</title>&\r\n")
)
def test_a_title_stays_text(title):
    pl.save("a.svg", [[1]], title=title)
    assert ElementTree.parse("a.svg").find(f"{SVG}title").text == title


def test_a_tree_looks_the_same_as_svg_and_png_and_is_smooth():
    for path in ("a.svg", "a.png"):
        pl.save(path, TREE)
    picture, drawing = pl.load_picture("a.png"), rasterised("a.svg")
    assert len(np.unique(picture[..., 0])) > 10
    rows, cols = np.minimum(picture.shape, drawing.shape)[:2]
    assert abs(drawing[:rows, :cols] - picture[:rows, :cols]).mean() < 2


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("thing", [TREE, pl.radix.PRESETS["twindragon"].outline(10)])
def test_vpype_reads_a_plots_size_and_length(thing):
    vpype, is_tree = pytest.importorskip("vpype"), thing is TREE
    pl.save("a.svg", thing, width_mm=150, **({"pens": 3} if is_tree else {}))
    plot = vpype.read_multilayer_svg("a.svg", quantization=0.1)
    left, _, right, _ = plot.bounds()
    span = np.ptp((thing.points if is_tree else thing.loops[0])[:, 0])
    assert plot.length() == pytest.approx(thing.length * (right - left) / span, rel=1e-4)
    assert (plot.page_size[0] if is_tree else right - left) == pytest.approx(150 * MM, rel=1e-4)
    assert len(plot.layers) == (3 if is_tree else 1)
    assert sum(map(len, plot.layers.values())) <= len(thing.polylines() if is_tree else thing.loops)


def test_neurom_reads_the_length():
    neurom = pytest.importorskip("neurom")
    pl.save("a.swc", TREE)
    assert neurom.get("total_length", neurom.load_morphology("a.swc")) == pytest.approx(
        TREE.length, rel=1e-5
    )


def frames_of(path):
    with Image.open(path) as image:
        assert image.info["loop"] == 0
        return [
            (np.array(f.convert("L")), f.info["duration"]) for f in ImageSequence.Iterator(image)
        ]


@pytest.mark.parametrize("suffix", ["gif", "png", "apng"])
@pytest.mark.parametrize("levels", [2, 256])
def test_an_animation_keeps_its_frames_and_timing(suffix, levels):
    grids = soup((4, 5, 7), levels)
    pl.save_animation(f"a.{suffix}", iter(grids), fps=12.5, levels=levels, scale=2)
    frames, durations = zip(*frames_of(f"a.{suffix}"), strict=True)
    assert np.array_equal(np.array(frames)[:, ::2, ::2], grids * (255 // (levels - 1)))
    assert durations == (80,) * 4


def test_sixty_a_second_is_exact_in_png_and_refused_in_gif():
    frames = pl.stimuli.Spiral().frames(60)
    pl.save_animation("a.png", frames, fps=60, levels=256)
    controls = [
        body
        for kind, body in png.Reader(bytes=Path("a.png").read_bytes()).chunks()
        if kind == b"fcTL"
    ]
    assert sum(
        Fraction(int.from_bytes(c[20:22]), int.from_bytes(c[22:24])) for c in controls
    ) == Fraction(2, 5)
    with pytest.raises(ValueError, match="GIF cannot hold; use 50"):
        pl.save_animation("a.gif", frames, fps=60, levels=256)


@pytest.mark.parametrize("suffix", ["gif", "png"])
def test_a_tree_grows_in_its_animation(suffix):
    pl.save_animation(f"a.{suffix}", TREE)
    paper = [int(frame.sum()) for frame, _ in frames_of(f"a.{suffix}")]
    assert paper == sorted(paper, reverse=True)
    assert len(set(paper)) > 50


def test_pictures_show_themselves_in_a_notebook():
    system, picture = pl.radix.PRESETS["cross"], soup((20, 30, 3), 65536)
    for thing in [
        *(TREE, system, system.outline(3), pl.stimuli.Spiral(), pl.repeats.Repeat("0112", 1)),
        pl.weaving.Draft.from_grid(soup((5, 6))),
        pl.radix.mosaic(picture, system, 1),
        pl.channels.matched_pair(picture, 20, rng=1),
    ]:
        Path("a.png").write_bytes(thing._repr_png_())
        assert pl.load_picture("a.png").std() > 10, thing
