from collections import defaultdict
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import patternloom as pl
from patternloom.weaving import Draft
from support import ENCODINGS, corpus, grids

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


def as_the_oracle_reads(path):
    """The drawdown, title, and colours of the warp and weft, by dtx-to-wif."""
    oracle = pytest.importorskip("dtx_to_wif")
    with Path(path).open(encoding="cp1252") as file:
        data = oracle.read_wif(file)
    if Path(path).is_absolute():  # Its own files press treadles that are tied to nothing.
        data.tieup = defaultdict(set, data.tieup)
    lifts, (low, high) = oracle.make_liftplan(data), data.color_range
    picks = range(1, max(data.get_num_picks(), data.weft.threads) + 1)
    ends = range(1, max(data.get_num_ends(), data.warp.threads) + 1)
    moved = [
        [lifts.get(p, set()) & data.threading.get(e, set()) - {0} for e in ends] for p in picks
    ]
    cloth = [[bool(shafts) == data.is_rising_shed for shafts in row] for row in moved]

    def colours(own, side, threads):
        found = np.array([data.color_table[own.get(thread, side.color)] for thread in threads])
        return np.rint((found - low) * 255 / (high - low))

    warp = colours(data.warp_colors, data.warp, ends)
    return cloth, data.name, warp, colours(data.weft_colors, data.weft, picks)


def assert_oracle_agrees(path, draft):
    ours = draft.drawdown(), draft.title or "?", draft.warp, draft.weft
    for mine, theirs in zip(ours, as_the_oracle_reads(path), strict=True):
        assert np.array_equal(mine, theirs), path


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
