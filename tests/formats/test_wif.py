from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import patternloom as pl
from patternloom.weaving import Draft
from support import ENCODINGS, corpus, grids
from textiles import as_the_oracle_reads, assert_oracle_agrees, write_wif

HOOK = np.pad(pl.automata.MOTIFS["hook"], ((1, 0), (0, 2)))
ODD = """Exported for you [by mail]
[wif]
version=1.1
[Text]
TITLE = 100% wool; café
[Color Palette]
Range=0,999
[COLOR TABLE]
1=999,0,0
7=0, 0, 999 ; blue
[WEAVING]
Shafts=2
rising shed=NO
[WARP]
Color=1
[WARP COLORS]
2=7
[PRIVATE Other Program]
anything at all
[THREADING]
1=2
1=1
2=2 ; a remark
3=1,2
[TIEUP]
1=1
2=2
[WEFT]
Threads=6
[TREADLING]
1=1
2=0
3=
5=1,2
6=2
"""


@pytest.mark.parametrize("liftplan", [False, True])
def test_the_oracle_reads_ours(liftplan):
    draft = Draft.from_grid(HOOK, liftplan=liftplan, title="Hook")
    pl.save("a.wif", draft)
    assert_oracle_agrees("a.wif", draft)


def test_we_read_the_corpus_as_the_oracle_does_and_keep_it_whole():
    for path in corpus("wif", "*.wif"):
        draft = pl.load_draft(path)
        assert_oracle_agrees(path, draft)
        pl.save("again.wif", draft)
        assert_oracle_agrees("again.wif", draft)
        assert np.array_equal(pl.load_draft("again.wif").liftplan(), draft.liftplan())


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_the_forms_that_are_found(encoding):
    Path("a.wif").write_bytes(ENCODINGS[encoding](ODD))
    draft = pl.load_draft("a.wif")
    assert draft.drawdown().tolist() == [[0, 1, 0], *[[1, 1, 1]] * 3, [0, 0, 0], [1, 0, 0]]
    assert draft.warp.tolist() == [[255, 0, 0], [0, 0, 255], [255, 0, 0]]
    assert draft.title == "100% wool; café"


@given(st.text() | st.sampled_from(["a\n[THREADING]\n1=9", "50% ; x", " é ", "%(a)s"]), grids())
def test_a_title_stays_text(title, grid):
    draft = Draft.from_grid(grid, title=title)
    pl.save("a.wif", draft)
    assert pl.load_draft("a.wif").title == title
    assert np.array_equal(pl.load_draft("a.wif").drawdown(), grid)
    assert Path("a.wif").read_bytes().isascii()
    pl.save("a.wif", Draft.from_grid(HOOK, title=title))
    assert np.array_equal(as_the_oracle_reads("a.wif")[0], HOOK)


def test_a_title_that_another_program_changed_wins():
    pl.save("a.wif", Draft.from_grid(HOOK, title="Café"))
    Path("a.wif").write_text(Path("a.wif").read_text().replace("Title=Cafe", "Title=Tea"))
    assert pl.load_draft("a.wif").title == "Tea"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3=1,2", "3=1,x", "line 24: expected whole numbers"),
        ("3=1,2", "3 1", "line 24: expected number=numbers"),
        ("2=7", "2=8", "line 17: colour 8 is not in"),
        ("Threads=6", "Threads=99999999", "line 29: .* up to 1,048,576"),
        ("Shafts=2", "Shafts=999999\nTreadles=999999", "past the limit"),
        ("=NO", "=maybe", "line 13: Rising Shed"),
        ("[TIEUP]", "[OTHER]", "neither a"),
        ("[wif]", "", "not a WIF file"),
    ],
)
def test_a_broken_file_is_told(old, new, message):
    Path("a.wif").write_text(ODD.replace(old, new), "utf-8")
    with pytest.raises(pl.FileFormatError, match=message):
        pl.load_draft("a.wif")


@pytest.mark.parametrize("suffix", ["png", "bmp", "tif"])
def test_a_loom_gets_one_bit_with_black_for_a_raised_warp(suffix):
    if suffix == "png":
        pl.save("a.png", HOOK, palette="ink")
    else:
        pl.save(f"a.{suffix}", Draft.from_grid(HOOK))
    with Image.open(f"a.{suffix}") as image:
        assert image.mode == "1"
        assert np.array_equal(image, HOOK == 0)


