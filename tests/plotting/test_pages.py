"""Patterns at a true size on paper, as other programs read them."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from commands import write_inputs
from support import cli, program, python, soup

TREE = pl.growth.grow(800, rules="tree", rng=1)
THINGS = [TREE, soup((12, 9), 3), pl.repeats.Repeat("0011101", 3)]
TILE = pl.radix.PRESETS["twindragon"].outline(8)


def points(layout):
    return np.concatenate([line for lines in layout.layers for line in lines])


@pytest.mark.parametrize("thing", [*THINGS, TILE])
@pytest.mark.parametrize(("page", "size"), [("a4", (210, 297)), ("a5-landscape", (210, 148))])
def test_a_plot_is_centred_within_its_margins(thing, page, size):
    layout = pl.lay_out(thing, page=page, margin_mm=20, pens=1)
    low, high = points(layout).min(axis=0), points(layout).max(axis=0)
    assert layout.size_mm == size
    assert low + high == pytest.approx(size)
    assert 20.15 - 1e-9 <= low.min() < 24


def test_a_room_keeps_its_place_whatever_the_seed():
    trees = [pl.growth.grow(n, outline="circle", rng=n) for n in (30, 900)]
    for layout in (pl.lay_out(tree, page="a4", pens=1) for tree in trees):
        # The circle is 100 wide, and its root is a little above its lowest point.
        root = np.array([105, 148.5 + (50 - trees[0].points[0, 1]) * 179.7 / 100])
        assert abs(points(layout) - root).sum(axis=1).min() < 1e-6


@pytest.mark.parametrize("options", [{}, {"pens": 2, "pen_mm": 1}])
@pytest.mark.parametrize("thing", THINGS)
def test_svg_pdf_and_png_show_the_same_page(thing, options):
    pdfium = pytest.importorskip("pypdfium2")
    layout = pl.lay_out(thing, page="100x160", palette="madder", **options)
    for suffix in ("svg", "pdf", "png"):
        pl.save(f"a.{suffix}", layout)
    document = pdfium.PdfDocument("a.pdf")
    assert np.divide(document[0].get_size(), 72 / 25.4) == pytest.approx((100, 160))
    printed = document[0].render(1600 / document[0].get_height()).to_pil().convert("RGB")
    draw = "-b white -w 1000 -h 1600 a.svg -o svg.png"
    subprocess.run([program("rsvg-convert"), *draw.split()], check=True)
    ours = pl.load_picture("a.png").astype(int)
    assert ours.std() > 10
    for other in (np.array(printed)[:1600, :1000], pl.load_picture("svg.png")[..., :3]):
        assert abs(ours - other).mean() < 2
    document.close()


@pytest.mark.parametrize("options", [{"pens": 2}, {"cut": True}])
def test_dxf_has_the_same_lines_in_millimetres_with_y_up(options):
    ezdxf = pytest.importorskip("ezdxf")
    layout = pl.lay_out(TREE, page="a4", **options)
    pl.save("a.dxf", layout)
    document = ezdxf.readfile("a.dxf")
    assert (document.units, document.audit().has_errors) == (4, False)
    entities, lines = list(document.modelspace()), [a for some in layout.layers for a in some]
    assert len({entity.dxf.layer for entity in entities}) == len(layout.layers)
    for entity, line in zip(entities, lines, strict=True):
        assert entity.closed == ("cut" in options)
        read = np.array(entity.get_points("xy")) * (1, -1) + (0, 297)
        assert abs(read - line[: len(line) - entity.closed]).max() < 1e-4


def test_the_ground_can_be_left_out():
    cli("repeats render 0011101 --shift 3 --no-ground -o a.svg")
    cli("repeats render 0011101 --shift 3 --no-ground -o a.png")
    assert "<rect" not in Path("a.svg").read_text()
    assert {0, 255} <= set(np.unique(pl.load_picture("a.png")[..., 3]))


def test_pens_by_thickness_keep_the_trunk_in_one():
    tree = pl.growth.grow(None, outline="circle", rng=1)
    thick, *others = pl.lay_out(tree, pens=3, pens_by="thickness").layers
    tips = [np.unique([p for a in pen for p in (a[0], a[-1])], axis=0) for pen in (thick, *others)]
    # A connected figure with no loops has one more point than it has steps.
    assert len(np.unique(np.concatenate(thick), axis=0)) == sum(len(a) - 1 for a in thick) + 1
    assert len(tips[0]) < len(tips[1]) < len(tips[2])


def strokes(line):
    cli(f"growth grow --nodes 300 --seed 1 {line} -o a.svg")
    return re.findall(r'stroke="#(\w+)" stroke-width="([\d.]+)"', Path("a.svg").read_text())


def test_the_pens_have_colours_and_widths():
    expected = [("ff0000", "0.8"), ("0000ff", "0.25")]
    assert strokes("--pens 2 --palette red,blue --pen-mm 0.8,0.25") == expected
    assert strokes("--pens 2 --palette white,red,blue --pen-mm 0.8,0.25") == expected
    assert strokes("--pens 1 --palette red") == [("ff0000", "0.3")]


@pytest.mark.parametrize("palette", ["", "--palette tiles", "--palette grey", "--palette ember"])
def test_every_pen_shows_on_white(palette):
    inks = [
        np.frombuffer(bytes.fromhex(ink), np.uint8) for ink, _ in strokes(f"--pens 12 {palette}")
    ]
    assert len(inks) == 12
    assert (np.array(inks) @ [0.299, 0.587, 0.114]).max() < 216


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--page a4 --width-mm 200 -o a.svg", "fits on this --page"),
        ("--page a5 --margin-mm 80 -o a.svg", "leaves no room"),
        ("--cut --pens 2 -o a.svg", "--pens does not go with --cut"),
        ("--kerf-mm 0.1 -o a.svg", "--kerf-mm needs --cut"),
        ("--pens 3 --pen-mm 1,2 -o a.svg", "2 widths, for 3 --pens"),
        ("--pens 3 --palette red,blue -o a.svg", "a colour for each of 3"),
        ("--page a4 -o a.swc", "must end in .svg or .pdf"),
    ],
)
def test_what_cannot_be_done_is_refused(options, message):
    assert message in cli(f"growth grow --nodes 50 {options}", status=2).stderr
    assert not list(Path().iterdir())


@pytest.mark.parametrize("suffix", ["pdf", "dxf"])
@pytest.mark.parametrize("command", ["automata evolve hook", "radix outline", "textures glider"])
def test_every_family_writes_every_format(command, suffix):
    write_inputs()
    cli(f"{command} -o a.{suffix}")
    assert Path(f"a.{suffix}").read_bytes().rstrip().endswith(b"EOF")


def test_a_missing_extra_is_named():
    source = """
        import sys
        sys.modules["shapely"] = sys.modules["ezdxf.filemanagement"] = None
        pl.save("a.svg", pl.radix.PRESETS["square"].outline(1), width_mm=90)
        for call in (lambda: pl.lay_out([[1]], cut=True), lambda: pl.save("a.dxf", [[1]])):
            try:
                call()
            except ImportError as error:
                print(error)
    """
    assert python(source).count("the 'cut' extra") == 2


@pytest.mark.parametrize("options", [{"pens": 1}, {"pens": 1, "page": "85x55"}, {"cut": True}])
def test_a_framed_room_is_as_wide_as_was_asked(options):
    tree = pl.growth.grow(None, outline="circle", width=15, framed=True, rng=1)
    layout = pl.lay_out(tree, width_mm=45, margin_mm=2, **options)
    assert np.ptp(points(layout)[:, 0]) == pytest.approx(45, abs=0.1)


@pytest.mark.parametrize("width", [5000, 5100, 100_000])
def test_a_pdf_page_of_any_size_is_one_that_readers_open(width):
    pl.save("a.pdf", pl.lay_out([[1, 0], [0, 0]], width_mm=width, palette=["white", "black"]))
    unit = re.search(rb"/UserUnit (\d+)|\Z", Path("a.pdf").read_bytes())[1] or 1
    with pytest.importorskip("pypdfium2").PdfDocument("a.pdf") as document:
        side = document[0].get_width()
        greys = document[0].render(100 / side).to_numpy()[25::50, 25::50, 0].tolist()
    assert side <= 14_400
    assert side * int(unit) * 25.4 / 72 == pytest.approx(width)
    assert greys == [[0, 255], [255, 255]]
