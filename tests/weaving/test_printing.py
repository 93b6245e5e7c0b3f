"""Printed pages, as PDFium and librsvg show them."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

import patternloom as pl
from patternloom.weaving import Chart, Draft
from support import cli, program, soup
from textiles import HEART, STRIPED, YARNS, write_wif

PER_MM = 8


def printed(thing=None, **options):
    """For each page, its picture and its text."""
    if thing is not None:
        pl.save("a.pdf", thing, **options)
    pages = []
    with pytest.importorskip("pypdfium2").PdfDocument("a.pdf") as document:
        for page in document:
            picture = page.render(scale=PER_MM * 25.4 / 72, rev_byteorder=True).to_numpy()[..., :3]
            pages.append((picture.copy(), " ".join(page.get_textpage().get_text_range().split())))
    return pages


def cells_in(picture, colours, shape):
    """The states of the largest patch of some colours, and its height and width in millimetres."""
    states = (picture[..., None, :] == np.array(colours)).all(axis=-1)
    patches = ndimage.label(ndimage.binary_closing(states.any(axis=2), np.ones((5, 5))))[0]
    box = ndimage.find_objects(patches)[np.bincount(patches.ravel())[1:].argmax()]
    middles = [
        ((np.arange(n) + 0.3) * (s.stop - s.start) / n + s.start).astype(int)
        for n, s in zip(shape, box, strict=True)
    ]
    return states[np.ix_(*middles)].argmax(axis=2), [(s.stop - s.start) / PER_MM for s in box]


RED_AND_BLUE = [(255, 0, 0), (0, 0, 255)]


@pytest.mark.parametrize("first_end", [None, "left"])
def test_a_draft_has_its_cloth_with_end_1_at_the_right(first_end):
    draft = Draft.from_grid(cloth := soup((9, 12)), palette=RED_AND_BLUE)
    ((picture, text),) = printed(draft, first_end=first_end)
    assert picture.shape[:2] == pytest.approx((297 * PER_MM, 210 * PER_MM), abs=1)
    shown = cells_in(picture, RED_AND_BLUE, cloth.shape)[0]
    assert np.array_equal(shown, cloth if first_end else cloth[:, ::-1])
    assert f"End 1 is at the {first_end or 'right'}" in text


def test_a_draft_has_its_heddles_its_yarns_and_its_notes():
    ((_, text),) = printed(pl.load_draft(write_wif()))
    assert "Heddles, 6 in all: shaft 1: 1, shaft 2: 2, shaft 3: 2, shaft 4: 1." in text
    for words in (
        "Napkin",
        "#b30000: 4 ends",
        "#ffffff: 4 picks",
        "Author: The Thursday",
        "Sett at 25",
    ):
        assert words in text


@pytest.mark.parametrize("shafts", [4, 150])
def test_every_end_and_pick_is_on_some_page(shafts):
    draft = Draft(np.eye(shafts, dtype=int)[np.arange(230) % shafts], soup((310, shafts)))
    covered = np.zeros((310, 230), int)
    for _, text in (pages := printed(draft, page="letter")):
        if found := re.search(r"Ends (\d+) to (\d+) of 230; picks (\d+) to (\d+) of 310", text):
            left, right, top, bottom = map(int, found.groups())
            covered[top - 1 : bottom, left - 1 : right] += 1
    assert (covered == 1).all()
    for number, (picture, text) in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in text
        inner = picture[9 * PER_MM : -9 * PER_MM, 9 * PER_MM : -9 * PER_MM]
        assert np.count_nonzero(picture < 255) == np.count_nonzero(inner < 255)


def test_a_threading_with_no_picks_is_printed():
    write_wif(TIEUP=None, TREADLING=None)
    cli("weaving chart a.wif -o a.pdf")
    assert "Heddles, 6 in all" in printed()[0][1]


def test_a_chart_is_the_size_of_the_knitting():
    chart = Chart(cells := soup((40, 28)), palette=RED_AND_BLUE, gauge=(28, 40), max_float=99)
    ((picture, text),) = printed(chart)
    shown, size = cells_in(picture, RED_AND_BLUE, cells.shape)
    assert np.array_equal(shown, cells)
    assert size == pytest.approx([100, 100], abs=0.6)
    assert f"B #0000ff: {cells.sum()} stitches" in text


def test_a_chart_begins_at_the_bottom_right():
    cells = soup((70, 50))
    pages = printed(Chart(cells, palette=RED_AND_BLUE, max_float=99))
    assert "Stitches 1 to 40 of 50; rows 1 to 60 of 70" in pages[0][1]
    assert np.array_equal(cells_in(pages[0][0], RED_AND_BLUE, (60, 40))[0], cells[10:, 10:])
    assert np.array_equal(cells_in(pages[3][0], RED_AND_BLUE, (10, 10))[0], cells[:10, :10])


def test_long_floats_are_marked():
    chart = Chart(HEART)
    ((picture, text),) = printed(chart)
    lines = ndimage.find_objects(ndimage.label((picture == (255, 42, 109)).all(axis=2))[0])
    lengths = sorted(round((box[1].stop - box[1].start) / PER_MM / 4 + 0.4) for box in lines)
    assert lengths == sorted(each.length for each in chart.floats)
    assert f"each of {len(lengths)} floats" in text


def test_a_punchcard_has_its_holes_at_the_machines_pitch():
    cells = soup((9, 8))
    ((picture, _),) = printed(Chart(cells, punchcard=True))
    spots, count = ndimage.label(ndimage.binary_erosion(picture[..., 0] < 99, np.ones((9, 9))))
    y, x = np.transpose(ndimage.center_of_mass(spots > 0, spots, range(1, count + 1))) / PER_MM
    rows, cols = (y - y.min()) / 5, (x - x.min()) / 4.5
    assert abs(np.array([rows, cols]) - np.rint([rows, cols])).max() < 0.05
    holes = np.zeros((40, 24), int)
    holes[*np.rint([rows, cols]).astype(int)] = 1
    assert np.array_equal(
        holes, np.pad(np.tile(cells, (4, 3)), ((2, 2), (0, 0)), constant_values=1)
    )
    assert x.min() + x.max() == pytest.approx(210, abs=0.3)


@pytest.mark.parametrize(
    ("cells", "message"), [(HEART, "divides 24, not 15"), (STRIPED[:, :12], "two colours")]
)
def test_what_no_punchcard_can_hold(cells, message):
    with pytest.raises(ValueError, match=message):
        Chart(cells, punchcard=True)


@pytest.mark.parametrize(
    "thing", [Chart(pl.Drawing(np.tile(STRIPED, (5, 1)), YARNS)), Draft.from_grid(HEART)]
)
def test_an_svg_file_has_the_same_pages(thing):
    pl.save("a.svg", thing, title="<é> & 織")
    resolution = ["-d", str(PER_MM * 25.4), "-p", str(PER_MM * 25.4)]
    subprocess.run([program("rsvg-convert"), *resolution, "a.svg", "-o", "a.png"], check=True)
    pages = np.vstack(
        [picture[: 297 * PER_MM, : 210 * PER_MM] for picture, _ in printed(thing, title="é")]
    )
    drawn = pl.load_picture("a.png")[: len(pages), : 210 * PER_MM, :3]
    assert abs(drawn.astype(int) - pages).mean() < 0.25 * (255 - pages).mean()
    assert Path("a.svg").read_text().count("<inkscape:page ") == len(pages) // (297 * PER_MM)


def test_the_same_pages_are_the_same_bytes():
    for name in ("a.pdf", "b.pdf"):
        cli(f"weaving chart tulip --page a5-landscape -o {name}")
    assert Path("a.pdf").read_bytes() == Path("b.pdf").read_bytes()
    assert printed()[0][0].shape[:2] == pytest.approx((148 * PER_MM, 210 * PER_MM), abs=1)


@pytest.mark.parametrize(
    ("page", "message"), [("b9", "page must be a5, a4"), ("90x90", "the limit is 500")]
)
def test_paper_that_will_not_do(page, message):
    with pytest.raises(ValueError, match=message):
        pl.save("a.pdf", Chart(np.ones((400, 400), int)), page=page)


def test_the_user_hears_of_many_pages_and_of_lost_letters():
    said = cli("weaving chart star --stitches 100 --title Сердце -o a.pdf").stderr
    assert "It takes 6 pages" in said
    assert "not Western" in said


def test_a_punchcard_has_its_own_needles():
    cli("weaving chart star --colours 2 --punchcard --across centre -o a.svg")
    assert pl.load_recipe("a.svg").parameters["--needles"] == "24"
