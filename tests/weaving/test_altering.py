"""A draft from a WIF file keeps all that an option does not have to change."""

import json
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from support import cli, corpus
from textiles import HEART, STRIPED, YARNS, assert_oracle_agrees, by_the_oracle, write_wif


def altered(options, **changes):
    """The draft before and after a command."""
    before = pl.load_draft(write_wif(**changes))
    cli(f"weaving draft a.wif {options} -o b.wif")
    assert_oracle_agrees("b.wif", after := pl.load_draft("b.wif"))
    return before, after


@pytest.mark.parametrize(
    "options",
    ["", "--liftplan", "--tieup", "--max-float 5", "--max-shafts 8", "--max-treadles 4"],
)
def test_options_that_need_change_nothing(options):
    before, after = altered(options)
    assert after.altered(liftplan=False) == before
    assert after.details == before.details
    theirs, ours = by_the_oracle("a.wif"), by_the_oracle("b.wif")
    for part in ("threading", "warp", "weft", "color_table", "notes", "private_sections"):
        assert getattr(ours, part) == getattr(theirs, part)
    assert (ours.warp_spacing, ours.weft_thickness) == ({2: 0.08}, {4: 0.5})
    assert after.details["TEXT"] == ("Author=The Thursday guild",)
    assert after.details["PRIVATE Loomly Yarns"] == ("1=Madder, 8/2", *["no key here"] * 2)


def test_a_repeat_has_the_colours_and_the_sizes_of_its_threads():
    before, after = altered("--repeat 2")
    assert np.array_equal(after.threading, np.tile(before.threading, (2, 1)))
    assert np.array_equal(after.warp, np.tile(before.warp, (2, 1)))
    assert np.array_equal(after.tieup, before.tieup)
    ours = by_the_oracle("b.wif")
    assert (ours.warp_spacing, ours.weft_thickness) == ({2: 0.08, 8: 0.08}, {4: 0.5, 8: 0.5})
    assert (after.title, ours.notes[1]) == ("Napkin", "Sett at 25; wash warm")


def test_a_liftplan_becomes_a_tie_up_on_the_same_threading():
    plan = {"TIEUP": None, "TREADLING": None, "LIFTPLAN": "1=1,3\n2=2,4\n3=1,3\n4=1,2"}
    before, after = altered("--tieup", **plan)
    assert (after.treadles, after.altered(liftplan=True)) == (3, before)
    assert altered("--repeat 3", **plan)[1].tieup is None
    assert (
        "needs 3 treadles"
        in cli("weaving draft a.wif --tieup --max-treadles 2 -o c.wif", status=2).stderr
    )


def test_new_yarns_change_only_the_colours():
    before, after = altered("--palette white,navy")
    assert np.unique(after.warp, axis=0).tolist() == [[0, 0, 128]]
    assert np.array_equal(after.threading, before.threading)
    assert after.details["NOTES"] == before.details["NOTES"]


@pytest.mark.parametrize("shed", ["true", "false"])
def test_binding_keeps_the_threading_where_it_can(shed):
    straight = {
        "THREADING": "1=4\n2=3\n3=2\n4=1",
        "WARP": "Color=1\nSpacing=0.04",
        "TIEUP": "1=1,2,3,4\n2=1,3\n3=2,4\n4=1",
    }
    before, after = altered("--max-float 3", WEAVING=f"Rising Shed={shed}", **straight)
    assert before.report(max_float=3).floats
    assert after.report(max_float=3).floats == ()
    assert np.array_equal(after.threading, before.threading)
    assert (after.rising, after.details) == (before.rising, before.details)


def test_binding_says_if_it_has_to_thread_afresh():
    write_wif(THREADING="1=1\n2=1\n3=1\n4=1\n5=0\n6=1\n7=2")
    assert "another threading" in cli("weaving draft a.wif --max-float 2 -o b.wif").stderr
    before, after = map(pl.load_draft, ("a.wif", "b.wif"))
    assert after.report(max_float=2).floats == ()
    assert not after.threading[4].any()
    assert np.array_equal(after.warp, before.warp)


def test_structures_keep_the_colours_of_their_threads():
    before, after = altered("--block 4")
    assert np.array_equal(after.drawdown(), pl.weaving.weave(before.drawdown(), block=4))
    assert np.array_equal(after.warp, before.warp.repeat(4, axis=0))


