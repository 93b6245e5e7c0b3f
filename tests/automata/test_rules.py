"""Spelling, tabulating and loading rules."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import patternloom as pl
from patternloom.automata import Rule, evolve
from support import assert_same, cli, soup

LIFE_MAP = (
    "MAPARYXfhZofugWaH7oaIDogBZofuhogOiAaIDogIAAgAAWaH7oaIDogGiA6ICAAIAAaIDogIAAgACAAIAAAAAAAA"
)
TABLE = """@RULE Spread
@TABLE
n_states:3
neighborhood:vonNeumann
symmetries:rotate4
var a={1,2}
0,a,0,0,0,a
@COLORS
2 255 0 0 red
"""


@pytest.mark.parametrize(
    ("usual", "others"),
    [
        ("345/2/4", ["B2/S345/4", "B2/S345/C4", "g4b2s345", "Star Wars"]),
        ("B3/S23", ["23/3/2", "B3/23", "23/B3"]),
        ("12/2/5H", ["B2/S12H/5", "b2/s12/5h"]),
        (
            "R5,C0,M1,S34..58,B34..45,NM",
            ["Bosco's rule", "5,34,45,34,58", "r5,c2,m1,s34..58,b34..45,nm"],
        ),
        (LIFE_MAP, [f"{LIFE_MAP}=="]),
        ("WireWorld", ["wireworld"]),
    ],
)
def test_spellings_of_one_rule(usual, others):
    rule = Rule.parse(usual)
    assert str(rule) == usual
    assert {*map(Rule.parse, others), pickle.loads(pickle.dumps(rule))} == {rule}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("B7/S2H", "a cell has 6"),
        ("23/3/257", "2 to 256"),
        ("R501,C0,M0,S1..1,B1..1,NM", "range from 1 to 500"),
        ("R5,C0,M1,S58..34,B34..45,NM", "ends before it begins"),
        ("R1,C0,M1,S1..6,B1..1,NN", "neighbourhood has 5"),
        ("Langtons-Loops", r"\.rule file"),
        (LIFE_MAP[:-1], "spelled as in Golly"),
    ],
)
def test_what_is_no_rule_is_refused(text, message):
    with pytest.raises(ValueError, match=message):
        Rule.parse(text)


def test_life_by_every_kind_of_rule():
    function = Rule.from_function(lambda b: b.sum() == 3 or b.sum() - b[1, 1] == 3)
    assert str(function) == LIFE_MAP
    expected = evolve(soup((30, 70)), 20, rule="life", boundary="grow")
    for rule in (function, "R1,C0,M0,S2..3,B3..3,NM", "1,3,3,3,4"):
        assert_same(evolve(soup((30, 70)), 20, rule=rule, boundary="grow"), expected)


@pytest.mark.parametrize(
    ("neighbourhood", "levels", "seen"),
    [("moore", 3, "111111111"), ("hexagonal", 4, "110111011"), ("von-neumann", 7, "010111010")],
)
def test_a_function_is_given_its_neighbourhood_the_right_way_up(neighbourhood, levels, seen):
    weights = np.arange(1, 10).reshape(3, 3) ** 2 + 1
    rule = Rule.from_function(
        lambda block: (block * weights).sum() % levels, levels=levels, neighbourhood=neighbourhood
    )
    grid = soup((8, 9), levels)
    blocks = np.lib.stride_tricks.sliding_window_view(np.pad(grid, 1), (3, 3))
    expected = (blocks * weights * np.array(list(seen), int).reshape(3, 3)).sum((2, 3)) % levels
    assert np.array_equal(evolve(grid, 1, rule=pickle.loads(pickle.dumps(rule))), expected)


def test_a_function_that_gives_no_state_is_shown_its_block():
    with pytest.raises(ValueError, match=r"block \[\[0, 0, 0\], \[0, 0, 0\], \[0, 1, 1\]\].*not 2"):
        Rule.from_function(np.sum)
    with pytest.raises(ValueError, match="limit"):
        Rule.from_function(np.max, levels=6)
    with pytest.raises(TypeError, match="from_function"):
        evolve([[1]], 1, rule=np.max)


def test_a_rule_file_reaches_the_commands_with_its_colours_and_is_in_the_recipe():
    Path("Spread.rule").write_text(TABLE)
    Path("seed.rle").write_text("x = 1, y = 1, rule = Spread\nB!")
    assert "--rule" in cli("automata run seed.rle", status=2).stderr
    expected = [[0, 2, 0], [2, 2, 2], [0, 2, 0]]
    assert evolve([[2]], 1, rule=pl.load_rule("Spread.rule"), boundary="grow").tolist() == expected
    assert "5" in cli("automata run seed.rle --rule-file Spread.rule --steps 1 -o a.gif").stdout
    cli("automata evolve seed.rle --rule-file Spread.rule --steps 1 --scale 1 -o a.png")
    Path("Spread.rule").unlink()
    cli("replay a.png -o b.png")
    assert pl.load_grid("b.png").tolist() == expected
    assert pl.load_picture("b.png")[1, 1].tolist() == [255, 0, 0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0,a,0,0,0,a", "0,b,0,0,0,a", "line 7.*'b' is no variable"),
        ("0,a,0,0,0,a", "0,1,0,0,0,a", "line 7.*output"),
        ("0,a,0,0,0,a", "0,a,0,0,a", "line 7.*6 states"),
        ("rotate4", "rotate3", "symmetries"),
        ("vonNeumann", "Margolus", "neighborhood"),
        ("n_states:3", "", "n_states"),
        ("@TABLE", "@NOTES", "neither"),
        (
            "@TABLE",
            "@TREE\nnum_states=2\nnum_neighbors=4\nnum_nodes=1\n2 0 0\n@TABLE",
            "earlier node",
        ),
    ],
)
def test_a_damaged_rule_file_is_refused_by_its_line(old, new, message):
    Path("a.rule").write_text(TABLE.replace(old, new))
    with pytest.raises(pl.FileFormatError, match=message):
        pl.load_rule("a.rule")


def test_populations_may_be_compared_under_rules_that_have_commas():
    printed = cli(
        "automata population star --steps 2 --rule life,R2,C0,M1,S3..9,B4..7,NM,/2/3"
    ).stdout
    names = [line.split()[0] for line in printed.splitlines()]
    assert names == ["life", "R2,C0,M1,S3..9,B4..7,NM", "/2/3"]