def test_the_picture_of_a_draft_has_its_cloth_in_the_threads_colours():
    pl.save("a.png", Draft.from_grid(HOOK, palette=["yellow", "red"]))
    draft_top = Draft.from_grid(HOOK).shafts + 4
    middles = pl.load_picture("a.png")[8::16, 8::16][draft_top:, 1:][: len(HOOK), : HOOK.shape[1]]
    assert np.array_equal(middles, np.where(HOOK[..., None], (255, 0, 0), (255, 255, 0)))


def test_the_contents_say_whether_the_liftplan_counts():
    text = ODD.replace("[WEAVING]", "[WEAVING] loom") + "[LIFTPLAN]\n1=2\n[CONTENTS]\nTREADLING=no"
    Path("a.wif").write_text(text, "utf-8")
    assert pl.load_draft("a.wif").drawdown()[0].tolist() == [1, 0, 0]


def test_a_liftplan_of_very_many_shafts_has_no_tie_up_to_outgrow_the_limit():
    draft = pl.weaving.Draft(np.eye(2, 20_000, dtype=int), np.eye(3, 20_000, dtype=int))
    pl.save("jacquard.wif", draft)
    assert np.array_equal(pl.load_draft("jacquard.wif").treadling, draft.treadling)


@pytest.mark.parametrize("order", [sorted, reversed, lambda names: [*list(names)[1:], "WIF"]])
def test_sections_come_in_any_order(order):
    sinking = {"WEAVING": "Rising Shed=false"}
    expected, found = (pl.load_draft(write_wif(order=each, **sinking)) for each in (list, order))
    assert (found, found.rising, found.details) == (expected, False, expected.details)


@pytest.mark.parametrize(
    "changes",
    [
        {"WEAVING": "Shafts=4 of the 8\nRising Shed=true jack loom"},
        {"WARP": "Threads=6 20/2 cotton\nColor=1 madder\nSpacing=0.04 inch"},
        {"TIEUP": "1=1,2 left foot\n2=2, 3;right\n3=3 4\n4=1,4\tlast"},
        {"COLOR_TABLE": "1=700,0,0 madder\n2=999,999,999;white\n3=0,500,0"},
    ],
)
def test_a_comment_may_follow_a_number_or_a_boolean(changes):
    expected, found = pl.load_draft(write_wif()), pl.load_draft(write_wif(**changes))
    assert found == expected
    pl.save("b.wif", found)
    assert_oracle_agrees("b.wif", expected)


def test_what_the_contents_list_wins():
    plan = {"LIFTPLAN": "1=1\n2=2\n3=3\n4=4"}
    for listed, is_plan in [({}, False), ({"TREADLING": None}, True), ({"LIFTPLAN": None}, False)]:
        assert (pl.load_draft(write_wif(contents=listed, **plan)).tieup is None) == is_plan
    for listed, yarns in [("false", 1), (None, 2)]:
        draft = pl.load_draft(write_wif(contents={"WARP COLORS": listed}))
        pl.save("b.wif", draft)
        assert len(np.unique(draft.warp, axis=0)) == yarns
        assert_oracle_agrees("b.wif", draft)


@pytest.mark.parametrize("changes", [{"TIEUP": None}, {}])
def test_a_threading_alone_has_no_picks(changes):
    draft = pl.load_draft(write_wif(TREADLING=None, **changes))
    assert (draft.drawdown().shape, draft.report().picks) == ((0, 6), 0)
    for name in ("b.wif", "b.png"):
        pl.save(name, draft.altered(repeat=2))
    assert pl.load_draft("b.wif") == draft.altered(repeat=2)
    with pytest.raises(pl.FileFormatError, match="no picks"):
        pl.load_grid("a.wif")


def test_a_file_that_counts_from_zero_gets_a_warning():
    with pytest.warns(UserWarning, match=r"entry 0 of \[THREADING\] is left out"):
        pl.load_draft(write_wif(THREADING="0=1\n1=2\n2=3"))