def test_a_smaller_loom_loses_idle_shafts_first_and_then_needless_ones():
    before, after = altered("--max-shafts 6 --max-treadles 5", WEAVING="Shafts=16\nTreadles=18")
    assert (after.shafts, after.treadles) == (6, 5)
    assert np.array_equal(after.threading, before.threading[:, :6])
    before, after = altered("--max-shafts 2", TIEUP="1=1,3\n2=2,4\n3=1,3\n4=2,4")
    assert np.array_equal(after.drawdown(), before.drawdown())
    assert after.shafts == 2


@pytest.mark.parametrize("option", ["--shafts 0", "--shafts 3", "--treadles 0"])
def test_a_limit_that_cannot_be_met_is_refused(option):
    assert option[:-2] in cli(f"weaving draft {write_wif()} {option} -o b.wif", status=2).stderr


@pytest.mark.parametrize(
    ("encoding", "option", "name"),
    [("cp1252", "", "Väv"), ("utf-8", "", "織り"), ("cp1251", "--encoding cp1251", "Гильдия")],
)
def test_details_go_back_in_the_encoding_that_they_came_in(encoding, option, name):
    write_wif(encoding=encoding, TEXT=f"Author={name}")
    cli(f"weaving draft a.wif {option} --repeat 2 -o b.wif")
    assert f"Author={name}\r\n".encode(encoding) in Path("b.wif").read_bytes()


def test_the_corpus_keeps_all_that_the_oracle_sees():
    for path in corpus("wif", "*.wif"):
        pl.save("b.wif", pl.load_draft(path).altered(liftplan=True))
        theirs, ours = vars(by_the_oracle(path)), vars(by_the_oracle("b.wif"))
        for name in theirs.keys() - {
            "tieup",
            "treadling",
            "liftplan",
            "num_treadles",
            "treadling_type",
        }:
            if not name.startswith("source"):
                assert ours[name] == theirs[name], (path.name, name)


def test_an_empty_dent_is_passed_over_and_text_counts_from_one():
    write_wif(THREADING="1=1\n2=2\n3=0\n4=3\n5=4", WARP="Color=1", TIEUP="1=1\n2=2\n3=3\n4=4")
    found = json.loads(cli("weaving report a.wif --max-float 2 --json").stdout)
    assert (found["ends"], found["longest_weft_float"], found["holds_together"]) == (5, 3, True)
    warps = [(each["pick"], each["end"]) for each in found["floats"] if each["thread"] == "warp"]
    assert warps == [(1, 0), (2, 1), (3, 3), (0, 4)]
    assert (
        "warp, face back, pick 1, end 5, length 3"
        in cli("weaving report a.wif --max-float 2").stdout
    )


def test_a_draft_of_several_colours_says_how_each_is_woven():
    pl.save("a.png", STRIPED, palette=YARNS)
    told = cli("weaving draft a.png --palette white,red,green,blue -o a.wif").stderr
    assert "colour 1 as satin with 20% warp" in told
    assert "colour 4 as satin with 80% warp. The cloth has only two yarns" in told


def test_a_search_that_finds_nothing_suggests_widths():
    limits = "repeats search --max-shafts 8 --max-float 5 --tries 2000 --seed 1"
    widths = cli(limits).stderr.partition("--width ")[2].strip(".\n").split(", ")
    assert "32" in widths
    assert all("repeat" in cli(limits, "--width", width).stdout for width in widths[-3:])


@pytest.mark.parametrize("option", ["--crop", "--cells 6", "--yarns red,blue", "--medium pixels"])
def test_a_draft_is_not_taken_for_a_picture(option):
    refused = cli(f"weaving draft {write_wif()} {option} -o b.wif", status=2)
    assert f"{option.split()[0]} is for pictures" in refused.stderr


def test_a_liftplan_goes_back_to_the_treadles_that_it_came_from():
    made = pl.weaving.fit(HEART, 8, treadles=10).draft
    back = made.altered(liftplan=True).altered(liftplan=False, max_treadles=10)
    assert back.treadles <= 10
    assert back.treadling.sum(axis=1).max() == 2
    assert np.array_equal(back.liftplan(), made.liftplan())


def test_a_title_goes_back_as_it_came_and_a_note_needs_no_number():
    path = write_wif(encoding="cp1252", TEXT="Title=Kypärä", NOTES="1=Wash\nwarm")
    pl.save("b.wif", pl.load_draft(path))
    assert by_the_oracle("b.wif").name == "Kypärä"
    assert pl.load_draft("b.wif").details["NOTES"] == ("1=Wash", "2=warm")
